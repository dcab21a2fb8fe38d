"""Gaussian ARMA models with a mean, by exact maximum likelihood.

The likelihood comes from statsmodels' innovations algorithm. It is maximised as a sum of squares,
which needs far fewer evaluations than `ARIMA.fit` and so makes a search over orders affordable.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import least_squares
from statsmodels.tsa.innovations.arma_innovations import arma_innovations
from statsmodels.tsa.statespace.tools import constrain_stationary_univariate

from macronets.arrays import FloatArray
from macronets.checks import require_at_least
from macronets.errors import InputError
from macronets.forecasting.forecasters import Forecast, Past
from macronets.numerics.columns import location_and_scale
from macronets.statistics.criteria import information_criterion

_TOLERANCE = 1e-7  # the relative fall in the sum of squares at which a fit stops
_OUT_OF_BOUNDS = 1e3  # a standardised residual that makes the optimiser step back


@dataclass(frozen=True)
class ARMAFit:
    """y_t - mean = sum_i ar_i (y_(t-i) - mean) + e_t + sum_j ma_j e_(t-j), fitted to n values.

    `ssr` is the sum of squares that gives the exact likelihood, with the variance concentrated out.
    """

    mean: float
    ar: FloatArray
    ma: FloatArray
    ssr: float
    n: int

    @property
    def log_likelihood(self) -> float:
        return -0.5 * self.n * (math.log(2 * math.pi) + 1 + self._criterion("aic", 0))

    def information_criterion(self, name: str) -> float:
        """AIC, SIC or HQ for one observation, counting the mean and the coefficients."""
        return self._criterion(name, 1 + len(self.ar) + len(self.ma))

    def _criterion(self, name: str, parameters: int) -> float:
        return information_criterion(name, self.ssr, self.n, parameters)

    def predict(self, y: FloatArray, steps: int) -> FloatArray:
        """The best linear forecasts of the next `steps` values, given all of y."""
        path = np.append(y - self.mean, np.zeros(steps))
        if len(self.ar) or len(self.ma):
            for t in range(len(y), len(path)):
                # The innovation of a value of zero is minus its forecast.
                path[t] = -arma_innovations(path[: t + 1], self.ar, self.ma)[0][-1]
        return self.mean + path[len(y) :]


def fit_orders(y: FloatArray, max_p: int, max_q: int) -> dict[tuple[int, int], ARMAFit]:
    """Every ARMA(p, q) up to the given orders, stationary and invertible.

    Each starts from the better of the two that it nests, so none fits worse than a smaller one.
    """
    require_at_least(0, p=max_p, q=max_q)
    y = _unbroken(y)
    if len(y) < max_p + max_q + 2:
        raise InputError(f"{len(y)} values are too few for an ARMA({max_p},{max_q})")
    mean, scale = map(float, location_and_scale(y))
    z = (y - mean) / scale
    # The sum of squares, and the mean followed by the free forms of the two polynomials.
    found = {(0, 0): (float(z @ z), np.zeros(1))}
    for p, q in list(product(range(max_p + 1), range(max_q + 1)))[1:]:
        nested = [((p - 1, q), p), ((p, q - 1), p + q)]
        smaller, at = min((n for n in nested if n[0] in found), key=lambda n: found[n[0]][0])
        start = np.insert(found[smaller][1], at, 0.0)
        best = least_squares(_residuals, start, args=(z, p), method="lm", ftol=_TOLERANCE)
        found[p, q] = (2 * float(best.cost), best.x)
    return {
        (p, q): ARMAFit(
            mean + scale * float(free[0]), *_polynomials(free, p), scale**2 * ssr, len(y)
        )
        for (p, q), (ssr, free) in found.items()
    }


def _polynomials(free: FloatArray, p: int) -> tuple[FloatArray, FloatArray]:
    ar, ma = (
        constrain_stationary_univariate(part) if len(part) else part
        for part in (free[1 : p + 1], free[p + 1 :])
    )
    return ar, -ma


def _residuals(free: FloatArray, z: FloatArray, p: int) -> FloatArray:
    """Innovations, weighted so that the least sum of their squares is the greatest likelihood."""
    try:
        errors, variances = arma_innovations(z - free[0], *_polynomials(free, p), normalize=True)
    except ValueError:  # a root is on the unit circle, to rounding
        return np.full(len(z), _OUT_OF_BOUNDS)
    return np.asarray(errors * np.exp(0.5 * np.log(variances).mean()))


def _unbroken(y: FloatArray) -> FloatArray:
    """y from its first value on."""
    y = np.asarray(y, dtype=float)
    y = y[np.cumsum(~np.isnan(y)) > 0]
    if not np.isfinite(y).all():
        raise InputError("an ARMA model needs a series without gaps: use a window that has none")
    return y


@dataclass
class ARMA:
    """An ARMA(p, q) with a mean, as a forecaster for `backtest`. ARMA(0, 0) forecasts the mean.

    Attributes
    ----------
    fit_
        The estimates `mean`, `ar` and `ma`, with the `log_likelihood`.
    """

    p: int = 1
    q: int = 1

    def __post_init__(self) -> None:
        require_at_least(0, p=self.p, q=self.q)

    reads_exog = False

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self.horizons_ = tuple(horizons)
        self.refit(past)

    def refit(self, past: Past) -> None:
        self.fit_ = fit_orders(past.y, self.p, self.q)[self.p, self.q]

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        path = self.fit_.predict(_unbroken(past.y), max(self.horizons_))
        return [Forecast(float(path[horizon - 1]), {}) for horizon in self.horizons_]
