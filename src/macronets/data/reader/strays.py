"""Rows that carry no period: titles and totals are passed over, lost observations are refused."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from macronets.arrays import IntArray
from macronets.data.reader import words
from macronets.data.reader.numbers import is_missing, is_number
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.sheet import Sheet
from macronets.data.reader.timeline import Timeline
from macronets.dates.stamps import is_dated
from macronets.errors import InputError


class Section(NamedTuple):
    """The title of a stretch of rows, and the headings that it gives its columns anew."""

    title: str
    headings: dict[int, str]


def cleared(sheet: Sheet, options: ReadOptions) -> Sheet:
    """The sheet without the lines ("12") and columns ("c12") of --skip and words of --missing."""
    marks = {words.fold(mark) for mark in options.get("missing") or () if not is_number(mark)}
    lines: set[int] = set()
    columns: set[int] = set()
    for item in options.get("skip") or ():
        match = re.fullmatch(r"(c?)([0-9]{1,7})(?:-c?([0-9]{1,7}))?", str(item).strip().lower())
        if match is None:
            raise InputError(
                f"--skip takes a line (12), lines (12-15) or a column (c3), not {item}"
            )
        numbers = range(int(match[2]), int(match[3] or match[2]) + 1)
        (columns if match[1] else lines).update(numbers)
    if not (lines or columns or marks):
        return sheet
    marks = {cell for cell in set().union(*sheet.columns) if marks and words.fold(cell) in marks}
    kept = [
        tuple(
            "" if j in columns or line in lines or cell in marks else cell
            for cell, line in zip(cells, sheet.lines, strict=True)
        )
        for j, cells in enumerate(sheet.columns, start=1)
    ]
    return replace(sheet, columns=kept)


def check_widths(sheet: Sheet, header: Sequence[int], rows: IntArray) -> None:
    """Refuse a number beyond the last heading: a delimiter has cut a value in two."""
    if not sheet.widths or not header:
        return
    width = sheet.widths[header[-1]]
    if width < 2 or any(sheet.widths[i] >= sheet.widths[rows[0]] > width for i in header[-3:]):
        width = max(sheet.widths[i] for i in header)
    if not 1 < width < max(sheet.widths):
        return
    narrowest = min(sheet.widths[i] for i in rows)
    for i in (i for i in rows if width < sheet.widths[i]):
        row = sheet.row(i)
        cut = sheet.delimiter == "," and any(
            is_number(a) and b.isdigit() for a, b in pairwise(row[1:])
        )
        uneven = sheet.widths[i] > narrowest or any(row[width:])
        if any(map(is_number, row[width:])) or (cut and uneven):
            raise InputError(
                f"{sheet.place(i, 0)} has {sheet.widths[i]} cells under {width} headings: put "
                "numbers that hold a comma in quotation marks, or give the right --delimiter"
            )


def _is_undivided(label: str) -> bool:
    """Whether a cell is a whole observation, written with another delimiter."""
    cells = re.split(r"[;,|\t]", label) if re.search(r"[;,|\t]", label) else label.split()
    return len(cells) > 1 and is_dated(cells[0]) and all(is_number(c.strip()) for c in cells[1:])


def _is_mistyped(label: str) -> bool:
    """Whether a label outside the table is meant as a period: mostly digits, or nearly a month."""
    digits, names = sum(map(str.isdigit, label)), words.heading_words(label)
    if 2 * digits >= len(label) > 3 or (digits and words.mentions(label, words.SIGNS)):
        return True
    short = len(names) == 1 and len(label) < 24 and digits > 0
    return short and bool(get_close_matches(names[0], words.MONTHS, cutoff=0.7))


def sections(
    sheet: Sheet, timeline: Timeline, values: Sequence[int], notes: list[str]
) -> dict[int, Section]:
    """The section that the first row opens, and each row that follows text inside the table.

    Undated rows with numbers are refused or, if they are no observations, added to `notes`.
    """
    date = timeline.columns[0]
    dates, last = sheet.columns[date], timeline.rows[-1]
    above = (cell for cell in reversed(dates[: timeline.start]) if cell)
    title = next((cell for cell in above if not words.mentions(cell, words.TIME)), "")
    found = {int(timeline.rows[0]): Section(title, {})}
    headings: dict[int, str] = {}
    passed = []
    dated = np.bincount(timeline.rows, minlength=len(dates)) > 0
    inner = dated & np.append(False, dated[:-1])  # a dated row below another has nothing to say
    for i in np.flatnonzero(~inner).tolist():
        if i < timeline.start - 3:
            continue
        if dated[i]:
            if title or headings:
                found[i] = Section(title, headings)
                title, headings = "", {}
            continue
        label = " ".join(filter(None, (sheet.columns[j][i] for j in timeline.columns)))
        cells = {j: cell for j in values if not is_missing(cell := sheet.columns[j][i])}
        lead = next(filter(None, sheet.row(i)[: values[0]]), "")
        inside = timeline.start < i < last
        if not any(map(is_number, cells.values())) and not _is_undivided(label):
            if inside and not sheet.across:
                if not words.is_word(lead, words.TIME):
                    title = lead or title
                headings = cells or headings
            continue
        if inside and words.is_word(label, words.TIME - words.YEAR):
            continue
        headed = any(words.is_word(c, words.TIME) for c in dates[max(i - 3, 0) : i])
        adjoins = i == last + 1 or (i == timeline.start - 1 and headed)
        lost = (
            inside
            or _is_undivided(label)
            or _is_mistyped(label)
            or (adjoins and not label and not sheet.across)
        )
        if not lost or words.mentions(label or lead, words.WHOLE_YEAR - words.SIGNS):
            if i > timeline.start or headed:
                passed.append(label or sheet.place(i, date))
            continue
        skip = f"c{i + 1}" if sheet.across else sheet.line(i, date)
        cause = f"{label[:60]!r} is not a period" if label else "a value has no period"
        raise InputError(
            f"{sheet.place(i, date)}: {cause}: correct it, or leave it out with --skip {skip}"
        )
    if passed:
        notes.append(f"left out, as no periods: {', '.join(list(dict.fromkeys(passed))[:5])}")
    return found
