"""Several tables in one sheet, each with periods of its own."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from macronets.data.reader.axis import Axis, find_axis
from macronets.data.reader.numbers import is_number
from macronets.data.reader.sheet import Sheet
from macronets.dates.stamps import is_dated


def _further_headings(sheet: Sheet, main: Axis) -> list[Axis]:
    """In a table with periods across, every line of periods: `main` and others like it."""
    corner = sheet.columns[main.column][: main.first]
    found = []
    for j, cells in enumerate(sheet.columns):
        if j == main.column:
            found.append(main)
        elif is_dated(cells[main.first]) and (axis := find_axis(cells, j)):
            # Values can look like years, but they have a label of their own.
            labels = cells[: main.first]
            if not axis.numeric or axis.named or labels == corner or not any(labels):
                found.append(axis)
    return found


def _dates_a_table(axis: Axis, main: Axis) -> bool:
    """Whether a further column of periods may have values of its own beside it."""
    if axis is main or (axis.named and axis.heading == main.heading):
        return True
    return not (axis.numeric or axis.dates_an_edition) and 3 * axis.distinct > main.distinct


def _with_values(sheet: Sheet, starts: list[Axis], first_row: int) -> list[Axis]:
    """The columns of periods that values follow. Of two forms of the same dates, one is enough."""
    ends = [*(axis.column for axis in starts[1:]), len(sheet.columns)]
    kept = []
    for axis, end in zip(starts, ends, strict=True):
        between = sheet.columns[axis.column + 1 : end]
        if any(is_number(cell) for cells in between for cell in cells[first_row:]):
            kept.append(axis)
    return kept


def blocks(sheet: Sheet, main: Axis, axes: list[Axis]) -> Iterator[tuple[Sheet, Axis]]:
    """Each table with its own column of periods. The cells keep their positions."""
    if sheet.across:
        starts = _further_headings(sheet, main)
    else:
        starts = [axis for axis in axes if _dates_a_table(axis, main)]
    if len(starts) > 1:
        starts = _with_values(sheet, starts, main.first)
    calendars = {tuple(sheet.columns[axis.column][main.first :]) for axis in starts}
    if len(calendars) < 2:
        yield sheet, main
        return
    blank = ("",) * len(sheet.columns[0])
    edges = [0, *(axis.column for axis in starts[1:]), len(sheet.columns)]
    for axis, (left, right) in zip(starts, pairwise(edges), strict=True):
        columns = [*[blank] * left, *sheet.columns[left:right]]
        yield replace(sheet, columns=columns, widths=()), axis
