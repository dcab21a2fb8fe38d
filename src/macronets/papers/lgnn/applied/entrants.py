"""The jobs of a user's models. Like the paper's, each is estimated once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from macronets.cloning import seeded_clone
from macronets.forecasting.protocol import Forecast, Past
from macronets.papers.lgnn.applied.experiment import forecasts_of, lags_used, selected_lags
from macronets.papers.lgnn.applied.sample import Prepared, prepared
from macronets.papers.lgnn.applied.scale import SQUARE_ROOT, OnScale, Scale
from macronets.papers.lgnn.estimated import on_lags
from macronets.papers.lgnn.experiment import (
    Data,
    Frames,
    Lags,
    chosen_lags,
    sunspot_numbers,
    with_later_years,
)
from macronets.papers.lgnn.settings import Settings, Sunspots
from macronets.replication.application import OWN_FORECASTS, Application, OwnModel, Subject
from macronets.replication.own_models import entrant, with_failures
from macronets.replication.proportions import Division


@dataclass
class _OnLags:
    """A regressor on the L2GNN's inputs, fitted to the first `known` periods.

    The backtest specifies a model anew after a failure, which must not give it more data.
    """

    regressor: Any
    lags: Lags
    known: int

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        rows = on_lags(past.y[: self.known], self.lags)
        self._model = seeded_clone(self.regressor, seed)
        self._model.fit(rows.X, rows.y)

    def refit(self, past: Past) -> None:
        pass

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        predicted = self._model.predict(past.y[None, np.negative(self.lags)])
        value = np.asarray(predicted, dtype=float).item()
        # The inverse of a logarithm would turn minus infinity into zero.
        return [Forecast(value if np.isfinite(value) else np.nan, {})]


def run_on_subject(
    data: Data,
    seed: int,
    settings: Settings,
    application: Application,
    subject: Subject,
    model: OwnModel,
) -> Frames:
    """One model in the contest on another series."""
    sample = prepared(settings, application, subject, data)
    lags = lags_used(sample, settings, selected_lags(sample, settings, settings.degree))
    return {OWN_FORECASTS: _forecasts(model, seed, sample, lags).assign(series=subject.key)}


def run_on_sunspots(
    data: Data, seed: int, model: OwnModel, degree: int, sunspots: Sunspots, later_years: bool
) -> Frames:
    """One model in the paper's own contest, for the years that its tables compare."""
    numbers = with_later_years(sunspot_numbers(data, seed, sunspots), sunspots)
    if not later_years:
        numbers = numbers.loc[: sunspots.last]
    known = len(numbers.loc[: sunspots.estimation_last])
    if known == len(numbers):
        return {}
    scale = Scale("levels" if sunspots.simulated else SQUARE_ROOT)
    sample = Prepared(Division(numbers.index, known, ()), numbers, numbers, scale)
    lags = chosen_lags(sample.known, sunspots, degree, sunspots.added_lags)
    frame = _forecasts(model, seed, sample, lags)
    return {OWN_FORECASTS: frame[frame["date"] > sunspots.last] if later_years else frame}


def _forecasts(model: OwnModel, seed: int, sample: Prepared, lags: Lags) -> pd.DataFrame:
    def around(regressor: Any) -> OnScale:
        return OnScale(_OnLags(regressor, lags, sample.division.known), sample.scale)

    frame = forecasts_of(sample, {model.key: entrant(model, around)}, seed=seed, errors="record")
    return with_failures(frame)
