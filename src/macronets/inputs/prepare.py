"""The one way in for the data of `forecast`, `compare` and `backtest`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from macronets.dates.labels import notes_on_dates
from macronets.dates.periods import is_daily, label, on_long_breaks, unbroken
from macronets.errors import InputError, Option
from macronets.inputs.defaults import defaults_for
from macronets.inputs.exclusion import leave_out
from macronets.inputs.given import Given, with_predictors
from macronets.inputs.options import InputOptions, Rebase
from macronets.inputs.panel import Panel, Refusals
from macronets.inputs.predictors import Predictors
from macronets.inputs.ragged_edge import Edge, at_edge
from macronets.inputs.series import on_calendar, trimmed
from macronets.inputs.target import Target
from macronets.inputs.vintages import Vintages, is_vintage_table


def prepare(y: Any, exog: Any, options: InputOptions) -> Panel:
    """Each series in `y` as a `Target`, with those of `exog` that are meant for it.

    This settles what the data are: their calendar, their scale, and what had been published when.
    It makes no choice that belongs to a model, such as to difference a predictor or fill its gaps.

    Raises
    ------
    InputError
        If an option or the containers cannot be used, or if no series can.
    """
    given = with_predictors(y, exog)
    predictors = dict.fromkeys(name for series in given.values() for name in series.exog)
    options.require_predictors(predictors)
    refusals = Refusals(len(given), options.strict)
    targets = refusals.each(lambda name: _target(name, given[name], options), given)
    return Panel(targets, refusals)


def _target(name: str, given: Given, options: InputOptions) -> Target:
    notes = list(given.notes)
    if is_vintage_table(given.values):
        table = Vintages(given.values, name).table
        # The latest vintage may start later than the others.
        values = table.ffill(axis=1).iloc[:, -1]
    else:
        _require_no_options_of_vintages(name, options)
        table = None
        values = _with_weekdays(on_calendar(given.values, name), options)
        notes += notes_on_dates(values) + on_long_breaks(values.index)
    known = trimmed(values, name)
    if options.trim:
        values = known

    exclusion = leave_out(values, options.exclude)
    options.bounds.require_within(exclusion.kept, name)
    y = _logs(exclusion.kept, name) if options.log else exclusion.kept
    target = Target(
        name=name,
        y=y,
        log=options.log,
        defaults=defaults_for(y.index),
        notes=notes + exclusion.notes,
        predictors=Predictors((), y.index),
        excluded=exclusion.periods,
        bounds=options.bounds,
        withheld=values[exclusion.periods] if len(exclusion.periods) else None,
    )
    if table is not None:
        target = _with_vintages(target, table, options)
    if given.exog:
        target = _with_exog(target, values, given.exog, options)
    return target


def _require_no_options_of_vintages(name: str, options: InputOptions) -> None:
    cause = f" needs a table of vintages, and {name} is a single series: leave it out"
    if options.actual != "first":
        raise InputError(Option("actual"), cause)
    if options.rebase not in (None, "auto"):
        raise InputError(Option("rebase"), cause)


def _with_weekdays(y: pd.Series, options: InputOptions) -> pd.Series:
    """With a gap for each absent working day, if the days of the week are to be told apart."""
    if options.has_weekly_season is None or y.empty or not is_daily(y.index):
        return y
    whole = y.reindex(unbroken(y.index))
    keeps_to_weekdays = whole.count() == len(y)
    has_holidays = len(y) < len(whole) <= 2 * len(y)
    return whole if keeps_to_weekdays and has_holidays and options.has_weekly_season(whole) else y


def _logs(data: Any, name: str) -> Any:
    lowest = data if isinstance(data, pd.Series) else data.min(axis=1)
    wrong = lowest[lowest <= 0]
    if len(wrong):
        raise InputError(
            f"{name} is {wrong.iloc[0]:g} at {label(wrong.index[0])}, and a log needs positive "
            "values: use ",
            Option("transform", "none"),
        )
    return np.log(data)


def _with_vintages(target: Target, table: pd.DataFrame, options: InputOptions) -> Target:
    index = target.y.index
    # The last value stays though it is excluded, as it does in the series.
    table = table.drop(pd.Index(target.excluded).difference(index[-1:])).reindex(index)
    vintages = Vintages(table, target.name)
    vintages.scoring(options.actual)  # refuses a vintage that there is not
    return replace(
        target,
        vintages=_logs(table, target.name) if target.log else table,
        actual=options.actual,
        rebase=_rebase(vintages, options),
    )


def _rebase(vintages: Vintages, options: InputOptions) -> Rebase:
    if options.rebase != "auto":
        return options.rebase
    if options.log:
        return "difference"
    return "ratio" if vintages.is_rebased() else None


def _with_exog(
    target: Target, values: pd.Series, exog: Mapping[str, Any], options: InputOptions
) -> Target:
    """`values` are the series' as they were given, by which a copy of it is known."""
    history = target.history
    horizon = options.horizon or target.defaults.horizon
    edge = Edge.of(history.index, history.last, horizon, history.latest_vintage())
    return replace(target, predictors=at_edge(exog, values, edge, options))
