import copy
import dataclasses
import io
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import published, run_paper, settings_of

from macronets.exhibits.style import styled
from macronets.papers.kock_terasvirta import accuracy, comparisons
from macronets.papers.kock_terasvirta.claims import STATEMENTS, claims
from macronets.papers.kock_terasvirta.design import COUNTRIES
from macronets.papers.kock_terasvirta.figures import figures
from macronets.papers.kock_terasvirta.grading import basis
from macronets.papers.kock_terasvirta.plan import PLAN
from macronets.papers.kock_terasvirta.robustness import findings
from macronets.papers.kock_terasvirta.tables import tables
from macronets.replication.plan import resolve
from macronets.replication.results import verdict
from macronets.seeds import derive_seed

PAPER = "kock_terasvirta"
PUBLISHED = {key: float(value) for key, value in published(PAPER).items()}


@pytest.fixture(scope="module")
def results():
    return run_paper(PAPER, settings_of(PAPER))


def remade(results, forecasts):
    changed = dataclasses.replace(results, frames={"forecasts": forecasts})
    return dataclasses.replace(changed, tables={table.name: table for table in tables(changed)})


def select(forecasts, **factors):
    return forecasts[(forecasts[list(factors)] == pd.Series(factors)).all(axis=1)]


def test_the_numbered_tables_hold_exactly_the_published_cells(results):
    assert tuple(results.tables) == PLAN.tables
    cells = {
        (name, *key): cell
        for name, table in results.tables.items()
        for key, cell in table.cells.items()
        if name.isdigit()
    }
    assert set(cells) == set(PUBLISHED)
    assert all(cell.value is not None for cell in cells.values())
    assert all(
        (cell.standard_error is not None) == (int(key[0]) < 10) for key, cell in cells.items()
    )


def test_cells_follow_from_the_forecasts(results):
    forecasts = results.frames["forecasts"]

    def rmsfe(column="forecast", **factors):
        rows = select(forecasts, **factors)
        return math.sqrt(((rows["actual"] - rows[column]) ** 2).mean())

    prices = {"design": "prices", "horizon": 6}
    ar = rmsfe(form="differences", method="recursive", model="ar", **prices)
    kernel = rmsfe("sw_filter", form="levels", method="direct", model="kernel", **prices)
    assert results.tables["10"].number("unfiltered/6", "ar") == pytest.approx(ar)
    assert results.tables["13"].number("sw_filter/6", "kernel") == pytest.approx(kernel / ar)
    lstar2 = {"design": "lstar2", "version": "corrected", "horizon": 5}
    ratio = rmsfe(method="direct", model="quicknet", **lstar2) / rmsfe(model="dgp", **lstar2)
    assert results.tables["8"].number("unfiltered/5", "quicknet") == pytest.approx(ratio)
    kept = select(forecasts, design="ar1", model="quicknet", method="recursive")["linear_lags"]
    found = kept.map(lambda lags: "1" in lags.split()).mean()
    assert results.tables["6"].number("recursive/quicknet", "dgp_units") == pytest.approx(found)


def test_ratios_are_taken_by_country_and_then_averaged(results):
    forecasts = results.frames["forecasts"]
    usa = select(forecasts, design="prices")
    errors = (usa["actual"] - usa["forecast"]) * np.where(usa["model"] == "kernel", 30, 10)
    others = [
        usa.assign(series=f"{code}_cpi", forecast=usa["actual"] - errors)
        for code in COUNTRIES
        if code != "usa"
    ]
    eleven = remade(results, pd.concat([forecasts, *others], ignore_index=True))
    key = ("11", "unfiltered/3", "kernel")
    expected = results.tables["11"].number(*key[1:]) * (1 + 10 * 3) / 11
    assert eleven.tables["11"].number(*key[1:]) == pytest.approx(expected)
    assert "11 of the paper's 11" in eleven.tables["11"].notes[0]
    assert basis(eleven, key).comparable
    assert not basis(results, key).comparable
    assert "1 of the paper's 11 countries only" in claims(results)[0].evidence


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("exploded", [1e200, math.inf])
def test_an_exploded_forecast_stays_in_the_unfiltered_average(results, exploded):
    forecasts = results.frames["forecasts"].copy()
    own = {"model": "quicknet", "method": "recursive", "horizon": 1}
    hit = [select(forecasts, design=design, **own).index[0] for design in ("prices", "sunspot")]
    forecasts.loc[hit, "forecast"] = exploded
    changed = remade(results, forecasts)
    for name in ("1", "10"):
        assert changed.tables[name].number("unfiltered/1", "quicknet") > 1e190
        assert changed.tables[name].number("ar_filter/1", "quicknet") < 10


def test_a_gap_removes_a_case_for_every_model(results):
    rows = select(results.frames["forecasts"], design="prices").assign(failure=None)
    first = select(rows, model="kernel", horizon=3).index[0]
    rows.loc[first, ["forecast", "failure"]] = np.nan, "missing"
    rmsfe = accuracy.rmsfe_by_series(accuracy.of_design(rows, "prices"))
    assert rmsfe["unfiltered"].notna().all()
    assert set(zip(rmsfe["horizon"], rmsfe["origins"], strict=True)) == {
        (1, 18),
        (3, 17),
        (6, 18),
        (12, 18),
    }


def test_without_real_data_everything_is_made_and_says_so(results):
    forecasts = results.frames["forecasts"]
    bare = remade(results, forecasts[forecasts["version"].notna()])
    assert tuple(bare.tables) == PLAN.tables
    assert all("unavailable" in cell.reason for cell in bare.tables["13"].cells.values())
    assert [claim.verdict == "no data" for claim in claims(bare)] == [True] * 5 + [False] * 2
    assert set(figures(bare)) == set(PLAN.figures)
    nothing = findings(dataclasses.replace(bare, frames={}))
    assert [math.isnan(finding.value) for finding in nothing] == [True] * 3


def test_selectors_that_are_left_out_leave_empty_columns():
    settings = settings_of(PAPER)
    settings["models"]["selectors"] = ["quicknet_sg"]
    settings["monte_carlo"] |= {"version": "printed", "replications": 2, "horizons": [2]}
    settings["countries"] |= {"first_origin": "2008-10", "horizons": [3]}
    results = run_paper(PAPER, settings)
    assert results.tables["10"].cells["ar_filter/3", "quicknet"].value is None
    assert results.tables["10"].number("ar_filter/3", "quicknet_sg") > 0
    assert {claim.verdict for claim in claims(results)} == {"no data"}
    assert set(figures(results)) == set(PLAN.figures)


def test_the_figures_draw_the_tables(results):
    with styled():
        made = figures(results)
        made["prices_ratios"].savefig(io.BytesIO())
    assert set(made) == set(PLAN.figures)
    drawn = made["prices_ratios"].axes[3].containers[2].lines[0].get_ydata()
    table = results.tables["13"]
    assert list(drawn) == [table.number(f"ar_filter/{h}", "marginal_bridge") for h in (1, 3, 6, 12)]


def test_standard_errors_match_the_spread_over_simulations():
    rng = np.random.default_rng(0)
    true = rng.standard_normal((1000, 500))
    other = true + 0.5 * rng.standard_normal(true.shape)
    for pairs in (zip(other, strict=True), zip(other, true, strict=True)):
        values, errors = np.array([accuracy.simulated_rmsfe(*pair) for pair in pairs]).T
        assert errors.mean() == pytest.approx(values.std(), rel=0.07)


@pytest.mark.parametrize("seed", range(5))
def test_the_signed_rank_test_agrees_with_scipy_under_ties(seed):
    first, second = np.random.default_rng(seed).integers(0, 8, (2, 60)).astype(float)
    pvalue, better = comparisons.signed_rank(first, second)
    assert pvalue == pytest.approx(stats.wilcoxon(first, second, method="approx").pvalue)
    assert better == (
        stats.wilcoxon(first, second, alternative="less", method="approx").pvalue < 0.5
    )
    assert math.isnan(comparisons.signed_rank(first, first)[0])


def test_a_perfect_forecast_ranks_first_and_wins_its_test(results):
    forecasts = results.frames["forecasts"].copy()
    best = select(forecasts, design="prices", form="levels", method="direct", model="kernel").index
    forecasts.loc[best, "ar_filter"] = forecasts["actual"]
    made = remade(results, forecasts).tables
    ranks = made["prices_ranks"]
    assert ranks.number("levels/direct/kernel", "12") == 1
    assert np.mean([ranks.number(row, "12") for row in ranks.rows]) == pytest.approx(12)
    assert made["prices_wilcoxon"].cells["levels/direct/kernel", "12"].value == "1 / 0"
    assert made["prices_levels_direct_by_country"].cells["usa/12", "kernel"].mark == "*"


def test_every_claim_holds_on_the_papers_own_tables():
    assert [verdict(s.decide(PUBLISHED).cases) for s in STATEMENTS] == ["holds"] * 7


@pytest.mark.parametrize(
    ("number", "changes"),
    [
        (0, {("12", "ar_filter/6", "marginal_bridge"): 2.0}),
        (1, {("11", "ar_filter/6", "quicknet"): 3.0}),
        (2, {("11", "ar_filter/6", "quicknet"): 0.5}),
        (3, {("10", f"unfiltered/{h}", "quicknet_sg"): 1.1 for h in (6, 12)}),
        (4, {("10", "sw_filter/3", "quicknet"): 0.99}),
        (5, {("1", "ar_filter/2", "autometrics"): 1.4}),
        (6, {("5", "ar_filter/5", "autometrics"): 1.0}),
    ],
)
def test_a_corrupted_cell_turns_its_verdict(results, number, changes):
    made = copy.deepcopy(results.tables)
    for (name, row, column), figure in (PUBLISHED | changes).items():
        made[name].set(row, column, figure)
    judged = claims(dataclasses.replace(results, tables=made))
    assert judged[number].verdict == "partly"
    assert [claim.headline for claim in judged] == [True] + [False] * 6


def test_a_benchmark_over_itself_is_not_graded(results):
    defined = [key for key in PUBLISHED if basis(results, key).kind == "definition"]
    assert {key for key, value in PUBLISHED.items() if value == 1 and key[2] == "dgp"} < {*defined}
    assert ("11", "unfiltered/3", "ar") not in defined
    for key in defined:
        assert PUBLISHED[key] == pytest.approx(1, abs=0.02)
        if key[1].startswith("unfiltered"):
            assert results.tables[key[0]].number(*key[1:]) == 1


def test_the_robustness_run_reports_each_study(results):
    parts = {}
    for job in PLAN.robustness_jobs(results.settings):
        data = {name: results.data[name] for name in job.series}
        for name, frame in resolve(job.function)(
            data, derive_seed(1, PAPER), **job.arguments
        ).items():
            parts.setdefault(name, []).append(frame)
    frames = {name: pd.concat(some, ignore_index=True) for name, some in parts.items()}
    found = findings(dataclasses.replace(results, frames=frames))
    assert all(math.isfinite(f.value) and (f.key is None or f.key in PUBLISHED) for f in found)
    headline = [f for f in found if f.claim.startswith(STATEMENTS[0].text)]
    assert [f.study for f in headline] == ["seeds"] * 2 + ["since publication"] + ["choices"] * 2
    assert headline[0].value != headline[1].value
    assert all(f.holds == (f.value < 0) for f in headline if f.study == "seeds")
    assert "2009-01 to 2009-12" in headline[2].note
