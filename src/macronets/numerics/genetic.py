"""The real-coded genetic algorithm of McNelis and McAdam (2005, appendix).

Children depend on the old population alone, so each step is taken for a whole generation at once.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray, IntArray
from macronets.numerics import vectors
from macronets.numerics.jit import inlined, kernel
from macronets.numerics.vectors import (
    WIDTH,
    exponential_draw,
    load,
    multiply_add,
    store,
    uniform_draw,
)

# One candidate in each row, which is padded to a multiple of WIDTH.
Genes = NDArray[np.float32]
Streams = NDArray[np.uint64]

_REVIEW = 16  # the generations between calls of `prepare`
_BATCH = 4 * WIDTH  # the mutations drawn at a time


def streams(seed: int | None) -> Streams:
    """The generators from which a search draws, through `vectors.uniform_draw`."""
    return np.asarray(np.random.SFC64(seed).random_raw((4, WIDTH // 2)))


@kernel
def _uniforms(count: int, state: Streams) -> NDArray[np.float32]:
    drawn = np.empty(count + WIDTH, np.float32)
    for k in range(0, count, WIDTH):
        store(drawn, k, uniform_draw(state))
    return drawn


@kernel
def _ranked(loss: FloatArray, i: int, j: int) -> tuple[int, int]:
    """The fitter row first, and i if neither is."""
    # A branch would be mispredicted. An unsigned index is spared numba's test for a negative one.
    swap = (loss[np.uintp(j)] < loss[np.uintp(i)]) * (j - i)
    return i + swap, j - swap


@inlined
def tournaments(loss: FloatArray, parents: IntArray, state: Streams) -> None:
    """Make each parent the fitter of two candidates that are drawn with replacement."""
    size = parents.size
    drawn = _uniforms(2 * size, state)
    for place in range(size):
        first, second = int(size * drawn[place]), int(size * drawn[size + place])
        parents[place] = _ranked(loss, first, second)[0]


@inlined
def mutations(out: NDArray[np.float32], generation: int, generations: int, state: Streams) -> None:
    """Write what non-uniform mutation (eq. 13, b = 2) adds to each coefficient in generation G.

    That is s (1 - r^((1 - G/G*)^2)) with probability 0.15 + 0.33/G, and otherwise zero. The
    normal s is symmetric, so no sign is drawn. Waiting times between mutations are geometric,
    which spares a draw for each coefficient left alone.
    """
    for k in range(out.size):
        out[k] = 0.0
    mean_wait = -1.0 / np.log(1.0 - (0.15 + 0.33 / generation))
    reach = (1.0 - generation / generations) ** 2
    drawn, at = np.empty((2, _BATCH), np.float32), -1
    while True:
        for k in range(0, _BATCH, WIDTH):
            wait = exponential_draw(uniform_draw(state))
            store(drawn, k, multiply_add(wait, mean_wait, 1.0))
            minus_log_r = exponential_draw(uniform_draw(state))
            kept = vectors.decay(multiply_add(minus_log_r, reach, 0.0))
            s = vectors.normal_draw(uniform_draw(state), uniform_draw(state))
            store(drawn, _BATCH + k, vectors.mix(s, 0.0, kept))
        for k in range(_BATCH):
            at += int(drawn[0, k])
            if at >= out.size:
                return
            out[np.uintp(at)] = drawn[1, k]


@inlined
def breed(
    genes: Genes,
    parents: IntArray,
    p: int,
    probability: float,
    steps: NDArray[np.float32],
    children: Genes,
    state: Streams,
) -> None:
    """Write two children for each pair of parents, and add p of the `steps` to each.

    With the given probability a pair is crossed, by shuffle, arithmetic or single-point crossover
    with equal chances. Each is a mixture: only the share taken from the other parent differs.
    `steps` needs WIDTH values to spare.
    """
    stride, drawn = genes.shape[1], _uniforms(parents.size, state)
    places = np.empty(WIDTH, np.float32)
    for k in range(WIDTH):
        places[k] = k
    for child in range(0, parents.size, 2):
        chance, draw = drawn[child], drawn[child + 1]
        kind = int(3 * chance / probability) if chance < probability else 3
        blend = draw if kind == 1 else 0.0
        last = int(draw * (p - 1)) if kind == 2 else stride
        i, j = parents[child] * stride, parents[child + 1] * stride
        for k in range(0, stride, WIDTH):
            if kind == 0:
                share = vectors.above(uniform_draw(state), 0.5)
            else:
                share = multiply_add(vectors.above(load(places, 0), last - k), 1.0, blend)
            a = load(genes, i + k)
            b = load(genes, j + k)
            at = child * stride + k
            first, second = load(steps, child * p + k), load(steps, (child + 1) * p + k)
            store(children, at, multiply_add(first, 1.0, vectors.mix(a, b, share)))
            store(children, at + stride, multiply_add(second, 1.0, vectors.mix(b, a, share)))


@inlined
def _populate(genes: Genes, bounds: FloatArray, state: Streams) -> None:
    for k in range(0, genes.size, WIDTH):
        store(genes, k, vectors.normal_draw(uniform_draw(state), uniform_draw(state)))
    for row in range(bounds.size):
        bounds[row] = np.inf


@kernel
def _copy(candidate: NDArray[np.float32], theta: FloatArray) -> None:
    for k in range(theta.size):
        theta[k] = candidate[k]


@kernel
def _extreme(loss: FloatArray, sign: float) -> int:
    found, record = 0, sign * loss[0]
    for row in range(loss.size):
        if sign * loss[row] > record:
            found, record = row, sign * loss[row]
    return found


@inlined
def elect(genes: Genes, loss: FloatArray, parents: IntArray, best: int, chosen: IntArray) -> int:
    """Replace the population by the best two of each family, and return its best row.

    The three parts of `genes` and `loss` are the population, its children and room for a copy.
    If the old `best` is fitter than all who are elected, it takes the place of the worst.
    """
    size, stride = parents.size, genes.shape[1]
    elected = loss[2 * size : 3 * size]
    for place in range(0, size, 2):
        # Each sorted pair against the other in reverse gives the best two of the four.
        fitter, other = _ranked(loss, parents[place], parents[place + 1])
        child, sibling = _ranked(loss, size + place, size + place + 1)
        first, second = _ranked(loss, fitter, sibling)[0], _ranked(loss, other, child)[0]
        chosen[place], chosen[place + 1] = first, second
        elected[place], elected[place + 1] = loss[np.uintp(first)], loss[np.uintp(second)]
    found = _extreme(elected, -1.0)
    if loss[best] < elected[found]:
        found = _extreme(elected, 1.0)
        chosen[found], elected[found] = best, loss[best]
    for row in range(size):
        loss[row], source = elected[row], chosen[row] * stride
        for k in range(0, stride, WIDTH):
            store(genes, (2 * size + row) * stride + k, load(genes, source + k))
    for k in range(0, size * stride, WIDTH):
        store(genes, k, load(genes, 2 * size * stride + k))
    return found


@inlined
def genetic_search(
    fitness: Callable[[Genes, Any, FloatArray], None],
    prepare: Callable[[FloatArray, Any], None],
    data: Any,
    theta: FloatArray,
    size: int,
    crossover: float,
    history: FloatArray,
    state: Streams,
) -> None:
    """Evolve `size` standard normal vectors, an even number, and write the best to theta.

    Call it from a kernel, with two kernels.

    Parameters
    ----------
    fitness
        ``fitness(genes, data, loss)`` finds a bound for each row in `loss`, and writes the row's
        loss there. Once that is sure to reach the bound, the child has lost its election, and any
        value from the bound up will do.
    prepare
        ``prepare(theta, data)`` is shown the first candidate, and from time to time the best.
    crossover
        The probability that two parents are crossed.
    history
        Receives the best loss of the first population and of each generation, so its length sets
        their number.
    """
    p, generations = theta.size, history.size - 1
    genes = np.empty((3 * size, (p + WIDTH - 1) // WIDTH * WIDTH), np.float32)
    loss, steps = np.empty(3 * size), np.empty(size * p + WIDTH, np.float32)
    parents, chosen = np.empty(size, np.intp), np.empty(size, np.intp)
    _populate(genes[:size], loss[:size], state)
    _copy(genes[0], theta)
    prepare(theta, data)
    fitness(genes[:size], data, loss[:size])
    best = _extreme(loss[:size], -1.0)
    history[0] = loss[best]

    children, scores = genes[size : 2 * size], loss[size : 2 * size]
    for generation in range(1, generations + 1):
        if generation % _REVIEW == _REVIEW // 2:
            _copy(genes[best], theta)
            prepare(theta, data)
        tournaments(loss, parents, state)
        mutations(steps, generation, generations, state)
        breed(genes, parents, p, crossover, steps, children, state)
        for child in range(size):
            scores[child] = max(loss[parents[child]], loss[parents[child ^ 1]])
        fitness(children, data, scores)
        best = elect(genes, loss, parents, best, chosen)
        history[generation] = loss[best]
    _copy(genes[best], theta)
