"""The threshold autoregression with two regimes."""

import math
from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.checks import require_at_least, require_one_of
from macronets.errors import InputError
from macronets.models.base import Details, Regressor
from macronets.models.design import Standardised, with_intercept
from macronets.numerics.linalg import least_squares
from macronets.statistics.criteria import penalty


class ThresholdVariable(NamedTuple):
    """A lag, the sum or difference of two, or the product of their distances from `centres`."""

    lags: tuple[int, ...]
    operator: str = ""
    centres: tuple[float, float] = (0.0, 0.0)

    def of(self, X: FloatArray) -> FloatArray:
        """The variable at each row of X."""
        first, second = X[:, self.lags[0] - 1], X[:, self.lags[-1] - 1]
        if self.operator == "*":
            return (first - self.centres[0]) * (second - self.centres[1])
        return first + {"": 0.0, "+": 1.0, "-": -1.0}[self.operator] * second

    def __str__(self) -> str:
        names = [f"y(t-{lag})" for lag in self.lags]
        if self.operator == "*":
            names = [f"({n} {-c:+.4g})" for n, c in zip(names, self.centres, strict=True)]
        return f" {self.operator} ".join(names)


class _Split(NamedTuple):
    criterion: float
    threshold: float
    orders: tuple[int, int]


class ThresholdAutoregression(Regressor):
    """Two linear regimes, switched by whether a function of the lags exceeds a threshold (SETAR).

    The columns of X are lags 1, 2, and so on. Whatever is not given is chosen by an exhaustive
    search on log(SSR / n) plus the criterion's charge for the coefficients. If the sample is too
    small or too tied for any split, there is one regime and `threshold_` is infinite.

    Parameters
    ----------
    delay
        The lag that is the threshold variable.
    threshold
        The low regime holds up to and including this value. It needs `delay`.
    orders
        The number of lags in the low and the high regime; each has an intercept.
    variables
        The candidates when `delay` is None: "lags", or "pairs" for these and also the sums,
        differences and centred products of any two, squares included.
    trim
        The least share of the rows that the search leaves in a regime.
    criterion
        "aic", "bic" or "hq".

    Attributes
    ----------
    variable_, threshold_, orders_
        The specification. `refit` keeps it.
    coef_
        A row (intercept, slopes) for the low regime and one for the high, padded with zeros.
    sigma_
        The residuals' standard deviation.
    """

    def __init__(
        self,
        delay: int | None = None,
        threshold: float | None = None,
        orders: tuple[int, int] | None = None,
        *,
        variables: str = "lags",
        trim: float = 0.15,
        criterion: str = "bic",
    ) -> None:
        self.delay = delay
        self.threshold = threshold
        self.orders = orders
        self.variables = variables
        self.trim = trim
        self.criterion = criterion

    def _check(self, lags: int) -> None:
        require_one_of(("lags", "pairs"), variables=self.variables)
        if not 0 <= self.trim < 0.5:
            raise InputError(f"trim must be at least 0 and below 0.5, not {self.trim!r}")
        if self.delay is not None:
            require_at_least(1, delay=self.delay)
        elif self.threshold is not None:
            raise InputError("a given threshold needs a given delay")
        if self.orders is not None and np.shape(self.orders) != (2,):
            raise InputError(f"orders must be (low, high), not {self.orders!r}")
        orders = () if self.orders is None else self.orders
        for order in orders:
            require_at_least(0, orders=order)
        if (needed := max([self.delay or 0, *orders])) > lags:
            raise InputError(f"delay and orders need {needed} lags; X has {lags} columns")

    def _candidates(self, X: FloatArray) -> Iterator[ThresholdVariable]:
        lags = range(1, X.shape[1] + 1) if self.delay is None else [self.delay]
        yield from (ThresholdVariable((lag,)) for lag in lags)
        if self.delay is None and self.variables == "pairs":
            mean = X.mean(axis=0).tolist()
            for pair in combinations(lags, 2):
                yield from (ThresholdVariable(pair, operator) for operator in "+-")
            for i, j in combinations_with_replacement(lags, 2):
                yield ThresholdVariable((i, j), "*", (mean[i - 1], mean[j - 1]))

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        self._check(X.shape[1])
        data = Standardised(X, y)
        rows = np.column_stack([data.z, data.y])
        splits = ((self._best_split(v.of(X), rows), v) for v in self._candidates(X))
        split, self.variable_ = min(splits, key=lambda tried: round(tried[0].criterion, 9))
        if split.threshold == math.inf and self.threshold is not None:
            raise InputError(f"threshold {self.threshold} leaves a regime too few rows")
        self.threshold_, self.orders_ = split.threshold, split.orders
        self._refit(X, y)

    def _best_split(self, variable: FloatArray, rows: FloatArray) -> _Split:
        n, lags = len(rows), rows.shape[1] - 2
        order = np.argsort(variable, kind="stable")
        ranked, rows = variable[order], rows[order]
        if self.threshold is None:
            # Differences of rounded data tie up to rounding error, which must not make a split.
            counts = np.flatnonzero(np.diff(ranked) > 1e-12 * np.abs(ranked).max()) + 1
            counts = counts[np.minimum(counts, n - counts) >= self.trim * n]
        else:
            counts = np.searchsorted(ranked, [self.threshold], side="right")
            counts = counts[(counts > 0) & (counts < n)]
        tried = [np.arange(lags + 1)] * 2 if self.orders is None else np.c_[list(self.orders)]
        products = rows[:, :, None] * rows[:, None, :]
        low = _nested_ssr(np.cumsum(products, axis=0), counts)[:, tried[0]]
        high = _nested_ssr(np.cumsum(products[::-1], axis=0), n - counts)[:, tried[1]]
        charge = (np.add.outer(*tried) + 2) * penalty(self.criterion, n) / n
        values = np.log((low[:, :, None] + high[:, None, :]) / n) + charge
        if not np.isfinite(values).any():
            return _Split(math.inf, math.inf, (int(tried[0][-1]), 0))
        at, i, j = np.unravel_index(np.argmin(values), values.shape)
        between = ranked[counts[at] - 1 : counts[at] + 1].mean()
        threshold = between if self.threshold is None else self.threshold
        return _Split(float(values.min()), float(threshold), (int(tried[0][i]), int(tried[1][j])))

    def _regimes(self, X: FloatArray) -> IntArray:
        return (self.variable_.of(X) > self.threshold_).astype(np.int64)

    def _refit(self, X: FloatArray, y: FloatArray) -> None:
        design, regimes = with_intercept(X), self._regimes(X)
        orders = self.orders_[: 1 if self.threshold_ == math.inf else 2]
        coef, ssr = np.zeros((2, design.shape[1])), 0.0
        for regime, order in enumerate(orders):
            inside = regimes == regime
            if len(orders) == 2 and inside.sum() <= order:
                raise InputError(f"a regime has {inside.sum()} rows, too few for {order} lags")
            columns = np.ascontiguousarray(design[inside, : order + 1].T)
            coef[regime, : order + 1], errors = least_squares(columns, y[inside])
            ssr += float(errors @ errors)
        self.coef_, self.sigma_ = coef, math.sqrt(ssr / len(y))
        self.n_parameters_ = sum(orders) + 2 * len(orders) - 1

    def _predict(self, X: FloatArray) -> FloatArray:
        return np.asarray((with_intercept(X) * self.coef_[self._regimes(X)]).sum(axis=1))

    def details(self, X: FloatArray) -> Details:
        """The regime of the forecast: 0 for the low one, 1 for the high."""
        return {"regime": int(self._regimes(X[-1:])[0])}

    def _facts(self) -> dict[str, object]:
        low, high = (row[: p + 1] for row, p in zip(self.coef_, self.orders_, strict=True))
        return {
            "low regime if": f"{self.variable_} <= {self.threshold_:.6g}",
            "low: intercept, slopes": low,
            "high: intercept, slopes": high,
            "residual sd": self.sigma_,
        }


def _nested_ssr(running: FloatArray, counts: IntArray) -> FloatArray:
    """SSR[c, p] of an AR(p) on the first counts[c] rows; infinite if it would fit them exactly.

    `running` cumulates the outer products of (1, lags, y). The last row of a Cholesky factor holds
    what each regressor in turn explains, so one factor serves all the orders.
    """
    grams, size = running[counts - 1], running.shape[1]
    last = np.linalg.cholesky(grams + 1e-11 * len(running) * np.eye(size))[:, -1]
    ssr = np.cumsum(last[:, :0:-1] ** 2, axis=1)[:, ::-1]
    return np.where(counts[:, None] > np.arange(1, size), ssr, np.inf)
