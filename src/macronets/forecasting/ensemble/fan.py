"""The ensemble with intervals from its errors in the sample, which need no backtest."""

from typing import Any, NamedTuple

import numpy as np

from macronets.forecasting.ensemble.blending import blended
from macronets.forecasting.ensemble.forecasters import Ensemble
from macronets.forecasting.intervals import Fan
from macronets.forecasting.preprocessing.sample import Sample
from macronets.forecasting.protocol import Forecast, Past

_ERROR_YEARS = 20
# Squared errors in the sample are too small: by a share, and by some parameters' worth.
_OPTIMISM = 1.2
_PARAMETERS = 2


class Fitted(NamedTuple):
    """What the ensemble knows at an origin."""

    fan: Fan
    sample: Sample
    weights: dict[str, float]


class EnsembleWithFan(Ensemble):
    """It records a `Fitted` beside each forecast, in the column `fitted`."""

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        inputs = self.inputs(past)
        sample = inputs.sample
        rows = np.arange(len(sample.y))[-_ERROR_YEARS * sample.pace.year :]
        parameters = _PARAMETERS + inputs.predictors.shape[1] + np.arange(1, inputs.horizon + 1)
        errors = self.errors(inputs)[rows] * np.sqrt(_OPTIMISM + parameters / len(sample.y))
        fan = Fan.of(self.path(inputs), errors, rows, sample, self.stationary_)
        if not inputs.predictors.size:
            fan = blended(fan, sample, self.linear)
        weights = dict(zip(self.members_, self.weights_, strict=True))
        details: Any = {"fitted": Fitted(fan, sample, weights)}
        return [Forecast(float(fan.path[h - 1]), details) for h in self.horizons_]
