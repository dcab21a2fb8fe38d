"""What the rows above a table say about each column of values."""

from dataclasses import dataclass
from itertools import filterfalse, groupby, pairwise, product

from macronets.data.reader import words
from macronets.data.reader.columns import Column
from macronets.data.reader.numbers import is_missing, is_number
from macronets.data.reader.parts import filled, read_parts
from macronets.data.reader.sheet import Sheet
from macronets.data.reader.timeline import Timeline
from macronets.dates.stamps import Stamp
from macronets.errors import InputError

_HEADER_ROWS = 40
Legend = dict[str, list[str]]


@dataclass(frozen=True)
class Heading:
    """A column's labels, likeliest name first, and its month or quarter if each row is a year."""

    column: Column
    labels: dict[str, str]
    part: Stamp | None


def header_rows(sheet: Sheet, timeline: Timeline) -> tuple[list[int], Legend]:
    """The rows that head the table, and what a legend above them says of each id.

    A legend lists, down one of its columns, the ids in a heading row or in a column of the table.
    It heads nothing, and neither does a block that stands apart under a header of its own.
    """
    start = timeline.start
    rows = {i: sheet.row(i) for i in range(max(start - 2000, 0), start + 1)}
    width = {i: max((j + 1 for j, cell in enumerate(rows[i]) if cell), default=0) for i in rows}
    heads = [i for i in rows if i < start and width[i]]
    blocks = [list(b) for wide, b in groupby(list(rows)[:-1], lambda i: width[i] > 1) if wide]
    if sheet.across or not blocks:
        return heads[-_HEADER_ROWS:], {}
    own, legend, idle = blocks[-1][-1], Legend(), set[int]()
    others = [cells for j, cells in enumerate(sheet.columns) if j not in timeline.columns]
    lists = [(k, {cells[k] for cells in others}) for k in blocks[-1][-4:]]
    keys = (c for c in others if not (is_number(c[start]) or is_missing(c[start])))
    lists += [(own, set(cells[start : start + 5000])) for cells in keys if len(heads) > 1]
    lists = [(k, set(map(words.fold, filterfalse(is_missing, ids)))) for k, ids in lists]
    for block, (k, ids), j in product(blocks, lists, range(len(sheet.columns))[:4]):
        found = {i: name for i in block if i < k and (name := words.fold(rows[i][j])) in ids}
        # One id is enough in the first column, unless it only repeats that column's heading.
        least = 2 if j or words.fold(rows[k][0]) in found.values() else 1
        level = j and k in block and all(width[i] == width[k] for i in found)  # rows of headings
        if len(set(found.values())) == len(found) >= least and not level:
            legend |= {name: rows[i] for i, name in found.items()}
            idle.update(range(block[0], max(found) + 1))
    for block in blocks[:-1]:
        first = rows[block[0]][: max(width[i] for i in block)]
        headed = len(block) > 1 and all(first) and not words.mentions(first[0], words.TIME)
        other = len(first) not in (width[own], width[start]) and not read_parts(rows[own])
        described = any(words.is_word(cell, words.DESCRIPTION) for cell in first[1:])
        if headed and (described or (other and len(others) > 1)):
            idle.update(block)
    return [i for i in heads if i not in idle][-_HEADER_ROWS:], legend


def _naming_order(sheet: Sheet, timeline: Timeline, header: list[int]) -> list[int]:
    """Heading rows by how likely they hold names: beside "date", then the last block, top down."""
    block = len(header) - 1
    while block > 0 and header[block - 1] == header[block] - 1:
        block -= 1
    dates = sheet.columns[timeline.columns[0]]
    beside = [k for k, i in enumerate(header) if words.is_word(dates[i], words.TIME)]
    first = beside[-1:] if not sheet.across else []
    return sorted(range(len(header)), key=lambda k: (k not in first, k < block))


def _spread(sheet: Sheet, values: list[Column], start: int) -> list[list[str]]:
    """The headings of the value columns, by row, with a group's name spread over its members."""
    rows = [list(row) for row in zip(*(column.headings for column in values), strict=True)]
    for k in reversed(range(len(rows) - 1)):
        if len(set(zip(*rows[k + 1 :], strict=True))) < len(values):
            rows[k] = filled(rows[k])
    if sheet.across and len(set(zip(*rows, strict=True))) < len(values):
        # A line with a label and no values heads the lines below it.
        taken = {column.position for column in values}
        titles = (
            "" if j in taken else " ".join(c[:start]).strip() for j, c in enumerate(sheet.columns)
        )
        spread = filled(list(titles))
        rows.append([spread[column.position] for column in values])
    return rows


def _parts_across(
    sheet: Sheet, values: list[Column], rows: list[list[str]], header: list[int], unit: str
) -> tuple[int, list[Stamp | None]] | None:
    """The heading row that holds the months or quarters of a table with a row for each year."""
    below = max(header, default=0) + 1
    empty = {j for j, cells in enumerate(sheet.columns) if all(map(is_missing, cells[below:]))}
    for k, row in enumerate(rows[: len(header)]):
        labels = {j: sheet.columns[j][header[k]] for j in empty}
        labels |= {column.position: label for column, label in zip(values, row, strict=True)}
        if not (known := read_parts(list(labels.values()), unit)):
            continue
        parts, every = [known.get(label) for label in row], (labels[j] for j in sorted(labels))
        in_order = filter(None, map(known.get, every))
        months = list(dict.fromkeys(part.part for part in in_order if part.kind == "M"))
        if (
            len(months) == 12
            and months[0] != 1
            and all(b == a % 12 + 1 for a, b in pairwise(months))
        ):
            raise InputError(
                f"{sheet.place(header[k], values[0].position)}: the months do not start in "
                "January, so their calendar year is unclear: give each value its own date"
            )
        for column, label, part in zip(values, row, parts, strict=True):
            if part is None and 0 < len(months) < 12:
                j = column.position
                skip = sheet.line(0, j) if sheet.across else f"c{j + 1}"
                raise InputError(
                    f"{sheet.place(header[k], j)}: {label!r} stands among months and is none: "
                    f"correct it, or leave it out with --skip {skip}"
                )
        return k, parts
    return None


def read_headings(
    sheet: Sheet, timeline: Timeline, header: list[int], values: list[Column], unit: str
) -> list[Heading]:
    """The heading of each column in `values`. Plain numbers count in `unit`, if one is given."""
    rows = _spread(sheet, values, timeline.start)
    order = [*_naming_order(sheet, timeline, header), *range(len(header), len(rows))]
    annual = all(stamp.kind == "Y" for stamp in timeline.stamps)
    found = _parts_across(sheet, values, rows, header, unit) if annual else None
    parts_row, parts = found or (-1, [None] * len(values))
    within = [part for part in parts if part]
    if within and len(set(within)) == len(within):  # what stands above one month holds for all
        rows = [
            row if k == parts_row else [next(filter(None, row), "")] * len(row)
            for k, row in enumerate(rows)
        ]
    return [
        Heading(column, {f"row {k}": rows[k][n] for k in order if not part or k != parts_row}, part)
        for n, (column, part) in enumerate(zip(values, parts, strict=True))
    ]
