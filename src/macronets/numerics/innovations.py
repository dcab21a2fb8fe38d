"""The exact one-step errors of a stationary ARMA process, in O(max(p, q)) for each value.

z_t = sum_i ar_i z_(t-i) + e_t + sum_j ma_j e_(t-j), where e has variance one.
"""

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.jit import inlined, kernel


@kernel
def stationary(free: FloatArray) -> FloatArray:
    """Stationary autoregressive coefficients from any real numbers (Monahan 1984)."""
    ar = np.empty(free.size)
    for k in range(free.size):
        ar[k] = partial = -free[k] / np.sqrt(1.0 + free[k] * free[k])
        for i in range((k + 1) // 2):
            near, far = ar[i], ar[k - 1 - i]
            ar[i], ar[k - 1 - i] = near - partial * far, far - partial * near
    return ar


@inlined
def autocovariances(ar: FloatArray, ma: FloatArray, count: int) -> FloatArray:
    """At lags 0 to count - 1: those of the autoregression, filtered by the moving average."""
    p, q = ar.size, ma.size
    # Levinson's recursion backwards: row m holds the best predictor from m values.
    predictors, pure = np.zeros((p + 1, p)), np.zeros(count + q)
    pure[0] = 1.0
    for i in range(p):
        predictors[p, i] = ar[i]
    for m in range(p, 0, -1):
        partial = predictors[m, m - 1]
        left = 1.0 - partial * partial if abs(partial) < 1.0 else np.nan
        pure[0] /= left
        for i in range(m - 1):
            predictors[m - 1, i] = (predictors[m, i] + partial * predictors[m, m - 2 - i]) / left
    for lag in range(1, pure.size):
        for i in range(min(lag, p)):
            pure[lag] += predictors[min(lag, p), i] * pure[lag - 1 - i]
    mixed = np.zeros(count)
    for i in range(q + 1):
        for j in range(q + 1):
            weight = (ma[i - 1] if i else 1.0) * (ma[j - 1] if j else 1.0)
            for lag in range(count):
                mixed[lag] += weight * pure[abs(lag + i - j)]
    return mixed


@kernel
def innovations(
    z: FloatArray, ar: FloatArray, ma: FloatArray, steps: int
) -> tuple[FloatArray, float, FloatArray]:
    """The standardised errors, the sum of their log variances, and the next `steps` forecasts.

    This is the Kalman filter by the Chandrasekhar recursions (Melard 1984), on a state that holds
    the next forecasts. The errors are NaN if the autoregression is not stationary.
    """
    p, size = ar.size, max(ar.size, ma.size + 1)
    covariances = autocovariances(ar, ma, size + 1)
    state = np.zeros(size + 1)
    gain = np.empty(size)
    change = np.empty(size + 1)
    for i in range(size):
        gain[i] = change[i] = covariances[i + 1]
    variance = covariances[0]
    logs = 0.0
    settled = False
    logarithm, weight = np.log(variance), 1.0 / np.sqrt(variance)
    errors, forecasts = np.empty(z.size), np.empty(steps)
    for t in range(z.size + steps):
        surprise = following = 0.0
        if t < z.size:
            errors[t] = (z[t] - state[0]) * weight
            surprise, logs = errors[t] * weight, logs + logarithm
        else:
            forecasts[t - z.size] = state[0]
        for i in range(p):
            following += ar[i] * state[size - 1 - i]
        state[size] = following
        for i in range(size):
            state[i] = state[i + 1] + gain[i] * surprise
        if not settled:
            share = change[0] / variance
            following = 0.0
            rest = 0.0
            for i in range(p):
                following += ar[i] * change[size - 1 - i]
            change[size] = following
            for i in range(size):
                moved = change[i + 1]
                gain[i], change[i] = gain[i] - share * moved, moved - share * gain[i]
                rest += change[i] * change[i]
            variance *= 1.0 - share * share
            logarithm = np.log(variance)
            weight = 1.0 / np.sqrt(variance)
            settled = rest < 1e-18
    return errors, logs, forecasts
