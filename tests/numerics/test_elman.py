import numpy as np
import pytest
from scipy.special import expit
from support import numerical_jacobian

from macronets.numerics import elman, perceptron

N, D, Q = 60, 2, 3
FORWARD = 1 + Q * (D + 2)
KINDS = pytest.mark.parametrize("size", [FORWARD, FORWARD + Q * Q], ids=["feedforward", "elman"])


def problem(size):
    rng = np.random.default_rng(0)
    return rng.uniform(-1, 1, size), rng.normal(size=(N, D)), rng.normal(size=N)


def network(theta, x, previous):
    """Equation 4: the output and the new state."""
    units = theta[1:FORWARD].reshape(Q, D + 2)
    signal = units[:, 1] + units[:, 2:] @ x
    if len(theta) > FORWARD:
        signal = signal + theta[FORWARD:].reshape(Q, Q) @ previous
    return theta[0] + units[:, 0] @ expit(signal), expit(signal)


def plain_newton(theta, X, y, spread, bound):
    """(A2) to (A4), with G itself, a linear solve, and partial derivatives by differences."""
    p = len(theta)
    state, delta, information = np.full(Q, 0.5), np.zeros((p, Q)), np.eye(p) / spread
    errors = []
    for x, target in zip(X, y, strict=True):
        partials = numerical_jacobian(
            lambda both, x=x: np.hstack(network(both[:p], x, both[p:])), np.append(theta, state)
        )
        total = partials[:p] + delta @ partials[p:]
        gradient, delta = total[:, 0], total[:, 1:]
        output, state = network(theta, x, state)
        errors.append(target - output)
        information += np.outer(gradient, gradient)
        theta = theta + np.linalg.solve(information, gradient) * errors[-1]
        theta[FORWARD:] = theta[FORWARD:].clip(-bound, bound)
    return theta, errors


@KINDS
def test_run_follows_equation_4(size):
    theta, X, _ = problem(size)
    outputs, states = elman.run(theta, X, Q)
    assert (states[0] == 0.5).all()
    for t in range(N):
        expected = np.hstack(network(theta, X[t], states[t]))
        np.testing.assert_allclose([outputs[t], *states[t + 1]], expected, atol=1e-13)


@KINDS
def test_the_derivative_recursion_agrees_with_finite_differences(size):
    theta, X, _ = problem(size)
    states = elman.run(theta, X, Q)[1]
    slopes, gradients = np.zeros((N + 1, Q, size)), np.empty((N, size))
    for t in range(N):
        elman.differentiate(theta, X[t], *states[t : t + 2], *slopes[t : t + 2], gradients[t])
    expected = numerical_jacobian(lambda moved: elman.run(moved, X, Q)[0], theta)
    np.testing.assert_allclose(gradients.T, expected, atol=1e-8)


@KINDS
@pytest.mark.parametrize("bound", [0.3, elman.feedback_bound(Q)])
def test_the_newton_pass_agrees_with_the_plain_version(size, bound):
    theta, X, y = problem(size)
    expected, honest = plain_newton(theta, X, y, 5.0, bound)
    errors = elman.recursive_newton(theta, X, y, Q, 5.0, bound)
    np.testing.assert_allclose(errors, honest, atol=1e-5)
    np.testing.assert_allclose(theta, expected, atol=1e-5)
    assert (np.abs(theta[FORWARD:]) <= bound).all()


def test_the_conditional_jacobian_agrees_with_finite_differences():
    theta, X, y = problem(FORWARD)
    context = np.random.default_rng(1).normal(size=(Q, N))
    data, errors = perceptron.problem_of(X.T.copy(), y, context), np.empty(N)

    def fitted(moved):
        perceptron.residuals(moved, data, errors)
        return y - errors

    expected, found = numerical_jacobian(fitted, theta), np.empty((FORWARD, N))
    fitted(theta)
    perceptron.jacobian(theta, data, found)
    np.testing.assert_allclose(found, expected, atol=1e-8)
