import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import least_squares
from scipy.special import expit
from sklearn.base import clone
from sklearn.utils.estimator_checks import check_estimator
from support import assert_no_look_ahead

from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct, Recursive
from macronets.models.linear import LeastSquares
from macronets.models.psc_search import PSCSearch
from macronets.models.two_step import ElmanNetwork, FeedforwardNetwork
from macronets.numerics import elman
from macronets.seeds import derive_seed

MODELS = [
    FeedforwardNetwork(random_state=0),
    ElmanNetwork(random_state=0),
    PSCSearch(lags=(1,), hidden_units=(2, 3), random_state=0),
    PSCSearch(ElmanNetwork(), hidden_units=(2,), random_state=0),
]
EACH = pytest.mark.parametrize("model", MODELS, ids=["ff", "elman", "psc_ff", "psc_elman"])
NETWORKS = pytest.mark.parametrize("network", [FeedforwardNetwork, ElmanNetwork])


def bump(n, columns=2, noise=0.1):
    """Two logistic units in the first column."""
    rng = np.random.default_rng(0)
    X = rng.normal(size=(n, columns))
    mean = 2 * expit(2 + 3 * X[:, 0]) - 3 * expit(-2 + 2 * X[:, 0]) + 1
    return X, mean + noise * rng.normal(size=n), mean


def memory(n):
    """One logistic unit with a feedback weight of -3."""
    rng = np.random.default_rng(0)
    X, state, mean = rng.normal(size=(n, 1)), 0.5, np.empty(n)
    for t in range(n):
        state = expit(1.5 + X[t, 0] - 3 * state)
        mean[t] = 4 * state
    return X, mean + 0.1 * rng.normal(size=n), mean


@EACH
def test_scikit_learn_protocol(model):
    state = "a recurrent network's forecast depends on the rows before it"
    order = ("check_methods_sample_order_invariance", "check_methods_subset_invariance")
    expected = dict.fromkeys(order, state) if model.sequential else {}
    model = clone(model).set_params(lags=None) if isinstance(model, PSCSearch) else model
    check_estimator(model, expected_failed_checks=expected, on_skip=None)


def test_the_feedforward_network_recovers_its_weights():
    X, y, mean = bump(3000, columns=1)
    model = FeedforwardNetwork(random_state=0).fit(X, y)
    # A unit and its mirror image are the same function.
    mirror = np.sign(model.input_weights_[:, 0])
    units = np.column_stack([model.output_weights_, model.biases_, model.input_weights_])
    found = sorted((units * mirror[:, None]).tolist())
    np.testing.assert_allclose(found, [[-3, -2, 2], [2, 2, 3]], atol=0.2)
    assert np.std(model.predict(X) - mean) < 0.01
    hidden = expit(model.biases_ + X @ model.input_weights_.T)
    np.testing.assert_allclose(model.intercept_ + hidden @ model.output_weights_, model.predict(X))


def test_the_elman_network_recovers_a_memory_that_feedforward_cannot():
    X, y, mean = memory(5000)
    model = ElmanNetwork(1, random_state=0).fit(X, y)
    assert model.feedback_weights_.item() == pytest.approx(-3, abs=0.15)
    assert np.std(model.predict(X) - mean) < 0.02
    assert FeedforwardNetwork(random_state=0).fit(X, y).psc_ > 5 * model.psc_


def test_the_second_step_ends_where_minpack_does():
    X, y, _ = bump(400, columns=1)
    first = FeedforwardNetwork(refine=False, random_state=0).fit(X, y)
    start = np.hstack(
        [first.intercept_, first.output_weights_, first.biases_, *first.input_weights_]
    )
    best = least_squares(
        lambda v: v[0] + expit(v[3:5] + X * v[5:]) @ v[1:3] - y, start, method="lm"
    )
    second = FeedforwardNetwork(tol=1e-10, random_state=0).fit(X, y)
    assert second.ssr_ == pytest.approx(2 * best.cost, rel=1e-6)


def test_the_second_step_keeps_psc_and_feedback_and_lowers_the_error():
    X, y, _ = memory(300)
    first, second = (ElmanNetwork(3, refine=r, random_state=0).fit(X, y) for r in (False, True))
    assert second.psc_ == first.psc_ == pytest.approx(np.mean(first.honest_errors_[66:] ** 2))
    np.testing.assert_array_equal(second.feedback_weights_, first.feedback_weights_)
    assert np.abs(second.feedback_weights_).max() < 4 / 3
    assert second.ssr_ < first.ssr_


@NETWORKS
def test_honest_errors_ignore_later_rows(network):
    X, y, _ = bump(200)
    # Reversing the end leaves mean(y^2), which starts the Newton matrix, as it was.
    changed = np.append(y[:150], y[:149:-1])
    model = network(starts=1, standardize=False, random_state=0)
    before, after = (model.fit(X, target).honest_errors_ for target in (y, changed))
    np.testing.assert_allclose(after[:150], before[:150], atol=1e-8)
    assert after[150] - before[150] == pytest.approx(changed[150] - y[150])


def test_psc_finds_the_lags_that_matter_and_refit_keeps_them():
    X, y, _ = bump(800, columns=4, noise=0.5)
    search = PSCSearch(hidden_units=(2, 3), random_state=0).fit(X, y + np.tanh(X[:, 1]))
    assert search.lags_ >= 2
    assert {candidate.lags for candidate in search.ranking_[-2:]} == {1}
    assert len(search.ranking_) == 8
    assert search.estimator_.psc_ == search.psc_ == min(c.psc for c in search.ranking_)
    chosen, before = search.ranking_[0], search.predict(X)
    assert not np.allclose(search.refit(X, y).predict(X), before)
    assert (search.details(X)["lags"], search.details(X)["hidden_units"]) == chosen[1:]


@EACH
@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_rescaling_the_data_rescales_the_forecasts(model, scale):
    X, y, _ = bump(200)
    scaled = clone(model).fit(scale * X, scale * y).predict(scale * X)
    np.testing.assert_allclose(scaled / scale, clone(model).fit(X, y).predict(X), atol=1e-4)


@EACH
def test_constants_are_safe(model):
    X, y, _ = bump(100)
    X[:, 1] = 0.1
    fitted = clone(model).fit(X, y)
    np.testing.assert_array_equal(fitted.predict(X + np.array([0, 5])), fitted.predict(X))
    np.testing.assert_allclose(clone(model).fit(X, np.full(100, 3.0)).predict(X), 3, atol=1e-3)


@EACH
def test_pickling_and_summary(model):
    X, y, _ = bump(100)
    fitted = clone(model).fit(X, y)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(fitted)).predict(X), fitted.predict(X))
    assert f"{fitted.psc_:.6g}" in fitted.summary()
    assert ("feedback weights" in fitted.summary()) == model.sequential


@EACH
def test_no_look_ahead(model):
    assert_no_look_ahead(Direct(model, lags=2), pd.Series(memory(150)[1]), 120, horizons=(1, 3))


def test_the_state_runs_on_through_the_test_period():
    y = memory(200)[1]
    network = ElmanNetwork(starts=1)
    forecaster = Direct(network, lags=1)
    once = {"respecify_every": None, "refit_every": None}
    run = backtest(pd.Series(y), {"m": forecaster}, 20, **once)
    seed = derive_seed(0, "y", 179, "m")
    fitted = clone(network).set_params(random_state=seed).fit(y[:179, None], y[1:180])
    np.testing.assert_allclose(run["forecast"], fitted.predict(y[:-1, None])[-20:])
    with pytest.raises(InputError, match="use Direct"):
        Recursive(network, lags=1)


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (ElmanNetwork(0), "hidden_units"),
        (ElmanNetwork(starts=0), "starts"),
        (ElmanNetwork(burn_in=50), "none of the 50 rows"),
        (ElmanNetwork(tol=-1), "tol"),
        (ElmanNetwork(refine="no"), "refine"),
        (ElmanNetwork(solver="lm"), "solver"),
        (ElmanNetwork(20, solver="minpack"), "MINPACK needs 81 rows"),
        (PSCSearch(LeastSquares()), "estimator"),
        (PSCSearch(lags=(3,)), "X has 2"),
        (PSCSearch(hidden_units=3), "hidden_units must list"),
        (PSCSearch(lags=(0, 1)), "lags"),
    ],
)
def test_bad_settings_are_named(model, cause):
    with pytest.raises(InputError, match=cause):
        model.fit(*bump(50)[:2])


@NETWORKS
def test_minpack_reaches_the_same_fit(network):
    X, y, _ = bump(400, columns=1)
    model = network(tol=1e-10, max_iter=500, random_state=0)
    own, theirs = (clone(model).set_params(solver=s).fit(X, y) for s in ("own", "minpack"))
    assert theirs.ssr_ == pytest.approx(own.ssr_, rel=1e-5)
    assert 0 < theirs.n_iter_ <= 500


@NETWORKS
def test_the_pass_starts_from_the_draw_that_fits_best(network):
    X, y, _ = memory(200)
    size = 7 + 4 * network.sequential
    for seed in range(10):
        draws = np.random.RandomState(seed).randn(10, size)
        draws[:, 7:] = draws[:, 7:].clip(-1.998, 1.998)
        errors = np.array([y - elman.run(theta, X, 2)[0] for theta in draws])
        model = network(standardize=False, refine=False, random_state=seed).fit(X, y)
        assert model.honest_errors_[0] == pytest.approx(errors[(errors**2).sum(1).argmin(), 0])


@pytest.mark.parametrize(("start", "power"), [("inverse", 1), ("matrix", -1)])
def test_s_starts_the_newton_matrix_or_its_inverse(start, power):
    X, y, _ = bump(100)
    model = FeedforwardNetwork(starts=1, standardize=False, newton_start=start, random_state=0)
    theta, inverse = np.random.RandomState(0).randn(9), (100 / np.mean(y**2)) ** power
    expected = elman.recursive_newton(theta, X, y, 2, inverse, np.inf)
    np.testing.assert_allclose(model.fit(X, y).honest_errors_, expected, atol=1e-8)


@NETWORKS
def test_the_follower_gives_both_steps_forecasts(network):
    X, y, _ = memory(200)
    steps = [network(refine=r, random_state=0).fit(X[:180], y[:180]) for r in (False, True)]
    follow = steps[1].follower()
    found = np.vstack([follow(X[180:181]), follow(X[181:])])
    np.testing.assert_allclose(found.T, [step.predict(X)[180:] for step in steps], atol=1e-10)


def test_a_stored_network_that_lacks_later_arguments_can_be_cloned():
    model = ElmanNetwork()
    del model.__dict__["solver"], model.__dict__["newton_start"]
    assert clone(model).get_params() == ElmanNetwork().get_params()
