"""Forecast intervals from a model's past errors, at the volatility of today."""

from typing import NamedTuple

import numpy as np
from scipy import special

from macronets.arrays import FloatArray
from macronets.forecasting.preprocessing.sample import Sample

LEVELS = (80, 95)
NUMBERS = ("forecast", *(f"{end}_{level}" for level in LEVELS for end in ("lower", "upper")))
_RATIOS = np.array([1.0, 1.5])  # of the widths at LEVELS, under a normal law
_LEAST_ERRORS = 8
_LEAST_SHARE = 0.5  # of a normal law's width: where most errors are zero, a quantile is too
_LEAST_VOLATILITY = 0.2  # of the mean: a first move after a long calm must not count a thousandfold
_LEAST_WIDTH = 0.02  # of today's volatility
# The powers of the horizon at which errors are taken to grow, where too few are known.
_STATIONARY_GROWTH = 0.25
_WANDERING_GROWTH = 0.75


def half_widths(errors: FloatArray, horizon: int) -> FloatArray:
    """For each of LEVELS, a distance within which the next error falls with that chance.

    It is the quantile of the absolute errors at rank p (n + 1), which covers p of independent
    errors. Overlapping errors are worth fewer, so it is widened as Student's t would be.
    """
    n, levels, size = len(errors), np.array(LEVELS) / 100, np.abs(errors).max(initial=0.0)
    if size == 0:
        return np.zeros(len(LEVELS))
    size *= np.sqrt(np.mean((errors / size) ** 2))
    scaled = errors / size
    overlap = sum((scaled[k:] @ scaled[:-k] / n) ** 2 for k in range(1, min(horizon, n)))
    student = special.stdtrit(max(n / (1 + 2 * overlap), 1.0), (1 + levels) / 2)
    quantiles = np.quantile(np.abs(errors), levels, method="weibull")
    widths = quantiles * student / special.stdtrit(n, (1 + levels) / 2)
    # A rank beyond the largest error has no quantile, and a normal law takes over.
    least = np.where(levels * (n + 1) > n, 1.0, _LEAST_SHARE) * student * size
    return np.maximum.accumulate(np.maximum(widths, least))


class Fan(NamedTuple):
    """A forecast for each step ahead, and past errors as large as they would be today.

    `errors` has a row for each origin, with NaN where one is unknown. `shape` says how they grow
    with the horizon where too few are known, and no interval is narrower than `least`. `stretch`
    multiplies the widths, by step, level and side.
    """

    path: FloatArray
    errors: FloatArray
    shape: FloatArray
    least: float
    stretch: FloatArray | float = 1.0

    @classmethod
    def of(
        cls, path: FloatArray, errors: FloatArray, rows: object, sample: Sample, stationary: bool
    ) -> "Fan":
        """From errors as they were, at these rows of the sample."""
        now, then = sample.volatility[-1], sample.volatility[np.asarray(rows)]
        ratios = np.ones(len(then))
        if then.any():
            ratios = now / np.maximum(then, _LEAST_VOLATILITY * then.mean())
        power = _STATIONARY_GROWTH if stationary else _WANDERING_GROWTH
        shape = np.arange(1.0, len(path) + 1) ** power
        least = max(_LEAST_WIDTH * now, 1e-9 * np.nanmax(np.abs(sample.y))) or 1e-9
        # Nobody knows yet whether a fresh shock will last: the 95% interval allows for its undoing.
        fresh = np.minimum.accumulate(sample.shocks[:0:-1])
        moved = (np.diff(sample.level) - sample.changes[1:])[::-1][fresh].sum()
        return cls(path, errors * ratios[:, None], shape, max(least, abs(moved) / _RATIOS[-1]))

    def widths(self) -> FloatArray:
        """A row for each step and a column for each of LEVELS."""
        found = np.zeros((len(self.path), len(LEVELS)))
        for step, column in enumerate(self.errors.T):
            known = column[~np.isnan(column)]
            if step == 0 or len(known) >= max(_LEAST_ERRORS, 2 * (step + 1)):
                found[step] = half_widths(known, step + 1)
            else:
                found[step] = found[step - 1] * self.shape[step] / self.shape[step - 1]
        # The more distant future is never the better known.
        return np.maximum.accumulate(np.maximum(found, self.least * _RATIOS))

    def reaches(self) -> FloatArray:
        """How far the intervals reach from the path: by step, level and side (below and above)."""
        stretched = self.widths()[:, :, None] * np.ones(2) * self.stretch
        found = np.maximum(stretched, self.least * _RATIOS[:, None])
        return np.maximum.accumulate(np.maximum.accumulate(found, axis=1))

    def numbers(self, y: FloatArray, log: bool) -> FloatArray:
        """A row for each of NUMBERS, in the units of the series y, which is in logs if `log`."""
        offsets = (self.reaches() * [-1, 1]).reshape(len(self.path), -1).T
        table = self.path + np.vstack([np.zeros(len(self.path)), *offsets])
        return np.asarray(np.exp(table)) if log else kept_positive(table, y)


def kept_positive(values: FloatArray, y: FloatArray) -> FloatArray:
    """If y has always been well above zero, values below half its lowest bend towards zero."""
    known = y[~np.isnan(y)]
    knee = known.min() / 2
    if knee <= 0 or 2 * knee < min(0.05 * np.median(known), np.abs(np.diff(known)).mean()):
        return values
    return np.where(values < knee, knee / (2 - np.minimum(values / knee, 1)), values)
