"""What every test returns."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from macronets.arrays import FloatArray
from macronets.errors import InputError


@dataclass(frozen=True)
class HypothesisTest:
    """A statistic and its p-value. Both are NaN, with a `reason`, where the test is undefined."""

    name: str
    null: str
    statistic: float
    pvalue: float
    reason: str = ""

    @classmethod
    def undefined(cls, name: str, null: str, reason: str) -> Self:
        """The result for input on which the statistic does not exist."""
        return cls(name, null, math.nan, math.nan, reason)

    @property
    def defined(self) -> bool:
        """Whether there is a statistic."""
        return not self.reason

    def __str__(self) -> str:
        if not self.defined:
            return f"{self.name}: undefined, as {self.reason}"
        return f"{self.name}: {self.statistic:.4g}, p = {self.pvalue:.4g} (null: {self.null})"


def paired(first: ArrayLike, second: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """Two vectors of one length. Dated series give their values on the dates that they share."""
    if _has_labels(first) and _has_labels(second):
        first, second = _on_common_dates(first, second)
    a = np.asarray(first, dtype=float)
    b = np.asarray(second, dtype=float)
    if a.ndim != 1 or a.shape != b.shape:
        raise InputError(f"two vectors of one length are needed, not shapes {a.shape}, {b.shape}")
    return a, b


def _has_labels(values: Any) -> bool:
    return hasattr(getattr(values, "index", None), "equals")


def _varying(index: Any) -> Any:
    """Without the levels that only name the series or the model."""
    fixed = [n for n in range(index.nlevels) if index.get_level_values(n).nunique() == 1]
    return index.droplevel(fixed) if len(fixed) < index.nlevels else index


def _on_common_dates(first: Any, second: Any) -> tuple[Any, Any]:
    if first.index.equals(second.index):
        return first, second
    import pandas as pd

    from macronets.dates.labels import as_dates
    from macronets.dates.periods import to_periods

    # Numbers may be the rows of two models in one table, which have none in common.
    numbered = all(pd.api.types.is_numeric_dtype(x.index) for x in (first, second))
    try:
        a, b = (as_dates(_varying(x.index)) for x in (first, second))
    except InputError:
        if numbered or not (first.index.is_unique and second.index.is_unique):
            return first, second
        # Labels that cannot be read as dates still say which values belong together.
        common = first.index[first.index.isin(list(second.index))]
        return (first.loc[common], second.loc[common]) if len(common) else (first, second)
    dated = all(isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) for index in (a, b))
    if not dated or (numbered and not first.index.isin(second.index).any()):
        return first, second
    periods = to_periods(a), to_periods(b)
    # Several errors a day have no calendar, and are paired by their times.
    if a.dtype != b.dtype or not (periods[0].has_duplicates or periods[1].has_duplicates):
        a, b = periods
    if a.has_duplicates or b.has_duplicates:
        raise InputError("a date occurs twice, so the series cannot be paired: take one horizon")
    if a.dtype != b.dtype or not a.isin(b).any():
        raise InputError(
            f"the two series have no date in common: one runs from {a.min()} to {a.max()}, and the "
            f"other from {b.min()} to {b.max()}"
        )
    common = a.intersection(b).sort_values()
    return first.set_axis(a).loc[common], second.set_axis(b).loc[common]


def unusable(*vectors: FloatArray, least: int = 2) -> str:
    """Why no test can be run on the vectors, or an empty string."""
    if len(vectors[0]) < least:
        return f"there are fewer than {least} observations"
    if not all(np.isfinite(vector).all() for vector in vectors):
        return "some values are missing or infinite"
    return ""
