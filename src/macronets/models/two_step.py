"""The feedforward and Elman networks of Kuan and Liu (1995), estimated in two steps."""

from typing import ClassVar

import numpy as np
from sklearn.utils import check_random_state

from macronets.arrays import FloatArray
from macronets.checks import require_at_least, require_not_negative, require_one_of
from macronets.errors import InputError
from macronets.models.base import Details, Regressor
from macronets.numerics import elman
from macronets.numerics.columns import location_and_scale, varying
from macronets.numerics.perceptron import parameter_count


def predictive_stochastic_complexity(errors: FloatArray, skipped: int) -> float:
    """PSC of Kuan and Liu (1995, eq. 8), from a Newton pass's errors less the first `skipped`."""
    counted = errors[skipped:]
    return float(np.square(counted).mean())


def errors_to_skip(burn_in: int | None, rows: int, inputs: int) -> int:
    """`burn_in` if given; otherwise inputs + 65 (footnote 1), but at most half of the rows."""
    if burn_in is None:
        return min(inputs + 65, rows // 2)
    require_at_least(0, burn_in=burn_in)
    if burn_in >= rows:
        raise InputError(f"burn_in is {burn_in}, which leaves none of the {rows} rows for PSC")
    return burn_in


class FeedforwardNetwork(Regressor):
    """One layer of logistic units, by recursive Newton and then nonlinear least squares.

    The first step passes once through the rows, which must be in order of time, and yields the
    predictive stochastic complexity (PSC). The second starts Levenberg-Marquardt where the first
    ended (Kuan and Liu 1995, section 3.3). `PSCSearch` chooses the lags and hidden units.

    Parameters
    ----------
    hidden_units
        The number of logistic units, q.
    starts
        The pass starts from the best fitting of this many standard normal draws.
    burn_in
        The first errors, which PSC leaves out. By default 65 more than there are inputs, but at
        most half of the rows.
    refine
        Whether to take the second step.
    standardize
        Estimate on standardised X and y. Without this, as in the paper, the draws and the first
        Newton matrix suit data of about unit size only.
    max_iter, tol
        The second step stops after `max_iter` iterations, or when one lowers the sum of squares by
        less than the share `tol`.
    random_state
        Seeds the draws.

    Attributes
    ----------
    intercept_, output_weights_, biases_, input_weights_
        beta_0, beta_i, gamma_i0 and gamma_ij in the units of the data, with a row for each unit.
    honest_errors_, psc_
        The first step's one-step errors, and their mean square after the burn-in.
    ssr_, n_iter_
        The final sum of squared residuals, and the iterations of the second step.
    """

    sequential: ClassVar[bool] = False

    def __init__(
        self,
        hidden_units: int = 2,
        *,
        starts: int = 10,
        burn_in: int | None = None,
        refine: bool = True,
        standardize: bool = True,
        max_iter: int = 100,
        tol: float = 1e-6,
        random_state: int | None = None,
    ) -> None:
        self.hidden_units = hidden_units
        self.starts = starts
        self.burn_in = burn_in
        self.refine = refine
        self.standardize = standardize
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        require_at_least(
            1, hidden_units=self.hidden_units, starts=self.starts, max_iter=self.max_iter
        )
        require_one_of((True, False), refine=self.refine, standardize=self.standardize)
        require_not_negative(tol=self.tol)
        skipped = errors_to_skip(self.burn_in, *X.shape)
        self._choose_units(X, y)
        inputs, target = self._scaled(X), (y - self._y_mean) / self._y_scale

        self._units = units = int(self.hidden_units)
        self._recursive = self._best_start(inputs, target)
        spread = 100.0 / (float(np.mean(target**2)) or 1.0)
        errors = elman.recursive_newton(
            self._recursive, inputs, target, units, spread, elman.feedback_bound(units)
        )
        if not np.isfinite(self._recursive).all():
            raise InputError("the Newton pass overflowed: rescale the data or set standardize=True")
        self.honest_errors_ = self._y_scale * errors
        self.psc_ = predictive_stochastic_complexity(self.honest_errors_, skipped)

        self._theta = self._recursive[: parameter_count(X.shape[1], units, skip=False)].copy()
        self.n_iter_ = 0
        if self.refine:
            columns, context = np.ascontiguousarray(inputs.T), self._context(inputs)
            _, self.n_iter_ = elman.refine(
                self._theta, columns, target, context, int(self.max_iter), float(self.tol)
            )
        self.ssr_ = float(np.sum((y - self._predict(X)) ** 2))
        self._publish()

    def _choose_units(self, X: FloatArray, y: FloatArray) -> None:
        self._x_mean, scale = np.zeros(X.shape[1]), np.ones(X.shape[1])
        self._y_mean, self._y_scale = 0.0, 1.0
        if self.standardize:
            self._x_mean, scale = location_and_scale(X)
            self._y_mean, self._y_scale = map(float, location_and_scale(y))
        # Nothing corrects the random weights of a constant column, so it is switched off.
        self._x_factor: FloatArray = varying(X) / scale

    def _scaled(self, X: FloatArray) -> FloatArray:
        return (X - self._x_mean) * self._x_factor

    def _best_start(self, X: FloatArray, y: FloatArray) -> FloatArray:
        units, bound = self._units, elman.feedback_bound(self._units)
        forward = parameter_count(X.shape[1], units, skip=False)
        size = forward + (units**2 if self.sequential else 0)
        draws: FloatArray = check_random_state(self.random_state).randn(self.starts, size)
        draws[:, forward:] = draws[:, forward:].clip(-bound, bound)
        losses = [np.sum((y - elman.run(theta, X, units)[0]) ** 2) for theta in draws]
        return np.array(draws[np.argmin(losses)])

    def _context(self, X: FloatArray) -> FloatArray:
        """What the last state adds to the signal of each unit at each row."""
        return np.zeros((self._units, len(X)))

    def _predict(self, X: FloatArray) -> FloatArray:
        inputs, negated = self._scaled(X), np.empty(len(X))
        context = self._context(inputs)
        problem = (inputs.T.copy(), np.zeros(len(X)), np.empty_like(context), context)
        elman.residuals(self._theta, problem, negated)
        return self._y_mean - self._y_scale * negated

    def _publish(self) -> None:
        units = self._theta[1:].reshape(self._units, -1)
        self.n_parameters_ = len(self._recursive)
        self.intercept_ = self._y_mean + self._y_scale * float(self._theta[0])
        self.output_weights_ = self._y_scale * units[:, 0]
        self.input_weights_ = units[:, 2:] * self._x_factor
        self.biases_ = units[:, 1] - self.input_weights_ @ self._x_mean

    def details(self, X: FloatArray) -> Details:
        """The size of the network and its PSC."""
        return {"lags": self.n_features_in_, "hidden_units": self._units, "psc": self.psc_}

    def _facts(self) -> dict[str, object]:
        return {
            "hidden units": self._units,
            "PSC": self.psc_,
            "SSR": self.ssr_,
            "NLS iterations": self.n_iter_,
            "intercept": self.intercept_,
            "output weights": self.output_weights_,
            "biases": self.biases_,
            "input weights": self.input_weights_,
        }


class ElmanNetwork(FeedforwardNetwork):
    """A network whose hidden units also see their own last values (Kuan and Liu 1995, eq. 4).

    The parameters and attributes are those of `FeedforwardNetwork`. The first step is the recurrent
    Newton algorithm (A2)-(A4), with each feedback weight truncated to below 4 / q in size. The
    second step holds the feedback weights and the lagged states at the first step's estimates, and
    so does `predict`.

    `predict` treats its rows as consecutive periods and starts from a state of one half. To carry
    the state into a test period, pass the training rows too, as `Direct` does.

    Attributes
    ----------
    feedback_weights_
        delta_il: the weight in unit i of the last value of unit l.
    """

    sequential = True

    @property
    def feedback_weights_(self) -> FloatArray:
        return self._recursive[len(self._theta) :].reshape(self._units, self._units)

    def _context(self, X: FloatArray) -> FloatArray:
        _, states = elman.run(self._recursive, X, self._units)
        return self.feedback_weights_ @ states[:-1].T

    def _facts(self) -> dict[str, object]:
        return super()._facts() | {"feedback weights": self.feedback_weights_}
