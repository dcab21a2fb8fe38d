"""One series' part of an outlook, and what follows from its paths."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macronets import memory
from macronets.arrays import FloatArray
from macronets.checks import require_at_least
from macronets.dates.periods import extend
from macronets.errors import InputError, Option
from macronets.forecasting.averages import is_index_or_amount, outlook_table
from macronets.forecasting.intervals import LEVELS, NUMBERS, interval_chances, interval_columns
from macronets.forecasting.paths import Distribution, Spread, quantiles
from macronets.forecasting.preprocessing.sample import cycle_of
from macronets.forecasting.rates import Rate, rate_columns, rate_of, reports_in, reports_named
from macronets.inputs.target import as_published

LEVEL = "level"  # in place of a rate: the series itself
MOST_CHARTS = 12  # series
_WIDEST = 99.9  # percent: further out, too few paths are left
_MEMORY_SHARE = 0.5


class SeriesForecast(NamedTuple):
    """`y` is in logs if `log`. Stored outlooks may lack any field that has a default.

    `spread` is what the paths are drawn from, `withheld` holds the values that were excluded,
    `scenarios` the series' rows of `Outlook.scenarios`, and `fitted` a chosen model.
    """

    name: str
    y: pd.Series
    log: bool
    forecasts: pd.DataFrame
    about: str
    notes: list[str]
    spread: Spread | None = None
    withheld: pd.Series | None = None
    scenarios: pd.DataFrame | None = None
    fitted: Any = None
    reads_predictors: bool = True

    @property
    def history(self) -> pd.Series:
        """As it was published."""
        return as_published(self.y, self.log, self.withheld)


class Future:
    """What `Outlook` gives for one series. It keeps its paths, so it is made when it is needed."""

    def __init__(self, series: SeriesForecast) -> None:
        self.series = series
        self._history = series.history
        self._numbers = series.forecasts[list(NUMBERS)].to_numpy().T
        self._distribution = Distribution(
            spread=series.spread or Spread.of_numbers(self._numbers, series.log),
            y=series.y.to_numpy(),
            log=series.log,
            season=cycle_of(series.y.index[-1]),
        )

    @cached_property
    def _dates(self) -> pd.Index:
        index = self.series.y.index
        return extend(index, len(self.series.forecasts))[len(index) :].rename("date")

    def rate(self, name: str | None) -> Rate | None:
        """None stands for the level."""
        if name is None or name == LEVEL:
            return None
        reports = reports_named(name)
        if len(reports) != 1:
            raise InputError(Option("rate"), f" takes one rate, not {name!r}")
        return rate_of(reports[0], self._history, self.series.name, Option("rate"))

    def _as(self, rate: Rate | None, values: FloatArray) -> FloatArray:
        return rate.of_future(self._history.to_numpy(), values) if rate else values

    def paths(self, n: int, rate_name: str | None, seed: int) -> pd.DataFrame:
        rate = self.rate(rate_name)
        copies = 5 if rate else 1  # that are alive while a rate is worked out
        require_room(n, len(self._dates), copies * np.dtype(float).itemsize)
        try:
            values = self._as(rate, self._distribution.paths(n, seed))
        except MemoryError:
            raise InputError(f"{n:,} paths do not fit in memory: ask for fewer") from None
        return pd.DataFrame(values, self._dates, pd.RangeIndex(n, name="path"), copy=False)

    def quantiles(self, levels: Sequence[float], rate_name: str | None) -> pd.DataFrame:
        """For checked `levels`, which are all percentages or all chances."""
        rate = self.rate(rate_name)
        paths = self._as(rate, self._distribution.reference)
        if levels[0] < 1:
            return pd.DataFrame(quantiles(paths, np.array(levels)).T, self._dates, levels)
        forecast = self._as(rate, self._numbers[:1].T)
        values = np.hstack([forecast, quantiles(paths, interval_chances(levels)).T])
        return pd.DataFrame(values, self._dates, ["forecast", *interval_columns(levels)])

    def with_intervals(self, levels: Sequence[float]) -> pd.DataFrame:
        """The forecasts, with columns for those of these intervals that they lack."""
        forecasts = self.series.forecasts
        further = _further(levels)
        if not further:
            return forecasts
        columns = {}
        for rate in (None, *reports_in(forecasts)):
            ends = self.quantiles(further, rate)
            for name in interval_columns(further):
                columns[f"{rate}_{name}" if rate else name] = ends[name].to_numpy()
        return forecasts.assign(**columns)

    def probability(
        self, above: float | None, below: float | None, rate_name: str | None
    ) -> pd.Series:
        low, high = checked_range(above, below)
        paths = self._as(self.rate(rate_name), self._distribution.reference)
        shares = ((low < paths) & (paths < high)).mean(axis=1)
        return pd.Series(shares, self._dates, name="probability")

    def table(self, scenario: str | None = None, levels: Sequence[float] = LEVELS) -> pd.DataFrame:
        """The outlook table. That of a scenario has no intervals. `levels` add to the usual."""
        if not isinstance(self._history.index, pd.PeriodIndex):
            raise InputError(f"{self.series.name} has no dates, and so no quarters or years")
        if scenario is None:
            future = np.hstack([self._numbers[:1].T, self._distribution.reference])
        else:
            future = self._scenario(scenario)
        table = outlook_table(self._history, future, self._grows, [*LEVELS, *_further(levels)])
        table.insert(0, "series", self.series.name)
        return table

    def _scenario(self, name: str) -> FloatArray:
        table = self.series.scenarios
        if table is None or name not in set(table["scenario"]):
            known = "none" if table is None else ", ".join(table["scenario"].unique())
            raise InputError(f"{self.series.name} has no scenario {name!r}: it has {known}")
        return np.asarray(table.loc[table["scenario"] == name, ["forecast"]])

    @property
    def _grows(self) -> bool:
        """Whether changes are in percent. A rate, or what may be negative, has them in points."""
        if self.series.log or reports_in(self.series.forecasts):
            return True
        limits = self._distribution.spread.limits
        ceiling = limits.bounds.ends[1] if limits else math.inf
        return bool(self._numbers.min() > 0) and is_index_or_amount(self._history, ceiling)

    def frame(self) -> pd.DataFrame:
        forecasts = self.series.forecasts.set_axis(self._dates)
        index = self._history.index.append(self._dates).rename("date")
        columns = {"observed": self._history, **forecasts[list(NUMBERS)]}
        for name in reports_in(forecasts):
            rate = rate_of(name, self._history, self.series.name, Option("report"))
            columns[f"{name}_observed"] = rate.of_history(self._history)
            columns.update(forecasts[rate_columns(name)].items())
        return pd.DataFrame({name: column.reindex(index) for name, column in columns.items()})


def _further(levels: Sequence[float]) -> list[float]:
    """Those beyond the intervals that every table has."""
    return [level for level in levels if level not in LEVELS]


def checked_levels(levels: object, *, or_chances: bool = False) -> tuple[float, ...]:
    """Percentages that intervals cover, in ascending order. Or else chances, as they were given."""
    items = levels.split(",") if isinstance(levels, str) else levels
    try:
        numbers = [float(item) for item in (items if isinstance(items, Iterable) else [items])]  # type: ignore[arg-type]
    except (TypeError, ValueError):
        numbers = []
    if numbers and all(1 <= number <= _WIDEST for number in numbers):
        return tuple(sorted(set(numbers)))
    if numbers and or_chances and all(0 < number < 1 for number in numbers):
        return tuple(dict.fromkeys(numbers))
    chances = ", or else chances between 0 and 1" if or_chances else ""
    raise InputError(
        Option("levels"),
        f" takes percentages from 1 to {_WIDEST}, such as 50,70,90{chances}, not {levels!r}",
    )


def checked_range(above: object, below: object) -> tuple[float, float]:
    """The two ends of an event, of which one may be open."""
    if above is None and below is None:
        raise InputError("a probability needs ", Option("above"), ", ", Option("below"), " or both")
    ends = []
    for keyword, value, default in (("above", above, -math.inf), ("below", below, math.inf)):
        if value is None:
            ends.append(default)
        elif isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
            ends.append(float(value))
        else:
            raise InputError(Option(keyword), f" takes a finite number, not {value!r}")
    low, high = ends
    if low >= high:
        raise InputError(
            f"no value is both above {low:g} and below {high:g}: swap them, or ask for each alone"
        )
    return low, high


def require_room(paths: int, rows: int, bytes_each: int) -> None:
    """Refuse paths that would take over half of the machine's memory."""
    require_at_least(1, paths=paths)
    room = _MEMORY_SHARE * min(memory.installed(), np.iinfo(np.intp).max)
    most = int(room) // (rows * bytes_each)
    if paths > most:
        raise InputError(
            f"{paths:,} paths of {rows:,} values would not fit in memory: ask for at most {most:,}"
        )
