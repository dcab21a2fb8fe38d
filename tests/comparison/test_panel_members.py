import numpy as np
import pandas as pd
import pytest

from macronets import Ensemble, Pool, PooledNetwork, RobustRidge, backtest, compare, forecast
from macronets.forecasting.intervals import NUMBERS

LENGTH = 90


def walks(count, frequency, start, length=LENGTH, seed=0):
    """Series that share half of their variance, so that a common factor matters."""
    rng = np.random.default_rng(seed)
    dates = pd.period_range(start, periods=length, freq=frequency)
    changes = rng.normal(size=(count, length)) + rng.normal(size=length)
    return {f"s{seed}{n}": pd.Series(100 + row.cumsum(), dates) for n, row in enumerate(changes)}


def with_later(panel, count, gap):
    """More series, which begin `gap` periods after the panel's end."""
    last = panel["s00"].index[-1]
    return panel | walks(count, last.freq, last + gap, length=40, seed=1)


@pytest.mark.parametrize(
    ("frequency", "early", "late"),
    [("M", 3, 1), ("Q", 1, 4), ("Y", 4, 1), ("W", 3, 2), ("Q", 6, 2)],
)
def test_series_that_begin_after_every_origin_move_no_forecast(frequency, early, late):
    panel = walks(early, frequency, "1900")
    results = [
        compare(series, 2, models="ridge", origins=8, cores=1)
        for series in (panel, with_later(panel, late, gap=5))
    ]
    alone, beside = (result.backtest.query("series == 's00'") for result in results)
    assert list(beside["model"]) == list(alone["model"])
    np.testing.assert_allclose(beside["forecast"], alone["forecast"], rtol=1e-10)
    alone, beside = (
        forecast(series, 2, cores=1).forecasts.query("series == 's00'")[list(NUMBERS)]
        for series in (panel, with_later(panel, late, gap=1))
    )
    np.testing.assert_allclose(beside, alone, rtol=1e-10)


@pytest.mark.parametrize("frequency", ["M", "Q"])
def test_a_fourth_series_makes_a_panel_only_from_its_first_value(frequency):
    panel = walks(3, frequency, "1950", length=110)
    y = panel["s00"]
    joined = panel | walks(1, frequency, y.index[-6], length=30, seed=1)

    def run(series):
        pool = Pool(pd.DataFrame(series))  # a frame pads the fourth with missing values
        models = {"ensemble": Ensemble(pool), "ridge": RobustRidge(pool)}
        models["pooled"] = PooledNetwork(pool, linear=True)
        return backtest(y, models, y.index[-10:-1], [1], refit_every=3, respecify_every=None)

    three, four = run(panel), run(joined)
    is_before = three["origin"] < str(y.index[-6])
    np.testing.assert_allclose(four["forecast"][is_before], three["forecast"][is_before])
    is_last = (three["origin"] == str(y.index[-2])) & (three["model"] == "ensemble")
    assert abs((four["forecast"] - three["forecast"])[is_last].item()) > 1e-6


@pytest.mark.parametrize(("frequency", "lag"), [("M", 12), ("Q", 4), ("Y", 2), ("W", 12)])
def test_only_a_series_that_ends_long_before_the_others_gets_a_note(frequency, lag):
    panel = walks(5, frequency, "1900")
    panel["s00"], panel["s01"] = panel["s00"].iloc[: -lag - 1], panel["s01"].iloc[:-lag]
    (note,) = [note for note in forecast(panel, 1, cores=1).notes if "It ends at" in note]
    assert note.startswith("s00: ")


def test_compare_gives_that_note_too_and_one_late_series_earns_the_others_none():
    panel = walks(3, "M", "2000")
    ended = panel | {"s00": panel["s00"][:"2005-06"]}
    notes = compare(ended, 1, models=[], origins=8, cores=1).notes
    assert "s00: It ends at 2005-06, while at least half of the panel reaches 2007-06." in "".join(
        notes
    )
    assert "It ends at" not in "".join(forecast(with_later(panel, 1, gap=50), 1, cores=1).notes)
