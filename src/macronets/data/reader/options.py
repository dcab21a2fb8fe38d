"""What a user can say about a file that the file leaves open."""

from collections.abc import Sequence
from typing import Literal, TypedDict, get_args, get_origin, get_type_hints

from macronets.errors import InputError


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


def check_options(options: ReadOptions) -> None:
    """Refuse a name or a value that the reader would otherwise pass over."""
    hints = get_type_hints(ReadOptions)
    for name, value in options.items():
        if name not in hints:
            raise InputError(f"{name} is no option of the reader: it has {', '.join(hints)}")
        if value is None:
            continue
        kind = get_args(hints[name])[0]
        if get_origin(kind) is Literal and value not in get_args(kind):
            choices = " or ".join(get_args(kind))
            raise InputError(f"--{name.replace('_', '-')} must be {choices}, not {value!r}")
        if get_origin(kind) is Sequence and isinstance(value, str | int):
            raise InputError(f"{name} takes a list, such as [{value!r}]")
    if options.get("century") not in (None, *range(1500, 2200, 100)):
        raise InputError("--century must be a year such as 1900 or 2000")
