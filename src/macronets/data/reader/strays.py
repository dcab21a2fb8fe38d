"""Rows that carry no period: titles and totals are passed over, lost observations are refused."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from macronets.arrays import IntArray
from macronets.data.reader import words
from macronets.data.reader.numbers import is_missing, is_number
from macronets.data.reader.sheet import Sheet
from macronets.data.reader.timeline import Timeline
from macronets.dates.stamps import is_dated
from macronets.errors import InputError, Option

_NEAR = 3  # rows above a table that may still belong to it
_MOST_NAMED = 5
_LONGEST_PERIOD = 24  # characters
_LIKE_A_MONTH = 0.7  # difflib's measure, which "Janury" passes
_DELIMITER = re.compile(r"[;,|\t]")


class Section(NamedTuple):
    """The title of a stretch of rows, and the headings that it gives its columns anew."""

    title: str
    headings: dict[int, str]


def _headed_width(widths: Sequence[int], header: Sequence[int], first_row: int) -> int:
    """How many cells the headings cover. The last row of them may be a short one of units."""
    width = widths[header[-1]]
    if width < 2 or any(widths[i] >= widths[first_row] > width for i in header[-_NEAR:]):
        return max(widths[i] for i in header)
    return width


def _is_cut(sheet: Sheet, i: int, width: int, narrowest: int) -> bool:
    """Whether a row that is wider than the headings has a number cut in two."""
    row = sheet.row(i)
    if any(map(is_number, row[width:])):
        return True
    uneven = sheet.widths[i] > narrowest or any(row[width:])
    halves = any(is_number(left) and right.isdigit() for left, right in pairwise(row[1:]))
    return sheet.delimiter == "," and uneven and halves


def check_widths(sheet: Sheet, header: Sequence[int], rows: IntArray) -> None:
    """Refuse a number beyond the last heading: a delimiter has cut a value in two."""
    if not sheet.widths or not header:
        return
    width = _headed_width(sheet.widths, header, rows[0])
    if not 1 < width < max(sheet.widths):
        return
    narrowest = min(sheet.widths[i] for i in rows)
    for i in rows:
        if sheet.widths[i] > width and _is_cut(sheet, i, width, narrowest):
            raise InputError(
                f"{sheet.place(i, 0)} has {sheet.widths[i]} cells under {width} headings: put "
                "numbers that hold a comma in quotation marks, or give the right ",
                Option("delimiter"),
            )


def _is_undivided(label: str) -> bool:
    """Whether a cell is a whole observation, written with another delimiter."""
    cells = _DELIMITER.split(label) if _DELIMITER.search(label) else label.split()
    return len(cells) > 1 and is_dated(cells[0]) and all(is_number(c.strip()) for c in cells[1:])


def _is_mistyped(label: str) -> bool:
    """Whether a label outside the table is meant as a period: mostly digits, or nearly a month."""
    digits = sum(map(str.isdigit, label))
    if not digits:
        return False
    if 2 * digits >= len(label) > len("123") or words.mentions(label, words.SIGNS):
        return True
    names = words.heading_words(label)
    if len(names) != 1 or len(label) >= _LONGEST_PERIOD:
        return False
    return bool(get_close_matches(names[0], words.MONTHS, cutoff=_LIKE_A_MONTH))


@dataclass(frozen=True)
class _Stray:
    """A row without a period."""

    row: int
    label: str  # what stands where its period would
    lead: str  # its first text before the values
    cells: dict[int, str]  # what stands where its values would
    inside: bool  # between the table's first and last rows
    headed: bool  # just below a heading such as "date"

    @classmethod
    def at(cls, sheet: Sheet, timeline: Timeline, values: Sequence[int], i: int) -> "_Stray":
        row = sheet.row(i)
        above = sheet.columns[timeline.columns[0]][max(i - _NEAR, 0) : i]
        return cls(
            row=i,
            label=" ".join(filter(None, (row[j] for j in timeline.columns))),
            lead=next(filter(None, row[: values[0]]), ""),
            cells={j: row[j] for j in values if not is_missing(row[j])},
            inside=timeline.start < i < timeline.rows[-1],
            headed=any(words.is_word(cell, words.TIME) for cell in above),
        )

    @property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.cells.values())) or _is_undivided(self.label)

    @property
    def repeats_the_header(self) -> bool:
        return self.inside and words.is_word(self.label, words.TIME - words.YEAR)


def _is_flagged_month(label: str) -> bool:
    """Whether a label is a month joined to a raised p, r or e that has lost its height."""
    text = words.fold(label)
    return text.endswith(("p", "r", "e")) and text[:-1].rstrip(".") in words.MONTHS


def _is_lost(stray: _Stray, sheet: Sheet, timeline: Timeline) -> bool:
    """Whether a row with numbers is an observation, and not a total or a line of metadata."""
    if words.mentions(stray.label or stray.lead, words.WHOLE_YEAR - words.SIGNS):
        return False
    if stray.inside or _is_undivided(stray.label) or _is_mistyped(stray.label):
        return True
    if stray.row > timeline.start and _is_flagged_month(stray.label):
        return timeline.stamps[-1].kind == "M"
    just_below = stray.row == timeline.rows[-1] + 1
    just_above = stray.row == timeline.start - 1 and stray.headed
    return (just_below or just_above) and not stray.label and not sheet.across


def _passed_over(strays: list[_Stray], sheet: Sheet, timeline: Timeline) -> list[str]:
    """The first few labels of rows whose numbers are left out. A lost observation is refused."""
    passed: dict[str, None] = {}
    for stray in strays:
        if not stray.has_numbers or stray.repeats_the_header:
            continue
        place = sheet.place(stray.row, timeline.columns[0])
        if _is_lost(stray, sheet, timeline):
            label = stray.label[:60]
            cause = f"{label!r} is not a period" if label else "a value has no period"
            raise InputError(
                f"{place}: {cause}: correct it, or leave it out with ", sheet.skip_row(stray.row)
            )
        if stray.row > timeline.start or stray.headed:
            passed[stray.label or place] = None
    return list(passed)[:_MOST_NAMED]


def _sections(strays: list[_Stray], sheet: Sheet, timeline: Timeline) -> dict[int, Section]:
    above = filter(None, reversed(sheet.columns[timeline.columns[0]][: timeline.start]))
    first_title = next((cell for cell in above if not words.mentions(cell, words.TIME)), "")
    sections = {int(timeline.rows[0]): Section(first_title, {})}
    for stray in strays:
        if not stray.inside or stray.has_numbers or sheet.across:
            continue
        title = "" if words.is_word(stray.lead, words.TIME) else stray.lead
        if title or stray.cells:
            start = int(timeline.rows[np.searchsorted(timeline.rows, stray.row)])
            earlier = sections.get(start, Section("", {}))
            sections[start] = Section(title or earlier.title, stray.cells or earlier.headings)
    return sections


def find_sections(
    sheet: Sheet, timeline: Timeline, values: Sequence[int]
) -> tuple[dict[int, Section], list[str]]:
    """The section that opens at the first row and after any text, and the rows left out.

    Raises
    ------
    InputError
        If a row without a period looks like an observation.
    """
    height = len(sheet.columns[timeline.columns[0]])
    undated = np.flatnonzero(np.bincount(timeline.rows, minlength=height) == 0)
    near = undated[undated >= timeline.start - _NEAR].tolist()
    strays = [_Stray.at(sheet, timeline, values, i) for i in near]
    passed = _passed_over(strays, sheet, timeline)
    return _sections(strays, sheet, timeline), passed
