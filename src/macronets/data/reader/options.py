"""What a user can say about a file that the file leaves open."""

from collections.abc import Sequence
from typing import Literal, TypedDict, get_args, get_origin, get_type_hints

from macronets.errors import InputError, Option

_CENTURIES = range(1500, 2200, 100)


class ReadOptions(TypedDict, total=False):
    """Keyword arguments of the reader. Whatever is absent or None is inferred."""

    sheet: str | None
    encoding: str | None
    delimiter: str | None
    decimal: Literal["point", "comma"] | None
    parentheses: Literal["negative", "positive"] | None
    missing: Sequence[str] | None
    date_order: Literal["dmy", "mdy", "ymd"] | None
    century: int | None
    date_column: str | None
    periods: Literal["down", "across"] | None
    frequency: Literal["annual", "half-yearly", "quarterly", "monthly", "daily"] | None
    duplicates: Literal["first", "last"] | None
    skip: Sequence[str | int] | None


def _check_value(name: str, value: object, kind: object) -> None:
    if get_origin(kind) is Literal and value not in get_args(kind):
        raise InputError(Option(name), f" must be {' or '.join(get_args(kind))}, not {value!r}")
    if get_origin(kind) is Sequence and isinstance(value, str | int):
        raise InputError(f"{name} takes a list, such as [{value!r}]")
    if name == "century" and value not in _CENTURIES:
        raise InputError(Option(name), " must be a year such as 1900 or 2000")


def check_options(options: ReadOptions) -> None:
    """Refuse a name or a value that the reader would otherwise pass over."""
    hints = get_type_hints(ReadOptions)
    for name, value in options.items():
        if name not in hints:
            raise InputError(f"{name} is no option of the reader: it has {', '.join(hints)}")
        if value is not None:
            _check_value(name, value, get_args(hints[name])[0])
