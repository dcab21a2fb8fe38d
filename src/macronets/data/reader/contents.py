"""The series of all the sheets of a file."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from macronets.data.reader import words
from macronets.data.reader.entry import Entry
from macronets.data.reader.layout import find_entries
from macronets.data.reader.numbers import is_missing, is_number, not_a_number
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.sheet import Sheet
from macronets.data.reader.sheet_year import YEARS
from macronets.data.reader.skipping import cleared
from macronets.data.reader.year_sheets import join_years, named_alike
from macronets.dates.stamps import is_dated
from macronets.errors import InputError, Option

# A sheet called "Index" may hold a series, and one of "Variables" a year for each.
_LEAST_PERIODS = 2
_LEAST_PERIODS_IF_DOUBTFUL = 12
_ROWS_SEARCHED = 200
Found = list[tuple[Sheet, list[Entry]]]


class Contents(NamedTuple):
    """A file's series, the pieces of those that were joined from several sheets, and notes."""

    entries: list[Entry]
    pieces: list[Entry]
    notes: list[str]


def _text_beside_periods(sheet: Sheet) -> InputError | None:
    """The refusal of the first column that follows periods and holds text for values."""
    for j, (dates, cells) in enumerate(pairwise(sheet.columns)):
        dated = [i for i, date in enumerate(dates[:_ROWS_SEARCHED]) if is_dated(date)]
        texts = [i for i in dated if not is_missing(cells[i]) and not is_number(cells[i])]
        if len(dated) < _LEAST_PERIODS or not texts:
            continue
        place, text = sheet.place(texts[0], j + 1), cells[texts[0]]
        if any(is_number(cells[i]) for i in dated):
            return not_a_number(place, text)
        return InputError(f"{place}: {text[:60]!r} is not a number, and no column holds numbers")
    return None


def _no_table(sheets: Sequence[Sheet]) -> InputError:
    return next(filter(None, map(_text_beside_periods, sheets)), None) or InputError(
        "found no periods with numbers beside them: the table needs a column or row of periods "
        "such as 1990, 1990Q1, 1990-01 or 1990-01-02. If a column has them, name it with ",
        Option("date_column"),
        ", or give the right ",
        Option("delimiter"),
    )


def _doubtful(sheets: Sequence[Sheet]) -> set[str]:
    """The sheets that may only describe the others, by their names or their size."""
    likely = (s for s in sheets if s.aside or words.mentions(s.name, words.NOTES_SHEET))
    return {sheet.name for sheet in likely} - named_alike(sheets)


def _by_sheet(sheets: Sequence[Sheet], doubtful: set[str], options: ReadOptions) -> Found:
    """The series of each sheet. A doubtful one may be refused without harm if others hold any."""
    found: Found = []
    for sheet in sorted(sheets, key=lambda sheet: sheet.name in doubtful):
        try:
            entries = find_entries(sheet, options)
        except InputError:
            if sheet.name in doubtful and found:
                continue
            raise
        for entry in entries if sheet.name else ():
            entry.key = entry.key | {"sheet": sheet.name}
        if entries:
            found.append((sheet, entries))
    return found


def _long_and_short(found: Found, doubtful: set[str]) -> tuple[list[Entry], list[Entry]]:
    """The series of the sheets that hold data, and of those with too few periods to tell."""
    long: list[Entry] = []
    short: list[Entry] = []
    for sheet, entries in found:
        is_doubtful = sheet.name in doubtful
        least = _LEAST_PERIODS_IF_DOUBTFUL if is_doubtful else _LEAST_PERIODS
        if any(len(entry.periods()) >= least for entry in entries):
            long += entries
        elif not (is_doubtful and short):
            short += entries
    return long, short


def _check_holds_no_year(sheet: Sheet, options: ReadOptions) -> None:
    """Refuse to join the other years without one whose numbers were not understood."""
    cells = (cell for column in cleared(sheet, options).columns for cell in column)
    if any(is_number(cell) and not YEARS.fullmatch(cell) for cell in cells):
        raise InputError(
            f"sheet {sheet.name!r} holds numbers, but not under periods as the other years do: "
            "write its periods in full, or leave it out with ",
            Option("skip", [f"{sheet.name}:1-{sheet.lines[-1]}"]),
        )


def find_contents(sheets: Sequence[Sheet], options: ReadOptions) -> Contents:
    """The series of all sheets, without those of sheets that only describe the others."""
    doubtful = _doubtful(sheets)
    found = _by_sheet(sheets, doubtful, options)
    joined, joined_sheets = join_years(found)
    pieces = [entry for sheet, entries in found if sheet.name in joined_sheets for entry in entries]
    apart = [(sheet, entries) for sheet, entries in found if sheet.name not in joined_sheets]
    long, short = _long_and_short(apart, doubtful)
    entries = joined + long or short
    if not entries:
        raise _no_table(sheets)

    read = {strip.sheet.name for entry in entries for strip in entry.strips}
    unread = sorted(named_alike(sheets) - read)
    for sheet in sheets:
        if joined and sheet.name in unread:
            _check_holds_no_year(sheet, options)
    notes = [f"no series was read from the sheets {', '.join(unread)}"] if unread else []
    return Contents(entries, pieces, notes)
