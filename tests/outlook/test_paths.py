"""Paths, quantiles and chances, against Gaussian processes whose answers are known."""

import pickle
import time

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from simulated_series import random_walk, sample, seasonal_prices
from statsmodels.tsa.arima_process import ArmaProcess

from macronets import InputError, Outlook, forecast, memory
from macronets.api.series_forecast import SeriesForecast
from macronets.forecasting.limits import Limits
from macronets.forecasting.paths import CHANCES, Distribution, Spread
from macronets.inputs.bounds import Bounds

PRICES = sample(seasonal_prices, 240)
ENDS = ["lower_80", "upper_80", "lower_95", "upper_95"]
STEPS = 12


@pytest.fixture(scope="module")
def outlook():
    return forecast(PRICES, 24, transform="log", report=["yoy", "mom"])


def loadings(ar):
    """Row h holds the weight of each shock in the error h steps ahead."""
    weights = ArmaProcess(np.append(1, -np.array(ar))).arma2ma(STEPS)
    return np.array([np.append(weights[h::-1], np.zeros(STEPS - 1 - h)) for h in range(STEPS)])


def normal_numbers(covariance, centre=0.0):
    return centre + np.outer(stats.norm.ppf(CHANCES), np.sqrt(np.diag(covariance)))


@pytest.mark.parametrize("ar", [[1.0], [0.0], [0.6], [-0.6], [1.7, -0.7], [1.2, -0.6]])
@pytest.mark.parametrize("gaps", [False, True])
def test_the_paths_of_an_autoregression_have_its_covariances(ar, gaps):
    rng, weights = np.random.default_rng(0), loadings(ar)
    errors = np.lib.stride_tricks.sliding_window_view(rng.normal(size=3000), STEPS) @ weights.T
    if gaps:
        errors[np.arange(STEPS) >= rng.integers(3, 20, len(errors))[:, None]] = np.nan
    covariance = weights @ weights.T
    spread = Spread(normal_numbers(covariance), errors, Limits())
    paths = Distribution(spread, np.array([-1.0, 1]), False).paths
    drawn, deviations = paths(40_000, 0), np.sqrt(np.diag(covariance))
    np.testing.assert_allclose(drawn.std(axis=1), deviations, rtol=0.02)
    truth = covariance / np.outer(deviations, deviations)
    np.testing.assert_allclose(np.corrcoef(drawn), truth, atol=0.08)
    # What a rate of change and an annual average rest on.
    for mix in (np.eye(STEPS)[-1] - np.eye(STEPS)[-2], np.ones(STEPS)):
        assert (mix @ drawn).std() == pytest.approx(np.sqrt(mix @ covariance @ mix), rel=0.1)


def test_the_forecast_of_a_random_walk_has_its_dependence_and_its_chances():
    steps = np.arange(1, STEPS + 1)
    truth = np.sqrt(np.minimum.outer(steps, steps) / np.maximum.outer(steps, steps))
    correlations, chances = [], []
    for seed in range(10):
        y = sample(random_walk, 400, seed)
        result = forecast(y, STEPS, transform="diff")
        correlations.append(np.corrcoef(result.paths(5000)))
        chances.append(result.probability(above=y.iloc[-1] + 2))
    np.testing.assert_allclose(np.mean(correlations, axis=0), truth, atol=0.06)
    np.testing.assert_allclose(np.mean(chances, axis=0), stats.norm.sf(2 / steps**0.5), atol=0.08)


def test_uneven_intervals_are_kept_and_the_tails_keep_within_bounds():
    knots = np.array([[0.5, 0.2, 2.0, 0.05, 4.0], [0.5, -0.5, 3.0, -1.0, 4.4]]).T
    spread = Spread(knots, None, Limits(bounds=Bounds(0, 5)))
    paths = Distribution(spread, np.array([0.0, 4]), False).paths(100_000, 0)
    np.testing.assert_allclose(np.quantile(paths, CHANCES, axis=1), knots.clip(0), atol=0.05)
    # The series has been at its lower bound, and never at its upper one.
    assert paths.min() == 0 and 4.8 < paths.max() < 5
    at_zero = stats.norm.cdf(stats.norm.ppf(0.1) / 2)
    assert (paths[1] == 0).mean() == pytest.approx(at_zero, abs=0.01)


@pytest.mark.parametrize(("history", "crosses"), [([1.0, 2], False), ([-1.0, 2], True)])
def test_stored_numbers_keep_above_zero_unless_the_series_has_crossed_it(history, crosses):
    numbers = normal_numbers(np.eye(1), centre=2.1)
    paths = Distribution(Spread.of_numbers(numbers, False), np.array(history), False).paths(
        10_000, 0
    )
    assert (paths.min() < 0) == crosses


@pytest.mark.parametrize(("rate", "span"), [(None, 0), ("yoy", 12), ("mom", 1)])
def test_paths_intervals_quantiles_and_chances_agree(outlook, rate, span):
    paths = outlook.paths(40_000, seed=3)
    assert paths.index.equals(pd.period_range("1990-01", periods=24, freq="M"))
    if rate:
        joined = pd.DataFrame(np.vstack([np.tile(PRICES[-12:], (40_000, 1)).T, paths]))
        by_hand = 100 * (joined / joined.shift(span) - 1)[12:].to_numpy()
        paths = outlook.paths(40_000, seed=3, rate=rate)
        np.testing.assert_allclose(paths, by_hand, atol=1e-9)
    table = outlook.forecasts[[f"{rate}_{end}" if rate else end for end in ENDS]].to_numpy()
    np.testing.assert_allclose(outlook.quantiles(rate=rate)[ENDS], table, atol=1e-9)
    shares = (paths.to_numpy()[:, None] < table[:, :, None]).mean(axis=2)
    np.testing.assert_allclose(shares, np.tile(CHANCES[1:], (24, 1)), atol=0.015)

    low, high = table[-1, :2]
    assert outlook.probability(above=high, rate=rate).iloc[-1] == pytest.approx(0.1, abs=0.001)
    assert outlook.probability(below=low, rate=rate).iloc[-1] == pytest.approx(0.1, abs=0.001)
    between = outlook.probability(above=low, below=high, rate=rate)
    np.testing.assert_allclose(between, ((paths > low) & (paths < high)).mean(axis=1), atol=0.02)
    halves = outlook.quantiles([50], rate=rate)[["lower_50", "upper_50"]]
    np.testing.assert_allclose(halves, outlook.quantiles([0.25, 0.75], rate=rate))


def test_paths_follow_their_seed_and_survive_a_pickle(outlook):
    paths = outlook.paths(50)
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(outlook)).paths(50), paths)
    np.testing.assert_allclose(outlook.paths(30_000).iloc[:, :50], paths)
    assert not np.isin(outlook.paths(50, seed=1), paths).any()


def test_ten_thousand_paths_take_under_a_second(outlook):
    start = time.process_time()
    outlook.paths(10_000)
    assert time.process_time() - start < 1


def test_in_a_panel_each_series_is_named_and_drawn_apart():
    panel = forecast({"a": PRICES, "b": 2 * PRICES}, 2, transform="log")
    a, b = (panel.paths(2000, series=name).iloc[-1] for name in "ab")
    assert b.median() / a.median() == pytest.approx(2, rel=0.01)
    assert abs(np.corrcoef(a, b)[0, 1]) < 0.1
    assert list(panel.probability(above=1.5 * a.median(), series="b")) == [1, 1]
    for method in (panel.paths, panel.quantiles, panel.frame):
        with pytest.raises(InputError, match="choose one with series=: a, b"):
            method()


def test_an_outlook_that_was_stored_without_errors_gives_everything(outlook, tmp_path):
    stored = Outlook.__new__(Outlook)
    vars(stored).update(_prospects=[SeriesForecast(*outlook._prospects[0][:6])], _skipped=[])
    np.testing.assert_allclose(stored.quantiles()[ENDS], outlook.forecasts[ENDS])
    then, now = (np.corrcoef(result.paths(5000)) for result in (stored, outlook))
    np.testing.assert_allclose(then, now, atol=0.2)
    np.testing.assert_array_equal(stored.table()["value"], outlook.table()["value"])
    assert "Made from seasonal_prices" in stored.save(tmp_path).read_text(encoding="utf-8")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("values", [[3.0] * 40, range(1, 11), 1.5 ** np.arange(40)])
def test_a_degenerate_series_has_finite_paths_far_ahead(values):
    y = pd.Series(values, pd.period_range("2000Q1", periods=len(values), freq="Q"), dtype=float)
    result = forecast(y, 80, report="qoq")
    assert np.isfinite(result.paths(100)).all(axis=None)
    assert np.isfinite(result.forecasts["qoq_upper_95"]).all()
    assert "By year" in str(result)


def test_paths_that_would_not_fit_in_memory_are_refused(outlook, monkeypatch, tmp_path):
    with pytest.raises(InputError, match="would not fit in memory"):
        outlook.paths(10**30)
    monkeypatch.setattr(memory, "installed", lambda: 2 * 8 * 24 * 1000)
    assert outlook.paths(1000).shape == (24, 1000)
    with pytest.raises(InputError, match="ask for at most 1,000"):
        outlook.paths(1001)
    with pytest.raises(InputError, match="would not fit in memory"):
        outlook.save(tmp_path, paths=1000)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("paths", {"n": 0}, "paths must be a whole number"),
        ("paths", {"seed": -1}, "seed must be"),
        ("paths", {"series": "other"}, "no series 'other'"),
        ("paths", {"rate": "yoy,mom"}, "takes one rate"),
        ("quantiles", {"levels": [0.5, 90]}, "takes percentages"),
        ("quantiles", {"levels": [100]}, "takes percentages"),
        ("quantiles", {"levels": []}, "takes percentages"),
        ("probability", {}, "needs above=, below= or both"),
        ("probability", {"above": np.nan}, "finite number"),
        ("probability", {"above": 3, "below": 1}, "both above 3 and below 1"),
        ("probability", {"above": 3, "rate": "wow"}, "choose from yoy"),
    ],
)
def test_what_cannot_be_answered_is_refused(outlook, method, arguments, message):
    with pytest.raises(InputError, match=message):
        getattr(outlook, method)(**arguments)
