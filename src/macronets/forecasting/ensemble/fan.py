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
# Squared errors in the sample are too small: by some parameters' worth, and by a share that counts
# as far as surprises last. On simulated series that return to a mean, it is not needed.
_OPTIMISM = 0.2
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
        sample, horizon = inputs.sample, inputs.horizon
        rows = np.flatnonzero(~np.isnan(sample.y))[-_ERROR_YEARS * sample.pace.year :]
        first = min(rows[0] - len(sample.y), self._rows_checked(inputs).start)
        changes = self._changes(inputs, slice(first, None))
        check = self._check(inputs, changes, past)
        path = check.leaning(self._path(inputs, changes), check.path)

        # In the sample: a row for each origin, with NaN across a shock or beyond the end.
        errors = sample.outcomes(horizon)[rows] - changes[rows - len(sample.y)]
        errors[np.isnan(inputs.targets[rows])] = np.nan
        # The error of an estimated drift grows with the horizon only as far as surprises last.
        lasting = sample.fates.persistence.share
        drift = 1 + lasting * np.arange(horizon)
        parameters = _PARAMETERS + inputs.predictors.shape[1] + drift
        errors *= np.sqrt(1 + _OPTIMISM * lasting + parameters / len(sample.y))
        errors = check.leaning(errors, check.errors[rows])
        fan = Fan.of(path + treated.shifts(horizon), errors, rows, sample, self.stationary_)
        if not inputs.predictors.size:
            fan = blended(fan, sample, self.linear)
        fan = fan._replace(limits=Limits.of(treated, horizon))

        weights = dict(zip(self.members_, self.weights_, strict=True))
        details: Any = {"fitted": Fitted(fan, sample, weights, treated, self.stationary_, check)}
        path = treated.restored(path)
        return [Forecast(float(path[h - 1]), details) for h in self.horizons_]
