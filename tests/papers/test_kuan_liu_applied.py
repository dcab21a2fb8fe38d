import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from sklearn.linear_model import Ridge

from macronets.data.embedded import embedded_series
from macronets.data.sources import find_all
from macronets.errors import InputError
from macronets.papers.kuan_liu.applied.findings import finding, on_own_models
from macronets.papers.kuan_liu.claims import claims
from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.pipeline.usable import require_usable
from macronets.replication.design import exhibits_module
from macronets.replication.plan import part_of
from macronets.replication.running import tabulate, with_tables
from macronets.replication.settings import merged
from macronets.replication.tasks import run_task

PAPER = "kuan_liu"
TINY = {
    "networks": {"lags": [1, 2], "hidden_units": [2], "selected": 2, "max_iter": 5},
    "arma": {"largest_order": 0, "benchmarks": [[1, 0]]},
}
LABEL = "A$/US$ & co_1"
RIDGE = {"ridge": "sklearn.linear_model:Ridge"}
WALK = {"walk": "macronets.forecasting.forecasters:NoChange"}
FOREIGN = r"(?i)pound|\byen\b|swiss|deutsche|canadian|verbeek|\b198\d\b|†|\b(BP|JY)\b|usd_per"
FAULTY = """
class Broken:
    def fit(self, X, y):
        raise RuntimeError("no luck")
    def predict(self, X):
        return X[:, 0]

class OnMondays:
    def __init__(self, value):
        self.value = float(value)
    def specify(self, past, horizons, seed):
        pass
    def refit(self, past):
        pass
    def forecast(self, past, seed):
        return [(self.value if past.origin.day_of_week == 0 else past.y[-1], {})]
"""


def prices(count=400, seed=0, freq="B"):
    days = pd.date_range("2016-01-04", periods=count, freq=freq)
    return pd.Series(np.exp(np.random.default_rng(seed).normal(0, 0.006, count).cumsum()), days)


def saved(folder, series, name="mine", label=LABEL):
    path = folder / f"{name}.csv"
    series.rename_axis("date").rename(label).to_csv(path)
    return str(path)


def scheduled(currencies, options=(), **section):
    own = merged(TINY, {"currencies": currencies, **section})
    schedule = Schedule(merged(load_config(), {"papers": [PAPER], PAPER: own, **dict(options)}))
    require_usable(schedule)
    return schedule


def run(currencies, options=(), **section):
    schedule = scheduled(currencies, options, **section)
    study, request = schedule.study(PAPER), schedule.data_request
    found = find_all(study.series(), request.data_dir, True, None, files=request.files)
    data = {name: one.series for name, one in found.items() if len(one.series)}
    returned = (run_task(task.order(), data) for task in study.tasks(study.main))
    results = tabulate(PAPER, study.settings, returned, data, study.application)
    assert set(results.tables) == set(study.plan.tables)
    return results


def words(results):
    """All the text of a run's plan, finding, tables and figures."""
    plan = part_of(PAPER, "applied.plan:plan")(results.settings, results.application)
    drawn = part_of(PAPER, f"{exhibits_module('figures', results.application)}:figures")(results)
    assert set(drawn) == set(plan.figures)
    texts = [text.get_text() for figure in drawn.values() for text in figure.findobj(Text)]
    tables = [table.stored() for table in results.tables.values()]
    parts = [plan.question, plan.figures, plan.departures, finding(results).stored(), tables, texts]
    return json.dumps(parts, ensure_ascii=False)


def periods(results):
    return results.frames["samples"]["test_days"].tolist()


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return saved(tmp_path_factory.mktemp("prices"), prices())


@pytest.fixture(scope="module")
def mine(file):
    return run([file], {"models": RIDGE | WALK})


@pytest.fixture(scope="module")
def yen():
    return run(["JY"])


def test_nothing_of_the_papers_data_appears(mine):
    text = words(mine) + " ".join(on_own_models(mine))
    text += "".join(
        frame.select_dtypes(exclude="number").to_csv() for frame in mine.frames.values()
    )
    assert not re.findall(FOREIGN, text)
    assert mine.tables["1"].title.endswith(LABEL)
    assert mine.tables["6"].stubs()[0][0] == LABEL


def test_a_series_is_taken_as_quoted(mine):
    walk = mine.frames["forecasts"].query("model == 'arma_0_0' and test_days == 16")
    np.testing.assert_allclose(walk["actual"], 100 * np.log(prices()).diff().iloc[-16:])


def test_the_test_periods_follow_the_papers_proportions_unless_set(mine, file):
    assert periods(mine) == [16, 32, 48]
    assert periods(run([file], test_days=[20, 70])) == [20, 70]
    after = run([file], sample={"split": str(prices().index[-91].date())})
    assert periods(after) == [30, 60, 90]


def test_the_papers_series_as_a_file_gets_the_papers_numbers(yen, tmp_path):
    file = saved(tmp_path, embedded_series("usd_per_jpy"), label="mine")
    copy = run([file], sample={"first": "1980-03-01", "last": "1985-01-28"})
    assert copy.application.on_other_series
    theirs, ours = (r.frames["forecasts"].drop(columns=["series", "currency"]) for r in (yen, copy))
    pd.testing.assert_frame_equal(theirs, ours, check_exact=True)
    assert copy.tables["1"].cells == yen.tables["4"].cells


def test_a_copy_is_inverted_as_in_the_paper_and_keeps_no_named_network_on_other_dates(tmp_path):
    quoted = 1 / embedded_series("usd_per_jpy")[:"1981-12-31"]
    copy = run([saved(tmp_path, quoted)])
    frame = copy.frames["forecasts"]
    assert frame["actual"].iloc[-1] == pytest.approx(-100 * np.log(quoted).diff().iloc[-1])
    assert "inverted" in copy.tables["1"].notes[0]
    assert frame.query("estimator == 'nls'")["rank"].min() == 1


def test_the_future_changes_no_earlier_forecast(mine, tmp_path):
    later = prices()
    later.iloc[-10:] *= np.linspace(1.05, 1.3, 10)
    changed = run([saved(tmp_path, later)], {"models": RIDGE | WALK})
    for name in ("forecasts", "own_forecasts"):
        before, after = mine.frames[name], changed.frames[name]
        early = before["origin"] < str(later.index[-10].date())
        np.testing.assert_array_equal(before["forecast"][early], after["forecast"][early])
        assert (before["forecast"][~early] != after["forecast"][~early]).any()


def test_a_regressor_gets_the_networks_lags_and_a_forecaster_the_prices(mine):
    y = 100 * np.diff(np.log(prices().to_numpy()))
    X = np.column_stack([y[1:-1], y[:-2]])
    expected = Ridge().fit(X[:-48], y[2:-48]).predict(X[-48:])
    own = mine.frames["own_forecasts"].query("test_days == 48")
    np.testing.assert_allclose(own.query("model == 'own_ridge'")["forecast"], expected)
    assert (own.query("model == 'own_walk'")["forecast"] == 0).all()
    error = np.sqrt(np.mean((y[-48:] - expected) ** 2))
    assert mine.tables["1"].number("own_ridge/48", "nls_rmspe") == pytest.approx(error)


def test_a_failing_model_costs_only_its_own_cells(mine, file, tmp_path):
    (tmp_path / "faulty.py").write_text(FAULTY)
    faults = {"broken": "Broken", **{v: f"OnMondays('{v}')" for v in ("nan", "inf")}}
    faults["negative"] = "OnMondays(-1)"
    models = {name: f"{tmp_path}/faulty.py:{model}" for name, model in faults.items()}
    results = run([file], {"models": RIDGE | WALK | models})
    for name, table in mine.tables.items():
        assert table.cells.items() <= results.tables[name].cells.items()
    assert "RuntimeError: no luck" in " ".join(results.tables["1"].notes)
    assert "its forecast is infinite" in " ".join(results.tables["1"].notes)
    own = results.tables["own_models"]
    for name in ("nan", "inf", "negative"):
        row = f"{results.application.subjects[0].key}/48/own_{name}"
        assert results.tables["1"].cells[f"own_{name}/48", "nls_rmspe"].value is None
        assert (own.number(row, "days"), own.number(row, "ratio")) == (39, 1)
    paragraphs = on_own_models(results)
    assert "gave no forecast" in paragraphs[2]
    assert "only the days" in paragraphs[3]
    assert "only the days" not in paragraphs[0]


def test_a_model_changes_nothing_of_a_graded_run(yen):
    entered = run(["JY"], {"models": RIDGE})
    assert entered.application.is_graded
    assert claims(entered) == claims(yen)
    for name, table in yen.tables.items():
        assert table.cells.items() <= entered.tables[name].cells.items()
    assert entered.tables["4"].number("own_ridge/50", "nls_rmspe") > 0
    frames = {name: entered.frames[name] for name in yen.frames}
    assert with_tables(PAPER, replace(entered, frames=frames)).tables["4"] == yen.tables["4"]


def pegged(rows):
    series = prices()
    series.iloc[rows] = 1.0
    return series


@pytest.mark.parametrize(
    ("series", "section", "cause"),
    [
        (prices(279), {}, "needs 280 days: 250 to estimate on and 30 to forecast"),
        (prices(), {"test_days": [200]}, "needs 450 days"),
        (prices(freq="MS"), {}, "is monthly, but the design needs daily"),
        (prices(1200, freq="D").iloc[::3], {}, "mostly 3 days apart"),
        (prices() - 1, {}, "must be positive"),
        (pegged(slice(None)), {}, "never changes"),
        (pegged(slice(-20, None)), {}, "vary in each test period"),
        (pegged(slice(-30)), {}, "vary to estimate on"),
        (prices(), {"sample": {"first": "soon"}}, "sample.first takes a date"),
        (prices(), {"sample": {"last": "2017-13-01"}}, "sample.last takes a date"),
        (prices(), {"sample": {"first": 2017, "last": 2016}}, "out of order"),
        (prices(), {"sample": {"split": "2016-03"}}, "64 days up to the split"),
        (prices(), {"sample": {"shuffled": True}}, "shuffled is for the paper's own"),
    ],
)
def test_what_will_not_do_is_refused_before_any_job(series, section, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        scheduled([saved(tmp_path, series)], **section)


def test_the_papers_currencies_take_no_split():
    with pytest.raises(InputError, match="split is for other series"):
        scheduled(["JY"], sample={"split": "1984-06-01"})


def test_the_shortest_series_runs_with_the_largest_networks(tmp_path):
    largest = {"lags": [6], "hidden_units": [6], "selected": 1, "solver": "minpack"}
    results = run([saved(tmp_path, prices(280))], networks=largest)
    assert periods(results) == [10, 20, 30]
    assert np.isfinite(results.frames["forecasts"]["forecast"]).all()


def test_a_missing_day_is_a_holiday_even_in_a_week_of_seven(tmp_path):
    series = prices(freq="D")
    series.iloc[[100, -5]] = np.nan
    frame = run([saved(tmp_path, series)]).frames["forecasts"]
    assert np.isfinite(frame[["forecast", "actual"]]).all(axis=None)
    assert frame["date"].iloc[-6:].tolist() == [str(d.date()) for d in series.dropna().index[-6:]]


def test_each_of_many_series_has_its_own_table_and_periods(tmp_path):
    files = [saved(tmp_path, prices(280 + 20 * n, n), f"f{n}", f"Rate {n}") for n in range(7)]
    results = run(files)
    assert results.tables["networks_rate_6"].rows[0] == "feedforward/16/1"
    assert results.tables["1"].rows[0] == "feedforward/10/1"
    assert "Rate 6" in words(results)


@pytest.mark.parametrize(
    ("share", "size", "conclusion"),
    [(0.5, "50% below", "predicts the direction"), (-0.5, "50% above", "no evidence")],
)
def test_the_finding_follows_the_result(mine, share, size, conclusion):
    frames = dict(mine.frames)
    for name in ("forecasts", "own_forecasts"):
        frame = frames[name]
        frames[name] = frame.assign(
            forecast=frame["forecast"].where(frame["estimator"] == "ml", share * frame["actual"])
        )
    turned = with_tables(PAPER, replace(mine, frames=frames))
    found = finding(turned)
    assert size in found.sentences[1]
    assert conclusion in found.sentences[-1]
    assert ("all 3 test periods" in found.text) == (share > 0)
    assert size in on_own_models(turned)[0]


def test_later_noon_rates_keep_every_table_and_get_nothing_of_the_papers(yen, tmp_path):
    for seed, name in enumerate(("jpy_per_usd_noon", "usd_per_eur_noon")):
        saved(tmp_path, prices(seed=seed), name, "value")
    options = {"data_dir": str(tmp_path), "same_series": ["jpy_per_usd_noon"]}
    sample = {"prices": "noon", "first": "2016-01-04", "last": "2017-07-01"}
    results = run(["JY", "DM", "EU"], options, sample=sample)
    assert results.application.kind == "other sample"
    assert results.tables.keys() == yen.tables.keys()
    assert results.tables["selected"].number("EU/recurrent/50/1", "nls_rmspe") > 0
    assert all(cell.value is None for cell in results.tables["tolerance"].cells.values())
    text = words(results)
    assert not re.findall(r"(?i)verbeek|†|\b198\d\b|in the paper|paper's with|authors", text)
    assert "leaves out the mark" in text
    lacking = run(["DM"], options, sample=sample)
    assert finding(lacking).ours == "No result in this run"


@pytest.mark.parametrize(
    ("currencies", "sample", "kind"),
    [
        (["BP"], {"first": "1980-03-01", "last": "1985-01-28"}, "paper"),
        (["BP", "EU"], {"prices": "noon"}, "paper"),
        (["BP"], {"last": "1986-12-31"}, "other sample"),
        (["BP", "EU"], {}, "other series"),
        (["usd_per_eur_noon"], {}, "other series"),
    ],
)
def test_what_a_config_makes_of_the_paper(currencies, sample, kind):
    own = {"papers": [PAPER], PAPER: {"currencies": currencies, "sample": sample}}
    assert Schedule(merged(load_config(), own)).study(PAPER).application.kind == kind


def test_a_file_that_is_cut_short_is_taken_as_far_as_it_goes(tmp_path):
    saved(tmp_path, embedded_series("usd_per_gbp")[:"1983-06-30"], "usd_per_gbp", "value")
    results = run(["BP"], {"data_dir": str(tmp_path), "models": RIDGE})
    assert results.application.kind == "other sample"
    assert results.frames["own_forecasts"]["date"].max() == "1983-06-30"
    assert "only from 1980-03-03 to 1983-06-30" in results.tables["1"].notes[1]
    with pytest.raises(InputError, match="must hold daily prices"):
        run(["BP"], {"data_dir": str(tmp_path), "same_series": ["usd_per_gbp"]})


def test_a_file_in_disguise_is_called_by_its_own_name(tmp_path):
    saved(tmp_path, prices(), "usd_per_gbp", "Rand")
    results = run(["BP"], {"data_dir": str(tmp_path)})
    assert results.tables["1"].title.endswith("Rand")
    assert not re.findall(FOREIGN, words(results) + results.frames["forecasts"]["series"].iloc[0])
