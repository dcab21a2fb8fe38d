"""A network whose hidden units are selected from a random pool (White 2006)."""

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import clone

from macronets.arrays import FloatArray, IntArray
from macronets.checks import require_at_least
from macronets.errors import InputError
from macronets.models.base import Details, Regressor
from macronets.models.selection.base import Selector, centred_least_squares
from macronets.models.selection.quicknet import QuickNet
from macronets.numerics.activations import logistic_in_place
from macronets.numerics.candidates import distinct_columns, means_and_weights
from macronets.numerics.columns import location_and_scale, varying

# A unit whose output has a smaller standard deviation is as good as constant.
_LEAST_VARIATION = 1e-6


def draw_units(
    X: FloatArray, units: int, spread: tuple[float, float], rng: np.random.Generator
) -> FloatArray:
    """Rows of (bias, weights) for centred inputs.

    Each direction is normal over the standardised inputs. The index is scaled to a standard
    deviation drawn uniformly from `spread`, and is zero at a row of X drawn at random.
    """
    scale = location_and_scale(X)[1]
    directions = rng.standard_normal((units, X.shape[1])) * varying(X)
    root = np.asarray(np.linalg.qr(X / scale, mode="r"))
    deviations = np.linalg.norm(directions @ root.T, axis=1) / np.sqrt(len(X))
    lengths = rng.uniform(*spread, units) / np.where(deviations > 0, deviations, np.inf)
    weights = directions * lengths[:, None] / scale
    centres = X[rng.integers(len(X), size=units)]
    return np.column_stack([-np.einsum("ij,ij->i", weights, centres), weights])


def _columns(X: FloatArray, centre: FloatArray, units: FloatArray) -> FloatArray:
    """The inputs and then the output of each unit, a row each."""
    n, p = X.shape
    inputs = np.ones((p + 1, n))
    np.subtract(X.T, centre[:, None], out=inputs[1:])
    columns = np.empty((p + len(units), n))
    columns[:p] = X.T
    np.matmul(units, inputs, out=columns[p:])
    logistic_in_place(columns[p:])
    return columns


class PoolNetwork(Regressor):
    """A single-hidden-layer network with linear terms (Kock and Terasvirta 2016, eqs. 1 and 2).

    The weights of the hidden units are drawn and never estimated, so specifying the network is a
    linear selection problem among the inputs and the pool. The pool depends on the seed and on X
    alone: selectors with the same `random_state` choose from the same candidates.

    Parameters
    ----------
    selector
        `QuickNet` (the default), `QuickNetSG`, `MarginalBridge` or `Autometrics`.
    units
        How many logistic units are drawn. Near-constant and duplicate ones are dropped.
    planted
        Known units to add to the pool, one row (bias, weight on each input) each. Such a unit is
        1 / (1 + exp(-(bias + weights'x))) in the inputs as given.
    random_state
        Seeds the pool.
    spread
        The range of the standard deviation of a drawn unit's index.

    Attributes
    ----------
    inputs_
        The indices of the inputs that enter linearly.
    units_
        The chosen units, as rows like those of `planted`.
    planted_
        The indices of the rows of `planted` that were chosen.
    intercept_, coef_, unit_coef_
        The least-squares estimates: `coef_` has an entry for every input, zero outside `inputs_`,
        and `unit_coef_` one for each row of `units_`. `refit` changes only these and `ssr_`.
    selector_
        The selector as fitted by `fit`, on the distinct inputs, planted units and drawn units.
    """

    def __init__(
        self,
        selector: Selector | None = None,
        units: int = 1000,
        planted: ArrayLike | None = None,
        random_state: int | None = None,
        spread: tuple[float, float] = (1.25, 1.75),
    ) -> None:
        self.selector = selector
        self.units = units
        self.planted = planted
        self.random_state = random_state
        self.spread = spread

    def details(self, X: FloatArray) -> Details:
        """How many inputs and units were chosen. The planted ones count among the nonlinear."""
        counts: Details = {"linear": len(self.inputs_), "nonlinear": len(self.units_)}
        return counts if self.planted is None else counts | {"planted": len(self.planted_)}

    def candidates(self, X: ArrayLike) -> FloatArray:
        """The design matrix that `fit` would offer to the selector."""
        return self._pool(clone(self)._checked(X, np.zeros(np.shape(X)[0]), reset=True)[0])[0].T

    def _planted_units(self, centre: FloatArray) -> FloatArray:
        width = len(centre) + 1
        if self.planted is None:
            return np.empty((0, width))
        refusal = InputError(
            f"planted needs a row of {width} finite numbers for each unit: a bias, then a weight "
            "on each input"
        )
        try:
            planted = np.array(self.planted, dtype=float, ndmin=2)
        except (TypeError, ValueError) as error:
            raise refusal from error
        if planted.shape[1:] != (width,) or not np.isfinite(planted).all():
            raise refusal
        planted[:, 0] += planted[:, 1:] @ centre
        return planted

    def _pool(self, X: FloatArray) -> tuple[FloatArray, IntArray, FloatArray]:
        """The distinct candidates as rows, the index of each, and all units for centred inputs."""
        require_at_least(0, units=self.units)
        pair = np.shape(self.spread) == (2,) and np.asarray(self.spread).dtype.kind in "iuf"
        if not (pair and 0 < self.spread[0] <= self.spread[1] < np.inf):
            raise InputError(f"spread must be a pair with 0 < low <= high, not {self.spread!r}")
        n, p = X.shape
        centre, rng = X.mean(axis=0), np.random.default_rng(self.random_state)
        drawn = draw_units(X - centre, self.units, self.spread, rng)
        units = np.vstack([self._planted_units(centre), drawn])
        columns = _columns(X, centre, units)
        means, weights = means_and_weights(columns.T)
        weights[p:] *= weights[p:] * np.sqrt(n) * _LEAST_VARIATION < 1
        keep = distinct_columns(columns.T, means, weights)
        keep[0] = True  # a selector needs a column, even a constant one
        return columns if keep.all() else columns[keep], np.flatnonzero(keep), units

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        if not (self.selector is None or isinstance(self.selector, Selector)):
            raise InputError(
                "selector must be an instance of QuickNet, QuickNetSG, MarginalBridge or "
                f"Autometrics, not {self.selector!r}"
            )
        columns, indices, units = self._pool(X)
        self.selector_ = QuickNet() if self.selector is None else clone(self.selector)
        self.selector_.fit_candidates(columns, y)
        chosen, p = indices[self.selector_.support_], X.shape[1]
        self.inputs_, hidden = chosen[chosen < p], chosen[chosen >= p] - p
        self.planted_ = hidden[hidden < len(units) - self.units]
        self._centre, self._units = X.mean(axis=0), units[hidden]
        self.units_ = self._units.copy()
        self.units_[:, 0] -= self._units[:, 1:] @ self._centre
        self.n_parameters_ = len(chosen) + 1
        self._refit(X, y)

    def _refit(self, X: FloatArray, y: FloatArray) -> None:
        p, linear = X.shape[1], len(self.inputs_)
        columns = _columns(X, self._centre, self._units)
        chosen = np.concatenate([columns[self.inputs_], columns[p:]])
        self.intercept_, slopes, self.ssr_ = centred_least_squares(chosen, y)
        self.coef_, self.unit_coef_ = np.zeros(p), slopes[linear:]
        self.coef_[self.inputs_] = slopes[:linear]

    def _predict(self, X: FloatArray) -> FloatArray:
        hidden = self._units[:, 1:] @ (X - self._centre).T
        hidden += self._units[:, :1]
        logistic_in_place(hidden)
        return np.asarray(self.intercept_ + X @ self.coef_ + self.unit_coef_ @ hidden)

    def _facts(self) -> dict[str, object]:
        return {
            "selector": type(self.selector_).__name__,
            "candidates": self.selector_.n_features_in_,
            "intercept": self.intercept_,
            "linear inputs": self.inputs_,
            "their coefficients": self.coef_[self.inputs_],
            "hidden units": len(self.units_),
            "unit coefficients": self.unit_coef_,
            "SSR": self.ssr_,
        }
