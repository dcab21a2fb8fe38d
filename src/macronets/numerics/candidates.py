"""Passes over a large set of candidate regressors."""

import numpy as np

from macronets.arrays import BoolArray, FloatArray, IntArray
from macronets.numerics.jit import kernel

# A column is constant when its variation is rounding error on its mean.
_CONSTANT = 1e-13

Moments = tuple[FloatArray, FloatArray]


@kernel
def _moments_by_row(X: FloatArray) -> tuple[FloatArray, FloatArray]:
    n, p = X.shape
    sums, squares = np.zeros(p), np.zeros(p)
    for t in range(n):
        for j in range(p):
            change = X[t, j] - X[0, j]
            sums[j] += change
            squares[j] += change * change
    return sums, squares


@kernel
def _moments_by_column(columns: FloatArray) -> tuple[FloatArray, FloatArray]:
    p, n = columns.shape
    sums, squares = np.zeros(p), np.zeros(p)
    for j in range(p):
        first = columns[j, 0]
        total = 0.0
        square = 0.0
        for t in range(n):
            change = columns[j, t] - first
            total += change
            square += change * change
        sums[j], squares[j] = total, square
    return sums, squares


def means_and_weights(X: FloatArray) -> Moments:
    """Column means, and the factors that give centred columns unit length: zero if constant.

    It takes one pass over X, in whichever order X is stored. Measuring from the first row keeps a
    large mean from swamping the variance.
    """
    by_column = X.flags.f_contiguous
    sums, squares = _moments_by_column(X.T) if by_column else _moments_by_row(X)
    n = len(X)
    means, variation = X[0] + sums / n, squares - sums * sums / n
    varies = variation > n * (_CONSTANT * means) ** 2
    return means, varies / np.sqrt(np.where(varies, variation, 1.0))


@kernel
def standardised(
    columns: FloatArray, means: FloatArray, weights: FloatArray, rows: IntArray
) -> FloatArray:
    """The given rows of `columns`, centred and of unit length."""
    result = np.empty((rows.size, columns.shape[1]))
    for i in range(rows.size):
        column = columns[rows[i]]
        mean = means[rows[i]]
        weight = weights[rows[i]]
        for t in range(column.size):
            result[i, t] = (column[t] - mean) * weight
    return result


@kernel
def _mark_duplicates(
    columns: FloatArray,
    means: FloatArray,
    weights: FloatArray,
    marks: FloatArray,
    order: IntArray,
    distance: float,
    keep: BoolArray,
) -> None:
    for position in range(order.size):
        for following in range(position + 1, order.size):
            i, j = order[position], order[following]
            if not keep[i] or marks[j] - marks[i] > distance:
                break
            if keep[j]:
                product = 0.0
                for t in range(columns.shape[1]):
                    product += (columns[i, t] - means[i]) * (columns[j, t] - means[j])
                if 1.0 - abs(product) * weights[i] * weights[j] < 0.5 * distance * distance:
                    keep[max(i, j)] = False


def distinct_columns(X: FloatArray, means: FloatArray, weights: FloatArray) -> BoolArray:
    """Which columns vary and are not, to 1e-12, perfectly correlated with an earlier one.

    Duplicates have the same projection on any direction, so only neighbours in the order of one
    projection are compared.
    """
    probe = np.cos(np.arange(len(X)) ** 2.0)
    probe -= probe.mean()
    marks = np.abs(probe @ X) * weights / np.linalg.norm(probe)
    keep: BoolArray = weights > 0
    columns = np.ascontiguousarray(X.T)
    _mark_duplicates(columns, means, weights, marks, np.argsort(marks), 2e-12**0.5, keep)
    return keep
