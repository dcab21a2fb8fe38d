import sys

import numpy as np
import pandas as pd
import pytest
from simulated_series import sample, white_noise

from macronets import InputError, compare, forecast
from macronets.cli import main
from macronets.forecasting.limits import Limits
from macronets.inputs.bounds import Bounds

ORDERED = ["lower_95", "lower_80", "forecast", "upper_80", "upper_95"]
SHARE = (np.linspace(40, 97, 90) + sample(white_noise, 90)).clip(upper=99).rename("share")


@pytest.mark.parametrize("transform", ["auto", "log", "diff"])
def test_forecasts_intervals_and_rates_keep_within_the_bounds(transform):
    free = forecast(SHARE, 24, transform=transform).forecasts
    table = forecast(SHARE, 24, transform=transform, bounds=(None, 100), report="yoy").forecasts
    assert free["forecast"].max() > 100 > table["upper_95"].max()
    assert (np.diff(table[ORDERED], axis=1) > 0).all()
    assert table["lower_95"][0] == pytest.approx(free["lower_95"][0])
    implied = (1 + table["yoy_upper_95"][:12].to_numpy() / 100) * SHARE.iloc[-12:]
    np.testing.assert_allclose(implied, table["upper_95"][:12])


@pytest.mark.parametrize("transform", ["none", "log"])
def test_a_comparison_scores_and_shows_bounded_forecasts(transform):
    y = (np.linspace(40, 110, 90) + sample(white_noise, 90)).clip(upper=100)
    result = compare(y, 3, transform=transform, models="drift", bounds="0:100", cores=1)
    past = result.backtest["forecast"].max()
    assert (np.exp(past) if transform == "log" else past) == pytest.approx(100)
    assert result.forecasts["upper_95"].max() == pytest.approx(100)


@pytest.mark.parametrize("bounds", [(None, None), (-1, 5), (1, 4), (0.5, None), (None, 4.5)])
@pytest.mark.parametrize("log", [False, True])
def test_the_way_back_to_the_units_is_monotone_and_leaves_the_usual_values(bounds, log):
    y, limits = np.array([1.0, 4.0, np.nan, 2.0]), Limits(bounds=Bounds.of(bounds))
    scale = np.log if log else np.asarray
    paths = np.linspace(-900, 900, 3601)[:, None] * np.ones(3)
    found = limits.in_units(paths, scale(y), log)
    low, high = limits.bounds.ends
    assert (np.diff(found, axis=0) >= 0).all() and np.isfinite(found).all()
    assert found.min() >= (0 if bounds[0] is None else low) and found.max() <= high
    usual = np.linspace(1, 4, 7)
    np.testing.assert_allclose(limits.in_units(scale(usual), scale(y), log), usual)


@pytest.mark.parametrize(
    ("bounds", "message"),
    [
        ((0, 90), r"share is 9\d.* at 1977-06, above the bound 90"),
        ("50:", "below the bound 50"),
        ((5, 5), "low end below its high one"),
        ("100", "takes LOW:HIGH"),
        ("0:a", "takes LOW:HIGH"),
        ((0, np.nan), r"takes \(low, high\)"),
        ((0, 1, 2), r"takes \(low, high\)"),
        (100, r"takes \(low, high\)"),
    ],
)
def test_bounds_that_cannot_hold_are_refused(bounds, message):
    with pytest.raises(InputError, match=message):
        forecast(SHARE, bounds=bounds)


def test_a_member_outside_the_bounds_is_left_out_and_an_excluded_value_is_not_held_against_it():
    typo = SHARE.mask(SHARE.index == "1972-03", 500)
    assert forecast({"a": SHARE, "b": typo}, bounds=(0, 100)).notes[0].startswith("Left out: b is")
    assert len(forecast(typo, 3, bounds=(0, 100), exclude="1972-03").forecasts) == 3


@pytest.mark.parametrize("flags", [["--bounds", "-100:-0.5"], ["--bounds=-100:"]])
def test_the_command_takes_negative_bounds(flags, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (-SHARE).to_csv("y.csv", index_label="date")
    monkeypatch.setattr(sys, "argv", ["macronets", "forecast", "y.csv", *flags])
    with pytest.raises(SystemExit, match="0"):
        main()
    assert -100 < pd.read_csv("macronets-results/forecasts.csv")["lower_95"].min() < -SHARE.max()
