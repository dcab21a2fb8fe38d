import dataclasses
import io
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import published, run_paper, settings_of

from macronets.exhibits.style import styled
from macronets.papers.kock_terasvirta import scores
from macronets.papers.kock_terasvirta.claims import STATEMENTS, claims, rests_on
from macronets.papers.kock_terasvirta.design import COUNTRIES, bridge_gap, mean_ratios
from macronets.papers.kock_terasvirta.figures import figures
from macronets.papers.kock_terasvirta.grading import basis, contradictions
from macronets.papers.kock_terasvirta.plan import PLAN
from macronets.papers.kock_terasvirta.quantities import HEADLINE
from macronets.papers.kock_terasvirta.tables import tables
from macronets.replication.evidence import Evidence, SeedOutcome, Spread, measure
from macronets.replication.results import verdict
from macronets.replication.variants import Study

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
    assert "1 of the paper's 11 countries only" in claims(results)[0].untestable
    assert not claims(eleven)[0].untestable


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


def test_without_real_data_everything_is_made_and_says_so(results):
    forecasts = results.frames["forecasts"]
    bare = remade(results, forecasts[forecasts["version"].notna()])
    assert tuple(bare.tables) == PLAN.tables
    assert all("unavailable" in cell.reason for cell in bare.tables["13"].cells.values())
    assert [claim.verdict == "no data" for claim in claims(bare)] == [True] * 9 + [False] * 2
    assert set(figures(bare)) == set(PLAN.figures)
    assert {claim.verdict for claim in claims(remade(results, pd.DataFrame()))} == {"no data"}


def test_selectors_that_are_left_out_leave_empty_columns():
    settings = settings_of(
        PAPER,
        models={"selectors": ["quicknet_sg"], "sg_on_levels": "first_lag"},
        monte_carlo={"version": "printed", "replications": 2, "horizons": [2]},
        countries={"first_origin": "2008-10", "horizons": [3]},
    )
    results = run_paper(PAPER, settings)
    assert results.tables["10"].cells["ar_filter/3", "quicknet"].value is None
    assert results.tables["10"].number("ar_filter/3", "quicknet_sg") > 0
    assert claims(results)[0].verdict == "no data"
    assert [
        results.tables["15"].number("recursive/quicknet_sg", c) for c in ("total", "linear")
    ] == [1, 1]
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
        values, errors = np.array([scores.simulated_rmsfe(*pair) for pair in pairs]).T
        assert errors.mean() == pytest.approx(values.std(), rel=0.07)


@pytest.mark.parametrize("seed", range(5))
def test_the_signed_rank_test_agrees_with_scipy_under_ties(seed):
    first, second = np.random.default_rng(seed).integers(0, 8, (2, 60)).astype(float)
    (pvalue, same), (z, _) = scores.signed_ranks(np.array([first, second]), second)
    assert pvalue == pytest.approx(stats.wilcoxon(first, second, method="approx").pvalue)
    assert (z < 0) == (
        stats.wilcoxon(first, second, alternative="less", method="approx").pvalue < 0.5
    )
    assert math.isnan(same)
    both = np.array([first, second])
    np.testing.assert_array_equal(scores.ranks(both), stats.rankdata(both, axis=0))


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


# The paper prints no table by country or for unemployment, so these bear out what its text says.
DESCRIBED = {
    ("prices_levels_direct_by_country", "usa/1", "marginal_bridge"): 0.9,
    ("prices_levels_direct_by_country", "usa/1", "quicknet"): 1.0,
    ("unemployment_levels_direct", "ar_filter/3", "quicknet"): 1.1,
    ("unemployment_levels_recursive", "ar_filter/3", "quicknet"): 1.0,
    ("unemployment_levels_recursive", "unfiltered/3", "quicknet"): 50.0,
    ("unemployment_levels_recursive", "ar_filter/3", "marginal_bridge"): 1.0,
    ("unemployment_levels_recursive", "unfiltered/3", "marginal_bridge"): 1.0,
    **{
        (f"unemployment_{form}_sizes", f"recursive/{name}", "total"): size
        for form in ("levels", "differences")
        for name, size in (("marginal_bridge", 4.0), ("autometrics", 12.0))
    },
}


@pytest.mark.parametrize(
    ("number", "changes"),
    [
        (0, {("12", "ar_filter/6", "marginal_bridge"): 2.0}),
        (1, {("11", "ar_filter/6", "quicknet"): 4.0}),
        (2, {("13", "ar_filter/6", "quicknet"): 1.2}),
        (3, {("prices_differences_direct_by_country", "usa/6", "marginal_bridge"): 1.1}),
        (4, {("10", f"unfiltered/{h}", "quicknet_sg"): 1.1 for h in (6, 12)}),
        (5, {("10", "sw_filter/3", "quicknet"): 0.99}),
        (6, {("unemployment_levels_recursive", "unfiltered/3", "marginal_bridge"): 9.0}),
        (7, {("unemployment_levels_direct", "ar_filter/3", "quicknet"): 0.9}),
        (8, {("unemployment_levels_sizes", "recursive/marginal_bridge", "total"): 9.0}),
        (9, {("1", "ar_filter/2", "autometrics"): 2.0}),
        (10, {("5", "ar_filter/5", "autometrics"): 0.8}),
    ],
)
def test_each_claim_holds_on_the_papers_numbers_until_one_is_corrupted(number, changes):
    decide, values = STATEMENTS[number].decide, PUBLISHED | DESCRIBED
    assert verdict(decide(values)[0]) == "holds"
    assert verdict(decide(values | changes)[0]) in ("partly", "fails")


def test_the_evidence_says_when_a_verdict_turns_on_our_autometrics():
    decide = STATEMENTS[2].decide
    assert decide(PUBLISHED)[1].count("Levels 0.978, Differences 0.984") == 1
    others = {key: value for key, value in PUBLISHED.items() if key[2] != "quicknet_sg"}
    assert "reconstruction" not in decide(others)[1]
    cases, said = decide(others | {("13", "ar_filter/6", "autometrics"): 4.0})
    assert cases == [False]
    assert "our reconstruction" in said
    assert said.endswith("Levels 0.883, Differences 0.967.")


def test_one_month_alone_does_not_decide_between_levels_and_differences():
    first = {key: value for key, value in PUBLISHED.items() if key[1].endswith("/1")}
    differences, levels = (mean_ratios(first, [table]).values() for table in ("10", "12"))
    assert sum(levels) > sum(differences)
    assert verdict(STATEMENTS[2].decide(first)[0]) == "no data"


def test_the_papers_mean_ratios_and_headline():
    means = [mean_ratios(PUBLISHED, [table]) for table in ("10", "11", "12", "13")]
    bridge, quicknet = ([own[name] for own in means] for name in ("marginal_bridge", "quicknet"))
    assert bridge == pytest.approx([1.020, 0.890, 0.887, 0.847], abs=0.0006)
    assert quicknet == pytest.approx([1.042, 0.915, 0.921, 0.876], abs=0.0006)
    assert bridge_gap(PUBLISHED) == pytest.approx(np.mean(bridge) - np.mean(quicknet))


def test_every_quantity_has_a_published_value_and_one_of_ours(results):
    study = Study(PAPER, results.settings, 1)
    quantities = study.readings.quantities
    assert set(measure(quantities.values(), PUBLISHED)) == set(quantities)
    assert set(SeedOutcome.of(study, results, PUBLISHED).quantities) == set(quantities)


def test_the_sentence_reads_the_three_pools(results):
    gaps = {"main reading": -0.03, "floor: 0.05†": -0.002, "slopes: gentle; centres: rows": 0.02}
    gaps["pool: gentle"] = 0.04
    spreads = [
        Spread(variant, [SeedOutcome({}, {HEADLINE.name: gaps.get(variant.label, 9)}, {})])
        for variant in Study(PAPER, results.settings, 1).variants
    ]
    said = rests_on(Evidence(spreads))
    assert said.index(" 0.030") < said.index(" 0.002") < said.index("-0.020") < said.index("-0.040")
    assert len(said.split()) <= 45


def test_only_the_ar_over_itself_is_not_graded(results):
    defined = [key for key in PUBLISHED if basis(results, key).kind == "definition"]
    assert len(defined) == 11
    assert all(PUBLISHED[key] == 1 for key in defined)
    assert all(results.tables[key[0]].number(*key[1:]) == pytest.approx(1) for key in defined)


def test_a_size_that_its_parts_contradict_is_found():
    printed, key = published(PAPER), ("14", "recursive/quicknet", "total")
    assert not contradictions(printed)
    assert list(contradictions(printed | {key: "6.53"})) == [key]
