"""Lag matrices, differences and training rows."""

from typing import NamedTuple

import numpy as np

from macronets.arrays import FloatArray
from macronets.errors import InputError


def lag_matrix(values: FloatArray, lags: int) -> FloatArray:
    """Row t holds the values at t, t - 1, ..., t - lags + 1, with NaN before the start."""
    n = len(values)
    matrix = np.empty((n, lags))
    matrix[:lags] = np.nan
    for lag in range(min(lags, n)):
        matrix[lag:, lag] = values[: n - lag]
    return matrix


def shifted(values: FloatArray, steps: int) -> FloatArray:
    """Row t holds the value at t + steps, or NaN where there is none."""
    moved = np.empty(len(values))
    moved.fill(np.nan)
    kept = max(len(values) - abs(steps), 0)
    if steps >= 0:
        moved[:kept] = values[steps:]
    else:
        moved[len(values) - kept :] = values[:kept]
    return moved


def difference(values: FloatArray, span: int = 1) -> FloatArray:
    """y_t - y_(t - span), with NaN at the start."""
    return values - shifted(values, -span)


class Rows(NamedTuple):
    """The complete rows of a regression, and how many between them a gap spoilt."""

    X: FloatArray
    y: FloatArray
    left_out: int


def complete_rows(inputs: FloatArray, target: FloatArray) -> Rows:
    """Drop each row with a missing value; lags are never shifted to close a gap."""
    kept = np.flatnonzero(~np.isnan(inputs.sum(axis=1) + target))
    if len(kept) < inputs.shape[1] + 2:
        raise InputError(
            f"{len(kept)} complete rows are too few for {inputs.shape[1]} inputs: "
            "start forecasting later or use fewer lags"
        )
    return Rows(inputs[kept], target[kept], int(kept[-1] - kept[0] + 1 - len(kept)))
