import platform
import re

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special
from support import numerical_jacobian

from macronets.numerics import perceptron
from macronets.numerics.activations import squash
from macronets.numerics.jit import kernel
from macronets.numerics.linalg import cholesky_solve, least_squares
from macronets.numerics.normal_equations import cross_products, solve_damped, workspace
from macronets.numerics.vectors import logistic


@kernel
def logistic_in_place(x):
    for t in range(x.size):
        x[t] = logistic(x[t])


def test_logistic_agrees_with_scipy_to_rounding():
    x = np.concatenate([np.linspace(-700, 700, 20001), np.linspace(-3, 3, 20001)])
    ours = x.copy()
    logistic_in_place(ours)
    np.testing.assert_allclose(ours, special.expit(x), rtol=2e-15)


def test_logistic_saturates_and_passes_nan_on():
    x = np.array([-np.inf, -1e300, 1e300, np.inf, np.nan])
    logistic_in_place(x)
    np.testing.assert_allclose(x, [0, 0, 1, 1, np.nan], atol=1e-300)


@given(st.lists(st.floats(), max_size=50), st.floats(-50, 50))
def test_squashing_in_blocks_gives_the_logistic_bit_for_bit(values, bias):
    ours, plain = np.array(values), np.array(values) + bias
    squash(ours, bias)
    logistic_in_place(plain)
    np.testing.assert_array_equal(ours, plain)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="reads x86 assembly")
def test_a_loop_over_the_logistic_compiles_to_vector_instructions():
    fresh = numba.njit(logistic_in_place.__wrapped__)  # a kernel does not show its assembly
    fresh(np.zeros(4))
    assert re.search(r"divpd", fresh.inspect_asm(fresh.signatures[0]))


@given(st.integers(1, 30), st.integers(1, 70), st.integers(0, 999))
def test_cross_products_in_single_precision_agree_with_numpy(p, n, seed):
    rows, gram, *_ = workspace(p, n)
    rows[: p + 1] = np.random.default_rng(seed).standard_normal((p + 1, n))
    cross_products(rows.astype(np.float32), gram)
    found = gram[: len(rows), : len(rows)]
    np.testing.assert_allclose(np.triu(found), np.triu(rows @ rows.T), atol=1e-4)


@given(st.integers(1, 30), st.integers(1, 70), st.integers(0, 999))
def test_damped_normal_equations_agree_with_numpy(p, n, seed):
    rng = np.random.default_rng(seed)
    rows, gram, upper, scaled = workspace(p, n)
    rows[: p + 1] = rng.standard_normal((p + 1, n))
    cross_products(rows, gram)
    expected = rows @ rows.T
    np.testing.assert_allclose(
        np.triu(gram[: len(rows), : len(rows)]), np.triu(expected), atol=1e-12
    )
    scale, solution = rng.uniform(1, 2, p), np.empty(p)
    assert solve_damped(gram, 0.1, scale, upper, scaled, solution)
    wanted = np.linalg.solve(expected[:p, :p] + 0.1 * np.diag(scale), expected[:p, p])
    np.testing.assert_allclose(solution, wanted, atol=1e-10)


def test_solvers_refuse_a_singular_matrix():
    rows, gram, upper, scaled = workspace(2, 10)
    rows[0] = 1.0
    cross_products(rows, gram)
    assert not solve_damped(gram, 0.0, np.ones(2), upper, scaled, np.empty(2))
    assert not cholesky_solve(np.ones((2, 2)), np.ones(2))


@given(st.integers(1, 8), st.integers(0, 999))
def test_least_squares_and_cholesky_agree_with_lapack(p, seed):
    rng = np.random.default_rng(seed)
    columns, y = rng.standard_normal((p, 30)), rng.standard_normal(30)
    expected = np.linalg.lstsq(columns.T, y)[0]
    coefficients, residuals = least_squares(columns, y)
    np.testing.assert_allclose(coefficients, expected, atol=1e-12)
    np.testing.assert_allclose(residuals, y - expected @ columns, atol=1e-12)
    right = columns @ y
    assert cholesky_solve(columns @ columns.T, right)
    np.testing.assert_allclose(right, expected, atol=1e-10)


def test_least_squares_gives_a_redundant_column_zero():
    a, b = np.random.default_rng(0).standard_normal((2, 40))
    coefficients, _ = least_squares(np.array([a, b, a - b]), 2 * a + 3 * b)
    np.testing.assert_allclose(coefficients, [2, 3, 0], atol=1e-12)


@pytest.mark.parametrize("skip", [False, True])
def test_network_jacobian_agrees_with_finite_differences(skip):
    rng = np.random.default_rng(1)
    columns, theta = rng.standard_normal((3, 25)), rng.standard_normal(11 + 3 * skip)
    problem = perceptron.problem_of(columns, np.zeros(25), np.zeros((2, 25)))
    analytic = np.empty((len(theta), 25))
    perceptron.residuals(theta, problem, np.empty(25))
    perceptron.jacobian(theta, problem, analytic)
    numerical = numerical_jacobian(lambda t: perceptron.predict(t, columns, 2), theta)
    np.testing.assert_allclose(analytic, numerical, atol=1e-8)


@pytest.mark.parametrize("scale", [1e-45, 1.0, 1e45])
def test_levenberg_marquardt_finds_least_squares_beyond_the_range_of_single_precision(scale):
    rng = np.random.default_rng(3)
    columns, y, theta = rng.standard_normal((2, 100)), rng.standard_normal(100), np.zeros(3)
    perceptron.fit(theta, columns, scale * y, np.zeros((0, 100)), 200, 1e-14)
    expected = np.linalg.lstsq(np.column_stack([np.ones(100), columns.T]), y)[0]
    np.testing.assert_allclose(theta / scale, expected, atol=1e-7)


def test_levenberg_marquardt_recovers_a_network_and_agrees_with_minpack():
    rng = np.random.default_rng(2)
    columns, truth = rng.standard_normal((2, 800)), np.array([0.5, 3.0, -0.5, 2.0, -1.0])
    y = perceptron.predict(truth, columns, 1) + 0.05 * rng.standard_normal(800)
    start = np.array([0.0, 1.0, 0.0, 0.3, 0.1])
    theta = start.copy()
    ssr, _ = perceptron.fit(theta, columns, y, np.zeros((1, 800)), 200, 1e-14)
    peer = optimize.least_squares(
        lambda t: perceptron.predict(t, columns, 1) - y, start, method="lm", ftol=1e-14
    )
    np.testing.assert_allclose(theta, truth, atol=0.05)
    np.testing.assert_allclose(theta, peer.x, atol=1e-5)
    assert ssr == pytest.approx(2 * peer.cost)
