"""Simulated inflation that responds to the gap with a kink. The design is ours."""

import math

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.seeds import derive_seed

_BURN_IN = 100
_GAP_PERSISTENCE = 0.8
_INTERCEPT = 0.8  # for a mean of 4 per cent
_FIRST_LAG = 0.5
_SECOND_LAG = 0.3
_GAP_SLOPE = 0.2
# Of the absolute value of a standard normal variable.
_ABSOLUTE_MEAN = math.sqrt(2 / math.pi)
_ABSOLUTE_DEVIATION = math.sqrt(1 - 2 / math.pi)


def kink(gap: float) -> float:
    """A function of a standard normal gap with mean 0, variance 1 and no correlation with it."""
    return (abs(gap) - _ABSOLUTE_MEAN) / _ABSOLUTE_DEVIATION


def simulate(quarters: int, size: float, rng: np.random.Generator) -> tuple[FloatArray, FloatArray]:
    """Inflation and the gap. Inflation's noise has variance 1, and `size` multiplies the kink."""
    length = _BURN_IN + quarters
    gap_shocks = rng.normal(scale=math.sqrt(1 - _GAP_PERSISTENCE**2), size=length)
    noise = rng.normal(size=length)
    inflation = np.zeros(length)
    gap = np.zeros(length)
    for t in range(2, length):
        gap[t] = _GAP_PERSISTENCE * gap[t - 1] + gap_shocks[t]
        inertia = _FIRST_LAG * inflation[t - 1] + _SECOND_LAG * inflation[t - 2]
        response = _GAP_SLOPE * gap[t - 1] + size * kink(gap[t - 1])
        inflation[t] = _INTERCEPT + inertia + response + noise[t]
    return inflation[_BURN_IN:], gap[_BURN_IN:]


def in_place_of(
    inflation: pd.Series | pd.DataFrame, gap: pd.Series | pd.DataFrame, size: float, seed: int
) -> tuple[pd.Series, pd.Series]:
    """Simulated series for just the quarters in which each real one is known."""
    real = {"inflation": inflation, "gap": gap}
    known = pd.DataFrame({name: pd.DataFrame(x).count(axis=1) for name, x in real.items()}) > 0
    rng = np.random.default_rng(derive_seed(seed, "planted"))
    paths = np.column_stack(simulate(len(known), size, rng))
    simulated = pd.DataFrame(paths, known.index, known.columns).where(known)
    return simulated["inflation"], simulated["gap"]
