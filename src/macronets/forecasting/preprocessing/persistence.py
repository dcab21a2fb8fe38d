"""How much of an ordinary surprise lasts, and how fast the rest fades.

The series without its shocks is taken as an ARIMA(1, 1, 1), and compared with a random walk.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.preprocessing.gaps import weighted_sum

_SHARES = (0.0, 0.1, 0.2, 0.35, 0.5)  # above a half, a surprise is taken to last
_DECAYS = (0.0, 0.3, 0.6, 0.8)
_SLOW_DECAYS = (0.9, 0.95)  # told from a random walk only if the series is known to return
_LONGEST_MEMORY = 0.98
_EVIDENCE = 10.0  # twice the log likelihood ratio that it takes to reject a random walk
_EVIDENCE_PER_CHANGE = 0.15  # or this much, if that is less: a short series cannot give more
_LEAST_CHANGES = 8


class Persistence(NamedTuple):
    """The share of a surprise that lasts, and the decay in each period of the rest."""

    share: float = 1.0
    decay: float = 0.0

    @property
    def memory(self) -> float:
        """The coefficient of the moving average."""
        return min(1 - self.share * (1 - self.decay), _LONGEST_MEMORY)


def persistence_of(changes: FloatArray, stationary: bool = False) -> Persistence:
    """The persistence with the least absolute innovations, if it clearly beats a random walk."""
    known = changes[~np.isnan(changes)]
    walk = np.abs(known - np.median(known)).mean() if len(known) >= _LEAST_CHANGES else 0.0
    if not walk > 1e-9 * np.abs(known).max(initial=0.0):
        return Persistence()
    pairs = product([0.0], _DECAYS + _SLOW_DECAYS) if stationary else product(_SHARES, _DECAYS)
    grid = [Persistence(*pair) for pair in pairs]
    losses = np.abs(innovations(known, grid)).mean(axis=0)
    # A long memory lets the drift and the start fit more, for which the restricted likelihood pays.
    decays, memories = np.array([(one.decay, one.memory) for one in grid]).T
    losses *= ((1 - decays) / (1 - memories)) ** (1 / len(known))
    best = int(losses.argmin())
    is_clear = losses[best] < walk * np.exp(-min(_EVIDENCE / len(known), _EVIDENCE_PER_CHANGE) / 2)
    return grid[best] if stationary or is_clear else Persistence()


def filtered(changes: FloatArray, grid: Sequence[Persistence]) -> FloatArray:
    """A column of innovations for each persistence, from rest and without a drift."""
    decays, memories = np.array([(one.decay, one.memory) for one in grid]).T
    return weighted_sum(changes[:, None] - decays * np.append(0.0, changes[:-1])[:, None], memories)


def innovations(changes: FloatArray, grid: Sequence[Persistence]) -> FloatArray:
    """The same, with the drift and the starting state that fit best."""
    errors = filtered(changes, grid)
    start = np.exp(np.arange(len(changes))[:, None] * np.log([one.memory for one in grid]))
    errors, start = errors - errors.mean(axis=0), start - start.mean(axis=0)
    return np.asarray(errors - start * (start * errors).sum(axis=0) / (start**2).sum(axis=0))


def traces(persistence: Persistence, length: int) -> tuple[FloatArray, FloatArray]:
    """The innovations that follow a shock of one: if it is a step, and if it all fades."""
    paths = (np.ones(length), persistence.decay ** np.arange(length))
    step, fade = (filtered(np.diff(path, prepend=0.0), [persistence])[:, 0] for path in paths)
    return step, fade
