"""Lag orders by an information criterion."""

import math
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.checks import require_at_least
from macronets.cloning import seeded_clones
from macronets.errors import InputError
from macronets.models.base import Details, Regressor, details_of, refit
from macronets.models.linear import LeastSquares
from macronets.numerics.linalg import least_squares
from macronets.seeds import derive_seed
from macronets.statistics.criteria import information_criterion

# Lag orders and their columns, to the criterion and the fitted model if one was made.
_Trial = Callable[[tuple[int, ...], IntArray], tuple[float, Any]]


class LagSearch(Regressor):
    """Try every combination of lag orders on one sample, and keep the best.

    Parameters
    ----------
    estimator
        Any regressor; least squares by default.
    blocks
        X starts with one block of columns for each variable, shortest lag first; these are their
        widths. Each keeps at least one lag, and columns after them always stay. By default all of
        X is one block.
    criterion
        "aic", "sic" or "hq". A fitted model with a method ``information_criterion(name)`` is asked
        for the value; otherwise it comes from the squared residuals. A model with a method
        ``fit_below(X, y, name, value)`` is told the best value so far, and may give up early.
    chooser
        If given, the orders are chosen with this regressor and `estimator` inherits them.
    random_state
        Seeds every fit.

    Attributes
    ----------
    lags_, columns_, estimator_
        The orders, the columns of X that they stand for, and the model fitted on those.
    """

    def __init__(
        self,
        estimator: Any = None,
        blocks: Sequence[int] | None = None,
        criterion: str = "sic",
        chooser: Any = None,
        random_state: int | None = None,
    ) -> None:
        self.estimator = estimator
        self.blocks = blocks
        self.criterion = criterion
        self.chooser = chooser
        self.random_state = random_state

    @property
    def sequential(self) -> bool:
        """Whether the model carries a state from row to row."""
        return bool(getattr(self.estimator, "sequential", False))

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        if self.blocks is not None and np.ndim(self.blocks) != 1:
            raise InputError(f"blocks must list a width for each variable, not {self.blocks!r}")
        blocks = (X.shape[1],) if self.blocks is None else tuple(self.blocks)
        for width in blocks:
            require_at_least(1, blocks=width)
        if sum(blocks) > X.shape[1]:
            raise InputError(f"blocks {blocks} need {sum(blocks)} columns; X has {X.shape[1]}")
        estimator = LeastSquares() if self.estimator is None else self.estimator
        judge = estimator if self.chooser is None else self.chooser
        trial = (
            self._linear_trial(X, y) if type(judge) is LeastSquares else self._trial(judge, X, y)
        )
        orders = product(*(range(1, width + 1) for width in blocks))
        tried = ((*trial(lags, _columns(lags, blocks, X.shape[1])), lags) for lags in orders)
        self.criterion_, model, self.lags_ = min(tried, key=lambda result: result[0])
        self.columns_ = _columns(self.lags_, blocks, X.shape[1])
        if self.chooser is not None or model is None:
            model = self._copier(estimator)(self.lags_).fit(X[:, self.columns_], y)
        self.estimator_ = model
        self.n_parameters_ = getattr(model, "n_parameters_", len(self.columns_) + 1)

    def _trial(self, judge: Any, X: FloatArray, y: FloatArray) -> _Trial:
        fresh, best = self._copier(judge), math.inf

        def trial(lags: tuple[int, ...], columns: IntArray) -> tuple[float, Any]:
            nonlocal best
            inputs, model = X[:, columns], fresh(lags)
            if hasattr(model, "fit_below"):
                model = model.fit_below(inputs, y, self.criterion, best)
            else:
                model = model.fit(inputs, y)
            score = self._score(model, inputs, y)
            best = min(best, score)
            return score, model

        return trial

    def _linear_trial(self, X: FloatArray, y: FloatArray) -> _Trial:
        """Every subset's sum of squares follows from one QR factorisation, whatever the rows."""
        triangle = np.linalg.qr(np.column_stack([np.ones(len(y)), X, y]), mode="r")
        factor = np.asarray(triangle).T.copy()

        def trial(lags: tuple[int, ...], columns: IntArray) -> tuple[float, Any]:
            kept = np.append(0, columns + 1)
            errors = least_squares(factor[kept], factor[-1])[1]
            ssr = float(errors @ errors)
            return information_criterion(self.criterion, ssr, len(y), len(kept)), None

        return trial

    def _copier(self, estimator: Any) -> Callable[[tuple[int, ...]], Any]:
        """Unfitted copies, seeded by their lag orders."""
        if type(estimator) is LeastSquares:
            return lambda lags: LeastSquares()
        fresh, seed = seeded_clones(estimator), self.random_state
        return lambda lags: fresh(None if seed is None else derive_seed(seed, *lags))

    def _score(self, model: Any, X: FloatArray, y: FloatArray) -> float:
        if hasattr(model, "information_criterion"):
            score = float(model.information_criterion(self.criterion))
            return math.inf if math.isnan(score) else score
        errors = y - model.predict(X)
        size = getattr(model, "n_parameters_", X.shape[1] + 1)
        return information_criterion(self.criterion, float(errors @ errors), len(y), size)

    def _refit(self, X: FloatArray, y: FloatArray) -> None:
        refit(self.estimator_, X[:, self.columns_], y)

    def _predict(self, X: FloatArray) -> FloatArray:
        return np.asarray(self.estimator_.predict(X[:, self.columns_]))

    def details(self, X: FloatArray) -> Details:
        """The orders, as `lags_0`, `lags_1` and so on, and the chosen model's own details."""
        orders: Details = {f"lags_{block}": lags for block, lags in enumerate(self.lags_)}
        return orders | details_of(self.estimator_, X[:, self.columns_])

    def _facts(self) -> dict[str, object]:
        model = self.estimator_
        chosen = model.summary() if isinstance(model, Regressor) else repr(model)
        return {"lags": self.lags_, self.criterion.upper(): self.criterion_, "model": chosen}


def _columns(lags: tuple[int, ...], blocks: tuple[int, ...], total: int) -> IntArray:
    kept, start = list[int](), 0
    for order, width in zip(lags, blocks, strict=True):
        kept += range(start, start + order)
        start += width
    return np.array([*kept, *range(start, total)])
