"""A rectangle of trimmed text that remembers where each cell came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from macronets.errors import InputError, Option

MAX_CELLS = 20_000_000
# A few bytes can imply any number of cells, by repeating one or by lying far from the rest.
FREE_CELLS = 300_000
IMPLIED_PER_WRITTEN = 60
_MOST_SCANNED = 20_000
Rows = Iterable[tuple[int, list[str]]]


class TooLarge(InputError):
    """A file that passes one of the limits on size."""


def check_size(rows: int, columns: int) -> None:
    """Refuse a table too large to hold."""
    if rows * columns > MAX_CELLS:
        raise TooLarge(
            f"the file has more than {MAX_CELLS:,} cells: export only the series you need"
        )


def check_proportion(written: int, implied: int, free: int = FREE_CELLS) -> None:
    """Refuse a table that is nearly all repeats and padding."""
    if implied > free + IMPLIED_PER_WRITTEN * written:
        raise TooLarge(
            f"the file's {written:,} cells are repeated or scattered over {written + implied:,}: "
            "copy the table alone to a new file"
        )


def spread(cells: Iterable[str], size: int) -> list[str]:
    """About `size` different cells from all over a column, to judge it by."""
    filled = list(filter(None, cells))
    stride = len(filled) // _MOST_SCANNED * 2 + 1  # odd, so as not to keep step with the seasons
    distinct = list(dict.fromkeys(filled[::stride]))
    return distinct[:: len(distinct) // size + 1]


@dataclass(frozen=True)
class Sheet:
    """Cells by column. If `across`, the file's rows are the columns here, so time runs down."""

    columns: Sequence[Sequence[str]]
    lines: Sequence[int]
    name: str = ""
    delimiter: str = ""
    widths: Sequence[int] = field(default=(), repr=False)  # of the lines of a text file
    across: bool = False
    aside: bool = False  # a small file beside a large one in a zip
    alone: bool = True  # no other sheet is read with it
    # The file's number for each of its columns, if long runs of empty ones were left out.
    column_numbers: Sequence[int] = field(default=(), repr=False)
    numbered_total: str = ""  # a label such as 201913 that was taken for a year's total

    @classmethod
    def from_rows(cls, numbered: Rows, delimiter: str) -> "Sheet":
        """The lines of a text file, padded to one length."""
        rows = []
        lines = []
        width = 0
        for line, row in numbered:
            rows.append(tuple(map(str.strip, row)))
            lines.append(line)
            width = max(width, len(row))
            check_size(len(rows), width)
        widths = list(map(len, rows))
        written = sum(widths)
        check_proportion(written, len(rows) * width - written)
        columns = list(zip_longest(*rows, fillvalue=""))
        return cls(columns, lines, delimiter=delimiter, widths=widths)

    def transposed(self) -> "Sheet":
        """The sheet with its rows as columns."""
        return replace(self, columns=list(zip(*self.columns, strict=True)), across=True, widths=())

    def row(self, i: int) -> list[str]:
        """The cells of row `i`."""
        return [column[i] for column in self.columns]

    def with_row(self, i: int, cells: Sequence[str]) -> "Sheet":
        """The sheet with other cells in row `i`."""
        pairs = zip(self.columns, cells, strict=True)
        return replace(self, columns=[(*old[:i], cell, *old[i + 1 :]) for old, cell in pairs])

    def with_column(self, j: int, cells: Sequence[str]) -> "Sheet":
        """The sheet with other cells in column `j`."""
        return replace(self, columns=[*self.columns[:j], cells, *self.columns[j + 1 :]])

    def line(self, i: int, j: int) -> int:
        """The line of the file that holds row `i` of column `j`."""
        return self.lines[j if self.across else i]

    def column_number(self, i: int, j: int) -> int:
        """The column of the file, counted from 1, that holds row `i` of column `j`."""
        position = i if self.across else j
        return self.column_numbers[position] if self.column_numbers else position + 1

    def place(self, i: int, j: int) -> str:
        """Where a user finds the cell."""
        line = self.line(i, j)
        where = f"sheet {self.name!r}, row {line}" if self.name else f"line {line}"
        return f"{where}, column {self.column_number(i, j)}" if self.across else where

    def skip_row(self, i: int) -> Option:
        """The option that leaves out row `i`, and nothing in any other sheet."""
        return self._skip(f"c{self.column_number(i, 0)}" if self.across else self.lines[i])

    def skip_column(self, j: int) -> Option:
        """The option that leaves out column `j`, and nothing in any other sheet."""
        return self._skip(self.lines[j] if self.across else f"c{self.column_number(0, j)}")

    def _skip(self, item: int | str) -> Option:
        return Option("skip", [item if self.alone else f"{self.name}:{item}"])
