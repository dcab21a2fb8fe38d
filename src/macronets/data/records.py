"""A small table with a heading and a record on each line, in any format that the reader knows."""

from collections.abc import Collection, Sequence
from pathlib import Path

import pandas as pd

from macronets.data.reader.load import load_sheets
from macronets.data.reader.numbers import read_numbers
from macronets.data.reader.sheet import Sheet
from macronets.errors import InputError


def read_records(path: Path, text: Collection[str]) -> pd.DataFrame:
    """Indexed by the lines of the file. The columns not named in `text` hold numbers.

    Of a workbook, the first sheet that has those columns is read.
    """
    try:
        sheets = [sheet for sheet in load_sheets(path, {}).sheets if sheet.lines]
        if not sheets:
            raise InputError("the file is empty")
        found = ((sheet, row) for sheet in sheets for row in _headings(sheet, text))
        sheet, top = next(found, (None, 0))
        if sheet is None:
            raise InputError(f"no line has the headings {' and '.join(text)}")
        table = _table(sheet, top, text)
    except InputError as error:
        raise InputError(f"{path}: ", error) from None
    table.attrs["source"] = str(path)
    return table


def _headings(sheet: Sheet, wanted: Collection[str]) -> list[int]:
    rows = enumerate(zip(*sheet.columns, strict=True))
    return [number for number, row in rows if {cell.casefold() for cell in row} >= set(wanted)]


def _table(sheet: Sheet, top: int, text: Collection[str]) -> pd.DataFrame:
    lines = list(sheet.lines[top + 1 :])
    headings, columns = [], []
    for column in sheet.columns:
        heading, cells = column[top], column[top + 1 :]
        if heading:
            headings.append(heading)
            columns.append(cells if heading.casefold() in text else _numbers(cells, lines, heading))
        elif filled := [line for line, cell in zip(lines, cells, strict=True) if cell]:
            raise InputError(f"line {filled[0]} has a value under no heading")
    rows = list(zip(*columns, strict=True))
    return pd.DataFrame(rows, pd.Index(lines, name="line"), headings)


def _numbers(cells: Sequence[str], lines: Sequence[int], heading: str) -> list[float]:
    """With either decimal mark. The reader's advice names options that this file does not take."""
    try:
        return read_numbers(cells, lambda n: f"line {lines[n]}, {heading}", lambda: None, {})[0]
    except InputError as error:
        cause = str(error).rpartition(": ")[0]
        raise InputError(f"{cause}: write it as a plain number") from None
