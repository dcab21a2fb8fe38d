"""Standardised data, and design matrices of products."""

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.columns import location_and_scale, varying


def with_intercept(X: FloatArray) -> FloatArray:
    """The columns (1, x)."""
    return np.column_stack([np.ones(len(X)), X])


def gated_design(levels: FloatArray, basis: FloatArray) -> FloatArray:
    """Each column of `levels` times each of `basis`."""
    return np.asarray(np.einsum("ti,tj->tij", levels, basis)).reshape(len(basis), -1)


class InputScale:
    """The change to columns of mean zero and variance one. A constant column becomes zero."""

    def __init__(self, X: FloatArray) -> None:
        self.mean, self.sd = location_and_scale(X)
        self.weight = varying(X) / self.sd

    def of(self, X: FloatArray) -> FloatArray:
        """X, standardised."""
        return np.asarray((X - self.mean) * self.weight)

    def original(self, rows: FloatArray) -> FloatArray:
        """Rows (intercept, slopes) for standardised inputs, as the same functions of X."""
        slopes = rows[:, 1:] * self.weight
        return np.column_stack([rows[:, 0] - slopes @ self.mean, slopes])

    def standardised(self, rows: FloatArray) -> FloatArray:
        """The inverse of `original`."""
        return np.column_stack([rows[:, 0] + rows[:, 1:] @ self.mean, rows[:, 1:] * self.sd])


class Standardised:
    """A regression without units: `z` is (1, standardised x), and `y` is (y - level) / sd."""

    def __init__(self, X: FloatArray, y: FloatArray) -> None:
        self.inputs = InputScale(X)
        self.level, self.sd = map(float, location_and_scale(y))
        self.z = with_intercept(self.inputs.of(X))
        self.y = (y - self.level) / self.sd
