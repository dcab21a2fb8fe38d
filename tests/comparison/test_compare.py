import pickle

import numpy as np
import pandas as pd
import pytest
from simulated_series import random_walk, sample, seasonal_prices, threshold, white_noise
from sklearn.linear_model import Ridge

from macronets import InputError, NoChange, compare, embedded_series, forecast
from macronets.comparison.candidates import CANDIDATES, DEFAULT_MODELS, choose
from macronets.forecasting.forecasters import Forecast
from macronets.forecasting.loop import COLUMNS

NUMBERS = ["forecast", "lower_80", "upper_80", "lower_95", "upper_95"]


def quick(y, horizon=1, **options):
    return compare(y, horizon, **({"models": "quicknet", "cores": 1} | options))


class Faulty(NoChange):
    """No change, except at the origins whose number of values is listed."""

    def __init__(self, lengths, value=None):
        self.lengths, self.value = lengths, value

    def forecast(self, past, seed):
        if len(past.y) not in self.lengths:
            return super().forecast(past, seed)
        if self.value is None:
            raise ArithmeticError("singular")
        return [Forecast(self.value, {})] * len(self.horizons_)


@pytest.fixture(scope="module")
def annual():
    y = embedded_series("lynx").iloc[:45]
    return y, compare(y, 2, origins=10, cores=1)


def test_every_default_model_runs_on_a_short_annual_series(annual):
    y, result = annual
    assert set(result.accuracy["model"]) == {*DEFAULT_MODELS, "pretrained"}
    assert {choose(None, {}, False)[name].family for name in DEFAULT_MODELS} | {"baseline"} == {
        candidate.family for candidate in CANDIDATES.values()
    }
    assert (result.accuracy[["origins", "failures"]] == [10, 0]).all(axis=None)
    assert list(result.backtest.columns[:7]) == COLUMNS
    assert list(result.backtest["actual"]) == [y[date] for date in result.backtest["date"]]
    forecasts = result.forecasts
    assert set(forecasts["date"]) == {"1866", "1867"}
    ordered = forecasts[["lower_95", "lower_80", "forecast", "upper_80", "upper_95"]]
    assert (np.diff(ordered, axis=1) >= 0).all()


def test_accuracy_follows_from_the_backtest(annual):
    backtest, table = annual[1].backtest, annual[1].accuracy.set_index(["model", "horizon"])
    errors = (backtest["actual"] - backtest["forecast"]).groupby(
        [backtest["model"], backtest["horizon"]]
    )
    for key, e in errors:
        assert table.at[key, "rmse"] == pytest.approx(np.sqrt(np.mean(e**2)))
        assert table.at[key, "mae"] == pytest.approx(np.abs(e).mean())
        ratio = table.at[key, "rmse"] / table.at[("ar", key[1]), "rmse"]
        assert table.at[key, "ratio_to_ar"] == pytest.approx(ratio)


def test_the_combination_averages_the_direct_and_the_recursive_median(annual):
    wide = annual[1].backtest.pivot(index=["origin", "horizon"], columns="model", values="forecast")
    direct = ["ar-direct", "elman", "logistic-sieve-direct", "quicknet-direct"]
    others = ["random-walk", "combination", "ensemble", "ridge", "pretrained"]
    recursive = wide.drop(columns=[*direct, *others])
    expected = (wide[direct].median(axis=1) + recursive.median(axis=1)) / 2
    np.testing.assert_allclose(wide["combination"], expected)


@pytest.mark.parametrize("factor", [1e9, 1e-9])
def test_other_units_and_another_name_only_rescale_the_results(annual, factor):
    y, result = annual
    scaled = compare((y * factor).rename("other"), 2, origins=10, cores=1)
    np.testing.assert_allclose(scaled.forecasts[NUMBERS], factor * result.forecasts[NUMBERS], 1e-8)
    unitless = ["model", "ratio_to_ar", "dm_pvalue", "adjusted_pvalue", "mcs_pvalue", "insane"]
    pd.testing.assert_frame_equal(scaled.accuracy[unitless], result.accuracy[unitless])
    assert scaled.verdict == result.verdict


def test_the_result_prints_and_survives_pickling(annual):
    copy = pickle.loads(pickle.dumps(annual[1]))
    assert str(copy) == annual[1].summary()
    assert str(copy).endswith(copy.verdict)
    assert all(name in str(copy) for name in DEFAULT_MODELS)


def test_the_ar_is_least_squares_on_the_past_alone():
    y = sample(threshold, 80)
    row = quick(y, models="ar", lags=2, transform="level", origins=1).backtest.iloc[-1]
    past = y.to_numpy()[:-1]
    X = np.column_stack([np.ones(len(past) - 1), past[1:], past[:-1]])
    expected = X[-1] @ np.linalg.lstsq(X[:-1], past[2:])[0]
    assert (row["model"], row["forecast"]) == ("ar", pytest.approx(expected, abs=1e-5))


@pytest.mark.parametrize("exogenous", [False, True])
def test_nothing_after_an_origin_reaches_its_forecast(exogenous):
    y, x = sample(seasonal_prices, 110), sample(random_walk, 110)
    y.iloc[[50, 97]] = np.nan

    def until_100(noise):
        factor = np.exp(noise * np.sin(np.arange(110.0)) * (np.arange(110) >= 100))
        exog = x * factor if exogenous else None
        result = quick(y * factor, 2, transform="log", origins=16, exog=exog, refit_every=1)
        assert "seasonally adjusted" in str(result)
        early = result.backtest["origin"] <= str(y.index[99])
        return result.backtest.loc[early, "forecast"], result.backtest.loc[~early, "forecast"]

    (early, late), (same, changed) = until_100(0), until_100(0.5)
    assert list(early) == list(same)
    assert (late != changed).all()


def test_forecasts_of_logs_come_back_in_the_units_of_the_series():
    y = sample(seasonal_prices, 90)
    logs, by_hand = quick(y, transform="log"), quick(np.log(y))
    np.testing.assert_allclose(logs.forecasts[NUMBERS], np.exp(by_hand.forecasts[NUMBERS]))
    np.testing.assert_allclose(logs.accuracy["rmse"], by_hand.accuracy["rmse"])


def test_a_missing_month_among_the_last_lags_costs_no_forecast():
    cpi = embedded_series("usa_cpi").loc["2010-01":"2026-01"]
    result = quick(cpi, 2, transform="log", lags=12, origins=12)
    assert np.abs(np.log(result.forecasts[NUMBERS] / cpi.iloc[-1])).max(axis=None) < 0.03
    backtest = result.backtest
    assert "2025-10" not in set(backtest["origin"])
    assert list(backtest["scored"]) == list(backtest["date"] != "2025-10")
    assert "2025-10" in result.notes[0]


def test_a_long_daily_series_is_fitted_on_a_window_and_forecast_on_weekdays():
    days = pd.bdate_range(end="2024-03-08", periods=9000)
    y = pd.Series(sample(random_walk, 9000, frequency="D").to_numpy(), days)
    result = quick(y, 2, origins=12, models="ar")
    assert sorted(set(result.forecasts["date"])) == ["2024-03-11", "2024-03-12"]
    recent = quick(y.iloc[-1013:], 2, origins=12, models="ar")
    pd.testing.assert_frame_equal(result.backtest, recent.backtest)


def test_the_shortest_series_gets_a_horizon_that_fits():
    result = quick(sample(white_noise, 29, frequency="Y"), None)
    assert (result.accuracy[["horizon", "origins"]] == [1, 8]).all(axis=None)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_purely_seasonal_series_is_forecast_exactly_and_not_by_no_change():
    y = pd.Series([1.0, 2, 3, 5] * 15, pd.period_range("2000Q1", periods=60, freq="Q"))
    result = quick(y, 4)
    assert list(result.forecasts.query("recommended")["forecast"]) == pytest.approx([1, 2, 3, 5])
    assert "within 1% of the AR's." in result.verdict


def test_a_series_that_starts_to_move_during_the_backtest():
    y = sample(random_walk, 60)
    y.iloc[:45] = y.iloc[45]
    plain, tiny = quick(y, origins=20), quick(1e-9 * y, origins=20)
    assert plain.accuracy["failures"].sum() == 0
    np.testing.assert_allclose(tiny.forecasts[NUMBERS], 1e-9 * plain.forecasts[NUMBERS])


def test_a_leading_variable_helps_and_a_coincident_one_cannot():
    noise = sample(white_noise, 121)
    y = (noise.shift(1) + 0.1 * sample(white_noise, 121, seed=1)).dropna().rename("target")
    leading = quick(y, exog=noise.rename("x"))
    assert leading.accuracy.set_index("model").at["ar-direct", "ratio_to_ar"] < 0.2
    assert leading.verdict.startswith("No network beats the AR with the same exogenous variables")
    coincident = quick(y, exog=(y + 0.01 * sample(white_noise, 121, seed=2)).rename("x"))
    assert coincident.accuracy["ratio_to_ar"].min() > 0.9


def test_a_panel_is_its_series_one_by_one_without_those_that_cannot_be_used():
    wide = pd.DataFrame({"a": sample(threshold, 50), "b": sample(random_walk, 40), "flat": 1.0})
    result = quick(wide)
    assert list(result.verdicts.index) == ["a", "b"]
    assert "flat is constant" in result.notes[0]
    assert "2 series" in result.verdict
    own = result.forecasts.query("series == 'b'").reset_index(drop=True)
    pd.testing.assert_frame_equal(own, quick(wide["b"]).forecasts)
    long = wide.rename_axis("ds").reset_index().melt("ds", var_name="unique_id", value_name="y")
    pd.testing.assert_frame_equal(quick(long).accuracy, result.accuracy)


def test_failures_are_counted_and_the_origins_stay_common():
    y = sample(random_walk, 60)
    extra = {"once": Faulty({50}), "often": Faulty(range(45, 61)), "ridge": Ridge()}
    result = quick(y, origins=20, extra=extra)
    table = result.accuracy.set_index("model")
    assert set(table.index) == {"random-walk", "ar", "ensemble", "quicknet", "once", "ridge"}
    assert set(table["origins"]) == {19}
    assert table["failures"][table["failures"] > 0].to_dict() == {"once": 1}
    assert table.at["once", "rmse"] == table.at["random-walk", "rmse"]
    assert "once failed at 1 of 20 origins (ArithmeticError: singular)" in str(result)
    assert "often failed at 15 of 20 origins" in str(result)


@pytest.mark.parametrize("value", [1e6, -np.inf])
def test_an_insane_forecast_is_replaced_by_the_ars_on_request(value):
    y = sample(random_walk, 60)
    result = quick(
        y, origins=20, models="ar", extra={"wild": Faulty({50, 60}, value)}, filter_own=True
    )
    assert result.accuracy.set_index("model").at["wild", "insane"] == 1
    for table, origin in ((result.backtest, y.index[49]), (result.forecasts, y.index[-1])):
        made = table[table["origin"] == str(origin)].set_index("model")["forecast"]
        assert made["wild"] == made["ar"]


def test_the_users_own_models_keep_the_names_of_ours():
    extra = {name: NoChange() for name in ("ridge", "theta", "ensemble")}
    result = quick(sample(random_walk, 60), models="ridge,theta,drift,ucsv", extra=extra, origins=8)
    made = result.forecasts.set_index("model")["forecast"]
    for name in extra:
        assert made[name] == made["random-walk"] != made[f"macronets-{name}"]
    assert made[["drift", "ucsv"]].notna().all()
    assert result.verdicts["recommended"].item() == "macronets-ensemble"


def test_a_shock_is_named_and_scored_but_bends_neither_the_ar_nor_the_recommendation():
    y = sample(seasonal_prices, 200)
    spiked = y * np.where(y.index == "1984-06", 3.0, 1.0)
    plain, result = (quick(x, 3, models="", transform="log", origins=40) for x in (y, spiked))
    assert "Shocks (outliers) at 1984-06, 1984-07." in result.notes[0]
    assert result.accuracy["rmse"].min() > 10 * plain.accuracy["rmse"].min()
    touched = result.backtest.query("shock and horizon == 1 and scored")
    assert set(touched["date"]) == {"1984-06", "1984-07"}
    assert list(result.forecasts["recommended"]) == list(plain.forecasts["recommended"])
    rows = plain.forecasts["model"] != "random-walk"
    moved = (result.forecasts["forecast"] - plain.forecasts["forecast"])[rows]
    widths = [(r.forecasts["upper_80"] - r.forecasts["lower_80"])[rows] for r in (plain, result)]
    assert (moved.abs() < 0.15 * widths[0]).all()
    assert (widths[1] < 1.5 * widths[0]).all()


def test_excluded_periods_are_neither_fitted_nor_scored():
    y = sample(random_walk, 80)
    spoilt = y.mask((y.index >= "1975-03") & (y.index <= "1975-08"), -5.0)
    options = {"exclude": "1975-03:1975-08", "transform": "log", "models": ""}
    plain, result = quick(y, 2, **options), quick(spoilt, 2, **options)
    pd.testing.assert_frame_equal(result.forecasts, plain.forecasts)
    assert not result.backtest.query("scored")["date"].between("1975-03", "1975-08").any()
    assert result.notes == [
        "random_walk: Excluded from estimation and scoring: 1975-03 to 1975-08."
    ]
    to_the_end = quick(y, 2, exclude="1976-06:", models="")
    assert to_the_end.backtest.query("scored")["date"].max() == "1976-05"
    assert set(to_the_end.forecasts["origin"]) == {"1976-08"}


def test_a_panel_gets_the_shared_networks_and_the_ensemble_that_forecast_gives():
    panel = {seed: sample(seasonal_prices, 100, seed) for seed in range(4)}
    options = {"transform": "log", "report": "yoy"}
    result = quick(panel, 2, models="pooled,pretrained", origins=8, **options)
    assert {"pooled", "pretrained"} < set(result.accuracy.query("failures == 0")["model"])
    own, alone = (
        result.forecasts.query("model == 'ensemble'"),
        forecast(panel, 2, **options).forecasts,
    )
    assert list(own.columns) == list(alone.columns)
    np.testing.assert_allclose(own[["forecast", "yoy"]], alone[["forecast", "yoy"]])
    assert [axes.get_title("left") for axes in result.plot(["3", "1"]).axes] == ["3", "1"]
    lone = quick(embedded_series("lynx")[:40], models="pooled,pretrained")
    assert sum("pooled is left out: " in note for note in lone.notes) == 1
    assert "pretrained" in set(lone.accuracy["model"])


def test_gdp_grows_unemployment_stays_positive_and_a_policy_rate_may_move():
    gdp = embedded_series("usa_real_gdp")[:"2026Q1"]
    shown = quick(gdp, 4, transform="log", models="").forecasts.query("recommended")
    assert 1.005 < shown["forecast"].iloc[-1] / gdp.iloc[-1] < 1.05
    unemployment = quick(embedded_series("usa_unemployment"), 12, models="", origins=70)
    assert unemployment.forecasts["lower_95"].min() > 1
    rate = (0.25 * sample(white_noise, 240).round().where(lambda x: x.abs() > 1, 0) / 2).cumsum()
    made = quick(rate, models="", origins=40).forecasts
    assert (made["upper_80"] - made["lower_80"] > 0.02).all()


WALK = sample(random_walk, 60)


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (WALK.iloc[:20], {}, "too short: it has 20 values.*longer series"),
        (WALK, {"horizon": 40}, "too short.*shorter horizon="),
        (WALK, {"origins": 50}, "origins=39"),
        (WALK * 0 + 3, {}, "is constant"),
        (np.arange(60) / 10, {}, "has constant changes"),
        (WALK - WALK.iloc[4], {"transform": "log"}, "positive values: use transform=.none."),
        (WALK.where(WALK.index != "1970-05", np.inf), {}, "infinite at 1970-05"),
        (WALK * np.nan, {}, "no values"),
        (WALK.astype(str) + "%", {}, "not numbers"),
        (WALK.set_axis([f"row {n}" for n in range(60)]), {}, "to_datetime"),
        ("prices.csv", {}, "read_series"),
        (pd.DataFrame(), {}, "no series"),
        (sample(random_walk, 120).iloc[::2], {}, "fewer gaps"),
        (WALK, {"horizon": 0}, "horizon must be"),
        (WALK, {"cores": 0}, "cores must be"),
        (WALK, {"window": 5}, "use window=21 or more"),
        (WALK, {"transform": "sqrt"}, "choose from auto, none, log"),
        (WALK, {"models": "lgn"}, "did you mean lgnn"),
        (WALK, {"extra": {"ar": Ridge()}}, "cannot name"),
        (WALK, {"extra": {"ridge": Ridge}}, "must be a regressor"),
        (WALK, {"seasonal": True, "origins": 38}, "needs 24 values"),
        (WALK, {"exog": sample(white_noise, 40)}, "covers 1970-01 to 1973-04"),
        (WALK, {"exog": sample(white_noise, 60).reset_index(drop=True)[:50]}, "has no dates"),
    ],
)
def test_what_cannot_be_used_is_refused_with_the_cause(y, options, message):
    with pytest.raises(InputError, match=message):
        quick(y, **options)
