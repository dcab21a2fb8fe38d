"""Outliers, judged against the values before them."""

from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray

# In mean absolute surprises. It is about five interquartile ranges of a normal law, the usual
# screen for macroeconomic series.
THRESHOLD = 8.0
LARGE = 4.0  # no surprise moves the mean or the size of later ones by more than this would
_RATE = 0.03  # the weight of the newest value
_FIRST = 24  # values whose medians start the recursion
_LEAST = 6
_RUN = 3  # so many shocks in a row, in one direction, are a new regime
_REBOUND = 3  # within so many periods of a shock, a large move back belongs to it


class Surprises(NamedTuple):
    """Each value less the mean of those before, the usual size of that, and which are shocks."""

    values: FloatArray
    sizes: FloatArray
    shocks: NDArray[np.bool_]


def surprises(changes: FloatArray) -> Surprises:
    """Run through the changes with a robust, exponentially weighted mean and mean deviation.

    Periods without change do not count towards the size, or each move of a policy rate would be a
    shock.
    """
    n = len(changes)
    found = Surprises(np.zeros(n), np.zeros(n), np.zeros(n, dtype=bool))
    known = np.flatnonzero(~np.isnan(changes))
    values: list[float] = changes[known].tolist()
    rounding = 1e-9 * max(map(abs, values), default=0.0)
    moves = [value for value in values if abs(value) > rounding][:_FIRST]
    if len(moves) < _LEAST:
        return found
    mean = median(values[:_FIRST])
    size = 1.5 * median(abs(value - mean) for value in moves)
    excess, run, since, rows = 0.0, 0, _REBOUND, []
    for value in values:
        surprise, since = value - mean, since + 1
        usual = max(size, 0.1 * abs(mean), rounding)  # a smooth trend may bend
        shock, bound = False, LARGE * usual
        if abs(surprise) > bound:
            excess = excess if since <= _REBOUND else 0.0
            rebound = surprise * excess < 0
            if rebound or abs(surprise) > THRESHOLD * usual:
                run = 0 if rebound else run + 1 if since == 1 else 1
                shock, excess, since = run < _RUN, excess + surprise, 0
                bound = bound if shock else abs(surprise)
        rows.append((surprise, usual, shock))
        step = surprise if -bound <= surprise <= bound else bound if surprise > 0 else -bound
        if not shock:
            mean += _RATE * step
        if abs(value) > rounding:
            size += _RATE * (abs(step) - size)
    found.values[known], found.sizes[known], found.shocks[known] = zip(*rows, strict=True)
    return found
