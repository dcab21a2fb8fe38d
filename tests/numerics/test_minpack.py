import numpy as np
import pytest
from scipy.optimize import leastsq

from macronets.numerics import minpack, perceptron

N = 203


def plain_fit(theta, columns, y, context, max_iter, tol):
    """LMDER on the errors and the Jacobian as they are."""
    problem = perceptron.problem_of(columns, y, context)

    def errors(trial):
        out = np.empty(N)
        perceptron.residuals(trial, problem, out)
        return -out

    def derivatives(trial):
        errors(trial)
        out = np.empty((len(trial), N))
        perceptron.jacobian(trial, problem, out)
        return out.T

    options = {"ftol": tol, "xtol": tol, "maxfev": max_iter + 1, "full_output": True}
    estimates, _, counts, *_ = leastsq(errors, theta, Dfun=derivatives, **options)
    return estimates, counts["njev"]


@pytest.mark.parametrize("max_iter", [1, 15])
@pytest.mark.parametrize("second_input", [1.0, 0.0])  # zeros make the Jacobian singular
def test_the_rotation_leaves_minpacks_steps_as_they_are(max_iter, second_input):
    rng = np.random.default_rng(0)
    columns = rng.normal(size=(2, N)) * [[1.0], [second_input]]
    y = np.cos(columns[0]) + 0.3 * rng.normal(size=N)
    problem = rng.normal(size=9), columns, y, 0.1 * rng.normal(size=(2, N)), max_iter, 1e-10
    estimates, jacobians = minpack.fit(*problem)
    expected, expected_jacobians = plain_fit(*problem)
    np.testing.assert_allclose(estimates, expected, rtol=1e-5)
    assert jacobians == expected_jacobians
