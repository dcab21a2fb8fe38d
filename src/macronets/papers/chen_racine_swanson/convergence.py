"""A simulation of each sieve's error against the sample size. The design is ours."""

import math
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.papers.chen_racine_swanson.experiment import Data, regressor
from macronets.papers.chen_racine_swanson.settings import NETWORKS, Convergence, Network
from macronets.replication.tasks import Frames
from macronets.seeds import derive_seed

_BURN_IN = 100


def hidden_units(n: int) -> int:
    """r_n = (n / log n)^(1 / (2 (1 + 1 / (d + 1)))) for d = 2, as the propositions require."""
    return round(math.pow(n / math.log(n), 3 / 8))


def regression_function(y: Any, x: Any) -> Any:
    """The conditional mean and median. No finite network of any of the classes equals it."""
    return 0.5 * y + np.cos(y) * np.sin(1.5 * x)


def simulate(n: int, rng: np.random.Generator) -> tuple[FloatArray, FloatArray]:
    """Rows (y_(t-1), x_t) and y_t. Uniform x and errors give the compact support of A.1."""
    x = rng.uniform(-2, 2, n + _BURN_IN)
    errors = rng.uniform(-1, 1, n + _BURN_IN)
    y = np.zeros(len(x) + 1)
    for t in range(len(x)):
        y[t + 1] = regression_function(y[t], x[t]) + errors[t]
    return np.column_stack([y[:-1], x])[_BURN_IN:], y[_BURN_IN + 1 :]


def convergence(data: Data, seed: int, network: Network, design: Convergence) -> Frames:
    """The root mean squared distance of each fit from the true function, on a fresh path."""
    rows = []
    for replication in range(design.replications):
        own_seed = derive_seed(seed, "convergence", replication)
        rng = np.random.default_rng(own_seed)
        fresh, _ = simulate(design.test_size, rng)
        truth = regression_function(*fresh.T)
        X, y = simulate(max(design.sizes), rng)
        for variant, model, n in product(("mean", "median"), NETWORKS, design.sizes):
            start = derive_seed(own_seed, model, n)
            options = {**vars(network), "units": hidden_units(n), "random_state": start}
            fit = regressor(model, variant, options).fit(X[:n], y[:n])
            error = float(np.sqrt(np.mean((fit.predict(fresh) - truth) ** 2)))
            rows.append((variant, model, n, hidden_units(n), replication, error))
    columns = ["variant", "model", "n", "units", "replication", "error"]
    return {"convergence": pd.DataFrame(rows, columns=columns)}
