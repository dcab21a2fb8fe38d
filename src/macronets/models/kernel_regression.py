"""Nadaraya-Watson regression with a cross-validated bandwidth."""

import math
from numbers import Real
from typing import Literal

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.checks import require_at_least
from macronets.errors import InputError
from macronets.models.base import Details, Regressor
from macronets.numerics.columns import location_and_scale
from macronets.numerics.jit import kernel
from macronets.numerics.vectors import exponential

# The bandwidths tried start at _WIDEST sqrt(inputs), each sqrt(2) times narrower than the last.
_WIDEST, _BANDWIDTHS = 4.0, 24
# Beside the nearest row's weight of one, a smaller one is below rounding. It becomes zero before
# its sixteenth power can turn subnormal, which is slow.
_NEGLIGIBLE = 1e-19
_NORMAL_QUARTILE_RANGE = 1.34  # in standard deviations


class NadarayaWatson(Regressor):
    """A locally weighted mean: m(x) = sum K((x - x_t) / b) y_t / sum K((x - x_t) / b).

    K is the Gaussian product kernel on standardised inputs. This is the nonparametric forecast of
    Kock and Terasvirta (2016, section 4.1.2). It cannot extrapolate: far from the sample it gives
    the target of the nearest row. Time and memory are linear in the rows.

    Parameters
    ----------
    bandwidth
        b, in standard deviations of each input. By default it minimises the cross-validated
        squared error, over a geometric grid refined by a parabola. "silverman" is the normal
        reference rule, (4 / ((d + 2) n))^(1 / (d + 4)) for d inputs. "robust" is his rule for one
        variable, 0.9 n^(-1/5), and measures each input by the lesser of its standard deviation and
        its interquartile range over 1.34. `refit` keeps b.
    gap
        Cross-validation leaves out each row and this many on either side of it. Zero is
        leave-one-out, which smooths too little when neighbouring rows share their errors, as the
        overlapping targets of multi-step forecasts do.
    validation_rows
        In a longer sample, this many evenly spaced rows are validated, each against all the others.

    Attributes
    ----------
    bandwidth_
        The bandwidth in use.
    n_parameters_
        The trace of the smoother matrix at the last `fit`, scaled up from the validated rows.
    """

    validation_rows = 640  # for pickles that lack it

    def __init__(
        self,
        bandwidth: float | Literal["silverman", "robust"] | None = None,
        gap: int = 0,
        validation_rows: int = 640,
    ) -> None:
        self.bandwidth = bandwidth
        self.gap = gap
        self.validation_rows = validation_rows

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        require_at_least(0, gap=self.gap)
        require_at_least(1, validation_rows=self.validation_rows)
        (n, inputs), given = X.shape, self.bandwidth
        if isinstance(given, str) and given == "silverman":
            given = (4 / ((inputs + 2) * n)) ** (1 / (inputs + 4))
        if self._is_robust():
            given = 0.9 * n**-0.2
        if given is not None and not (isinstance(given, Real) and 1e-100 < float(given) < math.inf):
            raise InputError(
                f"bandwidth must be a positive number, 'robust', 'silverman' or None, not {given!r}"
            )
        self._refit(X, y)
        count = min(n, self.validation_rows)
        rows = (2 * np.arange(count) + 1) * n // (2 * count)
        self.bandwidth_ = self._cross_validated(rows) if given is None else float(given)
        points = np.ascontiguousarray(self.columns_.T[rows])
        totals = _smooth(self.columns_, self.targets_, points, self.bandwidth_)[1]
        self.n_parameters_ = float(n * np.mean(1 / totals))

    def _is_robust(self) -> bool:
        return isinstance(self.bandwidth, str) and self.bandwidth == "robust"

    def _refit(self, X: FloatArray, y: FloatArray) -> None:
        self.mean_, self.scale_ = location_and_scale(X)
        if self._is_robust():
            lower, upper = np.percentile(X, [25, 75], axis=0)
            spread = (upper - lower) / _NORMAL_QUARTILE_RANGE
            # An input whose quartiles coincide, up to rounding, keeps its standard deviation.
            is_usable = spread > 1e-8 * self.scale_
            self.scale_ = np.where(is_usable, np.minimum(spread, self.scale_), self.scale_)
        self.columns_ = np.ascontiguousarray(((X - self.mean_) / self.scale_).T)
        self.targets_ = y.copy()

    def _cross_validated(self, validated: IntArray) -> float:
        inputs, rows = self.columns_.shape
        if rows < 2 * self.gap + 2:
            raise InputError(f"{rows} rows are too few to cross-validate with gap={self.gap}")
        widest = _WIDEST * math.sqrt(inputs)
        centred = self.targets_ - self.targets_.mean()
        losses = _losses(self.columns_, centred, validated, self.gap, widest)
        # Among the narrow bandwidths that all give the nearest neighbour, rounding must not decide.
        best = int(np.argmax(losses <= losses.min() * (1 + 1e-9)))
        shift = 0.0
        if 0 < best < _BANDWIDTHS - 1:
            wider, middle, narrower = losses[best - 1 : best + 2]
            if narrower > middle:
                shift = float(0.5 * (wider - narrower) / (wider - 2 * middle + narrower))
        return widest * math.sqrt(0.5 ** (best + shift))

    def _predict(self, X: FloatArray) -> FloatArray:
        points = np.clip((X - self.mean_) / self.scale_, -1e8, 1e8)
        return _smooth(self.columns_, self.targets_, points, self.bandwidth_)[0]

    def details(self, X: FloatArray) -> Details:
        """The bandwidth."""
        return {"bandwidth": self.bandwidth_}

    def _facts(self) -> dict[str, object]:
        return {"rows": len(self.targets_), "bandwidth": self.bandwidth_}


@kernel
def _weigh(
    columns: FloatArray, point: FloatArray, bandwidth: float, start: int, stop: int, w: FloatArray
) -> None:
    """Kernel weights relative to the nearest row's, and zero for the rows from start to stop."""
    for t in range(w.size):
        w[t] = 0.0
    for j in range(point.size):
        column, centre = columns[j], point[j]
        for t in range(w.size):
            w[t] += (column[t] - centre) ** 2
    for t in range(start, stop):
        w[t] = np.inf
    # Squared distances are not negative, so their bits order as integers, which vectorises.
    bits = w.view(np.int64)
    least = bits[0]
    for t in range(bits.size):
        least = min(least, bits[t])
    nearest, rate = np.int64(least).view(np.float64), 0.5 / bandwidth**2
    for t in range(w.size):
        weight = exponential(max((nearest - w[t]) * rate, -300.0))
        w[t] = weight if weight > _NEGLIGIBLE else 0.0


@kernel
def _smooth(
    columns: FloatArray, y: FloatArray, points: FloatArray, bandwidth: float
) -> tuple[FloatArray, FloatArray]:
    """The weighted mean of y at each point, and the sum of its weights."""
    means = np.empty(len(points))
    totals = np.empty(len(points))
    w = np.empty(y.size)
    for i in range(len(points)):
        _weigh(columns, points[i], bandwidth, y.size, y.size, w)
        total = weighted = 0.0
        for t in range(y.size):
            total += w[t]
            weighted += w[t] * y[t]
        means[i], totals[i] = weighted / total, total
    return means, totals


@kernel
def _losses(
    columns: FloatArray, y: FloatArray, rows: IntArray, gap: int, widest: float
) -> FloatArray:
    """Cross-validated squared errors. Squaring a weight narrows its bandwidth by sqrt(2)."""
    losses = np.zeros(_BANDWIDTHS)
    w = np.empty(y.size)
    point = np.empty(len(columns))
    for i in rows:
        for j in range(point.size):
            point[j] = columns[j, i]
        _weigh(columns, point, widest, max(i - gap, 0), min(i + gap + 1, y.size), w)
        for step in range(0, _BANDWIDTHS, 4):
            a = b = c = d = ay = by = cy = dy = 0.0
            for t in range(y.size):
                first = w[t]
                second = first * first
                third = second * second
                fourth = third * third
                a, b, c, d = a + first, b + second, c + third, d + fourth
                ay, by = ay + first * y[t], by + second * y[t]
                cy, dy = cy + third * y[t], dy + fourth * y[t]
                w[t] = fourth * fourth if fourth * fourth > _NEGLIGIBLE else 0.0
            for k, mean in enumerate((ay / a, by / b, cy / c, dy / d)):
                losses[step + k] += (y[i] - mean) ** 2
    return losses
