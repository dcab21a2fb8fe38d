"""The specific-to-general search that the local-global network and its relatives share.

Sections and equations are those of Suarez-Farinas, Pedreira and Medeiros (2004).
"""

import math
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.special import expit

from macronets.arrays import FloatArray
from macronets.checks import require_at_least, require_one_of
from macronets.errors import InputError
from macronets.models.design import InputScale, gated_design, with_intercept
from macronets.numerics import gates as kernels
from macronets.numerics.alternation import alternate
from macronets.numerics.gate_scan import Scan

Model = TypeVar("Model")

NARROWEST = 1e-6  # of gamma * (beta2 - beta1), since R.2 is a strict inequality
_ALIKE = 0.01  # two fits are one if their squared distance is below this share of the residuals'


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


def slope_grid(
    n_slopes: int, slope_range: tuple[float, float], slope_spacing: str = "log"
) -> FloatArray:
    """The grid of section 5.6, in even steps of the "log" of the slope or "linear" ones."""
    require_at_least(1, n_slopes=n_slopes)
    require_one_of(("log", "linear"), slope_spacing=slope_spacing)
    if np.shape(slope_range) != (2,) or not 0 < slope_range[0] <= slope_range[1] < math.inf:
        raise InputError(f"slope_range must be (low, high), 0 < low <= high, not {slope_range!r}")
    spaced = np.geomspace if slope_spacing == "log" else np.linspace
    return np.asarray(spaced(*slope_range, n_slopes))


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
        self.basis = orthonormal(basis)
        self.edges = edges
        self.X = X
        self.size = np.abs(y).max() or 1.0
        self.y = y / self.size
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

    def _residuals(self, gates: FloatArray) -> tuple[FloatArray, FloatArray]:
        kept = orthonormal(self._design(gates))
        return kept, self.y - kept @ (kept.T @ self.y)

    def extended(
        self,
        gates: FloatArray,
        n_directions: int,
        slopes: FloatArray,
        rng: np.random.RandomState,
        *,
        anywhere: bool = False,
        data_units: bool = False,
        groups: int = 1,
    ) -> list[FloatArray]:
        """`gates` and one more: the best of random directions at each of `slopes` (5.6).

        The candidates are split by slope into `groups`, each of which gives one start. A band
        starts at the terciles of its projection, or `anywhere` that covers between one and two
        thirds of the rows; a step starts at the median. Slopes are per standard deviation of the
        projection, or in `data_units` those of a direction of length one.
        """
        directions = rng.uniform(-1, 1, (n_directions, len(self.columns)))
        directions[:, 0] = np.abs(directions[:, 0])
        if data_units:
            length = np.linalg.norm(directions * self.inputs.weight, axis=1, keepdims=True)
        else:
            root = np.asarray(np.linalg.qr(self.columns.T, mode="r")) / math.sqrt(len(self.y))
            length = np.linalg.norm(directions @ root.T, axis=1, keepdims=True)
        directions /= np.where(length > 0, length, 1.0)
        projections = directions @ self.columns
        ordered, last = np.sort(projections), len(self.y) - 1
        limits = np.full((n_directions, 2), np.inf)
        if anywhere:
            width = rng.uniform(1 / 3, 2 / 3, (n_directions, 1))
            ranks = (rng.uniform(0, 1 - width) + width * [0, 1]) * last
            limits = np.take_along_axis(ordered, np.rint(ranks).astype(int), axis=1)
        else:
            for edge in range(self.edges):
                rank, part = divmod((edge + 1) * last, self.edges + 1)
                below, above = ordered[:, rank], ordered[:, rank + 1]
                limits[:, edge] = below + (above - below) * part / (self.edges + 1)
        best = Scan(projections, limits, slopes, self.basis, *self._residuals(gates)).best(groups)
        added = (slopes[s] * np.append(directions[k], limits[k, : self.edges]) for k, s in best)
        return [np.vstack([gates, self._in_units(gate[None])]) for gate in added]

    def refined(self, gates: FloatArray, max_iter: int, tol: float) -> Minimum:
        """The local minimum that variable projection reaches from `gates`."""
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

    def alternated(
        self, gates: FloatArray, max_iter: int, tol: float, scaled: bool = False
    ) -> Minimum:
        """Where the optimiser of section 5.5 takes bands, in the data's units unless `scaled`."""
        w, u = np.hsplit(self._standardised(gates) if scaled else gates.copy(), [-2])
        gamma = np.linalg.norm(w, axis=1, keepdims=True)
        gamma[gamma == 0] = 1.0
        u[:, 1] = np.maximum(u[:, 1], u[:, 0] + NARROWEST)
        psi, basis = np.hstack([w / gamma, gamma, u / gamma]), np.ascontiguousarray(self.basis.T)
        columns = self.columns if scaled else np.ascontiguousarray(self.X.T)
        limits = float(self.least), int(max_iter), float(tol)
        ssr, rounds = alternate(psi, columns, basis, self.y * self.size, scaled, *limits)
        found = np.delete(psi, -3, axis=1) * psi[:, [-3]]
        ssr = math.inf if math.isnan(ssr) else ssr
        return Minimum(self._in_units(found) if scaled else found, rounds, ssr)

    def distinct(self, minima: Iterable[Minimum], count: int) -> list[Minimum]:
        """The best `count` of those whose fitted values differ, the best first."""
        ranked = sorted(minima, key=lambda minimum: minimum.ssr)
        if count == 1:
            return ranked[:1]
        kept: list[tuple[Minimum, FloatArray]] = []
        for minimum in ranked:
            errors = self._residuals(minimum.gates)[1]
            if all(np.sum((errors - other) ** 2) > _ALIKE * (other @ other) for _, other in kept):
                kept.append((minimum, errors))
            if len(kept) == count:
                break
        return [minimum for minimum, _ in kept]
