import pickle
import sys

import numpy as np
import pandas as pd
import pytest
import simulated_series as simulated
from simulated_series import random_walk, sample, seasonal_prices, white_noise

from macronets import Ensemble, InputError, backtest, embedded_series, forecast
from macronets.cli import main

NUMBERS = ["forecast", "lower_80", "upper_80", "lower_95", "upper_95"]
ORDERED = ["lower_95", "lower_80", "forecast", "upper_80", "upper_95"]
PRICES = sample(seasonal_prices, 240)


def width(result):
    return (result.forecasts["upper_80"] - result.forecasts["lower_80"]).to_numpy()


def test_the_forecast_is_the_ensembles_in_the_units_of_the_series():
    result = forecast(PRICES, transform="log")
    table = result.forecasts
    keys = ["series", "model", "origin", "horizon", "date"]
    assert list(table.columns) == [*keys, *NUMBERS, "insane", "recommended"]
    assert list(table["date"]) == [f"1990-{month:02}" for month in range(1, 13)]
    made = backtest(np.log(PRICES), {"": Ensemble()}, ["1989-12"], range(1, 13))
    np.testing.assert_allclose(table["forecast"], np.exp(made["forecast"]))
    assert (np.diff(table[ORDERED], axis=1) > 0).all()
    assert result.notes == []
    assert str(pickle.loads(pickle.dumps(result))) == result.summary()
    assert "adjusted for seasons" in str(result)


@pytest.mark.parametrize("factor", [1e12, 1e-12])
def test_other_units_only_rescale_it(factor):
    scaled, plain = (forecast(PRICES * f).forecasts[NUMBERS] for f in (factor, 1))
    np.testing.assert_allclose(scaled, factor * plain, rtol=1e-8)


@pytest.mark.parametrize(
    ("process", "frequency", "length", "horizon"),
    [(random_walk, "M", 240, 12), (white_noise, "Q", 80, 4), (seasonal_prices, "M", 36, 12)],
)
def test_intervals_cover(process, frequency, length, horizon):
    covered = []
    for seed in range(30):
        y, futures = simulated.with_futures(process, length, seed, frequency, horizon, 200)
        table = forecast(y, horizon).forecasts
        covered.append([simulated.coverage(table, futures, level).mean() for level in (80, 95)])
    assert np.mean(covered, axis=0) == pytest.approx([0.8, 0.95], abs=0.08)


def test_intervals_follow_recent_volatility():
    shocks, late = sample(white_noise, 300), np.arange(300) >= 276
    calm, stormy = (forecast((shocks * np.where(late, k, 1)).cumsum(), 1) for k in (1, 3))
    assert 2 < width(stormy) / width(calm) < 3.5


def test_a_series_that_was_always_well_above_zero_stays_there():
    falling = sample(white_noise, 60) + np.linspace(100, 10, 60)
    table = forecast(falling, 36).forecasts
    assert table["lower_95"].min() > 0
    assert (np.diff(table[ORDERED], axis=1) > 0).all()
    assert forecast(falling - 20, 36).forecasts["forecast"].iloc[-1] < -20


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("values", "coming"),
    [
        ([0.0] * 40, [0, 0]),
        ([3.0] * 40, [3, 3]),
        (np.arange(40.0), [40, 41]),
        ([1.0, 2, 3, 5] * 10, [1, 2]),
        ([2.0] * 20 + [2.25] * 20, [2.25, 2.25]),
    ],
)
def test_a_series_without_noise_is_carried_on_within_intervals_of_some_width(values, coming):
    result = forecast(pd.Series(values, pd.period_range("2000Q1", periods=40, freq="Q")), 2)
    assert list(result.forecasts["forecast"]) == pytest.approx(coming, rel=0.01, abs=1e-9)
    assert (width(result) > 0).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(24))
def test_any_series_of_ten_values_gets_ordered_finite_forecasts(seed):
    rng, frequency = np.random.default_rng(seed), ["M", "Q", "Y", "W", "D", "2Q"][seed % 6]
    length = int(rng.choice([10, 11, 14, 36, 90]))
    y = sample([random_walk, white_noise][seed % 4 // 2], length, seed, frequency)
    y = y.round() if rng.random() < 0.3 else y
    y.iloc[rng.integers(length)] += 100 * (rng.random() < 0.5)
    if length > 14:
        y.iloc[rng.integers(1, length - 7) + np.arange(rng.integers(6))] = np.nan
    result = forecast(y, int(rng.choice([1, 8, 60])))
    assert (np.diff(result.forecasts[ORDERED], axis=1) > 0).all()
    assert np.abs(result.forecasts["forecast"] - y.iloc[-1]).max() < 60 * np.ptp(y.dropna())
    notes = " ".join(result.notes)
    assert "is short" in notes or length > 14
    assert "pretrained" in str(result)


def test_the_pandemic_is_named_and_leaves_the_intervals_usable():
    result = forecast(embedded_series("usa_unemployment")[:"2022-12"])
    assert "Shocks (outliers) at 2020-03, 2020-04, 2020-05" in result.notes[0]
    assert width(result)[-1] < 4


@pytest.mark.parametrize("last", ["2020-04", "2020-06"])
def test_intervals_from_a_fresh_shock_allow_for_its_undoing(last):
    y = embedded_series("usa_unemployment")
    result = forecast(y[:last])
    assert "start from a shock" in result.notes[1]
    assert result.forecasts["lower_95"].iloc[0] == pytest.approx(y["2020-02"], abs=0.5)
    assert (result.forecasts["lower_95"].to_numpy() < y[last:].iloc[1:13]).all()


@pytest.mark.parametrize(
    ("exclude", "first", "last"),
    [
        ("1980-03:1980-12", "1980-03", "1980-12"),
        ("1980Q2", "1980-04", "1980-06"),
        ("1980H2", "1980-07", "1980-12"),
        (1980, "1980-01", "1980-12"),
        (":1975", "1970-01", "1975-12"),
        (["1985-05", "2030"], "1985-05", "1985-05"),
    ],
)
def test_excluded_values_count_as_missing(exclude, first, last):
    result = forecast(PRICES, exclude=exclude)
    missing = PRICES.mask((PRICES.index >= first) & (PRICES.index <= last))
    pd.testing.assert_frame_equal(result.forecasts, forecast(missing).forecasts)
    assert first in result.notes[0] and "Missing" not in str(result)


@pytest.mark.parametrize("transform", ["log", "none", "auto"])
@pytest.mark.parametrize(
    ("report", "span", "power"), [("yoy", 12, 1), ("qoq", 3, 1), ("annualised", 1, 12)]
)
def test_a_rate_of_change_follows_from_the_forecasts_and_has_its_own_intervals(
    transform, report, span, power
):
    covered = []
    for seed in range(6):
        y, futures = simulated.with_futures(seasonal_prices, 240, seed, "M", 18, 200)
        table = forecast(y, 18, transform=transform, report=report).forecasts
        paths = np.vstack(
            [np.tile(y.to_numpy()[-span:, None], 201), np.c_[table["forecast"], futures]]
        )
        rates = 100 * ((paths[span:] / paths[:-span]) ** power - 1)
        np.testing.assert_allclose(table[report], rates[:, 0])
        lower, upper = (table[[f"{report}_{end}_80"]].to_numpy() for end in ("lower", "upper"))
        covered.append(((lower <= rates) & (rates <= upper))[-6:, 1:].mean())
    assert 0.7 < np.mean(covered) < 0.92


def test_a_predictor_that_is_already_out_narrows_the_interval():
    x = sample(white_noise, 121).rename("x")
    y = (x + 0.1 * sample(white_noise, 121, seed=1)).cumsum().rename("y")
    alone, told = forecast(y[:-1], 1), forecast(y[:-1], 1, exog=x)
    assert told.forecasts["forecast"].item() == pytest.approx(y.iloc[-1], abs=0.3)
    assert width(told) < 0.3 * width(alone)


def test_a_panel_is_pooled_by_frequency_whatever_its_order_and_keeps_what_it_can():
    panel = {f"m{seed}": sample(seasonal_prices, 90, seed) for seed in range(4)}
    panel |= {"quarters": sample(random_walk, 40, frequency="Q"), "brief": PRICES[:5]}
    result = forecast(panel, 2)
    assert result.notes[0].startswith("Left out: brief is too short")
    assert str(result).count("pooled") == 4
    table = result.forecasts.set_index(["series", "horizon"])[NUMBERS]
    again = forecast(dict(reversed(panel.items())), 2).forecasts.set_index(["series", "horizon"])
    pd.testing.assert_frame_equal(again[NUMBERS].loc[table.index], table)
    np.testing.assert_array_equal(
        table.loc["quarters"], forecast(panel["quarters"], 2).forecasts[NUMBERS]
    )
    line = result.plot("m1").axes[0].lines[1]
    assert list(line.get_ydata()) == [panel["m1"].iloc[-1], *table.loc["m1", "forecast"]]
    with pytest.raises(InputError, match="no series 'm9'"):
        result.plot("m9")


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (PRICES[:9], {}, "has 9 values, and a forecast needs 10"),
        (PRICES, {"horizon": 0}, "horizon must be"),
        (PRICES, {"window": 5}, "window must be"),
        (PRICES, {"report": "wow"}, "choose from yoy"),
        (PRICES - 110, {"report": "yoy"}, "needs positive values"),
        (embedded_series("lynx"), {"report": "qoq"}, "counts in years"),
        (PRICES, {"exclude": "March"}, "such as 2020-03:2020-12"),
        (PRICES, {"exclude": "1980-13"}, "such as 2020-03:2020-12"),
        (PRICES, {"exclude": "1985:1980"}, "ends before it starts"),
        (PRICES, {"exclude": "1960:2000"}, "too short"),
        (PRICES[:20], {"seasonal": True}, "needs 24 values"),
    ],
)
def test_what_cannot_be_used_is_refused_with_the_cause(y, options, message):
    with pytest.raises(InputError, match=message):
        forecast(y, **options)


def test_the_command_writes_what_the_function_returns(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    y = PRICES.rename("=<b>cpi</b>").round(4)
    y.to_csv("cpi.csv", index_label="date")
    flags = "--horizon 3 --transform log --report yoy --exclude 1980 --exclude 1985-01"
    monkeypatch.setattr(sys, "argv", ["macronets", "forecast", "cpi.csv", *flags.split()])
    with pytest.raises(SystemExit, match="0"):
        main()
    result = forecast(y, 3, transform="log", report="yoy", exclude=["1980", "1985-01"])
    assert capsys.readouterr().out == f"{result}\n"
    written = pd.read_csv("macronets-results/forecasts.csv")
    pd.testing.assert_frame_equal(written, result.forecasts.assign(series=f"'{y.name}"))
    page = (tmp_path / "macronets-results/report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;cpi" in page and "on a year before" in page and "data:image/png" in page
