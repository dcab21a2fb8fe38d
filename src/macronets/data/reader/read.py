"""The one reader behind `data_dir`, `macronets read` and the library."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Unpack

import pandas as pd

from macronets.data.reader import choice, words
from macronets.data.reader.assemble import KINDS, assemble, kinds_of, wanted_kind
from macronets.data.reader.layout import Entry, find_entries
from macronets.data.reader.load import load_sheets
from macronets.data.reader.numbers import is_missing, is_number
from macronets.data.reader.options import ReadOptions, check_options
from macronets.data.reader.sheet import Sheet
from macronets.dates.stamps import is_dated
from macronets.errors import InputError
from macronets.files import StrPath

_GUESS = re.compile(r"(?!utf-\d+ text)(.+) text, ")


def _no_table(sheets: Sequence[Sheet]) -> InputError:
    for sheet in sheets:
        for j, (dates, cells) in enumerate(zip(sheet.columns, sheet.columns[1:], strict=False)):
            for i, (date, cell) in enumerate(zip(dates[:200], cells, strict=False)):
                if is_dated(date) and not is_missing(cell) and not is_number(cell):
                    return InputError(
                        f"{sheet.place(i, j + 1)}: {cell[:60]!r} is not a number, and no column "
                        "holds numbers: correct the values, or name a mark with --missing"
                    )
    return InputError(
        "found no periods with numbers beside them: the table needs a column or row of periods "
        "such as 1990, 1990Q1, 1990-01 or 1990-01-02 (see --date-column and --delimiter)"
    )


def _entries(sheets: Sequence[Sheet], options: ReadOptions) -> list[Entry]:
    """The series of all sheets, without those of sheets that only describe the others."""
    doubtful = [sheet.aside or words.mentions(sheet.name, words.NOTES_SHEET) for sheet in sheets]
    entries: list[Entry] = []
    short: list[Entry] = []
    for aside, sheet in sorted(zip(doubtful, sheets, strict=True), key=lambda pair: pair[0]):
        with suppress(*[InputError] if aside and entries + short else []):
            found = find_entries(sheet, options)
            # A sheet called "Index" may hold a series, and one of "Variables" a year for each.
            if any(len(entry.periods()) > (11 if aside else 1) for entry in found):
                entries += found
            elif not (aside and short):
                short += found
    entries = entries or short
    if not entries:
        raise _no_table(sheets)
    for entry in entries:
        if entry.sheet.name:
            entry.key = entry.key | {"sheet": entry.sheet.name}
    return entries


class SeriesFile:
    """The series of a file, which is read once.

    Parameters
    ----------
    path
        The file.
    **options
        What the file leaves open, as for `read_series`.

    Attributes
    ----------
    names
        A name for each series, which `series` accepts.
    """

    def __init__(self, path: StrPath, **options: Unpack[ReadOptions]) -> None:
        check_options(options)
        self.path = Path(path)
        self._options = options
        self._notes: dict[str, None] = {}
        with self._naming_the_file():
            sheets, notes = load_sheets(self.path, options)
            self._notes = dict.fromkeys(notes)
            self._entries = _entries(sheets, options)
        self._keys = [entry.key for entry in self._entries]
        main = [
            key for key, entry in zip(self._keys, self._entries, strict=True) if not entry.minor
        ]
        stem = self.path.stem.removesuffix(".csv")
        short = iter(choice.name_series(main, stem))
        full = choice.name_series(self._keys, stem)
        self.names = [
            name if entry.minor else next(short)
            for name, entry in zip(full, self._entries, strict=True)
        ]

    @property
    def notes(self) -> list[str]:
        """What was inferred about the file and about the series taken from it so far."""
        return list(self._notes)

    def matching(self, series: str | None = None) -> list[str]:
        """Names of the series whose key holds all of `series`; without it, of all series.

        Columns that only accompany a long table's values, such as regressors beside `y`, match
        when they are named.
        """
        return [self.names[n] for n in self._matching(series)]

    def series(self, series: str | None = None) -> pd.Series:
        """The one series that `series` picks, which may be left out if the file holds one."""
        found = self._matching(series)
        if len(found) > 1 and choice.differ_in_frequency_only([self._keys[n] for n in found]):
            by_kind = {kinds_of(self._entries[n])[-1]: n for n in found}
            if len(by_kind) == len(found):
                highest = by_kind[max(by_kind, key=KINDS.index)]
                found = [by_kind.get(wanted_kind(self._options) or "", highest)]
        if len(found) > 1:
            which = f"match {series!r}" if series else "are in the file"
            names = choice.listing([self.names[n] for n in found])
            parts = {4: "quarter", 12: "month"}.get(len(found))
            numbered = all(re.search(r"\b(\d\d?|[IVX]+)\b", self.names[n]) for n in found)
            if parts and numbered and kinds_of(self._entries[found[0]]) == ["Y"]:
                names += f" (if they number the {parts}s, pass --frequency {parts}ly)"
            with self._naming_the_file():
                raise InputError(f"{len(found)} series {which}: choose one with --series: {names}")
        return self._read(found[0])

    def all_series(self, series: str | None = None) -> dict[str, pd.Series]:
        """Every series of `matching`, by name."""
        return {self.names[n]: self._read(n) for n in self._matching(series)}

    def _matching(self, series: str | None) -> list[int]:
        found = list(range(len(self.names)))
        if series is not None:
            with self._naming_the_file():
                found = choice.matching(series, self.names, self._keys)
        return [n for n in found if not self._entries[n].minor] or found

    def _read(self, n: int) -> pd.Series:
        entry, name = self._entries[n], self.names[n]
        with self._naming_the_file():
            series, notes = assemble(entry, name, self._options)
        series.attrs |= {"code": int(entry.code)} if entry.code.isdecimal() else {}
        self._notes |= dict.fromkeys([*entry.notes, *(f"{name}: {note}" for note in notes)])
        return series

    @contextmanager
    def _naming_the_file(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            guess = next(filter(None, map(_GUESS.match, self._notes)), None)
            hint = ""
            if guess and not self._options.get("encoding"):
                hint = f" (the text was taken for {guess[1]}: if it is garbled, pass --encoding)"
            raise InputError(f"{self.path}: {error}{hint}") from None


def read_series(
    path: StrPath, series: str | None = None, **options: Unpack[ReadOptions]
) -> pd.Series:
    """Read one series from a file, laid out as its publisher serves it.

    Parameters
    ----------
    path
        Delimited text, xlsx, xls, ods, Stata or Parquet, also as gz or inside a zip.
    series
        A column name, or codes or labels joined by dots that are all in the series' key, in any
        letter case. Needed if the file holds several series.
    **options
        Settle what the file leaves open: `sheet`, `encoding`, `delimiter`, `decimal` ("point",
        "comma"), `parentheses` ("negative", "positive"), `missing` (a list of marks),
        `date_order` ("dmy", "mdy", "ymd"), `century`, `date_column`, `periods` ("down",
        "across"), `frequency` ("annual", "half-yearly", "quarterly", "monthly", "daily"),
        `duplicates` ("first", "last") and `skip` (a list of lines).

    Returns
    -------
    pandas.Series
        Named floats on an ascending PeriodIndex, from the first value to the last. A missing
        year, quarter or month is NaN; daily data hold the observed days.

    Raises
    ------
    InputError
        If the file is ambiguous or holds no such series. The message gives the cause, the line
        and the option that settles it.
    """
    return SeriesFile(path, **options).series(series)
