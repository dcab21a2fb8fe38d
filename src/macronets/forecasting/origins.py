"""The origins of a backtest, from a count, a slice or labels to positions in the series."""

import warnings
from collections.abc import Hashable, Iterable, Sequence
from datetime import date

import numpy as np
import pandas as pd

from macronets.checks import require_at_least
from macronets.dates.labels import as_period
from macronets.dates.periods import frequency
from macronets.errors import InputError
from macronets.inputs.history import History

Origins = int | slice | Sequence[Hashable]


def positions_of(origins: Origins, history: History, dates: list[str], horizon: int) -> list[int]:
    """The origins' positions, in order. `dates` are the labels of the series' periods."""
    finder = _Finder(history, dates)
    if isinstance(origins, str | pd.Period | date | np.datetime64):
        return [finder.one(origins)]
    if isinstance(origins, int | np.integer) and not isinstance(origins, bool):
        return _latest(origins, history, horizon)
    if isinstance(origins, slice):
        positions = _between(origins, history, finder)
    elif isinstance(origins, Iterable):
        # In order, since a model fitted at a later origin must not forecast from an earlier one.
        positions = sorted({finder.one(label) for label in origins})
    else:
        raise InputError(f"origins must be a count, a slice or a list of labels, not {origins!r}")
    if not positions:
        raise InputError(f"there is no origin in {origins!r}")
    return positions


def _latest(count: int, history: History, horizon: int) -> list[int]:
    """The last origins whose outcomes are known at every horizon."""
    periods = history.last + 1  # rows may follow that hold only the predictors' future
    if not 0 < count <= periods - horizon:
        raise InputError(f"{history.name} has {periods} periods, so not {count} origins")
    return list(range(periods - horizon - count, periods - horizon))


def _between(span: slice, history: History, finder: "_Finder") -> list[int]:
    step = span.step or 1
    require_at_least(1, step=step)
    first = history.first_origin if span.start is None else finder.touched(span.start)[0]
    last = len(history.index) - 1 if span.stop is None else finder.touched(span.stop)[-1]
    return list(range(first, last + 1, step))


class _Finder:
    """Looks labels up in a series, in whatever form they are written."""

    def __init__(self, history: History, dates: list[str]) -> None:
        self._index = history.index
        self._places = dict(zip(dates, range(len(self._index)), strict=False))
        self._series = f"{history.name}, {dates[0]} to {dates[len(self._index) - 1]}"

    def touched(self, label: Hashable) -> list[int]:
        """The positions of the periods that a label touches, as a year does its months."""
        return self._find(label)[0]

    def one(self, label: Hashable) -> int:
        """The position that a label names. Among days or weeks, a month stands for its first."""
        found, period = self._find(label)
        if len(found) > 1 and not (period and frequency(period) == "M"):
            raise self._refusal(label)
        return found[0]

    def _find(self, label: Hashable) -> tuple[list[int], pd.Period | None]:
        index = self._index
        if str(label) in self._places:
            return [self._places[str(label)]], None
        if isinstance(index, pd.PeriodIndex) and (period := _period(label, frequency(index))):
            touched = (index.start_time <= period.end_time) & (period.start_time <= index.end_time)
            if touched.any():
                return np.flatnonzero(touched).tolist(), period
        raise self._refusal(label)

    def _refusal(self, label: Hashable) -> InputError:
        return InputError(f"origin {label} is not a period of {self._series}")


def _period(label: Hashable, letter: str) -> pd.Period | None:
    """A date that fits either order has the month first, as pandas would have it."""
    if period := as_period(label, letter):
        return period
    if period := as_period(label, letter, date_order="mdy"):
        warnings.warn(
            f"the origin {label} is read as {period}: write the year first to be sure", stacklevel=2
        )
    return period
