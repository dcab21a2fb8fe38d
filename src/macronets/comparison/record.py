"""One series' screened backtest, and the intervals that each model's errors in it give."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from macronets.comparison.candidates import name_of
from macronets.comparison.fans import Hindsight
from macronets.comparison.race import Race
from macronets.comparison.screening import on_common_origins, screened, within_bounds
from macronets.comparison.supplied import joining
from macronets.dates.periods import label, labels
from macronets.forecasting import remarks
from macronets.forecasting.ensemble.forecasters import Ensemble
from macronets.forecasting.loop import COLUMNS
from macronets.forecasting.paths import Spread
from macronets.forecasting.rates import forecast_table

_LEAST_CALM = 4  # errors at a horizon; with fewer, those that shocks touched count too


@dataclass(frozen=True)
class Record:
    """What came of a race.

    Attributes
    ----------
    y, hindsight
        The series from its first value, and its seasons, shocks and volatility.
    backtest, latest
        The forecasts from the origins, supplied ones included, and those from the end of y.
    errors
        For each horizon, a table of origins by the models that ran, without the errors that a
        shock touched.
    notes, leaning
        On failures and supplied forecasts, and on a plain rule that the ensemble now leans on.
    """

    race: Race
    y: pd.Series
    hindsight: Hindsight
    backtest: pd.DataFrame
    latest: pd.DataFrame
    errors: dict[int, pd.DataFrame]
    notes: list[str]
    leaning: list[str]

    @classmethod
    def of(cls, race: Race, raw: pd.DataFrame) -> "Record":
        """`raw` holds the backtest, and the forecasts from the end of the series."""
        design, entrants = race.design, race.entrants
        y = design.y.iloc[design.y.notna().argmax() :]
        hindsight = Hindsight.of(design, y)
        row_of = {date: row for row, date in enumerate(labels(y.index))}
        leaning = _on_leaning(raw, label(y.index[-1]), name_of(Ensemble, race.models))

        if race.supplied:
            raw = pd.concat([raw, joining.as_raw_rows(race.supplied, raw)], ignore_index=True)
        frame = _in_order(screened(raw, entrants), entrants, row_of)
        is_excluded = frame["date"].isin(labels(pd.Index(design.series.excluded)))
        frame["actual"] = frame["actual"].mask(is_excluded)

        has_run = frame["model"].isin(list(race.models))
        is_latest = frame["origin"].map(row_of) == len(y) - 1
        bounded = within_bounds(frame[has_run & ~is_latest], design)
        backtest, notes = on_common_origins(bounded, design.name)
        if race.supplied:  # only now, so that the dates which they lack cost the models none
            own = joining.scored_as_the_ar(frame[~has_run], backtest)
            backtest = pd.concat([backtest, own], ignore_index=True)
            notes += joining.notes_on(race.supplied, backtest, design)

        origin_rows = backtest["origin"].map(row_of).to_numpy()
        backtest.insert(len(COLUMNS), "scale", "log" if design.log else "original")
        disturbed = hindsight.sample.disturbed(design.horizon)
        backtest["shock"] = disturbed[origin_rows, backtest["horizon"] - 1]
        ran = backtest.assign(origin=origin_rows)[backtest["model"].isin(list(race.models))]
        latest = frame[has_run & is_latest]
        return cls(race, y, hindsight, backtest, latest, _calm_errors(ran), notes, leaning)

    @property
    def scored(self) -> list[str]:
        """The models that ran, and did not fail too often to be compared."""
        return list(self.errors[1].columns)

    @property
    def avoids_shocks(self) -> bool:
        """Whether `errors` lacks any that a shock touched."""
        rows = self.backtest[self.backtest["model"].isin(self.scored)]
        return bool(sum(calm.size for calm in self.errors.values()) < rows["scored"].sum())

    @cached_property
    def failures(self) -> dict[str, str]:
        """The cause, for each scored model that has no forecast from the end of the series."""
        causes = self.latest[self.latest["forecast"].isna()].groupby("model")["failure"].max()
        return {name: causes[name] for name in self.scored if name in causes}

    def spread(self, name: str) -> Spread:
        """A model's forecasts from the end of y, with its own errors."""
        path = self.latest.loc[self.latest["model"] == name, "forecast"].to_numpy()
        past = self._errors_by_origin.xs(name, axis=1, level=1)
        race = self.race
        is_blended = name == name_of(Ensemble, race.models) and race.design.exog is None
        return Spread.of(self.hindsight.fan(path, past, is_blended))

    def forecasts(self, name: str) -> pd.DataFrame:
        """A model's rows of forecasts.csv."""
        rows = self.latest[self.latest["model"] == name]
        with np.errstate(over="ignore", invalid="ignore"):  # an unfiltered model may have exploded
            spread = self.spread(name)
            table = forecast_table(rows, spread, self.race.design.series, self.race.rates)
        return table.assign(insane=rows["insane"].to_numpy())

    @cached_property
    def _errors_by_origin(self) -> pd.DataFrame:
        return pd.concat(self.errors, axis=1).sort_index()


def _on_leaning(raw: pd.DataFrame, origin: str, model: str | None) -> list[str]:
    """Whether the ensemble, under the name `model`, leans on a plain rule at this origin."""
    if "rule" not in raw:
        return []
    rows = raw[(raw["origin"] == origin) & (raw["model"] == model)].dropna(subset="rule")
    return remarks.on_check(list(rows["rule"]), rows["rule_weight"].to_numpy(dtype=float))


def _in_order(
    frame: pd.DataFrame, models: Collection[str], row_of: Mapping[str, int]
) -> pd.DataFrame:
    """By model as they were chosen, then by origin and by horizon."""
    place_of = {name: place for place, name in enumerate(models)}
    keys = [frame["horizon"], frame["origin"].map(row_of), frame["model"].map(place_of)]
    return frame.iloc[np.lexsort(keys)].reset_index(drop=True)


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
