"""`forecast(model=...)`: one of the models of `compare`, with intervals from its backtest."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from macronets.api.compare import races_for
from macronets.api.series_forecast import SeriesForecast
from macronets.comparison.candidates import (
    AR,
    CHRONOS,
    COMBINATION,
    Candidate,
    Lineup,
    require_known,
    running_name,
    spelt,
)
from macronets.comparison.conclusion import about
from macronets.comparison.design import Design, design
from macronets.comparison.fitted import fitted_models
from macronets.comparison.race import Race, run_races
from macronets.comparison.record import Record
from macronets.comparison.screening import is_capped
from macronets.comparison.settings import Settings
from macronets.dates.periods import label
from macronets.errors import InputError, Option
from macronets.forecasting import remarks
from macronets.forecasting.ensemble.capping import on_capped_predictors
from macronets.forecasting.ensemble.forecasters import Ensemble
from macronets.forecasting.rates import Rate, rates_of
from macronets.inputs.names import listing
from macronets.inputs.panel import Refusals
from macronets.inputs.target import Target


def forecasts_by(
    model: Any,
    targets: Sequence[Target],
    refusals: Refusals,
    settings: Settings,
    reports: Sequence[str],
) -> list[SeriesForecast]:
    """The numbers that `compare` gives for this model, without running its rivals."""
    name, lineup = _lineup(model)

    def plan(target: Target) -> tuple[Design, tuple[Rate, ...]]:
        horizon = settings.horizon or target.defaults.horizon
        return design(target, replace(settings, horizon=horizon)), rates_of(reports, target)

    learns_from_panel = lineup.alone[name].family == "shared"
    plans = refusals.each(plan, targets)
    races = races_for(plans, targets if learns_from_panel else [], lineup, settings)
    races = refusals.each(lambda race: _alone(race, name), races)
    made = run_races(races, settings.seed, settings.cores, progress=False)
    return refusals.each(lambda race: _forecast(race, name, made[race.design.name]), races)


def _lineup(model: Any) -> tuple[str, Lineup]:
    """The model's name, and a lineup that holds it. The combination needs all its members."""
    if isinstance(model, str):
        require_known(model)
        name = spelt(model)
        return name, Lineup.of(None if name == COMBINATION else [name], {})
    if isinstance(model, type) or not (hasattr(model, "fit") or hasattr(model, "specify")):
        raise InputError(
            Option("model"),
            f" takes a name, a regressor such as Ridge() or a forecaster, not {model!r}",
        )
    name = type(model).__name__
    return name, Lineup.of([], {name: model})


def _alone(race: Race, asked: str) -> Race:
    """With the model, what it is made of, and the AR that the insanity filter falls back on."""
    name = running_name(asked, race.models)
    if name not in race.models:
        raise _refusal(race, name, [n for n in race.design.notes if n.startswith(f"{name} is ")])
    needed = {AR, name, *(_members(race) if name == COMBINATION else ())}
    models = {other: model for other, model in race.models.items() if other in needed}
    return race._replace(models=models, keeps_fitted=True)


def _members(race: Race) -> list[str]:
    return [name for name, model in race.models.items() if model.joins_combination]


def _refusal(race: Race, name: str, causes: Sequence[str]) -> InputError:
    cause = f"{name} cannot forecast {race.design.name}. {' '.join(causes)}"
    return InputError(cause, " Choose another ", Option("model"))


def _forecast(race: Race, asked: str, raw: pd.DataFrame) -> SeriesForecast:
    name, target = running_name(asked, race.models), race.design.series
    record = Record.of(race, raw)
    if name not in record.scored:
        raise _refusal(race, name, _on_failures(record, name))
    if name in record.failures:
        raise _refusal(race, name, [f"It failed at the last value ({record.failures[name]})."])
    fitted = fitted_models(raw)
    members = {member: fitted[member] for member in _members(race) if member in fitted}
    forecasts = record.forecasts(name)
    return SeriesForecast(
        name=target.name,
        y=target.y,
        log=target.log,
        forecasts=forecasts,
        about=_about(record, name),
        notes=_notes(record, name, forecasts),
        spread=record.spread(name),
        withheld=target.withheld,
        fitted=members if name == COMBINATION else fitted[name],
        reads_predictors=race.design.exog is not None and _reads_predictors(race, name),
    )


def _reads_predictors(race: Race, name: str) -> bool:
    if name == COMBINATION:
        return True
    forecaster = race.models[name].forecaster(race.design.form, race.options)
    return bool(getattr(forecaster, "reads_exog", True))


def _about(record: Record, name: str) -> str:
    design, model = record.race.design, record.race.models[name]
    origins = design.origins
    sentences = [
        f"The forecasts of the {'log' if design.log else 'series'} are by {name}: "
        f"{about(name, model)}. Its intervals come from a backtest of {len(origins)} "
        f"origins, {label(origins[0])} to {label(origins[-1])}."
    ]
    if _is_treated(name, model):
        sentences.append(remarks.on_calendar(record.hindsight.treated, design.log))
    if model.is_regressor:
        sentences.append(remarks.on_mean(not design.form.differences))
    return " ".join(sentences)


def _is_treated(name: str, model: Candidate) -> bool:
    """Whether the calendar is taken out for it. Any other forecaster gets the series as it is."""
    is_ours = name == COMBINATION or (model.is_built_for_each_series and name != CHRONOS)
    return model.is_regressor or is_ours


def _notes(record: Record, name: str, forecasts: pd.DataFrame) -> list[str]:
    design, model = record.race.design, record.race.models[name]
    notes = [*design.notes, *_on_failures(record, name)]
    insane = record.latest[(record.latest["model"] == name) & record.latest["insane"]]
    if len(insane):
        remedy = "capped" if is_capped(name, model) else "replaced by the AR's"
        notes.append(
            f"The forecasts for {listing(insane['date'])} implied a larger change than any "
            f"before, and were {remedy}."
        )
    if design.exog is not None and not _reads_predictors(record.race, name):
        notes.append(f"{name} does not use the predictors.")
    hindsight, y = record.hindsight, record.y
    if _is_treated(name, model):
        notes += remarks.on_empty_seasons(hindsight.treated, y)
    notes += remarks.on_shocks(hindsight.sample, y.index, "They are left out of the intervals.")
    notes += hindsight.on_zero(forecasts)
    if model.model is Ensemble:
        notes += record.leaning + on_capped_predictors(design.series)
    if model.caveat:
        notes.append(model.caveat)
    return notes


def _on_failures(record: Record, name: str) -> list[str]:
    rows = record.backtest[record.backtest["model"] == name]
    failed = rows[rows["forecast"].isna()]
    if failed.empty:
        return []
    counts = f"{failed['origin'].nunique()} of {rows['origin'].nunique()}"
    return [f"It failed at {counts} origins of its backtest ({failed['failure'].iloc[0]})."]
