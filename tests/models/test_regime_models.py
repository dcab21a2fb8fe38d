"""The rivals of the local-global network, and what all these regressors must share."""

import pickle
from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.optimize import curve_fit
from scipy.special import expit
from sklearn.base import clone
from sklearn.preprocessing import PolynomialFeatures
from sklearn.utils.estimator_checks import check_estimator
from support import assert_no_look_ahead, numerical_jacobian

from macronets.errors import InputError
from macronets.forecasting.forecasters import Recursive
from macronets.models import bayesian_network
from macronets.models.bayesian_network import BayesianNetwork
from macronets.models.design import with_intercept
from macronets.models.local_global.network import LinearLocalGlobalNetwork, LocalGlobalNetwork
from macronets.models.ncstar import NCSTAR
from macronets.models.selection.polynomial import PolynomialLagSearch, best_subsets
from macronets.models.stochastic_network import StochasticNetwork, expectation_maximisation
from macronets.models.threshold import ThresholdAutoregression
from macronets.statistics.criteria import information_criterion

SEARCH = {"n_directions": 10, "n_slopes": 3, "max_iter": 15, "random_state": 0}
every_model = pytest.mark.parametrize(
    "model",
    [
        LinearLocalGlobalNetwork(max_pairs=2, **SEARCH),
        LinearLocalGlobalNetwork(2, optimiser="alternating_scaled", n_paths=2, **SEARCH),
        LocalGlobalNetwork("constant", 2, **SEARCH | {"n_directions": 200}),
        NCSTAR(max_units=1, **SEARCH),
        StochasticNetwork(max_units=1, n_starts=1, n_directions=10, max_iter=15, random_state=0),
        BayesianNetwork(2, max_iter=4, random_state=0),
        ThresholdAutoregression(),
        PolynomialLagSearch(degree=2),
    ],
    ids=lambda model: type(model).__name__,
)
COEF, GATE = np.array([[1.0, 0.5, -0.5], [2.0, -1.0, 1.0]]), np.array([2.0, -1.0, 0.5])


def transition_sample(n, random_firing=False, seed=0):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(n, 2))
    weight = expit(X @ GATE[:2] - GATE[2])
    if random_firing:
        weight = rng.random(n) < weight
    linear, added = COEF @ with_intercept(X).T
    return X, linear + weight * added + 0.2 * rng.normal(size=n)


@every_model
def test_scikit_learns_checks(model):
    check_estimator(model, on_skip=None)


@every_model
@pytest.mark.parametrize(("of_x", "of_y"), [(1e9, 1e-9), (1e-9, 1e9)])
def test_units_do_not_matter(model, of_x, of_y):
    X, y = transition_sample(120)
    rescaled = clone(model).fit(X * of_x, y * of_y).predict(X * of_x) / of_y
    np.testing.assert_allclose(rescaled, clone(model).fit(X, y).predict(X), atol=1e-5)


@every_model
def test_constant_and_repeated_columns_and_a_constant_target_are_safe(model):
    X, y = transition_sample(120)
    X = np.column_stack([np.full(120, 0.1), X, X[:, 0]])
    assert clone(model).fit(X, y).score(X, y) > 0.5
    np.testing.assert_allclose(clone(model).fit(X[:, :1], y).predict(X[:, :1]), y.mean(), atol=1e-3)
    for level in (0.0, 7.0):
        np.testing.assert_allclose(clone(model).fit(X, y * 0 + level).predict(X), level, atol=0.05)


@every_model
def test_refit_keeps_the_specification_and_follows_the_data(model):
    X, y = transition_sample(150)
    fitted = pickle.loads(pickle.dumps(clone(model).fit(X, y)))
    before, score = fitted.details(X), fitted.score(X, y)
    assert fitted.refit(X, 3 * y).score(X, 3 * y) > score - 0.01
    assert fitted.details(X) == before and type(model).__name__ in fitted.summary()


@every_model
def test_no_look_ahead(model):
    y = pd.Series(np.sin(np.arange(100)) + np.random.default_rng(0).normal(0, 0.3, 100))
    assert_no_look_ahead(Recursive(model, lags=2), y, 90, horizons=(1, 2))


def test_ncstar_recovers_its_parameters():
    def equation_5(X, *psi):
        linear, added = np.reshape(psi[:6], (2, 3)) @ with_intercept(X).T
        return linear + added * expit(X @ psi[6:8] - psi[8])

    X, y = transition_sample(2000)
    model, truth = NCSTAR(n_directions=50, random_state=0).fit(X, y), np.append(COEF, GATE)
    estimate, covariance = curve_fit(equation_5, X, y, truth)
    np.testing.assert_allclose(np.append(model.coef_, model.gates_), estimate, atol=1e-3)
    assert (np.abs(estimate - truth) < 4 * np.sqrt(np.diag(covariance))).all()


def test_the_stochastic_network_recovers_its_parameters_and_reports_its_likelihood():
    X, y = transition_sample(1500, random_firing=True)
    model = StochasticNetwork(n_starts=1, max_iter=100, random_state=0).fit(X, y)
    assert model.n_units_ == 1 and model.sigma_ == pytest.approx(0.2, rel=0.05)
    np.testing.assert_allclose(model.gates_[0], GATE, atol=0.25)
    np.testing.assert_allclose(model.coef_, COEF, atol=0.05)
    chance = expit(X @ model.gates_[0, :2] - model.gates_[0, 2])
    linear, added = model.coef_ @ with_intercept(X).T
    off, on = (stats.norm.pdf(y, mean, model.sigma_) for mean in (linear, linear + added))
    assert model.log_likelihood_ == pytest.approx(np.log((1 - chance) * off + chance * on).sum())


def test_em_never_lowers_the_likelihood():
    X, y = transition_sample(150, random_firing=True)
    start = np.random.default_rng(1).normal(0, 3, (2, 3))
    path = [expectation_maximisation(start, with_intercept(X), y, k, -1.0) for k in range(1, 25)]
    assert (np.diff([mixture.log_likelihood for mixture in path]) > -1e-7).all()


@pytest.mark.parametrize("model", [NCSTAR, StochasticNetwork])
def test_linear_data_get_no_hidden_unit(model):
    X = transition_sample(300)[0]
    y = X[:, 0] + np.random.default_rng(1).normal(size=300)
    assert model(n_directions=20, max_iter=50, random_state=0).fit(X, y).n_units_ == 0


def test_the_bayesian_networks_jacobian_agrees_with_finite_differences():
    z, weights = with_intercept(transition_sample(20)[0]), np.random.default_rng(0).normal(size=13)
    analytic = bayesian_network.jacobian(weights, z, bayesian_network.forward(weights, z, 3)[1])
    numerical = numerical_jacobian(lambda w: bayesian_network.forward(w, z, 3)[0], weights)
    np.testing.assert_allclose(analytic, numerical.T, atol=1e-8)


def test_the_evidence_is_exact_where_the_network_is_linear_in_its_weights():
    y = 0.7 + np.random.default_rng(0).normal(size=30)
    found = bayesian_network.posterior(np.zeros(1), 4.0, np.ones((30, 1)), y, 50, 0.0)
    covariance = found.variance * (np.eye(30) + 1 / 4.0)
    assert found.log_evidence == pytest.approx(stats.multivariate_normal(cov=covariance).logpdf(y))
    assert found.effective_parameters == pytest.approx(30 / 34)


def test_the_bayesian_network_finds_a_function_and_ignores_noise():
    rng = np.random.default_rng(0)
    X, noise = rng.uniform(-2, 2, (200, 6)), rng.normal(0, 0.2, 200)
    truth = np.sin(2 * X[:, 0])
    model = BayesianNetwork(random_state=0).fit(X[:, :1], truth + noise)
    assert np.std(model.predict(X[:, :1]) - truth) < 0.06
    assert model.sigma_ == pytest.approx(0.2, rel=0.15)
    assert BayesianNetwork(random_state=0).fit(X, noise).predict(X).std() < 0.04


@pytest.mark.parametrize(
    ("variables", "variable", "lags", "operator"),
    [
        ("lags", lambda X: X[:, 2], (3,), ""),
        ("pairs", lambda X: X[:, 0] - X[:, 2], (1, 3), "-"),
        ("pairs", lambda X: X[:, 1] ** 2, (2, 2), "*"),
    ],
)
def test_the_threshold_model_is_recovered(variables, variable, lags, operator):
    rng = np.random.default_rng(0)
    X = rng.normal(size=(500, 3))
    X -= X.mean(axis=0)
    y = np.where(variable(X) <= 0.4, 1 + 0.5 * X[:, 0], -1 + X[:, 1]) + rng.normal(0, 0.1, 500)
    model = ThresholdAutoregression(variables=variables).fit(X, y)
    assert model.variable_[:2] == (lags, operator) and model.orders_ == (1, 2)
    assert model.threshold_ == pytest.approx(0.4, abs=0.02)
    np.testing.assert_allclose(model.coef_, [[1, 0.5, 0, 0], [-1, 0, 1, 0]], atol=0.03)


def plain_ssr(design, y):
    return np.sum((y - design @ np.linalg.lstsq(design, y)[0]) ** 2)


def test_the_threshold_search_is_exhaustive():
    X, y = transition_sample(40, random_firing=True)
    z, tried = with_intercept(X), []
    for lag, count, p, q in product((1, 2), range(6, 35), range(3), range(3)):
        low = X[:, lag - 1] <= np.sort(X[:, lag - 1])[count - 1]
        ssr = plain_ssr(z[low, : p + 1], y[low]) + plain_ssr(z[~low, : q + 1], y[~low])
        tried.append((information_criterion("aic", ssr, 40, p + q + 2), ssr, (lag,), (p, q)))
    _, ssr, lags, orders = min(tried)
    model = ThresholdAutoregression(criterion="aic").fit(X, y)
    assert (model.variable_.lags, model.orders_) == (lags, orders)
    assert 40 * model.sigma_**2 == pytest.approx(ssr)


@pytest.mark.parametrize("seed", range(4))
def test_the_polynomial_search_agrees_with_trying_every_subset(seed):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(70, 5))
    y = 0.3 * seed * X[:, 1] * X[:, 3] + 0.4 * X[:, 0] + rng.normal(size=70)

    def criterion(name, subset):
        design = PolynomialFeatures(2).fit_transform(X[:, subset]) if subset else np.ones((70, 1))
        return information_criterion(name, plain_ssr(design, y), 70, design.shape[1])

    subsets = [subset for size in range(6) for subset in combinations(range(5), size)]
    for name, chosen in best_subsets(X, y, 2, ("aic", "bic")).items():
        assert chosen == min(subsets, key=lambda subset: criterion(name, subset))


def test_the_polynomial_finds_lags_that_a_linear_search_misses():
    rng = np.random.default_rng(0)
    X = rng.normal(size=(400, 5))
    y = np.cos(X[:, 1]) + np.cos(X[:, 4]) + rng.normal(0, 0.5, 400)
    assert PolynomialLagSearch(also=[3]).fit(X, y).lags_ == (2, 3, 5)
    linear = PolynomialLagSearch(degree=1).fit(X, y)
    assert linear.lags_ == () and linear.predict(X[:1]) == pytest.approx(y.mean())


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (ThresholdAutoregression(threshold=0.0), "needs a given delay"),
        (ThresholdAutoregression(delay=3), "need 3 lags"),
        (ThresholdAutoregression(1, 99.0), "leaves a regime too few rows"),
        (ThresholdAutoregression(trim=0.5), "trim"),
        (ThresholdAutoregression(orders=(1,)), "orders"),
        (StochasticNetwork(11), "at most 10 units"),
        (NCSTAR(criterion="mdl"), "criterion"),
        (BayesianNetwork(0), "hidden_units"),
        (BayesianNetwork(tol=-1), "tol"),
        (PolynomialLagSearch(also=[3]), "names lag 3"),
    ],
)
def test_bad_settings_are_named(model, message):
    with pytest.raises(InputError, match=message):
        model.fit(*transition_sample(50))
