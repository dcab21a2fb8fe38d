"""The network that selects its hidden units from a random pool."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit, logit
from selection_problems import autoregression
from sklearn.base import clone
from sklearn.linear_model import Lasso, LinearRegression
from sklearn.utils.estimator_checks import check_estimator
from support import assert_no_look_ahead

from macronets.errors import InputError
from macronets.forecasting.forecasters import Direct, Recursive
from macronets.models.pool import PoolNetwork
from macronets.models.selection.autometrics import Autometrics
from macronets.models.selection.base import Selector
from macronets.models.selection.bridge import MarginalBridge
from macronets.models.selection.quicknet import QuickNet, QuickNetSG

every_selector = pytest.mark.parametrize(
    "selector", [QuickNet, QuickNetSG, MarginalBridge, Autometrics]
)


def outputs(units, X):
    return expit(units[:, 0] + X @ units[:, 1:].T)


def test_scikit_learn_protocol():
    outcomes = check_estimator(PoolNetwork(units=20), on_skip=None)
    assert sum(outcome["status"] == "passed" for outcome in outcomes) > 40


def test_each_index_has_the_stated_spread_and_is_zero_at_a_row():
    X, _ = autoregression(200, 4, drift=3.0)
    candidates = PoolNetwork(units=300, random_state=0).candidates(X)
    np.testing.assert_array_equal(candidates[:, :4], X)
    index = logit(candidates[:, 4:])
    assert index.shape == (200, 300)
    np.testing.assert_allclose(
        np.quantile(index.std(axis=0), [0, 0.5, 1]), [1.25, 1.5, 1.75], atol=0.04
    )
    assert abs(index).min(axis=0).max() < 1e-12
    np.testing.assert_allclose(LinearRegression().fit(X, index).predict(X), index, atol=1e-9)


def drawn_indices(X, **settings):
    """The index of every unit that a selector is offered."""

    class Everything(Selector):
        def _select(self, X, y, moments):
            return np.arange(X.shape[1])

    units = PoolNetwork(Everything(), 400, random_state=0, **settings).fit(X, X[:, 0]).units_
    return units[:, 0] + X @ units[:, 1:].T


def test_the_steep_pool_has_the_stated_slopes_and_centres():
    X, _ = autoregression(100, 4, drift=3.0)
    index = drawn_indices(X, spread="steep", centres="range", floor=0)
    powers = np.log(index.std(axis=0)) / np.log(1.25)
    np.testing.assert_allclose(powers, powers.round(), atol=1e-9)
    assert set(powers.round()) == set(range(21))
    index = drawn_indices(X, centres="range")
    places = -index.min(axis=0) / np.ptp(index, axis=0)
    assert -0.1 < places.min() < -0.08
    assert 1.08 < places.max() < 1.1
    assert stats.kstest(places, "uniform", (-0.1, 1.2)).pvalue > 0.01


def test_the_floor_drops_the_units_that_vary_less():
    X, _ = autoregression(100, 4)
    every, kept = (
        PoolNetwork(None, 300, None, 0, "steep", "range", floor).candidates(X)
        for floor in (1e-6, 0.05)
    )
    assert 1e-6 < every.std(axis=0).min() < 0.05
    assert kept.std(axis=0).min() > 0.05
    assert set(every[:, every.std(axis=0) > 0.05].sum(axis=0).round(9)) <= {
        *kept.sum(axis=0).round(9)
    }


def test_fit_each_gives_what_separate_fits_would():
    X, y = autoregression(150, 3, bump=2.0)
    template = PoolNetwork(None, 150, None, 0, "steep", "range")
    selectors = [QuickNet(), QuickNetSG(), MarginalBridge(), Autometrics()]
    for selector, network in zip(selectors, template.fit_each(selectors, X, y), strict=True):
        alone = clone(template).set_params(selector=selector).fit(X, y)
        np.testing.assert_array_equal(network.predict(X), alone.predict(X))
        assert network.selector is selector
    assert not hasattr(template, "n_features_in_")


def test_iterating_is_predicting_along_each_path():
    X, y = autoregression(200, 4, bump=2.0)
    network = PoolNetwork(units=100, random_state=0).fit(X, y)
    shocks, state = np.random.default_rng(0).standard_normal((6, 9)), np.tile(X[-1], (9, 1))
    for mean, shock in zip(network.iterate(X[-1], shocks), shocks, strict=True):
        assert mean == pytest.approx(network.predict(state).mean())
        state = np.c_[network.predict(state) + shock, state[:, :-1]]
    shocks[2, 0] = np.inf
    assert np.isinf(network.iterate(X[-1], shocks)).tolist() == [False] * 3 + [True] * 3


@every_selector
def test_every_selector_chooses_from_the_pool_of_the_seed(selector):
    X, y = autoregression(200, 3, bump=2.0)
    candidates = PoolNetwork(units=200, random_state=5).candidates(X)
    alone = selector().fit(candidates, y)
    network = PoolNetwork(selector(), 200, random_state=5).fit(X, y)
    chosen = np.c_[X[:, network.inputs_], outputs(network.units_, X)]
    np.testing.assert_allclose(chosen, candidates[:, alone.support_])
    np.testing.assert_allclose(network.predict(X), alone.predict(candidates), atol=1e-7)
    linear = np.sum(alone.support_ < 3)
    assert network.details(X) == {"linear": linear, "nonlinear": len(alone.support_) - linear}
    assert not np.allclose(PoolNetwork(units=200, random_state=6).candidates(X), candidates)


@pytest.mark.parametrize("selector", [QuickNet, QuickNetSG, Autometrics])
def test_learns_a_known_function(selector):
    rng = np.random.default_rng(0)
    X = rng.uniform(-2, 2, (1000, 2))
    truth = np.sin(X[:, 0]) + np.tanh(X[:, 0] - X[:, 1])
    network = PoolNetwork(selector(), 400, random_state=0)
    network.fit(X[:500], truth[:500] + 0.1 * rng.standard_normal(500))
    assert network.score(X[500:], truth[500:]) > 0.99


def test_planted_units_are_found_and_counted():
    rng = np.random.default_rng(0)
    X = rng.normal(10, 1, (400, 3))
    constant, step, unused = [50.0, 1, 0, 0], [-5.0, 100, -100, 0], [-1000.0, 0, 0, 100]
    y = 4 * outputs(np.array([step]), X)[:, 0] + 0.3 * rng.standard_normal(400)
    network = PoolNetwork(Autometrics(), 100, [constant, step, unused, step], 0).fit(X, y)
    assert network.selector_.n_features_in_ == 3 + 2 + 100
    assert network.planted_.tolist() == [1]
    assert network.details(X)["planted"] == 1
    np.testing.assert_allclose(network.units_[0], step)
    assert network.unit_coef_[0] == pytest.approx(4, abs=0.15)


def test_refit_keeps_the_units_and_estimates_their_coefficients():
    network = PoolNetwork(units=100, random_state=0).fit(*autoregression(200, 3, bump=2.0))
    units, inputs = network.units_.copy(), network.inputs_.copy()
    X, y = autoregression(300, 3, seed=1, drift=0.2)
    network = pickle.loads(pickle.dumps(network)).refit(X, y)
    design = np.c_[X[:, inputs], outputs(units, X)]
    np.testing.assert_allclose(
        network.predict(X), LinearRegression().fit(design, y).predict(design)
    )
    stated = network.intercept_ + X @ network.coef_ + outputs(units, X) @ network.unit_coef_
    np.testing.assert_allclose(network.predict(X), stated)
    assert "QuickNet" in network.summary()


@every_selector
@pytest.mark.parametrize("unit", [1e9, 1e-9])
def test_units_of_measurement_and_constant_inputs_do_no_harm(selector, unit):
    X, y = autoregression(200, 3, bump=2.0)
    X[:, 2] = 0.1
    model = PoolNetwork(selector(), 60, random_state=0)
    expected = model.fit(X, y).predict(X)
    assert not model.units_[:, 3].any()
    np.testing.assert_allclose(
        model.fit(X * unit, y * unit).predict(X * unit) / unit, expected, atol=1e-6
    )
    np.testing.assert_allclose(model.fit(X[:, 2:] * unit, y).predict(X[:, 2:]), y.mean())


@every_selector
def test_no_look_ahead(selector):
    dates = pd.period_range("2000-01", periods=160, freq="M")
    y = pd.Series(autoregression(160, 1, bump=2.0)[1], dates)
    network = PoolNetwork(selector(), 150)
    for forecaster in (Direct(network, 3), Recursive(network, 3, paths=20)):
        assert_no_look_ahead(forecaster, y, dates[140], (1, 3))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("units", -1),
        ("selector", Lasso()),
        ("selector", QuickNet),
        ("planted", [[1.0, 2.0]]),
        ("planted", [[1.0, np.nan, 0.0]]),
        ("planted", "units"),
        ("spread", 1.5),
        ("spread", (2.0, 1.0)),
        ("spread", ("a", "b")),
        ("spread", "gentle"),
        ("centres", "middle"),
        ("floor", 0.5),
        ("floor", "low"),
    ],
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(InputError, match=name):
        PoolNetwork(**{name: value}).fit(*autoregression(50, 2))
