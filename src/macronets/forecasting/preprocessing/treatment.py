"""What every model of `forecast` and `compare` does about the calendar, before it sees a series.

A `Treatment` holds the choices that a model keeps until it is specified anew: whether there are
seasons, and whether they are proportional to the level. The rest is judged at each origin.

Proportional seasons are estimated in logs and divided out. They do not imply exponential growth,
which forecasts in logs would carry on. So the models get the square root of the adjusted series,
half way between its logs and its levels. On the tourism competition that did better than logs.
A stray zero says nothing about the seasons, and its root is zero. A negative series keeps its sign.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from macronets.arrays import BoolArray, FloatArray, IntArray
from macronets.forecasting.preprocessing.calendar_effects import CalendarEffects, calendar_effects
from macronets.forecasting.preprocessing.gaps import by_year, interpolated, spells
from macronets.forecasting.preprocessing.seasons import (
    LEAST_YEARS,
    is_proportional,
    is_seasonal,
    seasonal_component,
)

_BY_CHANCE = 0.01  # that scattered zeros would pass for a closed season
_YEARS_UNPUBLISHED = 3
_YEARS_PER_SPELL = 4  # of zeros, beyond the first spell: more are a habit of the series
_LEAST_NONZERO = 0.5  # of the values


class Treatment(NamedTuple):
    """How a series is brought to the scale on which it is modelled.

    Attributes
    ----------
    cycle, seasonal
        The periods in a year, or for days in a week; and whether to adjust for their pattern.
    proportional
        Whether the calendar's effects are shares of the level.
    dated
        Whether to look for closed seasons and for the effects of moving dates.
    """

    cycle: int = 1
    seasonal: bool = False
    proportional: bool = False
    dated: bool = False

    @classmethod
    def of(
        cls, y: FloatArray, origin: Any, cycle: int, seasonal: bool | None, find_proportional: bool
    ) -> "Treatment":
        """Chosen by y, which ends at the origin. `seasonal` overrules the test for seasons."""
        if seasonal is not None and not seasonal:
            return cls(cycle)
        values = _with_every_season(y, cycle)[0]
        if (
            find_proportional
            and cycle > 1
            and _has_logs(values, cycle)
            and is_proportional(_sizes(values), cycle)
        ):
            content = np.log(_sizes(values)).tobytes()
            logs, effects = _without_effects(content, origin, _code(origin), cycle)
            found = bool(seasonal) or is_seasonal(logs, cycle)
            if found or effects.names:
                return cls(cycle, found, proportional=True, dated=True)
        found = bool(seasonal) or is_seasonal(cls(cycle, dated=True).apply(y, origin).y, cycle)
        return cls(cycle, found and cycle > 1, dated=True)

    @classmethod
    def added_to(cls, state: dict[str, Any]) -> dict[str, Any]:
        """A model's pickled state, with a treatment if it was fitted by a release that had none."""
        if "season_" not in state:
            return state
        return {"treatment_": cls(state["season_"], state["season_"] > 1)} | state

    @property
    def season(self) -> int:
        """The length of the seasonal pattern, which is one if there is none."""
        return self.cycle if self.seasonal else 1

    @property
    def leaves_seasons(self) -> bool:
        """Whether `apply` leaves a seasonal pattern, which is additive, for the model to remove."""
        return self.seasonal and not self.proportional

    def suits(self, y: FloatArray) -> bool:
        """False once a series with proportional seasons has crossed zero, or often reaches it."""
        return not self.proportional or _has_logs(_with_every_season(y, self.cycle)[0], self.cycle)

    def apply(self, y: FloatArray, origin: Any) -> "Treated":
        """y, which ends at the origin, on the scale on which it is modelled."""
        if not self.dated:
            none = np.zeros(self.cycle, dtype=bool)
            return Treated(y, origin, self, CalendarEffects(), np.zeros(0), none, none)
        return _treated(np.asarray(y, dtype=float).tobytes(), origin, _code(origin), self)


class Treated(NamedTuple):
    """A series on the modelled scale, without the effects of moving dates, and the way back.

    `pattern` holds the logs of proportional seasons, for each row and for one cycle more. `closed`
    and `unpublished` mark seasons, from the one after the origin's.
    """

    y: FloatArray
    origin: Any
    treatment: Treatment
    effects: CalendarEffects
    pattern: FloatArray
    closed: BoolArray
    unpublished: BoolArray

    @property
    def sign(self) -> float:
        """The side of zero that a series with proportional seasons keeps to."""
        return -1.0 if (self.y < 0).any() else 1.0

    def shifts(self, steps: int) -> FloatArray:
        """What moving dates add to a forecast of `y`, 1 to `steps` periods ahead."""
        return np.zeros(steps) if self.treatment.proportional else self._effects(steps)[-steps:]

    def seasons(self, steps: int) -> FloatArray:
        """The proportional seasons, as factors for each row and for `steps` more."""
        rows = len(self.y)
        return np.exp(np.append(self.pattern[:rows], np.resize(self.pattern[rows:], steps)))

    def factors(self, steps: int) -> FloatArray:
        """What the calendar multiplies by, in each row and in `steps` more. Zero if closed."""
        is_open = ~self.closed[np.arange(-len(self.y), steps) % len(self.closed)]
        if not self.treatment.proportional:
            return is_open.astype(float)
        return np.asarray(is_open * self.seasons(steps) * np.exp(self._effects(steps)))

    def restored(self, path: FloatArray) -> FloatArray:
        """Forecasts of `y` for each step ahead, as forecasts of the series."""
        path = path + self.shifts(len(path))
        if self.treatment.proportional:
            path = self.sign * (self.sign * path).clip(0) ** 2
        return np.asarray(path * self.factors(len(path))[-len(path) :] + 0.0)

    def _effects(self, steps: int) -> FloatArray:
        return self.effects.values(self.origin, self.treatment.cycle, len(self.y), steps)


def _code(origin: Any) -> str:
    """The frequency, which keeps a cache from comparing periods of different ones."""
    return getattr(origin, "freqstr", "")


@lru_cache(maxsize=512)  # every model of a comparison asks at the same origins
def _treated(content: bytes, origin: Any, code: str, treatment: Treatment) -> Treated:
    cycle = treatment.cycle
    y, closed, unpublished = _with_every_season(np.frombuffer(content), cycle)
    pattern = np.zeros(len(y) + cycle)
    if treatment.proportional:
        logs, effects = _without_effects(np.log(_sizes(y)).tobytes(), origin, code, cycle)
        if treatment.seasonal:
            pattern = seasonal_component(logs, cycle, cycle, in_changes=True, adaptive=True)
            pattern -= pattern[-cycle:].mean()
        y = np.where(y == 0, 0.0, np.sign(y) * np.exp((logs - pattern[: len(y)]) / 2))
    else:
        y, effects = _without_effects(y.tobytes(), origin, code, cycle)
    return Treated(y, origin, treatment, effects, pattern, closed, unpublished)


@lru_cache(maxsize=512)
def _without_effects(
    content: bytes, origin: Any, code: str, cycle: int
) -> tuple[FloatArray, CalendarEffects]:
    y = np.frombuffer(content)
    effects = calendar_effects(y, origin, cycle)
    return y - effects.values(origin, cycle, len(y), 0), effects


def _has_logs(y: FloatArray, cycle: int) -> bool:
    """Whether y keeps to one side of zero, and is zero only in a rare spell such as a lockdown."""
    known = y[~np.isnan(y)]
    if (known < 0).any() and (known > 0).any():
        return False
    is_rare = spells(known == 0) <= 1 + len(known) / (_YEARS_PER_SPELL * cycle)
    return bool(is_rare and np.count_nonzero(known) > _LEAST_NONZERO * len(known))


def _sizes(y: FloatArray) -> FloatArray:
    """The absolute values, with the zeros missing."""
    return np.where(y == 0, np.nan, np.abs(y))


def _with_every_season(y: FloatArray, cycle: int) -> tuple[FloatArray, BoolArray, BoolArray]:
    """y with a stand-in for the seasons that say nothing of its level, and which those are.

    A closed season repeats the last open value, and an unpublished one lies on a line.
    """
    known = np.flatnonzero(~np.isnan(y))
    none = np.zeros(cycle, dtype=bool)
    if cycle == 1 or len(known) <= cycle or (len(known) == len(y) and y.all()):
        return y, none, none
    years = by_year(y[known[0] :], cycle)
    closed, unpublished = _closed(years), _unpublished(years)
    seasons = (np.arange(len(y)) - len(y)) % cycle
    if closed.any():
        open_rows = known[~closed[seasons[known]]]
        latest = (open_rows.searchsorted(np.arange(len(y)), "right") - 1).clip(0)
        y = np.where(closed[seasons] & ~np.isnan(y), y[open_rows[latest]], y)
    if unpublished.any():
        is_filled = unpublished[seasons] & _in_short_gaps(known, len(y), cycle)
        y = np.where(is_filled, interpolated(y), y)
    return y, closed, unpublished


def _closed(years: FloatArray) -> BoolArray:
    """The seasons that have been zero for more of the latest years than chance would explain."""
    is_zero, is_known = years == 0, ~np.isnan(years)
    since_open = np.minimum.accumulate((is_zero | ~is_known)[::-1])
    runs = (since_open & is_zero[::-1]).sum(axis=0)
    # Zeros are judged by how common they are in the seasons that have had a value lately.
    lately_open = runs < LEAST_YEARS
    if lately_open.all() or not is_known[:, lately_open].any():
        return np.zeros(len(runs), dtype=bool)
    share = (is_zero[:, lately_open].sum() + 0.25) / (is_known[:, lately_open].sum() + 1)
    return np.asarray(~lately_open & (share**runs * len(runs) < _BY_CHANCE))


def _unpublished(years: FloatArray) -> BoolArray:
    """The seasons without a value in the latest years, if those years have any."""
    missing = np.isnan(years[-_YEARS_UNPUBLISHED:])
    is_judged = len(missing) >= LEAST_YEARS and not missing.all(axis=1).any()
    return np.asarray(missing.all(axis=0) & is_judged)


def _in_short_gaps(known: IntArray, length: int, cycle: int) -> BoolArray:
    """Whether each row lies between two known values that are at most a year apart."""
    inside = np.zeros(length, dtype=bool)
    steps = np.diff(known)
    inside[known[0] : known[-1]] = np.repeat(steps <= cycle, steps)
    return inside
