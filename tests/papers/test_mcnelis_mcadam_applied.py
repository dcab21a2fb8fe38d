"""McNelis and McAdam's design on other series and dates, and with a user's models."""

import dataclasses
import json
import re

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

from macronets.data.embedded import embedded_series
from macronets.data.sources import find_all
from macronets.errors import ConfigError, InputError
from macronets.exhibits.style import styled
from macronets.locations import workflow_root
from macronets.papers.mcnelis_mcadam import figures as papers_figures
from macronets.papers.mcnelis_mcadam.applied import figures
from macronets.papers.mcnelis_mcadam.applied.design import DESIGN
from macronets.papers.mcnelis_mcadam.applied.findings import finding, on_own_models
from macronets.papers.mcnelis_mcadam.plan import PLAN
from macronets.pipeline.config import load_config
from macronets.pipeline.listed import nested
from macronets.pipeline.schedule import Schedule
from macronets.pipeline.usable import require_usable
from macronets.replication.application import OWN_FORECASTS
from macronets.replication.design import Dates
from macronets.replication.running import claims_of, tabulate, with_tables
from macronets.replication.settings import merged
from macronets.replication.tasks import run_task

PAPER = "mcnelis_mcadam"
TINY = {
    "thick": {"networks": 2, "population": 4, "generations": 2, "max_iter": 2},
    "diagnostics": {"random_draws": 5},
    "bootstrap_draws": 1,
    "white_noise": 0,
}
FOREIGN = r"\bUS\b|usa|United States|[Ee]uro|German|Japan|France|Spain|Ital|PPI|†|Published"
ODD_LABEL = r"R&D / $\x_1 $ Цены"
MODELS = """
import numpy as np
from sklearn.linear_model import LinearRegression

class Broken(LinearRegression):
    def fit(self, X, y):
        raise RuntimeError("out of order")

class Flaky(LinearRegression):
    def fit(self, X, y):
        self.rows_ = len(y)
        return super().fit(X, y)

    def predict(self, X):
        return super().predict(X) + {0: np.inf, 1: np.nan}.get(self.rows_ % 6, 0)

class Mean:
    def specify(self, past, horizons, seed): ...
    def refit(self, past): ...
    def forecast(self, past, seed):
        return [(past.y.mean(), {})]
"""
LEAST_SQUARES = "sklearn.linear_model:LinearRegression"


def invented(months=120, first="2005-01", seed=0):
    """Prices and unemployment. The default length is the least that the design takes."""
    rng = np.random.default_rng(seed)
    index = pd.period_range(first, periods=months, freq="M")
    prices = 100 * np.exp(rng.normal(0.002, 0.003, months).cumsum())
    return pd.Series(prices, index), pd.Series(7 + rng.normal(0, 0.1, months).cumsum(), index)


def saved(series, path):
    series.dropna().rename_axis("date").rename(path.stem).to_csv(path)
    return str(path)


def entry(folder, prices, unemployment, name="basket"):
    exog = saved(unemployment, folder / f"{name}_jobless.csv")
    return {"file": saved(prices, folder / f"{name}.csv"), "exog": exog}


def schedule_of(section, quick=False, **options):
    defaults = load_config(*([workflow_root() / "config/quick.yaml"] if quick else []))
    own = {"papers": [PAPER], "offline": True, PAPER: merged(TINY, section), **options}
    return Schedule(merged(defaults, own))


def run(section, **options):
    schedule = schedule_of(section, **options)
    require_usable(schedule)
    study = schedule.study(PAPER)
    request = schedule.data_request
    found = find_all(study.series(), request.data_dir, True, files=request.files)
    data = {name: one.series for name, one in found.items() if len(one.series)}
    returned = [run_task(task.order(), data) for task in study.tasks(study.main)]
    return tabulate(PAPER, study.settings, returned, data, study.application)


def words_in(drawn):
    with styled():
        made = drawn()
        for figure in made.values():
            if not isinstance(figure, str):
                figure.draw_without_rendering()
    texts = (t for f in made.values() if not isinstance(f, str) for t in f.findobj(Text))
    return list(made), " ".join(text.get_text() for text in texts)


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    path = tmp_path_factory.mktemp("models") / "mine.py"
    path.write_text(MODELS)
    own = {name.lower(): f"{path}:{name}" for name in ("Broken", "Flaky", "Mean")}
    return own | {"ols": LEAST_SQUARES, "same": "macronets:NoChange"}


@pytest.fixture(scope="module")
def shortest(tmp_path_factory, models):
    listed = entry(tmp_path_factory.mktemp("series"), *invented()) | {"label": ODD_LABEL}
    return run({"indices": [listed]}, models=models)


def test_the_shortest_series_runs_at_both_horizons_on_the_same_months(shortest):
    forecasts = shortest.frames["forecasts"]
    spans = forecasts.groupby(["horizon", "model"])["date"].agg(["min", "max", "count"])
    assert spans.to_numpy().tolist() == [["2013-01", "2014-12", 24]] * 6
    for name in ("3", "broad_twelve_months"):
        table = shortest.tables[name]
        assert table.header() == ["", ODD_LABEL]
        assert all(cell.value is not None for (r, _), cell in table.cells.items() if "own" not in r)


def test_no_output_names_the_papers_data(shortest):
    plan = schedule_of({"indices": ["uk/cpi"]}).plan(PAPER)
    names, drawn = words_in(lambda: figures.figures(shortest))
    assert names == list(plan.figures)
    assert tuple(shortest.tables) == plan.tables
    said = finding(shortest)
    stored = [table.stored() for table in shortest.tables.values()], said.stored()
    pages = plan.question, plan.figures, plan.departures, on_own_models(shortest), drawn
    frames = [frame.to_csv() for frame in shortest.frames.values()]
    assert not re.findall(FOREIGN, json.dumps([stored, pages, frames], ensure_ascii=False))
    assert "eleven of the twelve months" in said.text
    assert len(said.sentences) == 5


def test_a_regressor_gets_the_curve_and_a_forecaster_the_same_target(shortest):
    frame = pd.concat([shortest.frames["forecasts"], shortest.frames[OWN_FORECASTS]])
    by_model = {name: own.set_index(["horizon", "date"]) for name, own in frame.groupby("model")}
    for own, papers in (("own_ols", "linear"), ("own_same", "random_walk")):
        np.testing.assert_allclose(by_model[own]["forecast"], by_model[papers]["forecast"])
    for column in ("actual", "base", "last"):
        pd.testing.assert_series_equal(by_model["own_mean"][column], by_model["linear"][column])
    table = shortest.tables["3"]
    (index,) = table.columns
    linear, thick = (table.number(f"rmsq_{model}", index) for model in ("linear", "thick"))
    assert table.number("over_thick_own_ols", index) == pytest.approx(linear / thick)
    assert table.number("thick_p_own_ols", index) == pytest.approx(
        1 - table.number("dm_1_p", index)
    )
    assert table.number("count_own_mean", index) == 24


def test_a_failing_model_costs_only_its_own_cells(shortest):
    table = shortest.tables["3"]
    (index,) = table.columns
    notes = " ".join(table.all_notes())
    assert np.isnan(table.number("rmsq_own_broken", index))
    assert "RuntimeError: out of order" in notes
    # Where it works it is least squares, so only a comparison on the same months gives one.
    assert table.number("count_own_flaky", index) == 16
    assert table.number("ratio_own_flaky", index) == pytest.approx(1)
    assert "flaky failed in 8 of its 24" in notes
    assert "fewer months" in notes
    assert on_own_models(shortest)[0] == "The model broken has no forecasts to compare."


def with_errors_scaled(results, factors):
    """The networks' errors as multiples of the linear model's, by horizon."""
    frame = results.frames["forecasts"].copy()
    for horizon, factor in factors.items():
        own = frame[frame["horizon"] == horizon]
        linear = own[own["model"] == "linear"]
        scaled = linear["actual"] + factor * (linear["forecast"] - linear["actual"])
        frame.loc[own.index[own["model"] == "thick"], "forecast"] = scaled.to_numpy()
    frames = {**results.frames, "forecasts": frame}
    return with_tables(PAPER, dataclasses.replace(results, frames=frames))


@pytest.mark.parametrize(
    ("factors", "size", "answer"),
    [
        ({1: 0.5, 12: 1}, "50% below", "better than the linear model one month ahead."),
        ({1: 1.5, 12: 1}, "50% above", "no gain on the linear model, and forecast worse one month"),
        ({1: 0.5, 12: 1.5}, "a significant gain", "better one month ahead, but worse twelve"),
        ({1: 1, 12: 1}, "cannot be tested", "cannot say"),
    ],
)
def test_the_finding_follows_the_result(shortest, factors, size, answer):
    said = finding(with_errors_scaled(shortest, factors))
    assert size in said.sentences[1]
    assert answer in said.sentences[-1]


def test_the_papers_own_series_as_files_get_the_papers_numbers(tmp_path):
    """A non-US index is made up, since none is embedded, and so is matched by its name."""
    folder = tmp_path / "data"
    folder.mkdir()
    prices, unemployment = invented(200, "1991-06")  # too late for the split, so it waits
    saved(prices, folder / "esp_cpi.csv")
    saved(unemployment, folder / "esp_unemployment.csv")
    options = {"data_dir": str(folder), "same_series": ["esp_cpi", "esp_unemployment"]}
    dates = {
        "usa": {"start": "1970-01", "split": "1990-01", "end": "2003-01"},
        "others": {"start": "1980-01", "split": "1995-01", "end": "2003-01"},
    }
    shared = {"every": 30, "adjust_seasons": True, "window": "rolling"}
    papers = run({"indices": ["usa/ppi", "spain/cpi"], **shared}, **options)
    us = entry(tmp_path, embedded_series("usa_ppi"), embedded_series("usa_unemployment"))
    ours = run({"indices": [us, "esp/cpi"], "samples": dates, **shared}, **options)
    assert papers.application.is_graded
    assert ours.application.on_other_series
    for name in ("3", "broad_twelve_months"):
        for index, key in (("usa/ppi", "basket"), ("spain/cpi", "spain_cpi")):
            table = ours.tables[name]
            assert np.isfinite(table.number("rmsq_thick", key))
            for row in table.rows:
                assert table.cells[row, key].value == papers.tables[name].cells[row, index].value
    assert "wait until 60 months" in finding(ours).design[1]


def test_changing_the_future_changes_no_earlier_forecast(tmp_path, models):
    section = {"samples": {"others": {"split": "2012-12"}}, "adjust_seasons": True}
    own = {name: models[name] for name in ("ols", "mean")}

    def forecasts(change):
        series = (one * change ** np.cumsum(one.index > "2013-06") for one in invented())
        frames = run({"indices": [entry(tmp_path, *series)], **section}, models=own).frames
        both = pd.concat([frames["forecasts"], frames[OWN_FORECASTS]], ignore_index=True)
        return both["forecast"], both["origin"] <= "2013-06"

    (before, is_early), (after, _) = forecasts(1.0), forecasts(1.01)
    assert before[is_early].notna().all()
    assert (before == after).equals(is_early)


def test_a_gap_is_passed_over_and_named_and_a_key_cannot_relabel_a_column(tmp_path):
    prices, unemployment = invented(170)
    listed = entry(tmp_path, prices.drop(pd.Period("2016-06")), unemployment, name="ratio")
    results = run({"indices": [listed], "horizons": [1], "every": 4})
    assert "2016-07" not in set(results.frames["forecasts"]["date"])
    assert results.frames["forecasts"][["forecast", "actual"]].notna().all(axis=None)
    assert "no value of ratio for June 2016" in finding(results).design[0]
    assert "Over linear" in results.tables["gains"].header()
    assert results.tables["gains"].stubs() == [["ratio"]]


def quarterly(series):
    return series.groupby(series.index.asfreq("Q")).mean()


@pytest.mark.parametrize(
    ("change", "dates", "message"),
    [
        (lambda p, u: (p[1:], u), {}, "119 months, but the design needs 120"),
        (lambda p, u: (p.drop(p.index[50]), u), {}, "A missing value costs"),
        (lambda p, u: (quarterly(p), u), {}, "basket is quarterly"),
        (lambda p, u: (p, quarterly(u)), {}, "basket_jobless is quarterly"),
        (lambda p, u: (p - 110, u), {}, "must be positive"),
        (lambda p, u: (p, 0 * u + 5), {}, "never changes"),
        (lambda p, u: (p.where(p.index > "2013-01", 90), u), {}, "rate of basket is constant"),
        (lambda p, u: (p, u.set_axis(u.index - 300)), {}, "do not overlap"),
        (lambda p, u: (p, u), {"split": "2008-01"}, "71 to estimate on"),
        (lambda p, u: (p, u), {"split": "soon"}, "should be a month"),
        (lambda p, u: (p, u), {"start": "2010-01", "end": "2009-01"}, "start < split < end"),
    ],
)
def test_a_series_that_will_not_do_is_refused(tmp_path, change, dates, message):
    section = {"indices": [entry(tmp_path, *change(*invented()))], "samples": {"others": dates}}
    with pytest.raises(InputError, match=message):
        require_usable(schedule_of(section))


@pytest.mark.parametrize("code", ["gbr/cpi", "uk/cpi", "united_kingdom/cpi"])
def test_a_new_code_names_its_country(code):
    (one,) = schedule_of({"indices": [code]}).study(PAPER).application.subjects
    assert (one.label, *one.needs) == ("United Kingdom CPI", "gbr_cpi", "gbr_unemployment")


def test_an_index_that_the_catalogue_lacks_is_refused():
    with pytest.raises(ConfigError, match="gbr_ppi is not in"):
        schedule_of({"indices": ["uk/ppi"]})


def test_only_a_us_series_under_a_us_key_stays_graded():
    assert schedule_of({"us_cpi": "usa_cpi", "us_food": "usa_cpi_food_nsa"}).graded == [PAPER]
    application = schedule_of({"us_cpi": "can_cpi"}).study(PAPER).application
    assert application.on_other_series
    assert application.subjects[0].label == "CPI, Canada"


def test_a_split_of_the_command_holds_even_if_a_quick_run_has_the_same():
    quick = load_config(workflow_root() / "config/quick.yaml")[PAPER]
    split = quick["samples"]["others"]["split"]
    dates = nested(DESIGN.date_settings(Dates(None, split, None), quick))
    section = {"indices": ["uk/cpi"], **dates}
    study = schedule_of(section, quick=True, dates_as_given=True).study(PAPER)
    assert {task.job.arguments["request"].split for task in study.tasks(study.main)} == {split}


def test_another_sample_keeps_the_files_and_drops_the_comparison():
    dates = {"usa": {"start": "1992-01", "split": "2001-01", "end": "2004-01"}}
    section = {"indices": ["usa/cpi"], "samples": dates, "disagreement": {"split": "2001-01"}}
    results = run(section | {"every": 3})
    plan = schedule_of(section).plan(PAPER)
    names, drawn = words_in(lambda: papers_figures.figures(results))
    said = finding(results)
    assert results.application.kind == "other sample"
    assert tuple(results.tables) == PLAN.tables
    assert names == list(plan.figures) == list(PLAN.figures)
    assert "US CPI, between February 2001 and January 2004" in said.text
    shown = json.dumps([drawn, plan.figures, plan.departures, said.stored()], ensure_ascii=False)
    assert not re.findall("Published|†|short sample|Times of change|paper says|break", shown)


def test_a_users_model_leaves_a_graded_run_as_it_is():
    section = {"indices": ["usa/cpi"], "horizons": [1], "every": 3}
    plain = run(section, quick=True)
    entered = run(section, quick=True, models={"ols": LEAST_SQUARES})
    assert entered.application.is_graded
    for name, table in plain.tables.items():
        assert {key: entered.tables[name].cells[key] for key in table.cells} == table.cells
    assert repr(claims_of(PAPER, entered)) == repr(claims_of(PAPER, plain))
    assert entered.tables["3"].number("ratio_own_ols", "usa/cpi") == pytest.approx(1)
    assert "the error of ols" in on_own_models(entered)[0]
    without = with_tables(PAPER, dataclasses.replace(entered, frames=plain.frames))
    assert np.isnan(without.tables["3"].number("ratio_own_ols", "usa/cpi"))
