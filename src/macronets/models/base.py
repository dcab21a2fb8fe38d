"""What all the regressors share: input checks, refitting, and a summary."""

from functools import cache
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from macronets.arrays import FloatArray

Details = dict[str, float | int | str]


def _is_plain(array: Any, dimensions: int) -> bool:
    """Whether scikit-learn's checks, which cost more than a small fit, would change nothing."""
    return bool(
        type(array) is np.ndarray
        and array.dtype == np.float64
        and array.ndim == dimensions
        and array.size > 0
        and array.flags.writeable
        and np.isfinite(array).all()
    )


class Regressor(RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """A scikit-learn regressor that can also re-estimate a specification it has chosen.

    A subclass writes `_fit` and `_predict`, which get finite, C-contiguous float arrays and must
    not change them. `_fit` sets `n_parameters_`.
    """

    n_parameters_: float

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Choose the specification and estimate it."""
        self._fit(*self._checked(X, y, reset=True))
        return self

    def refit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Estimate the coefficients again, keeping the specification that `fit` chose."""
        self._require_fit()
        self._refit(*self._checked(X, y, reset=False))
        return self

    def predict(self, X: ArrayLike) -> FloatArray:
        """The fitted function at each row of X."""
        return self._predict(self._checked_rows(X))

    def details(self, X: FloatArray) -> Details:
        """What a backtest records beside the forecast made from the last row of X."""
        return {}

    def summary(self) -> str:
        """The fitted model, for reading."""
        self._require_fit()
        title = type(self).__name__
        facts = {"inputs": self.n_features_in_, "parameters": self.n_parameters_, **self._facts()}
        width = max(map(len, facts))
        with np.printoptions(precision=4, linewidth=96 - width):
            shown = [f"{v:.6g}" if isinstance(v, float) else str(v) for v in facts.values()]
        lines = [
            f"{name:<{width}}  " + text.replace("\n", "\n" + " " * (width + 2))
            for name, text in zip(facts, shown, strict=True)
        ]
        return "\n".join([title, "=" * len(title), *lines])

    @classmethod
    @cache
    def _get_param_names(cls) -> list[str]:
        # Each clone reads the signature several times, which costs more than a small fit.
        return list(super()._get_param_names())

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        raise NotImplementedError

    def _predict(self, X: FloatArray) -> FloatArray:
        raise NotImplementedError

    def _refit(self, X: FloatArray, y: FloatArray) -> None:
        self._fit(X, y)

    def _facts(self) -> dict[str, object]:
        """The lines that the model adds to `summary`."""
        return {}

    def _require_fit(self) -> None:
        if not hasattr(self, "n_features_in_"):
            check_is_fitted(self)

    def _fits_columns(self, X: Any) -> bool:
        return X.shape[1] == self.n_features_in_ and not hasattr(self, "feature_names_in_")

    def _checked(self, X: Any, y: Any, reset: bool) -> tuple[FloatArray, FloatArray]:
        plain = _is_plain(X, 2) and _is_plain(y, 1) and len(X) == len(y) > 1
        if plain and reset:
            self.n_features_in_: int = X.shape[1]
            self.__dict__.pop("feature_names_in_", None)
        elif not (plain and self._fits_columns(X)):
            X, y = validate_data(
                self, X, y, reset=reset, dtype=np.float64, y_numeric=True, ensure_min_samples=2
            )
        return np.require(X, float, ["C", "W"]), np.require(y, float, ["C", "W"])

    def _checked_rows(self, X: Any) -> FloatArray:
        self._require_fit()
        if not (_is_plain(X, 2) and self._fits_columns(X)):
            X = validate_data(self, X, reset=False, dtype=np.float64)
        return np.require(X, float, ["C", "W"])


def refit(estimator: Any, X: FloatArray, y: FloatArray) -> None:
    """Re-estimate any regressor: by `refit` if it has one, and otherwise from scratch."""
    # By the class, since a search has a parameter of that name.
    (estimator.refit if callable(getattr(type(estimator), "refit", None)) else estimator.fit)(X, y)


def details_of(estimator: Any, X: FloatArray) -> Details:
    """`Regressor.details` for any regressor."""
    return estimator.details(X) if isinstance(estimator, Regressor) else {}
