"""The fitted models behind a forecast, which the backtest would otherwise drop."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from macronets.forecasting.forecasters import Direct
from macronets.forecasting.prepared import Prepared
from macronets.forecasting.protocol import Forecast, Forecaster, Past

_COLUMN = "fitted"


class _Kept(NamedTuple):
    """Keeps pandas from looking into a model that has a length, as a pipeline has."""

    model: Any


@dataclass
class Keeping:
    """A forecaster that records its fitted model beside each forecast."""

    forecaster: Forecaster

    @property
    def reads_exog(self) -> bool:
        """Whether the forecaster does."""
        return getattr(self.forecaster, "reads_exog", True)

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self.forecaster.specify(past, horizons, seed)

    def refit(self, past: Past) -> None:
        self.forecaster.refit(past)

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        made = self.forecaster.forecast(past, seed)
        kept: Any = {_COLUMN: _Kept(_model_of(self.forecaster))}
        return [Forecast(value, details | kept) for value, details in made]


def _model_of(forecaster: Forecaster) -> Any:
    """A regressor without the wrappers that a user never sees, or else the forecaster."""
    if not isinstance(forecaster, Prepared):
        return forecaster
    inner = forecaster.fitted
    return inner.models_ if isinstance(inner, Direct) else inner.model_


def fitted_models(raw: pd.DataFrame) -> dict[str, Any]:
    """By name, those that `Keeping` recorded in a race's forecasts."""
    rows = raw.dropna(subset=_COLUMN)
    return {name: kept.model for name, kept in zip(rows["model"], rows[_COLUMN], strict=True)}
