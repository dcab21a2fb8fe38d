"""What passes between the backtest and a forecaster. It imports nothing slow."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, Self

import numpy as np

from macronets.arrays import FloatArray
from macronets.lags import lag_matrix

if TYPE_CHECKING:
    from macronets.models.base import Details


class _Arrays(NamedTuple):
    y: FloatArray
    exog: FloatArray


class Past(_Arrays):
    """All that is known at an origin, which is the last row. `exog` has a column a variable.

    It unpacks as `y, exog`. `origin` is the last row's period, or its number if there are no dates.
    Row t of a variable holds the latest value that was out at t, which is for `leads` periods later
    if the variable is known ahead.
    """

    origin: Any = None
    leads: Sequence[int] = ()

    def __new__(
        cls, y: FloatArray, exog: FloatArray, origin: Any = None, leads: Sequence[int] = ()
    ) -> Self:
        past = super().__new__(cls, y, exog)
        past.origin, past.leads = origin, leads
        return past

    def lagged(self, lags: int, horizon: int | None = None) -> FloatArray:
        """The latest `lags` values of each variable that are not for a period after the horizon.

        Without a horizon, the values that any horizon needs.
        """
        return np.hstack([np.empty((len(self.y), 0)), *self._blocks(lags, horizon)])

    def _blocks(self, lags: int, horizon: int | None) -> list[FloatArray]:
        if not any(self.leads):
            return [lag_matrix(column, lags) for column in self.exog.T]
        beyond = [max(lead - (horizon or 1), 0) for lead in self.leads]
        return [
            lag_matrix(column, lags + extra)[:, extra if horizon else 0 :]
            for column, extra in zip(self.exog.T, beyond, strict=True)
        ]


class Forecast(NamedTuple):
    """A forecast of y, and what to record beside it."""

    value: float
    details: "Details"


class Forecaster(Protocol):
    """What the backtest drives. Each seed belongs to one origin."""

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        """Choose and estimate the model from scratch."""

    def refit(self, past: Past) -> None:
        """Estimate the chosen model again."""

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        """One forecast for each of the horizons given to `specify`."""


MISSING_INPUT = Forecast(np.nan, {"failure": "a value that the forecast needs is missing"})
