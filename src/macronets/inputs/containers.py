"""The containers in which series arrive, and how a frame is laid out."""

from collections.abc import Hashable, Iterator, Mapping, ValuesView
from contextlib import suppress
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from macronets.dates.labels import as_dates
from macronets.dates.periods import frequency, label, regular, to_periods
from macronets.errors import InputError
from macronets.inputs.date_columns import dates_of, holds_dates, is_text
from macronets.inputs.names import by_name, numbered, one_line
from macronets.inputs.vintages import from_releases, is_vintage_table

_LEAST_HEADINGS = 8


class Layout(NamedTuple):
    """The columns of each group of rows. A wide frame is one group, under the key None."""

    groups: dict[str | None, dict[str, Any]]
    target: str | None = None  # the column that the frame's own convention marks as the series


def native(data: Any) -> Any:
    """Frames and series of other libraries as pandas objects. Anything else is left alone."""
    if isinstance(data, np.ma.MaskedArray):
        return np.ma.filled(data.astype(float), np.nan)
    if isinstance(data, Iterator | ValuesView):
        return list(data)
    if isinstance(data, pd.Series | pd.DataFrame | np.ndarray | Mapping | list | tuple | str):
        return data
    if isinstance(data, pd.Index | pd.api.extensions.ExtensionArray | range):
        return np.asarray(data)
    import narwhals

    wrapped = narwhals.from_native(data, allow_series=True, pass_through=True)
    wrapped = wrapped.collect() if isinstance(wrapped, narwhals.LazyFrame) else wrapped
    return wrapped.to_pandas() if hasattr(wrapped, "to_pandas") else data


def layout(data: Any, stem: str = "y") -> Layout:
    """Whatever holds series, as its columns. Those without names are called after `stem`."""
    data = native(data)
    if isinstance(data, list | tuple) and any(np.ndim(native(item)) for item in data):
        if len(data) == 2 and _are_dates(data[0]) and np.shape(data[0]) == np.shape(data[1]):
            return layout(pd.Series(native(data[1])).set_axis(pd.Index(data[0])), stem)
        if any(isinstance(native(item), pd.Series | pd.DataFrame) for item in data):
            return Layout(
                {None: numbered(pair for item in data for pair in series_in(item, stem).items())}
            )
        if len(data) < np.size(data[0]):
            return Layout({None: numbered((stem, np.asarray(item)) for item in data)})
        if len({np.shape(item) for item in data}) > 1:
            raise InputError("the rows of the data differ in length")
        data = pd.DataFrame(data) if isinstance(data[0], list | tuple) else np.array(data)
    elif isinstance(data, list | tuple) and data and isinstance(data[0], Mapping):
        data = pd.DataFrame(data)
    if isinstance(data, np.ndarray) and (data.ndim == 2 or data.dtype.names):
        if not data.dtype.names:  # columns stay arrays, to be matched by position
            return Layout({None: numbered((stem, column) for column in data.T)})
        data = pd.DataFrame(data)
    if isinstance(data, Mapping):
        return _of_mapping(data, stem)
    data = from_releases(data)
    if is_vintage_table(data):
        return Layout({None: {one_line(data.attrs.get("name", stem)): data}})
    if isinstance(data, pd.Series) and data.index.nlevels > 1:
        data = data.to_frame(stem if data.name is None else data.name)
    if isinstance(data, pd.DataFrame):
        return _of_frame(data)
    if isinstance(data, pd.Series):
        return Layout({None: {one_line(stem if data.name in (None, "") else data.name): data}})
    if isinstance(data, list | tuple | np.ndarray) and np.ndim(data) == 1:
        return Layout({None: {stem: np.asarray(data)}})
    raise InputError(
        f"{'exog' if stem == 'x' else 'the data'} must be a series, a frame, a mapping or an array "
        f"of one or two dimensions, not a {type(data).__name__}: read a file with "
        "macronets.read_series"
    )


def _are_dates(item: Any) -> bool:
    return np.ndim(item) == 1 and pd.Index(item).inferred_type.startswith(("date", "period"))


def series_in(data: Any, stem: str = "y") -> dict[str, Any]:
    """One entry for each series: a long frame's are named by their keys."""
    return flattened(layout(data, stem))


def flattened(found: Layout) -> dict[str, Any]:
    """The columns of all groups, named by group and, if it has several, by column."""
    return by_name(
        (column if key is None else key if len(columns) == 1 else (key, column), values)
        for key, columns in found.groups.items()
        for column, values in columns.items()
    )


def _of_mapping(data: Mapping[Any, Any], stem: str) -> Layout:
    values = {key: native(value) for key, value in data.items()}
    if values and all(isinstance(value, Real) for value in values.values()):
        return Layout({None: {stem: pd.Series(values)}})
    bare = [v for v in values.values() if np.ndim(v) == 1 and not _is_labelled(v)]
    if len(bare) == len(values) > 1 and len(set(map(len, bare))) == 1:
        frame = pd.DataFrame({key: pd.Series(value).array for key, value in values.items()})
        if dates_of(frame)[1]:
            return _of_frame(frame)
    pairs = []
    for key, value in values.items():
        inner = series_in(value)
        pairs += [(key if len(inner) == 1 else (key, name), x) for name, x in inner.items()]
    return Layout({None: by_name(pairs)})


def _is_labelled(values: Any) -> bool:
    return isinstance(values, pd.Series) and not values.index.equals(pd.RangeIndex(len(values)))


def _without_codes(frame: pd.DataFrame) -> tuple[pd.DataFrame, Mapping[Hashable, Any]]:
    """FRED-MD and FRED-QD, read as they are served, have rows of codes above their values."""
    for cells in (frame.index, frame.iloc[:, 0]):
        heads = [str(cell).lower().rstrip(":") for cell in list(cells[:2])]
        if "transform" in heads:
            row = heads.index("transform")
            return frame.iloc[row + 1 :], frame.iloc[row].dropna().to_dict()
    return frame, {}


def _of_frame(frame: pd.DataFrame) -> Layout:
    if frame.columns.empty:
        return Layout({None: {}})
    frame = frame.set_axis(list(numbered((one_line(c), None) for c in frame.columns)), axis=1)
    keys = []
    if frame.index.nlevels > 1:
        levels = [one_line(name or f"level {n}") for n, name in enumerate(frame.index.names)]
        frame, keys = frame.rename_axis(levels).reset_index(), levels
    frame, codes = _without_codes(frame)
    dates, used = dates_of(frame)
    _require_series_in_columns(frame, bool(used))
    frame = frame.drop(columns=used).set_axis(dates.rename(None))
    if dates.hasnans:  # blank lines
        frame = frame[dates.notna() | frame.notna().any(axis=1)]
    if not is_numeric_dtype(frame.index):
        with suppress(InputError):  # once for all the series, or else by each with its own message
            places, distinct = frame.index.factorize(use_na_sentinel=False)
            frame = frame.set_axis(as_dates(distinct)[places])
    frame, keys = _keyed(frame, [c for c in frame.columns if c in keys or c == "unique_id"])
    if frame[keys].isna().any(axis=None):
        raise InputError(f"a row has no {' or '.join(keys)}: drop it or give it one")
    columns = [c for c in frame.columns if c not in keys]
    groups = frame.groupby(keys, sort=False, observed=True) if keys else [(None, frame)]
    found: dict[str | None, dict[str, Any]] = {}
    for key, rows in groups:
        own = found[one_line(key) if keys else None] = {c: rows[c] for c in columns}
        for column in own.keys() & codes.keys():
            own[column] = own[column].copy()
            own[column].attrs["code"] = codes[column]
    return Layout(found, "y" if "y" in columns and (keys or used == ["ds"]) else None)


def _require_series_in_columns(frame: pd.DataFrame, dated: bool) -> None:
    """Headings that are vintages or periods would pass for the names of series."""
    headings = frame.columns[frame.columns.str.contains(r"\d\d")].to_series()
    if len(headings) < max(_LEAST_HEADINGS, len(frame.columns) / 2):
        return
    if not (dated or holds_dates(frame.index.to_series())):
        numbers = pd.to_numeric(headings, errors="coerce")
        if holds_dates(headings if numbers.hasnans else numbers):
            raise InputError(
                f"the periods run across the columns, from {headings.iloc[0]} on: transpose the "
                "frame, so that each row is a period"
            )
    elif headings.str.contains(r"\d\d[QM]\d\d?$|_(?:19|20)\d{6}$").all():
        raise InputError(
            f"columns such as {headings.iloc[0]} are vintages: read the file with "
            "macronets.read_vintages, or take one column"
        )


def _keyed(frame: pd.DataFrame, keys: list[str]) -> tuple[pd.DataFrame, list[str]]:
    """The columns that tell the series of a long frame apart, and the frame without mere labels."""

    def suffice(columns: list[str]) -> bool:
        return not frame.set_index(columns, append=True).index.has_duplicates

    text = [c for c in frame.columns if not is_numeric_dtype(frame[c]) and is_text(frame[c])]
    if not keys and frame.index.has_duplicates:
        counts = frame.nunique()
        codes = [c for c in frame if frame[c].dtype.kind in "iu" and 10 * counts[c] <= len(frame)]
        keys = text if text and suffice(text) else text + codes
        # As few as will do, so that a flag does not cut a series in two.
        for column in sorted(
            keys, key=lambda c: (c in text, -counts[c], -frame.columns.get_loc(c))
        ):
            if len(keys) > 1 and suffice(rest := [c for c in keys if c != column]):
                keys = rest
        keys = keys if keys and suffice(keys) else text
    elif not keys:
        keys = [c for c in text if frame[c].nunique(dropna=False) == 1][:1]
    rest = [c for c in text if c not in keys]
    if not (keys and rest):
        return frame, keys
    varying = frame.groupby(keys, observed=True)[rest].nunique(dropna=False).max()
    return frame.drop(columns=[c for c in rest if varying[c] == 1]), keys


def on_calendar(values: Any, name: str) -> pd.Series:
    """One series as floats in the form of `periods`, on the calendar that its values keep."""
    series = values if isinstance(values, pd.Series) else pd.Series(values)
    try:
        if series.dtype.kind in "mMc":
            raise TypeError
        series = series.astype(object).where(series.notna()) if series.dtype == object else series
        series = series.astype(float)
    except (TypeError, ValueError):
        held = series.dropna()
        first = [*held[pd.to_numeric(held.astype(str), errors="coerce").isna()], *held, ""][0]
        raise InputError(
            f"{name} holds values that are not numbers, such as {str(first)[:40]!r}: "
            "convert them with pandas.to_numeric, or categories with pandas.get_dummies"
        ) from None
    try:
        series = series[series.index.notna() | series.notna()] if series.index.hasnans else series
        series = series.set_axis(as_dates(series.index))
        steps = series.index
        if is_numeric_dtype(steps) and steps.is_unique and not steps.is_monotonic_increasing:
            raise InputError(
                f"the rows are numbered out of order, from {steps[0]} to {steps[-1]}: index them "
                "by their dates, keep this order with reset_index(drop=True), or use sort_index()"
            )
        series = regular(_on_periods(series))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if np.isinf(series.to_numpy()).any():
        at = label(series.index[np.isinf(series)][0])
        raise InputError(f"{name} is infinite at {at}: correct it or mark it as missing")
    return series


def _on_periods(series: pd.Series) -> pd.Series:
    """A column of a frame may be of a lower frequency than the rows, with NaN between."""
    if not isinstance(series.index, pd.PeriodIndex | pd.DatetimeIndex) or series.empty:
        return series
    held = series.notna().to_numpy()
    periods = to_periods(series.index)
    if 3 < held.sum() < len(series):
        own = to_periods(series.index[held])
        if frequency(own) != frequency(periods):
            series, periods = series[held], own
    if periods.has_duplicates and not series.index.has_duplicates:
        first, second = series.index[periods == periods[periods.duplicated()][0]][:2]
        raise InputError(
            f"{first} and {second} fall in one period, {label(periods[periods.duplicated()][0])}: "
            "keep one value for each period, or resample"
        )
    return series if periods is series.index else series.set_axis(periods)


def trimmed(series: pd.Series, name: str) -> pd.Series:
    """From the first value that is known to the last."""
    held = np.flatnonzero(series.notna())
    if len(held) == 0:
        raise InputError(f"{name} has no values: choose another series")
    return series.iloc[held[0] : held[-1] + 1]


def observed(values: Any, name: str) -> pd.Series:
    """One series `on_calendar`, and `trimmed`."""
    return trimmed(on_calendar(values, name), name)
