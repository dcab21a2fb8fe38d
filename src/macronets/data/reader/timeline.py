"""The period of each row of a table, which may be spread over columns or left to earlier rows."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import filterfalse, pairwise
from operator import attrgetter

import numpy as np

from macronets.arrays import IntArray
from macronets.data.reader import words
from macronets.data.reader.axis import Axis
from macronets.data.reader.numbers import is_number
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.parts import cycle_parts, read_parts
from macronets.data.reader.sheet import Sheet
from macronets.dates.parser import Stamps, read_dates
from macronets.dates.stamps import NO_YEAR, Stamp, day_stamp, parse
from macronets.errors import InputError

_ENGLISH = frozenset(("year", "yr", "date", "time", "period"))
_TURNS = (("M", 11), ("Q", 3))


@dataclass(frozen=True)
class Timeline:
    """The dated rows and their periods, the columns that date them, and the table's first row."""

    rows: IntArray
    stamps: list[Stamp]
    columns: list[int]
    start: int
    notes: list[str]


def _start(sheet: Sheet, axis: Axis, stamps: Stamps) -> int | None:
    """The first of the dated rows that lead up to the first value."""
    others = [cells for j, cells in enumerate(sheet.columns) if j != axis.column]
    dates = sheet.columns[axis.column]
    start = None
    for i in range(axis.first, len(dates)):
        stamp = stamps.get(dates[i])
        if stamp is not None and stamp.year != NO_YEAR:
            start = i if start is None else start
        elif (stamp is None and len(dates[i]) > 2) or words.is_word(dates[i], words.TIME):
            start = None
        if start is not None and any(is_number(cells[i]) for cells in others):
            return start
    return axis.first if dates[axis.first] in stamps else None


def _heading(sheet: Sheet, j: int, start: int, years: int) -> str:
    """A word for time just above the column, or else what stands level with the years' heading."""
    above = range(start - 1, max(start - 4, -1), -1)
    level = next((i for i in above if sheet.columns[years][i]), 0)
    cells = ((i, sheet.columns[j][i]) for i in above)
    found = [c for i, c in cells if c and (i >= level or words.is_word(c, words.TIME))]
    heading = max(found, key=lambda cell: words.is_word(cell, words.TIME), default="")
    return "" if heading.startswith("Unnamed: ") else heading  # as pandas writes an empty one


def _share_years(sheet: Sheet, timeline: Timeline) -> None:
    """Give the months or quarters of one round the year that is written on any of their rows."""
    stamps = timeline.stamps
    parts = [stamp for stamp in stamps if stamp.kind != "Y"]
    rises = sum((a.part < b.part) - (b.part < a.part) for a, b in pairwise(parts) if a[0] == b[0])
    direction = -1 if rises < 0 else 1
    rounds: list[list[int]] = []
    years: list[int] = []
    last: dict[str, int] = {}
    for i, (kind, year, part, *_) in enumerate(stamps):
        turned = (part - last.get(kind, part)) * direction < 0
        # A year on a line of its own heads what follows.
        other = (
            year != NO_YEAR and years[-1:] != [year] and (kind == "Y" or years[-1:] != [NO_YEAR])
        )
        if turned or other or not rounds:
            rounds.append([])
            years.append(NO_YEAR)
            last = {}
        rounds[-1].append(i)
        years[-1], last[kind] = max(years[-1], year), part
    # A cut round at either end may lack the row for its year, unless that row opens the table:
    # the year then starts there, and is a fiscal one.
    fiscal = stamps[0].year != NO_YEAR
    for end, near, far in ((0, 1, 2), (-1, -2, -3)) if len(years) > 2 and not fiscal else ():
        if years[end] == NO_YEAR and abs(years[near] - years[far]) == 1:
            years[end] = 2 * years[near] - years[far]
    for rows, year in zip(rounds, years, strict=True):
        if year == NO_YEAR:
            cause = "the periods turn back without a new year"
            cause = "the period has no year" if rows is rounds[0] else cause
            place = sheet.place(timeline.rows[rows[0]], timeline.columns[0])
            raise InputError(f"{place}: {cause}: write it in every row")
        for i in rows:
            stamps[i] = stamps[i]._replace(year=year)


def _check_calendar_years(sheet: Sheet, j: int, timeline: Timeline) -> None:
    """Refuse a fiscal year: January follows December, or Q1 follows Q4, of the same "year"."""
    steps = [
        (i, a.kind, b.year - a.year, b.part - a.part)
        for i, (a, b) in zip(timeline.rows[1:50_000], pairwise(timeline.stamps), strict=False)
        if a.kind == b.kind
    ]
    turns = [i for i, kind, years, parts in steps if not years and (kind, abs(parts)) in _TURNS]
    months = (i for i, kind, _, _ in steps if kind == "M")
    split = [i for i in months if re.match(r"\d{4} ?[/-] ?\d\d", sheet.columns[j][i])]
    if split or (turns and any(years == parts in (1, -1) for *_, years, parts in steps)):
        raise InputError(
            f"{sheet.place((split or turns)[0], j)}: the year is a fiscal one, so the calendar "
            "year of its periods is unclear: give each value its own date"
        )


def _part_column(
    sheet: Sheet, axis: Axis, start: int, frequency: str | None, notes: list[str]
) -> tuple[int, Stamps] | None:
    """The column of months, or else of quarters, that goes with a column of years."""
    found, years = [], sheet.columns[axis.column]
    # The English words for time are all known, so beside "year" any other speaks against it.
    foreign = not words.mentions(axis.heading, _ENGLISH)
    for j, cells in enumerate(sheet.columns[: axis.column + 40]):
        top, labels = start, set(cells[start : start + 5000]) - {""}
        if j == axis.column or len(labels) > 100:
            continue
        while top and not years[top - 1] and (cells[top - 1] in labels or parse(cells[top - 1])):
            top -= 1  # the first year is written further down
        heading, rows = _heading(sheet, j, top, axis.column), slice(top, top + 5000)
        timely = words.mentions(heading, words.DATE | words.MONTH | words.QUARTER)
        parts, note = read_parts(cells[top:], heading), ""
        if all(map(is_number, parts)) and not timely and len(heading) > 2:
            parts = {}
        if not labels <= parts.keys() and frequency != "annual" and len(labels) < 20:
            signs = 2 if timely or frequency else foreign or not (heading and heading.isascii())
            cycle = cycle_parts(years[rows], cells[rows], heading, signs + bool(parts))
            if len(cycle) > len(parts):
                parts = cycle
                note = f"{', '.join(parts)} divide the year (--frequency annual makes them series)"
        # One more word in each whole round is the year's total.
        rest = [label for label in labels - parts.keys() if label.isalpha()]
        whole = len(set(parts.values())) in (4, 12) and len({p.kind for p in parts.values()}) == 1
        if whole and len(rest) == 1 and cells[rows].count(rest[0]) * 16 > len(cells[rows]) > 16:
            parts[rest[0]] = Stamp("Y", NO_YEAR)
        if parts:
            found.append((bool(note), -len(set(parts.values())), j, parts, note))
    if not found:
        return None
    *_, j, parts, note = min(found, key=lambda item: item[:3])
    notes += [note] * bool(note)
    return j, parts


def _add_days(sheet: Sheet, timeline: Timeline) -> None:
    for j, cells in enumerate(sheet.columns):
        if words.is_word(_heading(sheet, j, timeline.start, timeline.columns[0]), words.DAY):
            if not any(is_number(cells[i]) for i in timeline.rows):
                continue
            for n, (i, stamp) in enumerate(zip(timeline.rows, timeline.stamps, strict=True)):
                number = re.fullmatch(r"([0-9]{1,2})(?:[.,]0)?", cells[i])
                day = day_stamp(stamp.year, stamp.part, int(number[1])) if number else None
                if day is None:
                    raise InputError(f"{sheet.place(i, j)}: the month has no day {cells[i]!r}")
                timeline.stamps[n] = day
            timeline.columns.append(j)
            return


def read_timeline(sheet: Sheet, axis: Axis, options: ReadOptions) -> Timeline | None:
    """Date the rows by the column `axis`, with a column of months or quarters if it holds years."""
    j, cells = axis.column, sheet.columns[axis.column]
    known, notes = read_dates(cells, lambda i: sheet.place(i, j), options)
    start = _start(sheet, axis, known)
    if start is None:
        return None
    dated = {c: known[c] for c in set(cells[start:]) if c in known and known[c].year != NO_YEAR}
    kinds = {stamp.kind for stamp in dated.values()}
    frequency = options.get("frequency")
    beside = _part_column(sheet, axis, start, frequency, notes) if kinds == {"Y"} else None
    if beside is None:
        # Where the year is written with one month, the others may be bare numbers.
        undated = list(filter(None, filterfalse(dated.__contains__, cells[start:])))
        heading = {"M": "month", "Q": "quarter"}.get("".join(kinds), "date")
        bare = sum(map(str.isdigit, undated)) > 2 * len(dated)
        known = read_parts(undated, heading * bare) | known
        known = {cell: stamp for cell, stamp in known.items() if stamp[:2] != ("Y", NO_YEAR)}
        columns, stamps = [j], list(map(known.get, cells))
    else:

        @cache
        def joined(year: str, label: str) -> Stamp | None:
            part = beside[1].get(label) if label else known.get(year)
            if part is None or not year:
                return part
            return part._replace(year=known[year].year) if year in known else None

        columns, stamps = [j, beside[0]], list(map(joined, cells, sheet.columns[beside[0]]))
    while start and (above := stamps[start - 1]) and above.year == NO_YEAR and above.kind != "Y":
        start -= 1
    rows = start + np.flatnonzero(np.fromiter(map(bool, stamps[start:]), bool))
    timeline = Timeline(rows, list(filter(None, stamps[start:])), columns, start, notes)
    if NO_YEAR in map(attrgetter("year"), timeline.stamps):
        _share_years(sheet, timeline)
    if beside is not None:
        _check_calendar_years(sheet, j, timeline)
        if all(stamp.kind == "M" for stamp in timeline.stamps):
            _add_days(sheet, timeline)
    return timeline if timeline.stamps else None
