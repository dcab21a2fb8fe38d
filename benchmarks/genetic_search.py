"""The genetic search against the same algorithm in NumPy: 300 x 11, 50 candidates, 100 generations.

Both work in single precision on the six designs of the thick model. They draw their random numbers
in different orders, so their median fits differ by chance alone.
"""

import statistics
from typing import NamedTuple

import genetic_reference
import numpy as np

from benchmarks.harness import Comparison, timed
from macronets.arrays import FloatArray
from macronets.numerics.genetic import streams
from macronets.numerics.hybrid import search
from macronets.numerics.perceptron import parameter_count

ROWS, INPUTS, PROBLEMS = 300, 11, 120
EVOLUTION = (50, 100, 0.9)


class Problem(NamedTuple):
    X: FloatArray
    y: FloatArray
    units: int
    parameters: int
    seed: int


def problem(seed: int) -> Problem:
    """A persistent autoregression on its own lags, scaled to [0, 1] as inflation is."""
    series = np.random.default_rng(seed).normal(size=ROWS + INPUTS)
    for t in range(1, len(series)):
        series[t] += 0.95 * series[t - 1]
    series = (series - series.min()) / np.ptp(series)
    rows = np.lib.stride_tricks.sliding_window_view(series, INPUTS + 1)
    units, jump = 1 + seed % 3, bool(seed % 2)
    size = parameter_count(INPUTS, units, jump)
    return Problem(rows[:, :-1].copy(), rows[:, -1].copy(), units, size, seed)


def ours(case: Problem) -> float:
    theta, state = np.empty(case.parameters), streams(case.seed)
    return float(search(theta, case.X.T.copy(), case.y, case.units, *EVOLUTION, state)[-1])


def peer(case: Problem) -> float:
    rng = np.random.default_rng(case.seed)
    return float(genetic_reference.search(*case[:4], *EVOLUTION, rng)[1])


def run() -> list[Comparison]:
    problems = [problem(seed) for seed in range(PROBLEMS)]
    (ours_ms, ours_fits), (peer_ms, peer_fits) = (timed(f, problems, 2) for f in (ours, peer))
    fits = statistics.median(ours_fits), statistics.median(peer_fits)
    peer_name = "NumPy, batched over the population"
    resamples = np.random.default_rng(0).integers(PROBLEMS, size=(1000, PROBLEMS))
    medians = np.median(np.array([ours_fits, peer_fits])[:, resamples], axis=2)
    noise = float(np.std(medians[0] - medians[1]))
    return [Comparison("genetic_search", peer_name, ours_ms, peer_ms, "SSR", *fits, noise)]
