"""Real-time data: a series as it was published at each of many dates."""

import re
from typing import Unpack

import pandas as pd

from macronets.data.reader.options import ReadOptions
from macronets.data.reader.read import SeriesFile
from macronets.dates.periods import regular
from macronets.errors import InputError
from macronets.files import StrPath

_DAY = re.compile(r"(.*?)((?:19|20)\d\d)-?(\d\d)-?(\d\d)")
_PART = re.compile(r"(.*?)(\d\d)(?:[ :-]?([QM])|-)(\d\d?)", re.IGNORECASE)


def _vintage(heading: str, last_year: int) -> tuple[str, pd.Period] | None:
    """The variable and the vintage in a heading such as ROUTPUT65Q4, M198M11 or GDPC1_20240125."""
    try:
        if day := _DAY.fullmatch(heading):
            return day[1], pd.Period("-".join(day.groups()[1:]), "D")
        if part := _PART.fullmatch(heading):
            # Of the years with these two digits, the one nearest the vintage's last observation.
            year = last_year + (int(part[2]) - last_year + 50) % 100 - 50
            variable = part[1].removesuffix(str(year // 100))
            if (part[3] or "M").upper() == "Q":
                return variable, pd.Period(f"{year}Q{part[4]}", "Q")
            return variable, pd.Period(f"{year}-{int(part[4]):02}", "M")
    except ValueError:
        pass
    return None


def read_vintages(path: StrPath, **options: Unpack[ReadOptions]) -> pd.DataFrame:
    """Read a table of vintages, as the Philadelphia Fed and ALFRED serve them.

    Parameters
    ----------
    path
        A workbook or text file with a row for each period and a column for each vintage, headed
        like ROUTPUT65Q4, CPI98M11, GDPC1_20240125, 1995Q4, 1995-11 or 2024-01-25.
    **options
        What the file leaves open, as for `read_series`.

    Returns
    -------
    pandas.DataFrame
        Floats, with the observations' periods as the index and the vintages as the columns. Both
        are an ascending PeriodIndex; vintages that are dates are daily periods. A value that a
        vintage lacks is NaN, unless the file holds only the new and revised values.

    Raises
    ------
    InputError
        If a column is no vintage, or the columns are not all of one variable.
    """
    columns: dict[pd.Period, pd.Series] = {}
    kinds: dict[tuple[str, str, str], str] = {}
    options["periods"] = options.get("periods") or "down"
    for name, series in SeriesFile(path, **options).all_series().items():
        # Across several sheets, a name also holds its sheet's.
        pieces = (_vintage(piece, series.index[-1].year) for piece in name.split("."))
        if (found := next(filter(None, pieces), None)) is None:
            raise InputError(
                f"{path}: the heading {name!r} names no vintage: a table of vintages has a column "
                "for each, headed like ROUTPUT65Q4, GDPC1_20240125 or 1995Q4"
            )
        variable, vintage = found
        kinds.setdefault((variable, vintage.freqstr, series.index.freqstr), name)
        if len(kinds) > 1:
            both = " and ".join(map(repr, kinds.values()))
            raise InputError(f"{path}: {both} differ in variable or frequency: keep one kind")
        if not columns.setdefault(vintage, series).equals(series):
            raise InputError(f"{path}: the vintage {vintage} occurs twice, with other values")
    table = regular(pd.concat(columns, axis=1).sort_index(axis=1))
    # ALFRED can serve the new and revised values alone, which leaves a handful to most vintages.
    return table.ffill(axis=1) if table.count().median() < min(10, len(table) / 4) else table
