"""The steps from a user's data to the models that `forecast` and `compare` share."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd

from macronets.comparison.settings import Settings
from macronets.dates.periods import label, require_calendar
from macronets.forecasting import remarks
from macronets.forecasting.ensemble.forecasters import EnsembleOptions
from macronets.forecasting.ensemble.pooling import Pool
from macronets.forecasting.preprocessing.predictors import with_usable_predictors
from macronets.forecasting.preprocessing.sample import letter_of
from macronets.forecasting.preprocessing.seasons import is_seasonal
from macronets.inputs.options import InputOptions
from macronets.inputs.panel import Panel
from macronets.inputs.prepare import prepare
from macronets.inputs.target import Target

# The periods by which a series may lag its panel before that gets a note. Others count as months.
_LONG_BEFORE = {"Y": 2, "H": 2, "Q": 4, "M": 12, "D": 30}


def panel_to_forecast(y: Any, exog: Any, settings: Settings) -> Panel:
    """The series of `prepare` that can be forecast beyond their end, with predictors to match."""
    options = InputOptions(
        horizon=settings.horizon,
        log=settings.log,
        bounds=settings.bounds,
        exclude=settings.exclude,
        delays=settings.delays,
        codes=settings.codes,
        factors=settings.factors,
        actual=settings.actual,
        strict=settings.strict,
        has_weekly_season=partial(_has_weekly_season, asked=settings.seasonal),
    )
    targets, refusals = prepare(y, exog, options)
    targets = _noting_early_ends(targets)
    return Panel(refusals.each(partial(_reaching_ahead, settings=settings), targets), refusals)


def _noting_early_ends(targets: Sequence[Target]) -> list[Target]:
    """A series that has been discontinued is easily overlooked among many."""
    ends = sorted(t.y.index[-1].end_time for t in targets if letter_of(t.y.index[-1]))
    noted = []
    for target in targets:
        last = target.y.index[-1]
        if letter := letter_of(last):
            usual = pd.Period(ends[len(ends) // 2], last.freq)
            if last + _LONG_BEFORE.get(letter, _LONG_BEFORE["M"]) < usual:
                target = target.noting(
                    f"It ends at {label(last)}, while at least half of the panel reaches "
                    f"{label(usual)}. Its forecasts start from its own end."
                )
        noted.append(target)
    return noted


def _has_weekly_season(y: pd.Series, asked: bool | None) -> bool:
    """Unless the user has said, the earlier half decides, since it precedes the origins."""
    if asked is not None:
        return asked
    week = len(set(y.index.day_of_week))
    return is_seasonal(y.to_numpy()[: len(y) // 2], week)


def _reaching_ahead(target: Target, settings: Settings) -> Target:
    require_calendar(target.y, target.name)
    target = target.noting(*remarks.on_vintages(target))
    return with_usable_predictors(target, settings.exog_lags, settings.factors)


def pools(
    targets: Sequence[Target], origins: Mapping[str, Sequence[Any]], seed: int, least: int
) -> dict[str, Pool]:
    """For each series with `origins`, the pool of its frequency, if that has `least` series.

    The networks are trained here, once. Revised values would tell an origin about its future, so
    a table of vintages joins no pool.
    """
    by_frequency = defaultdict(list)
    for target in targets:
        if target.vintages is None:
            by_frequency[target.y.index.dtype].append(target)
    found: dict[str, Pool] = {}
    for group in by_frequency.values():
        if len(group) >= least:
            wanted = {origin for target in group for origin in origins.get(target.name, ())}
            pool = Pool({target.name: target.y for target in group}, seed).for_origins(wanted)
            found |= {target.name: pool for target in group}
    return found


def ensemble_options(target: Target, settings: Settings, pool: Pool | None) -> EnsembleOptions:
    """The arguments of the ensemble and its members for one series."""
    return EnsembleOptions(
        pool=pool,
        differences=settings.differences,
        seasonal=settings.seasonal,
        season=target.defaults.season,
        find_proportional=settings.finds_proportional,
        exog_lags=settings.exog_lags,
    )
