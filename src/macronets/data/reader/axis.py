"""Where time runs in a sheet: down which column, or across which row."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import compress, count, pairwise

from macronets.data.reader import words
from macronets.data.reader.numbers import is_number
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.parts import read_parts
from macronets.data.reader.sheet import Sheet, spread
from macronets.dates.doubts import pass_either
from macronets.dates.numbers import numeric_stamps, plain_number
from macronets.dates.stamps import NUMERIC, is_dated
from macronets.errors import InputError, Option

_PROBES = 60
_TOP_ROWS = 200
_MOST_PERIODS = 200_000  # more distinct numbers than any calendar has
# The differences between successive periods that are written as plain numbers.
_STEPS_OF_YEARS = (1, 5, 10)
_STEPS_OF_OTHERS = (0.01, 0.08, 0.09, 0.1, 0.25, 1, 3, 7, 28, 29, 30, 31, 90, 91, 92, 100, 365, 366)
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


def _is_run(cells: Iterable[str]) -> bool:
    """Whether numbers step as evenly as years, months or days do, and values do not."""
    digits = [number.replace(",", ".") for number in map(plain_number, cells) if number]
    numbers = sorted(set(map(float, digits)))
    steps = Counter(round(later - earlier, 2) for earlier, later in pairwise(numbers))
    if all(len(number) == 4 for number in digits):
        usual = max(steps[step] for step in _STEPS_OF_YEARS)
    else:
        usual = sum(steps[step] for step in _STEPS_OF_OTHERS)
    return len(numbers) > 1 and 3 * usual >= 2 * steps.total()


def _may_hold_periods(cells: Sequence[str]) -> bool:
    """A quick look at some of the cells, which rules out most columns of values."""
    probes = spread(cells, _PROBES)
    likely = set(filter(is_dated, probes)) | numeric_stamps(probes).stamps.keys()
    values = sum(len(cell) > 2 and cell not in likely and is_number(cell) for cell in probes)
    return bool(likely) and values <= len(likely)


def _heading(cells: Sequence[str], rows: list[int], dated: set[str]) -> str:
    """The heading of the dated rows: a word for time near the top, or else the nearest text."""
    # The heading may follow a date in the title.
    headed = (i for i in rows[:5] if i and cells[i - 1] not in dated)
    top = next((i for i in headed if words.mentions(cells[i - 1], words.TIME)), rows[0])
    above = [cell for cell in reversed(cells[max(top - 29, 0) : top]) if cell]
    timely = [cell for cell in above[:3] if words.mentions(cell, words.TIME)]
    return next(iter(timely + above), "")


def find_axis(cells: Sequence[str], column: int) -> Axis | None:
    """The cells as a column of periods, if they are one."""
    if not _may_hold_periods(cells):
        return None
    distinct = [cell for cell in dict.fromkeys(cells) if cell]
    if len(distinct) > _MOST_PERIODS and is_number(distinct[-1]):
        return None
    written = {cell for cell in distinct if not NUMERIC.fullmatch(cell) and is_dated(cell)}
    coded = numeric_stamps(distinct).stamps.keys() - written
    dated = written | coded
    # Short numbers are footnote marks, or months below their year. Longer ones are values.
    values = sum(len(cell) > 2 and is_number(cell) for cell in distinct if cell not in dated)
    if not dated or 4 * values > len(dated):
        return None
    rows = list(compress(count(), map(dated.__contains__, cells)))
    numeric = len(coded) > len(written)
    even = not numeric or _is_run(dated)
    axis = Axis(column, rows[0], rows[-1], len(dated), _heading(cells, rows, dated), numeric, even)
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
    option = Option("date_column", wanted)
    for j, cells in enumerate(sheet.columns):
        number = str(sheet.column_number(0, j))
        if wanted == number or words.fold(wanted) in map(words.fold, cells[:_TOP_ROWS]):
            if axis := find_axis(["date", *cells], j):
                return replace(axis, first=axis.first - 1, last=axis.last - 1, heading=wanted)
            raise InputError(option, " holds no periods")
    raise InputError(option, " is neither a heading nor a column's number")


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
    column = sheet.column_number(0, down.column)
    raise InputError(
        f"{sheet.place(row, 0)} holds periods, and so does column {column}: ",
        pass_either("periods", "down", "across"),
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


def _likeliest_column(axes: list[Axis]) -> Axis | None:
    # Dates among the metadata above a table end long before the table does.
    longest = max((axis.last - axis.first for axis in axes), default=0)
    spanning = [axis for axis in axes if 2 * (axis.last - axis.first) >= longest]
    return max(spanning, key=lambda axis: (axis.rank, axis.distinct), default=None)


def _likeliest_row(sheet: Sheet, down: Axis | None) -> Axis | None:
    """The row of periods near the top. One period alone counts only if no column has any."""
    depth = _TOP_ROWS if down is None or down.distinct < _TOP_ROWS else down.first + 1
    axes = _axes(list(zip(*(column[:depth] for column in sheet.columns), strict=True)))
    several = [axis for axis in axes if axis.distinct > 1]
    if several or down:
        axes = several
    # A heading comes before the values, which may look like years themselves.
    widest = max((axis.distinct for axis in axes), default=0)
    wide = [axis for axis in axes if 2 * axis.distinct > widest]
    return max(wide, key=lambda axis: axis.rank, default=None)


def orient(sheet: Sheet, options: ReadOptions) -> tuple[Sheet, Axis, list[Axis]] | None:
    """The sheet turned so that time runs down, its column of dates, and all such columns."""
    if wanted := options.get("date_column"):
        return sheet, _chosen(sheet, wanted), []
    direction = options.get("periods")
    downs = [] if direction == "across" else _axes(sheet.columns)
    down = _likeliest_column(downs)
    across = None if direction == "down" else _likeliest_row(sheet, down)
    if across is not None and (down is None or _across_wins(sheet, down, across)):
        return sheet.transposed(), across, []
    return None if down is None else (sheet, down, downs)
