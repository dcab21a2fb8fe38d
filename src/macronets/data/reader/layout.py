"""A sheet as the series it holds."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, compress, product

import numpy as np

from macronets.data.reader import words
from macronets.data.reader.axis import Axis, orient, split_headings
from macronets.data.reader.blocks import blocks
from macronets.data.reader.columns import Codes, Column, Roles, assign_roles
from macronets.data.reader.entry import Entry, Strip
from macronets.data.reader.groups import Group, find_groups
from macronets.data.reader.header import Header, find_header
from macronets.data.reader.headings import Heading, read_headings
from macronets.data.reader.numbers import is_missing, shown_mark
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.sheet import Sheet
from macronets.data.reader.sheet_year import lone_period, with_own_year
from macronets.data.reader.skipping import cleared
from macronets.data.reader.strays import check_widths, find_sections
from macronets.data.reader.timeline import Timeline, read_timeline
from macronets.data.reader.totals import with_bare_totals, with_dated_totals
from macronets.dates.eras import with_eras
from macronets.dates.stamps import parse


def _table_mark(sheet: Sheet, roles: Roles) -> Callable[[], str | None]:
    @cache
    def mark() -> str | None:
        cells = list(chain.from_iterable(column.cells for column in roles.values))
        # Where commas divide the cells and no number holds one, a point is a decimal point.
        plain = sheet.delimiter in (",", " ") and not any("," in cell for cell in cells)
        return "point" if plain else shown_mark(cells)

    return mark


def _describe(sheet: Sheet, axis: Axis, timeline: Timeline, roles: Roles) -> list[str]:
    if sheet.across:
        line = sheet.place(0, axis.column).rpartition(",")[0]
        return [f"periods run across {line}", *timeline.notes]
    numbers = dict.fromkeys(str(sheet.column_number(0, j)) for j in timeline.columns)
    notes = [
        f"periods run down column {' and '.join(numbers)} from {sheet.place(timeline.start, 0)}"
    ]
    if roles.ignored:
        names = (c.heading or f"column {sheet.column_number(0, c.position)}" for c in roles.ignored)
        notes.append(f"not read: {', '.join(names)}")
    return notes + timeline.notes


def _columns(sheet: Sheet, timeline: Timeline, header: Header) -> list[Column]:
    """The columns beside the dates that hold anything."""
    is_dated_row = np.bincount(timeline.rows).tolist()
    return [
        Column(j, [cells[i] for i in header.rows], list(compress(cells, is_dated_row)))
        for j, cells in enumerate(sheet.columns)
        if j not in timeline.columns and any(cells)
    ]


def _period_codes(timeline: Timeline) -> Codes:
    """The rank of each row's period, whatever its time of day."""
    periods = {s: (s.kind, s.year, s.part, s.day) for s in set(timeline.stamps)}
    rank_of_period = {period: n for n, period in enumerate(sorted(set(periods.values())))}
    ranks = {stamp: rank_of_period[period] for stamp, period in periods.items()}
    return np.fromiter(map(ranks.get, timeline.stamps), np.intp)


@dataclass
class _Table:
    """A table whose parts are known. Each group of rows under each heading is a series."""

    sheet: Sheet
    header: Header
    roles: Roles
    headings: list[Heading]
    code_row: int | None  # FRED-MD's row of transformations
    notes: list[str]

    def key(self, group: Group, heading: Heading) -> dict[str, str]:
        labels = heading.labels
        renamed = group.section.headings.get(heading.column.position)
        if renamed is not None and renamed not in heading.column.headings:
            labels = {next(iter(labels), "row 0"): renamed}
        is_long = self.roles.main is not None or len(self.headings) == 1
        key = group.key | labels if is_long else labels | group.key
        legend = self.header.legend
        explained = [cell for label in key.values() for cell in legend.get(words.fold(label), ())]
        return key | {f"legend {n}": label for n, label in enumerate(explained)}

    def code(self, j: int) -> str:
        if self.code_row is None:
            return ""
        return self.sheet.columns[j][self.code_row].removesuffix(".0")

    def strip(self, group: Group, heading: Heading) -> Strip:
        stamps = group.stamps
        if heading.part:
            stamps = [heading.part._replace(year=stamp.year) for stamp in stamps]
        return Strip(self.sheet, heading.column.position, group.rows, stamps)

    def entries(self, groups: list[Group]) -> list[Entry]:
        table_mark = _table_mark(self.sheet, self.roles)
        has_parts = any(heading.part for heading in self.headings)
        found: dict[tuple[object, ...], Entry] = {}
        for group, heading in product(groups, self.headings):
            j = heading.column.position
            if all(is_missing(self.sheet.columns[j][i]) for i in group.rows):
                continue
            beside_main = self.roles.main is not None and self.roles.main is not heading.column
            entry = Entry(self.key(group, heading), table_mark, self.notes, code=self.code(j))
            entry.minor = beside_main or (has_parts and not heading.part)
            entry.numbered_total = heading.numbered_total or self.sheet.numbered_total
            # The columns of a year's months are one series. Any other column is its own.
            identity = (*entry.key.items(), None if heading.part else j)
            found.setdefault(identity, entry).strips.append(self.strip(group, heading))
        return list(found.values())


def _holds_years(sheet: Sheet, axis: Axis) -> bool:
    first = parse(sheet.columns[axis.column][axis.first].removesuffix(".0"))
    return first is not None and first.kind == "Y"


def _table_entries(sheet: Sheet, axis: Axis, options: ReadOptions) -> list[Entry]:
    """The series of the table whose periods run down `axis`."""
    if _holds_years(sheet, axis):
        sheet = with_bare_totals(sheet, axis.column, axis.first)
    timeline = read_timeline(sheet, axis, options)
    if timeline is None:
        return []
    header = find_header(sheet, timeline)
    periods = _period_codes(timeline)
    roles = assign_roles(_columns(sheet, timeline, header), periods, axis.column, sheet.across)
    if not roles.values:
        return []
    check_widths(sheet, header.rows, timeline.rows)

    notes = _describe(sheet, axis, timeline, roles)
    sections, passed = find_sections(sheet, timeline, [column.position for column in roles.values])
    if passed:
        notes.append(f"left out, as no periods: {', '.join(passed)}")
    headings = read_headings(sheet, timeline, header.rows, roles.values, options.get("frequency"))
    if any(heading.part for heading in headings):
        notes.append("each year's months or quarters stand side by side")
    captions = sheet.columns[axis.column]
    code_row = next((i for i in header.rows if words.is_word(captions[i], words.TRANSFORM)), None)
    table = _Table(sheet, header, roles, headings, code_row, notes)
    return table.entries(find_groups(timeline, periods, roles.keys, sections))


def _continued(tables: list[list[Entry]]) -> list[Entry]:
    """A long table is often printed in pieces: the same labels over other periods continue it."""
    entries = tables[0]
    known = {tuple(entry.key.values()): entry for entry in entries}
    for entry in chain.from_iterable(tables[1:]):
        earlier = known.setdefault(tuple(entry.key.values()), entry)
        if any(entry.key.values()) and earlier.periods().isdisjoint(entry.periods()):
            earlier.strips += entry.strips
        else:
            entries.append(entry)
    return entries


def _dated_entries(sheet: Sheet, options: ReadOptions) -> list[Entry]:
    """The series of a sheet that holds a column or a row of periods."""
    oriented = orient(sheet, options)
    if oriented is None:
        return []
    tables = [_table_entries(table, axis, options) for table, axis in blocks(*oriented)]
    return _continued(tables)


def _entries_of_own_year(sheet: Sheet, options: ReadOptions) -> list[Entry]:
    """The series of a sheet whose months or quarters take their year from its name or title."""
    dated = with_own_year(sheet)
    if dated is None:
        return []
    entries = _table_entries(dated.sheet, dated.axis, options)
    if all(stamp.kind == "Y" for entry in entries for stamp in entry.periods()):
        return []
    entries[0].notes.append(dated.note)  # the entries of a table share their notes
    return entries


def find_entries(sheet: Sheet, options: ReadOptions) -> list[Entry]:
    """Every series in the sheet; none if it holds no table of periods and numbers."""
    sheet = replace(sheet, columns=list(map(with_eras, sheet.columns)))
    sheet = with_dated_totals(cleared(sheet, options), options.get("frequency"))
    entries = _entries_of_own_year(sheet, options) or _dated_entries(sheet, options)
    if not entries and (split := split_headings(sheet)):
        entries = _dated_entries(split, options)
    if not entries and (lone := lone_period(sheet)):
        entries = _table_entries(*lone, options)
    return entries
