import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import expit
from support import numerical_jacobian

from macronets.numerics import gates
from macronets.numerics.alternation import alternate
from macronets.numerics.gate_scan import Scan

RNG = np.random.default_rng(0)
X = RNG.normal(size=(80, 2))
Y = np.sin(2 * X[:, 0]) + X[:, 1] + 0.1 * RNG.normal(size=80)
Z = np.column_stack([np.ones(80), X])
THETA = {
    1: np.array([1.0, -0.5, -0.3, 0.4, 2.0, 0.5]),
    2: np.array([1.0, -0.5, -0.3, 1.2, 0.4, 2.0, -1.0, 0.5]),
}


def plain_design(theta, edges):
    """Eq. 14, with the difference of logistics of eq. 3, or eq. 5."""
    blocks = [] if edges == 2 else [Z]
    for gate in theta.reshape(-1, 2 + edges):
        index = X @ gate[:2]
        level = expit(index - gate[2]) - (expit(index - gate[3]) if edges == 2 else 0)
        blocks.append(level[:, None] * Z)
    return np.hstack(blocks)


def plain_residuals(theta, edges):
    design = plain_design(theta, edges)
    return Y - design @ np.linalg.lstsq(design, Y)[0]


def problem(edges, least=0.0):
    return gates.problem_of(X.T.copy(), Z.T.copy(), Y, 2, edges, least)


@pytest.mark.parametrize("edges", [1, 2])
def test_residuals_and_gradient_are_those_of_the_concentrated_regression(edges):
    theta, data = THETA[edges], problem(edges)
    errors, derivatives = np.empty(80), np.empty((len(theta), 80))
    gates.residuals(theta, data, errors)
    gates.jacobian(theta, data, derivatives)
    np.testing.assert_allclose(errors, plain_residuals(theta, edges), atol=1e-10)
    numerical = numerical_jacobian(lambda t: np.sum(plain_residuals(t, edges) ** 2), theta)
    np.testing.assert_allclose(-2 * derivatives @ errors, numerical, rtol=1e-5, atol=1e-7)
    np.testing.assert_allclose(derivatives @ plain_design(theta, edges), 0, atol=1e-9)


@pytest.mark.parametrize(
    ("edges", "gate"),
    [(1, [50, 0, 90]), (1, [50, 0, -90]), (2, [200, 0, 0, 5]), (2, [1, 0, 40, 41])],
)
def test_a_gate_that_covers_too_few_rows_is_infeasible(edges, gate):
    theta, errors = THETA[edges].copy(), np.empty(80)
    gates.residuals(theta, problem(edges, least=8), errors)
    assert np.isfinite(errors).all()
    theta[: len(gate)] = gate
    gates.residuals(theta, problem(edges, least=8), errors)
    assert np.isnan(errors).all()


def scan_of(edges, directions, slopes):
    old, projections = THETA[edges][: 2 + edges], directions @ X.T
    kept, errors = np.linalg.qr(plain_design(old, edges))[0], plain_residuals(old, edges)
    limits = np.quantile(projections, [1 / 3, 2 / 3], axis=1).T
    limits[:, 1] += 0 if edges == 2 else np.inf
    return Scan(projections, limits, slopes, Z, kept, errors), old, limits


@pytest.mark.parametrize("edges", [1, 2])
def test_the_scan_gives_the_fall_of_each_full_regression(edges):
    directions, slopes = np.array([[0.6, 0.8], [1.0, 0.0]]), np.array([0.5, 3.0, 40.0])
    scan, old, limits = scan_of(edges, directions, slopes)
    rows, columns = np.indices((2, 3)).reshape(2, -1)
    for k, s, gain in zip(rows, columns, scan.gains(rows, columns), strict=True):
        added = slopes[s] * np.append(directions[k], limits[k, :edges])
        left, before = plain_residuals(np.append(old, added), edges), plain_residuals(old, edges)
        assert gain == pytest.approx(1 - left @ left / (before @ before), rel=1e-3)


@settings(max_examples=25)
@given(st.integers(0, 10_000), st.sampled_from([1, 2]), st.sampled_from([1e-3, 0.1, 1, 1e3]))
def test_the_bounds_lose_no_candidate_however_gentle_or_steep(seed, edges, least):
    directions = np.random.default_rng(seed).normal(size=(60, 2))
    scan = scan_of(edges, directions, np.geomspace(least, 30 * least, 7))[0]
    gains = scan.gains(*np.indices((60, 7)).reshape(2, -1)).reshape(60, 7)
    assert (scan.bounds() >= gains - 1e-6).all()
    found = [gains[k, s] for k, s in scan.best(groups=3)]
    np.testing.assert_allclose(found, gains.T.reshape(3, -1).max(axis=1), rtol=1e-4)


def test_the_bounds_spare_nearly_all_candidates():
    scan = scan_of(2, RNG.normal(size=(200, 2)), np.geomspace(0.5, 50, 20))[0]
    [(k, s)] = scan.best()
    assert (scan.bounds() > scan.gains(np.array([k]), np.array([s]))).mean() < 0.02


def plain_alternation(psi, scaled, rounds):
    """Section 5.5, with numerical derivatives."""

    def design(flat):
        rows = flat.reshape(psi.shape)
        return plain_design((np.delete(rows, 2, axis=1) * rows[:, [2]]).ravel(), 2)

    flat, damping = psi.ravel(), 0.01
    for _ in range(rounds):
        local = np.linalg.lstsq(design(flat), Y)[0]
        errors = Y - design(flat) @ local
        J = numerical_jacobian(lambda at, local=local: design(at) @ local, flat)
        scale = np.diag((J**2).sum(axis=1)) if scaled else np.eye(len(J))
        while True:
            trial = flat + np.linalg.solve(J @ J.T + damping * scale, J @ errors)
            if np.sum((Y - design(trial) @ local) ** 2) < errors @ errors:
                break
            damping *= 10
        flat, damping = trial, damping / 10
    return flat, np.sum((Y - design(flat) @ np.linalg.lstsq(design(flat), Y)[0]) ** 2)


PSI = np.array([[0.9, -0.4, 2.0, -0.8, 0.9], [0.2, 1.0, 1.5, -1.0, 0.8]])


@pytest.mark.parametrize("scaled", [False, True])
def test_the_alternation_takes_the_steps_of_a_plain_one(scaled):
    psi, (expected, ssr) = PSI.copy(), plain_alternation(PSI, scaled, 4)
    assert alternate(psi, X.T.copy(), Z.T.copy(), Y, scaled, 0.0, 4, 0.0) == (pytest.approx(ssr), 4)
    np.testing.assert_allclose(psi.ravel(), expected, atol=1e-4)


@pytest.mark.parametrize("units", [1e-9, 1.0, 1e9])
def test_the_alternation_descends_in_any_units_and_keeps_the_restrictions(units):
    sums = []
    for rounds in (0, 1, 5, 50):
        psi = PSI.copy()
        sums.append(alternate(psi, X.T.copy(), Z.T.copy(), units * Y, False, 8.0, rounds, 1e-7)[0])
        assert (psi[:, 2] > 0).all() and (psi[:, 3] < psi[:, 4]).all()
    assert (np.diff(sums) < 0).all() and sums[-1] < 0.7 * sums[0]
