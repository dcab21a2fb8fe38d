"""The one parser of date labels, for files and frames alike.

`stamps.parse` reads what one cell can tell. What that leaves open its neighbours may settle:
the form of plain numbers, the order of day and month, whether 1990-1 is a month or a quarter,
and the century. Where they do not, the labels are refused.
"""

from collections.abc import Iterable
from typing import NamedTuple

from macronets.dates import numbered
from macronets.dates.centuries import is_short, require_clear_years, with_centuries
from macronets.dates.day_order import in_one_order
from macronets.dates.doubts import Note
from macronets.dates.numbers import numeric_stamps
from macronets.dates.stamps import Stamps, parse


class ColumnOfDates(NamedTuple):
    """The period of each cell that names one, and notes on what was inferred."""

    stamps: Stamps
    notes: list[Note]


def read_dates(
    cells: Iterable[str],
    *,
    date_order: str | None = None,
    frequency: str | None = None,
    century: int | None = None,
) -> ColumnOfDates:
    """Read a column of labels, with the options of `read_series` for what it leaves open.

    Cells that name no period, such as headings, are passed over. The stamps are of the kinds Y,
    H, Q, M and D, and have their years in full, or NO_YEAR as "Jan" has.

    Raises
    ------
    UnclearDate
        If the labels have two readings.
    """
    distinct = list(dict.fromkeys(cells))
    stamps = {cell: stamp for cell in distinct if (stamp := parse(cell)) is not None}
    notes: list[Note | None] = []

    numbers = numeric_stamps(distinct, century, date_order)
    if 2 * len(numbers.stamps) > len(stamps):
        if numbers.doubt:
            raise numbers.doubt
        stamps |= numbers.stamps
        notes.append(numbers.note)

    if triples := _of_kind(stamps, "T"):
        days, order = in_one_order(triples, date_order)
        stamps |= days
        notes.append(order)

    if "N" in {stamp.kind for stamp in stamps.values()} and not _has_bare_parts(distinct):
        stamps |= numbered.footnoted_years(_of_kind(stamps, "N"), _of_kind(stamps, "Y"))
    stamps |= numbered.in_brackets(_of_kind(stamps, "Y"))
    if pairs := _of_kind(stamps, "N"):
        periods, unit = numbered.as_periods(pairs, frequency)
        stamps = {cell: stamp for cell, stamp in (stamps | periods).items() if stamp.kind != "N"}
        notes.append(unit)

    if short := next((cell for cell, stamp in stamps.items() if is_short(stamp)), None):
        if not century:
            require_clear_years(stamps)
        stamps = with_centuries(stamps, century)
        notes.append(Note(f"{short!r} is in {stamps[short].year}", option="century"))

    return ColumnOfDates(stamps, [note for note in notes if note])


def _of_kind(stamps: Stamps, kind: str) -> Stamps:
    return {cell: stamp for cell, stamp in stamps.items() if stamp.kind == kind}


def _has_bare_parts(cells: Iterable[str]) -> bool:
    """Whether months or quarters may follow "1990 1" as 2, 3 and so on."""
    return any(cell.isdecimal() and len(cell) <= 2 for cell in cells)
