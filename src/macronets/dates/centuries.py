"""Years that are written with two digits."""

from datetime import date
from itertools import pairwise

from macronets.dates.doubts import UnclearDate
from macronets.dates.stamps import Stamp, Stamps
from macronets.errors import Message, Option

_YEARS_AHEAD = 10  # as far as published projections run


def is_short(stamp: Stamp) -> bool:
    """Whether its year lacks the century."""
    return 0 <= stamp.year < 100


def with_centuries(stamps: Stamps, century: int | None = None) -> Stamps:
    """Two-digit years as the shortest unbroken span, begun by now and ending within ten years.

    If `century` is given, the span begins in it.
    """
    short = sorted({stamp.year for stamp in stamps.values() if is_short(stamp)})
    if not short:
        return stamps
    gaps = {later: (later - earlier) % 100 for earlier, later in pairwise([short[-1], *short])}
    start = max(gaps, key=lambda year: gaps[year])
    span = max((year - start) % 100 for year in short)
    now = date.today().year
    latest = min(now, now + _YEARS_AHEAD - span)
    first = century + start if century else latest - (latest - start) % 100
    full = {year: first + (year - start) % 100 for year in short}
    return {
        cell: stamp._replace(year=full[stamp.year]) if stamp.year in full else stamp
        for cell, stamp in stamps.items()
    }


def nearest_year(short: int, year: int) -> int:
    """Of the years that end in the two digits `short`, the one nearest to `year`."""
    return year + (short - year + 50) % 100 - 50


def require_clear_years(stamps: Stamps) -> None:
    """Refuse two digits that fill a whole century, or that may be days of the month."""
    short = {cell: stamp for cell, stamp in stamps.items() if is_short(stamp)}
    if len({stamp.year for stamp in short.values()}) == 100:
        cell = next(iter(short))
        raise UnclearDate(
            f"two-digit years such as {cell!r} cannot date a century or more",
            "write the years in full",
            label=cell,
        )
    months = {cell: stamp for cell, stamp in short.items() if stamp.kind == "M"}
    repeats = sum(a.part == b.part for a, b in pairwise(months.values()))
    if 2 * repeats > len(months) and all(1 <= stamp.year <= 31 for stamp in months.values()):
        cell = next(iter(months))
        raise UnclearDate(
            f"the number in {cell!r} may be a day or a year",
            "write the year in full",
            label=cell,
            for_files=Message(
                "write the year in full, or pass ", Option("century"), " if it is a year"
            ),
        )
