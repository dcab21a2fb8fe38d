"""Five tests of a regression's residuals, for many subsets of one set of regressors."""

import math
from typing import NamedTuple

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.numerics.f_test import f_p_value
from macronets.numerics.jit import inlined, kernel
from macronets.numerics.linalg import dot
from macronets.numerics.sweep import TOLERANCE, explained, sweep

TESTS = ("normality", "ARCH", "heteroskedasticity", "autocorrelation", "Chow")
_COUNT, _CHOW_SPLIT = len(TESTS), 0.7


class Sample(NamedTuple):
    """What the tests share between subsets: the regressors and y as rows, and cross-products."""

    columns: FloatArray
    gram: FloatArray
    early_gram: FloatArray
    early_rows: int
    lags: int


def prepare(columns: FloatArray, lags: int) -> Sample:
    """The sample for centred rows of unit length, of which y is the last."""
    n = columns.shape[1]
    rows = int(_CHOW_SPLIT * n)
    early, late = columns[:, :rows], columns[:, rows:]
    products, sums = early @ early.T, early.sum(axis=1)
    early_gram = products - np.outer(sums, sums / rows)
    return Sample(columns, products + late @ late.T, early_gram, rows, int(min(lags, n // 4)))


@inlined
def _normality(errors: FloatArray) -> float:
    """Jarque and Bera, for errors of mean zero and unit length."""
    n = errors.size
    third = 0.0
    fourth = 0.0
    for t in range(n):
        cube = errors[t] * errors[t] * errors[t]
        third += cube
        fourth += cube * errors[t]
    return math.exp(-n * (n * third**2 / 12.0 + (n * fourth - 3.0) ** 2 / 48.0))


@inlined
def _autocorrelation(sample: Sample, members: IntArray, errors: FloatArray) -> float:
    """Breusch and Godfrey's F test, with zeros for the errors before the sample."""
    n = errors.size
    k = members.size
    lags = sample.lags
    padded = np.zeros(n + lags)
    for t in range(n):
        padded[lags + t] = errors[t]
    gram, products = np.zeros((k + lags, k + lags)), np.zeros(k + lags)
    order, sums = np.empty(k + lags, np.int64), np.zeros(lags)
    for i in range(k):
        order[i] = i
        for j in range(i + 1):
            gram[i, j] = sample.gram[members[i], members[j]]
    for lag in range(lags):
        i, lagged = k + lag, padded[lag : lag + n]
        for t in range(n - lags + lag, n):
            sums[lag] -= errors[t]
        order[i], products[i] = i, dot(lagged, errors)
        for j in range(k):
            gram[i, j] = dot(lagged, sample.columns[members[j]])
        for j in range(lag + 1):
            product = dot(lagged, padded[j : j + n]) - sums[lag] * sums[j] / n
            gram[i, k + j] = product
    fit, rank = explained(gram, order, products)
    return f_p_value(fit, rank - k, 1.0 - fit, n - 1 - rank)


@inlined
def _arch(squares: FloatArray, lags: int) -> float:
    """Engle's test in F form."""
    n = squares.size - lags
    gram, sums = np.empty((lags + 1, lags + 1)), np.zeros(lags + 1)
    order = np.empty(lags + 1, np.int64)
    for i in range(lags + 1):
        order[i] = i
        lagged = squares[i : i + n]
        total = 0.0
        for t in range(n):
            total += lagged[t]
        sums[i] = total
        for j in range(i + 1):
            gram[i, j] = dot(lagged, squares[j : j + n]) - total * sums[j] / n
    fit, rank = explained(gram, order[:lags], gram[lags])
    return f_p_value(fit, rank, gram[lags, lags] - fit, n - 1 - rank)


@inlined
def _heteroskedasticity(fitted: FloatArray, squares: FloatArray) -> float:
    """White's test in F form, on the fitted values and their squares.

    Unlike the form with every regressor and its square, it keeps its power in a general model.
    """
    n, length = fitted.size, dot(fitted, fitted)
    if not length > 0.0:
        return 1.0
    curved, scale = np.empty(n), n / length
    for t in range(n):
        curved[t] = scale * fitted[t] * fitted[t] - 1.0
    slope = dot(curved, fitted) / length
    for t in range(n):
        curved[t] -= slope * fitted[t]
    fit, rank = dot(fitted, squares) ** 2 / length, 1
    if dot(curved, curved) > TOLERANCE * n:
        fit, rank = fit + dot(curved, squares) ** 2 / dot(curved, curved), 2
    return f_p_value(fit, rank, dot(squares, squares) - fit, n - 1 - rank)


@inlined
def _chow(sample: Sample, members: IntArray, ssr: float) -> float:
    """Chow's test that the estimates from the early rows predict the rest."""
    target, rows = sample.early_gram.shape[0] - 1, sample.early_rows
    fit, rank = explained(sample.early_gram, members, sample.early_gram[target])
    early_ssr = sample.early_gram[target, target] - fit
    restrictions = sample.columns.shape[1] - rows - members.size + rank
    return f_p_value(ssr - early_ssr, restrictions, early_ssr, rows - 1 - rank)


@inlined
def _residuals(columns: FloatArray, table: FloatArray, labels: IntArray) -> tuple[FloatArray, ...]:
    """Fitted values, residuals, and the residuals' squares relative to their mean, less one."""
    n = columns.shape[1]
    fitted = np.zeros(n)
    errors = np.empty(n)
    squares = np.empty(n)
    for i in range(1, labels.size):
        coefficient, column = table[i, 0], columns[labels[i]]
        for t in range(n):
            fitted[t] += coefficient * column[t]
    for t in range(n):
        errors[t] = columns[labels[0], t] - fitted[t]
    scale = n / dot(errors, errors)
    for t in range(n):
        squares[t] = scale * errors[t] * errors[t] - 1.0
    return fitted, errors, squares


@kernel
def p_values(sample: Sample, subset: IntArray, levels: FloatArray) -> FloatArray:
    """The p-value of each of `TESTS` for y on an intercept and a subset of the regressors.

    If `levels` are given, the tests after the first rejection are skipped and get NaN.
    """
    table, labels = sweep(sample.gram, subset, len(subset))
    fitted, errors, squares = _residuals(sample.columns, table, labels)
    ssr, found = dot(errors, errors), np.empty(_COUNT)
    for test in range(_COUNT):
        found[test] = np.nan
    for t in range(errors.size):
        errors[t] /= math.sqrt(ssr)
    for test in range(found.size):
        if test == 0:
            found[test] = _normality(errors)
        elif test == 1:
            found[test] = _arch(squares, sample.lags)
        elif test == 2:
            found[test] = _heteroskedasticity(fitted, squares)
        elif test == 3:
            found[test] = _autocorrelation(sample, labels[1:], errors)
        else:
            found[test] = _chow(sample, labels[1:], ssr)
        if levels.size and found[test] < levels[test]:
            break
    return found
