"""The scattered values of a workbook's sheet as a rectangle."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from macronets.data.reader.budget import BLANKS_PER_EMPTY_ROW, Budget
from macronets.data.reader.sheet import Sheet

_WIDEST_GAP = 3  # empty columns that are kept in a row, so that a far cell costs no more
_STRETCH = 128


class Row(NamedTuple):
    """A row that holds something: its number from 1, and its values with their columns from 0."""

    line: int
    columns: Sequence[int]
    values: Sequence[object]


def _is_blank(value: object) -> bool:
    return isinstance(value, str) and (not value or value.isspace())


def _present(cells: Sequence[object]) -> Iterator[int]:
    """The positions that are not None. A row may have 16,384, so empty stretches are skipped."""
    for start in range(0, len(cells), _STRETCH):
        stretch = cells[start : start + _STRETCH]
        if stretch.count(None) < len(stretch):
            yield from (j for j, cell in enumerate(stretch, start) if cell is not None)


def filled_rows(rows: Iterable[Sequence[object]], budget: Budget) -> Iterator[Row]:
    """The values in rows that a library has padded with None."""
    for line, cells in enumerate(rows, start=1):
        blanks = cells.count(None)
        if blanks == len(cells):
            budget.add_blanks(blanks + BLANKS_PER_EMPTY_ROW)
            continue
        budget.add_blanks(blanks)
        present = islice(_present(cells), len(cells) - blanks)
        columns = [j for j in present if not _is_blank(cells[j])]
        values = [cells[j] for j in columns]
        characters = sum(len(value) for value in values if isinstance(value, str))
        budget.add_cells(written=len(values), characters=characters)
        if values:
            yield Row(line, columns, values)


def _gathered(rows: Iterable[Row], budget: Budget) -> list[Row]:
    """The rows, with one empty row for each gap between them."""
    kept: list[Row] = []
    width = 0
    for row in rows:
        if kept and row.line > kept[-1].line + 1:
            kept.append(Row(kept[-1].line + 1, (), ()))
        kept.append(row)
        width = max(width, row.columns[-1] + 1)
        budget.check_table(len(kept), width)
    budget.add_table(len(kept), width)
    return kept


def _kept_columns(rows: list[Row]) -> list[int]:
    """The columns that hold something, and the few empty ones before each."""
    used = set().union(*(row.columns for row in rows))
    near = {j - gap for j in used for gap in range(_WIDEST_GAP + 1)}
    return sorted(j for j in near if j >= 0)


def to_sheet(
    name: str, rows: Iterable[Row], as_text: Callable[[object], str], budget: Budget
) -> Sheet:
    """The sheet, whose size is checked before any of its cells is made."""
    kept = _gathered(rows, budget)
    positions = {j: position for position, j in enumerate(_kept_columns(kept))}
    filled = sum(len(row.values) for row in kept)
    budget.add_cells(padding=len(kept) * len(positions) - filled)

    columns = [[""] * len(kept) for _ in positions]
    for i, row in enumerate(kept):
        for j, value in zip(row.columns, row.values, strict=True):
            columns[positions[j]][i] = as_text(value)
    lines = [row.line for row in kept]
    return Sheet(columns, lines, name, column_numbers=[j + 1 for j in positions])
