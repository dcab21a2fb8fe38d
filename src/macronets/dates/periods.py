"""The one form of a dated series, floats on an ascending PeriodIndex, and the choice of calendar.

A series holds every period, with NaN where a value is missing, so that a lag is always a step in
time. Days are the exception unless they run seven to the week: a weekend or a holiday is no gap.

The dates that hold values decide the calendar, for files and Python objects alike.

- Dates a year, six months, a quarter or a month apart stand for that period, on whichever day.
- Dates 7 or 14 days apart are weeks or fortnights, though a holiday may move some by three days.
- Dates on only some days of the week are working days, and forecasts keep to those weekdays. A
  break of over 14 days gets a note.
- Events, and dates every ten days, four weeks or two months, cannot be forecast beyond their end,
  since the next date is unknown. They can serve as predictors.
"""

from typing import Any

import numpy as np
import pandas as pd

from macronets.arrays import IntArray
from macronets.dates.days import WEEKDAYS, days_of, months_of
from macronets.errors import InputError

NAMES = {
    "Y": "annual",
    "H": "half-yearly",
    "Q": "quarterly",
    "M": "monthly",
    "F": "fortnightly",
    "W": "weekly",
    "D": "daily",
}
UNITS = {
    "Y": "year",
    "H": "half-year",
    "Q": "quarter",
    "M": "month",
    "F": "fortnight",
    "W": "week",
    "D": "day",
}
DAYS = {"Y": 365.25, "H": 182.6, "Q": 91.3, "M": 30.4, "F": 14.0, "W": 7.0, "D": 1.0}
_MULTIPLES = {("Q", 2): "H", ("W", 2): "F"}
_MONTHS = {"Y": 12, "H": 6, "Q": 3, "M": 1}
_LONGEST_HOLIDAY = 14
_SHORTEST_MONTH = 26  # in days, between first or last working days
_HOLIDAY_SHIFT = 3  # the most days by which a holiday moves a release


def _letter(freq: Any) -> str:
    letter = freq.rule_code[0]
    return str(letter if freq.n == 1 else _MULTIPLES.get((letter, freq.n), ""))


def frequency(index: pd.PeriodIndex) -> str:
    """One of the letters in NAMES."""
    if (letter := _letter(index.freq)) not in NAMES:
        raise InputError(
            f"frequency {index.freqstr} is not annual, quarterly, monthly, weekly or daily: "
            "resample the series"
        )
    return letter


def is_daily(index: pd.Index) -> bool:
    """Whether these are periods of a day, which alone may skip weekends and holidays."""
    return isinstance(index, pd.PeriodIndex) and frequency(index) == "D"


def _by_months(months: IntArray) -> str:
    step = int(np.gcd.reduce(np.diff(np.unique(months))))
    return next(letter for letter, length in _MONTHS.items() if step % length == 0)


def _week_ends(days: IntArray, length: int) -> IntArray:
    """Each day moved to the nearest one on the cycle that the latest of them keep."""
    phase = np.bincount(np.sort(days)[-13:] % length).argmax()
    return np.asarray(days + (phase - days + length // 2) % length - length // 2)


def _calendar(days: IntArray) -> str:
    """The letter of the frequency that the spacing of the days shows."""
    days = np.unique(days)
    if len(days) < 2:
        return "D"
    if _stand_for_months(days):
        return _by_months(months_of(days))
    return next((letter for letter in "WF" if _keep_to_cycle(days, int(DAYS[letter]))), "D")


def _stand_for_months(days: IntArray) -> bool:
    """Whether ascending days stand for months, or for periods of several."""
    gaps = np.diff(days)
    months = months_of(days)
    four_weekly = len(gaps) > 2 and (gaps == 28).all()
    # By the median, a stray day among months is a conflict and does not make the series daily.
    if np.median(gaps) < _SHORTEST_MONTH or months[0] == months[-1] or four_weekly:
        return False
    # Events such as rate decisions keep neither to a day of the month nor to a step.
    of_month = days - months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
    near_one_day = np.mean(abs(of_month - np.median(of_month)) <= _HOLIDAY_SHIFT)
    near_the_turn = np.mean(abs(of_month - 14) >= 14 - _HOLIDAY_SHIFT)
    steps = np.diff(np.unique(months))
    return bool(max(near_one_day, near_the_turn) >= 0.75 or np.mean(steps == steps.min()) >= 0.9)


def _keep_to_cycle(days: IntArray, length: int) -> bool:
    """A holiday moves a release by a day or two, and spoils two gaps."""
    gaps = np.diff(days)
    if len(gaps) < 2 or np.mean(gaps == length) < 0.5:
        return False
    ends = _week_ends(days, length)
    return bool(np.diff(ends).all() and abs(ends - days).max() <= _HOLIDAY_SHIFT)


def in_fiscal_years(period: pd.Period, index: pd.PeriodIndex) -> pd.Period:
    """The quarter or year of the same name in the calendar of `index`, which may be fiscal."""
    return pd.Period(str(period), index.freq)


def to_periods(dates: pd.DatetimeIndex | pd.PeriodIndex, letter: str = "") -> pd.PeriodIndex:
    """Dates as periods of the frequency that their spacing shows, or of the one given.

    Days and months often stand for the longer period that they fall in, so periods are taken as
    dates too. A week is named by the day on which its dates usually fall.
    """
    if dates.hasnans:
        raise InputError("a value has no date: drop it or give it one")
    if not isinstance(dates, pd.PeriodIndex):
        days = days_of(dates)
        return _from_days(days, letter or _calendar(days))
    own = _letter(dates.freq)
    if own not in NAMES:
        return to_periods(dates.to_timestamp(), letter)
    letter = letter or _calendar_of_periods(dates, own)
    straddle_years = own == "H" and (dates.asi8 % 2).any()
    if letter == own and not straddle_years:
        return dates
    return _from_days(dates.asfreq("D", "S").asi8, letter)


def _calendar_of_periods(periods: pd.PeriodIndex, own: str) -> str:
    """Their own frequency, or a lower one if enough of them are spaced so."""
    if own == "D":
        return _calendar(periods.asi8)
    least = {"M": 3, "Q": 8}.get(own)
    if least is None or (np.diff(periods.asi8) == 1).any() or periods.nunique() < least:
        return own
    return _by_months(periods.asfreq("M", "S").asi8)


def _from_days(days: IntArray, letter: str) -> pd.PeriodIndex:
    if letter == "D":
        return pd.PeriodIndex.from_ordinals(days, freq="D")
    if letter in _MONTHS:
        ordinals = months_of(days) // _MONTHS[letter]
        if letter == "H":
            return pd.PeriodIndex.from_ordinals(2 * ordinals, freq="2Q")
        return pd.PeriodIndex.from_ordinals(ordinals, freq=letter)
    weeks = int(DAYS[letter]) // 7
    ends = _week_ends(days, 7 * weeks)
    freq = f"W-{WEEKDAYS[ends[0] % 7]}"
    first = pd.PeriodIndex.from_ordinals(ends - 7 * (weeks - 1), freq="D").asfreq(freq)
    return pd.PeriodIndex.from_ordinals(first.asi8, freq=f"{weeks}{freq}")


def ends(index: pd.Index) -> IntArray:
    """The last day of each period, counted from 1970, or its number if there are no dates."""
    dated = isinstance(index, pd.PeriodIndex)
    return np.asarray(index.asfreq("D", "E").asi8 if dated else index, dtype=np.int64)


def working_days(index: pd.PeriodIndex, first: int, last: int) -> pd.PeriodIndex:
    """The days from `first` to `last` that fall on the weekdays that `index` lately keeps."""
    counts = np.bincount(index.asi8[-500:] % 7, minlength=7)
    days = np.arange(first, last + 1)
    return pd.PeriodIndex.from_ordinals(days[counts[days % 7] > counts.max() / 4], freq="D")


def unbroken(index: pd.Index) -> pd.Index:
    """Every period from the first of an ascending index to its last. Days keep their weekdays."""
    if not isinstance(index, pd.PeriodIndex):
        return pd.RangeIndex(index[0], index[-1] + 1)
    first, last = index.asi8[[0, -1]]
    if frequency(index) == "D":
        return working_days(index, first, last)
    return pd.PeriodIndex.from_ordinals(np.arange(first, last + 1, index.freq.n), freq=index.freq)


def require_calendar(y: pd.Series, name: str) -> None:
    """Refuse a series of which the date of the next value is unknown."""
    index = y.dropna().index
    if len(index) < 3:
        return
    if not isinstance(index, pd.PeriodIndex):
        if np.diff(index).min() > 1:
            raise InputError(
                f"{name} is numbered {', '.join(labels(index[:3]))}, with no two values in a row: "
                "index it by its dates, or number the values 0, 1, 2"
            )
        return
    letter, steps = frequency(index), np.diff(index.asi8) // index.freq.n
    if letter != "D" and steps.min() > 1:
        raise InputError(
            f"{name} has no values in consecutive {UNITS[letter]}s: use a series with fewer gaps, "
            "or number the values 0, 1, 2 to forecast them as steps"
        )
    recent = index[-100:]
    if letter == "D" and np.median(np.diff(unbroken(recent).asi8.searchsorted(recent.asi8))) > 1:
        raise InputError(
            f"the dates of {name}, such as {', '.join(labels(index[-3:]))}, keep to no calendar, "
            "so the next is unknown: resample the series, or number the values 0, 1, 2 to "
            "forecast them as steps"
        )


def on_long_breaks(index: pd.Index) -> list[str]:
    """A note on absent working days that are too many to be holidays, if there are any."""
    if not is_daily(index) or not len(breaks := index[:-1][np.diff(index.asi8) > _LONGEST_HOLIDAY]):
        return []
    return [
        f"Breaks of over {_LONGEST_HOLIDAY} days: {len(breaks)}, the last after "
        f"{label(breaks[-1])}. Each counts as one step, as a holiday does."
    ]


def regular(data: pd.Series | pd.DataFrame) -> pd.Series | pd.DataFrame:
    """`data` in the form described above. Whole-number labels count as consecutive periods."""
    data = data.astype(float)
    if isinstance(data.index, pd.DatetimeIndex):
        data = data.set_axis(to_periods(data.index))
    dated = isinstance(data.index, pd.PeriodIndex)
    if not dated and not pd.api.types.is_integer_dtype(data.index):
        raise InputError(
            f"the index must hold periods, dates or whole numbers, not {data.index.dtype}: "
            "convert it with pandas.to_datetime"
        )
    if data.index.hasnans:
        raise InputError("a value has no date: drop it or give it one")
    if data.index.has_duplicates:
        repeated = labels(data.index[data.index.duplicated()])[0]
        raise InputError(f"{repeated} occurs more than once: keep one value for each period")
    data = data.sort_index()
    daily = len(data) > 0 and is_daily(data.index)
    if daily:
        data = data.dropna(how="all")
    if len(data) == 0:
        return data
    whole = unbroken(data.index)
    if daily and (len(whole) <= np.ptp(data.index.asi8) or 2 * len(data) < len(whole)):
        return data
    if dated and ((data.index.asi8 - whole.asi8[0]) % whole.freq.n).any():
        raise InputError(f"the periods of {data.index.freqstr} overlap: index them by dates")
    return data if data.index.equals(whole) else data.reindex(whole)


def labels(index: pd.Index) -> list[str]:
    """Periods as text: 1990, 1990H1, 1990Q1, 1990-01 or 1990-01-02. A week is its last day."""
    letter = _letter(index.freq) if isinstance(index, pd.PeriodIndex) else ""
    if letter == "H":
        return [f"{1970 + quarter // 4}H{quarter % 4 // 2 + 1}" for quarter in index.asi8]
    if letter in ("M", "F", "W", "D"):  # NumPy writes these many times faster
        dates = index.asi8.astype("M8[M]") if letter == "M" else ends(index).astype("M8[D]")
        return list(np.datetime_as_string(dates).tolist())
    return list(index.astype(str))


def label(period: Any) -> str:
    """One of `labels`."""
    return labels(pd.PeriodIndex([period]))[0] if isinstance(period, pd.Period) else str(period)


def extend(index: pd.Index, steps: int) -> pd.Index:
    """`index` and the `steps` periods after it. Days keep to their weekdays."""
    last = index[-1]
    if is_daily(index):
        return index.append(working_days(index, last.ordinal + 1, last.ordinal + 7 * steps)[:steps])
    return index.append(pd.Index([last + step for step in range(1, steps + 1)], dtype=index.dtype))
