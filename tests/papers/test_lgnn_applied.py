"""The contest on other series, on another sample, and with a user's models."""

import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

from macronets.data.embedded import embedded_series
from macronets.data.sources import find_all
from macronets.errors import ConfigError, InputError
from macronets.exhibits.style import styled
from macronets.exhibits.writers import to_csv, to_markdown
from macronets.locations import workflow_root
from macronets.papers.lgnn import figures as papers_figures
from macronets.papers.lgnn import findings as papers_findings
from macronets.papers.lgnn.applied.choices import samples
from macronets.papers.lgnn.applied.figures import figures
from macronets.papers.lgnn.applied.findings import finding, on_own_models
from macronets.papers.lgnn.plan import PLAN
from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.pipeline.usable import require_usable
from macronets.replication.application import AS_PUBLISHED, OWN_FORECASTS
from macronets.replication.judged import Judged
from macronets.replication.running import claims_of, tabulate, with_tables
from macronets.replication.settings import merged
from macronets.replication.tasks import run_task

FOREIGN = re.compile(r"sunspot|lynx|tong\b|chen\b|\b1979\b|\b1998\b|†", re.IGNORECASE)
LABEL = r"Paro $\x$ & a_b/c"
OLS = {"ols": "sklearn.linear_model:LinearRegression"}
NAIVE = {"naive": "macronets.forecasting.forecasters:NoChange"}
FAULTY = """
from sklearn.linear_model import LinearRegression

class Broken(LinearRegression):
    def fit(self, X, y):
        raise ValueError("no luck")

class Infinite(LinearRegression):
    def predict(self, X):
        return [float("inf")]

class Moody(LinearRegression):
    calls = 0

    def predict(self, X):
        Moody.calls += 1
        if Moody.calls == 3:
            raise ValueError("not today")
        return super().predict(X)
"""


def invented(length=120, frequency="M", persistence=0.6, seed=0):
    shocks = np.random.default_rng(seed).normal(size=length)
    values = np.zeros(length)
    for t in range(1, length):
        values[t] = persistence * values[t - 1] + shocks[t]
    return pd.Series(50 + values, pd.period_range("2001", periods=length, freq=frequency))


def growing(length=120):
    return np.exp((0.03 + 0.02 * (invented(length) - 50)).cumsum())


def saved(series, path):
    series.rename("value").rename_axis("date").to_csv(path)
    return str(path)


@pytest.fixture(scope="module")
def schedule(tmp_path_factory):
    def made(*series, top=None, **section):
        folder = tmp_path_factory.mktemp("lgnn")
        if series:
            section["series"] = [
                {"file": saved(one, folder / f"{number}.csv"), "label": one.name or LABEL}
                for number, one in enumerate(series)
            ]
        own = {"papers": ["lgnn"], "results_dir": str(folder / "results"), "lgnn": section}
        config = merged(load_config(workflow_root() / "config/quick.yaml"), own | (top or {}))
        return Schedule(config | {"quick": False})

    return made


def run(schedule):
    require_usable(schedule)
    study = schedule.study("lgnn")
    request = schedule.data_request
    found = find_all(study.series(), request.data_dir, True, None, files=request.files)
    data = {name: one.series for name, one in found.items()}
    returned = [run_task(task.order(), data) for task in study.tasks(study.main)]
    return tabulate("lgnn", study.settings, returned, data, study.application)


def forecasts(results):
    frames = [results.frames["forecasts"], results.frames.get(OWN_FORECASTS, pd.DataFrame())]
    return pd.concat(frames).pivot(index="date", columns="model", values="forecast")


def texts(drawn):
    return [text.get_text() for figure in drawn.values() for text in figure.findobj(Text)]


@pytest.fixture(scope="module")
def applied(schedule):
    return run(schedule(invented(), top={"models": OLS | NAIVE}))


@pytest.fixture(scope="module")
def graded(schedule):
    return run(schedule(top={"models": OLS | NAIVE}))


def test_the_papers_dates_written_out_are_the_papers_run(schedule):
    dates = {"first": 1700, "estimation_last": "1979", "last": "1998"}
    explicit = schedule(sunspots=dates, lynx={"first": "1821", "last": "1934"}).study("lgnn")
    assert explicit.application == AS_PUBLISHED
    assert explicit.dumps() == schedule().study("lgnn").dumps()
    assert "transform" not in explicit.dumps()


def test_no_output_names_the_papers_data(schedule):
    made = schedule(invented(), invented(80, "Q").rename("AR"), top={"models": OLS})
    results = run(made)
    plan = made.study("lgnn").plan
    with styled():
        drawn = figures(results)
        for figure in drawn.values():
            figure.draw_without_rendering()
    assert (tuple(results.tables), list(drawn)) == (plan.tables, list(plan.figures))
    outputs = [
        *(json.dumps(table.stored(), ensure_ascii=False) for table in results.tables.values()),
        *(frame.select_dtypes(exclude="number").to_csv() for frame in results.frames.values()),
        json.dumps(finding(results).stored(), ensure_ascii=False),
        *(plan.question, *plan.figures.values(), *plan.departures),
        *(*on_own_models(results), *texts(drawn)),
    ]
    assert [text for text in outputs if FOREIGN.search(text)] == []
    assert LABEL in texts(drawn)
    assert {stub for stub, _ in results.tables["accuracy"].stubs()} == {LABEL, "AR", ""}


def test_the_papers_series_as_a_file_gets_the_papers_numbers(schedule, graded):
    dates = {"first": "1700", "estimation_last": "1979", "last": "1998"}
    solar = embedded_series("sunspots").rename("Solar")
    results = run(schedule(solar, sunspots=dates, top={"models": OLS | NAIVE}))
    assert results.application.on_other_series
    pd.testing.assert_frame_equal(forecasts(results), forecasts(graded), check_exact=True)
    assert set(results.frames["forecasts"]) == set(graded.frames["forecasts"])


def test_another_series_gets_none_of_the_papers_choices(schedule, applied):
    choices = {
        "sunspots": {"added_lags": [5], "pairs": 2},
        "rivals": {"setar_tong": {"delay": 1, "threshold": 0.1, "orders": [1, 1]}},
    }
    other = forecasts(run(schedule(invented(), **choices)))
    pd.testing.assert_frame_equal(other, forecasts(applied)[other.columns], check_exact=True)
    assert {"setar_lag", "setar_pair"} < set(other)
    assert applied.tables["accuracy"].cells["l2gnn", "lags"].value == "1"


def test_a_transform_makes_the_sunspots_a_series_like_any_other(schedule):
    results = run(schedule(transform="levels", sunspots={"first": "1900"}))
    assert samples(results).popitem()[1].scale.transform == "levels"
    assert "setar_lag" in forecasts(results)


def test_the_units_change_no_forecast(schedule, applied):
    results = run(schedule(1e5 * invented() + 3, top={"models": OLS | NAIVE}))
    pd.testing.assert_frame_equal((forecasts(results) - 3) / 1e5, forecasts(applied), rtol=1e-9)
    assert re.search(r"\| +5,\d{3},\d{3} \|", to_markdown(results.tables["1"]))


@pytest.mark.parametrize(
    ("series", "setting", "transform"),
    [
        (invented(), "auto", "levels"),
        (embedded_series("lynx"), "auto", "levels"),
        (invented(persistence=1) - 50, "auto", "difference"),
        (growing(), "auto", "log_difference"),
        (invented(), "log", "log"),
    ],
)
def test_each_transform_is_undone(schedule, series, setting, transform):
    results = run(schedule(series, transform=setting, top={"models": NAIVE}))
    assert samples(results).popitem()[1].scale.transform == transform
    errors = [results.tables["1"].number("rmse", model) for model in ("ar", "own_naive")]
    assert errors[0] < 1.3 * errors[1]


def test_changing_the_future_changes_no_earlier_forecast(schedule):
    series = growing()
    series.iloc[[107, 112]] = np.nan  # the first origin, and a later one
    changed = series.where(series.index < series.index[113], 3 * series[::-1].to_numpy())
    options = {"sunspots": {"estimation_last": "2009-12"}, "top": {"models": OLS | NAIVE}}
    before, after = (forecasts(run(schedule(one, **options))) for one in (series, changed))
    last = str(series.index[113])
    pd.testing.assert_frame_equal(before.loc[:last], after.loc[:last], check_exact=True)
    assert (before.iloc[-1] != after.iloc[-1]).all()


def test_gaps_are_filled_for_inputs_and_never_scored(schedule):
    series = invented()
    series.iloc[[40, 112]] = np.nan
    results = run(schedule(series, sunspots={"estimation_last": "2009"}))
    assert list(forecasts(results).index) == list(series["2010":].dropna().index.astype(str))
    assert np.isfinite(forecasts(results)).all(axis=None)
    assert "lacks one month" in finding(results).design[0]
    assert "one missing month" in finding(results).design[0]


def test_a_regressor_gets_the_networks_lags_and_a_forecaster_the_series(applied):
    made = forecasts(applied)
    np.testing.assert_allclose(made["own_ols"], made["ar"])  # both keep lag 1 alone
    np.testing.assert_allclose(made["own_naive"], invented().iloc[-11:-1])


def test_a_failing_model_costs_its_own_cells(schedule, applied, tmp_path):
    (tmp_path / "faulty.py").write_text(FAULTY)
    models = {name: f"{tmp_path}/faulty.py:{name}" for name in ("Broken", "Infinite", "Moody")}
    results = run(schedule(invented(), top={"models": models}))
    accuracy = results.tables["accuracy"]
    for key, cell in applied.tables["accuracy"].cells.items():
        assert key[0].startswith("own_") or accuracy.cells[key] == cell
    notes = " ".join(accuracy.notes)
    for cause in ("no luck", "not a number", "failed in 1 of its 10", "only the dates"):
        assert cause in notes
    assert accuracy.cells["own_Moody", "rmse"].value is None
    # After its failure it is fitted to the same rows, and compared on the dates that it has.
    assert accuracy.number("own_Moody", "ratio") == pytest.approx(1)
    broken, _, moody, _ = on_own_models(results)
    assert "no forecasts" in broken
    assert "only the 9 of 10 months" in moody
    assert "n/a" in to_markdown(finding(results).exhibit)
    assert "Moody (on 9 of 10 dates)" in texts(figures(results))


def test_own_models_leave_a_graded_run_as_it_is(schedule, graded):
    made = schedule()
    plain = run(made)
    for name, table in plain.tables.items():
        assert table.cells.items() <= graded.tables[name].cells.items()
    assert claims_of("lgnn", graded) == claims_of("lgnn", plain)
    study = made.study("lgnn")
    first, second = (papers_findings.finding(Judged.of(study, one)) for one in (plain, graded))
    assert first == second
    assert graded.tables["1"].number("1998", "own_naive") == graded.data["sunspots"]["1997"]
    assert graded.tables["accuracy"].number("own_naive", "p_linear") < 0.05
    absent = with_tables("lgnn", replace(graded, frames=plain.frames))
    assert absent.tables["1"].cells["rmse", "own_ols"].value is None


def with_gap(series, periods):
    return series.mask(series.index.isin(series.index[periods]))


@pytest.mark.parametrize(
    ("series", "section", "cause"),
    [
        (invented(71), {}, "needs 72 months"),
        (invented(69, "Y"), {}, "needs 70 years"),
        (invented(200, "D"), {}, "needs annual or quarterly or monthly"),
        (invented() - 50, {"transform": "log"}, "must be positive"),
        (growing().mask(np.arange(120) == 118, -1), {}, "set lgnn.transform"),
        (0 * invented() + 1, {}, "never changes"),
        (0 * invented() + np.arange(120), {}, "changes at one rate"),
        (invented(), {"sunspots": {"first": "soon"}}, "should be a date"),
        (invented(), {"sunspots": {"last": "2009-13"}}, "should be a date"),
        (invented(), {"sunspots": {"estimation_last": 2009, "last": 2008}}, "out of order"),
        (invented(), {"sunspots": {"first": 2030}}, "leave 0 months"),
        (with_gap(invented(), slice(20, 30)), {}, "lacks 10 of the 110"),
        (with_gap(invented(), slice(111, 119)), {}, "set an earlier split"),
        (invented(), {"transform": "cube"}, "lgnn.transform"),
    ],
)
def test_refusals(schedule, series, section, cause):
    with pytest.raises((InputError, ConfigError), match=cause):
        require_usable(schedule(series, **section))


@pytest.mark.parametrize(("length", "frequency"), [(72, "M"), (70, "Y")])
def test_the_shortest_series_runs_and_is_not_overfitted(schedule, length, frequency):
    results = run(schedule(invented(length, frequency, persistence=1)))
    assert np.isfinite(forecasts(results)).all(axis=None)
    assert len(results.tables["accuracy"].cells["l2gnn", "lags"].value.split()) <= 2


@pytest.mark.parametrize(
    ("factor", "words"),
    [
        (0.01, ("below that of", "is significant", "It wins", "significantly better in six")),
        (10, ("times that of", "is significant", "not win", "significantly worse in six")),
    ],
)
def test_the_finding_follows_the_result(applied, factor, words):
    frame = applied.frames["forecasts"]
    errors = np.where(frame["model"] == "l2gnn", factor, 1) * (1 + frame["date"].rank() / 500)
    frames = {**applied.frames, "forecasts": frame.assign(forecast=frame["actual"] + errors)}
    found = finding(replace(applied, frames=frames))
    assert [word for word in words if word not in found.text] == []
    assert found.published == ""


def test_the_finding_claims_no_difference_where_there_is_none(applied):
    assert "could be chance" in finding(applied).text


def test_another_sample_keeps_the_files_and_drops_the_paper(schedule, graded):
    made = schedule(top={"models": OLS}, lynx={"first": "1830"})
    results = run(made)
    plan = made.study("lgnn").plan
    drawn = papers_figures.figures(results)
    assert results.application.kind == "other sample"
    assert (tuple(results.tables), set(drawn)) == (PLAN.tables, set(PLAN.figures))
    assert "Published" in texts(papers_figures.figures(graded))
    assert not results.tables["printed"].cells
    assert "paper" not in results.tables["examples"].columns
    shown = [*map(to_markdown, results.tables.values()), *texts(drawn), *plan.figures.values()]
    shown = " ".join([*shown, *plan.departures])
    assert "1830-1934" in shown
    assert not re.search("published|version 1|after seeing", shown, re.IGNORECASE)


SIMULATED = {"sunspots": {"simulated": True}, "rivals": {"setar_tong": {"threshold": 1.0}}}


@pytest.mark.parametrize("switch", [{"later_years": True}, SIMULATED])
def test_later_years_and_a_simulated_series_are_not_graded(schedule, switch):
    results = run(schedule(**switch))
    assert results.application.kind == "other sample"
    assert not results.tables["printed"].cells
    assert ("a simulated series" in finding(results).text) == ("sunspots" in switch)


def test_other_dates_are_answered_and_not_graded(schedule):
    results = run(schedule(sunspots={"estimation_last": "1950", "last": "1970"}))
    assert results.application.kind == "other sample"
    assert "20 years from 1951 to 1970" in finding(results).text
    assert "1998" not in to_csv(results.tables["printed"])
