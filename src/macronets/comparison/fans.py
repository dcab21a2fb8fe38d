"""The intervals of a comparison: each model's errors in the backtest, on the modelled scale."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.comparison.design import Design
from macronets.forecasting import remarks
from macronets.forecasting.ensemble.blending import blended
from macronets.forecasting.ensemble.forecasters import sample_of
from macronets.forecasting.intervals import Fan
from macronets.forecasting.limits import Limits
from macronets.forecasting.preprocessing.sample import Sample, ahead
from macronets.forecasting.preprocessing.treatment import Treated, Treatment
from macronets.forecasting.protocol import Past


class Hindsight(NamedTuple):
    """The whole series as the models treat it at its end, with its seasons and shocks."""

    design: Design
    past: Past
    treatment: Treatment

    @classmethod
    def of(cls, design: Design, y: pd.Series) -> "Hindsight":
        """y ends the design's series."""
        target = design.series
        past = Past(y.to_numpy(), np.empty((len(y), 0)), y.index[-1])
        if target.predictors.members and not target.factors:  # they may account for jumps
            table = target.predictors.table
            past = Past(past.y, table.values[-len(y) :], past.origin, table.leads.tolist())
        latest = Past(past.y[-design.window :], past.exog[-design.window :], past.origin)
        treatment = design.form.treatment(latest)
        return cls(
            design,
            past,
            treatment if treatment.suits(past.y) else treatment._replace(proportional=False),
        )

    @property
    def treated(self) -> Treated:
        return self.treatment.apply(self.past.y, self.past.origin)

    @property
    def sample(self) -> Sample:
        return sample_of(self.past, self.treatment, stationary=not self.design.form.differences)

    def notes(self, y: pd.Series, shown: pd.DataFrame) -> list[str]:
        """What the forecasts that are `shown` assume about the calendar and zero, if anything."""
        treated = self.treated
        notes = remarks.on_empty_seasons(treated, y) + self.on_zero(shown)
        is_as_described = self.treatment.season == self.design.form.season
        if is_as_described and not (self.treatment.proportional or treated.effects.names):
            return notes
        calendar = remarks.on_calendar(treated, self.design.log)
        return [f"{calendar} Each origin decides this from its own past.", *notes]

    def on_zero(self, shown: pd.DataFrame) -> list[str]:
        """Whether the forecasts that are `shown` were kept from crossing zero."""
        target = self.design.series
        return remarks.on_zero(Limits.of(self.treated, len(shown), target.bounds), shown, target)

    def fan(self, path: FloatArray, errors: pd.DataFrame, is_blended: bool) -> Fan:
        """From a model's last forecasts, and its errors by the row of their origin and horizon.

        If `is_blended`, the pretrained network has its say, as in the intervals of `forecast`.
        """
        steps, rows, table = len(path), errors.index.to_numpy(), errors.to_numpy()
        limits = Limits.of(self.treated, steps, self.design.series.bounds)
        # A model that knows nothing of a closed season keeps its own forecast there.
        factors = np.where((limits.factors == 0) & (path != 0), 1.0, limits.factors)
        if limits.is_root:
            outcomes = ahead(self.past.y, steps)[rows]
            then = ahead(self.treated.factors(0), steps)[rows]
            table = _root(outcomes, then) - _root(outcomes - table, then)
            path = _root(path, factors)
        fan = Fan.of(path, table, rows, self.sample, not self.design.form.differences)
        if is_blended:
            fan = blended(fan, self.sample)
        return fan._replace(limits=limits._replace(factors=factors))


def _root(values: FloatArray, factors: FloatArray) -> FloatArray:
    """The square root of the adjusted values, with their signs."""
    return np.asarray(np.sign(values) * np.sqrt(np.abs(values) / np.where(factors, factors, 1.0)))
