"""The forecast of an index as rates of change, with intervals from its paths."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.dates.periods import label
from macronets.errors import InputError, Option
from macronets.forecasting.intervals import NUMBERS
from macronets.forecasting.paths import CHANCES, Distribution, Spread, quantiles
from macronets.forecasting.preprocessing.gaps import interpolated
from macronets.forecasting.preprocessing.sample import cycle_of, letter_of
from macronets.inputs.defaults import defaults_for
from macronets.inputs.target import Target

REPORTS = {
    "yoy": "% change on a year before",
    "qoq": "% change on a quarter before",
    "mom": "% change on the month before",
    "annualised": "% change on the period before, at an annual rate",
}
_LEAST_RATIO = 1e-6  # to the last value, at which a path that falls to zero is held


class Rate(NamedTuple):
    """100 ((y_t / y_(t - span)) ^ power - 1)."""

    name: str
    span: int
    power: int

    def between(self, values: FloatArray, bases: FloatArray) -> FloatArray:
        """In percent."""
        return np.asarray(100 * ((values / bases) ** self.power - 1))

    def of_history(self, history: pd.Series) -> pd.Series:
        """NaN where either value is missing."""
        bases = history.shift(self.span).to_numpy()
        return pd.Series(self.between(history.to_numpy(), bases), history.index)

    def of_future(self, history: FloatArray, future: FloatArray) -> FloatArray:
        """For values after the history, with a row for each step and a column for each path."""
        latest = interpolated(history)[-self.span :]
        future = future.clip(_LEAST_RATIO * latest[-1])
        known = np.broadcast_to(latest[:, None], (self.span, future.shape[1]))
        return self.between(future, np.vstack([known, future])[: len(future)])


def reports_named(report: str | Sequence[str] | None) -> tuple[str, ...]:
    """Some of REPORTS, in either spelling. A text may hold several, with commas between."""
    if report is None:
        return ()
    items = report if isinstance(report, list | tuple) else [report]
    names = []
    for word in (word.strip() for item in items for word in str(item).split(",")):
        names.append(word.lower().replace("annualized", "annualised"))
        if names[-1] not in REPORTS:
            raise InputError(f"there is no report {word!r}: choose from {', '.join(REPORTS)}")
    return tuple(dict.fromkeys(names))


def rates_of(reports: Sequence[str], target: Target) -> tuple[Rate, ...]:
    """Refuse a series that lacks one of these rates."""
    if not reports:
        return ()
    history = target.observed
    return tuple(rate_of(report, history, target.name, Option("report")) for report in reports)


def rate_of(report: str, history: pd.Series, name: str, option: Option) -> Rate:
    """One rate of a series in its own units, which the user asked for by `option`."""
    last = history.index[-1]
    year = cycle_of(last)
    span = {"yoy": year, "qoq": year / 4, "mom": year / 12, "annualised": 1}[report]
    if letter_of(last) in ("", "D") or span % 1:
        unit = defaults_for(history.index).unit
        raise InputError(
            f"{name} counts in {unit}s, which give no {report} rate: leave out ", option
        )
    if len(history) < span:
        raise InputError(f"{name} has under {span:.0f} periods, so no {report} rate")
    if len(wrong := history[history <= 0]):
        raise InputError(
            f"{name} is {wrong.iloc[0]:g} at {label(wrong.index[0])}, and a rate of change "
            "needs positive values: leave out ",
            option,
        )
    return Rate(report, int(span), year if report == "annualised" else 1)


def rate_columns(name: str) -> list[str]:
    """Where a table of forecasts holds the NUMBERS of this rate."""
    return [name, *(f"{name}_{number}" for number in NUMBERS[1:])]


def reports_in(forecasts: pd.DataFrame) -> list[str]:
    """The rates that a table of forecasts holds, in the order in which they were asked for."""
    return [column for column in forecasts if column in REPORTS]


def forecast_table(
    made: pd.DataFrame, spread: Spread, target: Target, rates: Sequence[Rate]
) -> pd.DataFrame:
    """One model's rows of forecasts.csv, from those that the backtest `made` at the series' end."""
    future = Distribution(spread, target.y.to_numpy(), target.log)
    columns = {key: made[key].array for key in ("series", "model", "origin", "horizon", "date")}
    columns |= dict(zip(NUMBERS, future.numbers, strict=True), insane=False, recommended=True)
    for rate in rates:
        numbers = _numbers(rate, target.observed.to_numpy(), future)
        columns |= dict(zip(rate_columns(rate.name), numbers, strict=True))
    return pd.DataFrame(columns)


def _numbers(rate: Rate, history: FloatArray, future: Distribution) -> FloatArray:
    """A rate's NUMBERS. They follow from those of the level, unless its base is a forecast too."""
    numbers = rate.of_future(history, future.numbers.T).T
    if numbers.shape[1] > rate.span:
        paths = rate.of_future(history, future.reference)[rate.span :]
        numbers[1:, rate.span :] = quantiles(paths, CHANCES[1:])
    return numbers
