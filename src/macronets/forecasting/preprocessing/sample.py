"""One series as the robust models see it: adjusted, without shocks, and scaled by its volatility.

A row is a period taken as an origin. Scaled rows of different series and decades are alike, which
is what lets one network learn from them all.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from macronets.arrays import FloatArray
from macronets.dates.periods import frequency
from macronets.forecasting.preprocessing.gaps import (
    interpolated,
    trailing_means,
    weighted_mean,
    weighted_sum,
)
from macronets.forecasting.preprocessing.seasons import is_seasonal, seasonal_component
from macronets.forecasting.preprocessing.shocks import THRESHOLD, surprises, without_shocks
from macronets.lags import difference, lag_matrix

CLIP = 5.0
_YEARS = np.array([0.5, 1, 2, 3, 5, 10])
_SLOW, _FAST = 0.97, 0.8  # decays a month
_SMOOTHERS = (0.8, 0.95)
GAPS = len(_SMOOTHERS)
_GROWTH = 0.75  # between noise, which grows as the root of the horizon, and a trend


class Pace(NamedTuple):
    """The periods that count as a year, and the number of lags."""

    year: int
    lags: int

    def decay(self, monthly: float) -> float:
        return float(monthly ** (12 / self.year))


MONTHLY, QUARTERLY, SLOW = Pace(12, 12), Pace(4, 6), Pace(2, 3)
_CYCLES = {"H": 2, "Q": 4, "M": 12, "F": 26, "W": 52}
_PACES = {"Y": SLOW, "H": SLOW, "Q": QUARTERLY}


def letter_of(origin: object) -> str:
    """The frequency of a period, or nothing if it is a number."""
    return frequency(origin) if isinstance(origin, pd.Period) else ""


def pace_of(origin: object) -> Pace:
    """Weeks, days and undated steps are treated as months are, and years as half-years."""
    return _PACES.get(letter_of(origin), MONTHLY)


def cycle_of(origin: object) -> int:
    """The seasons in a year at the origin's frequency."""
    return _CYCLES.get(letter_of(origin), 1)


def growth(horizon: int) -> FloatArray:
    """What divides the change over 1 to `horizon` steps, beside the scale."""
    return np.arange(1.0, horizon + 1) ** _GROWTH


def ahead(values: FloatArray, horizon: int) -> FloatArray:
    """Row t holds the values at t + 1 to t + horizon, with NaN beyond the end."""
    return sliding_window_view(np.append(values[1:], np.full(horizon, np.nan)), horizon)


@dataclass(frozen=True)
class Sample:
    """`level` is seasonally adjusted, without spikes. `changes` are its differences.

    Shocks and the changes across a long gap are `replaced` by the mean change before them.
    """

    y: FloatArray
    pace: Pace
    season: int
    coming: FloatArray
    level: FloatArray
    changes: FloatArray
    shocks: NDArray[np.bool_]
    replaced: NDArray[np.bool_]
    surprises: FloatArray

    @classmethod
    def of(
        cls,
        y: FloatArray,
        pace: Pace,
        season: int = 1,
        seasonal: bool | None = None,
        foreseen: tuple[int, ...] = (),
    ) -> "Sample":
        """y must begin and end with a value. `seasonal` overrules the test for seasons."""
        season = season if (is_seasonal(y, season) if seasonal is None else seasonal) else 1
        seasons = np.zeros(len(y) + 1)
        if season > 1:
            seasons = seasonal_component(y, season, season, in_changes=True, adaptive=True)
        level = interpolated(y - seasons[: len(y)])
        changes = difference(level)
        changes[np.abs(changes) <= 1e-13 * np.abs(y[~np.isnan(y)]).max()] = 0.0  # rounding
        known = np.flatnonzero(~np.isnan(y))
        unseen = np.append(False, np.repeat(np.diff(known) > 3, np.diff(known)))
        if 2 * unseen.sum() < len(y):  # otherwise the lines across the gaps are all there is
            changes[unseen] = np.nan
        found = surprises(changes, foreseen)
        changes, spikes = without_shocks(changes, found)
        replaced = np.isnan(changes)
        replaced[0] = False
        if replaced.any():
            changes[replaced] = weighted_mean(changes, pace.decay(_SLOW))[replaced]
        level, replaced = level - spikes, replaced | found.shocks
        bound = np.where(found.sizes > 0, THRESHOLD * found.sizes, np.inf)
        sizes = np.abs(found.values if found.sizes.any() else changes).clip(max=bound)
        sizes[np.isnan(changes) | (replaced & ~found.shocks)] = np.nan
        coming = seasons[len(y) :] - seasons[len(y) - 1]
        return cls(y, pace, season, coming, level, changes, found.shocks, replaced, sizes)

    def seasons_ahead(self, horizon: int) -> FloatArray:
        """What the seasons add to the last value, 1 to `horizon` steps later."""
        return np.resize(self.coming, horizon)

    @cached_property
    def _decade(self) -> FloatArray:
        return trailing_means(np.abs(self.changes), [10 * self.pace.year])[:, 0]

    @cached_property
    def scale(self) -> FloatArray:
        """The recent mean absolute change. It is zero until the series has moved."""
        return weighted_mean(np.abs(self.changes), self.pace.decay(_SLOW)) + 0.05 * self._decade

    def scaled(self, columns: FloatArray) -> FloatArray:
        """Columns in the units of the series, as multiples of each row's scale."""
        return np.asarray(columns / np.where(self.scale > 0, self.scale, np.inf)[:, None])

    @cached_property
    def signed(self) -> FloatArray:
        """The latest changes, their means over half a year to ten years, and the GAPS."""
        means = trailing_means(self.changes, (_YEARS * self.pace.year).astype(int))
        lags = lag_matrix(self.changes, self.pace.lags)
        lags = np.where(np.isnan(lags), means[:, -1:], lags)
        # Where the level stands against its own smoothed path, to which a noisy series returns.
        decays = np.array([self.pace.decay(monthly) for monthly in _SMOOTHERS])
        gaps = weighted_sum(np.nan_to_num(self.changes - means[:, -1])[:, None], decays)
        gaps = gaps * np.sqrt(1 - decays**2) * 1.5
        return self.scaled(np.hstack([lags, means, gaps])).clip(-CLIP, CLIP)

    @cached_property
    def unsigned(self) -> FloatArray:
        """What kind of series this is: its volatility, roughness, autocorrelations and age."""
        year, slow = self.pace.year, self.pace.decay(_SLOW)
        sizes = np.abs(np.column_stack([self.changes, difference(self.changes)]))
        fast, rough = weighted_mean(sizes, [self.pace.decay(_FAST), slow]).T
        fast, decade, rough = self.scaled(np.column_stack([fast, self._decade, rough])).T
        centred = (self.changes - weighted_mean(self.changes, slow)) / (self.scale.max() or 1.0)
        lags = lag_matrix(centred, max(year, 3) + 1)
        products = centred[:, None] * np.column_stack(
            [lags[:, :3], np.nan_to_num(lags[:, 3:]).mean(axis=1), lags[:, year]]
        )
        moments = weighted_mean(products, np.sqrt(slow))
        correlations = (moments[:, 1:] / (moments[:, :1] + 1e-18)).clip(-1, 1)
        age = np.minimum(np.arange(len(self.y)) / (10 * year), 1.0)
        logs = np.log(np.column_stack([fast, decade]) + 0.1)
        return np.column_stack([logs, rough - 1, 2 * correlations, age - 1])

    @cached_property
    def volatility(self) -> FloatArray:
        """What intervals follow: the recent size of surprises, and how far they lean one way.

        Shocks count, up to a bound. The weights go by periods at any frequency, since it takes as
        many values to judge a size.
        """
        fast, slow, whole = weighted_mean(np.column_stack([self.surprises] * 3), [_FAST, 0.98, 1]).T
        lean = np.diff(weighted_mean(np.column_stack([self.changes] * 2), [_FAST, _SLOW]))[:, 0]
        recent = 0.6 * fast + 0.35 * slow + 0.05 * whole + np.abs(lean)
        return np.asarray(recent**0.75 * (0.8 * slow + 0.2 * whole) ** 0.25)

    def outcomes(self, horizon: int) -> FloatArray:
        """The change over 1 to `horizon` steps. NaN if an end is missing, or a shock between."""
        level = np.where(np.isnan(self.y), np.nan, self.level)
        return np.where(self.disturbed(horizon), np.nan, ahead(level, horizon) - level[:, None])

    def disturbed(self, horizon: int) -> NDArray[np.bool_]:
        """Whether a shock or a long gap follows each row within 1 to `horizon` steps."""
        breaks = np.cumsum(self.replaced, dtype=np.float64)
        return ahead(breaks, horizon) > breaks[:, None]

    def targets(self, horizon: int) -> FloatArray:
        """The scaled outcomes, at the rows that have half a year behind them to give a scale."""
        targets = self.scaled(self.outcomes(horizon)) / growth(horizon)
        targets[: max(self.pace.year // 2, 2)] = np.nan
        targets[self.scale == 0] = np.nan
        return targets

    def examples(self, factor: FloatArray | None = None) -> tuple[FloatArray, ...]:
        """Signed inputs, unsigned inputs and two years of targets, for training a network."""
        signed = self.signed if factor is None else np.hstack([self.signed, factor])
        targets = self.targets(2 * self.pace.year)
        usable = ~np.isnan(targets[:, 0])
        return signed[usable], self.unsigned[usable], targets[usable]
