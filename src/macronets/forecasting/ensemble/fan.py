"""The ensemble with intervals from its errors in the sample, which need no backtest."""

from typing import Any, NamedTuple

import numpy as np

from macronets.forecasting.ensemble.blending import blended
from macronets.forecasting.ensemble.forecasters import Ensemble
from macronets.forecasting.intervals import Fan
from macronets.forecasting.limits import Limits
from macronets.forecasting.plain_rules import Check
from macronets.forecasting.preprocessing.sample import Sample
from macronets.forecasting.preprocessing.treatment import Treated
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
    treated: Treated
    stationary: bool
    check: Check


class EnsembleWithFan(Ensemble):
    """It records a `Fitted` beside each forecast, in the column `fitted`."""

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        if not self.treatment_.suits(past.y):
            self.specify(past, self.horizons_, seed)
        inputs, treated = self.inputs(past), self.treated(past)
        sample, check = inputs.sample, self.check(inputs, past.origin)
        path = check.leaning(self.path(inputs), check.path) + treated.effects_ahead(inputs.horizon)

        rows = np.flatnonzero(~np.isnan(sample.y))[-_ERROR_YEARS * sample.pace.year :]
        parameters = _PARAMETERS + inputs.predictors.shape[1] + np.arange(1, inputs.horizon + 1)
        errors = self.errors(inputs) * np.sqrt(_OPTIMISM + parameters / len(sample.y))
        errors = check.leaning(errors, check.errors)[rows]
        fan = Fan.of(path, errors, rows, sample, self.stationary_)
        if not inputs.predictors.size:
            fan = blended(fan, sample, self.linear)
        fan = fan._replace(limits=Limits(treated.log, tuple(treated.closed)))

        weights = dict(zip(self.members_, self.weights_, strict=True))
        details: Any = {"fitted": Fitted(fan, sample, weights, treated, self.stationary_, check)}
        path = treated.in_units(path)
        return [Forecast(float(path[h - 1]), details) for h in self.horizons_]
