"""Choosing the inputs of a nonlinear model with a polynomial that stands in for it.

This is the method of Rech, Terasvirta and Tschernig, as Suarez-Farinas, Pedreira and Medeiros
(2004, section 6.1) state it.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations, combinations_with_replacement
from typing import Any

import numpy as np

from macronets.arrays import FloatArray
from macronets.checks import require_at_least
from macronets.cloning import seeded_clone
from macronets.errors import InputError
from macronets.models.base import Details, Regressor, details_of, refit
from macronets.models.design import Standardised
from macronets.models.linear import LeastSquares
from macronets.numerics.linalg import least_squares
from macronets.statistics.criteria import information_criterion

Subset = tuple[int, ...]

_MOST_COLUMNS = 20


def best_subsets(
    X: FloatArray, y: FloatArray, degree: int, criteria: Sequence[str], max_terms: float = math.inf
) -> Mapping[str, Subset]:
    """For each criterion, the columns on whose full polynomial (eq. 16) it is lowest.

    Every subset is a candidate, the empty one too, unless it has as many terms as there are rows,
    or more than `max_terms`. Sizes that could not win even with the residuals of all the columns
    are not estimated.
    """
    require_at_least(1, degree=degree)
    n, inputs = X.shape
    if inputs > _MOST_COLUMNS:
        raise InputError(f"2^{inputs} subsets are too many: give at most {_MOST_COLUMNS} columns")
    data = Standardised(X, y)
    monomials: dict[Subset, FloatArray] = {(): np.ones(n)}

    def ssr(subset: Subset) -> float:
        terms = [t for k in range(degree + 1) for t in combinations_with_replacement(subset, k)]
        for term in terms:
            if term not in monomials:
                monomials[term] = monomials[term[:-1]] * data.z[:, term[-1] + 1]
        _, errors = least_squares(np.array([monomials[term] for term in terms]), data.y)
        # Exact fits tie, so that rounding error does not choose among them.
        return max(float(errors @ errors), 1e-20 * n)

    least = ssr(tuple(range(inputs))) if math.comb(inputs + degree, degree) < n else 0.0
    best: dict[str, tuple[float, Subset]] = dict.fromkeys(criteria, (math.inf, ()))
    for size in range(inputs + 1):
        terms = math.comb(size + degree, degree)
        if terms > max_terms:
            break
        if all(information_criterion(c, least, n, terms) >= best[c][0] for c in criteria):
            break
        value, subset = min((ssr(s), s) for s in combinations(range(inputs), size))
        for name in criteria:
            if (reached := information_criterion(name, value, n, terms)) < best[name][0]:
                best[name] = reached, subset
    return {name: subset for name, (_, subset) in best.items()}


class PolynomialLagSearch(Regressor):
    """Choose any subset of the lags by a polynomial regression, then fit a model on it.

    The cost doubles with each column of X. With `degree=1` this is best-subset autoregression.

    Parameters
    ----------
    estimator
        Any regressor; least squares by default. If no lag is chosen, the forecast is the mean.
    degree, criterion
        The order of the polynomial, and "aic", "bic" or "hq".
    also
        Lags to add to those chosen, counting the first column as lag 1.
    random_state
        Seeds `estimator`.

    Attributes
    ----------
    lags_, estimator_
        The lags used, and the model fitted on them, or None if there are none.
    """

    def __init__(
        self,
        estimator: Any = None,
        degree: int = 3,
        criterion: str = "bic",
        also: Sequence[int] = (),
        random_state: int | None = None,
    ) -> None:
        self.estimator = estimator
        self.degree = degree
        self.criterion = criterion
        self.also = also
        self.random_state = random_state

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        for lag in self.also:
            require_at_least(1, also=lag)
            if lag > X.shape[1]:
                raise InputError(f"also names lag {lag}; X has {X.shape[1]} columns")
        chosen = best_subsets(X, y, self.degree, [self.criterion])[self.criterion]
        self.lags_ = tuple(sorted({*(column + 1 for column in chosen), *self.also}))
        self.estimator_, self.mean_ = None, float(y.mean())
        if self.lags_:
            estimator = LeastSquares() if self.estimator is None else self.estimator
            self.estimator_ = seeded_clone(estimator, self.random_state).fit(self._chosen(X), y)
        self.n_parameters_ = getattr(self.estimator_, "n_parameters_", len(self.lags_) + 1)

    @property
    def sequential(self) -> bool:
        """Whether the model carries a state from row to row."""
        return bool(getattr(self.estimator, "sequential", False))

    def _chosen(self, X: FloatArray) -> FloatArray:
        return X[:, [lag - 1 for lag in self.lags_]]

    def _refit(self, X: FloatArray, y: FloatArray) -> None:
        self.mean_ = float(y.mean())
        if self.estimator_ is not None:
            refit(self.estimator_, self._chosen(X), y)

    def _predict(self, X: FloatArray) -> FloatArray:
        if self.estimator_ is None:
            return np.full(len(X), self.mean_)
        return np.asarray(self.estimator_.predict(self._chosen(X)))

    def details(self, X: FloatArray) -> Details:
        """The lags, as text, and the fitted model's own details."""
        lags: Details = {"lags": " ".join(map(str, self.lags_))}
        return lags | details_of(self.estimator_, self._chosen(X))

    def _facts(self) -> dict[str, object]:
        model = self.estimator_
        shown = model.summary() if isinstance(model, Regressor) else repr(model)
        return {"lags": self.lags_, "model": shown if self.lags_ else f"the mean, {self.mean_:.6g}"}
