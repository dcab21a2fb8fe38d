"""The best of many candidate gates, by the fall in the sum of squares that each would bring.

Every candidate gets an upper bound in single precision. Only those whose bound is above the best
so far are then estimated in double precision, so the choice is that of estimating them all.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from macronets.arrays import FloatArray
from macronets.numerics.jit import kernel

Singles = NDArray[np.float32]

_BLOCK = 160  # candidates at a time, whose gates stay in the processor's cache
_ROUNDING = 1e-5  # some thirty times what single precision leaves in a sum of squares
_RIDGE = 1e-9  # keeps double precision's rounding from passing for a new direction
_ONE, _SATURATED = np.float32(1), np.float32(20 / 32)
_HALF = np.float32(1 / 2)
_SIXTH = np.float32(1 / 6)
_TWENTY_FOURTH = np.float32(1 / 24)


@kernel
def _levels(
    outside: Singles, widths: FloatArray, slopes: FloatArray, gates: Singles, squares: Singles
) -> None:
    """Write the gates of each direction at each slope to within 1e-5, and their squares.

    At a distance x outside its nearer edge a band of width w is e / ((1 + e)(e + exp(-w))), with
    e = exp(x). That is a Taylor series for x / 32, squared five times.
    """
    for at in range(gates.shape[0]):
        k, slope = at // slopes.size, slopes[at % slopes.size]
        far, rate = np.float32(np.exp(-min(slope * widths[k], 60.0))), np.float32(slope / 32)
        distance = outside[k]
        gate = gates[at]
        square = squares[at]
        for t in range(distance.size):
            x = rate * distance[t]
            x = _SATURATED if x > _SATURATED else x
            x = -_SATURATED if x < -_SATURATED else x
            e = (_ONE + x * (_ONE + x * (_HALF + x * (_SIXTH + x * _TWENTY_FOURTH)))) ** 32
            value = e / ((_ONE + e) * (e + far))
            gate[t], square[t] = value, value * value


@kernel
def _bounds(linear: Singles, square: Singles, terms: int, out: FloatArray) -> None:
    """Partitioned regressions, one a column, on moments that rounding may have overstated."""
    kept, count = linear.shape[0] // terms - 1, out.size
    factor, score = np.empty((terms, terms, count)), np.empty((terms, count))
    for i in range(terms):
        first, solved = i * (kept + 1), score[i]
        for c in range(count):
            solved[c] = linear[first + kept, c]
        for j in range(i + 1):
            rest, moment = factor[i, j], square[i * (i + 1) // 2 + j]
            share = 1.0 - _ROUNDING if i == j else 1.0
            for c in range(count):
                rest[c] = share * moment[c]
            for k in range(kept):
                left, right = linear[first + k], linear[j * (kept + 1) + k]
                for c in range(count):
                    rest[c] -= np.float64(left[c]) * right[c]
            for k in range(j):
                above, beside = factor[i, k], factor[j, k]
                for c in range(count):
                    rest[c] -= above[c] * beside[c]
            pivot, earlier = factor[j, j], score[j]
            if j < i:
                for c in range(count):
                    rest[c] /= pivot[c]
                    solved[c] -= rest[c] * earlier[c]
        pivot = factor[i, i]
        for c in range(count):
            pivot[c] = np.sqrt(pivot[c])
            solved[c] /= pivot[c]
            out[c] += solved[c] * solved[c]


class Scan:
    """Gates for each direction and slope, to be added to a regression.

    Parameters
    ----------
    projections, limits
        A row for each direction: the projected inputs, and the lower and upper edge.
    basis, kept, errors
        The terms that a gate switches; orthonormal columns for the design so far; its residuals.
    """

    def __init__(
        self,
        projections: FloatArray,
        limits: FloatArray,
        slopes: FloatArray,
        basis: FloatArray,
        kept: FloatArray,
        errors: FloatArray,
    ) -> None:
        self.projections = projections
        self.limits = limits
        self.slopes = slopes
        self.terms = basis.shape[1]
        fitted = np.vstack([kept.T, errors / (np.linalg.norm(errors) or 1.0)])
        self.with_fit = (basis.T[:, None] * fitted).reshape(-1, len(errors))
        self.lower = np.tril_indices(self.terms)
        self.with_itself = basis.T[self.lower[0]] * basis.T[self.lower[1]]

    def gains(self, directions: NDArray[np.intp], slopes: NDArray[np.intp]) -> FloatArray:
        """The share of the sum of squares that each of these candidates removes."""
        projections, limits = self.projections[directions], self.limits[directions]
        distances = np.stack([projections - limits[:, :1], limits[:, 1:] - projections])
        # Both logistics stay above 1e-22, since subnormal products are slow.
        gates = expit(np.clip(self.slopes[slopes, None] * distances, -50, 50)).prod(axis=0)
        linear = (gates @ self.with_fit.T).reshape(len(gates), self.terms, -1)
        known, score = linear[:, :, :-1], linear[:, :, -1:]
        gram, (i, j) = np.empty((len(gates), self.terms, self.terms)), self.lower
        gram[:, i, j] = gram[:, j, i] = (gates**2 @ self.with_itself.T) * (1 + _RIDGE * (i == j))
        return np.asarray((score * np.linalg.solve(gram - known @ known.mT, score)).sum((1, 2)))

    def bounds(self) -> FloatArray:
        """An upper bound on the gain, with a row for each direction and a column for each slope."""
        (lower, upper), count = self.limits.T, len(self.slopes)
        bounds, step = np.zeros((len(lower), count)), max(_BLOCK // count, 1)
        outside = np.maximum(lower[:, None] - self.projections, self.projections - upper[:, None])
        outside, with_fit, with_itself = (
            np.ascontiguousarray(a, np.float32) for a in (outside, self.with_fit, self.with_itself)
        )
        room, widths = np.empty((2, step * count, outside.shape[1]), np.float32), upper - lower
        for at in range(0, len(bounds), step):
            out = bounds[at : at + step].reshape(-1)
            gates, squares = room[:, : out.size]
            _levels(outside[at:], widths[at:], self.slopes, gates, squares)
            _bounds(with_fit @ gates.T, with_itself @ squares.T, self.terms, out)
        # NaN marks a gate so nearly spanned by the design that single precision cannot tell.
        return np.where(np.isnan(bounds), np.inf, 1.001 * bounds)

    def best(self, groups: int = 1) -> list[tuple[int, int]]:
        """The direction and slope of the best candidate in each group, from gentle to steep."""
        bounds = self.bounds().T.ravel()
        found = []
        count = len(self.limits)
        for left in np.array_split(np.arange(bounds.size), min(groups, bounds.size)):
            gains, size = np.full(bounds.size, -np.inf), 8
            while left.size:
                chosen = left[np.argpartition(-bounds[left], min(size, left.size) - 1)[:size]]
                gains[chosen], bounds[chosen] = self.gains(chosen % count, chosen // count), -np.inf
                left, size = left[bounds[left] > np.nanmax(gains)], _BLOCK
            slope, direction = divmod(int(np.nanargmax(gains)), count)
            found.append((direction, slope))
        return found
