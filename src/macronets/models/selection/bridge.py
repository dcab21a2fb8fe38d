"""The marginal bridge estimator (Huang, Horowitz and Ma 2008; Kock and Terasvirta 2016, eq. 5)."""

from typing import Literal

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.checks import require_at_least
from macronets.models.selection.base import require_probability
from macronets.models.selection.validation import CrossValidatedSelector
from macronets.numerics.candidates import Moments
from macronets.numerics.nested import extend_basis


def critical_penalty(correlations: FloatArray, gamma: float) -> FloatArray:
    """The lambda / n below which eq. 5 gives a standardised column a coefficient other than 0."""
    constant = 2 / (2 - gamma) * (2 * (1 - gamma) / (2 - gamma)) ** (1 - gamma)
    return np.asarray(constant * np.abs(correlations) ** (2 - gamma))


class MarginalBridge(CrossValidatedSelector):
    """Keep the columns that survive a penalised regression of y on each one alone.

    A column survives while the penalty is below a threshold that rises with its absolute
    correlation with y. Cross-validating the penalty is therefore choosing how many of the most
    correlated columns stay. Their coefficients are then estimated together by least squares.

    Parameters
    ----------
    max_variables
        The most columns that are kept.
    cv, folds, gap
        As for `QuickNet`.
    gamma
        The exponent of the penalty. It sets the scale of `penalties_` and not the selection.

    Attributes
    ----------
    order_, penalties_
        The most correlated columns, and the lambda / n at which each leaves, for standardised y.
    cv_errors_
        The held-out mean squared error with 0, 1, ... of them, relative to the variance of y.
    """

    def __init__(
        self,
        max_variables: int = 10,
        cv: Literal["kfold", "hv_block"] = "kfold",
        folds: int = 10,
        gap: int | None = None,
        gamma: float = 0.5,
    ) -> None:
        super().__init__(max_variables, cv, folds, gap)
        self.gamma = gamma

    def _select(self, X: FloatArray, y: FloatArray, moments: Moments) -> IntArray:
        require_at_least(1, max_variables=self.max_variables)
        require_probability(gamma=self.gamma)
        n = len(y)
        means, weights = moments
        correlations = np.abs(y @ X - y.sum() * means) * weights
        most = min(self.max_variables, int(np.count_nonzero(correlations)), n - 2)
        self.order_ = np.argsort(-correlations, kind="stable")[:most]
        self.penalties_ = critical_penalty(correlations[self.order_], self.gamma)
        basis = np.full((most + 1, n), n**-0.5)
        basis[1:] = X.T[self.order_] - means[self.order_, None]
        adds = np.array([extend_basis(basis, size) for size in range(1, most + 1)], dtype=np.bool_)
        size = self._best_size(basis, y)
        return np.asarray(self.order_[:size][adds[:size]])

    def _facts(self) -> dict[str, object]:
        return super()._facts() | {"ranking": self.order_, "CV error by size": self.cv_errors_}
