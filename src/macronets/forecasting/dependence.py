"""How the errors of one forecast hang together across its horizons.

The errors of a linear process obey the process's own autoregression, started from zero at the
origin: e_h = a_1 e_(h-1) + ... + a_p e_(h-p) + u_h (Box and Jenkins 1970, chapter 5). So one
autoregression along the horizons stands for the whole matrix of their correlations. Unlike that
matrix it can be estimated from few errors, with gaps, and for horizons that have no error at all.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from macronets.arrays import FloatArray
from macronets.forecasting.preprocessing.gaps import interpolated, spread
from macronets.lags import lag_matrix

_RANDOM_WALK = np.ones(1)  # stands in where nothing can be estimated
_MOST_LAGS = 24
_ROWS_PER_LAG = 10
_LEAST_ROWS = 4
_MOST_HORIZONS = 60  # further ones repeat the same shocks, and would only cost time
_MOST_GROWTH = 1e6  # of a shock's effect over the horizon


def from_errors(errors: FloatArray) -> FloatArray:
    """The coefficients, from past errors: a row for each origin and a column for each horizon."""
    errors = errors[:, :_MOST_HORIZONS]
    errors = errors[:, : np.count_nonzero(np.isfinite(errors).any(axis=0))]
    origins = np.count_nonzero(np.isfinite(errors[:, 1:]).any(axis=1))
    if origins < _LEAST_ROWS:
        return _RANDOM_WALK
    order = int(np.clip(origins // _ROWS_PER_LAG, 1, min(errors.shape[1] - 1, _MOST_LAGS)))
    from_zero = np.hstack([np.zeros((len(errors), order)), errors / (spread(errors) or 1.0)])
    windows = sliding_window_view(from_zero, order + 1, axis=1).reshape(-1, order + 1)
    return _regression(windows[:, -2::-1], windows[:, -1], order)


def from_history(y: FloatArray, season: int) -> FloatArray:
    """The coefficients, from the series itself, for a forecast whose errors were not kept."""
    y = interpolated(y) / (spread(y) or 1.0)
    order = int(np.clip(len(y) // _ROWS_PER_LAG, 1, min(max(season, 4) + 1, _MOST_LAGS)))
    season = season if len(y) >= 4 * season else 1
    seasons = np.eye(season)[np.arange(len(y)) % season]
    return _regression(np.hstack([lag_matrix(y, order), seasons])[:-1], y[1:], order)


def _regression(inputs: FloatArray, target: FloatArray, order: int) -> FloatArray:
    """The first `order` coefficients of least squares on the complete rows."""
    complete = np.isfinite(inputs).all(axis=1) & np.isfinite(target)
    if complete.sum() < _LEAST_ROWS or not inputs[complete, :order].any():
        return _RANDOM_WALK
    return np.asarray(np.linalg.lstsq(inputs[complete], target[complete])[0][:order])


def normal_scores(coefficients: FloatArray, shocks: FloatArray) -> FloatArray:
    """Standard normal values with this dependence, from independent ones. Rows are horizons."""
    coefficients = _damped(coefficients, len(shocks))
    impulse = np.eye(len(shocks), 1)
    deviations = np.sqrt(np.cumsum(_driven(coefficients, impulse) ** 2, axis=0))
    return np.asarray(_driven(coefficients, shocks) / deviations)


def _damped(coefficients: FloatArray, horizon: int) -> FloatArray:
    """An explosive estimate would overflow at a long horizon, so its roots are drawn in."""
    root = np.abs(np.roots(np.append(1.0, -coefficients))).max(initial=0.0)
    excess = max(root / _MOST_GROWTH ** (1 / horizon), 1.0)
    return np.asarray(coefficients / excess ** np.arange(1, len(coefficients) + 1))


def _driven(coefficients: FloatArray, shocks: FloatArray) -> FloatArray:
    """The autoregression from zero. SciPy's lfilter is slow to import, and to run on columns."""
    values = np.array(shocks, order="C")
    for step in range(1, len(values)):
        lags = min(step, len(coefficients))
        values[step] += coefficients[:lags][::-1].copy() @ values[step - lags : step]
    return values
