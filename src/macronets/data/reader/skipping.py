"""The lines, columns and words that the user tells the reader to pass over."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from macronets.data.reader import words
from macronets.data.reader.numbers import is_number
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.sheet import Sheet
from macronets.errors import InputError, Option

_ITEM = re.compile(
    r"(?:(?P<sheet>.+):)?(?P<column>c?)(?P<first>[0-9]{1,7})(?:-c?(?P<last>[0-9]{1,7}))?"
)


class _Skip(NamedTuple):
    """Lines or columns of the sheet with this folded name, or of every sheet."""

    sheet: str | None
    are_columns: bool
    numbers: range


def _parse(item: str | int) -> _Skip:
    match = _ITEM.fullmatch(words.fold(str(item)))
    if match is None:
        raise InputError(
            Option("skip"),
            " takes a line (12), lines (12-15) or a column (c3), in every sheet or in one "
            f"(Data:12), not {item}",
        )
    numbers = range(int(match["first"]), int(match["last"] or match["first"]) + 1)
    return _Skip(match["sheet"], bool(match["column"]), numbers)


def check_skipped_sheets(sheets: Sequence[Sheet], options: ReadOptions) -> None:
    """Refuse to skip in a sheet that the file lacks, which would skip nothing."""
    names = {words.fold(sheet.name) for sheet in sheets}
    for item in options.get("skip") or ():
        if _parse(item).sheet not in {None, *names} and options.get("sheet") is None:
            raise InputError(Option("skip", [item]), " names no sheet that is read")


def _positions(numbers: Sequence[int], skips: list[_Skip]) -> set[int]:
    return {n for skip in skips for n, number in enumerate(numbers) if number in skip.numbers}


def _marked_cells(sheet: Sheet, options: ReadOptions) -> set[str]:
    """The cells that spell a mark of `missing`. A number stays, since it may be a year."""
    marks = {words.fold(mark) for mark in options.get("missing") or () if not is_number(mark)}
    if not marks:
        return set()
    return {cell for cell in set().union(*sheet.columns) if words.fold(cell) in marks}


def cleared(sheet: Sheet, options: ReadOptions) -> Sheet:
    """The sheet without the lines and columns of `skip`, and the words of `missing`."""
    skips = [_parse(item) for item in options.get("skip") or ()]
    skips = [skip for skip in skips if skip.sheet in (None, words.fold(sheet.name))]
    marked = _marked_cells(sheet, options)
    if not skips and not marked:
        return sheet
    numbers = [sheet.column_number(0, j) for j in range(len(sheet.columns))]
    columns = _positions(numbers, [skip for skip in skips if skip.are_columns])
    rows = _positions(sheet.lines, [skip for skip in skips if not skip.are_columns])
    kept = []
    for j, cells in enumerate(sheet.columns):
        gone = range(len(cells)) if j in columns else rows
        kept.append(["" if i in gone or cell in marked else cell for i, cell in enumerate(cells)])
    return replace(sheet, columns=kept)
