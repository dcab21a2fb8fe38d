"""Tables as the sheets of one workbook, in which text stays text."""

import io
import math
from collections.abc import Mapping
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from macronets.api.saving import AUTHOR
from macronets.errors import InputError, Option

_MOST_ROWS = 1_048_575  # of a sheet, beneath its heading
_WIDTHS = (12, 60)  # of a column, in characters
_BOLD = Font(bold=True)


def workbook(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """The content of an xlsx file, with a sheet for each table."""
    for name, table in tables.items():
        if len(table) > _MOST_ROWS:
            raise InputError(
                f"{name} has {len(table):,} rows, too many for a sheet: leave out ", Option("excel")
            )
    book = Workbook(write_only=True)
    book.properties.creator = AUTHOR
    for name, table in tables.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for number, (heading, column) in enumerate(table.items(), 1):
            longest = max(len(text) for text in (heading, *column[:200]) if isinstance(text, str))
            width = min(max(longest + 2, _WIDTHS[0]), _WIDTHS[1])
            sheet.column_dimensions[get_column_letter(number)].width = width
        headings = [_cell(sheet, heading) for heading in table.columns]
        for cell in headings:
            cell.font = _BOLD
        sheet.append(headings)
        for row in table.to_numpy(object).tolist():
            sheet.append([_cell(sheet, value) for value in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _cell(sheet: Any, value: object) -> Any:
    if not isinstance(value, str):
        is_blank = pd.isna(value) or (isinstance(value, float) and math.isinf(value))
        return None if is_blank else value
    cell = WriteOnlyCell(sheet, "".join(c if c.isprintable() else " " for c in value))
    cell.data_type = "s"  # openpyxl takes "=..." for a formula, and "#N/A" for an error
    cell.number_format = "@"  # and Excel would make a date of "1-2" once the cell is edited
    return cell
