import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.ensemble import ExtraTreesRegressor
from sklearn.utils.estimator_checks import check_estimator
from statsmodels.tsa.ar_model import AutoReg
from support import assert_no_look_ahead

from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct, Forecast, NoChange, Recursive
from macronets.forecasting.loop import COLUMNS
from macronets.models.linear import LeastSquares

MONTHS = pd.period_range("2000-01", periods=80, freq="M")
Y = pd.Series(np.random.default_rng(0).standard_normal(80).cumsum(), MONTHS, name="walk")


class Spy:
    """Forecasts its seed, and records what it was given and asked."""

    def specify(self, past, horizons, seed):
        self.horizons, self.call = horizons, "specify"

    def refit(self, past):
        self.call = "refit"

    def forecast(self, past, seed):
        details = {"call": self.call, "rows": len(past.y), "latest": past.y[-1]}
        self.call = "none"
        past.y[:] = 0
        return [Forecast(float(seed), details)] * len(self.horizons)


def test_autoregression_agrees_with_statsmodels():
    run = backtest(Y, {"ar": Recursive(LeastSquares(), 3)}, ["2005-06"], [1, 2, 3])
    expected = AutoReg(Y[:"2005-06"].to_numpy(), 3).fit().forecast(3)
    assert list(run) == COLUMNS
    assert list(run["date"]) == ["2005-07", "2005-08", "2005-09"]
    np.testing.assert_allclose(run["forecast"], expected)
    np.testing.assert_array_equal(run["actual"], Y["2005-07":"2005-09"])


def test_a_model_sees_a_copy_of_its_window_and_nothing_later():
    expanding, rolling = (backtest(Y, {"spy": Spy()}, 3, window=w) for w in (None, 20))
    assert list(expanding["rows"]) == [77, 78, 79]
    assert list(rolling["rows"]) == [20] * 3
    np.testing.assert_array_equal(rolling["latest"], Y.iloc[76:79])


def test_specifying_and_refitting_keep_their_own_intervals():
    run = backtest(Y, {"spy": Spy()}, 7, respecify_every=6, refit_every=2)
    assert list(run["call"]) == ["specify", "none", "refit", "none", "refit", "none", "specify"]


@given(st.integers(1, 5), st.sampled_from([1, 3, None]))
def test_the_shares_make_up_the_whole(parts, every):
    def run(part):
        return backtest(Y, {"spy": Spy()}, 10, respecify_every=every, part=part)

    shares = [share for i in range(parts) if len(share := run((i, parts)))]
    joined = pd.concat(shares).sort_values("origin", ignore_index=True)
    pd.testing.assert_frame_equal(joined, run((0, 1)))


def test_seeds_differ_by_model_origin_and_master_seed():
    runs = [backtest(Y, {"a": Spy(), "b": Spy()}, 3, seed=seed) for seed in (0, 1)]
    assert pd.concat(runs)["forecast"].nunique() == 12
    assert backtest(Y, {"a": Spy(), "b": Spy()}, 3, share_seed=True)["forecast"].nunique() == 3


def test_any_regressor_is_free_of_look_ahead():
    model = Direct(ExtraTreesRegressor(3), 2, exog_lags=2)
    assert_no_look_ahead(model, Y, "2005-01", (1, 4), exog=Y.cumsum().to_frame())


def test_a_missing_month_stays_missing_and_is_counted():
    run = backtest(Y.drop(MONTHS[30]), {"ar": Direct(LeastSquares(), 2)}, ["2005-01"])
    table = pd.concat([Y.mask(Y.index == MONTHS[30]).shift(k) for k in range(3)], axis=1)
    rows = table[:"2005-01"].dropna().to_numpy()
    beta = np.linalg.lstsq(np.column_stack([np.ones(len(rows)), rows[:, 1:]]), rows[:, 0])[0]
    assert run["rows_left_out"].item() == 3
    assert run["forecast"].item() == pytest.approx(beta @ [1, Y["2005-01"], Y["2004-12"]])


def test_a_failure_is_raised_with_its_place_or_recorded():
    models, origins = {"ar": Direct(LeastSquares(), 6)}, ["2000-09", "2005-01"]
    with pytest.raises(InputError, match="ar for walk at origin 2000-09"):
        backtest(Y, models, origins)
    run = backtest(Y, models, origins, errors="record")
    assert list(run["forecast"].isna()) == [True, False]
    assert "too few" in run["failure"][0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"origins": 80}, "80 periods"),
        ({"origins": ["1999-01"]}, "not a period of walk"),
        ({"origins": 2, "horizons": [0]}, "horizon"),
        ({"origins": 2, "window": 0}, "window"),
        ({"origins": 2, "part": (2, 2)}, "part"),
        ({"origins": 2, "exog": pd.DataFrame({"x": [1.0]})}, "exog is indexed"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(InputError, match=message):
        backtest(Y, {"rw": NoChange()}, **options)


def test_least_squares_is_a_scikit_learn_regressor():
    outcomes = check_estimator(LeastSquares(), on_skip=None)
    assert {outcome["status"] for outcome in outcomes} <= {"passed", "skipped"}


def test_an_origin_in_either_order_has_the_month_first_with_a_warning():
    with pytest.warns(UserWarning, match="04/01/2005 is read as 2005-04-01"):
        assert backtest(Y, NoChange(), ["04/01/2005"])["origin"].item() == "2005-04"


def test_a_month_among_days_is_its_first_as_an_origin_and_whole_as_an_end():
    daily = Y.set_axis(pd.bdate_range("2010-03-01", periods=80))
    assert backtest(daily, NoChange(), ["2010-05"])["origin"].item() == "2010-05-03"
    origins = backtest(daily, NoChange(), slice("2010-04", "2010-05"))["origin"]
    assert list(origins.iloc[[0, -1]]) == ["2010-04-01", "2010-05-31"]
