"""Workbooks and the files of statistical programs as sheets. Each library loads when needed."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from itertools import compress, count
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macronets.data.reader.budget import Budget
from macronets.data.reader.grid import Row, filled_rows, to_sheet
from macronets.data.reader.numbers import Stored
from macronets.data.reader.opendocument import read_tables
from macronets.data.reader.sheet import MAX_CELLS, Sheet, check_size
from macronets.data.reader.stata_formats import with_plain_date_formats
from macronets.data.reader.xlsx_parts import values_only

_CELLS_PER_EMPTY_XLS_ROW = 40  # xlrd spends as much on the one as on the others
_stripped = lru_cache(maxsize=4096)(str.strip)  # so that cells which share a text still do


class Page(NamedTuple):
    """A sheet of a workbook, which is loaded only when something is asked of it."""

    name: str
    is_visible: Callable[[], bool]
    rows: Callable[[Budget], Iterator[Row]]

    def read(self, budget: Budget) -> Sheet:
        """Its cells as text."""
        return to_sheet(self.name, self.rows(budget), _cell, budget)


def _cell(value: object) -> str:
    if isinstance(value, date):
        return re.sub("T00:00:00.*", "", value.isoformat())
    if isinstance(value, int | float | np.number | Decimal) and not isinstance(value, bool):
        return Stored(str(value).removesuffix(".0"))
    return _stripped(str(value))


def _is_visible(worksheet: Any) -> bool:
    return bool(worksheet.sheet_state == "visible")


def _xlsx_rows(worksheet: Any, budget: Budget) -> Iterator[Row]:
    worksheet.reset_dimensions()  # the size that a sheet declares may cut its table short
    return filled_rows(worksheet.iter_rows(values_only=True), budget)


def xlsx(data: bytes) -> Iterator[Page]:
    """Excel since 2007."""
    from openpyxl import load_workbook

    book = load_workbook(values_only(data), read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        yield Page(sheet.title, partial(_is_visible, sheet), partial(_xlsx_rows, sheet))


def _xls_values(sheet: Any, i: int) -> Sequence[object]:
    """Row `i` with None for its empty cells."""
    import xlrd

    kinds = sheet.row_types(i)
    values: list[object] = [None] * len(kinds)
    for j in compress(count(), kinds):  # the kind of an empty cell is 0
        value = sheet.cell_value(i, j)
        if kinds[j] == xlrd.XL_CELL_DATE:
            value = xlrd.xldate_as_datetime(value, sheet.book.datemode)
        elif kinds[j] == xlrd.XL_CELL_ERROR:
            value = xlrd.error_text_from_code[value]
        elif kinds[j] == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        values[j] = value
    return values


class _XlsSheets:
    """The sheets of an xls workbook, of which one is in memory at a time."""

    def __init__(self, book: Any) -> None:
        self.book = book
        self.spanned = 0

    def is_visible(self, number: int) -> bool:
        """xlrd loads a sheet to tell, so even those that are hidden count."""
        sheet = self.book.sheet_by_index(number)
        empty_rows = sum(not sheet.row_len(i) for i in range(sheet.nrows))
        self.spanned += sheet.nrows * sheet.ncols + _CELLS_PER_EMPTY_XLS_ROW * empty_rows
        check_size(self.spanned, 1)
        return not sheet.visibility

    def rows(self, number: int, budget: Budget) -> Iterator[Row]:
        sheet = self.book.sheet_by_index(number)
        rows = (_xls_values(sheet, i) if sheet.row_len(i) else () for i in range(sheet.nrows))
        return filled_rows(rows, budget)


def xls(data: bytes) -> Iterator[Page]:
    """Excel up to 2003."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    sheets = _XlsSheets(book)
    for number, name in enumerate(book.sheet_names()):
        yield Page(name, partial(sheets.is_visible, number), partial(sheets.rows, number))
        book.unload_sheet(number)


def ods(data: bytes) -> Iterator[Page]:
    """LibreOffice and its kin."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("content.xml") as content:
        for table in read_tables(content):
            yield Page(table.name, table.is_visible, table.rows)


def _frame(frame: pd.DataFrame, labels: dict[str, str]) -> Sheet:
    """Names, any labels and then the values, with a single-precision 99.9 as 99.9."""
    columns = []
    for name, values in frame.items():
        codes, distinct = pd.factorize(values)
        single = str(values.dtype).lower().startswith("float32")
        texts = [*map(_cell, distinct.to_numpy(np.float32) if single else distinct.tolist()), ""]
        names = [*map(_cell, name)] if isinstance(name, tuple) else [_cell(name)]
        names += [labels.get(name, "")] * any(labels.values())
        columns.append(names + np.array(texts, object)[codes].tolist())
    return Sheet(columns, range(1, len(columns[0]) + 1))


def stata(data: bytes) -> Sheet:
    """A variable's label is a second heading."""
    with pd.read_stata(io.BytesIO(data), iterator=True) as reader:
        labels = reader.variable_labels()
    data = with_plain_date_formats(data, len(labels))
    with pd.read_stata(io.BytesIO(data), iterator=True) as reader:
        frame = reader.read(MAX_CELLS // len(labels) + 1, convert_categoricals=False)
    check_size(*frame.shape)
    try:
        return _frame(pd.read_stata(io.BytesIO(data)), labels)
    except ValueError:  # two values share a label, so all keep their numbers
        return _frame(frame, labels)


def parquet(data: bytes, check_unpacked: Callable[[int], None]) -> Sheet:
    """Text stays in its dictionary, so that a long label is held once."""
    from pyarrow.parquet import ParquetFile

    about = ParquetFile(io.BytesIO(data)).metadata
    groups = [about.row_group(n) for n in range(about.num_row_groups)]
    counts = (group.column(j).num_values for group in groups for j in range(about.num_columns))
    check_size(sum(counts), 1)
    check_unpacked(sum(group.total_byte_size for group in groups))
    flat = [field.name for field in about.schema.to_arrow_schema() if not field.type.num_fields]
    table = ParquetFile(io.BytesIO(data), read_dictionary=flat).read(flat, use_threads=False)
    frame = table.to_pandas(use_threads=False)
    numbered = frame.index.equals(pd.RangeIndex(len(frame)))
    return _frame(frame.reset_index(drop=numbered, allow_duplicates=True), {})
