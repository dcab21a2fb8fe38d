"""An xlsx workbook cut down to what its values need.

openpyxl validates all that it meets, and gives up on a font, a margin, a named range or a time of
creation that it does not expect. Programs other than Excel write many of those. So it is handed
a copy of the workbook without them.
"""

import io
import posixpath
import re
from collections.abc import Callable
from xml.etree.ElementTree import Element, ParseError, SubElement, fromstring, tostring
from zipfile import ZipFile

from macronets.data.reader.budget import check_sheet_count
from macronets.errors import InputError

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_ROOT = re.compile(rb"<((?:[\w.-]+:)?([\w.-]+))[^<>]*>")
_ROOT_WITHIN = 4096  # bytes from the start of a part
_CELLS_START = re.compile(rb"<((?:[\w.-]+:)?)sheetData[\s/>]")
_COUNTS_FROM_1904 = re.compile(rb"date1904\s*=\s*[\"'](?:1|true)")
_STYLES = "xl/styles.xml"


def _whole(xml: bytes) -> bytes:
    return xml


def _cells(xml: bytes) -> bytes:
    """A worksheet without its views, margins, filters, links and conditional formats."""
    root = _ROOT.search(xml)
    start = _CELLS_START.search(xml)
    if root is None or start is None:
        return xml
    prefix = start[1]
    end = xml.rfind(b"</%bsheetData" % prefix)
    if end < 0:  # the sheet is empty, or else it is cut short and must fail
        return b"<worksheet/>" if start[0].endswith(b"/") else xml
    # Without a size, openpyxl would read the whole sheet once more in search of one.
    size = b'<%bdimension ref="A1"/>' % prefix
    closing = b"</%bsheetData></%b>" % (prefix, root[1])
    return b"".join([xml[: root.end()], size, memoryview(xml)[start.start() : end], closing])


def _check_distinct(links: list[str]) -> None:
    """One part under many names would be read as many times, and pass the limit on bytes."""
    if len(set(links)) < len(links):
        raise ValueError("two sheets are stored as one")


def _links(xml: bytes) -> bytes:
    """Where the workbook keeps each sheet."""
    to_sheets = [link for link in fromstring(xml) if link.get("Type", "").endswith("/worksheet")]
    _check_distinct([posixpath.normpath(link.get("Target", "")) for link in to_sheets])
    return xml


def _sheet_list(xml: bytes) -> bytes:
    """The workbook's list of sheets, and the year from which it counts days."""
    book = Element("workbook", xmlns=_MAIN)
    SubElement(book, "workbookPr", date1904="1" if _COUNTS_FROM_1904.search(xml) else "0")
    sheets = SubElement(book, "sheets")
    listed = fromstring(xml).findall("{*}sheets/{*}sheet")
    _check_distinct(
        [link for sheet in listed for key, link in sheet.items() if key.endswith("}id")]
    )
    for number, sheet in enumerate(listed, start=1):
        links = {key: value for key, value in sheet.items() if key.endswith("}id")}
        state = "hidden" if "hidden" in sheet.get("state", "").lower() else "visible"
        name = sheet.get("name", "")
        SubElement(sheets, "sheet", links, name=name, sheetId=str(number), state=state)
    return bytes(tostring(book))


def _number_formats(xml: bytes) -> bytes | None:
    """The styles with their number formats alone, which tell a date from a number."""
    try:
        source = fromstring(xml)
    except ParseError:
        return None
    styles = Element("styleSheet", xmlns=_MAIN)
    formats = SubElement(styles, "numFmts")
    for given in source.iterfind("{*}numFmts/{*}numFmt"):
        code = given.get("formatCode", "")
        SubElement(formats, "numFmt", numFmtId=_format_id(given), formatCode=code)
    SubElement(SubElement(styles, "fonts"), "font")  # openpyxl needs one
    cell_styles = SubElement(styles, "cellXfs")
    for given in source.iterfind("{*}cellXfs/{*}xf"):
        SubElement(cell_styles, "xf", numFmtId=_format_id(given))
    return bytes(tostring(styles))


def _format_id(element: Element) -> str:
    number = element.get("numFmtId", "")
    return number if number.isdecimal() else "0"


# What is kept of each part, by its root element. Other parts are left out.
_KEPT: dict[bytes, Callable[[bytes], bytes | None]] = {
    b"Types": _whole,
    b"Relationships": _links,
    b"sst": _whole,
    b"workbook": _sheet_list,
    b"worksheet": _cells,
    b"styleSheet": _number_formats,
}


def _in_utf8(xml: bytes) -> bytes:
    if xml[:2] not in (b"\xff\xfe", b"\xfe\xff"):
        return xml
    return re.sub(r"^<\?xml.*?\?>", "", xml.decode("utf-16", "ignore")).encode()


def _needed(archive: ZipFile, name: str) -> bytes | None:
    """What the values need of one part, if anything."""
    if name.startswith("docProps/") or (name.endswith(".rels") and "workbook" not in name):
        return None
    with archive.open(name) as part:
        root = _ROOT.search(_in_utf8(part.read(_ROOT_WITHIN)))
    if root is not None and root[2] in _KEPT:
        return _KEPT[root[2]](_in_utf8(archive.read(name)))
    # openpyxl would pass over a sheet that is absent, so a damaged one stays, and fails.
    return archive.read(name) if re.search(r"worksheets/[^/]+\.xml$", name) else None


def values_only(data: bytes) -> io.BytesIO:
    """A workbook with the sheets, texts and number formats of `data`, and nothing else."""
    copy = io.BytesIO()
    counts_from_1904 = False
    with ZipFile(io.BytesIO(data)) as source, ZipFile(copy, "w") as target:
        # The list of sheets comes first, so that too many are refused before they are copied.
        for name in sorted(set(source.namelist()), key=lambda name: "workbook" not in name):
            if (part := _needed(source, name)) is None:
                continue
            target.writestr(name, part)
            if part.startswith(b"<workbook "):
                check_sheet_count(part.count(b"<sheet "), len(data))
                counts_from_1904 = _COUNTS_FROM_1904.search(part) is not None
        # Without their formats dates are day numbers, which would come out four years early.
        if counts_from_1904 and _STYLES not in target.namelist():
            raise InputError("the workbook has lost the formats of its dates: save it again")
    return copy
