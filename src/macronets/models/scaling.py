"""The three scalings of McNelis and McAdam (2005, section 3.3)."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from macronets.arrays import FloatArray
from macronets.checks import require_one_of
from macronets.errors import InputError
from macronets.numerics.columns import location_and_scale

SCALINGS = ("linear", "petersohn", "dayhoff_deleo")

_EDGE = float(np.finfo(float).eps)


class Scaling(NamedTuple):
    """z = offset + slope (x - centre) for each column, passed through the logistic if `squashed`.

    `low` and `high` are the extremes of the sample that fixed the scaling.
    """

    centre: FloatArray
    slope: FloatArray
    offset: float
    squashed: bool
    low: FloatArray
    high: FloatArray

    def apply(self, x: FloatArray) -> FloatArray:
        """The scaled values."""
        z = self.offset + self.slope * (x - self.centre)
        return np.asarray(expit(z)) if self.squashed else z

    def invert(self, z: FloatArray) -> FloatArray:
        """Back to the original units.

        A network's output can reach 0 or 1, where the logistic has no inverse. A squashed scaling
        therefore returns nothing further from the sample than half the sample's range.
        """
        if self.squashed:
            z = np.minimum(np.maximum(z, _EDGE), 1 - _EDGE)
            z = np.log(z / (1 - z))  # SciPy's logit is not vectorised
        x = self.centre + (z - self.offset) / np.where(self.slope == 0, np.inf, self.slope)
        if not self.squashed:
            return x
        margin = (self.high - self.low) / 2
        return np.minimum(np.maximum(x, self.low - margin), self.high + margin)


def fit_scaling(name: str, x: FloatArray, bounds: tuple[float, float] = (0.1, 0.9)) -> Scaling:
    """The scaling of each column of x. A constant column stays constant whatever comes later.

    Parameters
    ----------
    name
        "linear" maps the range to [0, 1] (eq. 6). "petersohn" is the logistic curve that maps it
        to `bounds` (eq. 7). "dayhoff_deleo" is the logistic of the standardised value (eqs. 8, 9).
    """
    require_one_of(SCALINGS, scaling=name)
    if len(bounds) != 2 or not 0 < bounds[0] < bounds[1] < 1:
        raise InputError(f"Petersohn's bounds must satisfy 0 < low < high < 1, not {bounds!r}")
    low, high = x.min(axis=0), x.max(axis=0)
    varies = high - low > 1e-14 * np.abs(high)
    if name == "dayhoff_deleo":
        mean, sd = location_and_scale(x)
        return Scaling(mean, varies / sd, 0.0, True, low, high)
    slope = varies / np.where(varies, high - low, 1.0)
    if name == "linear":
        return Scaling(low, slope, 0.0, False, low, high)
    bottom, top = logit(bounds)
    return Scaling(low, (top - bottom) * slope, float(bottom), True, low, high)
