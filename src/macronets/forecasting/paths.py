"""The joint distribution of a series' future values, from which paths are drawn.

At each horizon the forecast and the ends of its intervals are five quantiles. Between them a value
is linear in its normal score, so even intervals give a normal law and uneven ones a skewed law. A
Gaussian copula (Sklar 1959) joins the horizons, with the dependence of the model's past errors.

All that is on the modelled scale. The paths then go the intervals' own way to the series' units, so
they have the same bounds, proportional seasons and closed seasons.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from macronets.arrays import FloatArray
from macronets.forecasting import dependence
from macronets.forecasting.intervals import LEVELS, Fan, interval_chances
from macronets.forecasting.limits import Limits

# The chance of a value below each of `intervals.NUMBERS`.
CHANCES = np.append(0.5, interval_chances(LEVELS))

_ORDER = np.argsort(CHANCES)
_SCORES = special.ndtri(CHANCES[_ORDER])
_FURTHEST_SCORE = 10.0  # no draw goes beyond it
_REFERENCE_PATHS = 9_999  # the k-th lowest is then the quantile at k / 10,000
_BLOCK = 500_000  # values that are drawn at a time


class Spread(NamedTuple):
    """What the paths need of a `Fan`, and so what an outlook stores.

    Attributes
    ----------
    knots
        A row for each of `intervals.NUMBERS` and a column for each horizon, on the modelled scale.
    errors
        Past errors by origin and horizon on that scale, if they were kept.
    limits
        The way from there to the series' units. None if the knots have already gone that way.
    """

    knots: FloatArray
    errors: FloatArray | None
    limits: Limits | None

    @classmethod
    def of(cls, fan: Fan) -> "Spread":
        """Its knots are worked out once, here."""
        return cls(fan.knots(), fan.errors, fan.limits)

    @classmethod
    def of_numbers(cls, numbers: FloatArray, log: bool) -> "Spread":
        """For an outlook that was stored with nothing but its numbers, in the series' units."""
        return cls(np.log(numbers.clip(np.finfo(float).tiny)) if log else numbers, None, None)

    def in_units(self, values: FloatArray, y: FloatArray, log: bool) -> FloatArray:
        """As `Limits.in_units`. Without limits nothing bends, as that would move the intervals."""
        if self.limits is not None:
            return self.limits.in_units(values, y, log)
        if log:
            return np.exp(values)
        return values.clip(*Limits().ends(np.append(y, self.knots), log))


@dataclass(frozen=True)
class Distribution:
    """The future of the series y, which is in logs if `log`.

    `season` counts the periods in a year, and matters only to a spread without errors.
    """

    spread: Spread
    y: FloatArray
    log: bool
    season: int = 1

    @cached_property
    def numbers(self) -> FloatArray:
        """The knots in the series' units."""
        return self.spread.in_units(self.spread.knots, self.y, self.log)

    def paths(self, count: int, seed: int) -> FloatArray:
        """Independent paths, one a column. More paths from one seed begin with the same ones."""
        horizon = self.spread.knots.shape[1]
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
        if self.spread.errors is None:
            return dependence.from_history(self.y, self.season)
        return dependence.from_errors(self.spread.errors)

    def _scores(self, count: int, rng: np.random.Generator) -> FloatArray:
        shocks = rng.standard_normal((count, self.spread.knots.shape[1])).T
        return dependence.normal_scores(self._coefficients, shocks)

    def _values(self, scores: FloatArray) -> FloatArray:
        """In the series' units, for normal scores with a row for each horizon."""
        knots = self.spread.knots[_ORDER]
        # The tails go on as the outermost pieces do.
        reach = (_FURTHEST_SCORE - _SCORES[-1]) / (_SCORES[-1] - _SCORES[-2])
        lowest = knots[0] - reach * (knots[1] - knots[0])
        highest = knots[-1] + reach * (knots[-1] - knots[-2])
        grid = [-_FURTHEST_SCORE, *_SCORES, _FURTHEST_SCORE]
        columns = np.vstack([lowest, knots, highest]).T
        values = np.empty(scores.shape)
        for step, column in enumerate(columns):
            values[step] = np.interp(scores[step], grid, column)
        return self.spread.in_units(values.T, self.y, self.log).T


def quantiles(paths: FloatArray, chances: FloatArray) -> FloatArray:
    """A row for each chance and a column for each row of `paths`."""
    return np.asarray(np.quantile(np.sort(paths), chances, axis=-1, method="weibull"))
