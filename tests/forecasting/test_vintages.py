import numpy as np
import pandas as pd
import pytest

from macronets.data.vintages import read_vintages
from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct, NoChange
from macronets.models.linear import LeastSquares

QUARTERS = pd.period_range("1980Q1", periods=60, freq="Q")
AR = {"ar": Direct(LeastSquares(), 2)}
ARX = {"arx": Direct(LeastSquares(), 2, exog_lags=1)}
WALK = {"walk": NoChange()}


def vintages(seed=0):
    """From 1990Q1 on, each quarter's vintage revises all before it."""
    rng = np.random.default_rng(seed)
    truth = pd.Series(100 + rng.normal(size=60).cumsum(), QUARTERS)
    return pd.DataFrame(
        {QUARTERS[n - 1] + 1: truth[:n] + rng.normal(0, 0.3, n) for n in range(40, 61)}
    )


def test_each_origin_is_a_backtest_on_its_own_vintage():
    y, x = vintages(), vintages(1)
    run = backtest(y, ARX, slice(None), (1, 2), exog={"x": x})
    assert list(run["vintage"][::2]) == list(y.columns.astype(str))
    for vintage in y:
        alone = backtest(
            y[vintage].dropna(), ARX, [vintage - 1], (1, 2), exog=x[[vintage]].squeeze()
        )
        assert list(run["forecast"][run["vintage"] == str(vintage)]) == list(alone["forecast"])


@pytest.mark.parametrize("revised", ["y", "x"])
def test_changing_a_later_vintage_changes_no_earlier_forecast(revised):
    tables = {"y": vintages(), "x": vintages(1)}

    def forecasts():
        exog = {"x": tables["x"]}
        return backtest(tables["y"], ARX, slice(None), exog=exog, refit_every=2)["forecast"]

    before = forecasts()
    tables[revised].iloc[:, 10:] += np.random.default_rng(2).normal(size=(60, 11))
    assert list(forecasts() == before) == [True] * 10 + [False] * 11


@pytest.mark.parametrize(
    ("actual", "vintage"),
    [("first", "1991Q3"), (3, "1992Q1"), ("latest", "1995Q1"), ("1993Q2", "1993Q2")],
)
def test_outcomes_come_from_the_vintage_asked_for(actual, vintage):
    y = vintages()
    run = backtest(y, WALK, ["1991Q1"], actual=actual)
    assert run["actual"].item() == y.at[pd.Period("1991Q2"), pd.Period(vintage)]


def test_of_several_vintages_a_quarter_the_first_is_used_with_predictors_of_its_day():
    y, x = vintages(), vintages(1)
    advance = y.set_axis(y.columns.start_time + pd.Timedelta(days=28), axis=1)
    second = (y + 1).set_axis(y.columns.start_time + pd.Timedelta(days=58), axis=1)
    too_late = (x * x).set_axis(advance.columns + pd.Timedelta(days=1), axis=1)
    exog = {"x": pd.concat([x.set_axis(advance.columns, axis=1), too_late], axis=1)}
    dated = backtest(pd.concat([second, advance], axis=1), ARX, 5, exog=exog)
    plain = backtest(y, ARX, 5, exog={"x": x})
    pd.testing.assert_frame_equal(dated.drop(columns="vintage"), plain.drop(columns="vintage"))


def test_a_late_release_leaves_its_origin_without_a_forecast():
    y = vintages()
    y.loc["1991Q4", pd.Period("1992Q1")] = np.nan
    y.loc[:"1982Q4", pd.Period("1992Q2")] = np.nan
    run = backtest(y, AR, slice("1991Q3", "1992Q1"))
    assert list(run["vintage"]) == ["1991Q4", "1992Q1", "1992Q2"]
    assert list(run["forecast"].isna()) == [False, True, False]
    assert run["actual"][0] == y.at[pd.Period("1991Q4"), pd.Period("1992Q2")]
    short = backtest(y[pd.Period("1992Q2")].dropna(), AR, ["1992Q1"])
    assert run["forecast"][2] == short["forecast"].item()


@pytest.mark.parametrize(("rebase", "scale"), [("ratio", np.positive), ("difference", np.log)])
def test_a_new_base_is_no_forecast_error(rebase, scale):
    y = vintages()
    moved = y * np.where(y.columns >= pd.Period("1992Q1"), 3.0, 1.0)
    options = {"origins": slice("1991Q3", "1991Q4"), "rebase": rebase}
    same = backtest(scale(y), AR, **options)
    run = backtest(scale(moved), AR, respecify_every=None, refit_every=None, **options)
    assert run["actual"][0] == pytest.approx(same["actual"][0])
    # The model is estimated anew in the new units.
    expected = 3 * same["forecast"][1] if rebase == "ratio" else np.log(3) + same["forecast"][1]
    assert run["forecast"][1] == pytest.approx(expected)
    with pytest.warns(UserWarning, match="change its base after 1991Q4"):
        backtest(moved, AR, ["1991Q3"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"origins": ["1985Q1"]}, "allows origins from 1989Q4"),
        ({"origins": 2, "actual": "2020Q1"}, "from 1990Q1 to 1995Q1"),
        ({"origins": 20, "exog": {"x": vintages().iloc[:, 5:]}}, "no vintage of x"),
    ],
)
def test_what_no_vintage_covers_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        backtest(vintages(), ARX, **options)


@pytest.mark.parametrize("form", ["frame", "rows", "columns"])
def test_new_and_revised_values_alone_give_whole_vintages(form, tmp_path):
    dates = pd.date_range("2000", periods=40, freq="QS", name="date")
    releases = (dates[30:] + pd.Timedelta(days=118)).rename("realtime_start")
    whole = pd.DataFrame(
        {day: pd.Series([*range(30 + n), 99.0]) for n, day in enumerate(releases)}
    ).set_axis(dates)
    changed = whole.where(whole.ne(whole.shift(axis=1))).set_axis(releases, axis=1)
    y = changed.stack().dropna().rename("value").reset_index()
    if form == "rows":
        ends = y.groupby("date")["realtime_start"].shift(-1) - pd.Timedelta(days=1)
        y = y.set_axis(["observation_date", "realtime_start_date", "GDP"], axis=1)
        y.assign(realtime_end_date=ends).iloc[:, [0, 2, 1, 3]].to_csv(
            tmp_path / "y.csv", index=False
        )
    elif form == "columns":
        changed.set_axis(releases.strftime("GDP_%Y%m%d"), axis=1).to_csv(tmp_path / "y.csv")
    y = y if form == "frame" else read_vintages(tmp_path / "y.csv")
    runs = [backtest(table, AR, 9) for table in (y, whole)]
    pd.testing.assert_frame_equal(*runs)
