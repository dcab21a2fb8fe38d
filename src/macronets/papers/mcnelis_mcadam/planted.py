"""A threshold in unemployment, planted in the targets of the Phillips curve."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.forecasters import Past
from macronets.models.linear import LeastSquares
from macronets.papers.mcnelis_mcadam.phillips import PhillipsCurve, Regression
from macronets.statistics.accuracy import rmse

Shape = Literal["jump", "kink"]


def threshold(changes: FloatArray, shape: Shape) -> FloatArray:
    """Zero unless unemployment has risen. Then a jump is one, and a kink is the rise itself."""
    return np.asarray(changes > 0 if shape == "jump" else np.maximum(changes, 0), dtype=float)


@dataclass
class PlantedCurve(PhillipsCurve):
    """The curve whose target also has `step` times the `threshold` of unemployment's change.

    The inputs stay real. The step enters through what the target is measured from, so each
    forecast error is that for the doctored target.
    """

    step: float = 0.0
    shape: Shape = "jump"

    def inputs(self, past: Past, horizon: int) -> tuple[FloatArray, FloatArray]:
        inputs, base = super().inputs(past, horizon)
        latest_unemployment = inputs[:, self.max_lags[0]]
        return inputs, base - self.step * threshold(latest_unemployment, self.shape)


def step_for(rows: Regression, shape: Shape, last: int, share: float) -> float:
    """The step that leaves the true model about this share of the linear model's RMSE.

    Both errors are measured on the `last` rows. The true model has the real target's linear error,
    and the linear model also has the part of the threshold that its inputs cannot fit.
    """

    def unfitted(target: FloatArray) -> float:
        errors = target - LeastSquares().fit(rows.X, target).predict(rows.X)
        return rmse(errors[-last:])

    effect = threshold(rows.X[:, rows.lags[0]], shape)
    return math.sqrt(1 / share**2 - 1) * unfitted(rows.y) / unfitted(effect)
