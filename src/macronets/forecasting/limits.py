"""The values that a series can take: the way from the modelled scale back to its units."""

from typing import NamedTuple

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.preprocessing.treatment import Treated
from macronets.inputs.bounds import UNSTATED, Bounds

_LARGEST_LOG = 700.0  # beyond which a float overflows


class Limits(NamedTuple):
    """What a model knows about the values of its series.

    Attributes
    ----------
    is_root
        Whether the model is of the square root of the adjusted series.
    factors
        What the calendar multiplies by at each step ahead, which is zero in a closed season.
    bounds
        Those that the user stated.
    """

    is_root: bool = False
    factors: FloatArray | float = 1.0
    bounds: Bounds = UNSTATED

    @classmethod
    def of(cls, treated: Treated, steps: int, bounds: Bounds = UNSTATED) -> "Limits":
        """For forecasts of a treated series."""
        return cls(treated.treatment.proportional, treated.factors(steps)[-steps:], bounds)

    def in_units(self, values: FloatArray, y: FloatArray, log: bool) -> FloatArray:
        """Values on the modelled scale as values of the series y, which is in logs if `log`.

        The last axis counts the steps ahead. At each step the mapping never decreases, so it takes
        quantiles to quantiles, and serves for simulated paths as for the ends of intervals.

        Values stay as they are up to half way from the series' record to a bound. From there they
        bend towards the bound, which they reach only if the series has.
        """
        seen = np.exp(y) if log else y
        values = (values * np.abs(values) if self.is_root else values) * self.factors
        if log:
            values = np.exp(np.minimum(values, _LARGEST_LOG))
        low, high = self.ends(y, log)
        values = _above(values, low, np.nanmin(seen))
        values = -_above(-values, -high, -np.nanmax(seen))
        return np.where(self.factors == 0, 1.0 if log else 0.0, values) + 0.0

    def ends(self, y: FloatArray, log: bool) -> tuple[float, float]:
        """The stated bounds, or else zero on the side that the series has never been on."""
        low, high = self.bounds.ends
        if log:
            return (low if low > 0 else -np.inf), high  # the exponential keeps above zero
        lowest, highest = np.nanmin(y), np.nanmax(y)
        if self.bounds.low is None and lowest >= 0 and high > 0:
            low = 0.0
        elif self.bounds.high is None and highest <= 0 and lowest < 0:
            high = 0.0
        return low, high


def _above(values: FloatArray, bound: float, record: float) -> FloatArray:
    """A hyperbola takes over below the knee, with the same slope there."""
    room = (record - bound) / 2
    if not 0 < room < np.inf:
        return np.maximum(values, bound)
    share = np.minimum((values - bound) / room, 1.0)
    return np.where(share < 1, bound + room / (2 - share), values)
