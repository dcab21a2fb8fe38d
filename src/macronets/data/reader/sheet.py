"""A rectangle of trimmed text that remembers where each cell came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from macronets.errors import InputError

MAX_CELLS = 20_000_000
Rows = Iterable[tuple[int, list[str]]]


def check_size(rows: int, columns: int) -> None:
    """Refuse a table too large to hold."""
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"the table has more than {MAX_CELLS:,} cells: export only the series you need"
        )


def spread(cells: Iterable[str], size: int) -> list[str]:
    """About `size` different cells from all over a column, to judge it by."""
    filled = list(filter(None, cells))
    distinct = list(dict.fromkeys(filled[:: len(filled) // 20_000 * 2 + 1]))
    return distinct[:: len(distinct) // size + 1]


@dataclass(frozen=True)
class Sheet:
    """Cells by column. If `across`, the file's rows are the columns here, so time runs down."""

    columns: Sequence[Sequence[str]]
    lines: Sequence[int]
    name: str = ""
    delimiter: str = ""
    widths: Sequence[int] = field(default=(), repr=False)
    across: bool = False
    aside: bool = False  # a small file beside a large one in a zip

    @classmethod
    def from_rows(cls, numbered: Rows, name: str = "", delimiter: str = "") -> "Sheet":
        """Pad the rows to one length. For a text file, keep the length that each had."""
        rows, lines, width = [], [], 0
        for line, row in numbered:
            rows.append(tuple(map(str.strip, row)) if delimiter else tuple(row))
            lines.append(line)
            width = max(width, len(row))
            check_size(len(rows), width)
        columns = list(zip_longest(*rows, fillvalue=""))
        return cls(columns, lines, name, delimiter, list(map(len, rows)) if delimiter else ())

    def transposed(self) -> "Sheet":
        """The sheet with its rows as columns."""
        return replace(self, columns=list(zip(*self.columns, strict=True)), across=True, widths=())

    def row(self, i: int) -> list[str]:
        """The cells of row `i`."""
        return [column[i] for column in self.columns]

    def line(self, i: int, j: int) -> int:
        """The line of the file that holds row `i` of column `j`."""
        return self.lines[j if self.across else i]

    def place(self, i: int, j: int) -> str:
        """Where a user finds the cell."""
        line = self.line(i, j)
        where = f"sheet {self.name!r}, row {line}" if self.name else f"line {line}"
        return f"{where}, column {i + 1}" if self.across else where
