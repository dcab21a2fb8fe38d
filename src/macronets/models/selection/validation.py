"""Choosing how many of an ordered list of regressors to keep, by cross-validation."""

import math
from typing import Literal

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.checks import require_at_least, require_one_of
from macronets.errors import InputError
from macronets.models.selection.base import Selector
from macronets.numerics.nested import validation_losses


def splits(n: int, cv: str, folds: int, gap: int | None) -> IntArray:
    """Rows (a, b, c, d): estimate without observations a to d - 1, and validate on b to c - 1.

    "kfold" cuts the sample into `folds` consecutive parts. "hv_block" (Racine 2000) slides a block
    of 2v + 1 observations, about as long as such a part, over the whole sample, and also leaves
    out h = `gap` observations on each side of it. The default gap is the cube root of n.
    """
    require_one_of(("kfold", "hv_block"), cv=cv)
    require_at_least(2, folds=folds)
    if gap is not None:
        require_at_least(0, gap=gap)
    if cv == "kfold":
        parts = min(folds, n)
        edges = np.arange(parts + 1) * (n // parts) + np.minimum(np.arange(parts + 1), n % parts)
        return np.column_stack([edges[:-1], edges[:-1], edges[1:], edges[1:]])
    h, width = math.ceil(n ** (1 / 3)) if gap is None else gap, 2 * (n // (2 * folds)) + 1
    if width + 2 * h >= n:
        raise InputError(
            f"hv-block cross-validation leaves out {width + 2 * h} rows at a time, and there are "
            f"only {n}: use a smaller gap or more folds"
        )
    starts = np.arange(n - width + 1)
    return np.asarray(np.clip(starts[:, None] + np.array([-h, 0, width, width + h]), 0, n))


def cross_validate(basis: FloatArray, y: FloatArray, held_out: IntArray) -> FloatArray:
    """The held-out mean squared error of y on the first 1, 2, ... rows of an orthonormal basis.

    It is relative to the mean square of y, which has unit length, and is infinite for a model with
    more coefficients than some training sample has rows.
    """
    losses = validation_losses(np.vstack([basis, y]), held_out)
    losses[len(y) - (held_out[:, 3] - held_out[:, 0]).max() :] = np.inf
    return np.asarray(losses * len(y) / (held_out[:, 2] - held_out[:, 1]).sum())


class CrossValidatedSelector(Selector):
    """A selector that orders up to `max_variables` columns and cross-validates how many stay."""

    def __init__(
        self,
        max_variables: int = 10,
        cv: Literal["kfold", "hv_block"] = "kfold",
        folds: int = 10,
        gap: int | None = None,
    ) -> None:
        self.max_variables = max_variables
        self.cv = cv
        self.folds = folds
        self.gap = gap

    def _best_size(self, basis: FloatArray, y: FloatArray) -> int:
        """The smallest size whose held-out error is the least, rounding apart."""
        self.cv_errors_ = cross_validate(basis, y, splits(len(y), self.cv, self.folds, self.gap))
        return int(np.argmax(self.cv_errors_ <= self.cv_errors_.min() + 1e-14))
