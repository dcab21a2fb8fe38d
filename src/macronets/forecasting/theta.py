"""The Theta method: exponential smoothing plus half a line's slope (Hyndman and Billah 2003)."""

from typing import NamedTuple

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.preprocessing.gaps import weighted_sum

_SMOOTHINGS = np.linspace(0.01, 1.0, 100)


class ThetaFit(NamedTuple):
    """The weight of the latest value in the smoothed level, and the slope of the line."""

    smoothing: float
    slope: float

    @classmethod
    def of(cls, changes: FloatArray) -> "ThetaFit":
        """By least squares, from the changes of a series without gaps."""
        level = np.append(0.0, np.cumsum(changes))
        unit = np.abs(changes).max() or 1.0
        squares = (_errors(changes / unit, _SMOOTHINGS) ** 2).sum(axis=0)
        slope = np.polyfit(np.arange(len(level)), level / unit, 1)[0] * unit
        return cls(float(_SMOOTHINGS[np.argmin(squares)]), float(slope))

    def paths(self, changes: FloatArray, horizon: int) -> FloatArray:
        """From each value of the series, the forecast change over 1 to `horizon` steps."""
        kept = 1 - self.smoothing
        above_smoothed = kept * np.append(0.0, _errors(changes, np.array([self.smoothing])))
        lag = (1 - kept ** np.arange(1, len(changes) + 2)) / self.smoothing
        drift = self.slope / 2 * (np.arange(horizon) + lag[:, None])
        return np.asarray(drift - above_smoothed[:, None])


def _errors(changes: FloatArray, smoothings: FloatArray) -> FloatArray:
    """A column of one-step errors for each smoothing: e_t = (1 - alpha) e_(t-1) + y_t - y_(t-1)."""
    return weighted_sum(changes[:, None], 1 - smoothings)
