"""From one series' raw forecasts to its scores, its verdict and its intervals."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from macronets.comparison.candidates import COMBINATION, Candidate
from macronets.comparison.race import Race
from macronets.comparison.recommendation import recommend
from macronets.comparison.scores import accuracy
from macronets.comparison.screening import on_common_origins, screened
from macronets.comparison.series import SeriesComparison
from macronets.comparison.verdict import judge, reference_of
from macronets.dates.periods import labels
from macronets.forecasting import remarks
from macronets.forecasting.intervals import Fan
from macronets.forecasting.loop import COLUMNS
from macronets.forecasting.preprocessing.sample import Sample, pace_of
from macronets.forecasting.preprocessing.shocks import events
from macronets.forecasting.protocol import Past
from macronets.forecasting.rates import forecast_table
from macronets.inputs.target import Target

_LEAST_CALM = 4  # errors at a horizon; with fewer, those that shocks touched count too
_ON_SHOCKS = "They are scored, but left out of the fits, the intervals and the recommendation."


def conclude(race: Race, raw: pd.DataFrame, seed: int, cores: int | None) -> SeriesComparison:
    """`raw` holds the backtest, and the forecasts from the end of the series."""
    design, models = race.design, race.models
    y = design.y.iloc[design.y.notna().argmax() :]
    sample = _sample(y, design.series)
    row_of = {date: row for row, date in enumerate(labels(y.index))}

    frame = _in_order(screened(raw, models), models, row_of)
    is_excluded = frame["date"].isin(labels(pd.Index(design.series.excluded)))
    frame["actual"] = frame["actual"].mask(is_excluded)
    is_latest = frame["origin"].map(row_of) == len(y) - 1
    latest = frame[is_latest]
    backtest, notes = on_common_origins(frame[~is_latest], design.name)
    origin_rows = backtest["origin"].map(row_of)
    backtest.insert(len(COLUMNS), "scale", "log" if design.log else "original")
    backtest["shock"] = sample.disturbed(design.horizon)[origin_rows, backtest["horizon"] - 1]
    table = accuracy(backtest, models, reference_of(design), seed, cores)

    errors = _calm_errors(backtest.assign(origin=origin_rows))
    scored = list(errors[1].columns)
    failures = _failures(latest, scored)
    avoids_shocks = sum(calm.size for calm in errors.values()) < backtest["scored"].sum()
    usable = set(scored) - set(failures)
    choice = recommend(design, errors, models, usable, seed, bool(avoids_shocks))

    for name, cause in failures.items():
        notes.append(f"{name} failed at the end of the series, and has no forecast ({cause}).")
    notes += remarks.on_shocks(sample, y.index, _ON_SHOCKS)
    notes += remarks.on_weights(design.origins[0])
    notes += dict.fromkeys(models[name].caveat for name in scored if models[name].caveat)
    return SeriesComparison(
        design=design,
        backtest=backtest,
        accuracy=table,
        forecasts=_with_intervals(race, y, sample, latest, errors, choice.model),
        verdict=judge(design, table, models, choice),
        notes=design.notes + notes,
        about={name: _about(name, candidate) for name, candidate in models.items()},
    )


def _sample(y: pd.Series, target: Target) -> Sample:
    """y, which ends the target, with its shocks: the jumps that no predictor accounts for."""
    foreseen: tuple[int, ...] = ()
    if target.predictors.members and not target.factors:
        table = target.predictors.table
        foreseen = events(Past(y.to_numpy(), table.values[-len(y) :], leads=table.leads.tolist()))
    return Sample.of(y.to_numpy(), pace_of(y.index[-1]), target.defaults.season, foreseen=foreseen)


def _in_order(
    frame: pd.DataFrame, models: Collection[str], row_of: Mapping[str, int]
) -> pd.DataFrame:
    """By model as they were chosen, then by origin and by horizon."""
    place_of = {name: place for place, name in enumerate(models)}
    keys = [frame["horizon"], frame["origin"].map(row_of), frame["model"].map(place_of)]
    return frame.iloc[np.lexsort(keys)].reset_index(drop=True)


def _failures(latest: pd.DataFrame, scored: Collection[str]) -> dict[str, str]:
    """The cause, for each scored model that has no forecast from the end of the series."""
    causes = latest[latest["forecast"].isna()].groupby("model")["failure"].max()
    return {name: causes[name] for name in scored if name in causes}


def _with_intervals(
    race: Race,
    y: pd.Series,
    sample: Sample,
    latest: pd.DataFrame,
    errors: Mapping[int, pd.DataFrame],
    recommended: str,
) -> pd.DataFrame:
    """Each scored model's forecasts from the end of y, with intervals from its own errors."""
    by_origin = pd.concat(errors, axis=1).sort_index()
    stationary = not race.design.form.differences
    tables = []
    for name in errors[1].columns:
        rows = latest[latest["model"] == name]
        past = by_origin.xs(name, axis=1, level=1)
        fan = Fan.of(rows["forecast"].to_numpy(), past.to_numpy(), past.index, sample, stationary)
        table = forecast_table(rows, fan, race.design.series, race.rates)
        tables.append(
            table.assign(insane=rows["insane"].to_numpy(), recommended=name == recommended)
        )
    return pd.concat(tables, ignore_index=True)


def _calm_errors(backtest: pd.DataFrame) -> dict[int, pd.DataFrame]:
    """For each horizon, a table of origins by models, without the errors that a shock touched."""
    scored, found = backtest[backtest["scored"]], {}
    scored = scored.assign(error=scored["actual"] - scored["forecast"])
    for horizon, rows in scored.groupby("horizon"):
        calm = rows[~rows["shock"]]
        kept = calm if calm["origin"].nunique() >= _LEAST_CALM else rows
        table = kept.pivot(index="origin", columns="model", values="error")
        found[horizon] = table[np.asarray(rows["model"].unique())]
    return found


def _about(name: str, candidate: Candidate) -> str:
    if name == COMBINATION or not candidate.is_regressor:
        return candidate.about
    return f"{candidate.about}; {'direct' if candidate.direct else 'recursive'}"
