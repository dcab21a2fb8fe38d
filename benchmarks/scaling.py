"""`python -m benchmarks.scaling`: what ten times the rows, series or replications cost."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

import macronets as mn
from benchmarks.harness import publish
from macronets.arrays import FloatArray
from macronets.cloning import seeded_clone
from macronets.lags import lag_matrix
from macronets.papers.kock_terasvirta.experiment import monte_carlo
from macronets.papers.kock_terasvirta.plan import PLAN
from macronets.pipeline.config import load_config

LAGS = 6
REGRESSORS = {
    "least squares": mn.LeastSquares(),
    "logistic sieve": mn.LogisticSieve(),
    "Elman network": mn.ElmanNetwork(),
    "QuickNet": mn.PoolNetwork(mn.QuickNet()),
    "Autometrics-style": mn.PoolNetwork(mn.Autometrics()),
    "L2GNN": mn.LinearLocalGlobalNetwork(n_pairs=2),
    "thick model": mn.ThickModel(),
    "Nadaraya-Watson": mn.NadarayaWatson(),
}
COLUMNS = ("case", "grows", "size", "ms", "mb", "time_factor", "memory_factor")


def _threshold_series(length: int, seed: int) -> FloatArray:
    y = np.random.default_rng(seed).standard_normal(length)
    for t in range(1, length):
        y[t] += (0.7 if y[t - 1] < 0 else -0.4) * y[t - 1]
    return y


def _fits(regressor: Any, rows: int) -> Callable[[], object]:
    """Three samples, since an iterative fit's cost depends on its luck."""
    series = [_threshold_series(rows + LAGS, seed) for seed in range(3)]
    samples = [(lag_matrix(y, LAGS)[LAGS - 1 : -1], y[LAGS:]) for y in series]
    return lambda: [seeded_clone(regressor, 0).fit(X, y).n_parameters_ for X, y in samples]


def _backtests(count: int) -> Callable[[], object]:
    panel = [pd.Series(_threshold_series(400, seed)) for seed in range(count)]
    models = {"quicknet": mn.Direct(mn.PoolNetwork(mn.QuickNet()), LAGS)}
    return lambda: [mn.backtest(y, models, 24) for y in panel]


def _replications(count: int) -> Callable[[], object]:
    settings = PLAN.settings.checked(load_config()["kock_terasvirta"])
    lineup = PLAN.jobs(settings)[0].arguments["lineup"]
    return lambda: monte_carlo({}, 0, "lstar2", (0, count), settings.monte_carlo, lineup)


def _cost(work: Callable[[], object]) -> tuple[float, float]:
    """Processor milliseconds, and peak megabytes. Tracing is slow, so it gets a pass of its own."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    start = time.process_time()
    work()
    return 1e3 * (time.process_time() - start), peak / 1e6


def main() -> None:
    cases: list[tuple[str, str, int, Callable[[int], Callable[[], object]]]] = [
        *((name, "rows", 600, partial(_fits, model)) for name, model in REGRESSORS.items()),
        ("QuickNet backtest", "series", 2, _backtests),
        ("Monte Carlo", "replications", 3, _replications),
    ]
    rows = []
    for case, grows, size, prepare in cases:
        prepare(size)()
        with threadpool_limits(1):
            (ms, mb), (more_ms, more_mb) = _cost(prepare(size)), _cost(prepare(10 * size))
        figures = ms, mb, more_ms / ms, more_mb / mb
        rows.append((case, grows, size, *(round(figure, 2) for figure in figures)))
    publish("scaling", COLUMNS, rows)


if __name__ == "__main__":
    main()
