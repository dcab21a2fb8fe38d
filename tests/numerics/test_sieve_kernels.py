import numpy as np
import pytest
from scipy import integrate, optimize, special, stats
from support import numerical_jacobian

from macronets.numerics import sieve
from macronets.numerics.sieve_bounds import project
from macronets.numerics.sieve_descent import descend

KINDS = [sieve.LOGISTIC, sieve.RADIAL, sieve.RIDGE_KERNEL, sieve.RIDGE_DERIVATIVE]


def plain_unit(kind, s, w, X):
    """Equations 4 to 6 in the paper's own parameters."""
    if kind == sieve.LOGISTIC:
        return special.expit(X @ w + s)
    if kind == sieve.RADIAL:
        return stats.norm.pdf(np.linalg.norm(X - w, axis=1) / np.exp(s))
    a = 1 / np.linalg.norm(w)
    u = (X @ (a * w) - s) / a
    if kind == sieve.RIDGE_KERNEL:
        polynomial = -0.008311297508 * (-105 + 105 * u**2 - 21 * u**4 + u**6)
    else:
        polynomial = -15 * u + 10 * u**3 - u**5
    return polynomial * np.exp(-(u**2) / 2) / np.sqrt(a)


@pytest.mark.parametrize("linear", [0, 3])
@pytest.mark.parametrize("kind", KINDS)
def test_values_follow_the_paper_and_derivatives_follow_the_values(kind, linear):
    rng = np.random.default_rng(kind)
    X, theta = rng.normal(size=(21, 3)), rng.normal(size=11 + linear)
    columns, states, fitted = X.T.copy(), np.empty((2, 4, 21), "f"), np.empty(21)
    sieve.forward(kind, theta, columns, states, np.empty(21), fitted)
    units = [u[0] * plain_unit(kind, u[1], u[2:], X) for u in theta[1:11].reshape(2, 5)]
    np.testing.assert_allclose(fitted, theta[0] + sum(units) + X[:, :linear] @ theta[11:])

    weights, analytic = rng.uniform(1, 2, 21).astype("f"), np.empty((len(theta), 21), "f")
    sieve.jacobian(theta, columns.astype("f"), states, weights, analytic)
    numerical = numerical_jacobian(lambda t: sieve.predict(kind, t, columns, 2), theta)
    np.testing.assert_allclose(
        analytic, weights * numerical, rtol=1e-6, atol=1e-5
    )  # single precision


def test_the_units_are_exact_to_rounding_far_into_their_tails():
    u = np.linspace(-60, 60, 4801)
    for kind in KINDS:
        ours = sieve.predict(kind, np.array([0.0, 1.0, 0.0, 1.0]), u[None], 1)
        np.testing.assert_allclose(ours, plain_unit(kind, 0, np.ones(1), u[:, None]), 0, 1e-12)


def test_the_printed_ridge_function_is_an_eighth_order_kernel():
    u = np.linspace(-14, 14, 2801)
    phi = sieve.predict(sieve.RIDGE_KERNEL, np.array([0.0, 1.0, 0.0, 1.0]), u[None], 1)
    moments = [integrate.trapezoid(u**k * phi, u) for k in range(9)]
    np.testing.assert_allclose(moments, [1, 0, 0, 0, 0, 0, 0, 0, -105], atol=1e-6)


def margins(theta, bounds):
    """Non-negative inside the sieve, for two inputs."""
    delta, low, high, radius = bounds
    units = theta[1 : 1 + (len(theta) - 1) // 4 * 4].reshape(-1, 4)
    left = delta - abs(theta[0]) - np.abs(units[:, 0]).sum()
    norms = np.linalg.norm(units[:, 2:], axis=1)
    return np.r_[left, units[:, 1] - low, high - units[:, 1], radius - norms]


def test_projection_gives_the_nearest_point_of_the_sieve():
    rng, bounds = np.random.default_rng(0), (2.0, -0.5, 1.0, 1.5)
    points = rng.normal(size=(60, 15)) * rng.uniform(0.1, 3, (60, 1))
    nearest = points.copy()
    for theta in nearest:
        project(theta, 2, 3, bounds)
        assert margins(theta, bounds).min() > -1e-12
    # On a convex set, no member lies at an acute angle from the projection.
    for point, own in zip(points, nearest, strict=True):
        assert ((nearest - own) @ (point - own)).max() < 1e-10


@pytest.mark.parametrize("smoothing", [0.0, 0.05])
@pytest.mark.parametrize("kind", KINDS)
def test_descent_ends_at_a_local_optimum_on_the_bounds(kind, smoothing):
    rng, bounds = np.random.default_rng(1), (0.3 if kind == 3 else 1.5, -0.4, 0.4, 0.9)
    columns = rng.normal(size=(2, 150))
    y = 2 * np.sin(2 * columns[0]) + np.abs(columns[1]) + 0.2 * rng.normal(size=150)

    def loss(theta):
        errors = y - sieve.predict(kind, theta, columns, 2)
        return 2 * np.hypot(errors, smoothing).sum() if smoothing else errors @ errors

    theta = 0.5 * rng.normal(size=11)
    reached, _ = descend(kind, theta, columns, y, 2, bounds, smoothing, 2000, 1e-12, np.inf)
    assert reached == pytest.approx(loss(theta))
    assert abs(margins(theta, bounds).min()) < 1e-9
    inside = {"type": "ineq", "fun": lambda t: margins(t, bounds)}
    nearby = optimize.Bounds(theta - 0.02, theta + 0.02)
    further = optimize.minimize(loss, theta, method="SLSQP", bounds=nearby, constraints=inside).x
    project(further, 2, 2, bounds)
    assert loss(further) > reached * (1 - 1e-7)
