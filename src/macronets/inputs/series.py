"""One column as floats on the calendar that its values keep."""

from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from macronets.dates.labels import on_dates
from macronets.dates.periods import frequency, label, regular, to_periods
from macronets.errors import InputError

_LEAST_FOR_A_CALENDAR = 4  # values, before their spacing counts for more than that of the rows
_QUOTED = 40  # characters of a value


def observed(values: Any, name: str) -> pd.Series:
    """One series `on_calendar`, and `trimmed`."""
    return trimmed(on_calendar(values, name), name)


def on_calendar(values: Any, name: str) -> pd.Series:
    """One series in the form of `dates.periods`."""
    series = _as_floats(values if isinstance(values, pd.Series) else pd.Series(values), name)
    try:
        series = regular(_on_periods(_with_dates(series)))
    except InputError as error:
        raise InputError(f"{name}: ", error) from None
    infinite = series.index[np.isinf(series.to_numpy())]
    if len(infinite):
        raise InputError(
            f"{name} is infinite at {label(infinite[0])}: correct it or mark it as missing"
        )
    return series


def trimmed(series: pd.Series, name: str) -> pd.Series:
    """From the first value that is known to the last."""
    held = np.flatnonzero(series.notna())
    if len(held) == 0:
        raise InputError(f"{name} has no values: choose another series")
    return series.iloc[held[0] : held[-1] + 1]


def _as_floats(series: pd.Series, name: str) -> pd.Series:
    if series.dtype.kind in "mMc":  # NumPy would make floats of times and of complex numbers
        raise _not_numbers(series, name)
    try:
        if series.dtype == object:
            series = series.where(series.notna())  # pandas.NA is no float
        return series.astype(float)
    except (TypeError, ValueError):
        raise _not_numbers(series, name) from None


def _not_numbers(series: pd.Series, name: str) -> InputError:
    held = series.dropna()
    wrong = held[pd.to_numeric(held.astype(str), errors="coerce").isna()]
    example = next(iter(wrong if len(wrong) else held), "")
    return InputError(
        f"{name} holds values that are not numbers, such as {str(example)[:_QUOTED]!r}: "
        "convert them with pandas.to_numeric, or categories with pandas.get_dummies"
    )


def _with_dates(series: pd.Series) -> pd.Series:
    """Indexed by dates, periods or steps, without its blank lines."""
    if series.index.hasnans:
        series = series[series.index.notna() | series.notna()]
    series = on_dates(series, drop_totals=True)
    index = series.index
    if is_numeric_dtype(index) and index.is_unique and not index.is_monotonic_increasing:
        raise InputError(
            f"the rows are numbered out of order, from {index[0]} to {index[-1]}: index them "
            "by their dates, keep this order with reset_index(drop=True), or use sort_index()"
        )
    return series


def _on_periods(series: pd.Series) -> pd.Series:
    """A column of a frame may be of a lower frequency than the rows, with NaN between."""
    if not isinstance(series.index, pd.PeriodIndex | pd.DatetimeIndex) or series.empty:
        return series
    periods = to_periods(series.index)
    if _LEAST_FOR_A_CALENDAR <= series.count() < len(series):
        held = series.dropna()
        own = to_periods(held.index)
        if frequency(own) != frequency(periods):
            series, periods = held, own
    if periods.has_duplicates and not series.index.has_duplicates:
        period = periods[periods.duplicated()][0]
        first, second = series.index[periods == period][:2]
        raise InputError(
            f"{first} and {second} fall in one period, {label(period)}: keep one value for each "
            "period, or resample"
        )
    return series if periods is series.index else series.set_axis(periods)
