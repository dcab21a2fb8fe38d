"""The specific-to-general search that the local-global network and its relatives share.

Sections and equations are those of Suarez-Farinas, Pedreira and Medeiros (2004).
"""

import math
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.special import expit

from macronets.arrays import FloatArray
from macronets.checks import require_at_least
from macronets.errors import InputError
from macronets.models.design import InputScale, gated_design, with_intercept
from macronets.numerics import gates as kernels

Model = TypeVar("Model")


class Minimum(NamedTuple):
    """Where a search ended. `ssr` only ranks searches, and is infinite if none could be made."""

    gates: FloatArray
    iterations: int
    ssr: float


def orthonormal(design: FloatArray) -> FloatArray:
    """Orthonormal columns with the span of `design`, whatever its units and rank."""
    lengths = np.linalg.norm(design, axis=0)
    vectors, values, _ = np.linalg.svd(design / np.where(lengths > 0, lengths, 1), False)
    return np.asarray(vectors[:, values > 1e-10 * values.max(initial=0.0)])


def slope_grid(n_slopes: int, slope_range: tuple[float, float]) -> FloatArray:
    """The grid of section 5.6, even in logarithms."""
    require_at_least(1, n_slopes=n_slopes)
    if np.shape(slope_range) != (2,) or not 0 < slope_range[0] <= slope_range[1] < math.inf:
        raise InputError(f"slope_range must be (low, high), 0 < low <= high, not {slope_range!r}")
    return np.asarray(np.geomspace(*slope_range, n_slopes))


def grow(
    models: Iterator[tuple[float, Model]], first: int, size: int | None, largest: int
) -> tuple[Model, dict[int, float]]:
    """The model of `size` units, or else the last before the criterion stops falling (6.2).

    `models` yields a criterion and a model for `first`, `first` + 1, ... units. The criteria of
    those that were estimated are returned too.
    """
    best, chosen = next(models)
    criteria = {first: best}
    for criterion, model in islice(models, (largest if size is None else size) - first):
        criteria[first + len(criteria)] = criterion
        if size is None and not criterion < best:
            break
        best, chosen = criterion, model
    return chosen, criteria


class GateSearch:
    """Starting values and concentrated least squares for the gates of one regression.

    Gates are rows (w, u_1[, u_2]) in the units of X, as `macronets.numerics.gates` defines them;
    the work is done on standardised inputs. `rows_per_term` times the width of `basis` is the
    fewest effective rows that a gate may come to cover.
    """

    def __init__(
        self, X: FloatArray, basis: FloatArray, y: FloatArray, edges: int, rows_per_term: float
    ) -> None:
        self.inputs = InputScale(X)
        self.columns = np.ascontiguousarray(self.inputs.of(X).T)
        self.basis, self.edges = orthonormal(basis), edges
        self.y = y / (np.abs(y).max() or 1.0)
        # Every start covers a third of the rows, and must be feasible.
        self.least = min(rows_per_term * self.basis.shape[1], len(y) / 4)
        self.none = np.empty((0, X.shape[1] + edges))

    def _standardised(self, gates: FloatArray) -> FloatArray:
        w, u = np.hsplit(gates, [len(self.columns)])
        return np.hstack([w * self.inputs.sd, u - (w @ self.inputs.mean)[:, None]])

    def _in_units(self, gates: FloatArray) -> FloatArray:
        w, u = np.hsplit(gates, [len(self.columns)])
        w = w * self.inputs.weight
        return np.hstack([w, u + (w @ self.inputs.mean)[:, None]])

    def _design(self, gates: FloatArray) -> FloatArray:
        w, u = np.hsplit(self._standardised(gates), [len(self.columns)])
        index = (w @ self.columns).T
        rising = expit(index - u[:, 0])
        levels = rising * expit(u[:, 1] - index) if self.edges == 2 else with_intercept(rising)
        return gated_design(levels, self.basis)

    def extended(
        self,
        gates: FloatArray,
        n_directions: int,
        slopes: FloatArray,
        rng: np.random.RandomState,
        anywhere: bool = False,
    ) -> FloatArray:
        """`gates` and one more: the best of random directions at each of `slopes` (5.6).

        A band starts at the terciles of its projection, or `anywhere` that covers between one and
        two thirds of the rows; a step starts at the median. Slopes are per standard deviation of
        the projection.
        """
        directions = rng.uniform(-1, 1, (n_directions, len(self.columns)))
        directions[:, 0] = np.abs(directions[:, 0])
        spread = (directions @ self.columns).std(axis=1, keepdims=True)
        directions /= np.where(spread > 0, spread, 1.0)
        projections = directions @ self.columns
        limits = np.full((n_directions, 2), np.inf)
        shares = [1 / 3, 2 / 3] if self.edges == 2 else [1 / 2]
        if anywhere:
            width = rng.uniform(1 / 3, 2 / 3, (n_directions, 1))
            ranks = (rng.uniform(0, 1 - width) + width * [0, 1]) * (len(self.y) - 1)
            limits = np.take_along_axis(np.sort(projections), np.rint(ranks).astype(int), axis=1)
        else:
            limits[:, : self.edges] = np.quantile(projections, shares, axis=1).T

        kept = orthonormal(self._design(gates))
        fitted = np.column_stack([kept, self.y - kept @ (kept.T @ self.y)])
        terms = self.basis.shape[1]
        i, j = np.tril_indices(terms)
        with_fit = np.ascontiguousarray(gated_design(self.basis, fitted))
        with_itself = np.ascontiguousarray(self.basis[:, i] * self.basis[:, j])
        gains = kernels.scan(projections, limits, slopes, with_fit, with_itself, terms)
        k, s = np.unravel_index(np.argmax(gains), gains.shape)
        added = slopes[s] * np.append(directions[k], limits[k, : self.edges])
        return np.vstack([gates, self._in_units(added[None])])

    def refined(self, gates: FloatArray, max_iter: int, tol: float) -> Minimum:
        """The local minimum of the concentrated sum of squares that `gates` lead to (5.5)."""
        if len(gates) == 0:
            return Minimum(gates, 1, math.inf)
        theta = self._standardised(gates).ravel()
        basis = np.ascontiguousarray(self.basis.T)
        problem = kernels.problem_of(
            self.columns, basis, self.y, len(gates), self.edges, self.least
        )
        ssr, iterations = kernels.fit(theta, problem, int(max_iter), float(tol))
        found = self._in_units(theta.reshape(gates.shape))
        return Minimum(found, iterations, math.inf if math.isnan(ssr) else ssr)
