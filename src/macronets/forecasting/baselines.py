"""Well-known benchmarks, on the series as it is after seasonal adjustment in real time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.errors import InputError
from macronets.forecasting.preprocessing.gaps import interpolated, spread
from macronets.forecasting.preprocessing.sample import cycle_of, pace_of
from macronets.forecasting.preprocessing.seasons import seasonal_component
from macronets.forecasting.preprocessing.treatment import Treatment
from macronets.forecasting.protocol import MISSING_INPUT, Forecast, Past
from macronets.forecasting.theta import ThetaFit

_PARTICLES, _FILTERED = 500, 240
_GAMMA = 0.2  # Stock and Watson's deviation of a quarter's shock to a log variance


@dataclass(kw_only=True)
class _Baseline:
    """Estimated at every origin. The arguments are as for `Ensemble`."""

    seasonal: bool | None = None
    season: int | None = None
    find_proportional: bool = True
    reads_exog: ClassVar[bool] = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(Treatment.added_to(state))

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self.horizons_, cycle = tuple(horizons), self.season or cycle_of(past.origin)
        self.treatment_ = Treatment.of(
            past.y, past.origin, cycle, self.seasonal, self.find_proportional
        )
        self.season_ = self.treatment_.season

    def refit(self, past: Past) -> None:
        pass

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        if np.isnan(past.y[-1]):
            return [MISSING_INPUT] * len(self.horizons_)
        if not self.treatment_.suits(past.y):
            self.specify(past, self.horizons_, seed)
        treated = self.treatment_.apply(past.y, past.origin)
        y, steps = treated.y[np.argmax(~np.isnan(past.y)) :], np.arange(1, max(self.horizons_) + 1)
        if len(y) < 3:
            raise InputError(f"{len(y)} values are too few: start forecasting later")
        seasons = np.zeros(len(y) + steps.max())
        if self.treatment_.leaves_seasons:
            seasons = seasonal_component(
                y, self.season_, len(steps), in_changes=True, adaptive=True
            )
        level = interpolated(y - seasons[: len(y)])
        unit = spread(level) or 1.0
        moved = unit * self._changes((level - level[-1]) / unit, steps, past, seed)
        path = treated.restored(level[-1] + moved + seasons[len(y) :])
        return [Forecast(float(path[h - 1]), {}) for h in self.horizons_]

    def _changes(self, y: FloatArray, steps: IntArray, past: Past, seed: int) -> FloatArray:
        """The forecasts of y, which ends at zero."""
        raise NotImplementedError


class Drift(_Baseline):
    """The random walk with drift: the mean change goes on.

    Parameters
    ----------
    seasonal, season, find_proportional
        As for `Ensemble`.
    """

    def _changes(self, y: FloatArray, steps: IntArray, past: Past, seed: int) -> FloatArray:
        return np.asarray(-y[0] / (len(y) - 1) * steps)


class Theta(_Baseline):
    """Exponential smoothing plus half the slope of a line (Hyndman and Billah 2003).

    Parameters
    ----------
    seasonal, season, find_proportional
        As for `Ensemble`.
    """

    def _changes(self, y: FloatArray, steps: IntArray, past: Past, seed: int) -> FloatArray:
        changes = np.diff(y)
        return np.asarray(ThetaFit.of(changes).paths(changes, int(steps.max()))[-1, steps - 1])


@dataclass(kw_only=True)
class UCSV(_Baseline):
    """A random walk plus noise, both with stochastic volatility (Stock and Watson 2007).

    It is a model of the changes, as of inflation, unless `differences` is false. Particles carry
    the two log variances, and each has a Kalman filter for the trend.

    Parameters
    ----------
    seasonal, season, find_proportional
        As for `Ensemble`.
    differences
        Whether the model is of the changes of the series, or of its levels.
    """

    differences: bool = True

    def _changes(self, y: FloatArray, steps: IntArray, past: Past, seed: int) -> FloatArray:
        values = (np.diff(y) if self.differences else y)[-_FILTERED:]
        gamma = _GAMMA * (4 / pace_of(past.origin).year) ** 0.5
        trend = _filtered_trend(values, gamma, np.random.default_rng(seed))
        return np.asarray(trend * (steps if self.differences else np.ones(len(steps))))


def _filtered_trend(values: FloatArray, gamma: float, rng: np.random.Generator) -> float:
    size = float(np.mean(np.diff(values) ** 2))
    if size == 0:
        return float(values[-1])
    state = np.empty((4, _PARTICLES))  # log variances of noise and trend; the trend, its variance
    state[:2] = np.log(size / np.array([[3.0], [30.0]])) + 1.5 * rng.normal(size=(2, _PARTICLES))
    state[2:], weights = [[values[0]], [size]], np.full(_PARTICLES, 1 / _PARTICLES)
    for value in values[1:]:
        if weights @ weights > 2 / _PARTICLES:  # under half of the particles count
            marks = (rng.random() + np.arange(_PARTICLES)) / _PARTICLES
            state = state[:, np.cumsum(weights).searchsorted(marks).clip(max=_PARTICLES - 1)]
            weights = np.full(_PARTICLES, 1 / _PARTICLES)
        state[:2] += gamma * rng.standard_normal((2, _PARTICLES))
        noise, step = np.exp(state[:2])
        prior, surprise = state[3] + step, value - state[2]
        total = prior + noise
        fit = -0.5 * (np.log(total) + surprise**2 / total)
        weights = weights * np.exp(fit - fit.max()) + 1e-300
        weights /= weights.sum()
        state[2:] = state[2] + prior / total * surprise, prior * noise / total
    return float(weights @ state[2])
