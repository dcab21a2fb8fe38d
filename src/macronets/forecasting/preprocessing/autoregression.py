"""The order of an autoregression and the choice of levels or changes, in NumPy alone."""

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.preprocessing.gaps import interpolated, spread
from macronets.lags import lag_matrix, shifted

ROWS_PER_LAG = 8
_TEST_LAGS = 6  # with many more, the unit-root test misses even a plain cycle
_SMOOTH = 0.15  # of a series' spread: if that of its changes is less, it is a trend
_CRITICAL = -2.8616  # MacKinnon's asymptotic 5% point of Dickey and Fuller's t, with a constant


def autoregressive_order(y: FloatArray, most: int, criterion: str = "aic") -> int:
    """The order from zero to `most` with the lowest AIC or SIC, as far as the sample allows."""
    y = y / (spread(y) or 1.0)
    target, inputs = shifted(y, 1), lag_matrix(y, most)
    complete = ~np.isnan(np.cumsum(inputs, axis=1) + target[:, None])
    most = max(int((complete.sum(axis=0) >= ROWS_PER_LAG * np.arange(1, most + 1)).sum()), 1)
    table = np.column_stack([np.ones(len(y)), inputs[:, :most], target])[complete[:, most - 1]]
    n = len(table)
    if n < most + 2:
        return 0
    # The last column of R holds what each further lag explains, and then what none does.
    parts = np.asarray(np.linalg.qr(table, mode="r"))[1:, -1] ** 2
    ssr = np.maximum(np.cumsum(parts[::-1])[::-1], 1e-20 * n)
    penalty = 2.0 if criterion == "aic" else np.log(n)
    return int(np.argmin(n * np.log(ssr) + penalty * np.arange(most + 1)))


def has_unit_root(values: FloatArray, critical: float = _CRITICAL) -> bool:
    """Whether to model changes: unless a Dickey-Fuller test rejects a unit root at 5%.

    The test also rejects for a smooth trend that levels off, as price levels do. The changes of
    such a series are tiny beside its range.
    """
    values = interpolated(values)
    if spread(np.diff(values)) <= _SMOOTH * spread(values):
        return spread(values) > 0
    values = (values - values.mean()) / spread(values)
    lags = max(autoregressive_order(values, _TEST_LAGS, "sic") - 1, 0)
    changes = np.diff(values)
    earlier = shifted(changes, -1)
    columns = [np.ones(len(changes)), lag_matrix(earlier, lags), values[:-1], changes]
    table = np.column_stack(columns)[lags:]
    freedom = len(table) - lags - 2
    if freedom < 1:
        return True
    (level, explained), (_, residual) = np.asarray(np.linalg.qr(table, mode="r"))[-2:, -2:]
    return not np.sign(level) * explained * np.sqrt(freedom) < critical * abs(residual)
