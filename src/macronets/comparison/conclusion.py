"""From one series' raw forecasts to its scores, its verdict and its intervals."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macronets.comparison import remarks
from macronets.comparison.candidates import COMBINATION, Candidate
from macronets.comparison.design import Design
from macronets.comparison.intervals import Fan
from macronets.comparison.outcome import Outcome
from macronets.comparison.rates import Rate, forecast_table
from macronets.comparison.recommendation import recommend
from macronets.comparison.scores import accuracy
from macronets.comparison.screening import on_common_origins, screened
from macronets.comparison.verdict import judge, reference_of
from macronets.dates.periods import labels
from macronets.forecasting.sample import Sample, pace_of

_LEAST_CALM = 4  # errors at a horizon; with fewer, those that shocks touched count too
_ON_SHOCKS = "They are scored, but left out of the fits, the intervals and the recommendation."


def conclude(
    plan: Design, raw: pd.DataFrame, models: Mapping[str, Candidate], rate: Rate | None, seed: int
) -> Outcome:
    """`raw` holds the backtest, and the forecasts from the end of the series."""
    assert plan.target
    y = plan.y.iloc[plan.y.notna().argmax() :]
    season, foreseen = plan.target.defaults.season, plan.target.events(y)
    sample = Sample.of(y.to_numpy(), pace_of(y.index[-1]), season, foreseen=foreseen)
    rows = {date: row for row, date in enumerate(labels(y.index))}
    places = {"model": {name: place for place, name in enumerate(models)}, "origin": rows}
    frame = screened(raw, models).sort_values(
        ["model", "origin", "horizon"],
        key=lambda column: column.map(places[column.name]) if column.name in places else column,
        ignore_index=True,
    )
    frame["actual"] = frame["actual"].mask(
        frame["date"].isin(labels(pd.Index(plan.target.excluded)))
    )
    origins = frame["origin"].map(rows)
    latest = frame[origins == len(y) - 1]
    backtest, notes = on_common_origins(frame.drop(latest.index), plan.name)
    backtest.insert(7, "scale", "log" if plan.log else "original")
    origins = origins[backtest.index]
    backtest["shock"] = sample.disturbed(plan.horizon)[origins, backtest["horizon"] - 1]
    table = accuracy(backtest, models, reference_of(plan), seed)

    calm = _calm_errors(backtest.assign(origin=origins))
    failed = latest[latest["forecast"].isna()].groupby("model")["failure"].max()
    scored = list(calm[1].columns)
    notes += [
        f"{name} failed at the end of the series, and has no forecast ({failed[name]})."
        for name in scored
        if name in failed
    ]
    shocks = sum(len(errors) for errors in calm.values()) * len(scored) < backtest["scored"].sum()
    choice = recommend(plan, calm, models, set(scored) - set(failed.index), seed, bool(shocks))
    errors, parts = pd.concat(calm, axis=1).sort_index(), []
    for name in scored:
        own, past = latest[latest["model"] == name], errors.xs(name, axis=1, level=1)
        path, stationary = own["forecast"].to_numpy(), not plan.form.differences
        fan = Fan.of(path, past.to_numpy(), past.index, sample, stationary)
        flags = own["insane"].to_numpy(), name == choice.model
        parts.append(forecast_table(own, fan, y, plan.log, rate, *flags))
    notes += remarks.on_shocks(sample, y.index, _ON_SHOCKS) + remarks.on_weights(plan.origins[0])
    return Outcome(
        plan,
        backtest,
        table,
        pd.concat(parts, ignore_index=True),
        judge(plan, table, models, choice),
        plan.notes + notes,
        {name: _about(name, candidate) for name, candidate in models.items()},
    )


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
