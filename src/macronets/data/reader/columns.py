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
        if len(self.distinct) > 200_000:  # remarks or serial numbers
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
    unnamed = words.fold(column.heading) in ("", "index", "rownames", "unnamed: 0", "no", "#")
    unnamed |= words.fold(column.heading) == "id" and len(column.distinct) == len(column.cells)
    return unnamed and column.position == 0 and all(map(str.isdigit, column.cells))


def _split_numeric(
    roles: Roles, numeric: list[Column], labels: list[Column], stamps: Codes, date: int
) -> None:
    """Tell columns of values from codes that happen to be numbers, which join the `labels`."""
    named = [column for column in numeric if words.is_word(column.heading, words.VALUE)]
    sdmx = [c for c in numeric if words.fold(c.heading).startswith("obs_value")]
    main = next(iter(sdmx or named[-1:]), None)
    for column in numeric:
        if column is main or (main is None and column is numeric[-1]):
            is_code = False
        elif sdmx:
            is_code = True
        elif 2 * len(column.distinct) > len(stamps) and not (main and labels):
            is_code = False
        else:
            groups = joined(0 * stamps, *(label.codes for label in labels))
            constant = (
                main and labels and _count(groups, column.codes) == _count(groups) < len(stamps)
            )
            whole = 2 * len(column.distinct) <= len(stamps) and all(
                map(str.isdigit, column.distinct)
            )
            is_code = bool(constant) or (
                whole
                and (
                    4 * _count(groups, stamps) <= 3 * _count(groups, stamps, column.codes)
                    or (column.position < date and _count(stamps) < len(stamps))
                    or words.mentions(column.heading, words.CODE)
                )
            )
        (labels if is_code else roles.values).append(column)
    if main is not None and (len(named) == 1 or sdmx) and labels:
        roles.main = main


def _are_blocks(groups: Codes, cells: Codes, stamps: Codes) -> bool:
    """Whether each label holds one stretch of time, as a series does and a weekday does not."""
    ordered = joined(groups, cells)[np.lexsort((cells, stamps, groups))]
    blocks = 1 + np.count_nonzero(np.diff(ordered))
    return bool(blocks == _count(ordered) and 2 * blocks <= len(cells))


def _split_keys(roles: Roles, labels: list[Column], stamps: Codes) -> None:
    """A label is part of the key if it tells series apart, or never changes within one."""
    groups = 0 * stamps
    undecided = []
    for column in labels:
        codes, distinct = column.spellings, column.distinct
        before = column.position < (roles.main or roles.values[0]).position
        few, full = 3 * _count(codes) <= 2 * len(codes), all(distinct)
        dated = all(map(parse, distinct)) or words.is_word(column.heading, words.TIME)
        if (
            _count(groups, codes) == _count(groups)
            or (few and (before or full) and _count(groups, stamps, codes) > _count(groups, stamps))
            or (not dated and words.mentions(column.heading, words.IDENTIFIER))
            or (not dated and before and full and _are_blocks(groups, codes, stamps))
        ):
            groups = joined(groups, codes)
            roles.keys.append(column)
        else:
            undecided.append(column)
    for column in undecided:
        constant = _count(groups, column.spellings) == _count(groups)
        (roles.keys if constant else roles.ignored).append(column)


def _unmerged(column: Column) -> Column:
    cells = column.cells
    if cells[0] and "" in column.distinct and not any(a and a == b for a, b in pairwise(cells)):
        return Column(column.position, column.headings, filled(cells))
    return column


def assign_roles(columns: list[Column], stamps: Codes, date: int, across: bool) -> Roles:
    """Sort the columns beside the dates, which stand at position `date`."""
    roles = Roles()
    numeric, labels = [], []
    for column in columns:
        kind = _holds_numbers(column)
        heading = "" if across else column.heading
        is_remark = words.mentions(heading, words.REMARK) and (
            not kind or all(len(cell) <= 2 for cell in column.distinct)
        )
        if kind is None and len(column.distinct) > 1 and column.position < date:
            kind = False  # NA is Namibia, X a code
        if kind is None:
            continue
        if is_remark or (kind and not across and _is_counter(column)):
            roles.ignored.append(column)
        elif kind and not (across and column.position < date):
            numeric.append(column)
        else:
            labels.append(column)
    if not numeric:
        roles.ignored += labels
        return roles

    if across:
        roles.values = numeric
    else:
        _split_numeric(roles, numeric, labels, stamps, date)
    first = roles.values[0].position
    labels.sort(key=lambda column: column.position)
    if across:
        # Changing labels above an empty line are a legend, unless the periods repeat under them.
        gaps = set(range(date)) - {column.position for column in columns}
        top = max(gaps, default=0) * (_count(stamps) == len(stamps))
        labels = [c for c in labels if (top if len(c.distinct) > 2 else 0) <= c.position < first]
    labels = [_unmerged(column) if column.position < first else column for column in labels]
    _split_keys(roles, labels, stamps)
    return roles
