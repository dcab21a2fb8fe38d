import copy
import pickle
from itertools import islice

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit
from sklearn.base import clone
from support import numerical_jacobian

from macronets.data.embedded import embedded_series
from macronets.errors import InputError
from macronets.lags import lag_matrix
from macronets.models.design import with_intercept
from macronets.models.local_global.dynamics import iterate, stationarity
from macronets.models.local_global.network import LinearLocalGlobalNetwork, LocalGlobalNetwork
from macronets.models.local_global.pairs import NeuronPairs

TRUTH = NeuronPairs(
    coef=[[3.0, 1.0, -0.5], [-3.0, 0.5, 1.0]],
    gamma=[4.0, 3.0],
    d=[[0.6, 0.8], [0.8, -0.6]],
    beta=[[-1.2, 0.4], [-0.3, 1.1]],
)
SMALL = {"n_directions": 200, "n_slopes": 8, "random_state": 0}


def sample(pairs, n=600, noise=0.2, seed=0):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(n, 2))
    return X, pairs.value(X, with_intercept(X)) + noise * rng.normal(size=n)


def random_pairs(seed):
    rng = np.random.default_rng(seed)
    return NeuronPairs(*(rng.normal(size=shape) for shape in ((3, 3), 3, (3, 2), (3, 2))))


@pytest.fixture(scope="module")
def fitted():
    return LinearLocalGlobalNetwork(**SMALL).fit(*sample(TRUTH))


@given(st.integers(0, 10_000))
def test_levels_are_equation_3(seed):
    pairs, X = random_pairs(seed), sample(TRUTH, 20)[0]
    first, second = (1 / (1 + np.exp(pairs.gamma * (X @ pairs.d.T - b))) for b in pairs.beta.T)
    np.testing.assert_allclose(pairs.levels(X), -(first - second), atol=1e-14)


def test_levels_keep_their_precision_in_both_tails():
    pair = NeuronPairs([[0, 0]], [1], [[1]], [[-1, 1]])
    expected = np.exp(-99) - np.exp(-101)
    np.testing.assert_allclose(pair.levels(np.array([[-100.0], [100.0]])), expected, rtol=1e-12)


@given(st.integers(0, 10_000))
def test_the_restrictions_keep_the_function_and_remove_every_symmetry(seed):
    pairs, X = random_pairs(seed), sample(TRUTH, 20)[0]
    same, basis = pairs.identified(), with_intercept(X)
    np.testing.assert_allclose(same.value(X, basis), pairs.value(X, basis), atol=1e-12)
    assert (np.diff(same.beta[:, 0]) > 0).all() and (np.diff(same.beta) > 0).all()
    assert (same.gamma > 0).all() and (same.d[:, 0] > 0).all()
    np.testing.assert_allclose(np.linalg.norm(same.d, axis=1), 1)
    coef, gamma, d, beta = pairs.coef, pairs.gamma, pairs.d, pairs.beta
    for twin in (
        NeuronPairs(coef[::-1], gamma[::-1], d[::-1], beta[::-1]),
        NeuronPairs(-coef, gamma, d, beta[:, ::-1]),
        NeuronPairs(-coef, -gamma, d, beta),
        NeuronPairs(coef, gamma, -d, -beta[:, ::-1]),
        NeuronPairs(coef, gamma / 7, 7 * d, 7 * beta),
    ):
        np.testing.assert_allclose(twin.identified().flat(), same.flat(), atol=1e-12)


def test_the_gradient_agrees_with_finite_differences():
    pairs, X = random_pairs(1), sample(TRUTH, 20)[0]
    basis = with_intercept(X)
    numerical = numerical_jacobian(lambda psi: pairs.like(psi).value(X, basis), pairs.flat())
    np.testing.assert_allclose(pairs.gradient(X, basis), numerical.T, atol=1e-7)


def test_growth_by_bic_recovers_the_size_and_the_parameters(fitted):
    assert fitted.n_pairs_ == 2 and list(fitted.criteria_) == [1, 2, 3]
    assert fitted.criteria_[2] == pytest.approx(np.log(fitted.sigma_**2) + 16 * np.log(600) / 600)
    errors = fitted.standard_errors_.flat()
    assert (np.abs(fitted.pairs_.flat() - TRUTH.flat()) < 4 * errors).all() and errors.max() < 0.2


def test_different_seeds_print_the_same_parameters(fitted):
    other = LinearLocalGlobalNetwork(2, **SMALL | {"random_state": 5}).fit(*sample(TRUTH))
    np.testing.assert_allclose(other.pairs_.flat(), fitted.pairs_.flat(), atol=1e-3)


def test_standard_errors_agree_with_scipy_in_a_free_parameterisation(fitted):
    X, y = sample(TRUTH)
    free = np.ones(16, bool)
    free[[4, 12]] = False

    def function(X, *psi):
        flat = np.zeros(16)
        flat[free] = psi
        flat[~free] = np.sqrt(1 - flat[[5, 13]] ** 2)
        return TRUTH.like(flat).value(X, with_intercept(X))

    estimate, covariance = curve_fit(function, X, y, TRUTH.flat()[free])
    np.testing.assert_allclose(fitted.pairs_.flat()[free], estimate, atol=1e-3)
    expected = np.sqrt(np.diag(covariance) * (600 - 14) / 600)
    np.testing.assert_allclose(fitted.standard_errors_.flat()[free], expected, rtol=1e-3)


def test_an_edge_beyond_the_data_has_no_standard_error():
    pair, X = NeuronPairs([[1, 1, 1]], [2], [[0.6, 0.8]], [[0, 500]]), sample(TRUTH)[0]
    unknown = np.isnan(np.diag(pair.covariance(X, with_intercept(X), 1.0)))
    assert unknown.tolist() == [False] * 7 + [True]


def waves(X):
    return np.column_stack([np.ones(len(X)), np.sin(3 * X[:, 1])])


@pytest.mark.parametrize(
    ("approximation", "local", "coef"),
    [
        ("constant", lambda X: 2.0, [2]),
        ("quadratic", lambda X: 2 + X[:, 0] * X[:, 1], [2, 0, 0, 0, 1, 0]),
        (waves, lambda X: 2 - np.sin(3 * X[:, 1]), [2, -1]),
    ],
)
def test_other_approximation_functions_are_recovered(approximation, local, coef):
    X = sample(TRUTH, 300)[0]
    y = TRUTH.levels(X)[:, 0] * local(X)
    model = LocalGlobalNetwork(approximation, 1, **SMALL).fit(X, y)
    np.testing.assert_allclose(model.pairs_.flat(), [*coef, 4, 0.6, 0.8, -1.2, 0.4], atol=1e-5)
    assert len(model.parameter_table()) == model.n_parameters_ == len(coef) + 5


def test_constant_pairs_follow_a_trend_only_from_random_edges():
    X = np.random.default_rng(0).normal(size=(200, 1))
    start = LocalGlobalNetwork("constant", 2, max_iter=0, **SMALL)
    assert start.fit(X, X[:, 0]).score(X, X[:, 0]) > 0.7
    assert start.set_params(start_edges="terciles").fit(X, X[:, 0]).score(X, X[:, 0]) < 0.3


def test_the_table_uses_the_names_of_the_columns():
    X, y = sample(TRUTH, 100)
    model = LocalGlobalNetwork("quadratic", 1, **SMALL).fit(pd.DataFrame(X, columns=["u", "v"]), y)
    assert {"a[u*v]", "d[v]"} <= set(model.parameter_table().loc[1].index)


def test_more_starts_never_fit_the_first_pair_worse():
    X, y = sample(TRUTH, 200)
    one, many = (
        LinearLocalGlobalNetwork(1, n_directions=1, n_starts=k, random_state=2).fit(X, y).ssr_
        for k in (1, 10)
    )
    assert many <= one


@pytest.mark.parametrize("optimiser", ["alternating", "alternating_scaled"])
def test_each_optimiser_reaches_the_same_interior_minimum_and_refits_from_it(fitted, optimiser):
    X, y = sample(TRUTH)
    model = LinearLocalGlobalNetwork(2, optimiser=optimiser, max_iter=10_000, tol=1e-11, **SMALL)
    model.fit(X, y)
    np.testing.assert_allclose(model.pairs_.flat(), fitted.pairs_.flat(), atol=2e-3)
    assert model.n_iter_ > 10 * max(fitted.n_iter_, copy.copy(model).refit(X, y).n_iter_)


@pytest.mark.parametrize("units", ["sd", "data"])
def test_a_pair_starts_on_the_middle_third_with_a_slope_in_the_units_asked_for(units):
    X, y = sample(TRUTH, 101)
    X, start = X * [3, 20], {"slope_range": (2, 2), "slope_units": units, "max_iter": 0}
    pair = LinearLocalGlobalNetwork(1, **start, **SMALL).fit(X, y).pairs_
    projection = X @ pair.d[0]
    assert pair.gamma[0] * (projection.std() if units == "sd" else 1) == pytest.approx(2)
    np.testing.assert_allclose(pair.beta[0], np.quantile(projection, [1 / 3, 2 / 3]))


@pytest.mark.parametrize("n_paths", [1, 3])
def test_the_stages_of_one_growth_are_the_fits_of_each_size(n_paths):
    X, y = sample(TRUTH, 150)
    model = LinearLocalGlobalNetwork(n_paths=n_paths, **SMALL)
    for size, stage in enumerate(list(islice(model.stages(X, y), 3)), 1):
        alone = clone(model).set_params(n_pairs=size).fit(X, y)
        np.testing.assert_array_equal(stage.predict(X), alone.predict(X))
        assert (stage.criteria_, stage.get_params()) == (alone.criteria_, alone.get_params())
    assert not hasattr(model, "n_features_in_")


def test_several_paths_find_the_sunspot_networks_that_greedy_growth_misses():
    y = 2 * (np.sqrt(1 + embedded_series("sunspots").loc[:"1979"].to_numpy()) - 1)
    X, y = lag_matrix(y, 7)[6:-1, [0, 1, 2, 6]], y[7:]
    greedy, wide = (
        LinearLocalGlobalNetwork(3, n_paths=k, random_state=0).fit(X, y).criteria_ for k in (1, 4)
    )
    assert greedy[1] < greedy[2] and wide[2] < 1.66 and wide[3] < 1.71


def test_a_pickle_without_the_optimisers_attributes_still_works(fitted):
    old = pickle.loads(pickle.dumps(fitted))
    for name in ("optimiser", "n_paths", "slope_units"):
        del old.__dict__[name]
    assert clone(old).get_params() == fitted.get_params()
    assert old.refit(*sample(TRUTH)).ssr_ == pytest.approx(fitted.ssr_)


@given(st.integers(0, 10_000))
def test_a_path_is_equation_4_whatever_the_signs(seed):
    pairs, shocks = random_pairs(seed), np.random.default_rng(seed).normal(size=(6, 2))
    for path, own in zip(iterate(pairs, shocks).T, shocks.T, strict=True):
        X = lag_matrix(np.append([0, 0], path), 2)[1:-1]
        np.testing.assert_allclose(path, pairs.value(X, with_intercept(X)) + own, atol=1e-10)


@pytest.mark.parametrize("optimiser", ["projection", "alternating"])
def test_a_pair_does_not_close_in_on_an_outlier(optimiser):
    X, y = sample(TRUTH, 200)
    y[np.argmax(X[:, 0])] = 1000
    levels = (
        LinearLocalGlobalNetwork(2, optimiser=optimiser, **SMALL).fit(X, y).activation_levels(X)
    )
    assert (levels.sum(axis=0) ** 2 / (levels**2).sum(axis=0) > 6 - 1e-6).all()


def test_paths_follow_the_fitted_function_at_the_given_lags(fitted):
    start, lags = [0.3, -0.2, 0.5], (1, 3)
    path = np.append(start, fitted.skeleton(20, start, lags))
    np.testing.assert_allclose(path[3:], fitted.predict(lag_matrix(path, 3)[2:-1, [0, 2]]))
    first = fitted.simulate(1, start, lags, paths=4000, random_state=0)[0]
    assert first.mean() == pytest.approx(path[3], abs=0.02)
    assert first.std() == pytest.approx(fitted.sigma_, rel=0.05)


def test_an_overflowing_path_is_missing_and_raises_no_warning():
    pair = NeuronPairs([[0, 0, 1e100]], [1], [[1, 0]], [[-50, 50]])
    path = iterate(pair, np.zeros(20), start=[1, 0])
    assert path[0] == pytest.approx(1e100) and np.isnan(path[-1])


@pytest.mark.parametrize(
    ("a", "d", "lags", "condition"),
    [
        ([[0.5, 0.2]], [[1, 0]], None, "a"),
        ([[0.6, 0], [0.6, 0]], [[1, 0], [1, 0]], None, ""),  # explosive only together
        ([[0.6, 0], [0.6, 0]], [[1, 1], [1, 2]], None, "b"),
        ([[0.6, 0.6]], [[1, 1]], (1, 3), ""),
        ([[3]], [[1]], None, "remark 1"),
        ([[1.5, -0.5]], [[1, 1]], None, "c"),
        ([[1.5, -0.5]], [[1, -1]], None, ""),
        ([[-0.5, 0.5]], [[1, 2]], None, ""),  # the theorem is silent on a root of -1
    ],
)
def test_theorem_1(a, d, lags, condition):
    pairs = NeuronPairs(with_intercept(np.array(a)), [1] * len(a), d, [[-1, 1]] * len(a))
    result = stationarity(pairs, lags)
    assert result.condition == condition and result.guaranteed == bool(condition)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: m.stationarity([1, 1]), "2 different lags"),
        (lambda m: m.stationarity([0, 1]), "lags must be a whole number"),
        (lambda m: m.skeleton(5, [1.0]), "start must end with 2"),
        (lambda m: m.simulate(0, [1.0, 1.0]), "steps"),
        (lambda m: NeuronPairs([[1, 1]], [1, 2], [[1]], [[0, 1]]), "gamma"),
        (lambda m: LocalGlobalNetwork("spline").fit(*sample(TRUTH)), "approximation must be one"),
        (lambda m: LocalGlobalNetwork(np.ravel).fit(*sample(TRUTH)), "finite matrix"),
        (lambda m: LocalGlobalNetwork(slope_range=(5, 1)).fit(*sample(TRUTH)), "slope_range"),
        (lambda m: LocalGlobalNetwork(n_pairs=0).fit(*sample(TRUTH)), "n_pairs"),
        (lambda m: LocalGlobalNetwork(n_paths=0).fit(*sample(TRUTH)), "n_paths"),
        (lambda m: LocalGlobalNetwork(optimiser="bfgs").fit(*sample(TRUTH)), "optimiser"),
        (lambda m: LocalGlobalNetwork(slope_units="raw").fit(*sample(TRUTH)), "slope_units"),
    ],
)
def test_bad_input_is_named(fitted, call, message):
    with pytest.raises(InputError, match=message):
        call(fitted)


@pytest.mark.parametrize("optimiser", ["projection", "alternating", "alternating_scaled"])
def test_a_global_term_is_estimated_as_a_plain_least_squares_fit_would(optimiser):
    pair = NeuronPairs([[3.0, 1.0, -0.5]], [4.0], [[0.6, 0.8]], [[-0.6, 0.4]])
    X, y = sample(pair)
    y += with_intercept(X) @ [1.0, 0.4, -0.2]

    def mean(X, *theta):
        gamma, angle = theta[6:8]
        own = NeuronPairs([theta[3:6]], [gamma], [[np.cos(angle), np.sin(angle)]], [theta[8:]])
        return with_intercept(X) @ theta[:3] + own.value(X, with_intercept(X))

    plain, covariance = curve_fit(mean, X, y, [1, 0.4, -0.2, 3, 1, -0.5, 4, 0.93, -0.6, 0.4])
    own = {"optimiser": optimiser, "max_iter": 5000, "tol": 1e-11}
    model = LinearLocalGlobalNetwork(1, global_term=True, **own, **SMALL).fit(X, y)
    assert model.converged_ and (model.n_pairs_, model.n_parameters_) == (1, 11)
    np.testing.assert_allclose(model.predict(X), mean(X, *plain), atol=1e-3)
    table = model.parameter_table().loc[0]
    np.testing.assert_allclose(table["estimate"], plain[:3], atol=1e-3)
    np.testing.assert_allclose(table["standard_error"], np.diag(covariance)[:3] ** 0.5, rtol=0.02)
    assert model.skeleton(1, X[0, ::-1]) == pytest.approx(model.predict(X[:1]))
    np.testing.assert_allclose(model.refit(X, y).global_coef_, plain[:3], atol=1e-3)


def test_an_explosive_global_term_is_not_shown_stationary():
    X, y = sample(TRUTH)
    model = LinearLocalGlobalNetwork(2, global_term=True, **SMALL).fit(X, y + 2 * X[:, 0])
    assert not model.stationarity().guaranteed


def test_a_fit_that_is_cut_short_has_not_converged():
    assert not LinearLocalGlobalNetwork(2, max_iter=1, **SMALL).fit(*sample(TRUTH)).converged_
