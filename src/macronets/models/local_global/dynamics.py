"""The L2GNN as an autoregression: paths, skeleton and stationarity.

Sections and theorems are those of Suarez-Farinas, Pedreira and Medeiros (2004). Throughout, `lags`
says which lag of y each input is; by default they are 1, 2, and so on.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from macronets.arrays import FloatArray, IntArray
from macronets.checks import require_at_least
from macronets.errors import InputError
from macronets.models.local_global.pairs import NeuronPairs
from macronets.numerics.gates import recur

# A repeated unit root is computed only to about the square root of the machine's precision.
_TOLERANCE = 1e-6
_LONGEST_CYCLE = 12


@dataclass(frozen=True)
class Stationarity:
    """What Theorem 1 says of a model. Its conditions are sufficient, not necessary.

    Parameters
    ----------
    condition
        "a", "b", "c" or "remark 1"; empty if none is met.
    largest_root
        The largest modulus among the roots of all the limiting autoregressions.
    """

    condition: str
    largest_root: float
    reason: str

    @property
    def guaranteed(self) -> bool:
        """Whether the theorem shows the model to be asymptotically stationary."""
        return bool(self.condition)

    def __str__(self) -> str:
        verdict = f"stationary ({self.condition})" if self.guaranteed else "not shown stationary"
        return f"{verdict}: {self.reason}"


def _positions(pairs: NeuronPairs, lags: Sequence[int] | None) -> IntArray:
    inputs = pairs.d.shape[1]
    if pairs.coef.shape[1] != inputs + 1:
        raise InputError("this needs linear approximation functions: rows (b, a) in coef")
    chosen = list(range(1, inputs + 1) if lags is None else lags)
    for lag in chosen:
        require_at_least(1, lags=lag)
    if not len(set(chosen)) == len(chosen) == inputs:
        raise InputError(f"lags must name {inputs} different lags, one an input, not {lags!r}")
    return np.array([lag - 1 for lag in chosen], dtype=np.int64)


def iterate(
    pairs: NeuronPairs,
    shocks: ArrayLike,
    start: ArrayLike | None = None,
    lags: Sequence[int] | None = None,
) -> FloatArray:
    """y_t = G(lags of y) + shock_t (eq. 4). Shocks of zero give the skeleton.

    `shocks` has a row for each period, and may have a column for each of several paths. `start`
    holds the values before the first period, oldest first; by default they are zero. A path that
    overflows is NaN from then on.
    """
    positions = _positions(pairs, lags)
    order, errors = int(positions.max()) + 1, np.asarray(shocks, dtype=float)
    past = np.zeros(order) if start is None else np.asarray(start, dtype=float)
    if past.ndim != 1 or len(past) < order or not np.isfinite(past[-order:]).all():
        raise InputError(f"start must end with {order} finite values, oldest first")
    if errors.ndim not in (1, 2) or errors.size == 0:
        raise InputError("shocks must have a row for each period, and may have a column a path")
    columns = errors.reshape(len(errors), -1)
    y = np.empty((order + len(errors), columns.shape[1]))
    y[:order], y[order:] = past[-order:, None], columns
    recur(y, positions, pairs.coef, pairs.gamma, pairs.d, pairs.beta)
    return np.where(np.isfinite(y), y, np.nan)[order:].reshape(errors.shape)


def limit_cycle(skeleton: FloatArray) -> FloatArray:
    """The values, in rising order, of the shortest cycle on which a path ends; empty if none."""
    tail = skeleton[-4 * _LONGEST_CYCLE :]
    for period in range(1, _LONGEST_CYCLE + 1):
        if np.allclose(tail[period:], tail[:-period], rtol=1e-7, atol=1e-7):
            return np.sort(tail[-period:])
    return np.empty(0)


def growth(paths: FloatArray) -> float:
    """The median path's largest |y| in the last quarter of the periods, over that in the first.

    It is near 1 for a stationary process, near 2 for a random walk and 4 for a trend.
    """
    sizes, quarter = np.where(np.isnan(paths), np.inf, np.abs(paths)), len(paths) // 4
    early, late = (np.median(part.max(axis=0)) for part in (sizes[:quarter], sizes[-quarter:]))
    return float(late / early) if np.isfinite(late) else np.inf


def stationarity(pairs: NeuronPairs, lags: Sequence[int] | None = None) -> Stationarity:
    """Check the conditions of Theorem 1 and Remark 1, as they are stated.

    Each set of pairs that may be active together has a limiting autoregression, whose coefficients
    are the sum of theirs. A lag that is not an input has d = 0, so that condition b cannot hold.
    """
    positions, pairs = _positions(pairs, lags), pairs.identified()
    order = int(positions.max()) + 1
    slopes, d = np.zeros((2, len(pairs), order))
    slopes[:, positions], d[:, positions] = pairs.coef[:, 1:], pairs.d
    spectra = [
        np.linalg.eig(np.vstack([slopes[list(active)].sum(axis=0), np.eye(order - 1, order)]))
        for size in range(1, len(pairs) + 1)
        for active in combinations(range(len(pairs)), size)
    ]
    largest = max(float(np.abs(roots).max()) for roots, _ in spectra)
    if largest < 1 - _TOLERANCE:
        return Stationarity("a", largest, "every limiting autoregression is stable")
    if order == 1 and d.all():
        return Stationarity("remark 1", largest, "with one lag, a large value shuts every pair")
    if largest > 1 + _TOLERANCE:
        if d.all():
            return Stationarity("b", largest, "a regime is explosive, but no element of d is zero")
        return Stationarity("", largest, "a regime is explosive and an element of d is zero")
    for roots, vectors in spectra:
        unit = np.abs(roots - 1) < _TOLERANCE
        others_stable = (np.abs(roots[~unit]) < 1 - _TOLERANCE).all()
        if unit.any() and others_stable and (np.abs(d @ vectors) > _TOLERANCE).all():
            reason = "a regime has a unit root, but no d is orthogonal to its eigenvectors"
            return Stationarity("c", largest, reason)
    return Stationarity("", largest, "a root is on the unit circle and condition c is not met")
