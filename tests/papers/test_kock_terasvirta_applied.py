"""Kock and Teräsvirta's design on other series and dates, and with a user's models."""

import io
import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

from macronets.data.embedded import embedded_series
from macronets.data.sources import find_all
from macronets.errors import InputError
from macronets.locations import workflow_root
from macronets.papers.kock_terasvirta import figures as papers_figures
from macronets.papers.kock_terasvirta.applied.design import DESIGN
from macronets.papers.kock_terasvirta.applied.figures import figures
from macronets.papers.kock_terasvirta.applied.findings import finding, on_own_models
from macronets.papers.kock_terasvirta.claims import claims
from macronets.papers.kock_terasvirta.design import COUNTRIES, PRICE_RATIOS
from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.pipeline.usable import require_usable
from macronets.replication.application import OWN_FORECASTS
from macronets.replication.design import Dates, plan_for
from macronets.replication.running import tabulate, with_tables
from macronets.replication.settings import merged
from macronets.replication.tasks import run_task

PAPER = "kock_terasvirta"
QUICK = load_config(workflow_root() / "config/quick.yaml")
TINY = {
    "models": {"selectors": ["quicknet", "marginal_bridge"], "paths": 5},
    "monte_carlo": {"replications": 2, "units": 10, "horizons": [1]},
    "countries": {"units": 20, "horizons": [1, 3]},
}
ODD_LABEL = "Иены/€ $a_b$ & co"
LINEAR = "sklearn.linear_model:LinearRegression"
FORECASTS = ["forecast", "sw_filter", "ar_filter"]
FAULTY = """
import sys
import numpy as np
from sklearn.linear_model import LinearRegression

class Quits(LinearRegression):
    def fit(self, X, y):
        sys.exit("no licence")

class Infinite(LinearRegression):
    def predict(self, X):
        return np.full(len(X), np.inf)

class Tires(LinearRegression):
    def fit(self, X, y):
        if len(X) > 220:
            raise RuntimeError("too many rows")
        return super().fit(X, y)

class Silent:
    def specify(self, past, horizons, seed): ...
    def refit(self, past): ...
    def forecast(self, past, seed):
        return [(np.nan, {}), (np.inf, {})]
"""


def prices(months=240):
    changes = np.random.default_rng(0).normal(0.003, 0.002, months)
    return pd.Series(
        20 * np.exp(changes.cumsum()), pd.period_range("2001-01", periods=months, freq="M")
    )


def rate():
    return prices() * 0 + 3 * np.sin(np.arange(240) / 9) + np.random.default_rng(1).random(240)


def written(folder, series, label="Atlantis", name="mine"):
    path = folder / f"{name}.csv"
    series.rename("value").rename_axis("date").to_csv(path)
    return {"file": str(path), "label": label}


def schedule(names, countries=None, section=None, **keys):
    own = merged(TINY, {"countries": {"names": names, **(countries or {})}})
    return Schedule(
        merged(
            QUICK, {"papers": [PAPER], PAPER: merged(own, section or {}), "offline": True, **keys}
        )
    )


def run(*arguments, **keys):
    made = schedule(*arguments, **keys)
    require_usable(made)
    study = made.study(PAPER)
    found = find_all(study.series(), made.data_dir, True, None, files=made.data_request.files)
    data = {name: one.series for name, one in found.items() if len(one.series)}
    returned = [run_task(task.order(), data) for task in study.tasks(study.main)]
    results = tabulate(PAPER, study.settings, returned, data, study.application)
    assert tuple(results.tables) == study.plan.tables
    return results


def column(results, table, model):
    return [results.tables[table].number(row, model) for row in results.tables[table].rows]


def all_text(results, drawn):
    plan = plan_for(PAPER, results.settings, results.application)
    assert list(drawn) == list(plan.figures)
    texts = [plan.question, *plan.figures.values(), *plan.departures]
    for figure in drawn.values():
        figure.savefig(io.BytesIO(), dpi=20)
        texts += [text.get_text() for text in figure.findobj(Text)]
    stored = [finding(results).stored(), *(table.stored() for table in results.tables.values())]
    return " ".join([*texts, json.dumps(stored, ensure_ascii=False)])


@pytest.fixture(scope="module")
def race(tmp_path_factory):
    """A user's copies of the paper's own models, and a lasso and a filter as selectors."""
    return run(
        [written(tmp_path_factory.mktemp("race"), prices(), ODD_LABEL)],
        models={"line": LINEAR, "still": "macronets:NoChange", "net": "macronets:QuickNet"},
        selectors={
            "lasso": "sklearn.linear_model:Lasso(alpha=0.1)",
            "three": "sklearn.feature_selection:SelectKBest(k=3)",
        },
    )


@pytest.fixture(scope="module")
def papers():
    return run(["usa"])


@pytest.mark.parametrize(("code", "label"), [("esp", "Spain"), ("ea", "Euro area")])
def test_a_new_code_is_called_by_its_country(code, label):
    application = schedule(["usa", code]).study(PAPER).application
    assert application.on_other_series
    assert [subject.label for subject in application.subjects] == ["United States", label]


def test_the_papers_dates_are_the_papers_run():
    dates = DESIGN.date_settings(Dates("1960-01", "1989-01", "2009-12"), QUICK[PAPER])
    explicit = {key.split(".")[1]: date for key, date in dates.items()}
    assert explicit["last_origin"] == "2008-12"
    study = Schedule(merged(load_config(), {PAPER: {"countries": explicit}})).study(PAPER)
    assert study.is_graded
    assert study.dumps() == Schedule(load_config()).study(PAPER).dumps()


@pytest.mark.filterwarnings("ignore:Glyph", "ignore::RuntimeWarning")
def test_no_output_names_the_papers_data(race):
    text = all_text(race, figures(race))
    assert ODD_LABEL in text
    foreign = [*COUNTRIES.values(), "†", "consumer", "nemployment", "1989", "2008", "eleven"]
    assert [word for word in foreign if word in text] == []
    assert not any(table.has_published for table in race.tables.values())


@pytest.mark.parametrize(
    ("name", "design", "table"),
    [
        ("usa_cpi", "prices", "13"),
        ("usa_unemployment", "unemployment", "unemployment_levels_direct"),
    ],
)
def test_the_papers_series_as_a_file_gets_the_papers_numbers(tmp_path, name, design, table):
    dates = {"start": "1960-01", "first_origin": "2008-01", "last_origin": "2008-12"}
    theirs = run(["usa"], dates)
    ours = run([written(tmp_path, embedded_series(name))], dates)
    rows = theirs.frames["forecasts"]
    order = ["form", "method", "model", "origin", "horizon"]
    wanted, found = (
        frame.sort_values(order)[FORECASTS].to_numpy()
        for frame in (rows[rows["design"] == design], ours.frames["forecasts"])
    )
    np.testing.assert_array_equal(found, wanted)
    assert ours.tables["13"].cells == theirs.tables[table].cells


def test_changing_the_future_changes_no_earlier_forecast(tmp_path):
    own = {"models": {"line": LINEAR}, "selectors": {"lasso": "sklearn.linear_model:Lasso(0.1)"}}
    changed = prices()
    changed.loc["2019-01":] *= 3
    before, after = (run([written(tmp_path, y)], **own).frames for y in (prices(), changed))
    for name in ("forecasts", OWN_FORECASTS):
        is_early = before[name]["origin"] < "2019-01"
        assert is_early.any()
        assert before[name][is_early][FORECASTS].equals(after[name][is_early][FORECASTS])
        assert not before[name][FORECASTS].equals(after[name][FORECASTS])


def test_a_users_copy_of_a_papers_model_gets_its_cells(race):
    for table in PRICE_RATIOS:
        assert column(race, table, "own_net") == pytest.approx(column(race, table, "quicknet"))
    for table in PRICE_RATIOS[1:]:
        # Iterating adds resampled errors, which the paper's AR does without.
        steps = slice(None, None, 2 if table == "12" else 1)
        assert column(race, table, "own_line")[steps] == pytest.approx(
            column(race, table, "ar")[steps]
        )
    unchanged = race.tables["11"].number("unfiltered/3", "no_change")
    assert race.tables["10"].number("unfiltered/3", "own_still") == pytest.approx(unchanged)
    ranks = race.tables["series_ranks"]
    assert ranks.number("levels/direct/own_net", "3") == ranks.number("levels/direct/quicknet", "3")
    assert race.tables["14"].number("recursive/own_three", "total") == 3
    assert 0 < race.tables["15"].number("recursive/own_lasso", "total") < 26
    assert "enters as a selector" in on_own_models(race)[2]


def test_a_selector_is_filtered_at_each_step_where_the_papers_are(tmp_path):
    jumpy = prices()
    jumpy.loc["2019-06":] *= 1.2
    section = {"models": {"filtering": "each_step"}}
    results = run([written(tmp_path, jumpy)], None, section, selectors={"q": "macronets:QuickNet"})
    assert results.tables["insane"].number("series/differences/recursive", "own_q") > 0
    assert column(results, "10", "own_q") == pytest.approx(column(results, "10", "quicknet"))


def test_a_failing_model_costs_only_its_own_cells(tmp_path, race):
    (tmp_path / "faulty.py").write_text(FAULTY)
    names = ("Quits", "Infinite", "Tires", "Silent")
    results = run(
        [written(tmp_path, prices())], models={n: f"{tmp_path}/faulty.py:{n}" for n in names}
    )
    table = results.tables["11"]
    assert column(results, "11", "quicknet") == column(race, "11", "quicknet")
    for name in ("Quits", "Infinite", "Silent"):
        assert np.isnan(column(results, "11", f"own_{name}")).all()
    # On the dates that it has, a line one month ahead is the benchmark.
    assert table.number("unfiltered/1", "own_Tires") == pytest.approx(1)
    notes = " ".join(table.notes)
    for said in ("no licence", "not a finite number", "too many rows", "only the dates"):
        assert said in notes
    assert "no forecasts" in on_own_models(results)[0]
    assert finding(results).text.count("benchmark") > 1
    figures(results)


def test_a_users_models_leave_a_graded_run_as_it_was(papers):
    entered = run(["usa"], models={"line": LINEAR}, selectors={"q": "macronets:QuickNet"})
    assert entered.application.is_graded
    for name, table in papers.tables.items():
        assert {key: entered.tables[name].cells[key] for key in table.cells} == table.cells
    assert claims(entered) == claims(papers)
    for table in ("12", "unemployment_levels_direct"):
        assert column(entered, table, "own_q") == pytest.approx(column(entered, table, "quicknet"))
    assert "own_line" not in entered.tables["1"].columns
    without = with_tables(PAPER, replace(entered, frames=papers.frames))
    assert np.isnan(column(without, "10", "own_line")).all()


@pytest.mark.parametrize(
    ("series", "treat_as", "said"),
    [
        (prices(), "auto", "treated as a price index"),
        (rate(), "auto", "treated as a rate"),
        (prices(), "rates", "treated as a rate, as the config says"),
    ],
)
def test_only_prices_are_rebased_and_logged(tmp_path, series, treat_as, said):
    results = run([written(tmp_path, series)], {"treat_as": treat_as})
    assert said in finding(results).design[0]
    row = results.frames["forecasts"].iloc[0]
    value = series[row["date"]]
    if "price" in said:
        value = np.log(100 * value / series.loc["2017-01":"2017-12"].mean())
    assert row["actual"] == pytest.approx(value)


def test_a_missing_month_is_left_out_and_is_no_models_failure(tmp_path):
    results = run([written(tmp_path, prices().drop(pd.Period("2019-03")))], models={"l": LINEAR})
    assert "lacks one month" in finding(results).design[0]
    assert np.isfinite(column(results, "13", "own_l")).all()
    assert set(results.frames[OWN_FORECASTS]["failure"]) == {""}


def test_the_shortest_series_runs_and_one_month_less_is_refused(tmp_path):
    horizons = {"horizons": [1, 12]}
    results = run([written(tmp_path, prices(223))], horizons)
    assert results.frames["forecasts"]["origin"].nunique() == 12
    assert "may be chance" in finding(results).text
    with pytest.raises(InputError, match="the design needs 223 months"):
        run([written(tmp_path, prices(222))], horizons)


@pytest.mark.parametrize(
    ("series", "countries", "said"),
    [
        (prices().set_axis(pd.period_range("1950Q1", periods=240, freq="Q")), {}, "needs monthly"),
        (prices().mask(prices().index == "2005-03", 0), {}, "must be positive.*treat_as"),
        (rate(), {"treat_as": "prices"}, "must be positive"),
        (prices() * 0 + 5, {}, "never changes"),
        (prices() * 0 + np.arange(240), {"treat_as": "rates"}, "constant rate"),
        (prices(400).mask(np.arange(400) % 5 == 3), {}, "complete rows"),
        (prices(), {"start": "soon"}, "should be a month"),
        (prices(), {"first_origin": "2019-01", "last_origin": "2018-01"}, "in order"),
        (prices(), {"start": "2010-01"}, "dates that were set"),
        (prices(), {"first_origin": "2030-01"}, "0 after it"),
    ],
)
def test_a_series_that_will_not_do_is_refused(tmp_path, series, countries, said):
    with pytest.raises(InputError, match=said):
        require_usable(schedule([written(tmp_path, series)], countries))


@pytest.mark.parametrize(
    ("key", "reference", "flag"),
    [
        ("models", "sklearn.feature_selection:SelectKBest", "--selector"),
        ("selectors", "sklearn.tree:DecisionTreeRegressor", "--model"),
        ("selectors", "macronets:NoChange", "--model"),
    ],
)
def test_a_model_under_the_wrong_flag_is_refused_with_the_right_one(key, reference, flag):
    with pytest.raises(InputError, match=flag):
        require_usable(schedule(["usa"], **{key: {"mine": reference}}))


@pytest.mark.parametrize(
    ("model", "said"),
    [
        ("quicknet", "QuickNet does best.*is 5.% below that.*is significant"),
        ("marginal_bridge", "marginal bridge does best.*is significant"),
        ("ar", "no network improves on it.*is significant"),
    ],
)
def test_the_finding_follows_the_result(race, model, said):
    rows = race.frames["forecasts"].copy()
    # Every model gets errors of its own that are alike in size, and one has them halved.
    errors = np.random.default_rng(0).choice([-1, 1], len(rows)).astype(float)
    errors *= np.where(rows["model"] == model, 0.48, 1) * np.random.default_rng(1).uniform(
        0.9, 1.1, len(rows)
    )
    rows[FORECASTS] = np.tile((rows["actual"] + errors).to_numpy()[:, None], 3)
    turned = with_tables(PAPER, replace(race, frames={"forecasts": rows}))
    assert re.search(said, finding(turned).text)


def test_another_sample_keeps_the_files_and_drops_the_paper(papers):
    results = run(["usa"], {"first_origin": "2015-01", "last_origin": "2015-12"})
    assert results.application.kind == "other sample"
    assert list(results.tables) == list(papers.tables)
    text = all_text(results, papers_figures.figures(results))
    assert "between 2015-01 and 2015-12" in text
    assert re.findall(r"†|eleven|paper's 11|paper prints|paper's Table|The paper \(", text) == []
    assert "paper's 11" in papers.tables["10"].notes[0]


def test_a_disguised_file_gets_its_own_name(tmp_path):
    written(tmp_path, prices(), name="ita_cpi")
    results = run(["ita"], data_dir=str(tmp_path))
    assert "Italy" not in finding(results).text
    assert set(results.frames["forecasts"]["series"]) == {results.application.subjects[0].key}
