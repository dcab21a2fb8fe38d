"""The rows of a table that belong to one series."""

from dataclasses import dataclass

import numpy as np

from macronets.data.reader import words
from macronets.data.reader.columns import Codes, Column, joined
from macronets.data.reader.strays import Section
from macronets.data.reader.timeline import Timeline
from macronets.dates.stamps import Stamp


@dataclass
class Group:
    """Rows with the same labels in the key columns, under the same title."""

    key: dict[str, str]
    section: Section
    rows: list[int]
    stamps: list[Stamp]


def _source(column: Column) -> str:
    kind = "id" if words.mentions(column.heading, words.IDENTIFIER) else "key"
    return f"{kind} {column.position}"


def _group_codes(section_of_row: Codes, keys: list[Column], periods: Codes) -> Codes:
    """Spellings such as Peru and PERU are one label, unless they stand for the same periods."""
    exact = joined(section_of_row, *(column.codes for column in keys))
    alike = joined(section_of_row, *(column.spellings for column in keys))
    if alike.max() < exact.max() and joined(alike, periods).max() == joined(exact, periods).max():
        return alike
    return exact


def _sections_differ(groups: list[Group], sections: list[Section], timeline: Timeline) -> bool:
    """Stacked tables are one series if they differ only in frequency, or continue each other."""
    cells = [(*group.key.values(), stamp) for group in groups for stamp in set(group.stamps)]
    if len(set(cells)) < len(cells):
        return True
    one_kind = len({stamp.kind for stamp in timeline.stamps}) == 1
    return one_kind and all(section.title for section in sections)


def find_groups(
    timeline: Timeline, periods: Codes, keys: list[Column], starts: dict[int, Section]
) -> list[Group]:
    """The dated rows by their `keys`, and by the sections that open at `starts`."""
    sections = list(starts.values())
    section_of_row = np.searchsorted(list(starts), timeline.rows, side="right") - 1
    codes = _group_codes(section_of_row, keys, periods)
    ends = np.cumsum(np.bincount(codes))
    stamps = np.fromiter(timeline.stamps, object)
    by_source = {_source(column): column for column in keys}

    groups = []
    for members in np.split(np.argsort(codes, kind="stable"), ends[:-1]):
        first = members[0]
        key = {source: column.cells[first] for source, column in by_source.items()}
        rows = timeline.rows[members].tolist()
        groups.append(Group(key, sections[section_of_row[first]], rows, stamps[members].tolist()))
    if len(sections) > 1 and _sections_differ(groups, sections, timeline):
        for group in groups:
            group.key["section"] = group.section.title
    return groups
