"""Bounds, proportional seasons and closed seasons, in all that follows from the paths."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import special

from macronets import compare, embedded_series, forecast
from macronets.forecasting.intervals import NUMBERS
from macronets.forecasting.paths import CHANCES

MONTHS = pd.period_range("2005-01", periods=180, freq="M")
TIME = np.arange(180)
NOISE, OTHER = np.random.default_rng(0).normal(size=(2, 180))
WINTER = [12, 1, 2]
HEAT = pd.Series(OTHER, MONTHS, name="heat")
CLOSED = (300 + 20 * HEAT + 10 * NOISE).mask(MONTHS.month.isin(WINTER), 0.0).rename("visits")
GROWING = pd.Series(
    100 * np.exp(0.008 * TIME + 0.5 * (MONTHS.month == 12) + 0.01 * NOISE.cumsum()), MONTHS
)
SHARE = pd.Series(100 * special.expit(TIME / 45 + 0.05 * NOISE.cumsum()), MONTHS, name="share")
CASES = {
    "closed": (CLOSED, {}),
    "proportional": (GROWING, {"report": "yoy"}),
    "bounded": (SHARE, {"bounds": (0, 100)}),
    "bounded logs": (SHARE, {"bounds": (0, 100), "transform": "log"}),
    "after a shock": (embedded_series("usa_unemployment")["2000-01":"2020-04"], {}),
}


@pytest.mark.parametrize("model", [None, "ar"])
@pytest.mark.parametrize("case", CASES)
def test_the_paths_have_the_intervals_as_their_quantiles(case, model):
    y, options = CASES[case]
    outlook = pickle.loads(pickle.dumps(forecast(y, 15, model=model, cores=1, **options)))
    numbers = outlook.forecasts[list(NUMBERS)].to_numpy()
    np.testing.assert_allclose(outlook.quantiles(CHANCES), numbers, atol=1e-9)
    paths = outlook.paths(20_000).to_numpy()[:, None]
    assert ((paths < numbers[..., None]).mean(axis=2) < CHANCES + 0.015).all()
    assert ((paths <= numbers[..., None]).mean(axis=2) > CHANCES - 0.015).all()
    assert paths.min() >= 0
    if "bounds" in options:
        assert SHARE.max() < paths.max() < 100
        assert not outlook.probability(above=100).any()
        assert outlook.table().query("measure == 'average'")["upper_95"].max() < 100


@pytest.mark.parametrize("model", [None, "ar"])
def test_a_stated_bound_takes_the_place_of_zero(model):
    y = pd.Series(0.05 + np.abs(0.2 * NOISE.cumsum() - 0.2 * NOISE.sum()), MONTHS)
    usual, lifted = (forecast(y, 12, model=model, bounds=b) for b in (None, (-0.5, None)))
    assert not usual.probability(below=0).any() and "never been below zero" in str(usual)
    assert lifted.probability(below=0).iloc[-1] > 0.05
    assert lifted.paths(5000).min(axis=None) > -0.5


@pytest.mark.parametrize("model", [None, "ar-direct"])
def test_a_closed_season_is_zero_in_every_path_and_scenario(model):
    future = pd.period_range("2020-01", periods=12, freq="M")
    hot = {"hot": pd.Series(2.0, future)}
    outlook = forecast(CLOSED, 12, model=model, exog=HEAT, scenarios=hot, cores=1)
    is_closed = future.month.isin(WINTER)
    paths = outlook.paths(20_000)
    assert list((paths == 0).all(axis=1)) == list(is_closed)
    assert not outlook.probability(above=0)[is_closed].any()
    effect = outlook.scenarios.query("scenario == 'hot'")["effect"].to_numpy()
    assert not effect[is_closed].any() and (effect[~is_closed] > 0).all()
    year = outlook.table().query("period == '2020' and measure == 'average'").iloc[0]
    by_hand = paths.mean().quantile([0.1, 0.9])
    np.testing.assert_allclose([year["lower_80"], year["upper_80"]], by_hand, rtol=0.005)
    assert "exactly zero" in str(outlook)


def test_a_scenario_stops_at_a_stated_bound():
    y = (90 + 2 * HEAT + 0.5 * NOISE).rename("share")
    hot = {"hot": pd.Series(9.0, pd.period_range("2020-01", periods=3, freq="M"))}
    outlook = forecast(y, 3, exog=HEAT, scenarios=hot, bounds=(0, 100))
    assert outlook.scenarios["forecast"].max() == 100
    assert "reaches a bound" in " ".join(outlook.notes)


@pytest.mark.parametrize("model", [None, "ar"])
def test_proportional_seasons_widen_the_level_at_the_peak_and_not_its_growth(model):
    outlook = forecast(GROWING, 24, model=model, report="yoy", cores=1)
    assert "in proportion to its level" in str(outlook)
    levels = outlook.paths(20_000).std(axis=1)
    assert 1.4 < levels["2021-12"] / levels["2021-11"] < 2  # the peak is 1.65 times as high
    widths = outlook.forecasts.eval("yoy_upper_80 - yoy_lower_80")
    assert widths.iloc[-1] == pytest.approx(widths.iloc[-2], rel=0.2)


@pytest.mark.parametrize("case", ["closed", "proportional", "bounded"])
def test_a_chosen_model_has_the_numbers_of_compare(case):
    y, options = CASES[case]
    compared = compare(y, 3, models=["drift"], cores=1, **options).forecasts
    for model in ("ensemble", "drift"):
        alone = forecast(y, 3, model=model, cores=1, **options).forecasts
        expected = compared[compared["model"] == model].select_dtypes(float)
        np.testing.assert_allclose(alone.select_dtypes(float), expected)


def test_a_model_that_gets_the_series_as_it_is_claims_no_adjustment():
    assert "adjusted" not in str(forecast(GROWING, 2, model="random-walk", cores=1))


def test_bounds_cut_off_the_models_and_not_the_supplied_forecasts():
    staff = pd.DataFrame({"origin": MONTHS[-21:-1], "date": MONTHS[-20:]})
    staff = staff.assign(model="staff", forecast=101.0)
    y, options = pd.Series(np.minimum(0.7 * TIME + NOISE, 100.0), MONTHS), {"models": ["drift"]}
    highest = [
        compare(y, 1, forecasts=staff, bounds=bounds, origins=60, cores=1, **options)
        .backtest.groupby("model")["forecast"]
        .max()
        for bounds in (None, (None, 100))
    ]
    assert highest[0]["drift"] > highest[1]["drift"] == 100
    assert highest[1]["staff"] == 101
