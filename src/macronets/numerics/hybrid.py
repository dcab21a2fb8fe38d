"""Least squares for the network of `perceptron`: a genetic search, then BFGS from its best.

The search only ranks candidates, which single precision does twice as fast. BFGS works in double.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray
from macronets.numerics import lanes
from macronets.numerics.bfgs import bfgs
from macronets.numerics.genetic import Genes, Streams, genetic_search
from macronets.numerics.jit import inlined, kernel
from macronets.numerics.lanes import WIDTH, load, multiply_add
from macronets.numerics.perceptron import forward

# The rows in groups of _ROWS: each input, then -y, then a weight that is zero on padding.
Blocks = NDArray[np.float32]
# Two candidates on the two vectors of a block, which takes eight of AVX2's sixteen registers.
Tile = tuple[Any, Any, Any, Any]
# The blocks; the inputs, target and weights that fill them; and the numbers of units and jumps.
Sample = tuple[Blocks, FloatArray, FloatArray, FloatArray, int, int]
# The inputs, the target, and room for the activations, the errors and one more vector.
Problem = tuple[FloatArray, FloatArray, FloatArray, FloatArray, FloatArray]

_LEVELS = 16  # the sizes of error that `arrange` tells apart
_ROWS = 2 * WIDTH  # in a block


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
    size = (distinct + _ROWS - 1) // _ROWS * _ROWS * (d + 2)
    return np.zeros(size, np.float32), columns, y, weights, units, parameters - 1 - units * (d + 2)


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
            at = row // _ROWS * _ROWS * (d + 2) + row % _ROWS
            for i in range(d):
                blocks[at + i * _ROWS] = columns[i, t]
            blocks[at + d * _ROWS] = -y[t]
            blocks[at + (d + 1) * _ROWS] = weights[t]


@inlined
def _rows(blocks: Blocks, at: int) -> Tile:
    early, late = load(blocks, at), load(blocks, at + WIDTH)
    return early, late, early, late


@inlined
def _gene(genes: Genes, one: int, other: int, k: int) -> Tile:
    own, others = genes[one, k], genes[other, k]
    return own, own, others, others


@kernel
def fitness(genes: Genes, sample: Sample, loss: FloatArray) -> None:
    """Each candidate's sum of squared errors, given up at the block where it reaches its `loss`."""
    blocks, columns, _, _, units, jumps = sample
    d, count = columns.shape[0], loss.size
    running, bounds = np.empty(count + 1, np.intp), np.empty(count)
    squares = np.empty(count + 1, np.float32)
    for row in range(count):
        running[row], bounds[row], loss[row] = row, loss[row], 0.0
    block = 0
    while count and block < blocks.size:
        running[count] = running[0]  # to make up the last pair
        for pair in range((count + 1) >> 1):
            a, b = running[2 * pair], running[2 * pair + 1]
            error = multiply_add(_gene(genes, a, b, 0), 1.0, _rows(blocks, block + d * _ROWS))
            for i in range(jumps):
                weight = _gene(genes, a, b, 1 + units * (d + 2) + i)
                error = multiply_add(weight, _rows(blocks, block + i * _ROWS), error)
            for j in range(units):
                at = 1 + j * (d + 2)
                index = lanes.spread(_gene(genes, a, b, at + 1))
                for i in range(d):
                    weight = _gene(genes, a, b, at + 2 + i)
                    index = multiply_add(weight, _rows(blocks, block + i * _ROWS), index)
                error = multiply_add(_gene(genes, a, b, at), lanes.logistic(index), error)
            w = _rows(blocks, block + (d + 1) * _ROWS)
            early = lanes.add_squares((error[0], error[2]), w[0], -0.0)
            both = lanes.total(lanes.add_squares((error[1], error[3]), w[1], early))
            squares[2 * pair], squares[2 * pair + 1] = both
        kept = 0
        for place in range(count):
            running[kept] = own = running[place]
            loss[own] = reached = loss[own] + squares[place]
            kept += reached < bounds[own]
        count, block = kept, block + (d + 2) * _ROWS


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
    """Write columns @ vector to out[at:], three rows in one pass."""
    last = len(columns) - 1
    for i in range(0, last + 1, 3):
        j, k = min(i + 1, last), min(i + 2, last)
        a = b = c = 0.0
        for t in range(vector.size):
            value = vector[t]
            a, b, c = (
                a + columns[i, t] * value,
                b + columns[j, t] * value,
                c + columns[k, t] * value,
            )
        out[at + i], out[at + j], out[at + k] = a, b, c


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
