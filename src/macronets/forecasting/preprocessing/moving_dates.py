"""Features of the calendar that do not keep to a season: leap days, feasts and days of the month.

Each is a column with a row for each period. A feast's column is the share of a window around it
that falls in the period, as in X-13ARIMA-SEATS (Findley and others 1998; Lin and Liu 2003).
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

import holidays
import numpy as np
import pandas as pd
from dateutil.easter import EASTER_ORTHODOX, EASTER_WESTERN, easter

from macronets.arrays import FloatArray, IntArray
from macronets.dates.periods import frequency

LEAP_YEARS = "leap years"
WORKING_DAYS = "the number of working days"
EASTER = "Easter"
ORTHODOX_EASTER = "Orthodox Easter"
LUNAR_NEW_YEAR = "the lunar New Year"
DAY_OF_MONTH = "days that recur each month"
CHRISTMAS = "Christmas and New Year"
YEARLY_CYCLE = "a yearly cycle"

Column = tuple[str, FloatArray]

_YEARS = range(1901, 2100)  # for which the lunar calendar is tabulated
# The first and the last day of each window, counted from the feast.
_WINDOWS = {
    EASTER: ((0, 0), (-2, 1), (-8, -1), (-15, -1), (-7, 7)),
    ORTHODOX_EASTER: ((0, 0), (-8, -1)),
    LUNAR_NEW_YEAR: ((0, 0), (0, 6), (-15, -1), (0, 19)),
}
_FIXED_DAYS = ((12, 24), (12, 25), (12, 26), (12, 31), (1, 1))
_HARMONICS = 4
_DAYS_IN_YEAR = 365.25
_WEEKDAYS = {7: "1111111", 6: "1111110", 5: "1111100"}


def calendar_columns(origin: Any, cycle: int, rows: int, steps: int) -> list[Column]:
    """Named columns for `rows` periods up to the origin and `steps` after it.

    There are none without dates, for years, or for days that do not fill weeks of `cycle` days.
    """
    if not isinstance(origin, pd.Period) or frequency(origin) == "Y":
        return []
    offsets = np.arange(1 - rows, steps + 1)
    if frequency(origin) == "D":
        if origin.day_of_week >= cycle or cycle not in _WEEKDAYS:
            return []
        today = np.datetime64(origin.ordinal, "D")
        days = np.busday_offset(today, offsets, weekmask=_WEEKDAYS[cycle]).astype(np.int64)
        return [*_of_feasts(days, days + 1), *_of_days(days, rows)]
    ordinals = origin.ordinal + origin.freq.n * np.append(offsets, steps + 1)
    edges = pd.PeriodIndex.from_ordinals(ordinals, freq=origin.freq).asfreq("D", "S").asi8
    starts, stops = edges[:-1], edges[1:]
    if frequency(origin) in "WF":
        return list(_of_feasts(starts, stops))
    return [*_of_lengths(starts, stops), *_of_feasts(starts, stops)]


def _of_lengths(starts: IntArray, stops: IntArray) -> Iterator[Column]:
    dates = starts.astype("M8[D]"), stops.astype("M8[D]")
    years = np.arange(dates[0][0].astype("M8[Y]"), dates[1][-1].astype("M8[Y]") + 1)
    ends_of_february = (years.astype("M8[M]") + 2).astype("M8[D]") - 1
    is_leap = (ends_of_february - years.astype("M8[D]")).astype(int) == 31 + 28
    yield LEAP_YEARS, _counts(ends_of_february[is_leap].astype(np.int64), starts, stops)
    yield WORKING_DAYS, np.busday_count(*dates) - (stops - starts) * 5 / 7


def _of_feasts(starts: IntArray, stops: IntArray) -> Iterator[Column]:
    for name, windows in _WINDOWS.items():
        feasts = _feast_days(name)
        if feasts[0] - _DAYS_IN_YEAR < starts[0] and stops[-1] < feasts[-1]:
            for first, last in windows:
                days = (feasts[:, None] + np.arange(first, last + 1)).ravel()
                yield name, _counts(days, starts, stops) / (last + 1 - first)


def _of_days(days: IntArray, rows: int) -> Iterator[Column]:
    dates = days.astype("M8[D]")
    months = dates.astype("M8[M]")
    day, month = (dates - months).astype(int) + 1, months.astype(int) % 12 + 1
    # Among working days, the first and the last of a month keep to no date.
    turns = np.diff(months.astype(int)) != 0
    yield DAY_OF_MONTH, np.append(day[0] == 1, turns) * 1.0
    yield DAY_OF_MONTH, np.append(turns, False) * 1.0
    for number in range(1, 32):
        yield DAY_OF_MONTH, (day == number) * 1.0
    for fixed_month, fixed_day in _FIXED_DAYS:
        yield CHRISTMAS, ((month == fixed_month) & (day == fixed_day)) * 1.0
    if days[rows - 1] - days[0] >= 2 * 365 - 7:  # seen once, a cycle may be a trend
        for harmonic in range(1, _HARMONICS + 1):
            angles = 2 * np.pi * harmonic * days / _DAYS_IN_YEAR
            yield YEARLY_CYCLE, np.cos(angles)
            yield YEARLY_CYCLE, np.sin(angles)


def _counts(days: IntArray, starts: IntArray, stops: IntArray) -> FloatArray:
    """How many of the ascending days lie in each period."""
    return np.asarray(days.searchsorted(stops) - days.searchsorted(starts), dtype=float)


@cache
def _feast_days(name: str) -> IntArray:
    """The feast of each year, in days from 1970."""
    if name == LUNAR_NEW_YEAR:
        # Singapore's calendar keeps the feast on its own day, and reaches furthest back.
        kept = holidays.country_holidays("SG", years=_YEARS, observed=False, language="en_US")
        latest_first = sorted(kept.get_named("Chinese New Year"), reverse=True)
        dates = sorted({date.year: date for date in latest_first}.values())
    else:
        method = EASTER_WESTERN if name == EASTER else EASTER_ORTHODOX
        dates = [easter(year, method) for year in _YEARS]
    return np.array(dates, dtype="M8[D]").astype(np.int64)
