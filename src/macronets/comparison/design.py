"""The backtest for one series: its checks, its origins, and the form in which it is modelled.

Every choice that looks at the values uses only those known at the first origin. The models make
their own choices about the calendar, at their own origins.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from macronets.comparison.benchmark import Benchmark
from macronets.comparison.candidates import DIRECT_AR
from macronets.comparison.settings import Settings
from macronets.dates.periods import label
from macronets.errors import InputError, Message, Option
from macronets.forecasting import remarks
from macronets.forecasting.loop import ANY_SERIES, LoopOptions, run_loop
from macronets.forecasting.prepared import Calendar, Form
from macronets.forecasting.preprocessing.autoregression import has_unit_root
from macronets.forecasting.preprocessing.fates import shocks_in
from macronets.forecasting.preprocessing.gaps import spread
from macronets.forecasting.preprocessing.predictors import in_levels_or_changes
from macronets.forecasting.preprocessing.seasons import require_seasons, seasonal_component
from macronets.forecasting.preprocessing.treatment import Treatment
from macronets.forecasting.protocol import Forecaster
from macronets.inputs.target import Target
from macronets.lags import difference

LEAST_ORIGINS = 8
_LEAST_ROWS = 20
_SHARE_TESTED = 0.4
_PERIODS_PER_STEP = 12  # of the series, for each step of a default horizon
_THE_AR = Benchmark()


@dataclass(frozen=True)
class Design:
    """`y` is on the scale on which errors are measured, and `origins` are labels of it."""

    name: str
    y: pd.Series
    exog: pd.DataFrame | None
    log: bool
    unit: str
    horizon: int
    origins: pd.Index
    window: int
    respecify_every: int
    refit_every: int
    form: Form
    notes: list[str]
    target: Target | None = None  # a comparison from the first release has none
    benchmark: Benchmark = _THE_AR
    possible_origins: pd.Index | None = None  # all that the user could have asked for

    @property
    def series(self) -> Target:
        """The target, which only a stored comparison can lack."""
        assert self.target
        return self.target

    def backtest(
        self,
        models: Mapping[str, Forecaster],
        origins: Sequence[Any],
        seed: int,
        respecify_every: int | None = None,
    ) -> pd.DataFrame:
        """The models' forecasts from these origins, at every horizon, with their failures."""
        options = LoopOptions(
            window=self.window,
            respecify_every=respecify_every,
            refit_every=self.refit_every,
            seed=seed,
            seed_name=ANY_SERIES,
            bounds=True,
            errors="record",
        )
        return run_loop(self.series, models, origins, range(1, self.horizon + 1), options)

    def steps(self, count: int) -> str:
        """A number of periods in words, such as "12 months"."""
        return f"{count} {self.unit}{'' if count == 1 else 's'}"

    def describe(self) -> str:
        """What was forecast and how, in a sentence."""
        modelled = "changes" if self.form.differences else "levels"
        return (
            f"The models forecast the {modelled} of the {'log' if self.log else 'series'}"
            f"{', seasonally adjusted in real time,' if self.form.season > 1 else ''} from "
            f"{len(self.origins)} origins, {label(self.origins[0])} to {label(self.origins[-1])}. "
            f"Errors are in {'logs: 0.01 is about 1%' if self.log else 'the units of the series'}."
        )


def design(target: Target, settings: Settings) -> Design:
    """Check that a series can be backtested, and settle all that `settings` leaves open."""
    y, defaults = target.y, target.defaults
    horizon = settings.horizon or _default_horizon(target)
    # What the first fit needs: enough rows, after the lags and the horizon have taken theirs.
    inputs = (settings.lags or 0) + settings.exog_lags * target.width
    needed = _LEAST_ROWS + horizon + 2 * inputs
    window = settings.window or max(defaults.window, 2 * needed)
    if window < needed:
        raise InputError(
            f"a window of {window} is too short: use ", Option("window", needed), " or more"
        )
    positions, possible = _origins(target, horizon, needed, settings.origins)
    start = max(positions[0] + 1 - window, 0)
    _require_variation(y.iloc[start:], target.name)
    form = _form(target, start, positions[0], settings)

    target = in_levels_or_changes(target, start, positions[0])
    notes = [*target.notes, *remarks.on_gaps(target)]
    if len(y) > window:
        limit = f"Each fit uses at most the latest {window} values"
        notes.append(Message(limit, " (", Option("window"), ")."))
    return Design(
        name=target.name,
        y=target.y,
        exog=target.exog,
        log=target.log,
        unit=defaults.unit,
        horizon=horizon,
        origins=y.index[positions],
        window=window,
        respecify_every=settings.respecify_every or defaults.respecify_every,
        refit_every=settings.refit_every or defaults.refit_every,
        form=form,
        notes=notes,
        target=target,
        benchmark=_THE_AR if target.exog is None else Benchmark(DIRECT_AR, has_predictors=True),
        possible_origins=y.index[possible],
    )


def _default_horizon(target: Target) -> int:
    """That of the frequency, or as much of it as the series can be tested on."""
    spare = int(target.y.count()) - _LEAST_ROWS - LEAST_ORIGINS + 1
    affordable = spare // 2  # each step ahead takes a value from the fit and one from the origins
    return max(min(target.defaults.horizon, len(target.y) // _PERIODS_PER_STEP, affordable), 1)


def _form(target: Target, start: int, origin: int, settings: Settings) -> Form:
    """Seasons or none, and levels or changes, by the values from `start` to the first origin."""
    known = target.history.known(origin).y[start : origin + 1]
    known = known[np.argmax(~np.isnan(known)) :]
    if settings.seasonal:
        require_seasons(target, len(known), by_first_origin=True)
    calendar = Calendar(target.defaults.season, settings.seasonal, settings.finds_proportional)
    treatment = Treatment.of(known, target.y.index[origin], *calendar)
    known = treatment.apply(known, target.y.index[origin]).y
    known = (known - known[-1]) / (spread(known) or 1.0)
    if treatment.leaves_seasons:
        known = known - seasonal_component(known, treatment.cycle, 0, in_changes=True)

    differences = settings.differences
    if differences is None:
        # A spike would pass for a return to a mean, and a step would hide one.
        shocks = shocks_in(difference(known), treatment.cycle)
        differences = has_unit_root(known - shocks.displacement)
    lags = target.defaults.lags
    return Form(differences, treatment.season, lags, settings.lags, settings.exog_lags, calendar)


def _require_variation(y: pd.Series, name: str) -> None:
    values = y.to_numpy()
    noise = 1e-14 * np.nanmax(np.abs(values))
    for varying, what in ((values, "is constant"), (difference(values), "has constant changes")):
        if np.isfinite(varying).any() and spread(varying) <= noise:
            raise InputError(
                f"{name} {what} from {label(y.index[0])} on, so there is nothing to compare: "
                "choose another series"
            )


def _origins(
    target: Target, horizon: int, needed: int, asked: int | None
) -> tuple[list[int], list[int]]:
    """The positions of the origins, and all that are possible.

    Those hold a value, follow `needed` values and precede the outcomes. The origins are the last.
    """
    y = target.y
    known = np.flatnonzero(y.notna())
    first = known[needed - 1] if len(known) >= needed else len(y)
    room = range(first, len(y) - horizon)
    possible = [at for at in target.history.possible() if at in room]
    least = asked or LEAST_ORIGINS
    if len(possible) >= least:
        usual = min(target.defaults.origins, int(_SHARE_TESTED * len(known)))
        return possible[-(asked or max(usual, least)) :], possible
    if sum(at in room for at in known.tolist()) >= least:
        raise _too_few_vintages(target, horizon, len(possible), least)
    raise _too_short(target, horizon, needed, len(possible), asked)


def _too_few_vintages(target: Target, horizon: int, possible: int, least: int) -> InputError:
    refusal = (
        f"the vintages of {target.name} or its predictors allow {possible} origins at horizon "
        f"{horizon}, and {least} are needed: use a table with earlier vintages"
    )
    if possible:
        return InputError(refusal, ", or ", Option("origins", possible))
    return InputError(refusal)


def _too_short(
    target: Target, horizon: int, needed: int, possible: int, asked: int | None
) -> InputError:
    least = asked or LEAST_ORIGINS
    remedies: list[object] = ["use a longer series"]
    if horizon > 1:
        remedies += [" or a shorter ", Option("horizon")]
    if target.width:
        remedies += [" or fewer predictors"]
    if asked and possible:
        remedies += [" or ", Option("origins", possible)]
    return InputError(
        f"{target.name} is too short: it has {target.y.count()} values, and {least} origins at "
        f"horizon {horizon} need {needed + least + horizon - 1}: ",
        *remedies,
        ". With its default model, `forecast` makes do with fewer",
    )
