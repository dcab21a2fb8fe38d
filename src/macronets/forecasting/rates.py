"""The forecast of an index as a rate of change, with intervals of its own."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.dates.periods import label
from macronets.errors import InputError, Option
from macronets.forecasting.intervals import NUMBERS, Fan
from macronets.forecasting.preprocessing.gaps import interpolated
from macronets.forecasting.preprocessing.sample import cycle_of, letter_of
from macronets.inputs.target import Target

REPORTS = {
    "yoy": "% change on a year before",
    "qoq": "% change on a quarter before",
    "annualised": "% change on the period before, at an annual rate",
}


class Rate(NamedTuple):
    """100 ((y_t / y_(t - span)) ^ power - 1)."""

    name: str
    span: int
    power: int


def report_named(report: str | None) -> str | None:
    """One of REPORTS, in either spelling."""
    name = None if report is None else str(report).lower().replace("annualized", "annualised")
    if name is not None and name not in REPORTS:
        raise InputError(f"there is no report {report!r}: choose from {', '.join(REPORTS)}")
    return name


def rate_of(report: str | None, target: Target) -> Rate | None:
    """Refuse a series that has no such rate."""
    if report is None:
        return None
    y, year = target.y, cycle_of(target.y.index[-1])
    span = {"yoy": year, "qoq": year / 4, "annualised": 1}[report]
    if letter_of(y.index[-1]) in ("", "D") or span % 1:
        raise InputError(
            f"{target.name} counts in {target.defaults.unit}s, which give no {report} rate: "
            "leave out ",
            Option("report"),
        )
    if len(y) < span:
        raise InputError(f"{target.name} has under {span:.0f} periods, so no {report} rate")
    if not target.log and len(wrong := y[y <= 0]):
        raise InputError(
            f"{target.name} is {wrong.iloc[0]:g} at {label(wrong.index[0])}, and a rate of change "
            "needs positive values: leave out ",
            Option("report"),
        )
    return Rate(report, int(span), year if report == "annualised" else 1)


def rate_columns(name: str) -> list[str]:
    """Where a table of forecasts holds the NUMBERS of this rate."""
    return [name, *(f"{name}_{number}" for number in NUMBERS[1:])]


def forecast_table(
    made: pd.DataFrame, fan: Fan, y: pd.Series, log: bool, rate: Rate | None
) -> pd.DataFrame:
    """One model's rows of forecasts.csv, from those that the backtest `made` at the end of y."""
    values = y.to_numpy()
    levels = fan.numbers(values, log)
    columns = {key: made[key].array for key in ("series", "model", "origin", "horizon", "date")}
    columns |= dict(zip(NUMBERS, levels, strict=True), insane=False, recommended=True)
    if rate:
        rates = _rates(fan, values, log, rate, levels[0])
        columns |= dict(zip(rate_columns(rate.name), rates, strict=True))
    return pd.DataFrame(columns)


def _rates(fan: Fan, values: FloatArray, log: bool, rate: Rate, path: FloatArray) -> FloatArray:
    span, steps = rate.span, len(fan.path)
    latest = interpolated(values)[-span:]
    base = np.append(np.exp(latest) if log else latest, path)[:steps]
    # Where the base is itself a forecast, its error is taken from that of the later value.
    errors = fan.errors.copy()
    ratios = 1.0 if log else (path / base)[span:]
    if fan.limits.is_root:
        factors = np.asarray(fan.limits.factors)
        ratios = np.sqrt(ratios * factors[: max(steps - span, 0)] / factors[span:])
    errors[:, span:] -= ratios * fan.errors[:, : max(steps - span, 0)]
    shape = np.minimum(fan.shape, fan.shape[:span][-1] * (np.arange(1, steps + 1) / span) ** 0.25)
    changes = fan._replace(errors=errors, shape=shape).numbers(values, log).clip(0) / base
    return np.asarray(100 * (changes**rate.power - 1))
