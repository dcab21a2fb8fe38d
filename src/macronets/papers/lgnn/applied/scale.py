"""The scale on which a series is modelled, and the way back to its own units."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.preprocessing.autoregression import autoregressive_order
from macronets.forecasting.protocol import Forecast, Forecaster, Past
from macronets.lags import difference
from macronets.papers.lgnn.experiment import from_square_root, square_root
from macronets.statistics.pretests import augmented_dickey_fuller

SQUARE_ROOT = "square_root"  # the paper's, for its own series alone
LEVEL = 0.05  # of the two tests for a trend
# The optimiser magnifies the rounding error that a change of units leaves in the last digits.
_DECIMALS = 8
_MOST_LAGS = 13  # in the test for a unit root: a year of monthly changes


@dataclass(frozen=True)
class Scale:
    """A transform, and the mean and standard deviation that then standardise it, if any."""

    transform: str
    moments: tuple[float, float] | None = None

    @property
    def takes_logs(self) -> bool:
        return self.transform in ("log", "log_difference")

    @property
    def takes_differences(self) -> bool:
        return self.transform in ("difference", "log_difference")

    def standardising(self, known: FloatArray) -> Self:
        """With the moments of these values, so that no fit depends on their units."""
        values = Scale(self.transform).of(known)
        return replace(self, moments=(float(np.nanmean(values)), float(np.nanstd(values))))

    def of(self, values: FloatArray) -> FloatArray:
        """As many values on this scale. The first of any differences is NaN."""
        if self.transform == SQUARE_ROOT:
            values = square_root(values)
        if self.takes_logs:
            values = np.log(values)
        if self.takes_differences:
            values = difference(values)
        if self.moments:
            mean, sd = self.moments
            values = np.round((values - mean) / sd, _DECIMALS)
        return values

    def undone(self, forecast: float, last: float) -> float:
        """In the series' units, given its last value. As in the paper, no bias is corrected."""
        value = np.float64(forecast)
        with np.errstate(over="ignore"):
            if self.moments:
                mean, sd = self.moments
                value = mean + sd * value
            if self.takes_differences:
                value += math.log(last) if self.takes_logs else last
            if self.takes_logs:
                value = np.exp(value)
            return float(from_square_root(value) if self.transform == SQUARE_ROOT else value)


@dataclass
class OnScale:
    """A forecaster that works on a scale, for a backtest in the series' own units."""

    forecaster: Forecaster
    scale: Scale

    def _scaled(self, past: Past) -> Past:
        return Past(self.scale.of(past.y), past.exog, past.origin, past.leads)

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self.forecaster.specify(self._scaled(past), horizons, seed)

    def refit(self, past: Past) -> None:
        self.forecaster.refit(self._scaled(past))

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        [(value, details)] = self.forecaster.forecast(self._scaled(past), seed)
        return [Forecast(self.scale.undone(value, past.y[-1]), details)]


class Stationarity(NamedTuple):
    """The p-values of a unit root, by the augmented Dickey-Fuller test, and of none, by KPSS."""

    unit_root: float
    stationary: float

    @classmethod
    def of(cls, known: FloatArray) -> Self:
        from arch.unitroot import KPSS
        from arch.utility.exceptions import InfeasibleTestException

        standardised = (known - known.mean()) / known.std()
        try:
            with warnings.catch_warnings(action="ignore"):
                stationary = float(KPSS(standardised).pvalue)
        except InfeasibleTestException:
            stationary = math.nan
        # By BIC, since needless lags cost the test its power on a series with a long cycle.
        order = autoregressive_order(standardised, _MOST_LAGS, "bic")
        return cls(augmented_dickey_fuller(standardised, lags=max(order - 1, 0)).pvalue, stationary)

    @property
    def is_found(self) -> bool:
        """Both must agree: needless differences cost little, and a missed trend ruins a network."""
        return self.unit_root < LEVEL <= self.stationary


def changes_that_suit(known: FloatArray) -> str:
    """Log differences if a random walk with drift is the likelier in logarithms (Box and Cox)."""
    if (known <= 0).any():
        return "difference"
    logs = np.log(known)
    geometric_mean = np.exp(logs[1:].mean())
    is_proportional = np.diff(logs).std() * geometric_mean < np.diff(known).std()
    return "log_difference" if is_proportional else "difference"
