"""What the selectors share: least squares on the columns that they choose."""

from numbers import Real

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.errors import InputError
from macronets.models.base import Details, Regressor
from macronets.numerics.candidates import Moments, means_and_weights
from macronets.numerics.columns import varying
from macronets.numerics.linalg import least_squares

# A sum of squared residuals below this share of the variation in y is an exact fit.
EXACT_FIT = 1e-20


def centred_least_squares(columns: FloatArray, y: FloatArray) -> tuple[float, FloatArray, float]:
    """The intercept, slopes and sum of squared residuals of y on the rows of `columns`."""
    means, level = columns.mean(axis=1), y.mean()
    design = np.ones((len(columns) + 1, len(y)))
    design[1:] = columns - means[:, None]
    estimates, residuals = least_squares(design, y - level)
    slopes = estimates[1:]
    return float(level + estimates[0] - means @ slopes), slopes, float(residuals @ residuals)


def require_probability(**settings: object) -> None:
    """Refuse a setting that is not a number strictly between zero and one."""
    for name, value in settings.items():
        if not (isinstance(value, Real) and 0.0 < float(value) < 1.0):
            raise InputError(f"{name} must be a number between 0 and 1, not {value!r}")


class Selector(Regressor):
    """A linear regression on a chosen subset of the columns. The intercept is always kept.

    A subclass writes `_select`, which gets X stored in either order, a centred y of unit length,
    and X's `means_and_weights`. It must change none of them.

    Attributes
    ----------
    support_
        The indices of the chosen columns, ascending. `refit` keeps them.
    intercept_, coef_
        The least-squares estimates, with one coefficient for every column of X: zero outside the
        support.
    ssr_
        The sum of squared residuals.
    """

    def details(self, X: FloatArray) -> Details:
        """The number of columns chosen."""
        return {"selected": len(self.support_)}

    def fit_candidates(self, columns: FloatArray, y: FloatArray, moments: Moments) -> None:
        """`fit` on candidates that are finite and held as rows, without checking or copying."""
        self.n_features_in_ = len(columns)
        self._fit(columns.T, y, moments)

    def _select(self, X: FloatArray, y: FloatArray, moments: Moments) -> IntArray:
        raise NotImplementedError

    def _fit(self, X: FloatArray, y: FloatArray, moments: Moments | None = None) -> None:
        target = y - y.mean()
        constant = not varying(y)
        target *= 0.0 if constant else 1.0 / np.linalg.norm(target)
        self.support_ = np.sort(self._select(X, target, moments or means_and_weights(X)))
        self.n_parameters_ = len(self.support_) + 1
        self._refit(X, y)

    def _refit(self, X: FloatArray, y: FloatArray) -> None:
        self.intercept_, slopes, self.ssr_ = centred_least_squares(X.T[self.support_], y)
        self.coef_ = np.zeros(X.shape[1])
        self.coef_[self.support_] = slopes

    def _predict(self, X: FloatArray) -> FloatArray:
        return self.intercept_ + X[:, self.support_] @ self.coef_[self.support_]

    def _facts(self) -> dict[str, object]:
        return {
            "columns": self.support_,
            "coefficients": self.coef_[self.support_],
            "intercept": self.intercept_,
            "SSR": self.ssr_,
        }
