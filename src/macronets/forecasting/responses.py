"""How a series moves with its predictors: an autoregressive distributed lag (ARDL) regression.

The ensemble bounds and shrinks its inputs, which helps a forecast and spoils a scenario. This
regression is linear, so its dynamic multipliers (Hendry, Pagan and Sargan 1984) give an effect
that is proportional to the move.
"""

import warnings
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import linalg, signal, stats
from statsmodels.robust.robust_linear_model import RLM

from macronets.arrays import FloatArray
from macronets.errors import InputError
from macronets.forecasting.preprocessing.autoregression import autoregressive_order
from macronets.forecasting.preprocessing.gaps import spread
from macronets.forecasting.preprocessing.seasons import is_seasonal
from macronets.lags import difference, lag_matrix

_ROWS_PER_COEFFICIENT = 5
_EXACT = 1e-9  # of the series' spread: smaller residuals leave Huber's weights undefined
_CLEAR_DRIFT = 2.0  # standard errors


class Variable(NamedTuple):
    """Values on the series' calendar, and whether they enter in logs and in changes."""

    values: FloatArray
    log: bool
    changes: bool

    def entering(self) -> FloatArray:
        """As the regression sees it."""
        values = np.log(self.values) if self.log else self.values
        return difference(values) if self.changes else values


class Response(NamedTuple):
    """The fitted regression. `pvalue` tests that no predictor matters, and `aic` ranks fits."""

    own: FloatArray
    by_predictor: list[FloatArray]
    rows: int
    aic: float
    pvalue: float

    def to(self, moves: Sequence[FloatArray]) -> FloatArray:
        """The effect at each step of departures of the predictors, all as they enter."""
        lags = np.append(1.0, -self.own)
        pairs = zip(self.by_predictor, moves, strict=True)
        return np.asarray(sum(signal.lfilter(weights, lags, move) for weights, move in pairs))


def fit_response(
    series: Variable, inputs: Sequence[FloatArray], most_lags: int, season: int
) -> Response:
    """Regress a series on its lags, on the inputs and their lags, and on the seasons.

    AIC chooses the two orders. Huber's loss then keeps a few outliers from deciding the fit.
    """
    columns = [series.entering(), *inputs]
    units = [spread(column) or 1.0 for column in columns]
    y, *predictors = (column / unit for column, unit in zip(columns, units, strict=True))
    known = int(np.isfinite(y + sum(predictors)).sum())
    room = known // _ROWS_PER_COEFFICIENT
    if room < 1 + len(predictors):
        raise InputError(f"the series shares only {known} periods with the predictors")
    season = season if room > 2 * season else 1
    most = int(np.clip((room - season - len(predictors)) // (1 + len(predictors)), 0, most_lags))
    seasons = np.eye(season)[np.arange(len(y)) % season]
    own = lag_matrix(y, most + 1)[:, 1:]
    others = [lag_matrix(x, most + 1) for x in predictors]
    rows = np.isfinite(np.column_stack([y, own, *others])).all(axis=1)
    if most and 2 * rows.sum() < known:  # each gap costs as many rows as there are lags
        return fit_response(series, inputs, most // 2, season)

    def design(order: int, reach: int, seasonal: bool) -> FloatArray:
        constants = seasons if seasonal else np.ones((len(y), 1))
        lags = [own[:, :order], *(x[:, : reach + 1] for x in others)]
        return np.asarray(np.hstack([*lags, constants])[rows])

    forms = product(range(most + 1), range(most + 1), {False, season > 1})
    ranked = sorted((_aic(design(*form), y[rows]), form) for form in forms)
    while True:
        aic, (order, reach, seasonal) = ranked.pop(0)
        coefficients, covariance = _huber(design(order, reach, seasonal), y[rows])
        if np.abs(np.roots(np.append(1.0, -coefficients[:order]))).max(initial=0.0) <= 1:
            break  # an explosive fit is passed over, and one without own lags never is such
    tested = slice(order, order + len(predictors) * (reach + 1))
    weights = np.split(coefficients[tested], len(predictors))
    # The Jacobian, by which a fit in logs can be ranked against one in levels (Box and Cox 1964).
    stretch = units[0] * (series.values[rows] if series.log else np.ones(rows.sum()))
    return Response(
        own=coefficients[:order],
        by_predictor=[w * units[0] / unit for w, unit in zip(weights, units[1:], strict=True)],
        rows=int(rows.sum()),
        aic=aic + 2 * float(np.log(stretch).sum()),
        pvalue=_wald(coefficients[tested], covariance[tested, tested]),
    )


def _aic(inputs: FloatArray, target: FloatArray) -> float:
    residuals = target - inputs @ np.linalg.lstsq(inputs, target)[0]
    variance = max(float(np.mean(residuals**2)), _EXACT**2)
    return float(len(target) * np.log(variance) + 2 * inputs.shape[1])


def _huber(inputs: FloatArray, target: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The coefficients and their covariance. Least squares serves if most rows fit exactly."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of an exact fit, which is dealt with below
        fit = RLM(target, inputs).fit()
        if fit.scale > _EXACT and np.isfinite(fit.bcov_scaled).all():
            return fit.params, fit.bcov_scaled
    coefficients = np.asarray(np.linalg.lstsq(inputs, target)[0], dtype=float)
    variance = max(float(np.mean((target - inputs @ coefficients) ** 2)), _EXACT**2)
    return coefficients, variance * np.linalg.pinv(inputs.T @ inputs)


def _wald(coefficients: FloatArray, covariance: FloatArray) -> float:
    statistic = coefficients @ np.linalg.pinv(covariance) @ coefficients
    return float(stats.chi2.sf(statistic, len(coefficients)))


def expected(x: Variable, steps: int, most_lags: int, season: int) -> FloatArray:
    """A predictor's next values by its own autoregression. It must end with a value.

    One that enters in changes has a drift only if that is clear, so a price like oil's stays near
    its last value.
    """
    entering = x.entering()
    level = np.log(x.values) if x.log else x.values
    season = (
        season if season > 1 and is_seasonal(level[np.isfinite(level).argmax() :], season) else 1
    )
    place = np.arange(len(entering) + steps) % season
    means = np.array([np.nanmean(entering[place[:-steps] == k]) for k in range(season)])
    centred = entering - means[place[:-steps]]
    error = spread(centred) / np.sqrt(np.isfinite(centred).sum())
    if x.changes and abs(means.mean()) < _CLEAR_DRIFT * error:
        means = means - means.mean()

    order = autoregressive_order(centred, most_lags, "sic")
    path = list(np.nan_to_num(centred))
    weights = _yule_walker(np.array(path), order)
    for _ in range(steps):
        path.append(weights @ path[: -order - 1 : -1] if order else 0.0)
    future = np.array(path[-steps:]) + means[place[-steps:]]
    future = level[-1] + np.cumsum(future) if x.changes else future
    return np.asarray(np.exp(future) if x.log else future)


def _yule_walker(centred: FloatArray, order: int) -> FloatArray:
    """Its estimates are never explosive."""
    if order == 0 or not centred.any():
        return np.zeros(order)
    scaled = centred / np.abs(centred).max()
    covariances = np.correlate(scaled, scaled, "full")[len(scaled) - 1 :]
    return np.asarray(linalg.solve_toeplitz(covariances[:order], covariances[1 : order + 1]))
