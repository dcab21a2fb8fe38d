"""Past forecasts from a table, and a user's own models, against plain versions of the scores."""

import pickle
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats
from simulated_series import random_walk, sample, seasonal_prices

from macronets import InputError, NoChange, backtest, compare, embedded_series
from macronets.api.comparison_charts import cumulative_gains
from macronets.cli import main
from macronets.comparison.pairs import Pair, overlap
from macronets.comparison.scores import errors_at
from macronets.comparison.supplied.table import read_table

PRICES = sample(seasonal_prices, 160).rename("cpi")
WALK = sample(random_walk, 60).rename("walk")
COLUMNS = ["model", "origin", "date", "forecast"]
LOGS = {"transform": "log", "origins": 60, "models": ""}


def quick(y, horizon, **options):
    return compare(y, horizon, **({"models": "", "origins": 12, "cores": 1} | options))


def noisy(y, name, origins, horizons, size, seed=0):
    """The outcomes, or beyond the end the last value, with a relative error."""
    rng = np.random.default_rng(seed)
    rows = [
        (name, origin, origin + h, y.get(origin + h, y.iloc[-1]) * np.exp(size * rng.normal()))
        for origin in origins
        for h in horizons
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


STAFF = noisy(PRICES, "staff", PRICES.index[60::3], (1, 6, 9), 0.002)
SURVEY = noisy(PRICES, "survey", PRICES.index[96::6], (6,), 0.03, seed=1)
TABLE = pd.concat([STAFF, SURVEY], ignore_index=True)


@pytest.fixture(scope="module")
def without():
    return quick(PRICES, 6, **LOGS)


@pytest.fixture(scope="module")
def result():
    return quick(PRICES, 6, forecasts=TABLE, **LOGS)


def plain_errors(without, name, horizon):
    """By date: a model's from a run without the table, and the others' from the table itself."""
    ran = without.backtest.query("horizon == @horizon").set_index("date")
    if name in set(ran["model"]):
        return ran.query("model == @name").eval("actual - forecast")
    rows = TABLE[(TABLE["model"] == name) & (TABLE["date"] == TABLE["origin"] + horizon)]
    rows = rows[rows["date"].astype(str).isin(ran.index)]
    errors = np.log(PRICES[rows["date"]].to_numpy() / rows["forecast"].to_numpy())
    return pd.Series(errors, rows["date"].astype(str))


def plain_scores(own, other, steps):
    """Dates, RMSE ratio, and Harvey, Leybourne and Newbold's two-sided p-value."""
    own, other = own.align(other, join="inner")
    d = (other**2 - own**2).to_numpy()
    n, centred = len(d), d - d.mean()
    covariances = [centred[k:] @ centred[: n - k] / n for k in range(steps)]
    statistic = d.mean() / np.sqrt((covariances[0] + 2 * sum(covariances[1:])) / n)
    statistic *= np.sqrt((n + 1 - 2 * steps + steps * (steps - 1) / n) / n)
    return n, np.sqrt((own**2).sum() / (other**2).sum()), 2 * stats.t.sf(abs(statistic), n - 1)


@pytest.mark.parametrize(
    ("name", "horizon", "steps", "dates"),
    [("staff", 1, 1, 20), ("staff", 6, 2, 20), ("survey", 6, 1, 10)],
)
def test_sparse_forecasts_are_scored_on_their_own_dates(
    result, without, name, horizon, steps, dates
):
    own = plain_errors(without, name, horizon)
    row = result.accuracy.set_index(["model", "horizon"]).loc[name, horizon]
    assert row["origins"] == row["shared_dates"] == len(own) == dates
    assert row["rmse"] == pytest.approx(np.sqrt((own**2).mean()))
    assert row["mae"] == pytest.approx(own.abs().mean())
    _, ratio, pvalue = plain_scores(own, plain_errors(without, "ar", horizon), steps)
    assert (row["ratio_to_ar"], row["ratio_to_benchmark"]) == pytest.approx((ratio, ratio))
    assert row["dm_pvalue"] == pytest.approx(pvalue)
    one_sided = pvalue / 2 if ratio < 1 else 1 - pvalue / 2
    assert row["adjusted_pvalue"] == pytest.approx(min(2 * one_sided, 1))
    gains = cumulative_gains(errors_at(result.backtest, horizon), "ar")
    assert gains[name].dropna().iloc[-1] == pytest.approx(100 * (1 - ratio**2))


@pytest.mark.parametrize(("against", "steps"), [("survey", 1), ("ensemble", 2)])
def test_each_pair_has_the_dates_that_it_shares(result, without, against, steps):
    row = result.pairs.set_index(["model", "against", "horizon"]).loc["staff", against, 6]
    errors = (plain_errors(without, name, 6) for name in ("staff", against))
    assert tuple(row[["dates", "ratio", "dm_pvalue"]]) == pytest.approx(
        plain_scores(*errors, steps)
    )


def test_the_models_are_scored_as_if_there_were_no_table(result, without):
    for name in ("accuracy", "backtest", "forecasts"):
        rows = getattr(result, name).query("model not in ('staff', 'survey')")
        pd.testing.assert_frame_equal(rows.reset_index(drop=True), getattr(without, name))
    assert without.pairs.empty


def test_every_forecast_is_scored_or_counted_and_the_advice_works(result):
    assert result.notes[0] == (
        "cpi: Forecasts of staff: 40 of 102 are scored. From before the first origin, 1977-11: 36 "
        "(origins=94 reaches them). Beyond the horizon: 19 (horizon=9 reaches them). From after "
        "the last origin, 1982-10: 1 (horizon=1 has later origins). With no outcome yet: 6."
    )
    longer = quick(PRICES, 6, forecasts=TABLE, **LOGS | {"origins": 94})
    assert "staff: 64 of 102 are scored. Beyond" in longer.notes[0]


def test_the_verdict_and_the_files_give_the_dates(result, without, tmp_path):
    assert "On 20 shared dates staff has an RMSE" in result.verdict
    assert "below the AR's 6 months ahead, which is significant." in result.verdict
    assert "On 10 shared dates survey" in result.verdict
    assert not any("units" in note for note in result.notes)
    page = pickle.loads(pickle.dumps(result)).save(tmp_path).read_text()
    assert "staff against survey" in page and "staff against survey" in result._repr_html_()
    assert len(pd.read_csv(tmp_path / "pairs.csv")) == len(result.pairs)
    without.save(tmp_path)
    assert not (tmp_path / "pairs.csv").exists()


def test_supplied_forecasts_as_the_benchmark_cost_the_models_no_dates(without):
    result = quick(PRICES, 6, forecasts=TABLE, benchmark="survey", **LOGS)
    table = result.accuracy.set_index(["model", "horizon"])
    row, before = table.loc["ensemble", 6], without.accuracy.set_index(["model", "horizon"])
    assert (row["origins"], row["rmse"]) == (60, before.at[("ensemble", 6), "rmse"])
    expected = plain_scores(*(plain_errors(without, name, 6) for name in ("ensemble", "survey")), 1)
    assert tuple(row[["shared_dates", "ratio_to_benchmark", "dm_pvalue"]]) == pytest.approx(
        expected
    )
    assert f"{1 - expected[1]:.1%} below that of survey on 10 shared dates" in result.verdict
    assert table.loc["ensemble", 1][["ratio_to_benchmark", "dm_pvalue"]].isna().all()


@pytest.mark.parametrize(
    ("origins", "horizon", "steps"),
    [(range(40), 12, 12), (range(0, 90, 3), 12, 4), (range(0, 90, 12), 12, 1), ([0, 1, 9], 3, 2)],
)
def test_the_overlap_is_the_most_origins_within_a_horizon(origins, horizon, steps):
    assert overlap(list(origins), horizon) == steps


def test_the_test_keeps_its_size_at_uneven_origins_where_one_that_ignores_overlap_does_not():
    rng, kept, ignored = np.random.default_rng(0), [], []
    for _ in range(400):
        shocks = rng.normal(size=(2, 251))
        own, other = (pd.Series(np.convolve(row, np.ones(12), "valid")) for row in shocks)
        pair = Pair.of(own.where(rng.random(240) < 1 / 3), other, 12, is_supplied=True)
        kept.append(pair.pvalue("greater") < 0.05)
        ignored.append(pair._replace(steps=1).pvalue("greater") < 0.05)
    assert np.mean(kept) <= 0.1 < np.mean(ignored)


class Foresight(NoChange):
    def __init__(self, y):
        self.y = y

    def forecast(self, past, seed):
        return [(self.y.get(past.origin + h, self.y.iloc[-1]), {}) for h in self.horizons_]


def test_perfect_foresight_of_the_surge_of_2021_has_no_error_unless_it_is_filtered(tmp_path):
    y = embedded_series("usa_cpi_sa")["1992-01":"2025-09"]
    own = {
        "extra": {"model": Foresight(np.log(y))},
        "forecasts": noisy(y, "table", y.index[-72:-12], [12], 0.0),
        "transform": "log",
        "origins": 60,
    }
    plain, filtered = (quick(y, 12, filter_own=asked, **own) for asked in (False, True))
    for name in ("model", "table"):
        chosen = f"model == '{name}' and horizon == 12"
        assert plain.accuracy.query(chosen)[["rmse", "insane"]].to_numpy().max() < 1e-9
        assert filtered.accuracy.query(chosen)["ratio_to_ar"].item() > 0.5
    assert "filter_own=True" in plain.notes[0]
    assert plain.save(tmp_path).exists()
    alone = backtest(y, {"model": Foresight(y)}, 60, [12])
    assert (alone["forecast"] == alone["actual"]).all()


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(("value", "failures"), [(1e6, 0), (1e200, 1), (-np.inf, 1)])
def test_an_unfiltered_model_may_be_wild_and_fails_only_if_it_explodes(value, failures):
    wild = Foresight(WALK.mask(WALK.index == "1974-06", value))
    row = quick(WALK, 1, extra={"wild": wild}).accuracy.set_index("model").loc["wild"]
    assert (row["failures"], row["origins"]) == (failures, 12 - failures)
    assert row["rmse"] == pytest.approx(0 if failures else (1e6 - WALK["1974-06"]) / 12**0.5)


ROWS = noisy(WALK, "staff", WALK.index[-9:-1], [1], 0.01).round({"forecast": 3})
TEXT = ROWS.astype({"origin": str, "date": str})


def scored(y, table, **options):
    made = quick(y, 1, forecasts=table, **options).backtest
    return list(made.query("model == 'staff' and scored")["forecast"])


def spelt(how):
    return ROWS.assign(origin=ROWS["origin"].map(how), date=ROWS["date"].map(how))


@pytest.mark.parametrize(
    "table",
    [
        spelt(lambda period: period.to_timestamp(how="end")),
        spelt(lambda period: period.strftime("%YM%m")).iloc[::-1],
        spelt(lambda period: period.strftime("28.%m.%Y")).rename(columns=str.upper),
        spelt(lambda period: int(period.strftime("%Y%m"))).assign(series="walk", remark="x"),
        ROWS.set_index(["model", "origin"]),
        pl.DataFrame(TEXT.to_dict("list")),
    ],
)
def test_dates_and_frames_come_in_any_form(table):
    assert scored(WALK, table) == list(ROWS["forecast"])


@pytest.mark.parametrize("frequency", ["Y", "2Q", "Q", "W-FRI", "B", None])
def test_every_calendar_takes_forecasts(frequency):
    if frequency in ("W-FRI", "B"):
        index = pd.date_range("2020-01-03", periods=60, freq=frequency)
    else:
        index = pd.period_range("1950", periods=60, freq=frequency) if frequency else range(60)
    table = ROWS.assign(origin=index[-9:-1], date=index[-8:])
    assert scored(WALK.set_axis(index), table) == list(ROWS["forecast"])


def test_files_are_read_in_any_encoding_and_from_every_sheet(tmp_path):
    table = TEXT.assign(model="Stäbe")
    table.to_csv(tmp_path / "own.csv", sep=";", decimal=",", index=False, encoding="utf-16")
    with pd.ExcelWriter(tmp_path / "own.xlsx") as book:
        pd.DataFrame({"About": ["Our forecasts"]}).to_excel(book, sheet_name="read me")
        table[:3].to_excel(book, sheet_name="early", startrow=2, index=False)
        table[3:].to_excel(book, sheet_name="late", index=False)
    for name, place in (("own.csv", "line 2"), ("own.xlsx", "sheet 'early', row 4")):
        rows = read_table(tmp_path / name).rows
        assert [row[2:] for row in rows] == list(table.itertuples(index=False, name=None))
        assert rows[0].place == place


def test_in_a_panel_each_series_gets_its_own_and_the_others_are_counted():
    panel = {"a": WALK, "b": WALK + 5, "c": WALK + 9}
    table = pd.concat([ROWS.assign(series=name) for name in "abz"])
    result = quick(panel, 1, forecasts=table)
    own = result.accuracy.query("model == 'staff'").set_index("series")["rmse"]
    errors = WALK.iloc[-8:].to_numpy() - ROWS["forecast"]
    assert dict(own) == pytest.approx(
        {"a": errors.pow(2).mean() ** 0.5, "b": (errors + 5).pow(2).mean() ** 0.5}
    )
    assert "Forecasts of series that are not compared: 8, of z." in result.notes
    named = quick(panel, 1, forecasts=table, benchmark="staff")
    assert named.notes[0].startswith("Left out: the benchmark staff has no forecasts of c")
    with pytest.raises(InputError, match="no column 'series'"):
        quick(panel, 1, forecasts=ROWS)


@pytest.mark.parametrize(
    ("y", "table", "words"),
    [
        (WALK, ROWS.assign(forecast=np.log(ROWS["forecast"])), "may not be in the units"),
        (WALK, ROWS.assign(forecast=ROWS["forecast"] * 1.2), "may not be in the units"),
        (WALK.diff() + 2, ROWS.assign(forecast=0.02), "may not be in the units"),
        (WALK, ROWS.assign(origin=TEXT["origin"] + "-15"), "1974-04-15 is read as 1974-04"),
    ],
)
def test_odd_units_and_days_as_origins_get_a_note(y, table, words):
    assert words in " ".join(quick(y, 1, forecasts=table).notes)


def changed(**cells):
    table = TEXT.astype(object)
    for column, value in cells.items():
        table.loc[3, column] = value
    return table


QUARTERS = WALK.set_axis(pd.period_range("1960Q1", periods=60, freq="Q"))


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (TEXT.drop(columns="origin"), {}, "no column 'origin'.*they are model, date, forecast"),
        (TEXT.assign(Date=1), {}, "two columns are headed date"),
        (TEXT[:0], {}, "has no rows"),
        (3, {}, "must be a frame or the path of a file"),
        ("absent.csv", {}, "absent.csv: cannot be read"),
        (changed(date="soon"), {}, "row 3: the date 'soon' is not a date"),
        (changed(origin="1974-13"), {}, "row 3: the origin '1974-13' is not a date"),
        (spelt(lambda p: p.strftime("01.%m.%Y")), {}, "row 0: '01.04.1974' may have the day first"),
        (changed(origin=None), {}, "row 3: it has no origin"),
        (changed(model=" "), {}, "row 3: it has no model"),
        (changed(forecast=np.nan), {}, "row 3: it has no forecast"),
        (changed(forecast="high"), {}, "row 3: the forecast 'high' is not a finite number"),
        (changed(forecast=np.inf), {}, "row 3: the forecast 'inf' is not a finite number"),
        (changed(origin="Apr 1974", date="1974-05"), {}, "row 3: it is a duplicate of row 0"),
        (pd.concat([TEXT, TEXT]), {}, r"row 8 \(counting from 0\): it is a duplicate"),
        (changed(date="1974-07"), {}, "row 3: the date 1974-07 is not after its origin 1974-07"),
        (changed(date="1974Q4"), {}, "row 3: the date '1974Q4' is a quarter.*is monthly"),
        (TEXT, {"y": QUARTERS}, "row 1: the dates .* not whole quarters apart.*is quarterly"),
        (TEXT, {"y": WALK.to_numpy()}, "row 0: the origin '1974-04' is no whole number"),
        (changed(model="AR"), {}, "row 3: 'AR' is the name of a model that runs"),
        (TEXT, {"extra": {"staff": NoChange()}}, "row 0: 'staff' is the name of a model"),
        (changed(forecast=-1), {"transform": "log"}, "row 3: the forecast is -1.*positive"),
        (TEXT.assign(series="cpi"), {}, "row 0: there is no series 'cpi': choose from walk"),
        (TEXT[:2], {"benchmark": "staff", "origins": 3}, "no forecast of walk.*origins=8"),
    ],
)
def test_a_malformed_table_is_refused_with_its_row_and_the_cause(table, options, message):
    with pytest.raises(InputError, match=message):
        quick(**{"y": WALK, "horizon": 1, "forecasts": table} | options)


def test_the_command_scores_a_file_names_a_bad_line_and_never_replaces_it(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    WALK.to_csv("walk.csv", index_label="date")

    def run(table, name, *flags):
        table.to_csv(name, index=False)
        fast = ["--models", "ar", "--horizon", "1", "--cores", "1", "--origins", "6"]
        command = ["macronets", "compare", "walk.csv", *fast, "--forecasts", name, *flags]
        monkeypatch.setattr(sys, "argv", command)
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, "".join(capsys.readouterr())

    status, said = run(TEXT.assign(model="=own"), "own.csv", "--benchmark", "=own", "--filter-own")
    assert status == 0 and "against =own" in said and "(--origins 8 reaches them)" in said
    assert set(pd.read_csv("macronets-results/accuracy.csv")["benchmark"]) == {"'=own"}
    status, said = run(changed(date="soon"), "own.csv")
    assert status == 2 and "own.csv, line 5: the date 'soon'" in said
    status, said = run(TEXT, "forecasts.csv", "--out", ".")
    assert status == 2 and "would replace forecasts.csv" in said


@pytest.mark.parametrize("frequency", ["Q-MAR", "Q-NOV", "Y-JUN"])
@pytest.mark.parametrize("spelling", [lambda period: period, str, lambda period: period.start_time])
def test_forecasts_of_fiscal_periods_meet_their_outcomes(frequency, spelling):
    y = WALK.set_axis(pd.period_range("1950", periods=len(WALK), freq=frequency))
    table = noisy(y, "staff", y.index[-10:-2], (1,), 0.0)
    table[["origin", "date"]] = table[["origin", "date"]].map(spelling)
    rows = quick(y, 1, forecasts=table).backtest.query("model == 'staff'")
    assert len(rows) == 8 and (rows["forecast"] == rows["actual"]).all()


def test_a_decimal_comma_that_splits_a_forecast_is_refused(tmp_path):
    path = tmp_path / "staff.csv"
    path.write_text("model,origin,date,forecast\na,2024-01,2024-02,310\na,2024-02,2024-03,310,5\n")
    with pytest.raises(InputError, match="line 3: '5' is under no heading"):
        read_table(path)
