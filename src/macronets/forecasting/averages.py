"""Averages by quarter and by year, and their growth, from history joined to simulated paths."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.dates.periods import extend, frequency
from macronets.forecasting.intervals import LEVELS, interval_chances, interval_columns
from macronets.forecasting.paths import quantiles
from macronets.forecasting.preprocessing.gaps import interpolated
from macronets.forecasting.preprocessing.sample import cycle_of

_KEYS = ["frequency", "period", "measure", "unit", "status"]
OBSERVED = "observed"
INTERPOLATED = "interpolated"
PARTLY_FORECAST = "partly forecast"
FORECAST = "forecast"
_PAST_QUARTERS = 4  # that are shown before the one in which the forecasts begin
_PAST_YEARS = 2
_DAYS_READ = 366 * (_PAST_YEARS + 3)  # enough for those years and their bases
_LARGEST_SHARE = 100.0  # a series that has passed it is no percentage
_LARGEST_RATE = 30.0  # of interest or unemployment, which may rise for years on end too
_RISING = 2 / 3  # of the periods, in which an index is higher than a year before


class _Average(NamedTuple):
    """A mean under the forecast and then under each path. It has one value if it is history."""

    values: FloatArray
    status: str


class _Row(NamedTuple):
    """A line of the table: its _KEYS, and its values under the forecast and each path."""

    keys: tuple[str, ...]
    values: FloatArray


class _Joined:
    """The latest history, and after it the forecast and the paths."""

    def __init__(self, history: pd.Series, future: FloatArray) -> None:
        days = history.index.asfreq("D", "E").asi8
        start = int(np.searchsorted(days, days[-1] - _DAYS_READ))
        self._missing = history.isna().to_numpy()[start:]
        self._past = interpolated(history.to_numpy())[start:]
        self._future = future
        # With a period on either side, which tells whether the first and last groups are whole.
        recent = history.index[start:]
        before = pd.PeriodIndex([recent[0] - 1])
        self._calendar = before.append(extend(recent, len(future) + 1))

    def by(self, unit: str) -> tuple[dict[pd.Period, _Average], pd.Period]:
        """The average of each whole quarter or year, and the one in which the forecasts begin."""
        groups = _containing(self._calendar, unit)
        ordinals = groups.asi8
        averages = {}
        for ordinal in np.setdiff1d(ordinals, ordinals[[0, -1]]):
            rows = np.flatnonzero(ordinals[1:-1] == ordinal)
            averages[groups[rows[0] + 1]] = self._average(rows)
        return averages, groups[len(self._past) + 1]

    def _average(self, rows: np.ndarray) -> _Average:
        past = rows[rows < len(self._past)]
        steps = rows[len(past) :] - len(self._past)
        total = self._past[past].sum(keepdims=True)
        if len(steps):
            total = total + self._future[steps[0] : steps[-1] + 1].sum(axis=0)
            status = PARTLY_FORECAST if len(past) else FORECAST
        else:
            status = INTERPOLATED if self._missing[past].any() else OBSERVED
        return _Average(total / len(rows), status)


def _containing(index: pd.PeriodIndex, unit: str) -> pd.PeriodIndex:
    """The quarter or year in which each period ends. Fiscal quarters keep to their own year."""
    last_month = index.freqstr[-3:] if frequency(index) in "YHQ" else "DEC"
    return index.asfreq("D", "E").asfreq(f"{unit}-{last_month}")


def is_index_or_amount(history: pd.Series, ceiling: float) -> bool:
    """Whether a series looks like one that grows in percent, and not like a rate or a balance.

    `ceiling` is the highest value that the user says it can take.
    """
    if history.min() <= 0 or ceiling <= _LARGEST_SHARE:
        return False
    if history.max() > _LARGEST_SHARE:
        return True
    # An index stays below 100 if it ends before its base year.
    changes = history.diff(cycle_of(history.index[-1])).dropna()
    return bool(history.max() > _LARGEST_RATE and (changes > 0).mean() >= _RISING)


def outlook_table(
    history: pd.Series, future: FloatArray, in_percent: bool, levels: Sequence[float] = LEVELS
) -> pd.DataFrame:
    """A row for each period and measure, with its value and the intervals at `levels`.

    `future` has a row for each step: the forecast, and then any paths. Changes are `in_percent`,
    or else in the units of the series. A quarter or year that the forecasts leave unfinished is
    left out.
    """
    joined = _Joined(history, future)
    years, first_year = joined.by("Y")
    quarters: dict[pd.Period, _Average] = {}
    rows: list[_Row] = []
    if frequency(history.index) not in "YH":
        quarters, first_quarter = joined.by("Q")
        for quarter in quarters:
            if quarter >= first_quarter - _PAST_QUARTERS:
                bases = {"qoq": quarter - 1, "yoy": quarter - 4}
                rows += _rows("quarter", quarter, quarters, bases, in_percent)
    for year in years:
        if year >= first_year - _PAST_YEARS:
            rows += _rows("year", year, years, {"yoy": year - 1}, in_percent)
            fourth = year.asfreq(year.freqstr.replace("Y", "Q", 1), "E")
            if fourth in quarters and fourth - 4 in quarters:
                change = _change(quarters[fourth], quarters[fourth - 4], in_percent)
                rows.append(_row("year", year, "q4_on_q4", change, in_percent))
    chances = interval_chances(levels)
    cells = [(*keys, values[0], *_ends(values[1:], chances)) for keys, values in rows]
    return pd.DataFrame(cells, columns=[*_KEYS, "value", *interval_columns(levels)])


def _ends(paths: FloatArray, chances: FloatArray) -> FloatArray:
    return quantiles(paths, chances) if len(paths) else np.full(len(chances), np.nan)


def _rows(
    kind: str,
    period: pd.Period,
    averages: dict[pd.Period, _Average],
    bases: dict[str, pd.Period],
    in_percent: bool,
) -> Iterator[_Row]:
    """A period's average, and its change from each base that there is."""
    yield _row(kind, period, "average", averages[period], in_percent=False)
    for measure, base in bases.items():
        if base in averages:
            change = _change(averages[period], averages[base], in_percent)
            yield _row(kind, period, measure, change, in_percent)


def _change(later: _Average, earlier: _Average, in_percent: bool) -> _Average:
    values = later.values - earlier.values
    rests_on_gap = later.status == OBSERVED and earlier.status == INTERPOLATED
    status = INTERPOLATED if rests_on_gap else later.status
    return _Average(100 * values / earlier.values if in_percent else values, status)


def _row(kind: str, period: pd.Period, measure: str, average: _Average, in_percent: bool) -> _Row:
    unit = "percent" if in_percent else "series"
    return _Row((kind, str(period), measure, unit, average.status), average.values)
