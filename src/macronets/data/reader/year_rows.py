"""A table with a row for each year, in which the months or quarters stand side by side."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from macronets.data.reader import words
from macronets.data.reader.columns import Column
from macronets.data.reader.numbers import is_missing
from macronets.data.reader.parts import read_parts
from macronets.data.reader.sheet import Sheet
from macronets.data.reader.spans import Labels
from macronets.data.reader.totals import PARTS_A_YEAR, bare_totals
from macronets.dates.stamps import NO_YEAR, Stamp
from macronets.errors import InputError

_MONTHS = PARTS_A_YEAR["M"]
_KINDS = {"monthly": "M", "quarterly": "Q"}
_UNITS = {"M": "month", "Q": "quarter"}


class Parts(NamedTuple):
    """The part of the year, if any, that each column of values holds."""

    stamps: Sequence[Stamp | None]
    row: int | None = None  # which of the rows of headings names them
    numbered_total: str = ""


def _labels_in_order(sheet: Sheet, i: int, values: list[Column], row: Labels, top: int) -> Labels:
    """The headings in row `i` of the columns of values, and of those that are still empty."""
    empty = (j for j, cells in enumerate(sheet.columns) if all(map(is_missing, cells[top:])))
    labels = {j: sheet.columns[j][i] for j in empty}
    labels |= {column.position: label for column, label in zip(values, row, strict=True)}
    return [labels[j] for j in sorted(labels)]


def _check_months(
    sheet: Sheet, i: int, values: list[Column], row: Labels, known: dict[str, Stamp]
) -> None:
    """Refuse the months of a fiscal year, and a heading that may be a mistyped month."""
    months = list(dict.fromkeys(stamp.part for stamp in known.values() if stamp.kind == "M"))
    in_turn = all(later == earlier % _MONTHS + 1 for earlier, later in pairwise(months))
    if len(months) == _MONTHS and months[0] != 1 and in_turn:
        raise InputError(
            f"{sheet.place(i, values[0].position)}: the months do not start in January, so "
            "their calendar year is unclear: give each value its own date"
        )
    if not 0 < len(months) < _MONTHS:
        return
    for column, label in zip(values, row, strict=True):
        if label not in known:
            raise InputError(
                f"{sheet.place(i, column.position)}: {label!r} stands among months and is none: "
                "correct it, or leave it out with ",
                sheet.skip_column(column.position),
            )


def _named_parts(labels: Labels, kind: str) -> tuple[dict[str, Stamp], str]:
    """The part that each label names, in their order, and any doubtful label of a total."""
    totals, doubtful = bare_totals(labels, kind or "M")
    plain = [totals.get(label, label) for label in labels]
    parts = read_parts(plain, _UNITS.get(kind, ""))
    pairs = zip(labels, plain, strict=True)
    return {label: parts[spelt] for label, spelt in pairs if spelt in parts}, doubtful


def _number_in(label: str) -> int | None:
    """The last number in a label such as "P3", "m_03" or "part III"."""
    tokens = re.findall(r"[0-9]{1,2}|[a-z]+", words.fold(label))
    numbers = (int(token) if token.isdigit() else words.ROMAN.get(token) for token in tokens[::-1])
    return next(filter(None, numbers), None)


def _counted_parts(values: list[Column], rows: list[Labels], kind: str) -> Parts | None:
    """A year's worth of columns that are numbered in order, or stand together with no headings."""
    numbers = list(range(1, PARTS_A_YEAR[kind] + 1))
    if len(values) != len(numbers):
        return None
    stamps = [Stamp(kind, NO_YEAR, number) for number in numbers]
    for k, row in enumerate(rows):
        if list(map(_number_in, row)) == numbers:
            return Parts(stamps, k)
    unheaded = all(len(set(filter(None, row))) <= 1 for row in rows)
    together = values[-1].position - values[0].position < len(values)
    return Parts(stamps) if unheaded and together else None


def find_parts(
    sheet: Sheet, header: list[int], values: list[Column], rows: list[Labels], frequency: str | None
) -> Parts | None:
    """The months or quarters that head the `values`, whose headings are `rows`.

    Columns whose headings do not tell are counted off only if `frequency` says what they are.
    """
    kind = _KINDS.get(frequency or "", "")
    for k, (i, row) in enumerate(zip(header, rows, strict=False)):
        labels = _labels_in_order(sheet, i, values, row, top=header[-1] + 1)
        known, doubtful = _named_parts(labels, kind)
        if known:
            _check_months(sheet, i, values, row, known)
            return Parts([known.get(label) for label in row], k, doubtful)
    return _counted_parts(values, rows, kind) if kind else None
