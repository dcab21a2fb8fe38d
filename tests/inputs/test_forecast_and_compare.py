import numpy as np
import pandas as pd
import pytest
from calendars import CALENDARS, CONTAINERS, dates_of, spellings
from sklearn.linear_model import PoissonRegressor, Ridge
from sklearn.model_selection import GridSearchCV

import macronets
from macronets import InputError

MONTHS = pd.period_range("2000-01", periods=160, freq="M")


def noise(index, seed=0):
    return pd.Series(np.random.default_rng(seed).standard_normal(len(index)), index)


X = noise(MONTHS).rename("x")
Y = (2 * X.shift(fill_value=0) + 0.1 * noise(MONTHS, 1)).rename("y")


def compare(y, horizon=1, **options):
    return macronets.compare(y, horizon, **({"models": [], "origins": 10, "cores": 1} | options))


def forecast(y, horizon=1, **options):
    return macronets.forecast(y, horizon, **options)


def best(result):
    return result.accuracy.groupby("series")["rmse"].min().max()


@pytest.fixture(params=[compare, forecast])
def run(request):
    return request.param


def outlook(result):
    return result.forecasts.query("recommended")


def said(result):
    return " ".join(result.notes)


# The periods of the series and of the predictor, and how far past the series the predictor runs.
EDGES = [
    *(("M", "M", ahead) for ahead in (-2, 0, 1)),
    *(("Q", "M", ahead) for ahead in (-1, 2, 4)),
    *(("M", "B", ahead) for ahead in (-3, 0, 7)),
    ("Q", "B", 30),
    ("M", "W-SAT", 1),
    ("W-FRI", "B", 2),
    ("Y", "M", 5),
]


@pytest.mark.parametrize("factors", [0, 1])
@pytest.mark.parametrize(("slow", "fast", "ahead"), EDGES)
def test_nothing_unpublished_at_an_origin_reaches_its_forecast(slow, fast, ahead, factors):
    index = pd.period_range("1950-01-01", periods=70, freq=slow)
    last_days = index.end_time.normalize()
    days = pd.date_range(
        "1949", last_days[-1] + pd.Timedelta(days=400), freq=fast.replace("M", "ME")
    )
    published = days.searchsorted(last_days, "right") + ahead  # how many are out at each origin
    y, x = noise(index), noise(days[: published[-1]], 1).cumsum()

    def forecasts(rows_kept, values_kept):
        changed = y + 3 * noise(index, 2) * (np.arange(70) >= rows_kept)
        exog = x + 3 * noise(x.index, 3) * (np.arange(len(x)) >= values_kept)
        made = compare(changed, 2, exog=exog, factors=factors, origins=3, refit_every=1).backtest
        return made.set_index("model")["forecast"].groupby("model").head(4)

    original = forecasts(70, len(x))
    assert list(forecasts(67, published[66])) == list(original)
    if not factors or ahead <= 2:  # components reach one period ahead at most
        assert (
            forecasts(70, published[66] - 1)["ar-direct"].iloc[-1] != original["ar-direct"].iloc[-1]
        )


def test_later_events_change_no_earlier_forecast():
    def forecasts(later):
        event = pd.Series(np.isin(range(160), [20, 55, *later]) * 1.0, MONTHS)
        made = compare(40 * event + X, exog=event, delays=-1, origins=40).backtest
        return made[made["date"] < str(MONTHS[130])]["forecast"]

    assert list(forecasts([132, 137, 145, 150])) == list(forecasts([]))


def test_a_value_out_for_the_period_to_forecast_is_used(run):
    y = (2 * X + 0.1 * noise(MONTHS, 1)).iloc[:-1]
    row = outlook(run(y, exog=X)).iloc[0]
    assert row["forecast"] == pytest.approx(2 * X.iloc[-1], abs=0.25)
    assert row["upper_95"] - row["lower_95"] < 1.5


def test_a_late_predictor_widens_the_interval_unless_overruled(run):
    late, prompt = run(Y, exog=X.iloc[:-1]), run(Y, exog=X.iloc[:-1], delays=0)
    assert "1 month behind" in said(late) and "stands in" in said(prompt)
    widths = [(outlook(r)["upper_80"] - outlook(r)["lower_80"]).item() for r in (late, prompt)]
    assert widths[0] > 3 and widths[1] < 1


def test_the_months_of_the_quarter_so_far_give_a_nowcast(run):
    x = noise(pd.period_range("1980-01", "2020-02", freq="M"))
    quarters = x[x.index.month % 3 > 0].groupby(lambda month: month.asfreq("Q")).sum()
    y = quarters.iloc[:-1] + 0.05 * noise(quarters.index[:-1], 1)
    row = outlook(run(y, exog=x)).iloc[0]
    assert (row["date"], row["forecast"]) == ("2020Q1", pytest.approx(quarters.iloc[-1], abs=0.2))
    frame = pd.DataFrame({"x": x, "gdp": y.set_axis(y.index.asfreq("M"))})
    assert outlook(run(frame, exog="x"))["forecast"].item() == row["forecast"]


@pytest.mark.parametrize("own", [0, 4])
def test_seasons_are_left_to_a_predictor_that_brings_them(own):
    wave = pd.Series(np.sin(np.arange(160) * np.pi / 6), MONTHS)
    x = X + (4 - own) * wave
    y = x + own * wave + 0.1 * noise(MONTHS, 1)
    result = forecast(y.iloc[:-1], exog=x)
    assert ("adjusted for seasons" in str(result)) == bool(own)
    assert outlook(result)["forecast"].item() == pytest.approx(y.iloc[-1], abs=0.5 if own else 0.3)


@pytest.mark.parametrize("beyond", [3, 40])
def test_jumps_that_a_calendar_of_events_explains_are_forecast(run, beyond):
    weeks = pd.date_range("2018-01-01", periods=300, freq="W-MON")
    promotion = pd.Series(np.isin(range(300), [*(np.arange(4, 16) ** 2), 261]), weeks)
    y = (100 + 40 * promotion + noise(weeks)).iloc[:260]
    y.iloc[130] += 40
    result = run(y, 3, exog=promotion.iloc[: 260 + beyond])
    assert list(outlook(result)["forecast"]) == pytest.approx([100, 140, 100], abs=5)
    assert "Shocks (outliers) at 2020-06-29, 2020-07-06. " in str(result)


def test_what_would_pass_unseen_is_noted():
    def notes(y, **options):
        return " ".join(forecast(y, 3, **options).notes)

    assert "too narrow" not in notes(Y.iloc[:-3], exog=X)
    assert "too narrow" in notes(Y.iloc[:-3], exog=X.drop(MONTHS[-2]))
    assert "too narrow" in notes(Y, exog=X.iloc[:-1], delays=0)
    days = noise(pd.bdate_range("2020", periods=300))
    assert "14 days: 1, the last after 2020-02-28" in notes(
        days.drop(days["2020-03":"2020-04"].index)
    )


def test_many_ragged_predictors_enter_through_components(run):
    rng = np.random.default_rng(3)
    many = pd.DataFrame(X.to_numpy()[:, None] + rng.normal(size=(160, 60)), MONTHS).cumsum()
    many.iloc[:100, :5] = many.iloc[-1:, 5:10] = many.iloc[-40:, 10] = np.nan
    result = run(Y, exog=many)
    assert "59 predictors enter through 4 principal components" in said(result)
    assert "do not cover the end: 10." in said(result) and "sample starts" not in said(result)
    assert (outlook(result)["upper_80"] - outlook(result)["lower_80"]).item() < 2.5


@pytest.mark.parametrize("calendar", CALENDARS)
def test_forecast_is_the_same_however_the_series_is_written(calendar):
    dates, names = dates_of(calendar, "1975-01-01", 63)
    values, rng = noise(dates[:60]).cumsum(), np.random.default_rng(len(calendar))
    expected = forecast(values, 3).forecasts.drop(columns="series")
    assert list(expected["date"]) == names[60:]
    written = spellings(calendar, dates[:60], names[:60])
    for spelling in rng.choice(list(written), 4, replace=False):
        y = CONTAINERS[rng.choice(list(CONTAINERS))](values.set_axis(written[spelling]))
        pd.testing.assert_frame_equal(forecast(y, 3).forecasts.drop(columns="series"), expected)


def test_a_predictor_of_the_same_name_is_used_and_the_series_itself_is_not():
    assert best(compare(Y.rename("value"), exog=X.rename("value"))) < 0.2
    result = compare(Y.iloc[:-1], exog=pd.DataFrame({"copy": Y, "x": X}))
    assert "copy is the series itself" in said(result) and 0.05 < best(result) < 0.2


def test_each_series_of_a_long_frame_gets_its_own_column():
    frame = pd.concat(
        pd.DataFrame({"unique_id": name, "ds": MONTHS, "y": sign * Y, "price": X})
        for name, sign in (("a", 1), ("b", -1))
    )
    assert best(compare(frame, exog=["price"])) < 0.2
    assert "Columns not used: price" in said(compare(frame))
    partial = compare(frame.drop(columns="price"), exog={"a": X.to_frame(), "B": X.to_frame()})
    assert "b: exog has no entry" in said(partial) and "name no series: B" in said(partial)
    with pytest.raises(InputError, match="name each frame after its series"):
        compare(frame, exog={"c": X.to_frame()})


@pytest.mark.parametrize(("calendar", "week"), [("daily", 7), ("business", 5)])
def test_a_missing_day_does_not_shift_the_week(run, calendar, week):
    days, names = dates_of(calendar, "2022-01-03", 300 + week)
    truth = pd.Series(100.0 + np.array([0, 0, 10, 0, 30, 20, 5])[days.day_of_week], days)
    y = (truth + noise(days)).iloc[:300].drop(days[[100, 297]])
    rows = outlook(run(y, week))
    assert list(rows["date"]) == names[300:]
    np.testing.assert_allclose(rows["forecast"], truth.iloc[300:], atol=2.5)


@pytest.mark.parametrize(
    ("calendar", "steps"),
    [("weekly", "13 weeks"), ("fortnightly", "6 fortnights"), ("half-yearly", "2 half-years")],
)
def test_each_calendar_has_its_own_defaults(run, calendar, steps):
    dates, names = dates_of(calendar, "1940-01-01", 173)
    result = run(noise(dates[:160]).cumsum(), None)
    assert run is forecast or f"{steps} ahead" in str(result)
    assert "/" not in str(result)
    assert list(outlook(result)["date"]) == names[160 : 160 + int(steps.split()[0])]


def test_a_regressor_for_positive_values_gets_the_series_uncentred():
    counts = pd.Series(np.random.default_rng(0).poisson(50, 160), MONTHS)
    result = compare(counts, extra={"poisson": PoissonRegressor()}, lags=1)
    made = result.backtest.query("model == 'poisson'")["forecast"]
    unit = counts.iloc[:150].std(ddof=0)
    known = counts.to_numpy()[:150, None] / unit
    expected = unit * PoissonRegressor().fit(known[:-1], known[1:, 0]).predict(known[-1:])
    assert f"shown are by {outlook(result)['model'].item()}," in result.verdict
    assert made.count() == 10 and made.iloc[0] == pytest.approx(expected[0], rel=1e-4)


def test_extra_may_be_a_list_with_a_search():
    result = compare(Y, extra=[GridSearchCV(Ridge(), {"alpha": [1.0]}, cv=2), Ridge()])
    table = result.accuracy.set_index("model")
    assert table.at["GridSearchCV", "origins"] == 10
    assert table.at["GridSearchCV", "rmse"] == pytest.approx(table.at["Ridge", "rmse"])


def vintages(seed=0):
    """A level whose last two values are revised in each vintage, with a new base in 2003."""
    index = pd.period_range("1985Q1", periods=80, freq="Q")
    level = 100 * np.exp(0.01 * (1 + noise(index, seed)).cumsum())
    table = {}
    for n in range(60, 80):
        error = 0.002 * noise(index, n) * (np.arange(80) >= n - 1)
        table[index[n] + 1] = (level * np.exp(error)).iloc[: n + 1] * (2 if n >= 72 else 1)
    return pd.DataFrame(table)


def test_on_vintages_each_origin_has_its_own_and_is_scored_on_first_growth():
    table = vintages()
    result = compare(table, transform="log-diff", lags=1, origins=None, refit_every=1)
    rows = result.backtest.query("model == 'ar'").set_index("origin")
    assert list(rows["vintage"]) == list(table.columns[:-1].astype(str))
    for vintage in table.columns[[3, 11]]:
        then, later = (np.log(table[v].dropna()).to_numpy() for v in (vintage, vintage + 1))
        growth = np.diff(then)
        row = rows.loc[str(vintage - 1)]
        expected = np.polyval(np.polyfit(growth[:-1], growth[1:], 1), growth[-1])
        assert row["forecast"] - then[-1] == pytest.approx(expected, abs=1e-6)
        assert row["actual"] - then[-1] == pytest.approx(later[-1] - later[-2])


def test_a_predictor_downloaded_after_the_last_vintage_is_not_known_ahead():
    x = noise(pd.period_range("1985-01", "2005-06", freq="M"))
    runs = [compare(vintages(), transform="log", exog=z, origins=3) for z in (x, x[:"2004-12"])]
    pd.testing.assert_frame_equal(*(run.backtest for run in runs))


def test_few_vintages_allow_a_forecast_but_no_comparison():
    table = vintages().iloc[:, -5:]
    made = [forecast(y, transform="log").forecasts["forecast"] for y in (table, table.iloc[:, -1])]
    assert list(made[0]) == list(made[1])
    with pytest.raises(InputError, match="allow 4 origins"):
        compare(table)


def test_a_later_vintage_changes_no_earlier_forecast():
    def forecasts(y, x):
        made = compare(y, transform="log", exog={"x": x}, origins=19).backtest
        return list(made.query("origin < '2002Q3'")["forecast"])

    y, x = vintages(), vintages(1).mask(lambda t: t.shift(-1).isna())
    factor = pd.DataFrame(1.0, y.index, y.columns)
    factor.iloc[:, 10:] = np.exp(0.01 * noise(y.index, 5).to_numpy()[:, None])
    assert forecasts(y * factor, x * factor) == forecasts(y, x)


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (vintages(), {"actual": "final"}, "actual must be"),
        (Y, {"actual": 2}, "needs a table of vintages"),
        (Y.iloc[:-3], {"exog": X.iloc[-3:]}, "give its past together with its future"),
        (Y.set_axis(range(0, 480, 3)), {}, "numbered 0, 3, 6"),
        (Y.to_frame().T, {}, "transpose"),
        (Y, {"exog": X, "factors": 2}, "lower factors"),
        (Y, {"exog": X, "delays": {"z": 1}}, "no predictor"),
        (noise(pd.date_range("2000", periods=80, freq="10D")), {}, "keep to no calendar"),
        (noise(pd.date_range("2000", periods=80, freq="2MS")), {}, "consecutive months"),
    ],
)
def test_what_cannot_be_used_is_refused_with_the_cause(run, y, options, message):
    with pytest.raises(InputError, match=message):
        run(y, **options)
