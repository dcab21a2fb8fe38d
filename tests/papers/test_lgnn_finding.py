"""The finding follows the run's numbers, whichever way they go."""

import copy
import math
import re
from dataclasses import replace

import pytest
from support import run_paper, settings_of

from macronets.papers.lgnn.claims import BEATS_LINEAR, LYNX_FIT, size_claim
from macronets.papers.lgnn.controls import LOWEST, PLACEBO, PLANTED
from macronets.papers.lgnn.example_claims import THEOREM
from macronets.papers.lgnn.findings import finding
from macronets.papers.lgnn.plan import PLAN
from macronets.papers.lgnn.quantities import LINEAR, RMSE
from macronets.papers.lgnn.readings import GENTLE
from macronets.papers.lgnn.scores import COMPARED
from macronets.replication.evidence import Evidence, SeedOutcome, Spread
from macronets.replication.judged import Judged
from macronets.replication.published import published_numbers
from macronets.replication.running import tabulate
from macronets.replication.standing import BLIND, FEW_SEEDS, PLACEBO_PASSES, TIE, Standing
from macronets.replication.variants import Study

PRINTED = published_numbers("lgnn")
PRIVATE = (
    r"\b(reading|standing|probe|fingerprint|pool|share|seed|origin|untestable|nan"
    r"|RMSE|MAE|BIC|L²GNN|SETAR|SNN|NCSTAR)s?\b|_"
)


@pytest.fixture(scope="module")
def results():
    return run_paper("lgnn", settings_of("lgnn"))


def judge(results, evidence=None):
    return Judged.of(Study("lgnn", results.settings, 1), results, evidence)


def with_cells(results, table, cells):
    tables = copy.deepcopy(results.tables)
    for key, value in cells.items():
        tables[table].cells[key].value = value
    return replace(results, tables=tables)


def scoring(results, **errors):
    """The run with the printed scores, but for these models' (RMSE, MAE)."""
    cells = {(by, m): PRINTED["1", by, m] for by in ("rmse", "mae") for m in COMPARED}
    for model, (rmse, mae) in errors.items():
        cells |= {("rmse", model): rmse, ("mae", model): mae}
    return with_cells(results, "1", cells)


def evidence_of(results, main=(14, 15, 17), gentle=(18, 19), placebo=(1, 10), planted=(2, 5)):
    """Made-up runs: the errors of two readings, and the wins and runs of the two controls."""

    def run(error):
        holds = {LOWEST: error < 12.4, BEATS_LINEAR: error < 16.5}
        return SeedOutcome(holds, {RMSE.name: error, LINEAR.name: 16.5}, {})

    def errors(variant):
        if variant.control:
            won, runs = {PLACEBO: placebo, PLANTED: planted}[variant.control.name]
            return [10] * won + [20] * (runs - won)
        return gentle if [reading.name for _, reading in variant.choices] == [GENTLE] else main

    variants = Study("lgnn", results.settings, 1).variants
    return Evidence([Spread(variant, list(map(run, errors(variant)))) for variant in variants])


def written(judged):
    """The finding, once it has been held to its limits of length and to plain words."""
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
    for parts, most in limits:
        text = " ".join(parts)
        assert len(text.split()) <= most, text
        assert not re.search(PRIVATE, text), text
    assert len(found.sentences) == (5 if found.ratios else 3)
    return found


def test_the_question_is_short():
    assert len(PLAN.question.split()) <= 16


def test_the_papers_own_scores_give_the_papers_finding(results):
    found = written(judge(scoring(results)))
    assert found.ours == found.published
    assert found.ours == "Network's error 29% below the linear model's; ranks first of seven"
    assert "also beats every rival" in found.line and "it beats every rival" in found.text
    assert "do better" not in found.line + found.text and "higher" not in found.text
    assert found.ratios[0].ours == found.ratios[0].published == pytest.approx(11.7 / 16.5)
    assert "too few random starts" in found.text and not found.checks


@pytest.mark.parametrize(
    ("errors", "cell", "line", "sentence"),
    [
        ({"l2gnn": (13.5, 11)}, "18% below", "but two other networks do better", "higher error"),
        ({"l2gnn": (13, 11)}, "ranks second", "one other network does better", "21% below"),
        ({"l2gnn": (12.4, 9)}, "ranks second", "does as well or better", "as well or better"),
        ({"l2gnn": (19.8, 15)}, "20% above", "not beat even the linear", "six rivals do better"),
        ({"l2gnn": (11, 11)}, "ranks first", "not by absolute errors", "loses that lead"),
        ({"snn": (9, 7)}, "ranks second", "may lie in the rivals", "may lie in the rivals"),
        ({"l2gnn": (math.inf, math.inf)}, "over 100 times", "not beat even", "over 100 times"),
    ],
)
def test_a_lost_contest_is_never_told_as_a_win(results, errors, cell, line, sentence):
    found = written(judge(scoring(results, **errors)))
    assert cell in found.ours and line in found.line and sentence in found.text
    assert "beats every rival" not in found.line + found.text


def test_a_rival_without_a_score_is_not_counted(results):
    found = written(judge(scoring(results, snn=(None, None))))
    assert found.ours.endswith("first of six") and "snn" not in found.exhibit.rows


@pytest.mark.parametrize("model", ["l2gnn", "ar"])
def test_without_the_two_main_errors_only_the_claim_is_told(results, model):
    found = written(judge(scoring(results, **{model: (math.nan, math.nan)})))
    assert "does not test the claim" in found.line and "29% below" in found.text
    assert found.exhibit is None


def test_a_run_without_forecasts_says_so(results):
    settings = settings_of("lgnn", later_years=True)
    frames = {**results.frames, "later": results.frames["later"].iloc[:0]}
    found = written(judge(tabulate("lgnn", settings, [frames], results.data)))
    assert found.ours == "No usable forecasts in this run"


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"later_years": True}, "other years"), ({"sunspots": {"simulated": True}}, "simulated")],
)
def test_another_sample_is_not_set_beside_the_papers(results, changes, words):
    other = tabulate("lgnn", settings_of("lgnn", **changes), [results.frames], results.data)
    found = written(judge(other, evidence_of(other)))
    assert words in found.line and "same data" not in found.text
    assert not found.exhibit.has_published and math.isnan(found.ratios[0].published)
    assert "11.7" not in " ".join(found.checks)
    holding = {LOWEST: Standing("reproduces", (), 40, 50)}
    assert "claim holds" not in finding(replace(judge(other), standings=holding)).text


def test_the_exhibit_has_our_errors_in_order_beside_the_published(results):
    table = written(judge(scoring(results, l2gnn=(30, 25)))).exhibit
    cell = table.cells["l2gnn", "mae"]
    assert (table.rows[-1], cell.value, cell.published) == ("l2gnn", 25, "8.6")


@pytest.mark.parametrize(
    ("standing", "words"),
    [
        (Standing("reproduces", (), 40, 50), "The claim holds"),
        (Standing("not reproduced", (), 0, 50), "none of 50 tries"),
        (Standing("depends", ("slopes",), 40, 50), "the paper leaves open"),
        (Standing("by chance", (), 5, 50), "matter of chance"),
        (Standing("by chance", (), 25, 50, TIE), "too close to tell apart"),
        (Standing("by chance", (), 40, 50, PLACEBO_PASSES), "shuffled forecasts"),
        (Standing("untestable", (), 0, 50, BLIND), "2 of 5"),
        (Standing("untestable", (), 0, 2, FEW_SEEDS), "too few random starts"),
        (Standing("untestable", (), 0, 50, "A rival is in doubt."), "far from"),
    ],
)
def test_each_standing_is_told_with_its_reason(results, standing, words):
    judged = judge(scoring(results, l2gnn=(14, 12)), evidence_of(results))
    found = written(replace(judged, standings={LOWEST: standing}))
    assert words in found.line and words in found.sentences[-1]
    assert ("claim holds" in found.line + found.text) == (standing.standing == "reproduces")
    assert ("claim fails" in found.line) == (standing.standing == "not reproduced")


@pytest.mark.parametrize(
    ("main", "count", "misses"),
    [((11.8, 14, 15), "none of our 3", True), ((11, 11.74, 15), "2 of our 3", False)],
)
def test_a_cause_is_suggested_only_if_most_starts_miss_the_paper(results, main, count, misses):
    found = written(judge(scoring(results), evidence_of(results, main=main)))
    assert count in found.line and ("our code may differ" in found.text) == misses


@pytest.mark.parametrize(
    ("runs", "said", "unsaid"),
    [
        ({}, "median error is 15.0, against 16.5", "takes no skill"),
        ({}, "linear model from 2 of 3 starts, and every rival from none", "can detect"),
        ({}, "18.5, worse than the linear model's", "seldom"),
        ({}, "none of 12 starts† matched", "is significant"),
        ({}, "not significant (p = 0.75)", "is significant"),
        ({"gentle": (12, 13)}, "over 2 starts is 12.5.", "worse"),
        ({"gentle": ()}, "With our other settings", "gentle"),
        ({"main": (14,)}, "gentle", "random starts"),
        ({"placebo": (0, 20)}, "none of 20 trials, so luck alone seldom", "can produce"),
        ({"placebo": (9, 10)}, "takes no skill", "luck"),
        ({"placebo": (0, 0)}, "a defeat says little", "shuffled"),
        ({"planted": (4, 5)}, "can detect the true model", "defeat"),
        ({"planted": (0, 0)}, "luck alone can produce", "simulated"),
    ],
)
def test_the_checks_follow_the_other_runs(results, runs, said, unsaid):
    text = " ".join(written(judge(results, evidence_of(results, **runs))).checks)
    assert said in text and unsaid not in text


@pytest.mark.parametrize(
    ("sd", "sizes", "words"),
    [
        (0.2, (2, 3), ("Ours does too", "0.200†", "picks the same.")),
        (0.21, (1, 2), ("Ours does not", "0.210†", "picks one and two.")),
    ],
)
def test_the_further_results_follow_the_tables(results, sd, sizes, words):
    cells = {
        ("lynx", "residual_sd"): sd,
        ("lynx", "neuron_pairs"): sizes[0],
        ("sunspots", "neuron_pairs"): sizes[1],
    }
    [text] = written(judge(with_cells(results, "text", cells))).others
    assert all(part in text for part in words)


@pytest.mark.parametrize(("network", "words"), [(9, "10% below"), (12, "20% above")])
def test_the_later_years_follow_the_table(results, network, words):
    later = with_cells(results, "accuracy", {("l2gnn", "later"): network, ("ar", "later"): 10})
    assert f"1999 to 2008, the network's error is {words}" in written(judge(later)).others[0]


@pytest.mark.parametrize("steady", [True, False])
def test_the_further_results_follow_their_standings(results, steady):
    judged = judge(results)
    standings = dict.fromkeys(judged.claims, Standing("reproduces", (), 3, 3))
    if not steady:
        unsteady = (LYNX_FIT, THEOREM, size_claim(results.settings, "sunspots"))
        standings |= dict.fromkeys(unsteady, Standing("by chance", (), 1, 3))
    [text] = written(replace(judged, standings=standings)).others
    for doubt in ("changes in some", "cannot confirm"):
        assert (doubt in text) != steady
