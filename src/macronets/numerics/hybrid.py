"""Least squares for the network of `perceptron`: a genetic search, then BFGS from its best.

The search only ranks candidates, which single precision does twice as fast. BFGS works in double.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray, IntArray
from macronets.numerics import vectors
from macronets.numerics.backpropagation import multiplicities, problem_of, sum_of_squares
from macronets.numerics.bfgs import bfgs
from macronets.numerics.genetic import Genes, Streams, genetic_search
from macronets.numerics.jit import kernel
from macronets.numerics.perceptron import forward
from macronets.numerics.vectors import WIDTH, load, load_one, multiply_add, store

# The rows in groups of _ROWS: each input, then -y, then a weight that is zero on padding.
Blocks = NDArray[np.float32]
# One value for each row of a block, in two vectors.
Rows = tuple[Any, Any]
# The blocks; the inputs, target and weights that fill them; and the numbers of units and jumps.
Sample = tuple[Blocks, FloatArray, FloatArray, FloatArray, int, int]

_LEVELS = 16  # the sizes of error that `arrange` tells apart
_ROWS = 2 * WIDTH  # in a block


@kernel
def sample_of(columns: FloatArray, y: FloatArray, units: int, parameters: int) -> Sample:
    """Room for `arrange`, with each distinct row once."""
    d = len(columns)
    weights, distinct = multiplicities(columns, y)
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


@kernel
def _read(values: Blocks, at: int) -> Rows:
    return load(values, at), load(values, at + WIDTH)


@kernel
def _write(values: Blocks, at: int, rows: Rows) -> None:
    store(values, at, rows[0])
    store(values, at + WIDTH, rows[1])


@kernel
def _affine(
    genes: Genes, listed: IntArray, where: tuple[int, int, int], x: Blocks, start: Rows, out: Blocks
) -> None:
    """Write start + bias + weights'x for each listed candidate, two at a time to share the loads.

    `where` holds the places of the bias and of the first weight, and the number of weights.
    """
    bias, first, d = where
    stride = genes.shape[1]
    for place in range(0, listed.size - 1, 2):
        a, b = listed[place] * stride, listed[place + 1] * stride
        one = multiply_add(load_one(genes, a + bias), 1.0, start)
        other = multiply_add(load_one(genes, b + bias), 1.0, start)
        for i in range(d):
            inputs = _read(x, i * _ROWS)
            one = multiply_add(load_one(genes, a + first + i), inputs, one)
            other = multiply_add(load_one(genes, b + first + i), inputs, other)
        _write(out, place * _ROWS, one)
        _write(out, (place + 1) * _ROWS, other)


@kernel
def fitness(genes: Genes, sample: Sample, loss: FloatArray) -> None:
    """Each candidate's sum of squared errors, given up at the block where it reaches its `loss`.

    Each step is taken for all candidates in turn: a whole network would not fit in the registers.
    """
    blocks, columns, _, _, units, jumps = sample
    d = columns.shape[0]
    count = loss.size
    nothing = vectors.spread((0.0, 0.0))
    running, bounds = np.empty(count + 1, np.intp), np.empty(count)
    errors = np.empty((count + 1) * _ROWS, np.float32)
    signals = np.empty(errors.size, np.float32)
    for row in range(count):
        running[row] = row
        bounds[row] = loss[row]
        loss[row] = 0.0
    block = 0
    while count and block < blocks.size:
        running[count] = running[0]  # to make up the last pair
        x, listed = blocks[block:], running[: count + 1]
        _affine(genes, listed, (0, 1 + units * (d + 2), jumps), x, _read(x, d * _ROWS), errors)
        for j in range(units):
            k = 1 + j * (d + 2)
            _affine(genes, listed, (k + 1, k + 2, d), x, nothing, signals)
            for place in range(count):
                at = place * _ROWS
                weight = load_one(genes, running[place] * genes.shape[1] + k)
                hidden = vectors.rough_logistic(_read(signals, at))
                _write(errors, at, multiply_add(weight, hidden, _read(errors, at)))
        w, kept = _read(x, (d + 1) * _ROWS), 0
        for place in range(count):
            early, late = _read(errors, place * _ROWS)
            squares = vectors.add_squares(late, w[1], vectors.add_squares(early, w[0], -0.0))
            own = np.uintp(running[place])
            running[np.uintp(kept)] = own
            loss[own] = reached = loss[own] + vectors.total(squares)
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
def refine(
    theta: FloatArray, columns: FloatArray, y: FloatArray, units: int, max_iter: int, tol: float
) -> tuple[float, int]:
    """BFGS from theta, in place; the sum of squares and the iterations."""
    return bfgs(sum_of_squares, theta, problem_of(columns, y, units), max_iter, tol)
