"""`forecast(model=...)` against `compare`, and against a plain fit."""

import pickle
import sys

import numpy as np
import pandas as pd
import pytest
from simulated_series import random_walk, sample, seasonal_prices, threshold, white_noise
from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline

from macronets import (
    Ensemble,
    InputError,
    LeastSquares,
    NoChange,
    Recursive,
    ThickModel,
    compare,
    forecast,
)
from macronets.cli import main

PRICES = sample(seasonal_prices, 70).rename("cpi")
WALK = sample(random_walk, 50)


@pytest.mark.parametrize(
    ("model", "name", "kind"),
    [
        ("Thick", "thick", ThickModel),
        ("ensemble", "ensemble", Ensemble),
        ("ar-direct", "ar-direct", dict),
        (make_pipeline(Ridge()), "Pipeline", type(make_pipeline(Ridge()))),
    ],
)
def test_the_forecasts_and_intervals_are_those_of_compare(model, name, kind):
    options = {"transform": "log", "report": "yoy", "cores": 1}
    outlook = pickle.loads(pickle.dumps(forecast(PRICES, 3, model=model, **options)))
    race = {"models": model} if isinstance(model, str) else {"models": "", "extra": [model]}
    theirs = compare(PRICES, 3, **race, **options).forecasts.query("model == @name")
    expected = theirs.assign(recommended=True).reset_index(drop=True)
    pd.testing.assert_frame_equal(outlook.forecasts, expected)
    assert isinstance(outlook.fitted_model(), kind)
    assert f"are by {name}: " in str(outlook)


def test_the_combination_is_that_of_the_default_models():
    y = sample(threshold, 30, frequency="Y")
    outlook = forecast(y, 1, model="combination", cores=1)
    theirs = compare(y, 1, cores=1).forecasts.query("model == 'combination'")
    assert outlook.forecasts["forecast"].item() == theirs["forecast"].item()
    assert {"ar", "ar-direct", "thick"} < set(outlook.fitted_model())


def test_the_fitted_model_has_seen_the_whole_series():
    own = Recursive(LeastSquares(), lags=1)
    outlook = forecast(WALK, 1, model=own, cores=1)
    slope, constant = np.polyfit(WALK[:-1], WALK[1:], 1)
    assert outlook.fitted_model().model_.predict([[7.0]]) == pytest.approx(constant + 7 * slope)
    assert outlook.forecasts["forecast"].item() == pytest.approx(constant + slope * WALK.iloc[-1])
    assert not hasattr(own, "model_")


def test_its_paths_agree_with_its_intervals_and_keep_the_dependence_of_its_errors():
    for process, low, high in ((random_walk, 0.6, 0.95), (white_noise, -0.3, 0.3)):
        outlook = forecast(sample(process, 300), 3, model="ar", cores=1)
        paths = outlook.paths(20_000)
        ends = outlook.forecasts[["lower_80", "upper_80"]].to_numpy()
        within = (paths.to_numpy() > ends[:, :1]) & (paths.to_numpy() < ends[:, 1:])
        assert within.mean(axis=1) == pytest.approx(0.8, abs=0.015)
        assert low < np.corrcoef(paths)[1, 2] < high


def test_a_panel_keeps_a_model_for_each_series_and_leaves_out_a_short_one():
    outlook = forecast({"a": WALK, "b": PRICES, "short": WALK[:15]}, 2, model="ridge", cores=1)
    assert outlook.fitted_model("a") is not outlook.fitted_model("b")
    assert "short is too short" in outlook.notes[0]


def test_it_takes_predictors_and_scenarios_and_says_if_it_cannot_use_them():
    oil = sample(random_walk, 90, seed=1).rename("oil")
    y = (0.5 * oil + 0.1 * sample(random_walk, 90)).rename("y")
    dearer = pd.Series(oil.iloc[-1] + 10, pd.period_range("1977-07", periods=2, freq="M"))
    options = {"exog": oil, "cores": 1}
    outlook = forecast(y, 2, model="quicknet-direct", scenarios={"dear": dearer}, **options)
    assert list(outlook.fitted_model()) == [1, 2]
    assert outlook.scenarios["effect"].iloc[-1] == pytest.approx(5, rel=0.2)
    assert "y: ar does not use the predictors." in forecast(y, 2, model="ar", **options).notes


class Fixed(NoChange):
    def __init__(self, value, since=0):
        self.value, self.since = value, since

    def forecast(self, past, seed):
        value = self.value if len(past.y) >= self.since else past.y[-1]
        return [(value, {})] * len(self.horizons_)


def test_a_users_model_is_not_filtered_and_ours_is_with_a_note():
    assert forecast(WALK, 1, model=Fixed(500.0), cores=1).forecasts["forecast"].item() == 500
    rng = np.random.default_rng(0)
    tripling = pd.Series(3.0 ** np.arange(40) * (1 + 0.001 * rng.normal(size=40)))
    outlook = forecast(tripling, 1, model="ar", transform="level", cores=1)
    assert "larger change than any before, and were capped." in " ".join(outlook.notes)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("thik", "did you mean thick.*choose from random-walk, ar, ensemble"),
        (Ridge, "takes a name, a regressor"),
        (["ar", "thick"], "takes a name, a regressor"),
        ("pooled", "pooled cannot forecast random_walk.*holds too little"),
        (Fixed(np.nan), "failed at 20 of 20 origins"),
        (Fixed(np.nan, since=50), "failed at the last value"),
    ],
)
def test_a_model_that_cannot_be_used_is_refused(model, message):
    with pytest.raises(InputError, match=message):
        forecast(WALK, 1, model=model, cores=1)


def test_the_default_outlook_says_how_to_get_a_fitted_model():
    with pytest.raises(InputError, match="model='ensemble'"):
        forecast(WALK, 1).fitted_model()


def test_the_command_takes_a_model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PRICES.to_csv("cpi.csv", index_label="date")
    flags = ["--model", "theta", "--horizon", "3", "--cores", "1"]
    monkeypatch.setattr(sys, "argv", ["macronets", "forecast", "cpi.csv", *flags])
    with pytest.raises(SystemExit) as stop:
        main()
    assert not stop.value.code
    assert set(pd.read_csv("macronets-results/forecasts.csv")["model"]) == {"theta"}
