"""McNelis and McAdam: the finding follows the run, whichever way that goes."""

import copy
import math
import re
from dataclasses import replace

import pytest
from support import run_paper, settings_of

from macronets.papers.mcnelis_mcadam import controls
from macronets.papers.mcnelis_mcadam.controls import COMPETITIVE, SOMETIMES_BETTER
from macronets.papers.mcnelis_mcadam.findings import finding
from macronets.papers.mcnelis_mcadam.indices import BROAD, INDICES
from macronets.papers.mcnelis_mcadam.quantities import EQUAL_FITS, RATIO
from macronets.replication.evidence import Evidence, SeedOutcome, Spread
from macronets.replication.finding import Finding
from macronets.replication.judged import Judged
from macronets.replication.running import tabulate
from macronets.replication.standing import BLIND, FEW_SEEDS, PLACEBO_PASSES, Standing
from macronets.replication.variants import Study

PAPER = "mcnelis_mcadam"
STUDY = Study(PAPER, settings_of(PAPER, quick=False), 1)
US = [index for index in INDICES if index.startswith("usa/")]
PRIVATE = (
    r"\b(reading|standing|probe|fingerprint|pool|share|seed|origin|untestable|RMSE|nan|inf)s?\b"
)


def small_run(**changes):
    settings = {
        "indices": ["usa/cpi"],
        "horizons": [1],
        "samples": {"usa": {"split": "2002-01"}},
        "disagreement": {"split": "2002-01"},
        "thick": {"networks": 2, "population": 4, "generations": 2},
        "diagnostics": {"random_draws": 0},
        "bootstrap_draws": 0,
        "white_noise": 0,
    }
    return run_paper(PAPER, settings_of(PAPER, **settings | changes))


@pytest.fixture(scope="module")
def results():
    return small_run()


def judged(results, ratio=1.01, wins=1, indices=tuple(INDICES), cells=()):
    """The run with this ratio at each of the indices, and wins at the first broad ones."""
    tables = copy.deepcopy(results.tables)
    tables["gains"].set("usa/cpi", "ratio", None, reason="it is left out")
    for index in indices:
        tables["gains"].set(index, "ratio", ratio)
        tables["gains"].set(index, "raced", 12)
        tables[INDICES[index]].set("dm_1_p", index, 0.01 if index in BROAD[:wins] else 0.5)
    for table, row, column, value in cells:
        tables[table].set(row, column, value)
    return Judged.of(STUDY, replace(results, tables=tables))


def evidence(noise=92, swap=5, jump=0, kink=3, better=0, mix=1.44, gap=0.01):
    """The full study's variants, with the claims holding in so many of their runs."""
    passes = {
        controls.NOISE_PLACEBO: (noise, 0),
        controls.SWAP_PLACEBO: (100, swap),
        controls.JUMP: (3, jump),
        controls.KINK: (3, kink),
    }
    spreads = []
    for variant in STUDY.variants:
        first, second = passes[variant.control.name] if variant.control else (3, better)
        is_mix = variant.label == "networks: all three scalings"
        numbers = {RATIO.name: mix if is_mix else 1.01, EQUAL_FITS.quantity.name: gap * is_mix}
        outcomes = [
            SeedOutcome({COMPETITIVE: run < first, SOMETIMES_BETTER: run < second}, numbers, {})
            for run in range(variant.seeds)
        ]
        spreads.append(Spread(variant, outcomes))
    return Evidence(spreads)


def standing(name, reason="", points=()):
    return Standing(name, points, 0, 3, reason)


def checked(made):
    """The finding, once it has been seen to keep to its form."""
    found = finding(made)
    parts = [found.line, *found.sentences, *found.checks, *found.design, *found.others]
    assert len(found.sentences) == 5
    assert all(part.endswith(".") and part[0].isupper() for part in parts)
    assert not re.search(PRIVATE, " ".join([found.ours, *parts]))
    assert found.line.count("†") <= 1
    limits = [([found.ours], 28), ([found.published], 28), ([found.line], 60)]
    limits += [(found.checks, 170), (found.design, 170), (found.others, 110)]
    for texts, most in limits:
        assert len(" ".join(texts).split()) <= most, texts
    return found


@pytest.mark.parametrize(
    ("ratio", "cell", "line", "sentence"),
    [
        (0.9, "10% lower", "networks beat", "competitive too†, with a median error 10% below"),
        (1.01, "1% higher", "networks tie", "competitive too†, with a median error 1% above"),
        (1.1, "10% higher", "networks trail", "not competitive†, with a median error 10% above"),
        (math.inf, "far higher", "networks trail", "not competitive†, with a median error over"),
    ],
)
def test_the_first_claim_turns_with_the_errors(results, ratio, cell, line, sentence):
    found = checked(judged(results, ratio))
    assert found.ours.startswith(f"Median error {cell};")
    assert re.findall("networks (?:beat|tie|trail)", found.line) == [line]
    assert sentence in found.sentences[2]
    assert ("larger errors" in found.text) == (ratio > 1.02)
    assert [point.ours for point in found.ratios] == ([ratio] if ratio < math.inf else [])


@pytest.mark.parametrize(
    ("wins", "line", "sentence"),
    [
        (1, "and win no more often than chance", "which is no more than chance would give"),
        (3, "and their wins could be chance", "which is too few to rule out chance"),
        (6, "and win more often than chance", "which is more than chance would give"),
    ],
)
def test_the_second_claim_turns_with_the_wins(results, wins, line, sentence):
    found = checked(judged(results, wins=wins))
    assert found.ours.endswith(f"significantly better for {wins} of 14 price indices")
    assert line in found.line
    assert sentence in found.sentences[3]
    assert ("agree" in found.line) == ("agree" in found.text) == (wins == 6)
    assert ("Four of the paper's six gains are under 1%" in found.text) == (wins < 6)


def test_the_published_side_is_the_papers(results):
    found = checked(judged(results))
    assert found.published.startswith(
        "Median error 0.3% lower; significantly better for 6 of 14 price indices (seven by any"
    )
    assert found.ratios[0].published == pytest.approx(0.997, abs=5e-4)
    published = [found.exhibit.cells["japan/ppi", c].published for c in found.exhibit.columns]
    assert published == ["0.340", "0.333", "0.979", "0.014"]
    assert found.exhibit.number("median", "ratio") == 1.01
    assert Finding.from_stored(found.stored()) == found


def test_a_run_on_the_united_states_alone_says_so(results):
    found = checked(judged(results, wins=2, indices=US))
    assert found.ours.startswith("Median US error 1% higher; significantly better for 2 of 2 ")
    assert found.line.startswith("For US prices")
    assert "covers only the United States, with five of the paper's 20" in found.text
    assert "agree" not in found.line + found.text
    assert found.ratios[0].subject == "inflation in the United States"
    assert found.ratios[0].published == pytest.approx(0.385 / 0.386)
    assert found.exhibit.rows == [*US, "median"]


@pytest.mark.parametrize("indices", [["usa/cpi"], ["usa/cpi", "usa/food"]])
def test_one_broad_index_cannot_tell_wins_from_chance(results, indices):
    found = checked(judged(results, indices=indices))
    assert "too few" in found.sentences[3]
    assert "chance" not in found.line


def test_without_data_it_gives_only_the_papers_claim(results):
    found = finding(Judged.of(STUDY, tabulate(PAPER, results.settings, [], {})))
    assert "lacks the series" in found.line and "lacks the series" in found.sentences[-1]
    assert "Our networks" not in found.text
    assert (found.exhibit, found.ratios) == (None, ())


@pytest.mark.parametrize(
    ("given", "line", "sentence"),
    [
        (standing("untestable", FEW_SEEDS), "needs more random starts", "too few of the networks'"),
        (standing("untestable", BLIND), "comes from a weak test", "misses an effect"),
        (standing("untestable", "Too short."), "rests on short samples", "the paper's sample"),
        (standing("depends", points=("lags",)), "unsettled choices", "on the choice of lags"),
        (standing("by chance"), "varies between our runs", "from one of our runs"),
    ],
)
@pytest.mark.parametrize("claim", [COMPETITIVE, SOMETIMES_BETTER])
def test_an_unsettled_claim_is_not_confirmed(results, claim, given, line, sentence):
    found = checked(replace(judged(results, wins=6), standings={claim: given}))
    is_first = claim == COMPETITIVE
    assert f"The {'first' if is_first else 'second'} result" in found.line and line in found.line
    assert sentence in found.sentences[2 if is_first else 3]
    assert "agree" not in found.line + found.text


def test_a_verdict_that_the_other_runs_overturn_is_qualified(results):
    made = judged(results, wins=0)
    overturned = checked(replace(made, standings={SOMETIMES_BETTER: standing("reproduces")}))
    upheld = checked(replace(made, standings={SOMETIMES_BETTER: standing("not reproduced")}))
    assert "varies" in overturned.line
    assert upheld.line == finding(made).line


def test_a_placebo_that_passes_reaches_the_line(results):
    made = judged(results)
    passing = {COMPETITIVE: standing("by chance", PLACEBO_PASSES)}
    found = checked(replace(made, evidence=evidence(), standings=passing))
    assert "says little" in found.line and "plus noise† in 92 of 100 trials" in found.sentences[2]
    assert "nois" not in finding(made).line + finding(made).text


def test_that_placebo_says_nothing_against_a_clear_gain(results):
    passing = {COMPETITIVE: standing("by chance", PLACEBO_PASSES)}
    found = checked(replace(judged(results, ratio=0.8), evidence=evidence(), standings=passing))
    assert "beat the linear model" in found.line
    assert "nois" not in found.line + found.text


@pytest.mark.parametrize("indices", [INDICES, US, BROAD])
def test_the_line_has_room_for_a_caveat_on_each_claim(results, indices):
    made = replace(judged(results, wins=0, indices=indices), evidence=evidence())
    both = {
        COMPETITIVE: standing("by chance", PLACEBO_PASSES),
        SOMETIMES_BETTER: standing("untestable", BLIND),
    }
    line = checked(replace(made, standings=both)).line
    assert line.endswith("The first result takes no skill; the second comes from a weak test.")


@pytest.mark.parametrize(
    ("changes", "usual", "turned"),
    [
        ({"noise": 3}, "takes no skill", "hard to pass without skill"),
        ({"noise": 40}, "takes no skill", "weak evidence of skill"),
        ({"swap": 60}, "luck seldom", "luck often"),
        ({"better": 2}, "better” in none", "better” in two"),
        ({"jump": 3}, "could miss a real, sharp", "found it in all 3 runs"),
        ({"kink": 1}, "could miss a real, sharp", "could well miss a real effect"),
        ({"mix": 0.9, "gap": 0}, "We reject the mix", "the mix gave errors 10% below"),
    ],
)
def test_the_checks_follow_the_controls(results, changes, usual, turned):
    before, after = (
        " ".join(checked(replace(judged(results), evidence=evidence(**each))).checks)
        for each in ({}, changes)
    )
    assert usual in before and usual not in after
    assert turned in after and turned not in before
    assert "we chose that shape after they first missed the jump" in after


def test_checks_that_have_not_run_are_left_out(results):
    made = judged(results)
    alone = Evidence(evidence().spreads[:1])
    assert finding(made).checks == []
    assert finding(replace(made, evidence=alone)).checks == [
        "We tried only one set of the networks' random starts."
    ]


@pytest.mark.parametrize("good", [True, False])
def test_the_further_results_follow_their_claims(results, good):
    cells = [
        ("gains", "euro_area/services", "ratio", 0.9 if good else 1.1),
        ("3", "bds_p", "usa/cpi", 0.5 if good else 0.0),
        ("3", "bds_p", "usa/ppi", 0.5 if good else 0.0),
        ("3", "ljung_box_p", "usa/cpi", 0.5 if good else 0.0),
        ("3", "bootstrap_ratio", "usa/cpi", 0.9 if good else 1.1),
        ("white_noise", "1", "r2_linear", 0.5 if good else 0.994),
    ]
    (said,) = checked(judged(results, cells=cells)).others
    for words in (
        "best case too",
        "finds no nonlinearity",
        "We too find",
        "the one published",
        "exceeds",
    ):
        assert (words in said) == good, words
    for words in ("does not bear", "more often than in", "We do not find", "says little"):
        assert (words in said) != good, words


def test_the_design_is_that_of_the_run(results):
    usual = " ".join(checked(Judged.of(STUDY, results)).design)
    other = " ".join(checked(Judged.of(STUDY, small_run(horizons=[12], window="rolling"))).design)
    assert "12 forecasts between February 2002 and January 2003" in usual
    assert "eleven of the twelve" in usual and "eleven" not in other
    assert "full twelve months ahead" in other and "rolling window" in other
