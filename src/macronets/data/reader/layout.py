"""A sheet as the series it holds, each still as text, so that only a chosen one can be refused."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain, compress, product

import numpy as np

from macronets.data.reader import words
from macronets.data.reader.axis import Axis, orient, split_headings
from macronets.data.reader.blocks import blocks
from macronets.data.reader.columns import Codes, Column, Roles, assign_roles, joined
from macronets.data.reader.headings import Heading, header_rows, read_headings
from macronets.data.reader.numbers import is_missing, shown_mark
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.sheet import Sheet
from macronets.data.reader.strays import Section, check_widths, cleared, sections
from macronets.data.reader.timeline import Timeline, read_timeline
from macronets.dates.stamps import Stamp, with_eras


@dataclass
class Entry:
    """A series before its cells are read.

    `key` maps each source of labels (a heading row, a key column, the sheet) to this series'
    label, likeliest name first. `strips` holds (column, rows, periods) of its cells.
    """

    key: dict[str, str]
    sheet: Sheet
    table_mark: Callable[[], str | None]
    notes: list[str]
    minor: bool = False
    code: str = ""  # the transformation that FRED-MD gives the series
    strips: list[tuple[int, Sequence[int], Sequence[Stamp]]] = field(default_factory=list)

    def cells(self) -> list[tuple[int, int, Stamp]]:
        """The row, the column and the period of each cell."""
        return [(i, j, s) for j, rows, at in self.strips for i, s in zip(rows, at, strict=True)]

    def periods(self) -> set[Stamp]:
        """The periods for which it has a value."""
        return {stamp for i, j, stamp in self.cells() if not is_missing(self.sheet.columns[j][i])}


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
        notes = [f"periods run across {sheet.place(0, axis.column).rpartition(',')[0]}"]
    else:
        columns = " and ".join(str(j + 1) for j in timeline.columns)
        notes = [f"periods run down column {columns} from {sheet.place(timeline.start, 0)}"]
    if roles.ignored and not sheet.across:
        names = (column.heading or f"column {column.position + 1}" for column in roles.ignored)
        notes.append(f"not read: {', '.join(names)}")
    return notes + timeline.notes


@dataclass
class _Group:
    """Rows with the same labels in the key columns, under the same title."""

    key: dict[str, str]
    section: Section
    rows: list[int]
    stamps: list[Stamp]


def _groups(
    timeline: Timeline, when: Codes, keys: list[Column], starts: dict[int, Section]
) -> list[_Group]:
    sources = [
        f"{'id' if words.mentions(column.heading, words.IDENTIFIER) else 'key'} {column.position}"
        for column in keys
    ]
    rows, stamps = timeline.rows, np.fromiter(timeline.stamps, object)
    parts = list(starts.values())
    section = np.searchsorted(list(starts), rows, side="right") - 1
    codes = joined(section, *(column.codes for column in keys))
    # "Peru", "PERU" and "Peru." are one label, unless they stand for the same periods.
    alike = joined(section, *(column.spellings for column in keys))
    if alike.max() < codes.max() and joined(alike, when).max() == joined(codes, when).max():
        codes = alike
    groups = []
    for members in np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1]):
        key = {s: column.cells[members[0]] for s, column in zip(sources, keys, strict=True)}
        found = rows[members].tolist(), stamps[members].tolist()
        groups.append(_Group(key, parts[section[members[0]]], *found))
    if len(starts) > 1:
        # Stacked tables are one series if they differ only in frequency or continue each other.
        cells = [(*group.key.values(), stamp) for group in groups for stamp in set(group.stamps)]
        one_kind = len({stamp.kind for stamp in timeline.stamps}) == 1
        if len(set(cells)) < len(cells) or (one_kind and all(s.title for s in starts.values())):
            for group in groups:
                group.key["section"] = group.section.title
    return groups


def _key(group: _Group, heading: Heading, rows_first: bool) -> dict[str, str]:
    labels = heading.labels
    renamed = group.section.headings.get(heading.column.position)
    if renamed is not None and renamed not in heading.column.headings:
        labels = {next(iter(labels), "row 0"): renamed}
    return group.key | labels if rows_first else labels | group.key


def _table(sheet: Sheet, axis: Axis, options: ReadOptions) -> list[Entry]:
    timeline = read_timeline(sheet, axis, options)
    if timeline is None:
        return []
    rows, (header, legend) = timeline.rows, header_rows(sheet, timeline)
    is_row = np.bincount(rows).tolist()
    columns = [
        Column(j, [cells[i] for i in header], list(compress(cells, is_row)))
        for j, cells in enumerate(sheet.columns)
        if j not in timeline.columns and any(cells)
    ]
    distinct = set(timeline.stamps)
    periods = {period: n for n, period in enumerate(sorted({stamp[:4] for stamp in distinct}))}
    ranks = {stamp: periods[stamp[:4]] for stamp in distinct}
    stamps = np.fromiter(map(ranks.get, timeline.stamps), np.intp)
    roles = assign_roles(columns, stamps, axis.column, sheet.across)
    if not roles.values:
        return []
    check_widths(sheet, header, rows)
    notes = _describe(sheet, axis, timeline, roles)
    starts = sections(sheet, timeline, [column.position for column in roles.values], notes)
    unit = "quarter" if options.get("frequency") == "quarterly" else ""
    headings = read_headings(sheet, timeline, header, roles.values, unit)
    if by_year := any(heading.part for heading in headings):
        notes.append("each year's months or quarters stand side by side")

    entries: dict[tuple[object, ...], Entry] = {}
    table_mark = _table_mark(sheet, roles)
    coded = [i for i in header if words.is_word(sheet.columns[axis.column][i], words.TRANSFORM)]
    for group, heading in product(_groups(timeline, stamps, roles.keys, starts), headings):
        j, part = heading.column.position, heading.part
        if all(is_missing(sheet.columns[j][i]) for i in group.rows):
            continue
        key = _key(group, heading, rows_first=roles.main is not None or len(headings) == 1)
        said = (cell for label in key.values() for cell in legend.get(words.fold(label), ()))
        key |= {f"legend {n}": label for n, label in enumerate(said)}
        minor = (by_year and not part) or (roles.main or heading.column) is not heading.column
        entry = Entry(key, sheet, table_mark, notes, minor)
        entry.code = sheet.columns[j][coded[0]].removesuffix(".0") if coded else ""
        entry = entries.setdefault((*key.items(), None if part else j), entry)
        dated = [part._replace(year=s.year) for s in group.stamps] if part else group.stamps
        entry.strips.append((j, group.rows, dated))
    return list(entries.values())


def _oriented_entries(sheet: Sheet, options: ReadOptions) -> list[Entry]:
    if (oriented := orient(sheet, options)) is None:
        return []
    turned, main, axes = oriented
    tables = [_table(table, axis, options) for table, axis in blocks(turned, main, axes)]
    entries = tables[0]
    # A long table is often printed in pieces: the same labels over other periods continue it.
    known = {tuple(entry.key.values()): entry for entry in entries}
    for entry in chain.from_iterable(tables[1:]):
        earlier = known.setdefault(tuple(entry.key.values()), entry)
        if any(entry.key.values()) and earlier.periods().isdisjoint(entry.periods()):
            earlier.sheet = turned
            earlier.strips += entry.strips
        else:
            entries.append(entry)
    return entries


def find_entries(sheet: Sheet, options: ReadOptions) -> list[Entry]:
    """Every series in the sheet; none if it holds no table of periods and numbers."""
    sheet = cleared(replace(sheet, columns=list(map(with_eras, sheet.columns))), options)
    entries = _oriented_entries(sheet, options)
    if not entries and (split := split_headings(sheet)):
        return _oriented_entries(split, options)
    return entries
