"""The linear benchmark for the conditional median."""

import numpy as np

from macronets.arrays import FloatArray
from macronets.models.base import Regressor
from macronets.numerics.columns import location_and_scale, varying
from macronets.statistics.criteria import information_criterion


def laplace_criterion(name: str, absolute_errors: float, n: int, parameters: float) -> float:
    """2 log(mean |e|) + parameters * penalty / n: the criterion under a Laplace likelihood."""
    return information_criterion(name, absolute_errors**2 / n, n, parameters)


class LeastAbsoluteDeviations(Regressor):
    """Linear median regression with an intercept, solved exactly as a linear programme.

    Attributes
    ----------
    intercept_, coef_
        The estimates. A constant column gets zero.
    loss_
        The sum of absolute residuals.
    """

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        from scipy.optimize import linprog

        (x_mean, x_scale), (y_mean, y_scale) = location_and_scale(X), location_and_scale(y)
        moving = varying(X)
        design = np.vstack([np.ones(len(y)), ((X - x_mean) / x_scale).T[moving]])
        # The dual has one constraint for each coefficient, which is then its multiplier.
        dual = linprog(
            (y_mean - y) / y_scale,
            A_eq=design,
            b_eq=np.zeros(len(design)),
            bounds=(-1, 1),
            options={"presolve": False},
        )
        if not dual.success:
            raise ArithmeticError(f"the median regression was not solved: {dual.message}")
        coefficients = -y_scale * dual.eqlin.marginals
        self.coef_ = np.zeros(X.shape[1])
        self.coef_[moving] = coefficients[1:] / x_scale[moving]
        self.intercept_ = float(y_mean + coefficients[0] - x_mean @ self.coef_)
        self.loss_, self.n_rows_ = float(np.abs(y - self._predict(X)).sum()), len(y)
        self.n_parameters_ = X.shape[1] + 1

    def _predict(self, X: FloatArray) -> FloatArray:
        return self.intercept_ + X @ self.coef_

    def information_criterion(self, name: str = "sic") -> float:
        """The fit's "aic", "sic" or "hq" under a Laplace likelihood."""
        self._require_fit()
        return laplace_criterion(name, self.loss_, self.n_rows_, self.n_parameters_)

    def _facts(self) -> dict[str, object]:
        return {"intercept": self.intercept_, "coefficients": self.coef_, "sum of |e|": self.loss_}
