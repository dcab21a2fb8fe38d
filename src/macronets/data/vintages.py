"""Real-time data: a series as it was published at each of many dates."""

import re
from typing import Unpack

import pandas as pd

from macronets.data.reader.options import ReadOptions
from macronets.data.reader.read import SeriesFile
from macronets.dates.centuries import nearest_year
from macronets.dates.doubts import UnclearDate
from macronets.dates.indexes import period_of
from macronets.dates.parser import read_dates
from macronets.dates.periods import regular
from macronets.dates.stamps import NO_YEAR, parse
from macronets.errors import InputError
from macronets.files import StrPath

# Where a variable's name ends and its vintage begins, in ROUTPUT65Q4, M198M11 or GDPC1_20240125.
_DAY = re.compile(r"(.*?)((?:19|20)\d\d-?\d\d-?\d\d)")
_PART = re.compile(r"(.*?)(\d\d)((?:[ :-]?[QM]|-)\d\d?)", re.IGNORECASE)
_HANDFUL = 10


def _split(heading: str, last_year: int) -> tuple[str, str] | None:
    """The variable in a heading, and the label of its vintage."""
    if day := _DAY.fullmatch(heading):
        return day[1], day[2]
    stamp = parse(heading)
    if stamp and stamp.kind == "T":
        return "", heading
    if part := _PART.fullmatch(heading):
        # The digits before these two may end the variable's name, so its values give the century.
        year = nearest_year(int(part[2]), last_year)
        return part[1].removesuffix(str(year // 100)), f"{year}{part[3]}"
    return ("", heading) if stamp and stamp.kind != "Y" and stamp.year != NO_YEAR else None


def _vintages(
    columns: dict[str, pd.Series], date_order: str | None
) -> dict[str, tuple[str, pd.Period]]:
    """The variable and the vintage of each column."""
    headings = {}
    for name, series in columns.items():
        # Across several sheets, a name also holds its sheet's.
        pieces = (_split(piece, series.index[-1].year) for piece in (*name.split("."), name))
        headings[name] = next(filter(None, pieces), ("", ""))
    try:
        stamps = read_dates((label for _, label in headings.values()), date_order=date_order).stamps
    except UnclearDate as error:
        raise InputError(f"{error.cause}: write it like 1995Q4, 1995M11 or 1995-11-15") from None
    vintages = {}
    for name, (variable, label) in headings.items():
        if label not in stamps or stamps[label].kind == "Y":
            raise InputError(
                f"the heading {name!r} names no vintage: a table of vintages has a column for "
                "each, headed like ROUTPUT65Q4, GDPC1_20240125 or 1995Q4"
            )
        vintages[name] = variable, period_of(stamps[label])
    return vintages


def _by_vintage(
    by_name: dict[str, pd.Series], date_order: str | None
) -> dict[pd.Period, pd.Series]:
    """The columns under their vintages, if all are of one variable and frequency."""
    columns: dict[pd.Period, pd.Series] = {}
    first_of_kind: dict[tuple[str, str, str], str] = {}
    for name, (variable, vintage) in _vintages(by_name, date_order).items():
        series = by_name[name]
        first_of_kind.setdefault((variable, vintage.freqstr, series.index.freqstr), name)
        if len(first_of_kind) > 1:
            both = " and ".join(map(repr, first_of_kind.values()))
            raise InputError(f"{both} differ in variable or frequency: keep one kind")
        if not columns.setdefault(vintage, series).equals(series):
            raise InputError(f"the vintage {vintage} occurs twice, with other values")
    return columns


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
    options["periods"] = options.get("periods") or "down"
    by_name = SeriesFile(path, **options).all_series()
    try:
        columns = _by_vintage(by_name, options.get("date_order"))
    except InputError as error:
        raise InputError(f"{path}: ", error) from None
    table = regular(pd.concat(columns, axis=1).sort_index(axis=1))
    # ALFRED can serve the new and revised values alone, which leaves a handful to most vintages.
    only_changes = table.count().median() < min(_HANDFUL, len(table) / 4)
    return table.ffill(axis=1) if only_changes else table
