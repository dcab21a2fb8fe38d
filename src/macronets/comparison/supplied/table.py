"""A frame or a file of past forecasts as rows, each of which remembers where it stood."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path
from typing import Any, Literal, NamedTuple, NoReturn

import pandas as pd

from macronets.data.reader.load import load_sheets
from macronets.data.reader.numbers import read_numbers, shown_mark
from macronets.data.reader.sheet import Sheet
from macronets.dates.labels import as_text
from macronets.dates.periods import label
from macronets.errors import InputError
from macronets.inputs.containers import native
from macronets.inputs.names import listing, one_line

_NEEDED = ("model", "origin", "date", "forecast")
_KNOWN = ("series", *_NEEDED)
_TITLE_LINES = 30  # that may stand above the headings
_LONGEST_SHOWN = 60  # characters of a cell
_Mark = Literal["point", "comma"]


class Row(NamedTuple):
    """One forecast. Its dates are still text, and `series` is empty if there is no such column."""

    place: str
    series: str
    model: str
    origin: str
    date: str
    forecast: float


@dataclass(frozen=True)
class Table:
    """`source` is what a message calls it."""

    source: str
    rows: Sequence[Row]

    @property
    def models(self) -> list[str]:
        """Each name once, in the order of the rows."""
        return list(dict.fromkeys(row.model for row in self.rows))

    def refuse(self, row: Row, *cause: object) -> NoReturn:
        """Raise the error that names this row."""
        raise InputError(f"{self.source}, {row.place}: ", *cause)

    def by_series(self) -> dict[str, "Table"]:
        """The rows of each series."""
        groups: dict[str, list[Row]] = {}
        for row in self.rows:
            groups.setdefault(row.series, []).append(row)
        return {name: replace(self, rows=rows) for name, rows in groups.items()}


def read_table(given: Any) -> Table:
    """From a frame of any library, a mapping of columns, a list of records, or a file's path.

    A file may have any format, encoding and delimiter that `read_series` finds by itself. Every
    sheet with the four headings is read, and further columns are passed over.
    """
    is_file = isinstance(given, str | os.PathLike)
    source = str(given) if is_file else "the table of forecasts"
    try:
        rows = _rows_of_file(Path(given)) if is_file else _rows_of_frame(_as_frame(given))
    except _BadRow as error:
        raise InputError(f"{source}, ", error) from None
    except InputError as error:
        raise InputError(f"{source}: ", error) from None
    if not rows:
        raise InputError(f"{source}: it has no rows")
    return Table(source, rows)


class _BadRow(InputError):
    """A refusal that begins with the place of a row."""


def _as_frame(given: Any) -> pd.DataFrame:
    data = native(given)
    if isinstance(data, pd.DataFrame):
        return data
    if not isinstance(data, Mapping | list):
        raise InputError(f"it must be a frame or the path of a file, not a {type(data).__name__}")
    try:
        return pd.DataFrame(data)
    except (ValueError, TypeError) as error:
        raise InputError(f"its columns do not make a frame ({error})") from None


def _rows_of_frame(frame: pd.DataFrame) -> list[Row]:
    present = {_heading(name) for name in frame.columns}
    levels = [name for name in frame.index.names if _heading(name) in set(_KNOWN) - present]
    if levels:
        frame = frame.reset_index(levels)
    if frame.index.is_unique:
        places = [f"row {name}" for name in frame.index]
    else:
        places = [f"row {number} (counting from 0)" for number in range(len(frame))]
    columns = {key: frame.iloc[:, j].tolist() for key, j in _columns(list(frame.columns)).items()}
    return _rows(places, columns, delimiter="")


def _rows_of_file(path: Path) -> list[Row]:
    sheets = [sheet for sheet in load_sheets(path, {}).sheets if len(sheet.lines)]
    if not sheets:
        return []
    headed = [(sheet, _heading_row(sheet)) for sheet in sheets]
    # A sheet with one heading amiss is a mistake to point out, and one with fewer is no table.
    tables = [(sheet, i) for sheet, i in headed if _count_headings(sheet, i) >= len(_NEEDED) - 1]
    return [row for sheet, i in tables or headed[:1] for row in _rows_of_sheet(sheet, i)]


def _heading_row(sheet: Sheet) -> int:
    candidates = range(min(len(sheet.lines), _TITLE_LINES))
    return max(candidates, key=lambda i: _count_headings(sheet, i))


def _count_headings(sheet: Sheet, i: int) -> int:
    return len(set(_NEEDED) & set(map(_heading, sheet.row(i))))


def _rows_of_sheet(sheet: Sheet, heading_row: int) -> list[Row]:
    try:
        found = _columns(sheet.row(heading_row))
    except InputError as error:
        raise _BadRow(f"{sheet.place(heading_row, 0)}: ", error) from None
    first = heading_row + 1
    places = [sheet.place(i, 0) for i in range(first, len(sheet.lines))]
    if sheet.delimiter:  # a decimal comma splits a number in two, and shifts what follows
        headings = [_heading(name) for name in sheet.row(heading_row)]
        for column in sheet.columns[max(j for j, name in enumerate(headings) if name) + 1 :]:
            for place, cell in zip(places, column[first:], strict=True):
                if str(cell).strip():
                    raise _BadRow(f"{place}: {str(cell)[:_LONGEST_SHOWN]!r} is under no heading")
    columns = {key: sheet.columns[j][first:] for key, j in found.items()}
    return _rows(places, columns, sheet.delimiter)


def _heading(name: object) -> str:
    return str(name).strip().casefold()


def _columns(names: Sequence[object]) -> dict[str, int]:
    """The position of each column that is read."""
    headings = [_heading(name) for name in names]
    for key in _KNOWN:
        if headings.count(key) > 1:
            raise InputError(f"two columns are headed {key}: keep one")
        if key in _NEEDED and key not in headings:
            present = listing(one_line(name)[:_LONGEST_SHOWN] for name in names if name != "")
            raise InputError(
                f"there is no column {key!r}: the columns must include {', '.join(_NEEDED)}, "
                f"and they are {present or 'none'}"
            )
    return {key: headings.index(key) for key in _KNOWN if key in headings}


def _rows(places: Sequence[str], columns: Mapping[str, Sequence[Any]], delimiter: str) -> list[Row]:
    mark = _decimal_mark([cell for cell in columns["forecast"] if isinstance(cell, str)], delimiter)
    texts = {key: _texts(cells) for key, cells in columns.items()}
    rows = []
    for n, place in enumerate(places):
        cells = {key: column[n] for key, column in texts.items()}
        if not any(cells.values()):
            continue
        if empty := [key for key, cell in cells.items() if not cell]:
            raise _BadRow(f"{place}: it has no {empty[0]}: give it one, or drop the row")
        forecast = _number(columns["forecast"][n], mark)
        if not math.isfinite(forecast):
            raise _BadRow(
                f"{place}: the forecast {cells['forecast'][:_LONGEST_SHOWN]!r} is not a finite "
                "number: correct it, or drop the row"
            )
        series = one_line(cells["series"]) if "series" in cells else ""
        model = one_line(cells["model"])
        rows.append(Row(place, series, model, cells["origin"], cells["date"], forecast))
    return rows


def _texts(cells: Sequence[Any]) -> list[str]:
    """Each cell as a file would hold it, which is empty where it is missing."""
    objects = pd.Series(cells, dtype=object)
    periods = {cell: label(cell) for cell in {x for x in cells if isinstance(x, pd.Period)}}
    plain = [periods[cell] if isinstance(cell, pd.Period) else cell for cell in cells]
    texts = as_text(pd.Index(plain, dtype=object, tupleize_cols=False))
    return ["" if missing else text for text, missing in zip(texts, objects.isna(), strict=True)]


def _decimal_mark(cells: Sequence[str], delimiter: str) -> _Mark:
    """Where no cell proves it, as 101,234 does not, semicolons between cells speak for a comma."""
    has_commas = delimiter == ";" and 2 * sum("," in cell for cell in cells) > len(cells)
    proven = shown_mark(cells)
    return "comma" if proven == "comma" or (has_commas and not proven) else "point"


def _number(cell: Any, mark: _Mark) -> float:
    """NaN if the cell holds none."""
    if isinstance(cell, Real) and not isinstance(cell, bool):
        return float(cell)
    text = cell if isinstance(cell, str) else str(cell)
    try:
        values, _ = read_numbers([text], str, lambda: mark, {"decimal": mark})
    except InputError:  # whose advice names options that are for the series' own file
        return math.nan
    return values[0]
