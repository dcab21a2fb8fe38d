import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

from macronets.data.sources import find_all, find_series
from macronets.errors import InputError
from macronets.locations import workflow_root
from macronets.papers.chen_racine_swanson import figures as papers_figures
from macronets.papers.chen_racine_swanson.applied.cases import cases, prepared
from macronets.papers.chen_racine_swanson.applied.design import DESIGN
from macronets.papers.chen_racine_swanson.applied.figures import figures
from macronets.papers.chen_racine_swanson.applied.findings import finding, on_own_models
from macronets.papers.chen_racine_swanson.claims import claims
from macronets.papers.chen_racine_swanson.plan import PLAN
from macronets.papers.chen_racine_swanson.settings import EARLY, EMBEDDED, NETWORKS, TABLES
from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.pipeline.usable import require_usable
from macronets.replication.application import AS_PUBLISHED, OWN_FORECASTS
from macronets.replication.design import Dates
from macronets.replication.running import tabulate, with_tables
from macronets.replication.settings import merged
from macronets.replication.tasks import run_task

PAPER = "chen_racine_swanson"
TINY = {"max_lags": 2, "network": {"max_units": 1, "restarts": 1, "max_iter": 10}}
SHORTEST = 57  # quarters of inflation with two lags: 49 to estimate on and 8 to forecast
RIDGE = {"ridge": "sklearn.linear_model:Ridge"}
LABEL = "Ísland/$a_{$ & Цены"
ABOUT_THE_PAPER = r"†|CITIBASE|[Pp]ublished|authors'|section 4\.4"
FOREIGN = rf"{ABOUT_THE_PAPER}|\bUS\b|usa_|deflator|vintage|\b19[4-9]\d(Q\d)?\b"
MODELS_FILE = """
import numpy as np
from sklearn.linear_model import LinearRegression

class Broken(LinearRegression):
    def fit(self, X, y):
        raise RuntimeError("no licence")

class Moody:
    def specify(self, past, horizons, seed): pass
    def refit(self, past): pass
    def forecast(self, past, seed):
        return [({1: np.inf, 2: np.nan}.get(past.origin.quarter, past.y[-1]), {})]
"""


def invented(periods=81, seed=0, freq="Q", start="2001-01"):
    """A price index and output."""
    rng = np.random.default_rng(seed)
    index = pd.period_range(start, periods=periods, freq=freq)
    levels = 100 * np.exp(np.cumsum(rng.normal(0.006, 0.004, (2, periods)), axis=1))
    return pd.Series(levels[0], index), pd.Series(levels[1], index)


def write(path, series):
    dates = series.index.to_timestamp().strftime("%Y-%m-%d")
    pd.DataFrame({"date": dates, "value": series.to_numpy()}).to_csv(path, index=False)
    return str(path)


def entry(folder, prices, output, label="Prices"):
    number = len(list(folder.iterdir()))
    exog = {"file": write(folder / f"output_{number}.csv", output), "label": "Output"}
    return {"file": write(folder / f"prices_{number}.csv", prices), "label": label, "exog": exog}


def schedule_of(section, files=(), **options):
    config = {"papers": [PAPER], "offline": True, PAPER: merged(TINY, section), **options}
    return Schedule(merged(load_config(*files), config))


def run(section, jobs=("",), **options):
    """The jobs whose names start as one of `jobs` does, and their tables."""
    schedule = schedule_of(section, **options)
    require_usable(schedule)
    study = schedule.study(PAPER)
    request = schedule.data_request
    found = find_all(study.series(), request.data_dir, True, None, files=request.files)
    data = {name: one.series for name, one in found.items() if len(one.series)}
    tasks = [task for task in study.tasks(study.main) if task.job.name.startswith(jobs)]
    returned = (run_task(task.order(), data) for task in tasks)
    return tabulate(PAPER, study.settings, returned, data, study.application), study.plan


def all_text(results, plan, drawn):
    """Every word of the tables, figures and page, without the tables' numbers."""
    found = finding(results)
    words = [plan.question, *plan.figures.values(), *plan.departures, found.text, found.ours]
    words += [*found.design, *found.checks]
    for table in (*results.tables.values(), found.exhibit):
        assert not table.has_published
        words += [table.title, *table.labels.values(), *table.all_notes()]
    for figure in drawn.values():
        is_drawn = not isinstance(figure, str)
        words += [text.get_text() for text in figure.findobj(Text)] if is_drawn else [figure]
    return " ".join(words)


def forecasts_of(results):
    both = pd.concat([results.frames["forecasts"], results.frames[OWN_FORECASTS]])
    return both.set_index(["origin", "model"])["forecast"].sort_index()


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pair")
    first = entry(folder, *invented(101), LABEL)
    second = entry(folder, *invented(101, seed=1), "Inflation")
    return run({"series": [first, second]}, models=RIDGE)


def test_other_series_carry_their_own_labels_and_nothing_of_the_papers_data(pair):
    results, plan = pair
    drawn = figures(results)
    assert (tuple(results.tables), list(drawn)) == (plan.tables, list(plan.figures))
    drawn[plan.headline_figure].draw_without_rendering()  # the label is no valid mathtext
    text = all_text(results, plan, drawn) + " ".join(on_own_models(results))
    assert not re.findall(FOREIGN, text)
    for table in results.tables.values():
        assert [stub[0] for stub in table.stubs() if stub[0]] == [LABEL, "Inflation"]
    assert "The last 21% of the sample is forecast" in text
    assert results.frames["forecasts"].groupby(["series", "model"]).size().tolist() == [21] * 8


def test_the_papers_series_as_files_get_the_papers_numbers(tmp_path):
    gdp, deflator = (find_series(name, offline=True).series for name in EMBEDDED)
    dates = DESIGN.date_settings(Dates("1948Q2", "1993Q4", "1995Q4"), {})
    ours, _ = run({"series": [entry(tmp_path, deflator, gdp)], **dates}, models=RIDGE)
    named = {"gdp": EMBEDDED[0], "deflator": EMBEDDED[1], "first_origin": "1993Q4"}
    papers, _ = run(named, jobs=("mean", "pretests", "own"), models=RIDGE, quick=True)
    assert (ours.application.kind, papers.application.kind) == ("other series", "paper")
    for name in ("1", "2", "pretests"):
        for key in ours.tables[name].cells:
            expected = papers.tables[name].number(*key)
            assert ours.tables[name].number(*key) == pytest.approx(expected, rel=1e-9)
    assert list(ours.frames["forecasts"]) == list(papers.frames["forecasts"])


def test_the_future_changes_no_earlier_forecast_even_beside_a_missing_value(tmp_path):
    prices, output = invented()
    prices["2019Q2"] = output["2019Q2"] = np.nan
    factor = np.where(prices.index > "2019Q2", 1.05, 1.0)
    before, after = (
        forecasts_of(run({"series": [entry(tmp_path, prices * f, output * f)]}, models=RIDGE)[0])
        for f in (1.0, factor)
    )
    assert before.notna().all()
    pd.testing.assert_series_equal(before[:"2019Q2"], after[:"2019Q2"], check_exact=True)
    assert (before["2019Q3"] != after["2019Q3"]).all()


def test_months_are_averaged_and_a_filled_price_is_not_scored(tmp_path):
    prices, _ = invented(243, freq="M", start="2001-02")
    prices["2019-05"] = np.nan
    results, _ = run({"series": [entry(tmp_path, prices, invented(90)[1])]})
    own = prepared(cases(results)[0])
    assert (own.division.start, own.division.end) == ("2001Q3", "2021Q1")
    assert own.data["prices"]["2005Q1"] == pytest.approx(prices["2005-01":"2005-03"].mean())
    forecasts = results.frames["forecasts"]
    assert set(forecasts.loc[forecasts["actual"].isna(), "date"]) == {"2019Q2", "2019Q3"}
    assert results.tables["pretests"].number("regression/reset", "pvalue") > 0
    page = " ".join(finding(results).design)
    assert "averaged over whole quarters" in page
    assert "no forecast of 2019Q2 or 2019Q3 is scored" in page


def test_a_failing_model_costs_only_its_own_cells(tmp_path):
    (tmp_path / "mine.py").write_text(MODELS_FILE)
    models = {name.lower(): f"{tmp_path}/mine.py:{name}" for name in ("Broken", "Moody")}
    section = {"first_origin": "1993Q4"}
    results, _ = run(section, jobs=("mean", "own"), models=models, quick=True)
    alone, _ = run(section, jobs=("mean",), quick=True)
    assert results.application.is_graded
    assert repr(claims(results)) == repr(claims(alone))
    for name, table in alone.tables.items():
        assert table.cells.items() <= results.tables[name].cells.items()
    accuracy = results.tables["1"]
    assert accuracy.cells["own_broken", "fmse"].value is None
    rows = results.frames["forecasts"].query("model == 'linear'").set_index("date")
    changes = rows["actual"].diff()[["1994Q4", "1995Q1", "1995Q4"]]
    moody = results.frames[OWN_FORECASTS].query("model == 'own_moody'").set_index("date")
    errors = (moody["actual"] - moody["forecast"]).dropna()
    assert errors[changes.index].tolist() == pytest.approx(changes.tolist())
    assert accuracy.number("own_moody", "fmse") == pytest.approx((errors**2).mean())
    notes = " ".join(accuracy.notes)
    for words in ("RuntimeError: no licence", "is infinite", "cover only 4 of the 8 quarters"):
        assert words in notes
    _, broken, partial = on_own_models(results)
    assert "no error to compare" in broken
    assert "in the 4 of 8 quarters" in partial

    without_frame = replace(results, frames=alone.frames)
    assert with_tables(PAPER, without_frame).tables == alone.tables


def holed(series, *quarters):
    return series.mask(series.index.astype(str).isin(quarters))


PRICES, OUTPUT = invented()
STEADY = pd.Series(100 * 1.01 ** np.arange(len(PRICES)), PRICES.index)
SPARSE = [f"{year}Q2" for year in range(2003, 2015)]


@pytest.mark.parametrize(
    ("prices", "output", "dates", "cause"),
    [
        (PRICES[:SHORTEST], OUTPUT, {}, f"too short.* needs {SHORTEST} quarters"),
        (invented(freq="Y")[0], OUTPUT, {}, "Prices is annual.* needs quarterly or monthly"),
        (PRICES, invented(freq="Y")[1], {}, "Output is annual"),
        (PRICES - 110, OUTPUT, {}, "Prices is -.* takes the logarithm"),
        (PRICES, OUTPUT - 110, {}, "Output is -.* must be positive"),
        (PRICES, OUTPUT * 0 + 5, {}, "Output never changes"),
        (STEADY, OUTPUT, {}, "inflation of Prices up to .* never changes"),
        (PRICES, invented(start="1960-01")[1], {}, "needs inflation and output for the same"),
        (holed(PRICES, "2010Q1", "2010Q2", "2010Q3"), OUTPUT, {}, "in a row, from 2010Q1"),
        (PRICES, holed(OUTPUT, *SPARSE), {}, "lacks values in 12 of its 80 quarters"),
        (PRICES, OUTPUT, {"start": "soon"}, "start must be a quarter"),
        (PRICES, OUTPUT, {"first_origin": "2018Q1", "last_origin": "2017Q1"}, "is before first"),
        (PRICES, OUTPUT, {"first_origin": "2005Q1"}, "has 16 quarters up to the split"),
    ],
)
def test_refusals(tmp_path, prices, output, dates, cause):
    schedule = schedule_of({"series": [entry(tmp_path, prices, output)], **dates})
    with pytest.raises(InputError, match=cause):
        require_usable(schedule)


def test_the_shortest_series_runs_with_the_papers_lags_and_units(tmp_path):
    section = {"series": [entry(tmp_path, *invented(73))], "max_lags": 5}
    results, _ = run(section | {"network": {"max_units": 5}})
    assert results.frames["forecasts"]["forecast"].count() == 4 * 8
    assert "eight forecasts is not reliable" in finding(results).line


def with_network_errors(results, factors):
    """The networks' errors become the linear model's times each series' factor."""
    frame = results.frames["forecasts"].copy()
    for key, factor in zip(frame["series"].unique(), factors, strict=True):
        own = frame["series"] == key
        actual = frame.loc[own & (frame["model"] == "linear"), "actual"].to_numpy()
        errors = 2 + np.cos(np.arange(len(actual)) ** 2) / 4
        frame.loc[own & (frame["model"] == "linear"), "forecast"] = actual - errors
        for network in NETWORKS:
            frame.loc[own & (frame["model"] == network), "forecast"] = actual - factor * errors
    return with_tables(PAPER, replace(results, frames={**results.frames, "forecasts": frame}))


@pytest.mark.parametrize(
    ("factors", "said", "unsaid"),
    [
        ((0.5, 0.5), ["50% below", "all 6 comparisons", "six favour a net", "improves"], "worsens"),
        ((1.5, 1.5), ["50% above", "none of 6", "six favour the linear", "worsens"], "improves"),
        ((0.5, 1.5), [f"improves the forecasts for {LABEL}, and", "3 of 6"], "does not show"),
        ((1.0, 1.0), ["equal to", "does not show"], "improves"),
    ],
)
def test_the_finding_follows_the_result(pair, factors, said, unsaid):
    found = finding(with_network_errors(pair[0], factors))
    assert (found.published, len(found.sentences)) == ("", 5)
    assert [words for words in said if words not in found.text] == []
    assert unsaid not in found.text


def test_other_dates_keep_the_papers_outputs_without_its_numbers():
    section = {"first_origin": "2004Q1", "last_origin": "2005Q4"}
    results, plan = run(section, jobs=("mean", "pretests", "lags"))
    assert results.application.kind == "other sample"
    assert (plan.tables, list(plan.figures)) == (PLAN.tables, list(PLAN.figures))
    assert plan.jobs(results.settings) == PLAN.jobs(results.settings)
    text = all_text(results, plan, papers_figures.figures(results))
    assert not re.findall(ABOUT_THE_PAPER, text)
    assert "from 2004Q2 to 2006Q1" in text


def test_a_file_in_disguise_is_not_called_the_us(tmp_path):
    for name, series in zip(EMBEDDED, invented(200, start="1947-01"), strict=True):
        write(tmp_path / f"{name}.csv", series)
    section = {"first_origin": "1993Q4"}
    results, plan = run(section, jobs=("mean",), data_dir=str(tmp_path), quick=True)
    text = all_text(results, plan, papers_figures.figures(results))
    assert not re.findall(rf"{ABOUT_THE_PAPER}|\bUS\b|vintage", text)
    assert f"Your file {EMBEDDED[1]}.csv" in text


@pytest.mark.parametrize(
    ("section", "kind"),
    [
        ({"start": "1948Q2", "first_origin": "1985Q4", "last_origin": "1995Q3"}, "paper"),
        ({"first_origin": "1985Q3", "last_origin": "1995Q2"}, "paper"),
        ({"first_origin": "auto", "last_origin": "auto"}, "paper"),
        ({"gdp": "usa_real_gdp", "deflator": EARLY[1]}, "paper"),
        ({"vintage": "real time"}, "paper"),
        ({"planted_kink": 1}, "other sample"),
        ({"start": "1959Q3"}, "other sample"),
        ({"scored_until": "1990Q4"}, "other sample"),
        ({"deflator": "usa_cpi_sa"}, "other series"),
        ({"series": ["usa", "usa_cpi_sa"]}, "other series"),
    ],
)
def test_what_stays_graded(section, kind):
    assert schedule_of(section).study(PAPER).application.kind == kind


def test_the_first_releases_config_is_the_papers_own_run():
    study = schedule_of({}, [workflow_root() / "config/first_release.yaml"]).study(PAPER)
    assert study.application == AS_PUBLISHED
    assert json.loads(study.dumps())[1]["start"] == "1948Q2"


@pytest.mark.parametrize("vintage", ["real time", "2020Q4"])
def test_tables_of_vintages_of_other_series_still_run(tmp_path, vintage):
    for name, series in zip(TABLES, invented(), strict=True):
        releases = pd.period_range("2018Q3", "2021Q2", freq="Q")
        table = pd.DataFrame({str(release): series[: release - 1] for release in releases})
        table.rename_axis("date").to_csv(tmp_path / f"{name}.csv")
    results, _ = run({"vintage": vintage}, data_dir=str(tmp_path))
    origins = results.frames["forecasts"]["origin"]
    expected = ("2018Q2", "2020Q4") if vintage == "real time" else ("2016Q3", "2020Q2")
    assert (origins.min(), origins.max()) == expected
    assert f"Your file {TABLES[1]}.csv" in finding(results).text


def test_a_planted_kink_is_called_simulated():
    results, _ = run({"planted_kink": 5, "first_origin": "1993Q2"})
    assert "simulated data in place of" in finding(results).text


def test_the_commands_months_become_quarters():
    expected = {"start": "1990Q1", "first_origin": "2010Q4", "last_origin": "2019Q4"}
    assert DESIGN.date_settings(Dates("1990-01", "2010-12", "2020-03"), {}) == expected
