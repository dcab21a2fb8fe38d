"""The Phillips curve of Stock and Watson (1999), as McNelis and McAdam (2005) estimate it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import BoolArray, FloatArray
from macronets.cloning import seeded_clone
from macronets.dates.periods import frequency
from macronets.errors import InputError
from macronets.forecasting.forecasters import MISSING_INPUT, Forecast, Past
from macronets.lags import complete_rows, difference, lag_matrix, shifted
from macronets.models.base import details_of, refit
from macronets.statistics.criteria import information_criterion

YEAR = 12


def _monthly(series: pd.Series) -> pd.Series:
    if frequency(series.index) != "M":
        raise InputError(f"{series.name} must be monthly for this Phillips curve")
    return series


def twelve_month_inflation(prices: pd.Series) -> pd.Series:
    """100 ln(P_t / P_(t-12)): eq. 2 with h = 12."""
    if (_monthly(prices) <= 0).any():
        raise InputError(f"{prices.name} must be a price index, but has values of zero or less")
    return 100 * np.log(prices).diff(YEAR)


def phillips_variables(prices: pd.Series, unemployment: pd.Series) -> pd.DataFrame:
    """Twelve-month `inflation`, annualised `monthly` inflation, and changes in `unemployment`."""
    rates = pd.DataFrame({"inflation": twelve_month_inflation(prices)})
    monthly = 100 * YEAR * np.log(prices).diff()
    return rates.assign(monthly=monthly, unemployment=_monthly(unemployment).diff())


def without_seasons(prices: pd.Series, first: pd.Period, last: pd.Period) -> pd.Series:
    """The index less each calendar month's mean excess inflation from `first` to `last`."""
    changes = np.log(_monthly(prices).where(prices > 0)).diff()[first:last]
    means = changes.groupby(changes.index.month).mean().reindex(range(1, YEAR + 1))
    factors = np.exp((means - means.mean()).fillna(0).cumsum())
    return prices / factors[prices.index.month].to_numpy()


def as_past(variables: pd.DataFrame) -> Past:
    """The whole of `phillips_variables` as a forecaster sees it."""
    return Past(variables["inflation"].to_numpy(), variables.iloc[:, 1:].to_numpy())


def hannan_quinn(X: FloatArray, y: FloatArray, most: int, others: int) -> tuple[int, int]:
    """The lags that `LagSearch` picks from two blocks of these widths, in a tenth of its time.

    With the first block last, one QR factorisation gives the sum of squares for each of its orders.
    """
    columns = [np.ones(len(y)), X[:, most + others :], X[:, most : most + others], X[:, :most], y]
    triangle = np.asarray(np.linalg.qr(np.column_stack(columns), mode="r"))
    scores = {}
    for k in range(1, others + 1):
        size = 1 + X.shape[1] - most - others + k
        kept = np.hstack([triangle[:, :size], triangle[:, -most - 1 :]])
        left = np.cumsum(np.asarray(np.linalg.qr(kept, mode="r"))[::-1, -1] ** 2)[::-1].tolist()
        for m in range(1, most + 1):
            scores[m, k] = information_criterion("hq", left[size + m], len(y), size + m)
    return min(sorted(scores), key=scores.__getitem__)


def _lags_of_the_target(horizon: int) -> int:
    """Footnote 9 adds a year of them, which only a one-month forecast can know."""
    return YEAR if horizon == 1 else 0


class Regression(NamedTuple):
    """The complete rows on the chosen lags, and the `columns` of all inputs that those are."""

    X: FloatArray
    y: FloatArray
    lags: tuple[int, ...]
    columns: list[int]


@dataclass
class PhillipsCurve:
    """A direct forecast of twelve-month inflation, with the other `phillips_variables` as exog.

    Parameters
    ----------
    max_lags, lags
        Of inflation and of unemployment: the most that Hannan-Quinn may choose on the linear
        model, or else those to take.
    form
        "changes" is eq. 1: it regresses y_t, the inflation from t to t + 12 less that of month t,
        on changes of monthly inflation and of unemployment dated t or earlier. One month ahead it
        also has y_(t-1) to y_(t-12), as in footnote 9; y_(t-1) is not known before t + 11.
        "levels" regresses twelve-month inflation on its own latest values and unemployment's.
    lags_first
        Whether the lags are chosen before the lags of y are added.
    window
        The number of latest rows that it is fitted to, if not all.
    """

    regressor: Any
    max_lags: tuple[int, int] = (12, 6)
    lags: tuple[int, int] | None = None
    form: Literal["changes", "levels"] = "changes"
    lags_first: bool = True
    window: int | None = None
    fits_: dict[int, tuple[Any, Regression]] = field(default_factory=dict, init=False, repr=False)

    def reach(self, horizon: int) -> int:
        """How many months before its target a row's oldest variable is dated."""
        m, k = self.max_lags
        if self.form == "levels":
            return horizon + max(m, k) - 1
        return YEAR + max(m, k - 1, _lags_of_the_target(horizon))

    def inputs(self, past: Past, horizon: int) -> tuple[FloatArray, FloatArray]:
        """Row s holds the inputs of a forecast made at s, and what its target is measured from."""
        if not 1 <= horizon <= YEAR:
            raise InputError(f"the horizon must be 1 to {YEAR} months, not {horizon}")
        m, k = self.max_lags
        monthly, unemployment = past.exog.T
        if self.form == "levels":
            blocks = [lag_matrix(past.y, m), lag_matrix(unemployment, k)]
            return np.hstack(blocks), np.zeros(len(past.y))
        base, unemployment = (shifted(x, horizon - YEAR) for x in (monthly, unemployment))
        overlapping = lag_matrix(past.y - shifted(monthly, -YEAR), _lags_of_the_target(horizon))
        blocks = [lag_matrix(difference(base), m), lag_matrix(unemployment, k), overlapping]
        return np.hstack(blocks), base

    def usable(self, past: Past, horizon: int, least_rows: int) -> tuple[BoolArray, BoolArray]:
        """The rows that are complete, and those of them that have enough to fit on as origins."""
        inputs, _ = self.inputs(past, horizon)
        complete = np.isfinite(inputs.sum(axis=1) + shifted(past.y, horizon))
        known = shifted(np.cumsum(complete, dtype=float), -horizon)
        return complete, complete & (known >= max(least_rows, inputs.shape[1] + 2))

    def regression(self, past: Past, horizon: int, lags: tuple[int, ...] = ()) -> Regression:
        """What the regressor is fitted to. No target is dated after the origin."""
        inputs, base = self.inputs(past, horizon)
        X, y, _ = complete_rows(inputs, shifted(past.y, horizon) - base)
        if self.window:
            X = X[-self.window :]
            y = y[-self.window :]
        most = self.max_lags[0]
        blocks = sum(self.max_lags)
        judged = X[:, :blocks] if self.lags_first else X
        m, k = lags or self.lags or hannan_quinn(judged, y, *self.max_lags)
        columns = [*range(m), *range(most, most + k), *range(blocks, X.shape[1])]
        return Regression(X[:, columns], y, (m, k), columns)

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self.fits_ = {}
        for horizon in horizons:
            rows = self.regression(past, horizon)
            self.fits_[horizon] = seeded_clone(self.regressor, seed).fit(rows.X, rows.y), rows

    def refit(self, past: Past) -> None:
        for horizon, (model, chosen) in self.fits_.items():
            refit(model, *self.regression(past, horizon, chosen.lags)[:2])

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        return [self._forecast(past, horizon) for horizon in self.fits_]

    def _forecast(self, past: Past, horizon: int) -> Forecast:
        model, chosen = self.fits_[horizon]
        inputs, base = self.inputs(past, horizon)
        X = inputs[-1:, chosen.columns]
        if np.isnan(X).any():
            return MISSING_INPUT
        details = dict(zip(("inflation_lags", "unemployment_lags"), chosen.lags, strict=True))
        value = float(model.predict(X)[0] + base[-1])
        return Forecast(value, {"base": float(base[-1]), **details, **details_of(model, X)})
