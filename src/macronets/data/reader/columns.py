"""What each column of a table is for: values, the key of a series, or a remark."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import filterfalse, pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from macronets.data.reader import words
from macronets.data.reader.numbers import is_missing, is_number
from macronets.data.reader.parts import filled
from macronets.data.reader.sheet import spread
from macronets.dates.stamps import parse

_PROBES = 100
_MOST_LABELS = 200_000  # more are remarks or serial numbers
_ROW_NUMBERS = ("", "index", "rownames", "unnamed: 0", "no", "#")  # their headings
Codes = NDArray[np.intp]  # a number for each row, from 0, that is equal where the rows are alike


@dataclass(frozen=True)
class Column:
    """A column's position, its headings from the top down, and its cells in the dated rows."""

    position: int
    headings: list[str]
    cells: Sequence[str]

    @property
    def heading(self) -> str:
        """The heading nearest the cells."""
        return next(filter(None, reversed(self.headings)), "")

    @cached_property
    def distinct(self) -> list[str]:
        """Each of its cells once."""
        return list(dict.fromkeys(self.cells))

    @cached_property
    def codes(self) -> Codes:
        """Its cells, numbered."""
        numbers = {cell: n for n, cell in enumerate(self.distinct)}
        return np.fromiter(map(numbers.get, self.cells), np.intp)

    @cached_property
    def spellings(self) -> Codes:
        """`codes` that disregard letter case, accents and a full stop."""
        if len(self.distinct) > _MOST_LABELS:
            return self.codes
        folded = [words.fold(cell).rstrip(".") for cell in self.distinct]
        return np.asarray(pd.factorize(np.array(folded, object))[0][self.codes])


@dataclass
class Roles:
    """Columns by their use. `main` is the column of values that the others merely accompany."""

    values: list[Column] = field(default_factory=list)
    keys: list[Column] = field(default_factory=list)
    ignored: list[Column] = field(default_factory=list)
    main: Column | None = None


def joined(first: Codes, *others: Codes) -> Codes:
    """Codes for the combinations, which rise with their first rows if all those given do."""
    for codes in others:
        if codes.any():
            first = pd.factorize(first * (codes.max() + 1) + codes)[0] if first.any() else codes
    return first


def _count(*codes: Codes) -> int:
    return int(joined(*codes).max()) + 1


def _holds_numbers(column: Column) -> bool | None:
    """Whether a column is of numbers, if with some text among them. None if it is empty."""
    probes = spread(column.cells, _PROBES)
    if any(map(is_missing, probes)):
        probes = spread(filterfalse(is_missing, column.distinct), _PROBES)
    numbers = sum(map(is_number, probes))
    return 2 * numbers >= len(probes) if probes else None


def _is_counter(column: Column) -> bool:
    """Row numbers, or a piece of the date written out again."""
    if words.is_word(column.heading, words.TIME - {"data"}):  # a date only in some languages
        return all(re.fullmatch(r"[0-9]{0,8}", cell) for cell in column.cells)
    heading = words.fold(column.heading)
    is_serial_id = heading == "id" and len(column.distinct) == len(column.cells)
    is_unnamed = heading in _ROW_NUMBERS or is_serial_id
    return is_unnamed and column.position == 0 and all(map(str.isdigit, column.cells))


def _is_remark(column: Column, numeric: bool) -> bool:
    """Whether a column holds flags or footnotes. One of "Notes" may also count banknotes."""
    if not words.mentions(column.heading, words.REMARK):
        return False
    return not numeric or all(len(cell) <= 2 for cell in column.distinct)


def _is_code(column: Column, labels: list[Column], periods: Codes, date: int, long: bool) -> bool:
    """Whether a column of numbers labels series. A `long` table has a column called "value"."""
    varied = 2 * len(column.distinct) > len(periods)
    if varied and not (long and labels):
        return False
    groups = joined(0 * periods, *(label.codes for label in labels))
    if long and labels and _count(groups, column.codes) == _count(groups) < len(periods):
        return True  # it never changes within a series
    if varied or not all(map(str.isdigit, column.distinct)):
        return False
    parts_repeats = 4 * _count(groups, periods) <= 3 * _count(groups, periods, column.codes)
    leads_repeats = column.position < date and _count(periods) < len(periods)
    return parts_repeats or leads_repeats or words.mentions(column.heading, words.CODE)


def _split_numeric(
    roles: Roles, numeric: list[Column], labels: list[Column], periods: Codes, date: int
) -> None:
    """Tell columns of values from codes that happen to be numbers, which join the `labels`."""
    named = [column for column in numeric if words.is_word(column.heading, words.VALUE)]
    sdmx = [column for column in numeric if words.fold(column.heading).startswith("obs_value")]
    main = next(iter(sdmx or named[-1:]), None)
    surely_values = main or numeric[-1]
    for column in numeric:
        if column is surely_values:
            roles.values.append(column)
        elif sdmx or _is_code(column, labels, periods, date, long=main is not None):
            labels.append(column)
        else:
            roles.values.append(column)
    if labels and (sdmx or len(named) == 1):
        roles.main = main


def _are_blocks(groups: Codes, cells: Codes, periods: Codes) -> bool:
    """Whether each label holds one stretch of time, as a series does and a weekday does not."""
    ordered = joined(groups, cells)[np.lexsort((cells, periods, groups))]
    blocks = 1 + np.count_nonzero(np.diff(ordered))
    return bool(blocks == _count(ordered) and 2 * blocks <= len(cells))


def _never_changes(column: Column, groups: Codes) -> bool:
    return _count(groups, column.spellings) == _count(groups)


def _tells_series_apart(column: Column, groups: Codes, periods: Codes, leads: bool) -> bool:
    """Whether a column divides the `groups` into series. It `leads` if it is before the values."""
    codes = column.spellings
    is_full = all(column.distinct)
    has_few_labels = 3 * _count(codes) <= 2 * len(codes)
    if has_few_labels and (leads or is_full):
        parts_repeats = _count(groups, periods, codes) > _count(groups, periods)
        if parts_repeats:
            return True
    if all(map(parse, column.distinct)) or words.is_word(column.heading, words.TIME):
        return False
    if words.mentions(column.heading, words.IDENTIFIER):
        return True
    return leads and is_full and _are_blocks(groups, codes, periods)


def _split_keys(roles: Roles, labels: list[Column], periods: Codes) -> None:
    """A label is part of the key if it tells series apart, or never changes within one."""
    first_value = (roles.main or roles.values[0]).position
    groups = 0 * periods
    undecided = []
    for column in labels:
        leads = column.position < first_value
        if _never_changes(column, groups) or _tells_series_apart(column, groups, periods, leads):
            groups = joined(groups, column.spellings)
            roles.keys.append(column)
        else:
            undecided.append(column)
    for column in undecided:
        if _never_changes(column, groups):
            roles.keys.append(column)
        else:
            roles.ignored.append(column)


def _unmerged(column: Column) -> Column:
    """The column with each label repeated below it, if it writes a label once for many rows."""
    cells = column.cells
    if cells[0] and "" in column.distinct and not any(a and a == b for a, b in pairwise(cells)):
        return Column(column.position, column.headings, filled(cells))
    return column


def _by_content(
    roles: Roles, columns: list[Column], date: int, across: bool
) -> tuple[list[Column], list[Column]]:
    """The columns of numbers and those of labels. Remarks and row numbers are ignored."""
    numeric = []
    labels = []
    for column in columns:
        before_dates = column.position < date
        holds_numbers = _holds_numbers(column)
        # A column of marks for missing values may be one of codes: NA is Namibia.
        if holds_numbers is None and not (before_dates and len(column.distinct) > 1):
            continue
        if not across and _is_remark(column, bool(holds_numbers)):
            roles.ignored.append(column)
        elif not holds_numbers or (across and before_dates):
            labels.append(column)
        elif not across and _is_counter(column):
            roles.ignored.append(column)
        else:
            numeric.append(column)
    return numeric, labels


def _without_legend(
    labels: list[Column], columns: list[Column], periods: Codes, date: int
) -> list[Column]:
    """Where periods run across, the labels without those of a legend.

    Changing labels above an empty line are a legend, unless the periods repeat under them.
    """
    if _count(periods) < len(periods):
        return labels
    empty_lines = set(range(date)) - {column.position for column in columns}
    top = max(empty_lines, default=0)
    return [column for column in labels if column.position >= top or len(column.distinct) <= 2]


def assign_roles(columns: list[Column], periods: Codes, date: int, across: bool) -> Roles:
    """Sort the columns beside the dates, which stand at position `date`."""
    roles = Roles()
    numeric, labels = _by_content(roles, columns, date, across)
    if not numeric:
        roles.ignored += labels
        return roles
    if across:
        roles.values = numeric
        labels = [column for column in labels if column.position < numeric[0].position]
        labels = _without_legend(labels, columns, periods, date)
    else:
        _split_numeric(roles, numeric, labels, periods, date)
    first_value = roles.values[0].position
    labels.sort(key=lambda column: column.position)
    labels = [_unmerged(column) if column.position < first_value else column for column in labels]
    _split_keys(roles, labels, periods)
    return roles
