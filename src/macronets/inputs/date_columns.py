"""Where a frame keeps its dates."""

from collections.abc import Hashable, Mapping

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_numeric_dtype

from macronets.dates.labels import are_serial_days, as_dates, from_parts
from macronets.dates.periods import to_periods
from macronets.errors import InputError

_DATE_NAMES = ("ds", "date", "time", "period", "timestamp", "datetime", "time_period")
_UNIT_NAMES = ("year", "quarter", "month", "week", "day")
_DATE_KINDS = ("period", "datetime64", "datetime", "date")


def is_text(column: pd.Series) -> bool:
    held = column.dropna()
    return len(held) > 0 and bool(pd.to_numeric(held.astype(object), errors="coerce").isna().all())


def holds_dates(column: pd.Series) -> bool:
    """Whether a column is of dates, going by its values. Numbers must count up as periods do."""
    values = pd.Index(column.dropna().unique())
    try:
        dates = as_dates(values)
        if not isinstance(dates, pd.PeriodIndex | pd.DatetimeIndex):
            return False
        if not is_numeric_dtype(values):
            return True
        periods = to_periods(dates)
    except InputError:
        return infer_dtype(values) in _DATE_KINDS
    steps = np.diff(periods.asi8) // periods.freq.n
    return (
        len(steps) > 2
        and bool(np.mean(abs(steps) == 1) > 0.7)
        and abs(np.sign(steps).mean()) > 0.95
    )


def _seems_dated(column: pd.Series) -> bool:
    """Whether a column is meant as dates though it gives none, which deserves a refusal."""
    if column.dtype.kind in "iu":
        ordered = column.is_monotonic_increasing or column.is_monotonic_decreasing
        return ordered and not column.hasnans and are_serial_days(column.to_numpy(np.int64))
    if is_numeric_dtype(column) or not column.is_unique or not is_text(column):
        return False
    return bool(column.astype(str).str.contains(r"\d\d").mean() > 0.9)


def _typed(frame: pd.DataFrame) -> list[Hashable]:
    return [c for c in frame if not is_numeric_dtype(frame[c]) and holds_dates(frame[c])]


def dates_of(frame: pd.DataFrame) -> tuple[pd.Index, list[Hashable]]:
    """The dates of a frame's rows, and the columns that hold them."""
    names = {str(column).strip().lower(): column for column in frame.columns}
    if "ds" in names:
        return pd.Index(frame[names["ds"]]), [names["ds"]]
    # The rows left by a filter may be numbered like years.
    numbered = is_numeric_dtype(frame.index) and frame.index.name is None
    if holds_dates(frame.index.to_series()) and not (numbered and _typed(frame)):
        copies = [c for c in frame.columns if c == frame.index.name and holds_dates(frame[c])]
        return frame.index, copies
    typed = _typed(frame)
    found = typed + [c for c in frame if is_numeric_dtype(frame[c]) and holds_dates(frame[c])]
    units = [names[name] for name in _UNIT_NAMES if name in names]
    if not typed and "year" in names and len(units) > 1 and not {*found} - {*units}:
        return _from_units(frame, names), units
    named = [names[name] for name in (*_DATE_NAMES, "observation_date") if name in names]
    # A column of months that repeats from 1 to 12 is a predictor.
    units = [c for c in units if frame[c].is_unique]
    found = [c for c in named if c in found] or typed or found or named or units
    found = found or [column for column in frame.columns if _seems_dated(frame[column])][:1]
    if len(found) > 1:
        raise InputError(
            f"the columns {' and '.join(map(str, found))} all hold dates: make one the index, and "
            "drop the others"
        )
    return (pd.Index(frame[found[0]]), found) if found else (frame.index, [])


def _from_units(frame: pd.DataFrame, names: Mapping[str, Hashable]) -> pd.Index:
    parts = {name: frame[names[name]] for name in _UNIT_NAMES if name in names}
    try:
        if "month" in parts and not is_numeric_dtype(parts["month"]):
            months = parts["month"].astype(str).str[:3]
            parts["month"] = pd.to_datetime(months, format="%b").dt.month
        numbers = {
            name: part.astype(str).str.upper().str.lstrip("QW").to_numpy(float).astype(int)
            for name, part in parts.items()
        }
        year = numbers["year"]
        if "week" in numbers and "day" not in numbers:
            return as_dates(pd.Index(100 * year + numbers["week"]))
        if "month" in numbers:
            return from_parts(year, numbers["month"], numbers.get("day"))
        return from_parts(year, 3 * numbers["quarter"]).asfreq("Q")
    except (KeyError, ValueError):
        raise InputError(
            f"the columns {', '.join(parts)} give no dates: make one column of dates from them"
        ) from None
