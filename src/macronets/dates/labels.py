"""Labels that are dates in another form: text, objects and numbers."""

import warnings

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_bool_dtype, is_numeric_dtype

from macronets.arrays import IntArray
from macronets.errors import InputError

_YEARS = (1600, 2100)
_PART = r"^(\d{4})[ :-]?([QMHSW])(\d\d?)$"
_MONTHS = {"Q": 3, "M": 1, "H": 6, "S": 6}
_THREE_NUMBERS = r"^(\d\d?)[./-](\d\d?)[./-](\d{4})(?:[ T]0?0:00(?::00)?)?$"
_EPOCH_UNITS = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


def as_dates(index: pd.Index) -> pd.Index:
    """Periods or dates if the labels are such in any form, and otherwise whole numbers."""
    if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) or len(index) == 0:
        return index
    if index.nlevels > 1:
        raise InputError("the index has several levels: keep the one that holds the dates")
    if index.hasnans:
        raise InputError("a value has no date: drop it or give it one")
    if is_numeric_dtype(index) and not is_bool_dtype(index):
        return _from_numbers(np.asarray(index))
    values = pd.Index(list(index), dtype=object)  # without categories or Arrow types
    kind = infer_dtype(values)
    try:
        if kind == "period":
            return pd.PeriodIndex(values)
        if kind in ("date", "datetime", "datetime64"):
            return _from_objects(values)
        if kind in ("integer", "floating"):
            return _from_numbers(np.array(list(values)))
        if kind == "string":
            return _from_text(values.str.strip().str.upper())
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(
        f"the index must hold periods, dates or whole numbers, not labels such as {index[0]!r} "
        f"to {index[-1]!r}: convert them with pandas.to_datetime"
    )


def from_parts(year: IntArray, month: IntArray, day: IntArray | None = None) -> pd.Index:
    """Months or days from their numbers."""
    if not ((month >= 1) & (month <= 12)).all():
        raise ValueError("a month is not from 1 to 12")
    if day is None:
        return pd.PeriodIndex.from_ordinals(12 * (year - 1970) + month - 1, freq="M")
    return pd.DatetimeIndex(pd.to_datetime({"year": year, "month": month, "day": day}))


def _from_objects(values: pd.Index) -> pd.DatetimeIndex:
    """Offsets that change with summer time leave the local clock as the one to go by."""
    stamps = [pd.Timestamp(value) for value in values]
    if len({str(stamp.tz) for stamp in stamps}) > 1:
        stamps = [stamp.tz_localize(None) for stamp in stamps]
    return pd.DatetimeIndex(stamps)


def _are_years(numbers: IntArray) -> bool:
    return bool(_YEARS[0] <= numbers.min() and numbers.max() <= _YEARS[1])


def _from_numbers(numbers: np.ndarray) -> pd.Index:
    """Years, 20051, 200501, 20050131, 2005.083, Unix times, or else steps."""
    if (numbers % 1).any():
        months = np.round(12 * numbers)
        if not _are_years(numbers) or abs(12 * numbers - months).max() > 0.1:
            raise InputError(
                f"labels such as {numbers[numbers % 1 != 0][0]:g} are neither whole numbers nor "
                "fractions of a year: convert them with pandas.to_datetime"
            )
        return pd.PeriodIndex.from_ordinals(months.astype(np.int64) - 12 * 1970, freq="M")
    whole = numbers.astype(np.int64)
    if _are_years(whole):
        return pd.PeriodIndex.from_ordinals(whole - 1970, freq="Y")
    if _are_years(whole // 10) and np.isin(whole % 10, (1, 2, 3, 4)).all():
        length = 6 if (whole % 10).max() == 2 and len(set(whole // 10)) > 2 else 3
        return from_parts(whole // 10, length * (whole % 10)).asfreq("Q")
    if _are_years(whole // 100) and np.isin(whole % 100, range(1, 13)).all():
        if (whole % 100).max() == 4 and len(set(whole // 100)) > 2:
            return from_parts(whole // 100, 3 * (whole % 100)).asfreq("Q")
        return from_parts(whole // 100, whole % 100)
    try:
        if _are_years(whole // 100) and np.isin(whole % 100, range(1, 54)).all():
            return _weeks(whole // 100, whole % 100)
        if _are_years(whole // 10**4):
            return from_parts(whole // 10**4, whole // 100 % 100, whole % 100)
    except ValueError:
        pass
    steps = np.diff(np.unique(whole))
    if not are_serial_days(whole) and (
        len(steps) == 0 or (np.median(steps) < 7 and steps.max() < 10**4)
    ):
        return pd.Index(whole)
    for unit, size in _EPOCH_UNITS.items():
        if not (whole % (900 * size)).any() and 80_000 * size < steps.min() < 4 * 10**7 * size:
            return pd.to_datetime(whole, unit=unit, utc=True)
    raise InputError(
        f"the labels {', '.join(map(str, whole[:3]))} are whole numbers, but neither steps nor "
        "dates such as 200501 or 20050131: convert them with pandas.to_datetime, which takes a "
        "unit and an origin, or number the values 0, 1, 2"
    )


def are_serial_days(numbers: IntArray) -> bool:
    """Whether these count working days, weeks or longer periods in days from some origin."""
    steps = np.diff(np.unique(numbers)).astype(float)
    if len(steps) < 12 or numbers.min() < 3000 or numbers.max() > 10**5:
        return False
    if steps.min() == 1:
        return len(np.unique(numbers % 7)) < 7
    return any(abs(steps - length).max() < 2.5 for length in (7, 14, 30, 91, 182.5, 365))


def _weeks(years: IntArray, weeks: IntArray) -> pd.DatetimeIndex:
    """ISO weeks, by their Mondays."""
    pairs = zip(years.tolist(), weeks.tolist(), strict=True)
    return pd.DatetimeIndex([pd.Timestamp.fromisocalendar(year, week, 1) for year, week in pairs])


def _from_text(text: pd.Index) -> pd.Index:
    if text.str.fullmatch(r"\d+").all():
        return _from_numbers(text.astype(np.int64).to_numpy())
    text = text.str.replace(
        r"^\d{4}-\d\d-\d\d/(?=\d{4}-)", "", regex=True
    )  # as pandas writes weeks
    parts = text.str.replace(r"^([QHS]\d)[ -]?(\d{4})$", r"\2\1", regex=True).str.extract(_PART)
    if parts[1].notna().all() and parts[1].nunique() == 1:
        year, kind, part = parts[0].to_numpy(int), parts[1].iloc[0], parts[2].to_numpy(int)
        if kind == "W":
            return _weeks(year, part)
        months = from_parts(year, part * _MONTHS[kind])
        return months if kind == "M" else months.asfreq("Q")
    numbers = text.str.extract(_THREE_NUMBERS)
    if numbers.notna().all(axis=None):
        return _in_either_order(*numbers.to_numpy(int).T)
    if not text.str.contains(r"\d{4}").all():
        raise ValueError("a date needs its year in full")
    if text.str.match(r"\d{4}-\d\d").all():
        return _from_objects(text)
    if text.str.match(r"\d\d?[./-]\d\d?[./-]").any():
        raise ValueError("pandas would guess the order of day and month")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # that each date is parsed on its own
        return pd.to_datetime(text)


def _in_either_order(first: IntArray, second: IntArray, year: IntArray) -> pd.Index:
    """Day first or month first: the order that gives dates, or that spaces them evenly."""
    readings = []
    for month, day in ((first, second), (second, first)):
        try:
            readings.append(from_parts(year, month, day))
        except ValueError:
            continue
    if not readings:
        raise ValueError("no order gives dates")
    gaps = [np.diff(dates.unique().sort_values().asi8) for dates in readings]
    unevenness = [gap.max() / gap.min() if len(gap) else 1.0 for gap in gaps]
    return readings[int(np.argmin(unevenness))]
