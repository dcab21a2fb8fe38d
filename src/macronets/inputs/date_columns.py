"""Where a frame keeps its dates."""

import re
from collections.abc import Hashable

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_numeric_dtype

from macronets.dates.doubts import UnclearDate
from macronets.dates.labels import DATE_TYPES, are_serial_days, as_dates, as_text
from macronets.dates.numbers import plain_number
from macronets.dates.periods import to_periods
from macronets.dates.stamps import YEARS, is_dated, parse
from macronets.errors import InputError
from macronets.inputs.split_dates import ENGLISH_UNITS, joined_dates, unit_columns

_DATE_NAMES = (
    *("ds", "date", "time", "period", "timestamp", "datetime"),
    *("time_period", "observation_date"),
)
_PROBES = 200  # distinct labels by which a column is judged
_ORDERED = 0.95  # the net share of steps in one direction, where numbers are periods
_CONSECUTIVE = 0.7  # and the share that lead to the very next period


def is_text(column: pd.Series) -> bool:
    """Whether the column has values, none of which is a number."""
    held = column.dropna()
    return len(held) > 0 and bool(pd.to_numeric(held.astype(object), errors="coerce").isna().all())


def holds_dates(column: pd.Series) -> bool:
    """Whether a column is of dates, going by its values. Numbers must count up as periods do.

    Dates that are ambiguous count, so that they are refused and not passed over.
    """
    values = pd.Index(column.dropna().unique()[: 10 * _PROBES]).rename(None)
    if is_numeric_dtype(values):
        return values.dtype.kind in "iuf" and (_count_periods(values) or _count_13_months(values))
    if infer_dtype(values[:_PROBES].tolist()) in (*DATE_TYPES, "period"):
        return True
    cells = as_text(values[:: len(values) // _PROBES + 1])
    if not all(map(plain_number, cells)):
        return any(map(is_dated, cells)) and all(map(parse, cells))
    numbers = pd.to_numeric(values.astype(str), errors="coerce")
    fractions = not numbers.hasnans and (numbers % 1 != 0).any()
    return _count_periods(numbers) if fractions else _are_dates(values)


def _are_dates(values: pd.Index) -> bool:
    try:
        return len(values) > 0 and not is_numeric_dtype(as_dates(values))
    except InputError as error:
        return isinstance(error, UnclearDate)


def _count_periods(numbers: pd.Index) -> bool:
    """Whether distinct numbers are periods in order. A steady trend can pass for serial days."""
    if len(numbers) <= 3 or not np.isfinite(values := numbers.to_numpy(float)).all():
        return False
    if abs(np.sign(np.diff(values)).mean()) <= _ORDERED or are_serial_days(values):
        return False
    if (values % 1).any() and int(values[0]) not in YEARS:  # spares most series the parser
        return False
    try:
        dates = as_dates(numbers)
        if is_numeric_dtype(dates):
            return False
        periods = to_periods(dates)
    except InputError as error:
        return isinstance(error, UnclearDate)
    steps = np.diff(periods.asi8) // periods.freq.n
    return bool(np.mean(abs(steps) == 1) > _CONSECUTIVE)


def _count_13_months(numbers: pd.Index) -> bool:
    """Whether numbers are months but for totals such as 201913, which make them no series."""
    totals = numbers.isin([100 * year + 13 for year in YEARS])
    return bool(totals.any()) and _count_periods(numbers[~totals])


def _seems_dated(column: pd.Series) -> bool:
    """Whether a column is meant as dates, in a frame that has no other."""
    if column.dtype.kind in "iu":
        ordered = column.is_monotonic_increasing or column.is_monotonic_decreasing
        return ordered and not column.hasnans and are_serial_days(column.to_numpy(np.int64))
    if is_numeric_dtype(column):
        return False
    if (
        column.is_unique
        and is_text(column)
        and column.astype(str).str.contains(r"\d\d").mean() > 0.9
    ):
        return True
    cells = as_text(pd.Index(column.dropna().unique()[:_PROBES]))
    return 2 * sum(map(is_dated, cells)) > len(cells) > 3


def dates_of(frame: pd.DataFrame) -> tuple[pd.Index, list[Hashable]]:
    """The labels of a frame's rows, for `as_dates` to read, and the columns that hold them."""
    names = {str(column).strip().lower(): column for column in frame.columns}
    if "ds" in names:
        return pd.Index(frame[names["ds"]]), [names["ds"]]
    written = [c for c in frame if not is_numeric_dtype(frame[c]) and holds_dates(frame[c])]
    # The rows left by a filter may be numbered like years.
    numbered = is_numeric_dtype(frame.index) and frame.index.name is None
    if not (numbered and written) and holds_dates(frame.index.to_series()):
        copies = [c for c in frame.columns if c == frame.index.name and holds_dates(frame[c])]
        return frame.index, copies
    coded = [c for c in frame if is_numeric_dtype(frame[c]) and holds_dates(frame[c])]
    units = unit_columns(frame)
    if units and {*written, *coded} <= {units["year"]}:
        return joined_dates(frame, units), list(units.values())
    named = [names[name] for name in _DATE_NAMES if name in names]
    # A column of months that repeats from 1 to 12 is a predictor.
    lone_units = [names[u] for u in ENGLISH_UNITS if u in names and frame[names[u]].is_unique]
    found = (
        [column for column in named if column in written + coded]
        or _finest(frame, _with_full_years(frame, written))
        or _finest(frame, coded)
        or named
        or lone_units
        or [column for column in frame.columns if _seems_dated(frame[column])][:1]
    )
    if len(found) > 1:
        raise InputError(
            f"the columns {' and '.join(map(str, found))} all hold dates: make one the index, and "
            "drop the others"
        )
    return (pd.Index(frame[found[0]]), found) if found else (frame.index, [])


def _with_full_years(frame: pd.DataFrame, columns: list[Hashable]) -> list[Hashable]:
    """Beside dates in full, labels such as Mar-25 more likely name contracts or surveys."""
    first = {column: str(frame[column].dropna().iloc[0]) for column in columns}
    return [column for column in columns if re.search(r"\d{4}", first[column])] or columns


def _finest(frame: pd.DataFrame, columns: list[Hashable]) -> list[Hashable]:
    """The columns of dates without those that only group another, as a fiscal year does days."""

    def groups(coarse: Hashable, fine: Hashable) -> bool:
        pairs = len(frame[[coarse, fine]].drop_duplicates())
        return bool(frame[coarse].nunique() < frame[fine].nunique() == pairs)

    return [c for c in columns if not any(groups(c, other) for other in columns if other != c)]
