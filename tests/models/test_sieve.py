import pickle
from functools import partial

import numpy as np
import pytest
from scipy import special, stats
from sklearn.linear_model import QuantileRegressor
from sklearn.utils.estimator_checks import check_estimator

from macronets.errors import InputError
from macronets.models import sieve
from macronets.models.lag_search import LagSearch
from macronets.models.linear import LeastSquares
from macronets.models.median import LeastAbsoluteDeviations
from macronets.models.sieve import LogisticSieve, RadialBasisSieve, RidgeletSieve

SIEVES = [LogisticSieve, RadialBasisSieve, RidgeletSieve]
LOSSES = ["squared", "absolute"]
DIRECTION = np.array([0.8, 0.6])


def ridge(X):
    u = (X @ DIRECTION - 0.3) / 1.2
    return (-15 * u + 10 * u**3 - u**5) * np.exp(-(u**2) / 2) / np.sqrt(1.2)


def kernel(X):
    u = (X @ DIRECTION - 0.3) / 1.2
    return (105 - 105 * u**2 + 21 * u**4 - u**6) * stats.norm.pdf(u) / 48 / np.sqrt(1.2)


def sample(n=200, seed=0):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(n, 2))
    return X, X[:, 0] + 2 * np.tanh(1.5 * X @ DIRECTION) + 0.3 * rng.normal(size=n)


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize(
    ("make", "unit", "name", "value"),
    [
        (LogisticSieve, lambda X: 3 * special.expit(3 * X @ DIRECTION), "gamma", 3 * DIRECTION),
        (
            RadialBasisSieve,
            lambda X: 5 * stats.norm.pdf(np.linalg.norm(X - DIRECTION, axis=1) / 0.7),
            "sigma",
            0.7,
        ),
        (RidgeletSieve, lambda X: 3 * kernel(X), "a", 1.2),
        (partial(RidgeletSieve, ridge="derivative"), lambda X: 0.3 * ridge(X), "b", DIRECTION),
    ],
)
def test_one_known_unit_and_the_linear_part_are_recovered(make, unit, name, value, loss):
    rng = np.random.default_rng(1)
    X = stats.zscore(rng.normal(size=(800, 2)))
    truth = X @ [1.0, -0.5] + unit(X)
    model = make(loss=loss, max_units=3, restarts=10, random_state=0)
    model.fit(X, truth + 0.05 * rng.normal(size=800))
    assert model.units_ == 1
    assert model.n_parameters_ == 7
    np.testing.assert_allclose(model.coef_, [1.0, -0.5], atol=0.03)
    np.testing.assert_allclose(np.abs(model.hidden_[name][0]), value, rtol=0.05)
    assert np.std(model.predict(X) - truth) < 0.015


@pytest.mark.parametrize("exhaustive", [False, True])
def test_the_criterion_finds_three_bumps(exhaustive):
    rng = np.random.default_rng(2)
    X = rng.normal(size=(600, 2))
    centres = [(1, 1), (-1, 1), (0, -1)]
    y = sum(np.exp(-((X - c) ** 2).sum(axis=1) / 0.72) for c in centres) + X[:, 0]
    y += 0.05 * rng.normal(size=600)
    assert RadialBasisSieve(exhaustive=exhaustive, random_state=0).fit(X, y).units_ == 3


@pytest.mark.parametrize("make", SIEVES)
def test_under_skewed_errors_each_loss_finds_its_own_centre(make):
    rng = np.random.default_rng(3)
    X = rng.uniform(-2, 2, (3000, 1))
    signal = np.sin(1.5 * X[:, 0])
    y = signal + rng.exponential(size=3000)
    for loss, centre in (("squared", 1.0), ("absolute", np.log(2))):
        fitted = make(units=2, loss=loss, random_state=0).fit(X, y).predict(X)
        assert np.abs(fitted - signal - centre).mean() < 0.08
    assert np.mean(y < fitted) == pytest.approx(0.5, abs=0.003)


@pytest.mark.parametrize(
    ("make", "width"),
    [
        (LogisticSieve, lambda h: 4 / np.linalg.norm(h["gamma"], axis=1)),
        (RadialBasisSieve, lambda h: 2 * h["sigma"]),
        (RidgeletSieve, lambda h: 2 * h["a"]),
    ],
)
def test_a_spike_is_fitted_only_without_the_bounds(make, width):
    X = np.linspace(-1, 1, 101)[:, None]
    y = np.exp(-((X[:, 0] / 0.05) ** 2))
    options = {"units": 2, "max_weight": 4, "min_width": 0.8, "random_state": 0}
    bounded, free = make(**options).fit(X, y), make(bounded=False, **options).fit(X, y)
    assert np.abs(bounded.alpha_).sum() <= 4 + 1e-9
    assert width(bounded.hidden_).min() == pytest.approx(0.8)
    assert width(free.hidden_).min() < 0.8
    assert free.loss_ < 0.5 * bounded.loss_


def test_without_a_linear_part_the_fit_levels_off():
    X, y = sample()
    model = RadialBasisSieve(linear=False, random_state=0).fit(X, y)
    assert model.n_parameters_ == 1 + 4 * model.units_
    assert np.ptp(model.predict([[1e3, 0], [1e4, 0]])) < 1e-12


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("make", SIEVES)
def test_units_of_measurement_and_constant_columns_do_not_matter(make, loss):
    X, y = sample()
    model = make(loss=loss, max_units=2, random_state=0)
    expected = model.fit(X, y).predict(X)
    for scale in (1e9, 1e-9):
        wide = scale * np.column_stack([X[:, 0], np.full(len(y), 0.1), X[:, 1]])
        copy = pickle.loads(pickle.dumps(model.fit(wide, scale * y)))
        wide[:, 1] = 7.0
        np.testing.assert_allclose(copy.predict(wide) / scale, expected, atol=1e-3)


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("make", SIEVES)
def test_degenerate_data_give_the_obvious_fit(make, loss):
    X, y = sample(41)
    model = make(loss=loss, random_state=0)
    np.testing.assert_allclose(model.fit(X, np.full(41, 3.0)).predict(X), 3.0)
    twice = np.column_stack([X, X])
    np.testing.assert_allclose(model.fit(twice, X[:, 0]).predict(twice), X[:, 0], atol=1e-6)
    centre = np.mean(y) if loss == "squared" else np.median(y)
    np.testing.assert_allclose(model.fit(0 * X, y).predict(X), centre, atol=1e-3)


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("make", SIEVES)
def test_giving_up_hopeless_starts_saves_work_and_keeps_the_winner(make, loss, monkeypatch):
    X, y = sample(120)
    X = np.column_stack([X, np.random.default_rng(1).normal(size=(120, 2))])
    descend, steps = sieve.descend, []

    def counted(*arguments):
        reached = descend(*arguments)
        steps.append(reached[1])
        return reached

    def search(exhaustive):
        steps.clear()
        model = make(loss=loss, max_units=2, exhaustive=exhaustive)
        return LagSearch(model, random_state=0).fit(X, 1e3 * y), len(steps), sum(steps)

    monkeypatch.setattr(sieve, "descend", counted)
    (quick, starts, work), (full, all_starts, all_work) = search(False), search(True)
    assert (quick.lags_, starts) == (full.lags_, all_starts)
    assert quick.criterion_ == pytest.approx(full.criterion_, abs=1e-6)
    assert work < all_work


@pytest.mark.parametrize("loss", LOSSES)
def test_a_ceiling_ends_only_the_fits_that_are_far_above_it(loss):
    X, y = sample()
    model = RidgeletSieve(units=1, loss=loss, random_state=0)
    value, iterations = model.fit(X, 50 * y).information_criterion(), model.n_iter_
    assert model.fit_below(X, 50 * y, "sic", value + 0.01).information_criterion() == value
    assert model.fit_below(X, 50 * y, "aic", value - 3).information_criterion() == value
    assert model.fit_below(X, 50 * y, "sic", value - 3).n_iter_ < iterations


def test_refit_keeps_the_size_and_follows_the_data():
    X, y = sample()
    model = LogisticSieve(random_state=0).fit(X, y)
    other = np.sin(2 * X[:, 0]) + np.abs(X[:, 1])
    assert model.refit(X, other).units_ == 1
    assert model.loss_ < LeastSquares().fit(X, other).ssr_
    assert model.details(X) == {"units": 1}
    assert "of at most 10" in model.summary()
    assert model.fit(X, other).units_ > 1


@pytest.mark.parametrize(
    "setting",
    [
        {"units": 0},
        {"max_units": 1.5},
        {"restarts": 0},
        {"loss": "huber"},
        {"criterion": "cv"},
        {"ridge": "sine"},
        {"bounded": "no"},
        {"max_weight": -1},
        {"min_width": None},
        {"reach": np.nan},
    ],
)
def test_a_bad_setting_is_named(setting):
    with pytest.raises(InputError, match=next(iter(setting))):
        RidgeletSieve(**setting).fit(*sample(30))


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
@pytest.mark.parametrize(
    "model",
    [
        *(make(max_units=2, restarts=1, max_iter=10) for make in SIEVES),
        LogisticSieve(units=1, restarts=1, max_iter=10, loss="absolute"),
        LeastAbsoluteDeviations(),
    ],
    ids=repr,
)
def test_the_scikit_learn_protocol(model):
    check_estimator(model)


def test_linear_median_regression_agrees_with_scikit_learn_at_any_scale():
    X, y = sample(101)
    reference = QuantileRegressor(alpha=0).fit(X, y)
    for scale in (1.0, 1e9, 1e-9):
        model = LeastAbsoluteDeviations().fit(scale * np.column_stack([X, 0 * y + 2]), scale * y)
        np.testing.assert_allclose(model.coef_, [*reference.coef_, 0], atol=1e-7)
        assert model.intercept_ / scale == pytest.approx(reference.intercept_, abs=1e-7)
        expected = 2 * np.log(scale * np.abs(y - reference.predict(X)).mean())
        assert model.information_criterion() == pytest.approx(expected + 4 * np.log(101) / 101)
