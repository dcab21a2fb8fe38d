"""Where time runs in a sheet: down which column, or across which row."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress, count, pairwise

from macronets.data.reader import words
from macronets.data.reader.numbers import is_number
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.parts import read_parts
from macronets.data.reader.sheet import Sheet, spread
from macronets.dates.parser import numeric_stamps
from macronets.dates.stamps import NUMERIC, is_dated
from macronets.errors import InputError

_PROBES = 60
_TOP_ROWS = 200
_JOINED = re.compile(r"(|.*\D)((?:1[89]|20)\d\d(?:-?[MQKTmq]\d\d?)?)(|[ _]\D.*)")


@dataclass(frozen=True)
class Axis:
    """A column that holds periods. If they are plain numbers, `even` says that they step evenly."""

    column: int
    first: int
    last: int
    distinct: int
    heading: str
    numeric: bool
    even: bool = True

    @property
    def named(self) -> bool:
        """Whether its heading says that it holds time, which "Time deposits" does not."""
        plain = set(words.heading_words(self.heading)) <= words.TIME | words.QUALIFIER
        return words.mentions(self.heading, words.TIME) and (plain or self.even)

    @property
    def dates_an_edition(self) -> bool:
        """Whether its heading says that these are dates of publication."""
        return words.mentions(self.heading, words.EDITION)

    @property
    def rank(self) -> tuple[bool, bool, bool, bool]:
        """Higher for the likelier column of dates."""
        dated = words.mentions(self.heading, words.DATE)
        return not self.dates_an_edition, self.even, dated, self.named or not self.numeric


def _is_run(cells: Sequence[str]) -> bool:
    """Whether numbers step as evenly as years, months or days do, and values do not."""
    numbers = sorted({float(cell.replace(",", ".")) for cell in cells})
    steps = Counter(round(b - a, 2) for a, b in pairwise(numbers))
    if len(numbers) > 1 and all(len(cell) == 4 for cell in cells):
        return 3 * max(steps[1], steps[5], steps[10]) >= 2 * steps.total()
    usual = (0.01, 0.08, 0.09, 0.1, 0.25, 1, 3, 7, 28, 29, 30, 31, 90, 91, 92, 100, 365, 366)
    return len(numbers) > 1 and 3 * sum(steps[step] for step in usual) >= 2 * steps.total()


def find_axis(cells: Sequence[str], column: int) -> Axis | None:
    """The cells as a column of periods, if they are one."""
    probes = spread(cells, _PROBES)
    likely = set(filter(is_dated, probes)) | numeric_stamps(probes)[0].keys()
    values = sum(len(cell) > 2 and cell not in likely and is_number(cell) for cell in probes)
    if not likely or values > len(likely):
        return None
    distinct = [cell for cell in dict.fromkeys(cells) if cell]
    if len(distinct) > 200_000 and is_number(distinct[-1]):  # too many for a calendar
        return None
    written = {cell for cell in distinct if not NUMERIC.fullmatch(cell) and is_dated(cell)}
    coded = numeric_stamps(distinct)[0]
    numeric = len(coded) > len(written)
    dated = written | coded.keys()
    if not dated:
        return None
    others = [cell for cell in distinct if cell not in dated and is_number(cell)]
    # Short numbers are footnote marks, or months below their year. Longer ones are values.
    if 4 * sum(len(cell) > 2 for cell in others) > len(dated):
        return None
    rows = list(compress(count(), map(dated.__contains__, cells)))
    # The heading may follow a date in the title.
    headed = (i for i in rows[:5] if i and cells[i - 1] not in dated)
    top = next((i for i in headed if words.mentions(cells[i - 1], words.TIME)), rows[0])
    above = (cells[i] for i in range(top - 1, max(top - 30, -1), -1))
    headings = [cell for cell in above if cell]
    heading = next((h for h in headings[:3] if words.mentions(h, words.TIME)), None)
    heading = heading or next(iter(headings), "")
    even = not numeric or _is_run(list(coded))
    axis = Axis(column, rows[0], rows[-1], len(dated), heading, numeric, even)
    return axis if axis.named or (even and len(dated) > 1) else None


def _lone_year(columns: Sequence[Sequence[str]], j: int) -> Axis | None:
    """A column with one year only, which the months or quarters beside it show to be a year."""
    cells = columns[j]
    first = next((i for i, cell in enumerate(cells[:_TOP_ROWS]) if cell.isdigit()), None)
    if first is None or j + 1 == len(columns) or len(cells[first]) != 4:
        return None
    if not is_dated(cells[first]) or not read_parts(columns[j + 1][first:]):
        return None
    return Axis(j, first, len(cells) - 1, 1, "", numeric=True)


def _axes(columns: Sequence[Sequence[str]]) -> list[Axis]:
    """The columns that hold periods, from left to right."""
    found = (find_axis(cells, j) or _lone_year(columns, j) for j, cells in enumerate(columns))
    return [axis for axis in found if axis]


def _chosen(sheet: Sheet, wanted: str) -> Axis:
    for j, cells in enumerate(sheet.columns):
        if wanted == str(j + 1) or words.fold(wanted) in map(words.fold, cells[:_TOP_ROWS]):
            if axis := find_axis(["date", *cells], j):
                return replace(axis, first=axis.first - 1, last=axis.last - 1, heading=wanted)
            raise InputError(f"--date-column {wanted} holds no periods")
    raise InputError(f"--date-column {wanted} is neither a heading nor a column's number")


def _across_wins(sheet: Sheet, down: Axis, across: Axis) -> bool:
    row = across.column
    if row > down.first:
        is_observation = is_dated(sheet.columns[down.column][row]) and down.column <= across.first
        return across.distinct > down.distinct and not (is_observation and down.named)
    corner = sheet.columns[down.column][row]
    if row == down.first:
        # Unless its first cell is a heading, the table has none and this row is an observation.
        labelled = 0 < across.first <= down.column and across.distinct >= min(3, down.distinct)
        return not down.named and (labelled or across.distinct > down.distinct)
    if words.mentions(corner, words.EDITION) and down.column > 0:
        return True
    if down.named:
        return False
    if down.numeric and down.column >= across.first:
        return True
    # Above a column of dates, a row of periods may only say when each series starts.
    cells = [cell for cell in sheet.row(row)[across.first :] if cell]
    describes = (words.EXTENT | words.EDITION).intersection(words.heading_words(across.heading))
    if across.distinct < max(3, len(cells)) or describes:
        return False
    raise InputError(
        f"{sheet.place(row, 0)} holds periods, and so does column {down.column + 1}: "
        "pass --periods down or --periods across"
    )


def split_headings(sheet: Sheet) -> Sheet | None:
    """The sheet with headings such as "CPI 1990M01" or "gdp1990" as two rows, if it has them."""
    for i in range(min(len(sheet.lines), _TOP_ROWS)):
        row = sheet.row(i)
        matches = [_JOINED.fullmatch(cell) if len(cell) < 200 else None for cell in row]
        periods = {match[2] for match in matches if match}
        if len(periods) > 1 and 2 * sum(map(bool, matches)) >= sum(map(bool, row)):
            pairs = [
                ((match[1] + match[3]).strip(" _-"), match[2]) if match else ("", cell)
                for cell, match in zip(row, matches, strict=True)
            ]
            columns = [
                (*cells[:i], *pair, *cells[i + 1 :])
                for cells, pair in zip(sheet.columns, pairs, strict=True)
            ]
            lines = [*sheet.lines[: i + 1], *sheet.lines[i:]]
            return replace(sheet, columns=columns, lines=lines, widths=())
    return None


def orient(sheet: Sheet, options: ReadOptions) -> tuple[Sheet, Axis, list[Axis]] | None:
    """The sheet turned so that time runs down, its column of dates, and all such columns."""
    if wanted := options.get("date_column"):
        return sheet, _chosen(sheet, wanted), []
    direction = options.get("periods")
    downs = [] if direction == "across" else _axes(sheet.columns)
    # Dates among the metadata above a table end long before the table does.
    longest = max((axis.last - axis.first for axis in downs), default=0)
    spanning = [axis for axis in downs if 2 * (axis.last - axis.first) >= longest]
    down = max(spanning, key=lambda axis: (axis.rank, axis.distinct), default=None)
    depth = _TOP_ROWS if down is None or down.distinct < _TOP_ROWS else down.first + 1
    top = list(zip(*(column[:depth] for column in sheet.columns), strict=True))
    rows = [] if direction == "down" else _axes(top)
    rows = [axis for axis in rows if axis.distinct > 1] or ([] if down else rows)
    # A heading comes before the values, which may look like years themselves.
    widest = max((axis.distinct for axis in rows), default=0)
    rows = [axis for axis in rows if 2 * axis.distinct > widest]
    across = max(rows, key=lambda axis: axis.rank, default=None)
    if across is not None and (down is None or _across_wins(sheet, down, across)):
        return sheet.transposed(), across, []
    return None if down is None else (sheet, down, downs)
