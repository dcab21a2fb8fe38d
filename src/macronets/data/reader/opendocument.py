"""The cells of an ods file.

A few bytes of ods can repeat a row, a cell or a space without end. The libraries that read the
format make all the repeats at once, and the fast one aborts Python when memory runs out. So the
XML is walked here, and repeats are counted before they are made.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element, iterparse

from macronets.data.reader.budget import Budget
from macronets.data.reader.grid import Row

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_NUMBER_TYPES = ("float", "percentage", "currency")
_MOST_SPACES = 20  # in a run: more of them change neither a label nor a number


class _Run(NamedTuple):
    """Equal cells side by side."""

    column: int
    length: int
    value: object


class _Band(NamedTuple):
    """Equal rows one under another."""

    line: int
    height: int
    runs: list[_Run]


@dataclass
class Table:
    """A sheet as the file stores it, with its repeats not yet made."""

    name: str = ""
    hidden: bool = False
    height: int = 0
    bands: list[_Band] = field(default_factory=list)

    def is_visible(self) -> bool:
        """Whether a user sees the sheet."""
        return not self.hidden

    def add(self, row: Element) -> None:
        """Take the next row of the file."""
        height = _times(row, f"{_TABLE}number-rows-repeated")
        if runs := _runs(row):
            self.bands.append(_Band(self.height + 1, height, runs))
        self.height += height

    def rows(self, budget: Budget) -> Iterator[Row]:
        """The rows that hold something, with their repeats."""
        for line, height, runs in self.bands:
            budget.check_table(height, runs[-1].column + runs[-1].length)
            cells = height * sum(run.length for run in runs)
            texts = (run.length * len(run.value) for run in runs if isinstance(run.value, str))
            characters = height * sum(texts)
            budget.add_cells(written=len(runs), repeated=cells - len(runs), characters=characters)

            columns = [run.column + k for run in runs for k in range(run.length)]
            values = [run.value for run in runs for _ in range(run.length)]
            for k in range(height):
                yield Row(line + k, columns, values)


def _times(element: Element, attribute: str) -> int:
    times = element.get(attribute)
    return 1 if times is None else max(int(times), 1)


def _text(element: Element) -> str:
    """A paragraph, or a span in one, without the comments that are attached to it."""
    if element.tag in _SPACES:
        return _SPACES[element.tag] * min(_times(element, f"{_TEXT}c"), _MOST_SPACES)
    if not element.tag.startswith(_TEXT):
        return ""
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _value(cell: Element) -> object:
    """What the cell holds. A number or a date is taken as stored, and not as it is shown."""
    # A formula that failed may be stored as the number 0, which LibreOffice marks as an error.
    kind = cell.get(f"{_CALC}value-type") or cell.get(f"{_OFFICE}value-type")
    if kind in _NUMBER_TYPES and (number := cell.get(f"{_OFFICE}value")):
        return float(number)
    if kind == "date" and (day := cell.get(f"{_OFFICE}date-value")):
        return datetime.fromisoformat(day)
    # LibreOffice stores an empty text for a failed formula, and only shows its #DIV/0!.
    stored = cell.get(f"{_OFFICE}string-value")
    return ("\n".join(map(_text, cell)) if stored is None else stored).strip()


def _runs(row: Element) -> list[_Run]:
    runs = []
    column = 0
    for cell in row:
        if cell.tag not in _CELLS:
            continue
        length = _times(cell, f"{_TABLE}number-columns-repeated")
        value = _value(cell)
        if value != "":
            runs.append(_Run(column, length, value))
        column += length
    return runs


def _hides_a_table(style: Element) -> bool:
    return any(properties.get(f"{_TABLE}display") == "false" for properties in style)


def read_tables(content: IO[bytes]) -> Iterator[Table]:
    """The sheets in the part content.xml."""
    hiding_styles = set()
    table = Table()
    for _, element in iterparse(content):
        if element.tag in _CELLS or element.tag.startswith(_TEXT):
            continue  # these are most of the file, and are read with their row
        if element.tag == f"{_TABLE}table-row":
            table.add(element)
            element.clear()
        elif element.tag == f"{_STYLE}style" and _hides_a_table(element):
            hiding_styles.add(element.get(f"{_STYLE}name", ""))
        elif element.tag == f"{_TABLE}table":
            table.name = element.get(f"{_TABLE}name", "")
            table.hidden = element.get(f"{_TABLE}style-name") in hiding_styles
            yield table
            table = Table()
            element.clear()
