import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn.compose import TransformedTargetRegressor
from sklearn.cross_decomposition import PLSRegression
from sklearn.decomposition import PCA
from sklearn.linear_model import Ridge
from sklearn.model_selection import GridSearchCV, RandomizedSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from macronets import Direct, InputError, LeastSquares, NoChange, Recursive, backtest
from macronets.forecasting.forecasters import Forecast
from macronets.forecasting.preprocessing.components import Components
from macronets.inputs.codes import transformed

ARX = {"arx": Direct(LeastSquares(), 1, exog_lags=2)}
MONTHS = pd.period_range("2005-01", periods=80, freq="M")
pytestmark = pytest.mark.filterwarnings("ignore:exog of")


def noise(index, seed=0):
    return pd.Series(np.random.default_rng(seed).standard_normal(len(index)), index)


X = noise(MONTHS).rename("x")
Y = (2 * X.shift(fill_value=0) + 0.1 * noise(MONTHS, 1)).rename("y")


class Reader(NoChange):
    """Records the inputs that it would get at each horizon."""

    reads_exog = True

    def forecast(self, past, seed):
        return [Forecast(0, {"inputs": list(past.lagged(2, h)[-1])}) for h in self.horizons_]


def inputs(y, x, origin, horizons=1, **options):
    return list(backtest(y, {"r": Reader()}, [origin], horizons, exog=x, **options)["inputs"])


def counting(start, end, freq):
    """Each value names its own period: 200503 for a month, and 20050301 for a day."""
    index = pd.period_range(start, end, freq=freq)
    text = index.strftime("%Y%m%d" if freq[0] in "DW" else "%Y%m")
    return pd.Series(text.astype(float), index)


@pytest.mark.parametrize(
    ("end", "delays", "expected"),
    [
        ("2011-08", None, [[200806, 200805]] * 2),
        ("2011-06", None, [[200804, 200803]] * 2),
        ("2011-09", None, [[200807, 200806]] * 2),
        ("2011-10", None, [[200807, 200806], [200808, 200807]]),
        ("2015-01", None, [[200806, 200805]] * 2),
        ("2015-01", -12, [[200807, 200806], [200808, 200807]]),
        ("2011-09", {"x": 1}, [[200805, 200804]] * 2),
    ],
)
def test_the_delay_at_the_end_holds_at_an_earlier_origin(end, delays, expected):
    assert inputs(Y, counting("2005-01", end, "M"), "2008-06", 2, delays=delays) == expected


def test_a_quarter_gets_the_months_that_were_out():
    y = noise(pd.period_range("2005Q1", "2010Q4", freq="Q"))
    for end, months in {
        "2010-12": [200806, 200803, 200805, 200802, 200804, 200801],
        "2010-11": [200805, 200802, 200804, 200801, 200803, 200712],
        "2011-02": [200808, 200805, 200807, 200804, 200806, 200803],
        "2011-04": [200807, 200804, 200809, 200806, 200808, 200805],
    }.items():
        assert inputs(y, counting("2005-01", end, "M"), "2008Q2") == [months]


def test_a_month_gets_the_days_that_were_out():
    days = pd.bdate_range("2005-01-01", "2011-09-08")  # six working days into the next month
    x = noise(days)
    (found,) = inputs(Y, x, "2008-06")
    so_far = [x["2008-07-01":"2008-07-08"].mean(), x["2008-06-01":"2008-06-09"].mean()]
    whole = [x["2008-06"].mean(), x["2008-05"].mean()]
    assert found == pytest.approx([*whole, *so_far, x["2008-07-08"], x["2008-06-09"]])
    (found,) = inputs(Y, x[:"2011-08"], "2008-06")
    assert found == pytest.approx([*whole, x["2008-06-30"], x["2008-05-30"]])


def test_a_month_gets_the_last_quarter_that_was_surely_out():
    x = counting("2005Q1", "2011Q2", "Q")  # known two months after it ends
    assert [inputs(Y, x, origin)[0][0] for origin in ("2008-07", "2008-08")] == [200803, 200806]


def test_an_inferred_delay_is_announced_and_a_given_one_is_not(recwarn):
    with pytest.warns(UserWarning, match="1 month behind"):
        backtest(Y, ARX, 3, exog=X.iloc[:-1])
    backtest(Y, ARX, 3, exog=X.iloc[:-1], delays=1)
    assert not recwarn.list


def test_exog_that_no_model_reads_is_announced():
    with pytest.warns(UserWarning, match="no model reads exog"):
        backtest(Y, [Direct(LeastSquares(), 2), Recursive(LeastSquares(), 2)], 3, exog=X)


FRAME = pd.DataFrame({"ds": MONTHS.to_timestamp(), "y": Y.to_numpy(), "x": X.to_numpy()})
LONG = FRAME.assign(unique_id="shop")
SHUFFLED = FRAME.sample(frac=1, random_state=0)


@pytest.mark.parametrize(
    ("y", "exog"),
    [
        (Y, X.rename("y")),
        (Y, X.to_numpy()),
        (Y, X.to_numpy()[:, None]),
        (Y, list(X)),
        (Y, [X]),
        (Y, [X.to_numpy()]),
        (Y, FRAME[["ds", "x"]].to_dict("records")),
        (FRAME, FRAME.columns[2:]),
        (Y, {"x": list(X)}),
        (Y, {"y": X.to_frame()}),
        (Y, X.to_timestamp(how="end")),
        (Y, X.reset_index(drop=True)),
        (Y, FRAME[["ds", "x"]].sample(frac=1, random_state=0)),
        (Y, pl.Series(X.to_numpy())),
        (Y.iloc[::-1], X.to_numpy()[::-1]),
        (Y.to_numpy(), X),
        (pl.Series(Y.to_numpy()), pl.DataFrame({"x": X.to_numpy()})),
        (FRAME, "x"),
        (pl.from_pandas(LONG), ["x"]),
        (LONG.drop(columns="x"), LONG.drop(columns="y")),
        (LONG.set_index(["unique_id", "ds"]), ["x"]),
        ({"a": Y, "x": X}, ["x"]),
        (Y, {"x": X}.values()),
        (FRAME, np.array(["x"])),
        (pd.DataFrame({0: Y, 1: X}), [1]),
        (pd.DataFrame({("a", "y"): Y, ("a", "x"): X}), [("a", "x")]),
        (FRAME.melt("ds"), ["x"]),
        (LONG.rename(columns={"unique_id": "place"}).melt(["ds", "place"]), ["x"]),
        (SHUFFLED[["ds", "y"]], SHUFFLED["x"]),
        ((FRAME["ds"], FRAME["y"]), (MONTHS, X.to_numpy())),
    ],
)
def test_a_predictor_is_used_in_any_container(y, exog):
    rows = np.column_stack([np.ones(80), Y, X, X.shift()])[1:]
    expected = rows[-2] @ np.linalg.lstsq(rows[:-2], Y.iloc[2:-1])[0]
    assert backtest(y, ARX, 1, exog=exog)["forecast"].item() == pytest.approx(expected)


def test_each_place_of_a_melted_frame_gets_its_own_variable():
    places = [FRAME.assign(place=place, x=X.to_numpy() + n) for n, place in enumerate("AB")]
    found = inputs(pd.concat(places).melt(["ds", "place"]), ["x"], "2008-06")
    assert [row[0] for row in found] == [X["2008-06"], X["2008-06"] + 1]


def test_a_count_of_origins_ends_with_the_series_and_not_with_its_predictors():
    run = backtest(FRAME.assign(y=FRAME["y"].iloc[:-2]), ARX, 2, exog="x")
    assert list(run["actual"]) == list(Y.iloc[-4:-2])


def test_a_predictor_that_never_varies_is_announced():
    with pytest.warns(UserWarning, match="never vary"):
        backtest(Y, ARX, 1, exog=pd.Series(1.0, MONTHS))


def test_a_column_of_months_without_years_is_a_predictor():
    assert inputs(Y, pd.DataFrame({"month": MONTHS.month}), "2008-06") == [[6, 5]]


def test_two_predictors_of_one_name_are_both_used():
    for both in ([X, 2 * X], pd.concat([X, 2 * X], axis=1)):
        (found,) = inputs(Y, both, "2008-06")
        assert found[::2] == [X["2008-06"], 2 * X["2008-06"]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"exog": X.to_numpy()[:50]}, "no dates, but x has 50 rows"),
        ({"exog": "price"}, "exog names 'price'"),
        ({"exog": X.astype(str) + "%"}, "not numbers, such as '0.1257"),
        ({"exog": 3.0}, "not a float"),
        ({"exog": X, "delays": {"z": 1}}, "no predictor: choose from x"),
        ({"exog": X, "delays": 0.5}, "whole number"),
        ({"delays": 1}, "needs predictors"),
        ({"exog": X, "codes": 9}, "from 1 to 7"),
        ({"exog": X, "codes": 5}, "takes logs"),
        ({"exog": X, "factors": 2}, "do not have 2 components"),
        ({"models": {"ols": LeastSquares()}}, r"Direct\(Ridge\(\), lags=4\)"),
        ({"models": ["ar"]}, "no forecaster"),
        ({"models": Direct(LeastSquares, 2)}, "a regressor such as"),
        ({"exog": X.set_axis(MONTHS - 200)}, "no value in any period"),
        ({"exog": FRAME[["ds"]]}, "no columns but its dates"),
        ({"progress": True}, "takes a function"),
        ({"origins": ["2008"]}, "not a period"),
        ({"origins": 0.2}, "origins must be"),
        ({"origins": slice("2008", "2009", "Q")}, "step must be"),
        ({"horizons": "3"}, "horizons must be"),
    ],
)
def test_what_cannot_be_used_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        backtest(Y, **({"models": ARX, "origins": 3} | options))


def test_first_guesses_run():
    run = backtest(Y, NoChange(), pd.Timestamp("2008-06-15"), 3)
    assert list(run["date"]) == ["2008-07", "2008-08", "2008-09"]
    assert set(run["model"]) == {"NoChange"}
    assert list(backtest(Y, NoChange(), slice("2008", "2008"))["origin"]) == list(
        MONTHS[36:48].astype(str)
    )
    panel = backtest(pd.concat([X, Y], axis=1), [NoChange()], 1)
    assert panel.set_index("series")["forecast"].to_dict() == {"x": X.iloc[-2], "y": Y.iloc[-2]}


@pytest.mark.parametrize(
    "regressor",
    [
        GridSearchCV(Ridge(), {"alpha": [1.0]}, cv=2),
        GridSearchCV(Ridge(), {"alpha": [1.0]}, cv=2, refit=lambda results: 0),
        RandomizedSearchCV(make_pipeline(Ridge()), {"ridge__alpha": [1.0]}, n_iter=1, cv=2),
        TransformedTargetRegressor(Ridge(), transformer=StandardScaler()),
    ],
)
def test_searches_and_pipelines_are_estimated_anew(regressor):
    def run(model):
        models = [Direct(model, 2), Recursive(model, 2)]
        return backtest(Y, models, 2, respecify_every=None)["forecast"]

    np.testing.assert_allclose(run(regressor), run(Ridge()))


def test_a_regressor_may_predict_a_column():
    class Column(PLSRegression):
        def predict(self, X):
            return super().predict(X).reshape(-1, 1)

    runs = [backtest(Y, Recursive(m, 2, paths=5), 1) for m in (Column(), LeastSquares())]
    np.testing.assert_allclose(*(run["forecast"] for run in runs))


def test_the_codes_are_those_of_fred_md():
    x, log = pd.Series([1.0, 2, 6]), np.log
    expected = [6, 4, 3, log(6), log(3), log(3) - log(2), 1]
    assert [transformed(x, code, "x").iloc[-1] for code in range(1, 8)] == pytest.approx(expected)


def test_codes_come_from_the_frame_the_series_or_the_argument():
    x = np.exp(X.cumsum())
    served = pd.DataFrame({"sasdate": ["Transform:", *x.index.strftime("%m/1/%Y"), None]})
    served["x"] = [5, *x, np.nan]
    marked = x.copy()
    marked.attrs["code"] = 5
    for exog, codes in ((served, None), (marked, None), (x, {"x": 5})):
        (found,) = inputs(Y, exog, "2008-06", codes=codes)
        assert found == pytest.approx([X["2008-06"], X["2008-05"]])


def many(seed=0):
    rng = np.random.default_rng(seed)
    return pd.DataFrame(np.outer(X, rng.uniform(1, 2, 30)) + rng.normal(size=(80, 30)), MONTHS)


def test_components_agree_with_scikit_learn_on_the_past_alone():
    past = many()[:"2008-06"]
    expected = PCA(2).fit_transform(StandardScaler().fit_transform(past))[:-3:-1].T.ravel()
    (found,) = inputs(Y, many(), "2008-06", factors=2)
    assert np.abs(found) == pytest.approx(np.abs(expected))


def test_components_estimated_anew_face_the_earlier_ones():
    table = many().to_numpy()
    first = Components(table[:70], 3)
    again, fresh = Components(table, 3, first), Components(table, 3)
    np.testing.assert_allclose(
        again.loadings @ again.loadings.T, fresh.loadings @ fresh.loadings.T, atol=1e-12
    )
    assert (
        np.trace(again.loadings.T @ first.loadings)
        >= np.abs(np.diag(fresh.loadings.T @ first.loadings)).sum()
    )
