"""A table of results: its cells by key, and how to show them."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Self

from macronets.files import StrPath, write_text

Value = float | int | str | None


@dataclass
class Cell:
    """One value. Where it is None, `reason` says why. `published` is the paper's, as printed."""

    value: Value
    format: str = ".3f"
    mark: str = ""
    reason: str = ""
    standard_error: float | None = None
    published: str = ""

    def number(self, value: Value) -> str:
        """Any value as this cell's own is shown. A format with a comma keeps large ones whole."""
        if value is None or isinstance(value, str):
            return value or ""
        if not math.isfinite(value) or abs(value) >= (1e15 if "," in self.format else 1e4):
            return f"{value:.1e}".replace("e+0", "e").replace("e+", "e")
        text = format(value, self.format)
        return text.lstrip("-") if float(text.replace(",", "")) == 0 else text

    def __str__(self) -> str:
        if self.value is None:
            return "n/a"
        error = "" if self.standard_error is None else f" ({self.number(self.standard_error)})"
        return self.number(self.value) + self.mark + error


@dataclass
class Table:
    """Cells keyed as in config/published. Rows and columns are shown in the order first set.

    Parameters
    ----------
    name
        "3" for a paper's Table III, "text" for figures quoted in its prose, or a word.
    stub
        Headings for the parts of a row key, which slashes divide.
    labels
        What to show for a column key, a row key or a part of either. Other keys are shown as they
        are, with spaces for underscores.
    notes
        Sentences under the table. One must say which series and sample it covers.
    on_pages
        False for one that is only written to its files.
    """

    name: str
    title: str
    stub: list[str] = field(default_factory=lambda: [""])
    labels: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    cells: dict[tuple[str, str], Cell] = field(default_factory=dict)
    on_pages: bool = True

    def set(
        self,
        row: str,
        column: str,
        value: Value,
        format: str = ".3f",
        *,
        mark: str = "",
        reason: str = "",
        standard_error: float | None = None,
        published: str = "",
    ) -> None:
        """Fill a cell. None or NaN leaves it empty, which needs a reason."""
        if value is not None and not isinstance(value, str):
            value = None if math.isnan(value) else float(value)
        if value is None and not reason:
            raise ValueError(f"table {self.name}, {row}, {column} is empty and gives no reason")
        known = standard_error is not None and not math.isnan(standard_error)
        self.cells[row, column] = Cell(
            value=value,
            format=format,
            mark=mark,
            reason=reason if value is None else "",
            standard_error=standard_error if known else None,
            published=published,
        )

    def number(self, row: str, column: str) -> float:
        """A cell's value, or NaN if it is empty."""
        value = self.cells[row, column].value
        return math.nan if value is None else float(value)

    @property
    def rows(self) -> list[str]:
        return list(dict.fromkeys(row for row, _ in self.cells))

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(column for _, column in self.cells))

    @property
    def has_published(self) -> bool:
        return any(cell.published for cell in self.cells.values())

    @property
    def published_columns(self) -> list[str]:
        """Those in which any cell has a published value."""
        found = {column for (_, column), cell in self.cells.items() if cell.published}
        return [column for column in self.columns if column in found]

    @property
    def caption(self) -> str:
        return f"Table {self.name}. {self.title}" if self.name.isdigit() else self.title

    def label(self, key: str) -> str:
        """What a reader sees for a key."""
        if key in self.labels:
            return self.labels[key]
        return " ".join(self.labels.get(part, part.replace("_", " ")) for part in key.split("/"))

    def header(self) -> list[str]:
        return [*self.stub, *map(self.label, self.columns)]

    def stubs(self) -> list[list[str]]:
        """The labels of each row. One that repeats the row above is left blank."""
        shown = []
        above: list[str] = []
        for row in self.rows:
            parts = row.split("/", len(self.stub) - 1)
            parts += [""] * (len(self.stub) - len(parts))
            repeats = [parts[: i + 1] == above[: i + 1] for i in range(len(parts))]
            shown.append(["" if r else self.label(p) for p, r in zip(parts, repeats, strict=True)])
            above = parts
        return shown

    def all_notes(self) -> list[str]:
        """The notes, then why cells are empty."""
        reasons = dict.fromkeys(cell.reason for cell in self.cells.values() if cell.reason)
        return [*self.notes, *([f"n/a: {'; '.join(reasons)}."] if reasons else [])]

    def stored(self) -> dict[str, Any]:
        """As plain JSON values."""
        return vars(self) | {"cells": [[*key, asdict(cell)] for key, cell in self.cells.items()]}

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        cells = {(row, column): Cell(**cell) for row, column, cell in stored["cells"]}
        return cls(**{**stored, "cells": cells})


def format_value(value: Value) -> str:
    """A value for a CSV file, to ten significant digits."""
    return f"{value:.10g}" if isinstance(value, float | int) else value or ""


def save_tables(tables: Iterable[Table], path: StrPath) -> None:
    """Store whole tables for the steps that follow."""
    write_text(path, json.dumps([table.stored() for table in tables], ensure_ascii=False))


def load_tables(path: StrPath) -> Mapping[str, Table]:
    """The tables of `save_tables`, by name."""
    stored = json.loads(Path(path).read_text(encoding="utf-8"))
    return {table["name"]: Table.from_stored(table) for table in stored}
