"""The jobs of a user's models and selectors. Their frame adds the columns `failure` and `role`."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macronets.forecasting.protocol import MISSING_INPUT, Forecaster
from macronets.models.selection.base import Selector
from macronets.papers.kock_terasvirta.applied.design import Choices
from macronets.papers.kock_terasvirta.applied.experiment import seed_name
from macronets.papers.kock_terasvirta.applied.own_contest import NOT_FINITE, OwnContest
from macronets.papers.kock_terasvirta.applied.sample import prepare
from macronets.papers.kock_terasvirta.design import FORMS, METHODS
from macronets.papers.kock_terasvirta.experiment import Frames, backtests, modelled
from macronets.papers.kock_terasvirta.methods import Contest, by_method
from macronets.papers.kock_terasvirta.settings import Lineup, Window
from macronets.replication.application import OWN_FORECASTS, OwnModel, Subject
from macronets.replication.own_models import Guarded, build, is_forecaster


def on_country(
    data: Mapping[str, pd.Series],
    seed: int,
    model: OwnModel,
    selects: bool,
    lineup: Lineup,
    part: tuple[int, int],
    design: str,
    sample: Window,
    base_year: str | None,
) -> Frames:
    """On one of the paper's series, with the sample of the paper's jobs."""
    ((name, values),) = data.items()
    y = modelled(values.rename(name), design, sample.start, base_year)
    return _Race(model, lineup, y, sample, seed, part).frames(selects, design=design)


def on_subject(
    data: Mapping[str, pd.Series],
    seed: int,
    model: OwnModel,
    selects: bool,
    lineup: Lineup,
    part: tuple[int, int],
    subject: Subject,
    choices: Choices,
) -> Frames:
    own = prepare(data[subject.series], subject.label, choices)
    race = _Race(model, lineup, own.modelled.rename(seed_name(subject)), own.window, seed, part)
    return race.frames(selects, design=own.design, series=subject.key)


@dataclass(frozen=True)
class _Race:
    """One model on one series. The AR runs beside it, for the filter to fall back on."""

    model: OwnModel
    lineup: Lineup
    y: pd.Series
    sample: Window
    seed: int
    part: tuple[int, int]

    def frames(self, selects: bool, **columns: str) -> Frames:
        linear = {form: self._backtest(Contest(Lineup(), self.sample, form)) for form in FORMS}
        if linear["levels"].empty:
            return {}
        built = build(self.model)
        if selects or isinstance(built, Selector):
            role = "selector"
            runs = self._contests(selects=True)
        elif is_forecaster(built):
            role = "forecaster"
            runs = self._beside(linear, self._backtest(Guarded(built)))
        else:
            role = "regressor"
            runs = self._contests(selects=False)
        parts = [self._rows(runs[form], linear[form]).assign(form=form) for form in FORMS]
        return {OWN_FORECASTS: pd.concat(parts, ignore_index=True).assign(role=role, **columns)}

    def _backtest(self, forecaster: Forecaster) -> pd.DataFrame:
        models = {"contest": forecaster}
        runs = backtests([self.y], models, self.sample, self.seed, self.part, errors="record")
        run = runs[0] if runs else pd.DataFrame()
        return run.assign(failure=run["failure"].fillna("") if "failure" in run else "")

    def _contests(self, selects: bool) -> dict[str, pd.DataFrame]:
        return {
            form: self._backtest(OwnContest(self.model, selects, self.lineup, self.sample, form))
            for form in FORMS
        }

    def _beside(
        self, linear: Mapping[str, pd.DataFrame], run: pd.DataFrame
    ) -> dict[str, pd.DataFrame]:
        """A forecaster chooses its own form and method, so its forecasts stand for all four."""
        is_infinite = np.isinf(run["forecast"])
        values = run["forecast"].mask(is_infinite)
        columns = {f"{method} {self.model.key} forecast": values for method in METHODS}
        failure = run["failure"].mask(is_infinite, NOT_FINITE)
        return {form: rows.assign(**columns, failure=failure) for form, rows in linear.items()}

    def _rows(self, run: pd.DataFrame, linear: pd.DataFrame) -> pd.DataFrame:
        """The model's filtered forecasts, with rows even where it never gave one."""
        key = self.model.key
        needed = [f"{method} {name} forecast" for method in METHODS for name in ("ar", key)]
        run = run.assign(**{name: np.nan for name in needed if name not in run})
        # Where a gap stops the AR too, the model has no forecast, and that is not its fault.
        is_gap = linear["failure"] == MISSING_INPUT.details["failure"]
        run.loc[is_gap, needed] = np.nan
        run.loc[is_gap, "failure"] = ""
        rows = by_method(run)
        return rows[rows["model"] == key]
