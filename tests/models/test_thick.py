"""The scalings, the genetic network, the trimmed mean and the thick model."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.base import clone
from sklearn.dummy import DummyRegressor
from sklearn.tree import ExtraTreeRegressor
from sklearn.utils.estimator_checks import check_estimator
from support import assert_no_look_ahead

from macronets.errors import InputError
from macronets.forecasting.forecasters import Direct
from macronets.models.genetic_network import GeneticNetwork
from macronets.models.linear import LeastSquares
from macronets.models.scaling import SCALINGS, fit_scaling
from macronets.models.thick import ThickModel, TrimmedMean

SMALL = {"population": 10, "generations": 5, "max_iter": 40, "random_state": 0}
MODELS = [
    GeneticNetwork(**SMALL),
    ThickModel(6, **SMALL),
    ThickModel(3, **SMALL, choose_scaling=True, residuals=True),
    TrimmedMean([LeastSquares(), GeneticNetwork(**SMALL)], random_state=0),
]


def sample(rows=200, seed=0):
    rng = np.random.default_rng(seed)
    X = rng.uniform(-2, 2, (rows, 2))
    return X, np.tanh(2 * X[:, 0]) + 0.3 * X[:, 1] + 0.1 * rng.standard_normal(rows)


def test_the_scalings_are_those_of_equations_6_to_9():
    x = sample()[0]
    low, high = x.min(axis=0), x.max(axis=0)
    a = (np.log(1 / 0.8 - 1) - np.log(1 / 0.05 - 1)) / (high - low)
    printed = {
        "linear": (x - low) / (high - low),
        "petersohn": 1 / (1 + np.exp(a * (x - low) + np.log(1 / 0.05 - 1))),
        "dayhoff_deleo": 1 / (1 + np.exp(-stats.zscore(x))),
    }
    for name, z in printed.items():
        scaling = fit_scaling(name, x, (0.05, 0.8))
        np.testing.assert_allclose(scaling.apply(x), z, atol=1e-14)
        np.testing.assert_allclose(scaling.invert(z), x, atol=1e-13)


@pytest.mark.parametrize("name", ["petersohn", "dayhoff_deleo"])
def test_an_output_outside_the_unit_interval_gives_a_bounded_forecast(name):
    back = fit_scaling(name, np.linspace(0, 10, 30)).invert(np.linspace(-1, 2, 301))
    assert (np.diff(back) >= 0).all()
    assert (back[0], back[-1]) == (-5, 15)


@pytest.mark.parametrize("scaling", SCALINGS)
@pytest.mark.parametrize("jump", [False, True])
def test_a_network_recovers_a_known_function(scaling, jump):
    network = GeneticNetwork(3, jump, scaling, max_iter=300, random_state=0).fit(*sample(400))
    X = 0.9 * sample(seed=1)[0]
    assert np.std(network.predict(X) - np.tanh(2 * X[:, 0]) - 0.3 * X[:, 1]) < 0.05
    assert network.loss_ < network.history_[-1] < network.history_[0]


def out_of_sample_ratio(step):
    """The thick model's RMSE over the linear one's, after 300 months of a simulated process."""
    y = np.random.default_rng(0).standard_normal(2302)
    for t in range(2, len(y)):
        y[t] += step(y[t - 1], y[t - 2])
    X, y = np.column_stack([y[1:-1], y[:-2]]), y[2:]
    thick, linear = (
        np.mean((model.fit(X[:300], y[:300]).predict(X[300:]) - y[300:]) ** 2)
        for model in (ThickModel(random_state=0), LeastSquares())
    )
    return np.sqrt(thick / linear)


def test_the_thick_model_beats_the_linear_one_on_a_threshold_process():
    assert out_of_sample_ratio(lambda a, b: 0.5 * a + (-2 if a > 0 else 2)) < 0.85


def test_the_thick_model_loses_little_on_a_linear_process():
    assert 0.99 < out_of_sample_ratio(lambda a, b: 0.6 * a + 0.2 * b) < 1.03


def nearly_linear():
    rng = np.random.default_rng(0)
    X = rng.normal(size=(150, 6))
    return X, X.sum(axis=1) + 0.1 * rng.standard_normal(150)


def test_networks_on_the_residuals_are_added_to_least_squares():
    X, y = nearly_linear()
    linear, settings = LeastSquares().fit(X, y), {"networks": 4, "max_iter": 3, "random_state": 0}
    alone = ThickModel(**settings).fit(X, y - linear.predict(X))
    model = ThickModel(**settings, residuals=True).fit(X, y)
    np.testing.assert_allclose(model.predict(X), linear.predict(X) + alone.predict(X))
    assert model.n_parameters_ == alone.n_parameters_ + 7
    assert model.score(X, y) == pytest.approx(linear.score(X, y), abs=2e-4)
    assert ThickModel(**settings).fit(X, y).score(X, y) < linear.score(X, y) - 0.002
    assert model.refit(X, y + 5).linear_.intercept_ == pytest.approx(linear.intercept_ + 5)


def test_the_scaling_that_fits_best_is_given_to_every_network():
    X, y = nearly_linear()
    model = ThickModel(6, scalings=SCALINGS[::-1], random_state=0, choose_scaling=True).fit(X, y)
    linear_only = ThickModel(6, scalings=["linear"] * 3, random_state=0).fit(X, y)
    np.testing.assert_array_equal(model.predict_members(X), linear_only.predict_members(X))
    assert {network.scaling for network in model.refit(X, X[:, 0] ** 2).estimators_} == {"linear"}


def test_a_pickle_without_the_variants_is_the_plain_model():
    X, y = sample()
    model = ThickModel(2, **SMALL).fit(X, y)
    expected = model.predict(X)
    del model.residuals, model.choose_scaling, model.linear_
    for copy in (model, clone(model).fit(X, y)):
        np.testing.assert_array_equal(copy.predict(X), expected)


def test_the_thick_model_draws_every_design_and_keeps_them_when_refitted():
    def designs():
        return [(net.units, net.jump, net.scaling) for net in model.estimators_]

    model = ThickModel(150, population=2, generations=0, max_iter=0, random_state=0).fit(*sample())
    drawn, before = designs(), model.predict(np.ones((1, 2)))
    assert len(set(drawn)) == 18
    model.set_params(random_state=1).refit(*sample(seed=1))
    assert designs() == drawn
    assert model.predict(np.ones((1, 2))) != before


@pytest.mark.parametrize(("members", "trim"), [(20, 0.05), (19, 0.05), (7, 0.3), (3, 0.49), (1, 0)])
def test_the_trimmed_mean_of_any_regressors_agrees_with_scipy(members, trim):
    X, y = sample()
    trees = [ExtraTreeRegressor(max_depth=3)] * members
    model = TrimmedMean(trees, trim, random_state=0).fit(X, y)
    each = model.predict_members(X)
    assert np.unique(each, axis=1).shape == (200, members)
    np.testing.assert_allclose(model.predict(X), stats.trim_mean(each, trim, axis=1))
    assert model.details(X)["members_sd"] == pytest.approx(each[-1].std())


def test_trimming_drops_a_wild_member_but_does_not_hide_a_failed_one():
    X, y = sample()
    members = [DummyRegressor(strategy="constant", constant=c) for c in (1, 2, 1e9)]
    model = TrimmedMean(members, trim=0.4).fit(X, y)
    assert model.predict(X)[0] == 2
    model.estimators_[2].constant_ = np.array([[np.nan]])
    assert np.isnan(model.predict(X)).all()


@pytest.mark.parametrize("model", MODELS, ids=lambda model: type(model).__name__)
class TestEveryModel:
    def test_follows_the_estimator_protocol(self, model):
        check_estimator(model, on_skip=None)

    def test_survives_pickling_and_describes_itself(self, model):
        X, y = sample()
        copy = pickle.loads(pickle.dumps(model.fit(X, y)))
        np.testing.assert_array_equal(copy.predict(X), model.predict(X))
        assert copy.summary().startswith(type(model).__name__)

    @pytest.mark.parametrize("unit", [1e-9, 1e9])
    def test_ignores_units(self, model, unit):
        X, y = sample()
        rescaled = model.fit(X * unit, y * unit).predict(X * unit) / unit
        np.testing.assert_allclose(rescaled, model.fit(X, y).predict(X), atol=1e-9)

    def test_is_safe_on_constants(self, model):
        X, y = sample()
        X[:, 1] = 0.1
        fitted = model.fit(X, y).predict(X)
        assert np.std(y - fitted) < 0.6 * np.std(y)
        np.testing.assert_allclose(model.predict(X + np.array([0, 5])), fitted)
        np.testing.assert_allclose(model.fit(X, np.full(200, 0.7)).predict(X), 0.7)

    def test_does_not_look_ahead(self, model):
        assert_no_look_ahead(Direct(model, lags=2), pd.Series(sample(90)[1]), 70, horizons=(1, 12))


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (GeneticNetwork(units=0), "units"),
        (GeneticNetwork(population=5), "even"),
        (GeneticNetwork(crossover=1.5), "crossover"),
        (GeneticNetwork(jump="no"), "jump"),
        (GeneticNetwork(scaling="log"), "scaling"),
        (GeneticNetwork(petersohn_bounds=(0, 1)), "bounds"),
        (ThickModel(units=3), "units must list"),
        (ThickModel(scalings="linear"), "scalings must list"),
        (ThickModel(1, scalings=["linear", "log"]), "scalings"),
        (ThickModel(residuals="yes"), "residuals"),
        (ThickModel(trim=0.5), "trim"),
        (TrimmedMean([]), "estimators"),
        (TrimmedMean([("ols", LeastSquares())]), "estimators"),
    ],
)
def test_a_bad_setting_is_named(model, cause):
    with pytest.raises(InputError, match=cause):
        model.fit(*sample())
