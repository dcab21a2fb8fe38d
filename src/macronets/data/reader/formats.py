"""Workbooks and the files of statistical programs as sheets. Each library loads when needed."""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from macronets.data.reader.numbers import Stored
from macronets.data.reader.sheet import MAX_CELLS, Rows, Sheet, check_size

# A sheet's name, whether it is visible, and its rows.
Pages = Iterator[tuple[str, bool, Rows]]
_LAST_VALUE = re.compile(rb'<c r="([A-Z]+)\d+"[^>]*><v>[^<]+</v></c>(?:<c [^>]*/>)*</row>')


def _cell(value: object) -> str:
    if isinstance(value, date):
        return re.sub("T00:00:00.*", "", value.isoformat())
    if isinstance(value, int | float | np.number | Decimal) and not isinstance(value, bool):
        return Stored(str(value).removesuffix(".0"))
    return str(value).strip()


def _trimmed(values: Iterable[Iterable[object]]) -> Rows:
    """Rows without the empty cells to which formatting alone can stretch a sheet."""
    filled = False
    for line, cells in enumerate(values, start=1):
        row = ["" if value is None else _cell(value) for value in cells]
        while row and not row[-1]:
            row.pop()
        if row or filled:
            yield line, row
        filled = bool(row)


def _without_properties(data: bytes) -> bytes:
    """The workbook without the parts that record its author, title and dates."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        for name in dict.fromkeys(source.namelist()):
            if not name.startswith("docProps/"):
                target.writestr(name, source.read(name))
    return copy.getvalue()


def _worksheets(data: bytes) -> Iterable[Any]:
    """The sheets of an xlsx workbook, whatever the state of its document properties."""
    from openpyxl import load_workbook

    try:
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except Exception:
        # openpyxl insists on valid properties, and fails on them with errors of many types.
        # SAS, for one, writes the time "T 2:56:52". Damage elsewhere fails again.
        book = load_workbook(io.BytesIO(_without_properties(data)), read_only=True, data_only=True)
    return book.worksheets


def xlsx(data: bytes) -> Pages:
    """Read row by row: calamine would fill the rectangle up to the farthest cell."""
    from openpyxl.utils import column_index_from_string

    def values(page: Any) -> Iterator[tuple[object, ...]]:
        # The size that a sheet declares may come from formats alone, so its values are counted.
        ends = _LAST_VALUE.findall(zipfile.ZipFile(io.BytesIO(data)).read(page._worksheet_path))
        columns = (column_index_from_string(end.decode()) for end in set(ends))
        check_size(len(ends), max(columns, default=0))
        page.reset_dimensions()  # some programs declare a size that cuts the table short
        yield from page.iter_rows(values_only=True)

    for page in _worksheets(data):
        yield page.title, page.sheet_state == "visible", _trimmed(values(page))


def xls(data: bytes) -> Pages:
    """Excel up to 2003."""
    import xlrd

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(float(cell.value), book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[int(cell.value)]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    book = xlrd.open_workbook(file_contents=data, ragged_rows=True, logfile=io.StringIO())
    for page in book.sheets():
        yield page.name, not page.visibility, _trimmed(map(value, row) for row in page.get_rows())


def _repeats(xml: bytes, tag: bytes, what: bytes) -> int:
    counts = re.findall(rb'number-%b-repeated="(\d+)"' % what, xml)
    return xml.count(tag) + sum(map(int, counts)) - len(counts)


def ods(data: bytes) -> Pages:
    """A few bytes can repeat a cell without end, so the size is counted before calamine runs."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    rows = width = 0
    for row in zipfile.ZipFile(io.BytesIO(data)).read("content.xml").split(b"</table:table-row>"):
        rows, width = (0, 0) if b"<table:table " in row else (rows, width)
        rows += _repeats(row, b"<table:table-row", b"rows")
        if (last := row.rfind(b"office:value-type")) >= 0:
            used = row[max(row.rfind(b"<table:table-row"), 0) : row.index(b">", last)]
            width = max(width, _repeats(used, b"<table:", b"columns") - 1)
            check_size(rows, width)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for page in book.sheets_metadata:
        cells = book.get_sheet_by_name(page.name).to_python(skip_empty_area=False)
        yield page.name, page.visible == SheetVisibleEnum.Visible, _trimmed(cells)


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
