"""The genetic search and BFGS, operator by operator and against plain versions."""

import genetic_reference
import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special, stats
from support import numerical_jacobian

from macronets.numerics import backpropagation, hybrid, vectors
from macronets.numerics.bfgs import bfgs
from macronets.numerics.genetic import breed, elect, genetic_search, mutations, streams, tournaments
from macronets.numerics.perceptron import parameter_count, predict


def sample(rows=150, inputs=3, seed=0):
    rng = np.random.default_rng(seed)
    columns = rng.random((inputs, rows))
    return columns, np.sin(3 * columns[0]) * columns[-1] + 0.05 * rng.standard_normal(rows)


def searched(columns, y, seed, size=10, generations=20, units=2):
    theta = np.empty(parameter_count(len(columns), units, True))
    return theta, hybrid.search(theta, columns, y, units, size, generations, 0.9, streams(seed))


@numba.njit
def vector_functions(state, x):
    out = np.empty((5, x.size), np.float32)
    for k in range(0, x.size, vectors.WIDTH):
        u, v = vectors.uniform_draw(state), vectors.load(x, k)
        vectors.store(out[0], k, u)
        vectors.store(out[1], k, vectors.exponential_draw(u))
        vectors.store(out[2], k, vectors.normal_draw(u, vectors.multiply_add(v, 0.01, 0.5)))
        vectors.store(out[3], k, vectors.rough_logistic(v))
        vectors.store(out[4], k, vectors.decay(v))
    return out


def test_the_vector_functions_agree_with_numpy():
    state, x = streams(0), np.linspace(-50, 50, 2**14, dtype=np.float32)
    peer = np.random.SFC64()
    peer.state |= {"state": {"state": state[:, 0].copy()}}
    u, exponential, normal, logistic, decay = vector_functions(state, x).astype(float)
    words = peer.random_raw(len(x) // vectors.WIDTH).view(np.uint32)
    np.testing.assert_array_equal(
        u.reshape(-1, vectors.WIDTH)[:, :2].flat, ((words >> 9) + 0.5) / 2**23
    )
    np.testing.assert_allclose(exponential, -np.log(u), atol=4e-6)
    np.testing.assert_allclose(
        normal, np.sqrt(2 * exponential) * np.sin(np.pi * x / 100), atol=2e-5
    )
    np.testing.assert_allclose(logistic, special.expit(x.astype(float)), atol=1e-6, rtol=0)
    np.testing.assert_allclose(decay, np.exp(-x.astype(float)), rtol=1e-5)


@given(
    rows=st.sampled_from([1, 15, 16, 17, 200]),
    candidates=st.sampled_from([1, 6, 7, 20]),
    resampled=st.booleans(),
    inputs=st.integers(1, 13),
    units=st.integers(1, 4),
    jump=st.booleans(),
    spread=st.sampled_from([0.1, 1, 100]),
)
def test_fitness_is_the_sum_of_squares(rows, candidates, resampled, inputs, units, jump, spread):
    (columns, y), rng = sample(rows, inputs), np.random.default_rng(rows)
    if resampled:
        drawn = np.sort(rng.integers(rows, size=rows))
        columns, y = columns[:, drawn].copy(), y[drawn].round(1)  # other rows share a target
    size = parameter_count(inputs, units, jump)
    genes = rng.normal(0, spread, (candidates, size)).astype(np.float32)
    data, ours = hybrid.sample_of(columns, y, units, size), np.full(candidates, np.inf)
    hybrid.arrange(genes[0].astype(float), data)
    hybrid.fitness(genes, data, ours)
    assert np.count_nonzero(data[3]) == np.unique(columns, axis=1).shape[1]
    plain = genetic_reference.losses(genes.astype(float), columns.T, y, units)
    np.testing.assert_allclose(ours, plain, rtol=1e-4, atol=rows * (1e-5 * spread) ** 2)
    # The search and the double-precision network lay the parameters out alike.
    assert plain[0] == pytest.approx(
        np.sum((predict(genes[0].astype(float), columns, units) - y) ** 2)
    )


@pytest.mark.parametrize("seed", range(3))
def test_neither_giving_up_early_nor_single_precision_changes_the_winner(seed):
    columns, y = sample(seed=seed)
    theta, history = searched(columns, y, seed)

    def in_full(genes, data, loss):
        loss[:] = genetic_reference.losses(genes[:, : len(theta)].astype(float), columns.T, y, 2)

    plain, plain_history = np.empty_like(theta), np.empty_like(history)
    genetic_search.__wrapped__(
        in_full, lambda *_: None, None, plain, 10, 0.9, plain_history, streams(seed)
    )
    np.testing.assert_allclose(history, plain_history, rtol=1e-5)
    np.testing.assert_allclose(theta, plain, atol=1e-4)


@given(seed=st.integers(0, 10**6), pairs=st.integers(1, 6), generations=st.integers(0, 40))
def test_the_best_fitness_never_gets_worse(seed, pairs, generations):
    columns, y = sample(70)
    theta, history = searched(columns, y, seed, 2 * pairs, generations)
    assert len(history) == generations + 1
    assert (np.diff(history) <= 0).all()
    assert history[-1] == pytest.approx(np.sum((predict(theta, columns, 2) - y) ** 2), rel=1e-4)


def test_the_search_is_as_good_as_the_numpy_version():
    columns, y = sample(60)
    ours = [searched(columns, y, seed, 20, 25)[1][-1] for seed in range(120)]
    rng = np.random.default_rng(0)
    plain = [genetic_reference.search(columns.T, y, 2, 14, 20, 25, 0.9, rng)[1] for _ in range(120)]
    assert stats.ks_2samp(ours, plain).pvalue > 0.01


def test_a_tournament_picks_each_rank_with_the_right_chance():
    state, winners = streams(0), np.empty((1000, 4), np.intp)
    for parents in winners:
        tournaments(np.array([3.0, 1, 4, 2]), parents, state)
    shares = np.bincount(winners.flat) / 4000
    np.testing.assert_allclose(shares, np.array([3, 7, 1, 5]) / 16, atol=0.025)


@given(seed=st.integers(0, 10**6))
def test_the_best_two_of_each_family_are_elected_and_the_best_of_all_survives(seed):
    rng, size = np.random.default_rng(seed), 6
    loss, parents = rng.permutation(3.0 * np.arange(3 * size)), rng.integers(size, size=size)
    genes, best = (
        np.repeat(loss, vectors.WIDTH).reshape(3 * size, -1).astype(np.float32),
        loss[:size].argmin(),
    )
    families = np.hstack([loss[parents].reshape(-1, 2), loss[size : 2 * size].reshape(-1, 2)])
    expected = np.sort(np.sort(families)[:, :2].flat)
    if loss[best] < expected[0]:
        expected = np.append(loss[best], expected[:-1])
    found = elect(genes, loss, parents, best, np.empty_like(parents))
    assert sorted(loss[:size]) == list(expected) and loss[found] == expected[0]
    assert (loss[:size] == genes[:size].T).all()


def test_the_three_crossovers_are_equally_likely():
    genes, children = np.zeros((2, 80), np.float32), np.empty((6000, 80), np.float32)
    genes[1], steps = 1, np.zeros(6000 * 70 + vectors.WIDTH, np.float32)
    breed(genes, np.arange(6000) % 2, 70, 0.9, steps, children, streams(0))
    stepped, steps[:] = np.empty_like(children), np.arange(len(steps)) % 11
    breed(genes, np.arange(6000) % 2, 70, 0.9, steps, stepped, streams(0))
    np.testing.assert_allclose((stepped - children)[:, :70].flat, steps[: 6000 * 70], atol=1e-5)
    kinds = {"copy": [], "arithmetic": [], "single point": [], "shuffle": []}
    for child, sibling in children[:, :70].reshape(-1, 2, 70):
        assert np.abs(child + sibling - 1).max() < 1e-6
        if np.ptp(child) == 0:
            kinds["arithmetic" if child[0] else "copy"].append(child)
        else:
            kinds["single point" if (np.diff(child) >= 0).all() else "shuffle"].append(child)
    shares = [len(children) / 3000 for children in kinds.values()]
    np.testing.assert_allclose(shares, [0.1, 0.3, 0.3, 0.3], atol=0.03)
    np.testing.assert_allclose(np.mean(kinds["shuffle"], axis=0), 0.5, atol=0.07)
    assert set(np.sum(kinds["single point"], axis=1)) == set(range(1, 70))


@pytest.mark.parametrize("generation", [1, 10, 80])
def test_mutation_follows_equation_13(generation):
    rng, steps = np.random.default_rng(0), np.ones(50_000, np.float32)
    mutations(steps, generation, 100, streams(0))
    assert np.mean(steps != 0) == pytest.approx(0.15 + 0.33 / generation, abs=0.007)
    shrink = 1 - rng.random(20_000) ** ((1 - generation / 100) ** 2)
    assert stats.ks_2samp(steps[steps != 0], shrink * rng.normal(size=20_000)).pvalue > 0.01


@pytest.mark.parametrize("jump", [False, True])
def test_the_gradient_agrees_with_finite_differences(jump):
    columns, y = sample(50)
    theta = np.random.default_rng(1).normal(size=parameter_count(3, 2, jump))
    problem, gradient = backpropagation.problem_of(columns, y, 2), theta * 0
    backpropagation.sum_of_squares(theta, problem, gradient, np.inf)
    numerical = numerical_jacobian(lambda at: np.sum((predict(at, columns, 2) - y) ** 2), theta)
    np.testing.assert_allclose(gradient, numerical, rtol=1e-6, atol=1e-7)


def plain_sum_of_squares(theta, columns, y, units):
    """The value and the gradient, in NumPy."""
    end = 1 + units * (len(columns) + 2)
    layer, skip_links = theta[1:end].reshape(units, -1), theta[end:]
    skipped = columns[: len(skip_links)]
    hidden = special.expit(layer[:, 1:2] + layer[:, 2:] @ columns)
    errors = theta[0] + layer[:, 0] @ hidden + skip_links @ skipped - y
    slopes = layer[:, :1] * hidden * (1 - hidden) * errors
    by_unit = np.column_stack([hidden @ errors, slopes.sum(axis=1), slopes @ columns.T])
    return errors @ errors, 2 * np.r_[errors.sum(), by_unit.ravel(), skipped @ errors]


@given(
    rows=st.sampled_from([1, 15, 16, 17, 200]),
    resampled=st.booleans(),
    inputs=st.integers(1, 13),
    units=st.integers(1, 5),
    jump=st.booleans(),
)
def test_backpropagation_agrees_with_numpy(rows, resampled, inputs, units, jump):
    (columns, y), rng = sample(rows, inputs), np.random.default_rng(rows)
    if resampled:
        drawn = np.sort(rng.integers(rows, size=rows))
        columns, y = columns[:, drawn].copy(), y[drawn].round(1)  # other rows share a target
    problem = backpropagation.problem_of(columns, y, units)
    assert np.count_nonzero(problem.counts) == np.unique(columns, axis=1).shape[1]
    for theta in rng.normal(size=(2, parameter_count(inputs, units, jump))):  # the room is reused
        value, expected = plain_sum_of_squares(theta, columns, y, units)
        gradient = np.zeros_like(theta)
        ours = backpropagation.sum_of_squares(theta, problem, gradient, 0.99 * value)
        assert ours == pytest.approx(value, rel=1e-11) and not gradient.any()
        assert backpropagation.sum_of_squares(theta, problem, gradient, ours) == ours
        np.testing.assert_allclose(gradient, expected, rtol=1e-10, atol=1e-11)


def plain_bfgs(objective, theta, steps):
    """Nocedal and Wright's eq. 6.17 as it is printed, with the same line search."""
    identity = inverse = np.eye(len(theta))
    value, gradient = objective(theta)
    for _ in range(steps):
        direction = -inverse @ gradient
        slope = gradient @ direction
        length, short, long = 1.0, 0.0, np.inf
        while True:
            reached, following = objective(theta + length * direction)
            if reached > value + 1e-4 * length * slope:
                long = length
                share = -0.5 * length * slope / (reached - value - length * slope)
                length = short + (share if 0.1 < share < 0.9 else 0.1) * (long - short)
            elif following @ direction < 0.9 * slope:
                short = length
                length = 4 * length if long == np.inf else (short + long) / 2
            else:
                break
        step, change = length * direction, following - gradient
        left = identity - np.outer(step, change) / (step @ change)
        inverse = left @ inverse @ left.T + np.outer(step, step) / (step @ change)
        theta, value, gradient = theta + step, reached, following
    return theta, value


@pytest.mark.parametrize(
    ("inputs", "units", "jump"), [(1, 1, False), (5, 1, False), (6, 2, True), (20, 3, True)]
)
def test_bfgs_takes_the_steps_of_the_plain_version(inputs, units, jump):
    columns, y = sample(150, inputs)
    theta = np.random.default_rng(0).normal(0, 0.5, parameter_count(inputs, units, jump))
    plain, value = plain_bfgs(lambda at: plain_sum_of_squares(at, columns, y, units), theta, 15)
    assert hybrid.refine(theta, columns, y, units, 15, 0.0) == (pytest.approx(value, rel=1e-8), 15)
    np.testing.assert_allclose(theta, plain, atol=1e-6)


def test_bfgs_solves_rosenbrock_in_about_as_many_steps_as_scipy():
    def objective(theta, data, gradient, ceiling):
        gradient[:] = optimize.rosen_der(theta)
        return optimize.rosen(theta)

    theta = np.array([-1.2, 1.0, 2.0])
    peer = optimize.minimize(
        optimize.rosen, theta, jac=optimize.rosen_der, method="BFGS", tol=1e-10
    )
    value, steps = bfgs.__wrapped__(objective, theta, None, 2 * peer.nit, 1e-8)
    np.testing.assert_allclose(theta, 1, atol=1e-7)
    assert value < 1e-14 and steps > 10


def test_bfgs_backs_away_from_undefined_values():
    def objective(theta, data, gradient, ceiling):
        gradient[:] = 100 - 1 / theta
        return 100 * theta[0] - np.log(theta[0]) if theta[0] > 0 else np.nan

    theta = np.ones(1)
    bfgs.__wrapped__(objective, theta, None, 100, 1e-14)
    assert theta[0] == pytest.approx(0.01, rel=1e-5)


def test_bfgs_recovers_a_network():
    columns = np.random.default_rng(0).normal(size=(2, 200))
    truth = np.array([0.3, 1.5, -0.5, 2.0, -1.0, 0.4, 0.2])
    theta = truth + 0.3
    hybrid.refine(theta, columns, predict(truth, columns, 1), 1, 500, 0.0)
    np.testing.assert_allclose(theta, truth, atol=1e-6)
