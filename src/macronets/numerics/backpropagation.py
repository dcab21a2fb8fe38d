"""The sum of squared errors of the network of `perceptron`, and its gradient.

A signal is a weighted sum of the inputs. Each unit has one, and the skip links make one more. All
signals share each pass over the inputs, which are too many for the fastest cache.
"""

from typing import NamedTuple

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.jit import kernel
from macronets.numerics.products import cross_products, weighted_sums
from macronets.numerics.vectors import SQUASHED, squash_block


class Problem(NamedTuple):
    """The distinct rows of a sample, padded with zeros, and room for a row for each signal."""

    inputs: int
    units: int
    columns: FloatArray
    y: FloatArray
    counts: FloatArray  # how often each row occurs
    weights: FloatArray  # of the inputs
    signals: FloatArray
    slopes: FloatArray  # the derivatives by the signals
    by_weight: FloatArray  # those by the weights


@kernel
def multiplicities(columns: FloatArray, y: FloatArray) -> tuple[FloatArray, int]:
    """The length of each run of equal rows at its first, zero elsewhere; and the number of runs."""
    d, n = columns.shape
    counts = np.zeros(n)
    first = 0
    distinct = 0
    for t in range(n):
        new = t == 0 or y[t] != y[t - 1]
        for i in range(0 if new else d):
            new |= columns[i, t] != columns[i, t - 1]
        first, distinct = t if new else first, distinct + new
        counts[first] += 1.0
    return counts, distinct


@kernel
def problem_of(columns: FloatArray, y: FloatArray, units: int) -> Problem:
    """A row that repeats the one before, as in a sorted resample, only adds to its count."""
    d, n = columns.shape
    repeats, distinct = multiplicities(columns, y)
    height = (d + 3) // 4 * 4
    width = (distinct + SQUASHED - 1) // SQUASHED * SQUASHED
    signals = units + 2  # `weighted_sums` writes them in pairs
    problem = Problem(
        d,
        units,
        np.zeros((height, width)),
        np.zeros(width),
        np.zeros(width),
        np.zeros((signals, height)),
        np.zeros((signals, width)),
        np.zeros((signals, width)),
        np.zeros((signals, height)),
    )
    row = 0
    for t in range(n):
        if repeats[t]:
            for i in range(d):
                problem.columns[i, row] = columns[i, t]
            problem.y[row] = y[t]
            problem.counts[row] = repeats[t]
            row += 1
    return problem


@kernel
def sum_of_squares(
    theta: FloatArray, problem: Problem, gradient: FloatArray, ceiling: float
) -> float:
    """The sum of squared errors. Unless it is above the `ceiling`, write its gradient."""
    d, units, columns, y, counts, weights, signals, slopes, by_weight = problem
    n = y.size
    skip_links = 1 + units * (d + 2)
    used = units + (skip_links < theta.size)
    for j in range(used):
        first = min(3 + j * (d + 2), skip_links)
        for i in range(d):
            weights[j, i] = theta[np.uintp(first + i)]
    weighted_sums(weights, columns, signals, used)

    errors = slopes[units]
    intercept = theta[0]
    for t in range(n):
        errors[t] = intercept + signals[units, t] - y[t]
    for j in range(units):
        at, hidden = 1 + j * (d + 2), signals[j]
        weight, bias = theta[at], theta[at + 1]
        for t in range(0, n, SQUASHED):
            squash_block(hidden, t, bias)
        for t in range(n):
            errors[t] += weight * hidden[t]

    total = 0.0
    of_intercept = 0.0
    for t in range(n):
        counted = counts[t] * errors[t]
        total += counted * errors[t]
        of_intercept += 2.0 * counted
        errors[t] = 2.0 * counted
    if total > ceiling:
        return total

    gradient[0] = of_intercept
    for j in range(units):
        at = 1 + j * (d + 2)
        weight = theta[at]
        of_weight = 0.0
        of_bias = 0.0
        for t in range(n):
            product = errors[t] * signals[j, t]
            slope = weight * product * (1.0 - signals[j, t])
            slopes[j, t] = slope
            of_weight += product
            of_bias += slope
        gradient[at], gradient[at + 1] = of_weight, of_bias
    cross_products(slopes[:used], columns[:d], by_weight, False)
    for j in range(used):
        first = min(3 + j * (d + 2), skip_links)
        for i in range(d):
            gradient[np.uintp(first + i)] = by_weight[j, i]
    return total
