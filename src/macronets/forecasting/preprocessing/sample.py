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
from macronets.forecasting.preprocessing.fates import Shocks, shocks_in
from macronets.forecasting.preprocessing.gaps import (
    held_mean,
    interpolated,
    trailing_means,
    weighted_mean,
    weighted_sum,
)
from macronets.forecasting.preprocessing.seasons import is_seasonal, seasonal_component
from macronets.forecasting.preprocessing.shocks import LARGE, THRESHOLD, Surprises
from macronets.lags import difference, lag_matrix

CLIP = 5.0
_YEARS = np.array([0.5, 1, 2, 3, 5, 10])
_SLOW = 0.97  # the decay a month of a mean over about three years
_FAST = 0.8  # and of one over about five months
_SMOOTHERS = (0.8, 0.95)
GAPS = len(_SMOOTHERS)
_GROWTH = 0.75  # between noise, which grows as the root of the horizon, and a trend
_LONGEST_BRIDGE = 3  # periods between two values, over which a straight line is still believed
_ENOUGH_CHANGES = 12  # seen directly, to do without the lines across long gaps
_ROUNDING = 1e-13  # of the largest value: a smaller change is none

# Volatility mixes the mean size of surprises over three spans. No theory gives these weights. They
# were chosen while the intervals were developed, on M3's macro series and on price indices.
_VOLATILITY_DECAYS = (_FAST, 0.98, 1.0)  # a period: fast, slow, and over the whole past
_RECENT_MIX = (0.6, 0.35, 0.05)  # of the fast, the slow and the whole
_USUAL_MIX = (0.8, 0.2)  # of the slow and the whole
_RECENT_SHARE = 0.75  # in the geometric mean of the recent and the usual size


class Pace(NamedTuple):
    """The periods that count as a year, and the number of lags."""

    year: int
    lags: int

    def decay(self, monthly: float) -> float:
        return float(monthly ** (12 / self.year))


MONTHLY = Pace(year=12, lags=12)
QUARTERLY = Pace(year=4, lags=6)
SLOW = Pace(year=2, lags=3)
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
    """`level` is seasonally adjusted, without shocks. `changes` are its differences.

    Shocks and the changes across a long gap are `replaced` by ordinary changes. `fates` says what
    the shocks have added and will add, and `doubt` how far the forecasts move if they are wrong.
    `season` is one if the seasons of the `cycle` were left in.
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
    cycle: int
    seasons: FloatArray
    fates: Shocks
    doubt: float

    @classmethod
    def of(
        cls,
        y: FloatArray,
        pace: Pace,
        season: int = 1,
        seasonal: bool | None = None,
        foreseen: tuple[int, ...] = (),
        stationary: bool = False,
    ) -> "Sample":
        """y must begin and end with a value. `seasonal` overrules the test for seasons."""
        cycle = season
        season = season if (is_seasonal(y, season) if seasonal is None else seasonal) else 1
        seasons = np.zeros(len(y) + 1)
        if season > 1:
            seasons = seasonal_component(y, season, season, in_changes=True, adaptive=True)
        level = interpolated(y - seasons[: len(y)])
        changes = _believable_changes(level, y)
        fates = shocks_in(changes, cycle, foreseen, stationary)
        found, changes = fates.found, fates.changes.copy()
        bridged = np.isnan(changes)
        bridged[0] = False  # the first value has no change, and needs none
        if bridged.any():
            changes[bridged] = weighted_mean(changes, pace.decay(_SLOW))[bridged]
        sizes = _bounded_sizes(changes, found)
        sizes[np.isnan(changes) | (bridged & ~found.shocks)] = np.nan
        doubt = fates.doubt
        if not doubt * fates.passing[-1] > 0:  # a jump that is taken to fade needs no undoing
            doubt = max(doubt, -_unseen_jump(level, y, changes, found), key=abs)
        return cls(
            y=y,
            pace=pace,
            season=season,
            coming=seasons[len(y) :] - seasons[len(y) - 1],
            level=level - fates.displacement,
            changes=changes,
            shocks=found.shocks,
            replaced=bridged | found.shocks,
            surprises=sizes,
            cycle=cycle,
            seasons=seasons[: len(y)],
            fates=fates,
            doubt=doubt,
        )

    def seasons_ahead(self, horizon: int) -> FloatArray:
        """What the seasons add to the last value, 1 to `horizon` steps later."""
        return np.resize(self.coming, horizon)

    @property
    def doubts_fading(self) -> bool:
        """Whether the doubt is that a shock, which is taken to fade, may last."""
        return bool(self.fates.passing[-1] * self.doubt > 0)

    def known_ahead(self, horizon: int) -> FloatArray:
        """What the seasons and the fading of shocks add to the last value."""
        return np.asarray(self.seasons_ahead(horizon) + self.fates.fading(horizon)[-1])

    @cached_property
    def _moves(self) -> FloatArray:
        """The sizes of the changes. Those that fill a long gap would pass for a calm."""
        return np.where(np.isnan(self.fates.changes), np.nan, np.abs(self.changes))

    @cached_property
    def _decade(self) -> FloatArray:
        return trailing_means(self._moves, [10 * self.pace.year])[:, 0]

    @cached_property
    def scale(self) -> FloatArray:
        """The recent mean absolute change. It is zero until the series has moved."""
        return held_mean(self._moves, self.pace.decay(_SLOW)) + 0.05 * self._decade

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
        sizes[np.isnan(self._moves)] = np.nan
        fast, rough = held_mean(sizes, [self.pace.decay(_FAST), slow]).T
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
        sizes = held_mean(np.column_stack([self.surprises] * 3), _VOLATILITY_DECAYS).T
        latest, earlier = weighted_mean(np.column_stack([self.changes] * 2), [_FAST, _SLOW]).T
        recent = _mixed(sizes, _RECENT_MIX) + np.abs(latest - earlier)
        usual = _mixed(sizes[1:], _USUAL_MIX)
        return np.asarray(recent**_RECENT_SHARE * usual ** (1 - _RECENT_SHARE))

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


def _believable_changes(level: FloatArray, y: FloatArray) -> FloatArray:
    """The changes of the interpolated `level`, with NaN across each long gap of y."""
    known = np.flatnonzero(~np.isnan(y))
    changes = difference(level)
    changes[np.abs(changes) <= _ROUNDING * np.abs(y[known]).max()] = 0.0
    steps = np.diff(known)
    unseen = np.append(False, np.repeat(steps > _LONGEST_BRIDGE, steps))
    if (~unseen).sum() > min(len(y) / 2, _ENOUGH_CHANGES):
        changes[unseen] = np.nan
    return changes


def _unseen_jump(level: FloatArray, y: FloatArray, changes: FloatArray, found: Surprises) -> float:
    """How far the last value lies off its course, if it ends a gap and that distance is large."""
    known = np.flatnonzero(~np.isnan(y))
    sizes = found.sizes[found.sizes > 0]
    if len(sizes) == 0 or (steps := known[-1] - known[-2]) == 1:
        return 0.0
    before = known[-2]
    drift = changes[1 : before + 1].mean() if before else 0.0
    jump = float(level[-1] - level[before] - steps * drift)
    return jump if abs(jump) > LARGE * (found.sizes[before] or sizes[-1]) * steps**0.5 else 0.0


def _bounded_sizes(changes: FloatArray, found: Surprises) -> FloatArray:
    """Each surprise's size, up to that of a shock. Too few changes to judge are their own."""
    bound = np.where(found.sizes > 0, THRESHOLD * found.sizes, np.inf)
    return np.asarray(np.abs(found.values if found.sizes.any() else changes).clip(max=bound))


def _mixed(rows: FloatArray, weights: tuple[float, ...]) -> FloatArray:
    return np.asarray(sum(weight * row for weight, row in zip(weights, rows, strict=True)))
