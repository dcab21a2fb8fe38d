"""The planted effect: a series for which an L²GNN is the true model."""

import numpy as np
import pandas as pd

from macronets.models.local_global.dynamics import iterate
from macronets.models.local_global.pairs import NeuronPairs
from macronets.seeds import derive_seed

# Each pair is active while one lag is near zero, some two fifths of the time, and its local model
# uses another. With standard normal shocks the series varies about as much as the transformed
# sunspots do. No rival nests the model: NCSTAR would need six units.
TRUTH = NeuronPairs(
    coef=np.array([[6.0, 0.0, 0.8, 0.0], [-6.0, 0.0, 0.0, -0.8], [0.0, 0.8, 0.0, 0.0]]),
    gamma=np.full(3, 10.0),
    d=np.eye(3),
    beta=np.tile([-2.5, 2.5], (3, 1)),
)
_BURN_IN = 100


def simulated_like(series: pd.Series, seed: int) -> pd.Series:
    """A path of `TRUTH` with the dates and the name of this series."""
    rng = np.random.default_rng(derive_seed(seed, "planted"))
    path = iterate(TRUTH, rng.standard_normal(_BURN_IN + len(series)))
    return pd.Series(path[_BURN_IN:], series.index, name=series.name)
