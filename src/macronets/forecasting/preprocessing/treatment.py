"""What every model of `forecast` and `compare` does about the calendar, before it sees a series.

A `Treatment` holds the choices that a model keeps until it is specified anew: whether there are
seasons, and whether they are proportional to the level. The rest is judged at each origin.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from macronets.arrays import BoolArray, FloatArray, IntArray
from macronets.forecasting.preprocessing.calendar_effects import CalendarEffects, calendar_effects
from macronets.forecasting.preprocessing.gaps import by_year, interpolated
from macronets.forecasting.preprocessing.seasons import LEAST_YEARS, is_proportional, is_seasonal

_BY_CHANCE = 0.01  # that scattered zeros would pass for a closed season
_YEARS_UNPUBLISHED = 3


class Treatment(NamedTuple):
    """How a series is brought to the scale on which it is modelled.

    Attributes
    ----------
    cycle, seasonal
        The periods in a year, or for days in a week; and whether to adjust for their pattern.
    log
        Whether logs are taken, because the calendar's effects are proportional to the level.
    dated
        Whether to look for closed seasons and for the effects of moving dates.
    """

    cycle: int = 1
    seasonal: bool = False
    log: bool = False
    dated: bool = False

    @classmethod
    def of(
        cls, y: FloatArray, origin: Any, cycle: int, seasonal: bool | None, find_logs: bool
    ) -> "Treatment":
        """Chosen by y, which ends at the origin. `seasonal` overrules the test for seasons."""
        if seasonal is not None and not seasonal:
            return cls(cycle)
        values = _with_every_season(y, cycle)[0]
        if find_logs and cycle > 1 and not (values <= 0).any() and is_proportional(values, cycle):
            treated = cls(cycle, log=True, dated=True).apply(y, origin)
            found = bool(seasonal) or is_seasonal(treated.y, cycle)
            if found or treated.effects.names:
                return cls(cycle, found, log=True, dated=True)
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

    def suits(self, y: FloatArray) -> bool:
        """False once a series that was chosen for logs has reached zero."""
        return not self.log or not (_with_every_season(y, self.cycle)[0] <= 0).any()

    def apply(self, y: FloatArray, origin: Any) -> "Treated":
        """y, which ends at the origin, with all but its seasonal pattern taken care of."""
        if not self.dated:
            none = np.zeros(self.cycle, dtype=bool)
            return Treated(y, origin, False, CalendarEffects(), none, none)
        content = np.asarray(y, dtype=float).tobytes()
        return _treated(content, origin, getattr(origin, "freqstr", ""), self.cycle, self.log)


class Treated(NamedTuple):
    """A series on the modelled scale, without the effects of moving dates, and the way back.

    `closed` and `unpublished` mark seasons, from the one after the origin's.
    """

    y: FloatArray
    origin: Any
    log: bool
    effects: CalendarEffects
    closed: BoolArray
    unpublished: BoolArray

    def effects_ahead(self, steps: int) -> FloatArray:
        """What moving dates add to a forecast of `y`, 1 to `steps` periods ahead."""
        rows = len(self.y)
        return self.effects.values(self.origin, len(self.closed), rows, steps)[rows:]

    def in_units(self, path: FloatArray) -> FloatArray:
        """A path on the modelled scale, with its effects, in the units of the series."""
        return np.where(np.resize(self.closed, len(path)), 0.0, np.exp(path) if self.log else path)

    def restored(self, path: FloatArray) -> FloatArray:
        """Forecasts of `y` for each step ahead, as forecasts of the series."""
        return self.in_units(path + self.effects_ahead(len(path)))


@lru_cache(maxsize=512)  # every model of a comparison asks at the same origins
def _treated(content: bytes, origin: Any, frequency: str, cycle: int, log: bool) -> Treated:
    """`frequency` keeps the cache from comparing periods of different ones."""
    y, closed, unpublished = _with_every_season(np.frombuffer(content), cycle)
    y = np.log(y) if log else y
    effects = calendar_effects(y, origin, cycle)
    y = y - effects.values(origin, cycle, len(y), 0)
    return Treated(y, origin, log, effects, closed, unpublished)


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
