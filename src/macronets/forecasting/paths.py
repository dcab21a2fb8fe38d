"""The joint distribution of a series' future values, from which paths are drawn.

At each horizon the forecast and the ends of its intervals are five quantiles. Between them a value
is linear in its normal score, so even intervals give a normal law and uneven ones a skewed law. A
Gaussian copula (Sklar 1959) joins the horizons, with the dependence of the model's past errors.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from macronets.arrays import FloatArray
from macronets.forecasting import dependence
from macronets.forecasting.intervals import LEVELS

Ends = tuple[float, float]
# The chance of a value below each of `intervals.NUMBERS`.
CHANCES = np.array([0.5, *(0.5 + side * level / 200 for level in LEVELS for side in (-1, 1))])

_ORDER = np.argsort(CHANCES)
_SCORES = special.ndtri(CHANCES[_ORDER])
_FURTHEST_SCORE = 10.0  # no draw goes beyond it
_REFERENCE_PATHS = 9_999  # the k-th lowest is then the quantile at k / 10,000
_BLOCK = 500_000  # values that are drawn at a time


@dataclass(frozen=True)
class Distribution:
    """The future of one series.

    Attributes
    ----------
    numbers
        A row for each of `intervals.NUMBERS` and a column for each horizon, in the series' units.
    y, log
        The series, and whether it is in logs.
    errors
        Past errors by origin and horizon, on the scale of `y`, if they were kept.
    season
        The periods in a year, which matter only without errors.
    bounds
        What the series cannot pass, in its units. By default those of `usual_bounds`.
    """

    numbers: FloatArray
    y: FloatArray
    log: bool
    errors: FloatArray | None
    season: int = 1
    bounds: Ends | None = None

    def paths(self, count: int, seed: int) -> FloatArray:
        """Independent paths, one a column. More paths from one seed begin with the same ones."""
        horizon = self.numbers.shape[1]
        rng, paths = np.random.default_rng(seed), np.empty((horizon, count))
        block = max(_BLOCK // horizon, 1)
        for start in range(0, count, block):
            stop = min(start + block, count)
            paths[:, start:stop] = self._values(self._scores(stop - start, rng))
        return paths

    @cached_property
    def reference(self) -> FloatArray:
        """The paths behind every figure that is reported. `quantiles` reads them.

        At each horizon they take evenly spaced quantiles, in the order of a fixed draw (Iman and
        Conover 1982). So what rests on one horizon has no error of simulation.
        """
        scores = self._scores(_REFERENCE_PATHS, np.random.default_rng(0))
        even = special.ndtri(np.arange(1, _REFERENCE_PATHS + 1) / (_REFERENCE_PATHS + 1))
        values = self._values(np.broadcast_to(even, scores.shape))
        np.put_along_axis(scores, scores.argsort(axis=1), values, axis=1)
        return scores

    @cached_property
    def _coefficients(self) -> FloatArray:
        if self.errors is None:
            return dependence.from_history(self.y, self.season)
        return dependence.from_errors(self.errors)

    def _scores(self, count: int, rng: np.random.Generator) -> FloatArray:
        shocks = rng.standard_normal((count, self.numbers.shape[1])).T
        return dependence.normal_scores(self._coefficients, shocks)

    def _values(self, scores: FloatArray) -> FloatArray:
        """In the series' units, for normal scores with a row for each horizon."""
        knots = self._modelled(self.numbers[_ORDER])
        # The tails go on as the outermost pieces do.
        reach = (_FURTHEST_SCORE - _SCORES[-1]) / (_SCORES[-1] - _SCORES[-2])
        lowest = knots[0] - reach * (knots[1] - knots[0])
        highest = knots[-1] + reach * (knots[-1] - knots[-2])
        grid = [-_FURTHEST_SCORE, *_SCORES, _FURTHEST_SCORE]
        columns = np.vstack([lowest, knots, highest]).T
        values = np.empty(scores.shape)
        for step, column in enumerate(columns):
            values[step] = np.interp(scores[step], grid, column)
        return self._within_bounds(np.exp(values) if self.log else values)

    def _modelled(self, values: FloatArray) -> FloatArray:
        return np.log(values.clip(np.finfo(float).tiny)) if self.log else values

    def _within_bounds(self, values: FloatArray) -> FloatArray:
        """The one place where bounds act. The intervals keep to them, so only the tails bend."""
        low, high = self.bounds or usual_bounds(self.y, self.log, self.numbers)
        if np.isfinite(low):
            values = -_bent_below(-values, -self.numbers.min(axis=0), -low)
        if np.isfinite(high):
            values = _bent_below(values, self.numbers.max(axis=0), high)
        return values


def usual_bounds(y: FloatArray, log: bool, numbers: FloatArray) -> Ends:
    """Zero, if neither the series nor its intervals have crossed it. Logs need no bound."""
    lowest, highest = min(np.nanmin(y), numbers.min()), max(np.nanmax(y), numbers.max())
    if log or lowest < 0 < highest:
        return -np.inf, np.inf
    return (0.0, np.inf) if lowest >= 0 else (-np.inf, 0.0)


def _bent_below(values: FloatArray, starts: FloatArray, ceiling: float) -> FloatArray:
    """Above its start, each row approaches the ceiling in place of passing it."""
    rows, columns = np.nonzero(values > starts[:, None])
    start = np.minimum(starts[rows], ceiling)
    room, excess = ceiling - start, values[rows, columns] - start
    values[rows, columns] = start + room * np.tanh(excess / np.where(room > 0, room, 1.0))
    return values.clip(max=ceiling)


def quantiles(paths: FloatArray, chances: FloatArray) -> FloatArray:
    """A row for each chance and a column for each row of `paths`."""
    return np.asarray(np.quantile(np.sort(paths), chances, axis=-1, method="weibull"))
