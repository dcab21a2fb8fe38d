"""Outliers, judged against the values before them."""

from collections.abc import Sequence
from math import copysign
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray
from macronets.forecasting.preprocessing.gaps import by_year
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
_NEARBY_YEARS = 3  # on each side, in which a jump may have recurred


class Surprises(NamedTuple):
    """Each value less the mean of those before, the usual size of that, and which are shocks."""

    values: FloatArray
    sizes: FloatArray
    shocks: NDArray[np.bool_]


def surprises(changes: FloatArray, foreseen: Sequence[int] = (), cycle: int = 1) -> Surprises:
    """Run through the changes with a robust, exponentially weighted mean and mean deviation.

    Periods without change do not count towards the size, or each move of a policy rate would be a
    shock. Nor is there one at the positions that are `foreseen`. A season of the `cycle` that
    has jumped in other years is judged by the size of those jumps.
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
    distances = sorted(abs(value - mean) for value in moves)
    # Rounding can make half of the moves alike. Under a normal law the two estimates are close.
    size = max(1.5 * median(distances), 0.7 * distances[3 * len(distances) // 4])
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
    if cycle > 1:
        recurring = _recurring(found.values, cycle)
        recurs = recurring > _NOTABLE * found.sizes
        found.sizes[recurs] = recurring[recurs] / 2
        found.shocks[recurs] &= np.abs(found.values[recurs]) > THRESHOLD * found.sizes[recurs]
    return found


def with_onsets(found: Surprises, foreseen: Sequence[int] = ()) -> Surprises:
    """A large move that leads into a shock belongs to it, as 2020Q1 does to 2020Q2.

    So does one in the other direction, of which the shock may be only the rebound.
    """
    onsets = np.append(found.shocks[1:], False) & (np.abs(found.values) > LARGE * found.sizes)
    onsets[list(foreseen)] = False
    return found._replace(shocks=found.shocks | onsets)


def _recurring(values: FloatArray, cycle: int) -> FloatArray:
    """The size that each one's season reached in two nearby years, or in the same way next door."""
    years = np.nan_to_num(by_year(values, cycle))
    margin = np.zeros((_NEARBY_YEARS, cycle))
    padded = np.vstack([margin, years, margin])
    gaps = [gap for gap in range(-_NEARBY_YEARS, _NEARBY_YEARS + 1) if gap]
    others = np.array([padded[_NEARBY_YEARS + gap :][: len(years)] for gap in gaps])
    twice = np.sort(np.abs(others), axis=0)[-2]
    next_door = (others[np.abs(gaps) == 1] * np.sign(years)).max(axis=0)
    return np.asarray(np.maximum(twice, next_door).ravel()[-len(values) :])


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


def without_spikes(changes: FloatArray, found: Surprises) -> tuple[FloatArray, NDArray[np.bool_]]:
    """The changes with a line across each spike, and where. A spike's shocks cancel."""
    lined, spikes = changes.copy(), np.zeros(len(changes), dtype=bool)
    edges = np.flatnonzero(np.diff(found.shocks, prepend=False, append=False))
    for start, stop in edges.reshape(-1, 2):
        if abs(found.values[start:stop].sum()) < LARGE * found.sizes[start] * (stop - start) ** 0.5:
            lined[start:stop], spikes[start:stop] = changes[start:stop].mean(), True
    return lined, spikes
