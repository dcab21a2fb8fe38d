"""A network of linear terms and logistic units with fixed weights.

A row of `units` is a bias and then weights on the inputs less `centre`. `coefficients` holds the
intercept, one for each input, and one for each unit.
"""

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.numerics.activations import squash
from macronets.numerics.jit import kernel
from macronets.numerics.linalg import least_squares


@kernel
def _index(inputs: FloatArray, centre: FloatArray, unit: FloatArray, out: FloatArray) -> None:
    """A unit's index without its bias. Three inputs a pass spare two thirds of the stores."""
    last = centre.size - 1
    for t in range(out.size):
        out[t] = 0.0
    for i in range(0, centre.size, 3):
        j, k = min(i + 1, last), min(i + 2, last)
        a, b, c = unit[i + 1], unit[j + 1] * (j > i), unit[k + 1] * (k > j)
        x, y, z = centre[i], centre[j], centre[k]
        for t in range(out.size):
            out[t] += a * (inputs[i, t] - x) + b * (inputs[j, t] - y) + c * (inputs[k, t] - z)


@kernel
def _ordered(bits: np.int64) -> np.int64:
    """A float's bits as an integer of the same order, and back. Integer minima vectorise."""
    return bits ^ ((bits >> 63) & 0x7FFFFFFFFFFFFFFF)


@kernel
def pool_columns(
    inputs: FloatArray, centre: FloatArray, units: FloatArray, places: FloatArray
) -> FloatArray:
    """The inputs and then the output of each unit, a row each.

    The last units, one for each of `places`, get the bias that makes the index zero at that
    fraction of its range.
    """
    (p, n), given = inputs.shape, len(units) - places.size
    columns = np.empty((p + len(units), n))
    for j in range(p):
        for t in range(n):
            columns[j, t] = inputs[j, t]
    for i in range(len(units)):
        index = columns[p + i]
        _index(inputs, centre, units[i], index)
        if i >= given:
            least = most = _ordered(np.float64(index[0]).view(np.int64))
            for t in range(n):
                bits = _ordered(np.float64(index[t]).view(np.int64))
                least, most = min(least, bits), max(most, bits)
            low = np.int64(_ordered(least)).view(np.float64)
            high = np.int64(_ordered(most)).view(np.float64)
            units[i, 0] = -low - (high - low) * places[i - given]
        squash(index, units[i, 0])
    return columns


@kernel
def outputs(
    inputs: FloatArray, centre: FloatArray, units: FloatArray, coefficients: FloatArray
) -> FloatArray:
    """The network at each column of `inputs`."""
    p, n = inputs.shape
    total, hidden = np.empty(n), np.empty(n)
    for t in range(n):
        total[t] = coefficients[0]
    for j in range(p):
        slope = coefficients[1 + j]
        for t in range(n):
            total[t] += slope * inputs[j, t]
    for i in range(len(units)):
        _index(inputs, centre, units[i], hidden)
        squash(hidden, units[i, 0])
        slope = coefficients[1 + p + i]
        for t in range(n):
            total[t] += slope * hidden[t]
    return total


@kernel
def estimate(
    inputs: FloatArray, centre: FloatArray, units: FloatArray, linear: IntArray, y: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Least-squares `coefficients`, zero for the inputs outside `linear`, and the residuals."""
    (p, n), size = inputs.shape, 1 + linear.size + len(units)
    design, means = np.empty((size + 1, n)), np.zeros(size + 1)
    for t in range(n):
        design[0, t], design[size, t] = 1.0, y[t]
    for i in range(linear.size):
        column = inputs[linear[i]]
        for t in range(n):
            design[1 + i, t] = column[t]
    for i in range(len(units)):
        _index(inputs, centre, units[i], design[1 + linear.size + i])
        squash(design[1 + linear.size + i], units[i, 0])
    for i in range(size):
        row, total = design[i + 1], 0.0
        for t in range(n):
            total += row[t]
        means[i + 1] = mean = total / n
        for t in range(n):
            row[t] -= mean
    estimates, residuals = least_squares(design[:size], design[size])
    coefficients = np.zeros(1 + p + len(units))
    coefficients[0] = means[size] + estimates[0]
    for i in range(size - 1):
        coefficients[1 + (linear[i] if i < linear.size else p + i - linear.size)] = estimates[i + 1]
        coefficients[0] -= means[i + 1] * estimates[i + 1]
    return coefficients, residuals


@kernel
def path_means(
    latest: FloatArray,
    shocks: FloatArray,
    centre: FloatArray,
    units: FloatArray,
    coefficients: FloatArray,
) -> FloatArray:
    """An autoregression's mean at each step over the paths that the columns of `shocks` drive.

    `latest` holds the lags, newest first. Once a path overflows, the later means are infinite.
    """
    (steps, paths), p = shocks.shape, latest.size
    history, means = np.empty((steps + p, paths)), np.empty(steps)
    for step in range(steps):
        means[step] = np.inf
    for j in range(p):
        for t in range(paths):
            history[steps + j, t] = latest[j]
    for step in range(steps):
        at = steps - step
        total = 0.0
        overflows = 0
        expected = outputs(history[at : at + p], centre, units, coefficients)
        for t in range(paths):
            total += expected[t]
            history[at - 1, t] = following = expected[t] + shocks[step, t]
            overflows += not abs(following) < np.inf
        means[step] = total / paths
        if overflows:
            break
    return means
