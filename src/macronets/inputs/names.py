"""The names of series, as they are printed."""

from collections.abc import Hashable, Iterable
from typing import Any

from macronets.errors import InputError


def one_line(name: object) -> str:
    """Control characters would break a message, or drive the terminal."""
    text = ".".join(map(str, name)) if isinstance(name, tuple) else str(name)
    return " ".join("".join(c if c.isprintable() else " " for c in text).split()) or "y"


def by_name(pairs: Iterable[tuple[Hashable, Any]]) -> dict[str, Any]:
    """The pairs under printable names, which must differ."""
    named: dict[str, Any] = {}
    for name, values in pairs:
        if one_line(name) in named:
            raise InputError(f"two series have the same name, {one_line(name)}: rename one")
        named[one_line(name)] = values
    return named


def numbered(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """The pairs, with a number after each name that several have."""
    listed = list(pairs)
    names = [name for name, _ in listed]
    return by_name(
        (f"{name}{names[: place + 1].count(name)}" if names.count(name) > 1 else name, values)
        for place, (name, values) in enumerate(listed)
    )


def listing(names: Iterable[str], most: int = 8) -> str:
    """The first few names, and how many more there are."""
    listed = list(names)
    shown = ", ".join(listed[:most])
    return f"{shown} and {len(listed) - most} more" if len(listed) > most else shown
