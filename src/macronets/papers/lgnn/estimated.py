"""Forecasts from a regressor whose fit the caller also needs, and so makes once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from macronets.errors import InputError
from macronets.forecasting.forecasters import Forecast, Past
from macronets.lags import Rows, complete_rows, lag_matrix, shifted
from macronets.models.base import Details, Regressor


def on_lags(y: ArrayLike, lags: Sequence[int]) -> Rows:
    """y on these of its lags, in every row that they allow."""
    if not lags:
        raise InputError("the lag selection kept no lag, so there is no model to estimate")
    values = np.asarray(y, dtype=float)
    inputs = lag_matrix(values, max(lags))[:, [lag - 1 for lag in lags]]
    return complete_rows(inputs, shifted(values, 1))


@dataclass
class Estimated:
    """One-step forecasts from a model fitted to `on_lags`, on no row after the first origin."""

    model: Regressor
    lags: Sequence[int]
    details: Details

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        if tuple(horizons) != (1,):
            raise InputError(f"this model forecasts one step ahead, not {list(horizons)}")

    def refit(self, past: Past) -> None:
        pass

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        x = past.y[None, np.negative(self.lags)]
        return [Forecast(float(self.model.predict(x)[0]), self.model.details(x) | self.details)]
