import inspect
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.stats import gaussian_kde
from sklearn.utils.estimator_checks import check_estimator
from statsmodels.nonparametric.kernel_regression import KernelReg
from support import assert_no_look_ahead

from macronets.errors import InputError
from macronets.forecasting.forecasters import Direct
from macronets.models.kernel_regression import NadarayaWatson


def sample(rows=200, inputs=2, seed=0):
    rng = np.random.default_rng(seed)
    X = rng.uniform(-3, 3, (rows, inputs))
    return X, np.sin(X[:, 0]) + 0.2 * rng.standard_normal(rows)


def plain_weights(X, bandwidth):
    Z = X / X.std(axis=0)
    return np.exp(-0.5 * ((Z[:, None] - Z) ** 2).sum(axis=2) / bandwidth**2)


def plain_loss(X, y, bandwidth, gap):
    rows = np.arange(len(y))
    weights = plain_weights(X, bandwidth) * (np.abs(rows[:, None] - rows) > gap)
    return np.mean((y - weights @ y / weights.sum(axis=1)) ** 2)


def test_agrees_with_statsmodels():
    (X, y), (new, _) = sample(), sample(20, seed=1)
    seeded = {"rng": 0} if "rng" in inspect.signature(KernelReg).parameters else {}
    theirs = KernelReg(y, X, "cc", reg_type="lc", bw=0.3 * X.std(axis=0), **seeded).fit(new)[0]
    np.testing.assert_allclose(NadarayaWatson(0.3).fit(X, y).predict(new), theirs, atol=1e-10)


@pytest.mark.parametrize(("inputs", "gap"), [(1, 0), (2, 0), (3, 7)])
def test_the_bandwidth_minimises_the_cross_validated_error(inputs, gap):
    X, y = sample(inputs=inputs)
    chosen = NadarayaWatson(gap=gap).fit(X, y).bandwidth_
    least = min(plain_loss(X, y, b, gap) for b in np.geomspace(0.05, 3, 80))
    assert plain_loss(X, y, chosen, gap) < 1.005 * least


def test_a_long_sample_is_validated_on_evenly_spaced_rows():
    X, y = sample(1000)
    some, every = (NadarayaWatson(validation_rows=rows).fit(X, y) for rows in (200, 1000))

    def loss(bandwidth):
        weights = (plain_weights(X, bandwidth) - np.eye(1000))[2::5]
        return np.mean((y[2::5] - weights @ y / weights.sum(axis=1)) ** 2)

    assert loss(some.bandwidth_) < 1.005 * min(map(loss, np.geomspace(0.05, 0.3, 9)))
    assert plain_loss(X, y, some.bandwidth_, 0) < 1.05 * plain_loss(X, y, every.bandwidth_, 0)
    trace = np.sum(1 / plain_weights(X, some.bandwidth_).sum(axis=1))
    assert some.n_parameters_ == pytest.approx(trace, rel=0.1)


def test_the_rule_of_thumb_is_scipys():
    X, y = sample(inputs=3)
    expected = gaussian_kde(X.T, "silverman").factor
    assert NadarayaWatson("silverman").fit(X, y).bandwidth_ == pytest.approx(expected)


def test_recovers_a_known_function():
    grid = np.linspace(-2.5, 2.5, 50)
    fitted = NadarayaWatson(validation_rows=1500).fit(*sample(1500, 1)).predict(grid[:, None])
    assert np.abs(fitted - np.sin(grid)).max() < 0.1


def test_a_gap_stops_overlapping_errors_from_narrowing_the_bandwidth():
    noise = np.convolve(np.random.default_rng(0).standard_normal(411), np.ones(12), "valid")
    X = np.arange(400.0)[:, None]
    narrow, wide = (NadarayaWatson(gap=gap).fit(X, noise).bandwidth_ for gap in (0, 12))
    assert wide > 10 * narrow


def test_counts_parameters_by_the_trace_of_the_smoother():
    X, y = sample()
    trace = np.sum(1 / plain_weights(X, 0.4).sum(axis=1))
    assert NadarayaWatson(0.4).fit(X, y).n_parameters_ == pytest.approx(trace)


@pytest.mark.parametrize("far", [1e3, 1e300])
def test_far_from_the_sample_it_gives_the_nearest_target(far):
    X, y = sample(inputs=1)
    assert NadarayaWatson().fit(X, y).predict([[far]])[0] == pytest.approx(y[X.argmax()])


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_is_equivariant_to_scale(scale):
    X, y = sample()
    scaled = NadarayaWatson().fit(X * scale, y * scale).predict(X * scale) / scale
    np.testing.assert_allclose(scaled, NadarayaWatson().fit(X, y).predict(X), atol=1e-7)


def test_constant_inputs_give_the_mean_and_a_constant_target_itself():
    X, y = sample()
    np.testing.assert_allclose(NadarayaWatson().fit(X * 0 + 3, y).predict(X), y.mean())
    np.testing.assert_allclose(NadarayaWatson().fit(X, y * 0 + 3).predict(X), 3)


def test_refit_keeps_the_bandwidth_and_takes_the_new_rows():
    X, y = sample()
    model = NadarayaWatson().fit(X[:100], y[:100])
    expected = NadarayaWatson(model.bandwidth_).fit(X, y).predict(X)
    restored = pickle.loads(pickle.dumps(model.refit(X, y)))
    np.testing.assert_array_equal(restored.predict(X), expected)
    assert f"{model.bandwidth_:.6g}" in restored.summary()


@pytest.mark.parametrize(
    "settings",
    [{"bandwidth": 0}, {"bandwidth": "wide"}, {"gap": -1}, {"gap": 100}, {"validation_rows": 0}],
)
def test_names_a_bad_setting(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        NadarayaWatson(**settings).fit(*sample())


def test_follows_the_estimator_protocol():
    check_estimator(NadarayaWatson(), on_skip=None)


def test_does_not_look_ahead():
    y = pd.Series(sample(120)[1])
    assert_no_look_ahead(Direct(NadarayaWatson(gap=2), lags=3), y, 100, horizons=(1, 3))
