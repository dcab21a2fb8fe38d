"""What the series of a panel share: a common factor, and a network trained on them all."""

import copy
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.errors import InputError
from macronets.forecasting.ensemble.shared_network import BATCH, HIDDEN_UNITS, Network, train
from macronets.forecasting.preprocessing.sample import CLIP, Sample, cycle_of, letter_of, pace_of
from macronets.forecasting.preprocessing.shocks import THRESHOLD
from macronets.inputs.containers import series_in
from macronets.inputs.series import on_calendar
from macronets.seeds import derive_seed

LEAST_SERIES = 4  # with fewer, a mean across series is mostly one's own noise
_STEPS = 800
_LEAST_ROWS = 200
# Together these give more rows than the training draws anyway.
_MOST_SERIES = 300
_MOST_PERIODS = 1000
# No row is drawn more often than this on average, or a small pool would be learnt by heart.
_MOST_PASSES = 50
_BETWEEN_TRAININGS = {"Y": 4, "H": 8, "Q": 4, "M": 12, "F": 52, "W": 52, "D": 365}  # in ordinals
_UNDATED = 30
# The common factor's filters.
_SCALE_DECAY = 0.97  # a month, as for a series' own scale
_SEASON_RATE = 0.15  # the weight of the latest year in a seasonal pattern
_SEASON_BOUND = 3  # mean absolute deviations, beyond which a change adds no more to the pattern
_MONTHS_AVERAGED = (1, 3, 6, 12)


def _ordinals(index: pd.Index) -> Any:
    return index.asi8 if isinstance(index, pd.PeriodIndex) else index.to_numpy()


class Trained(NamedTuple):
    """A network, and the number of rows that it has learnt from."""

    network: Network
    rows: int


class Pool:
    """Series of one frequency, of which a forecast sees only what is dated up to its origin.

    Parameters
    ----------
    series
        A panel as `forecast` takes it, on the scale on which it is forecast: take logs first.
    seed
        Seeds the training, which happens once a year and is kept for all the series.

    Notes
    -----
    Once four series have begun they have a common factor, unless they are daily: the mean across
    series of their scaled changes. A series counts for nothing before its first value. The network
    learns from at most 300 series, drawn at random, and from the latest 1,000 periods of each.
    """

    def __init__(self, series: Any, seed: int = 0) -> None:
        members = [on_calendar(values, name) for name, values in series_in(series).items()]
        members = [y for y in members if y.notna().any()]
        if len({y.index.dtype for y in members}) != 1:
            raise InputError("a pool needs one or more series, all of one frequency")
        index = members[0].index
        self.size, self.seed = len(members), seed
        self._frequency = getattr(index, "freq", None)
        self._series = [(_ordinals(y.index), y.to_numpy()) for y in members]
        self._season = cycle_of(index[-1])
        self._pace = pace_of(index[-1])
        letter = letter_of(index[-1])
        self._every = _BETWEEN_TRAININGS.get(letter, _UNDATED)
        self._step = index.freq.n if letter else 1
        self._first = min(dates[0] for dates, _ in self._series)
        self._networks: dict[tuple[int, bool], Trained | None] = {}
        self._starts = np.sort([dates[~np.isnan(values)][0] for dates, values in self._series])
        # Daily series need not share their days, so they have no common factor.
        self._factor = np.empty((0, 0)) if letter == "D" else self._common_factor()

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pool of release 0.2 did not note when each of its series begins.
        vars(self).update({"_starts": np.full(state["size"], state["_first"])} | state)

    def is_panel_at(self, origin: Any) -> bool:
        """Whether enough series have begun by the origin to learn from each other."""
        return bool(self._have_begun(self._ordinal(origin)))

    def _have_begun(self, ordinals: Any) -> Any:
        return np.searchsorted(self._starts, ordinals, side="right") >= LEAST_SERIES

    def factor(self, origin: Any, rows: int) -> FloatArray:
        """The factor in the `rows` periods up to the origin. It is zero where it is unknown."""
        return self._factor_up_to(self._ordinal(origin), rows)

    def _factor_up_to(self, last: int, rows: int) -> FloatArray:
        places = (last - self._first) // self._step - np.arange(rows)[::-1]
        inside = (places >= 0) & (places < len(self._factor))
        found = np.zeros((rows, self._factor.shape[1]))
        found[inside] = self._factor[places[inside]]
        return found

    def network(self, origin: Any, linear: bool = False) -> Trained | None:
        """Trained on the years before the origin's. None if they hold too little."""
        start = self._ordinal(origin) // self._every * self._every
        key = (start, linear)
        if key not in self._networks:
            self._networks[key] = self._trained(*key)
        return self._networks[key]

    def for_origins(self, origins: Iterable[Any]) -> "Pool":
        """A copy with these origins' networks and no series, which is cheap to send elsewhere."""
        for origin in origins:
            self.network(origin)
        light = copy.copy(self)
        light._series, light._networks = [], dict(self._networks)
        return light

    def __deepcopy__(self, memo: Any) -> "Pool":
        return self  # a backtest copies its models, which must go on sharing the networks

    def _ordinal(self, origin: Any) -> int:
        if getattr(origin, "freq", None) != self._frequency:
            raise InputError(f"the origin {origin} is not of the frequency of the pool's series")
        return int(getattr(origin, "ordinal", origin))

    def _trained(self, start: int, linear: bool) -> Trained | None:
        seed, known = derive_seed(self.seed, "pool", start), []
        for dates, values in self._series:
            seen = np.flatnonzero((dates < start) & ~np.isnan(values))
            seen = seen[seen > seen[-1] - _MOST_PERIODS] if len(seen) else seen
            if len(seen) > self._pace.year:
                known.append((values[seen[0] : seen[-1] + 1], dates[seen[-1]]))
        # In an order of their own, so that the order of the columns does not matter.
        known.sort(key=lambda pair: (pair[1], len(pair[0]), *_signature(pair[0])))
        drawn = np.random.default_rng(seed).permutation(len(known))[:_MOST_SERIES]
        parts = []
        for values, last in (known[place] for place in drawn):
            sample = Sample.of(values, self._pace, self._season)
            parts.append(sample.examples(self._factor_up_to(last, len(values))))
        if sum(len(part[0]) for part in parts) < _LEAST_ROWS:
            return None
        signed, unsigned, targets = map(np.vstack, zip(*parts, strict=True))
        steps = min(_STEPS, _MOST_PASSES * len(signed) // BATCH)
        units = 0 if linear else HIDDEN_UNITS
        return Trained(train(signed, unsigned, targets, steps, units, seed), len(signed))

    def _common_factor(self) -> FloatArray:
        """The means across series of their scaled mean changes over a period to a year.

        Every filter is one-sided, so that row t is what was known at t.
        """
        last = max(dates[-1] for dates, _ in self._series)
        table = np.full(((last - self._first) // self._step + 1, self.size), np.nan)
        for column, (dates, values) in enumerate(self._series):
            table[(dates - self._first) // self._step, column] = values
        changes = pd.DataFrame(table).diff()
        rate = 1 - self._pace.decay(_SCALE_DECAY)
        if self._season > 1:
            changes -= _seasons_so_far(changes, self._season, rate)
        scale = changes.abs().ewm(alpha=rate).mean()
        changes = changes.mask(changes.abs() > THRESHOLD * scale.shift())
        spans = sorted({max(self._pace.year * months // 12, 1) for months in _MONTHS_AVERAGED})
        means = (
            (changes.rolling(n, min_periods=1).mean() / scale).clip(-CLIP, CLIP) for n in spans
        )
        # Where few series are known, as at a ragged end, the rest count as not having moved.
        shared = [mean.sum(axis=1) / mean.count(axis=1).clip(LEAST_SERIES) for mean in means]
        is_panel = self._have_begun(self._first + self._step * np.arange(len(table)))
        return np.where(is_panel[:, None], np.column_stack(shared), 0.0)


def _seasons_so_far(changes: pd.DataFrame, season: int, rate: float) -> pd.DataFrame:
    """The seasonal part of each change, as the years before it suggest."""
    deviations = changes - changes.rolling(season).mean()
    bound = _SEASON_BOUND * deviations.abs().ewm(alpha=rate).mean()
    deviations = deviations.clip(-bound, bound)
    by_season = deviations.groupby(deviations.index % season)
    pattern = by_season.ewm(alpha=_SEASON_RATE).mean().droplevel(0).sort_index().shift(season)
    # The pattern counts as far as it has predicted: not at all in an adjusted series.
    fit = (deviations * pattern).ewm(alpha=rate / 3).mean()
    size = (pattern * pattern).ewm(alpha=rate / 3).mean()
    return (pattern * (fit / size).clip(0, 1)).fillna(0.0)


def _signature(values: FloatArray) -> list[float]:
    """The signs of the changes, which do not depend on the units."""
    signs: list[float] = np.nan_to_num(np.sign(np.diff(values))).tolist()
    return signs
