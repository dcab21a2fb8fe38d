"""Outliers, judged against the values before them."""

from collections.abc import Sequence
from functools import lru_cache
from math import copysign
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray
from macronets.forecasting.protocol import Past
from macronets.lags import difference, shifted

# In mean absolute surprises. It is about five interquartile ranges of a normal law, the usual
# screen for macroeconomic series.
THRESHOLD = 8.0
LARGE = 4.0  # no surprise moves the mean or the size of later ones by more than this would
_RATE = 0.03  # the weight of the newest value
_FIRST = 24  # values whose medians start the recursion
_LEAST = 6
_RUN = 3  # so many shocks in a row, in one direction, are a new regime
_REBOUND = 3  # within so many periods of a shock, a large move back belongs to it
_LEAST_MOVES = 6  # of a predictor, before it can be seen to bring jumps
_NOTABLE = 3.0  # usual surprises, from which a change counts as a jump
_SHARE = 0.4  # of the predictor's moves that a jump must follow
_EVENT_LAGS = 2


class Surprises(NamedTuple):
    """Each value less the mean of those before, the usual size of that, and which are shocks."""

    values: FloatArray
    sizes: FloatArray
    shocks: NDArray[np.bool_]


def surprises(changes: FloatArray, foreseen: Sequence[int] = ()) -> Surprises:
    """Run through the changes with a robust, exponentially weighted mean and mean deviation.

    Periods without change do not count towards the size, or each move of a policy rate would be a
    shock. Nor is there one at the positions that are `foreseen`.
    """
    n = len(changes)
    found = Surprises(np.zeros(n), np.zeros(n), np.zeros(n, dtype=bool))
    known = np.flatnonzero(~np.isnan(changes))
    moved = np.abs(changes[known])
    rounding = 1e-9 * float(moved.max(initial=0.0))
    values: list[float] = changes[known].tolist()
    moves = changes[known[moved > rounding][:_FIRST]].tolist()
    if len(moves) < _LEAST:
        return found
    mean = median(values[:_FIRST])
    size = 1.5 * median(abs(value - mean) for value in moves)
    excess = 0.0  # the sum of the latest shocks, which a rebound would undo
    run = 0  # shocks in a row in one direction
    latest = -_REBOUND - 1  # the place of the last shock
    means, sizes = [], []
    for at, value in enumerate(values):
        usual = 0.1 * abs(mean) + rounding  # a smooth trend may bend
        usual = size if size > usual else usual
        means.append(mean)
        sizes.append(usual)
        step = value - mean
        large = abs(step)
        if large > LARGE * usual:
            surprise, step = step, copysign(LARGE * usual, step)
            excess = excess if at - latest <= _REBOUND else 0.0
            rebound = surprise * excess < 0
            if rebound or large > THRESHOLD * usual:
                run = run + 1 if at - latest == 1 else 1
                if rebound:
                    run = 0
                excess, latest = excess + surprise, at
                found.shocks[known[at]] = run < _RUN
                step = 0.0 if run < _RUN else surprise
            large = max(LARGE * usual, abs(step))
        mean += _RATE * step
        if value > rounding or value < -rounding:
            size += _RATE * (large - size)
    found.values[known], found.sizes[known] = changes[known] - means, sizes
    found.shocks[list(foreseen)] = False
    return found


def events(past: Past) -> tuple[int, ...]:
    """The positions of jumps that a predictor accounts for, such as a promotion or Easter.

    Such a predictor seldom moves, and when it does the series mostly jumps, then or soon after.
    """
    moves = np.abs(np.diff(past.exog, axis=0, prepend=np.nan)) > 0
    counts = moves.sum(axis=0)
    rare = np.flatnonzero((counts >= _LEAST_MOVES) & (2 * counts < len(moves))).tolist()
    if len(rare) == 0:
        return ()
    found, places = surprises(difference(past.y)), set()
    jumps = np.abs(found.values) > _NOTABLE * found.sizes
    for column in rare:
        lead = past.leads[column] if len(past.leads) else 0
        for lag in range(_EVENT_LAGS + 1):
            moved = shifted(moves[:, column].astype(float), -lead - lag) == 1
            if jumps[moved].sum() >= _SHARE * max(moved.sum(), _LEAST_MOVES):
                places.update(np.flatnonzero(moved).tolist())
    return tuple(sorted(places))


def without_shocks(changes: FloatArray, found: Surprises) -> tuple[FloatArray, FloatArray]:
    """The changes with the expected one in each shock's place, and the spikes in the level.

    A spike is a run of shocks that cancel. A line is drawn across it.
    """
    calm, spikes = np.where(found.shocks, changes - found.values, changes), np.zeros(len(changes))
    edges = np.flatnonzero(np.diff(found.shocks, prepend=False, append=False))
    for start, stop in edges.reshape(-1, 2):
        if abs(found.values[start:stop].sum()) < LARGE * found.sizes[start] * (stop - start) ** 0.5:
            calm[start:stop] = changes[start:stop].mean()
            spikes[start : stop - 1] = np.cumsum(changes[start:stop] - calm[start:stop])[:-1]
    return calm, spikes


def displacement(level: FloatArray, lasting: bool, foreseen: tuple[int, ...] = ()) -> FloatArray:
    """What shocks have added to each value: the spikes, and if `lasting` the steps too."""
    return _displacements(level.tobytes(), foreseen)[lasting]


@lru_cache(maxsize=512)  # every model of a comparison asks at the same origins
def _displacements(content: bytes, foreseen: tuple[int, ...]) -> tuple[FloatArray, FloatArray]:
    changes = difference(np.frombuffer(content))
    calm, spikes = without_shocks(changes, surprises(changes, foreseen))
    return spikes, np.nancumsum(changes - calm)
