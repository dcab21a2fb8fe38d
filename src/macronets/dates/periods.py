"""The one form of a dated series, floats on an ascending PeriodIndex, and the choice of calendar.

A series holds every period, with NaN where a value is missing, so that a lag is always a step in
time. Days are the exception unless they run seven to the week: a weekend or a holiday is no gap.
"""

from typing import Any

import numpy as np
import pandas as pd

from macronets.arrays import IntArray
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
_WEEKDAYS = ("THU", "FRI", "SAT", "SUN", "MON", "TUE", "WED")  # day 0 is 1 January 1970
_HOUR, _DAY = 3600, 86400
_LONGEST_HOLIDAY = 14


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


def _days(dates: pd.DatetimeIndex) -> IntArray:
    """The day that each date stands for, counted from 1970.

    A midnight that has been converted to another time zone can fall on the evening before.
    """
    seconds = dates.tz_localize(None).as_unit("s").asi8
    days, clock = np.divmod(seconds, _DAY)
    times = np.unique(clock)
    if not times.any() or (times % 900).any():
        return np.asarray(days)
    universal = seconds if dates.tz is None else dates.as_unit("s").asi8
    if not (universal % _DAY).any():
        return np.asarray(universal // _DAY)
    following = np.asarray(days + (clock >= 10 * _HOUR))  # no zone is 15 hours ahead of UTC
    summer = np.ptp(seconds - following * _DAY)
    if summer > 2 * _HOUR or len(days) < 2:
        return np.asarray(days)
    if times[0] == 0 or (summer and times[0] >= 22 * _HOUR):
        return following
    # A time that follows another zone's summer, or one in UTC, is hardly the local clock's.
    in_utc = dates.tz is not None and (universal == seconds).all()
    converted = summer or (in_utc and times[0] != 12 * _HOUR)
    if converted and {_WEEKDAYS[day] for day in days % 7} == set(_WEEKDAYS) - {"FRI", "SAT"}:
        return following
    if (_months(following) == _months(days)).any():  # not all are the eve of a month
        return np.asarray(days)
    if converted or times[0] <= (12 if dates.tz is None else 18) * _HOUR:
        return following if converted else np.asarray(days)
    raise InputError(
        f"dates such as {dates[0]} may be the ends of months, or their starts in another time "
        "zone: convert them to the series' own zone, or write them without a time"
    )


def _months(days: IntArray) -> IntArray:
    return days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)


def _by_months(months: IntArray) -> str:
    step = int(np.gcd.reduce(np.diff(np.unique(months))))
    return next(letter for letter, length in _MONTHS.items() if step % length == 0)


def _week_ends(days: IntArray, length: int) -> IntArray:
    """Each day moved to the nearest one on the cycle that the latest of them keep."""
    phase = np.bincount(np.sort(days)[-13:] % length).argmax()
    return np.asarray(days + (phase - days + length // 2) % length - length // 2)


def _calendar(days: IntArray) -> str:
    days = np.unique(days)
    gaps, months = np.diff(days), _months(days)
    if len(gaps) == 0:
        return "D"
    # By the median, a stray day among months is a conflict and does not make the series daily.
    if (
        np.median(gaps) >= 26
        and months[0] < months[-1]
        and not (len(gaps) > 2 and (gaps == 28).all())
    ):
        # Events such as rate decisions keep neither to a day of the month nor to a step.
        of_month = days - months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
        near = abs(of_month - np.median(of_month)) <= 3, abs(of_month - 14) >= 11
        steps = np.diff(np.unique(months))
        if max(map(np.mean, near)) >= 0.75 or np.mean(steps == steps.min()) >= 0.9:
            return _by_months(months)
    for letter, length in (("W", 7), ("F", 14)):
        # A holiday moves a release by a day or two, and spoils two gaps.
        if len(gaps) > 1 and np.mean(gaps == length) >= 0.5:
            ends = _week_ends(days, length)
            if np.diff(ends).all() and abs(ends - days).max() <= 3:
                return letter
    return "D"


def to_periods(dates: pd.DatetimeIndex | pd.PeriodIndex, letter: str = "") -> pd.PeriodIndex:
    """Dates as periods of the frequency that their spacing shows, or of the one given.

    Days and months often stand for the longer period that they fall in, so periods are taken as
    dates too. A week is named by the day on which its dates usually fall.
    """
    if dates.hasnans:
        raise InputError("a value has no date: drop it or give it one")
    if isinstance(dates, pd.PeriodIndex):
        own = _letter(dates.freq)
        if own not in NAMES:
            return to_periods(dates.to_timestamp(), letter)
        if not letter and own in "MQ" and (np.diff(dates.asi8) == 1).any():
            return dates
        days = dates.asfreq("D", "S").asi8
        if not letter and own != "D":
            coarser = own in "MQ" and len(np.unique(days)) >= (3 if own == "M" else 8)
            letter = _by_months(_months(days)) if coarser else own
        if letter == own and not (own == "H" and (dates.asi8 % 2).any()):
            return dates
    else:
        days = _days(dates)
    letter = letter or _calendar(days)
    if letter == "D":
        return pd.PeriodIndex.from_ordinals(days, freq="D")
    if letter in _MONTHS:
        ordinals = _months(days) // _MONTHS[letter]
        if letter == "H":
            return pd.PeriodIndex.from_ordinals(2 * ordinals, freq="2Q")
        return pd.PeriodIndex.from_ordinals(ordinals, freq=letter)
    weeks = int(DAYS[letter]) // 7
    ends = _week_ends(days, 7 * weeks)
    freq = f"W-{_WEEKDAYS[ends[0] % 7]}"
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
