"""Zips and workbooks as bytes, for the tests of the reader."""

import io
import struct
import zipfile

import openpyxl


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx(sheets):
    """A workbook of named sheets. A row is a list, or maps the numbers of columns to values."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def ods(*sheets, styles=""):
    """A spreadsheet with the rows of each sheet given as XML. Sheet n has the style "sn"."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    tables = "".join(
        f'<table:table table:name="Data{n}" table:style-name="s{n}">{rows}</table:table>'
        for n, rows in enumerate(sheets)
    )
    content = (
        f"<office:document-content {spaces}>{styles}<office:body><office:spreadsheet>{tables}"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": content})


def ods_row(*texts, rows=1, columns=1):
    """Cells of text. The row is there `rows` times, and each cell `columns` times."""
    cells = "".join(
        f'<table:table-cell table:number-columns-repeated="{columns}" '
        f'office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
        for text in texts
    )
    return f'<table:table-row table:number-rows-repeated="{rows}">{cells}</table:table-row>'


def xls(cells, sheets=1):
    """An Excel 97 workbook whose sheets all hold the numbers (row, column, value)."""

    def record(code, data=b""):
        return struct.pack("<HH", code, len(data)) + data

    def part(kind, records):
        opening = record(0x809, struct.pack("<HHHHII", 0x600, kind, 0, 1997, 0, 0))
        return opening + b"".join(records) + record(0x0A)

    def sheet_list(offset):
        entry = struct.pack("<IBBBB", offset, 0, 0, 4, 0)
        return part(0x05, (record(0x85, entry + b"s%03d" % n) for n in range(sheets)))

    numbers = (record(0x203, struct.pack("<HHHd", i, j, 0, value)) for i, j, value in cells)
    return sheet_list(len(sheet_list(0))) + part(0x10, numbers)
