"""What the rows above a table say about each column of values."""

from dataclasses import dataclass

from macronets.data.reader import words
from macronets.data.reader.columns import Column
from macronets.data.reader.parts import filled
from macronets.data.reader.sheet import Sheet
from macronets.data.reader.spans import Labels, spread_groups
from macronets.data.reader.timeline import Timeline
from macronets.data.reader.year_rows import Parts, find_parts
from macronets.dates.stamps import Stamp


@dataclass(frozen=True)
class Heading:
    """A column's labels, likeliest name first, and its month or quarter if each row is a year."""

    column: Column
    labels: dict[str, str]
    part: Stamp | None
    numbered_total: str = ""


def _titles_of_lines(sheet: Sheet, values: list[Column], start: int) -> Labels:
    """Where periods run across, a line with a label and no values heads the lines below it."""
    with_values = {column.position for column in values}
    titles = [
        "" if j in with_values else " ".join(cells[:start]).strip()
        for j, cells in enumerate(sheet.columns)
    ]
    titles = filled(titles)
    return [titles[column.position] for column in values]


def _rows_of_labels(
    sheet: Sheet, timeline: Timeline, header: list[int], values: list[Column]
) -> list[Labels]:
    """The headings of the value columns, by row, with a group's name spread over its members."""
    rows = [list(row) for row in zip(*(column.headings for column in values), strict=True)]
    # A row with a caption such as "Unit" describes each column, so an empty cell there is empty.
    captions = [sheet.columns[timeline.columns[0]][i] for i in header]
    uncaptioned = [not caption or words.mentions(caption, words.TIME) for caption in captions]
    rows = spread_groups(rows, [free and not sheet.across for free in uncaptioned])
    if sheet.across and len(set(zip(*rows, strict=True))) < len(values):
        rows.append(_titles_of_lines(sheet, values, timeline.start))
    return rows


def _naming_order(
    sheet: Sheet, timeline: Timeline, header: list[int], rows: list[Labels]
) -> list[int]:
    """The rows by how likely they hold names: beside "date", then the last block, top down."""
    last_block = len(header) - 1
    while last_block > 0 and header[last_block - 1] == header[last_block] - 1:
        last_block -= 1
    order = sorted(range(len(header)), key=lambda k: k < last_block)
    dates = sheet.columns[timeline.columns[0]]
    beside_date = [k for k, i in enumerate(header) if words.is_word(dates[i], words.TIME)]
    if beside_date and not sheet.across:
        k = beside_date[-1]
        # "Date" may be centred on a tall header, level with the odd word of a long heading.
        if 2 * rows[k].count("") <= len(rows[k]):
            order.remove(k)
            order.insert(0, k)
    return [*order, *range(len(header), len(rows))]


def _shared_by_parts(rows: list[Labels], parts: Parts) -> list[Labels]:
    """If each month or quarter occurs once, what stands above one of them holds for all."""
    stamps = [stamp for stamp in parts.stamps if stamp]
    if not stamps or len(set(stamps)) < len(stamps):
        return rows
    shared = [[next(filter(None, row), "")] * len(row) for row in rows]
    if parts.row is not None:
        shared[parts.row] = rows[parts.row]
    return shared


def read_headings(
    sheet: Sheet, timeline: Timeline, header: list[int], values: list[Column], frequency: str | None
) -> list[Heading]:
    """The heading of each column in `values`, from the rows `header` of the sheet."""
    rows = _rows_of_labels(sheet, timeline, header, values)
    order = _naming_order(sheet, timeline, header, rows)
    parts = Parts([None] * len(values))
    if all(stamp.kind == "Y" for stamp in timeline.stamps):
        parts = find_parts(sheet, header, values, rows, frequency) or parts
    rows = _shared_by_parts(rows, parts)

    headings = []
    for n, (column, part) in enumerate(zip(values, parts.stamps, strict=True)):
        naming = [k for k in order if k != parts.row] if part else order
        labels = {f"row {k}": rows[k][n] for k in naming}
        headings.append(Heading(column, labels, part, parts.numbered_total))
    return headings
