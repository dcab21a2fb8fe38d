"""A series before its cells are read, so that only a chosen one can be refused."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from macronets.data.reader.numbers import is_missing
from macronets.data.reader.sheet import Sheet
from macronets.dates.stamps import Stamp


class Strip(NamedTuple):
    """Cells of one column, with the period of each."""

    sheet: Sheet
    column: int
    rows: Sequence[int]
    stamps: Sequence[Stamp]


class Cell(NamedTuple):
    """One observation as it is written, and where."""

    text: str
    stamp: Stamp
    sheet: Sheet
    row: int
    column: int

    @property
    def place(self) -> str:
        """Where a user finds it."""
        return self.sheet.place(self.row, self.column)


@dataclass
class Entry:
    """A series as labels and cells of text.

    `key` maps each source of labels to this series' label, likeliest name first. The sources are
    "row N" for a row of headings, "id N" and "key N" for a column, "legend N", "section" and
    "sheet".
    """

    key: dict[str, str]
    table_mark: Callable[[], str | None]  # the decimal mark of the table around it
    notes: list[str]
    minor: bool = False  # it only accompanies others, as a regressor does
    code: str = ""  # the transformation that FRED-MD gives the series
    numbered_total: str = ""  # a label such as 201913 that was taken for a year's total
    strips: list[Strip] = field(default_factory=list)

    def cells(self) -> Iterator[Cell]:
        """Its cells, the empty ones too."""
        for sheet, j, rows, stamps in self.strips:
            texts = sheet.columns[j]
            for i, stamp in zip(rows, stamps, strict=True):
                yield Cell(texts[i], stamp, sheet, i, j)

    def periods(self) -> set[Stamp]:
        """The periods for which it has a value."""
        found: set[Stamp] = set()
        for sheet, j, rows, stamps in self.strips:
            texts = sheet.columns[j]
            found.update(s for i, s in zip(rows, stamps, strict=True) if not is_missing(texts[i]))
        return found
