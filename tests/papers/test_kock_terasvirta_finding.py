"""The finding follows the run. Runs are made by doctoring the paper's own tables."""

import dataclasses
import json
import math
import re

import pandas as pd
import pytest
from support import published, settings_of

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta import claims
from macronets.papers.kock_terasvirta.controls import BRIDGE_IS_BEST
from macronets.papers.kock_terasvirta.design import COUNTRIES, PRICE_RATIOS, by_country_name
from macronets.papers.kock_terasvirta.findings import finding
from macronets.papers.kock_terasvirta.quantities import BRIDGE_RATIO, HEADLINE
from macronets.replication.evidence import Evidence, SeedOutcome, Spread
from macronets.replication.finding import Finding
from macronets.replication.judged import Judged
from macronets.replication.running import tabulate
from macronets.replication.standing import BLIND, FEW_SEEDS, PLACEBO_PASSES, TIE, Standing
from macronets.replication.variants import Study

PAPER = "kock_terasvirta"
PUBLISHED = {key: float(value) for key, value in published(PAPER).items()}
SETTINGS = settings_of(PAPER, countries={"units": 600, "names": list(COUNTRIES)})
STUDY = Study(PAPER, SETTINGS, 1)
EMPTY = tabulate(PAPER, SETTINGS, [], {})
MONTHS = pd.period_range("1960-01", "2009-12", freq="M")
PRIVATE = re.compile(
    r"\b(readings?|standings?|probes?|fingerprints?|pools?|shares?|seeds?|origins?|untestable"
    r"|nan|inf|RMSF?E|AR)\b|_"
)


def run(countries=tuple(COUNTRIES), months=MONTHS, study=STUDY, **factors):
    """The paper's tables as a run's, with the price ratios of some models multiplied."""
    tables = {name: dataclasses.replace(table, cells={}) for name, table in EMPTY.tables.items()}
    for (name, row, column), value in PUBLISHED.items():
        factor = factors.get(column, 1) if name in PRICE_RATIOS else 1
        tables[name].set(row, column, factor * value, reason="left out")
    by_country = by_country_name("prices", "differences", "recursive")
    tables[by_country] = Table(by_country, "")
    for code in countries:
        tables[by_country].set(f"{code}/1", "ar", 1.0)
    results = dataclasses.replace(
        EMPTY,
        settings=study.settings,
        tables=tables,
        frames={"forecasts": pd.DataFrame({"design": "prices", "origin": ["1991-03", "2004-07"]})},
        data={f"{code}_cpi": pd.Series(1.0, months) for code in countries},
    )
    return Judged.of(study, results)


def written(judged):
    """The finding, which must keep to its lengths and to plain words in every case."""
    found = finding(judged)
    limits = [
        ([found.published], 28),
        ([found.ours], 28),
        ([found.line], 60),
        (found.sentences, 125),
        (found.checks, 170),
        (found.design, 170),
        (found.others, 110),
    ]
    for texts, limit in limits:
        text = " ".join(texts)
        assert len(text.split()) <= limit, text
        assert not PRIVATE.search(text), text
    assert len(found.sentences) in (4, 5)
    assert found.line.count("†") <= 1
    assert Finding.from_stored(json.loads(json.dumps(found.stored()))).text == found.text
    return found


def standing_as(judged, name, points=(), reason="", claim=BRIDGE_IS_BEST):
    return dataclasses.replace(judged, standings={claim: Standing(name, points, 2, 3, reason)})


def with_evidence(judged, gaps, later=0.9, placebo=(0, 0), planted=(0, 0), study=STUDY):
    """Three seeds of the variants that `gaps` names by label, and the controls' wins and runs."""
    spreads = []
    for variant in study.variants:
        outcomes = []
        if variant.control:
            wins, runs = placebo if variant.control.kind == "placebo" else planted
            outcomes = [SeedOutcome({BRIDGE_IS_BEST: n < wins}, {}, {}) for n in range(runs)]
        elif variant.label in gaps:
            gap = gaps[variant.label]
            outcomes = 3 * [SeedOutcome({BRIDGE_IS_BEST: gap < 0}, {HEADLINE.name: gap}, {})]
        elif variant.changes("sample"):
            outcomes = [SeedOutcome({}, {BRIDGE_RATIO.name: later}, {})]
        spreads.append(Spread(variant, outcomes))
    return dataclasses.replace(judged, evidence=Evidence(spreads))


def test_the_papers_own_tables_give_the_papers_finding():
    found = written(run())
    assert found.ours.startswith("Screening is best†")
    assert "Error 9% below" in found.ours and "Error 9% below" in found.published
    assert found.line.startswith("We also find screening best†")
    assert "63% of that gain (63% in the paper)" in found.text
    assert "March 1991 to July 2004" in found.design[0]
    assert not found.checks
    ratio, like_for_like = found.ratios
    assert like_for_like.published == pytest.approx(0.911 / 0.944, abs=0.001)
    assert ratio.ours == ratio.published == pytest.approx(0.911, abs=0.0005)
    assert len(found.exhibit.cells) == 25
    assert all(str(cell) == cell.published for cell in found.exhibit.cells.values())


@pytest.mark.parametrize(
    ("factor", "place", "errors"),
    [(1.05, "second", "4% below"), (1.3, "fourth", "18% above"), (math.inf, "fourth", "over 100")],
)
def test_a_bridge_that_loses_is_not_called_best(factor, place, errors):
    found = written(run(marginal_bridge=factor))
    ours = " ".join([found.ours, found.line, *found.sentences[2:]])
    assert f"is {place}†. Error {errors}" in found.ours
    assert f"We find screening {place}" in found.line
    assert f"We find the bridge {place}, with errors {errors}" in found.text
    assert "best" not in ours
    assert "also find" not in ours
    assert ("gain" in ours) == (factor < 1.1)
    assert bool(found.ratios) == math.isfinite(factor)
    assert "9% below" in found.published


@pytest.mark.parametrize(
    ("factor", "brief", "full"),
    [
        (0.9, "gains at least as much", "But the autoregression itself gets all of that gain"),
        (1.05, "beats the benchmark by", "The autoregression itself gets 10% of that gain"),
        (1.1, "does not beat the benchmark", "The autoregression gets none of that gain"),
        (math.nan, "lacks the other linear", "lacks the other linear"),
    ],
)
def test_the_autoregressions_part_of_the_gain_follows_its_errors(factor, brief, full):
    found = written(run(ar=factor))
    assert brief in found.line
    assert full in found.text


@pytest.mark.parametrize("factor", [1, 1.3])
@pytest.mark.parametrize(
    ("countries", "where"),
    [
        (["usa"], "the United States"),
        (["gbr"], "the United Kingdom"),
        (["ita", "jpn"], "two countries"),
    ],
)
def test_fewer_countries_do_not_test_the_paper(countries, where, factor):
    found = written(run(countries, marginal_bridge=factor))
    assert "only" in found.ours
    assert f"{where} alone, so it cannot test" in found.line
    assert f"{where} alone, so its averages are not the paper's eleven-country ones" in found.text
    assert "also find" not in found.line + found.text
    assert ("best" in found.line) == (factor == 1)
    assert "not comparable" in found.exhibit.notes[-1]
    assert math.isnan(found.ratios[0].published)


def test_series_that_start_late_do_not_test_the_paper():
    found = written(run(months=MONTHS[-100:]))
    assert "start too late" in found.line
    assert "cannot test" in found.sentences[-1]


def test_without_data_only_the_paper_speaks():
    found = written(Judged.of(STUDY, EMPTY))
    assert "lacks the price series" in found.line
    assert "9% below" in found.text
    assert (found.exhibit, found.ratios) == (None, [])
    assert "we find" not in found.others[0].lower()


def test_methods_that_did_not_run_are_not_ranked():
    assert "leaves that method out" in written(run(marginal_bridge=math.nan)).line
    assert "best of the three methods that ran" in written(run(quicknet=math.nan)).text
    rivals = dict.fromkeys(("quicknet", "quicknet_sg", "autometrics"), math.nan)
    alone = written(run(["usa"], **rivals))
    assert "best" not in alone.ours + alone.line
    assert "the United States alone" in alone.text
    assert alone.exhibit.rows == ["marginal_bridge", "ar"]


@pytest.mark.parametrize("factor", [1, 1.05])
@pytest.mark.parametrize(
    ("name", "points", "reason", "words"),
    [
        ("reproduces", (), "", "bears the paper out"),
        ("not reproduced", (), "", "loses under most"),
        ("depends", ("pool",), "", "random terms are drawn"),
        ("depends", ("level",), "", "a rival method"),
        ("depends", ("validation",), "", "a choice that the paper leaves open"),
        ("by chance", (), TIE, "may be chance"),
        ("by chance", (), PLACEBO_PASSES, "shows no skill"),
        ("untestable", (), FEW_SEEDS, "too few random starts"),
        ("untestable", (), BLIND, "misses a lead that we planted"),
    ],
)
def test_the_standing_is_told_with_its_reason(name, points, reason, words, factor):
    found = written(standing_as(run(marginal_bridge=factor), name, points, reason))
    assert words in found.line
    assert words in found.sentences[-1]
    assert ("bears the paper out" in found.text) == (name == "reproduces")


def test_the_checks_follow_the_other_runs():
    gaps = {"main reading": -0.03, "pool: steep†": -0.08, "pool: gentle": 0.04}
    starts, pools, controls = written(with_evidence(run(), gaps, 1.08, (6, 50), (5, 5))).checks
    assert "all 3 random starts. At the median it leads its best rival by 3%" in starts
    assert "best in all of our four ways" in starts
    assert "8% above" in starts
    assert "after seeing results" in pools
    assert "leads by 8% with terms centred across the data's range† and trails by 4%" in pools
    assert "6 of 50 trials, so luck alone can" in controls
    assert "all 5 trials, so the test can detect" in controls
    turned = {label: -gap for label, gap in gaps.items()}
    losing = with_evidence(run(marginal_bridge=1.3), turned, 0.9, (40, 50), (1, 5))
    starts, pools, controls = written(losing).checks
    assert "none of 3 random starts. At the median it trails" in starts
    assert "best in none of our four ways" in starts
    assert "10% below" in starts
    assert "trails by 8%" in pools
    assert "shows no skill" in controls
    assert "may miss" in controls


@pytest.mark.parametrize(("placebo", "words"), [((1, 50), "seldom"), ((0, 2), "too few")])
def test_checks_without_runs_are_left_out(placebo, words):
    judged = with_evidence(run(), {"main reading": math.inf}, placebo=placebo)
    starts, controls = written(judged).checks
    assert "median" not in starts
    assert words in controls
    assert "cut by" not in controls


def test_a_pool_from_the_config_takes_no_mark():
    study = Study(PAPER, settings_of(PAPER, models={"index_spread": [1.25, 1.75]}), 1)
    gaps = {"main reading": 0.02, "pool: uncentred†": -0.03}
    found = written(with_evidence(run(study=study), gaps, study=study))
    assert "†" not in found.ours + found.line + found.text
    assert "settings choose" in found.checks[1]
    assert "leads by 3% with steep, uncentred terms†" in found.checks[1]


@pytest.mark.parametrize(
    ("name", "opening"),
    [
        ("reproduces", "Like the paper"),
        ("not reproduced", "Unlike the paper"),
        ("depends", "Choices that the paper leaves open"),
        ("by chance", "Our results are too close"),
    ],
)
def test_a_further_result_goes_by_its_standing(name, opening):
    (paragraph,) = written(standing_as(run(), name, claim=claims.LEVELS_ARE_BETTER)).others
    (sentence,) = (s for s in paragraph.split(". ") if "price levels beat changes" in s)
    assert sentence.startswith(opening)


def test_without_standings_a_further_result_goes_by_its_verdict():
    (paragraph,) = written(run(quicknet=1.2)).others
    assert "we do not find that QuickNet ranks between" in paragraph
    assert "Unlike" not in written(run()).others[0]
