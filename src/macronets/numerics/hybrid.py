"""Least squares for the network of `perceptron`: a genetic search, then BFGS from its best.

The search only ranks candidates, which single precision does twice as fast. BFGS works in double.
"""

import numpy as np
from numba.np.unsafe.ndarray import to_fixed_tuple
from numpy.typing import NDArray

from macronets.arrays import FloatArray
from macronets.numerics import lanes
from macronets.numerics.bfgs import bfgs
from macronets.numerics.genetic import Genes, Streams, genetic_search
from macronets.numerics.jit import kernel
from macronets.numerics.lanes import WIDTH, column, load, multiply_add, store
from macronets.numerics.perceptron import forward

# The rows in groups of WIDTH: each input, then -y, then a weight that is zero on padding.
Blocks = NDArray[np.float32]
# The blocks; the inputs, target and weights that fill them; and the numbers of units and jumps.
Sample = tuple[Blocks, FloatArray, FloatArray, FloatArray, int, int]
# The inputs, the target, and room for the activations, the errors and one more vector.
Problem = tuple[FloatArray, FloatArray, FloatArray, FloatArray, FloatArray]

_CACHE_LINE = 64
_LEVELS = 16  # the sizes of error that `arrange` tells apart
_GROUP = 6  # their sums take twelve of AVX2's sixteen registers


@kernel
def sample_of(columns: FloatArray, y: FloatArray, units: int, parameters: int) -> Sample:
    """Room for `arrange`. A row that repeats the one before only adds to the weight of that."""
    d, n = columns.shape
    weights, first, distinct = np.zeros(n), 0, 0
    for t in range(n):
        new = t == 0 or y[t] != y[t - 1]
        for i in range(0 if new else d):
            new |= columns[i, t] != columns[i, t - 1]
        first, distinct = t if new else first, distinct + new
        weights[first] += 1.0
    size = (distinct + WIDTH - 1) // WIDTH * WIDTH * (d + 2)
    room = np.zeros(size + _CACHE_LINE // 4, np.float32)
    start = -np.int64(room.ctypes.data) % _CACHE_LINE // 4  # a load across two lines costs double
    return room[start : start + size], columns, y, weights, units, parameters - 1 - units * (d + 2)


@kernel
def arrange(theta: FloatArray, sample: Sample) -> None:
    """Fill the blocks, with the rows that theta fits worst in front.

    Its kin fit them badly too, and so reach their bounds soonest.
    """
    blocks, columns, y, weights, units, _ = sample
    d, n = columns.shape
    sizes, largest = np.empty(n), 0.0
    forward(theta, columns, np.empty((units, n)), sizes)
    for t in range(n):
        sizes[t] = abs(sizes[t] - y[t]) * np.sqrt(weights[t])
        largest = max(largest, sizes[t])
    # A counting sort: each level is filled backwards from its end.
    levels, ends = np.empty(n, np.intp), np.zeros(_LEVELS + 1, np.intp)
    for t in range(n):
        levels[t] = int(_LEVELS * (1.0 - sizes[t] / largest)) if sizes[t] < largest else 0
        ends[levels[t]] += weights[t] > 0
    for level in range(_LEVELS):
        ends[level + 1] += ends[level]
    for t in range(n):
        if weights[t]:
            ends[levels[t]] = row = ends[levels[t]] - 1
            at = np.uintp(row // WIDTH * WIDTH * (d + 2) + row % WIDTH)
            for i in range(d):
                blocks[at + np.uintp(i * WIDTH)] = columns[i, t]
            blocks[at + np.uintp(d * WIDTH)] = -y[t]
            blocks[at + np.uintp((d + 1) * WIDTH)] = weights[t]


@kernel
def fitness(genes: Genes, sample: Sample, loss: FloatArray) -> None:
    """Each candidate's sum of squared errors, given up at the block where it reaches its `loss`.

    A block takes two passes over the candidates still running. The first forms their linear sums,
    a group at a time, so that one load of an input serves them all. The second applies the units.
    """
    blocks, columns, _, _, units, jumps = sample
    d, count = columns.shape[0], loss.size
    running, bounds = np.empty(count + _GROUP, np.intp), np.empty(count)
    sums = np.empty((count + _GROUP) * (units + 1) * WIDTH, np.float32)
    for place in range(running.size):
        running[place] = min(place, count - 1)  # the last group is filled up with any rows
    for row in range(count):
        bounds[row], loss[row] = loss[row], 0.0
    for block in range(0, blocks.size, (d + 2) * WIDTH):
        for start in range(0, count, _GROUP):
            rows = to_fixed_tuple(running[start:], _GROUP)
            for j in range(units + 1):
                # The output's own bias and jump connections come after the units.
                first = 3 + j * (d + 2) if j < units else 1 + units * (d + 2)
                total = column(genes, rows, first - 1 if j < units else 0)
                for i in range(d if j < units else jumps):
                    inputs = load(blocks, block + i * WIDTH)
                    total = multiply_add(column(genes, rows, first + i), inputs, total)
                for k in range(_GROUP):
                    store(sums, ((start + k) * (units + 1) + j) * WIDTH, total[k])
        target, weights = load(blocks, block + d * WIDTH), load(blocks, block + (d + 1) * WIDTH)
        for place in range(count):
            at, own = place * (units + 1) * WIDTH, np.uintp(running[place])
            error = multiply_add(load(sums, at + units * WIDTH), 1.0, target)
            for j in range(units):
                unit = lanes.logistic(load(sums, at + j * WIDTH))
                error = multiply_add(genes[own, np.uintp(1 + j * (d + 2))], unit, error)
            loss[own] += lanes.weighted_squares(error, weights)
        kept = 0
        for place in range(count):
            own = np.uintp(running[place])
            running[np.uintp(kept)] = own
            kept += loss[own] < bounds[own]
        count = kept


@kernel
def search(
    theta: FloatArray,
    columns: FloatArray,
    y: FloatArray,
    units: int,
    population: int,
    generations: int,
    crossover: float,
    state: Streams,
) -> FloatArray:
    """Write the best candidate to theta; the least sum of squares in generations 0, 1, ..."""
    history = np.empty(generations + 1)
    sample = sample_of(columns, y, units, theta.size)
    genetic_search(fitness, arrange, sample, theta, population, crossover, history, state)
    return history


@kernel
def _project(columns: FloatArray, vector: FloatArray, out: FloatArray, at: int) -> None:
    for i in range(columns.shape[0]):
        total = 0.0
        for t in range(vector.size):
            total += columns[i, t] * vector[t]
        out[at + i] = total


@kernel
def sum_of_squares(theta: FloatArray, problem: Problem, gradient: FloatArray) -> float:
    """The sum of squared errors. Its gradient, by back-propagation, goes to `gradient`."""
    columns, y, hidden, slopes, back = problem
    d, n = columns.shape
    forward(theta, columns, hidden, slopes)
    total, of_bias = 0.0, 0.0
    for t in range(n):
        error = slopes[t] - y[t]
        slopes[t] = 2.0 * error
        total += error * error
        of_bias += 2.0 * error
    gradient[0] = of_bias
    for j in range(hidden.shape[0]):
        at = 1 + j * (d + 2)
        weight, of_weight, of_bias = theta[at], 0.0, 0.0
        for t in range(n):
            product = slopes[t] * hidden[j, t]
            passed = weight * product * (1.0 - hidden[j, t])
            back[t] = passed
            of_weight += product
            of_bias += passed
        gradient[at], gradient[at + 1] = of_weight, of_bias
        _project(columns, back, gradient, at + 2)
    at = 1 + hidden.shape[0] * (d + 2)
    if at < theta.size:
        _project(columns, slopes, gradient, at)
    return total


@kernel
def refine(
    theta: FloatArray, columns: FloatArray, y: FloatArray, units: int, max_iter: int, tol: float
) -> tuple[float, int]:
    """BFGS from theta, in place; the sum of squares and the iterations."""
    problem = (columns, y, np.empty((units, y.size)), np.empty(y.size), np.empty(y.size))
    return bfgs(sum_of_squares, theta, problem, max_iter, tol)
