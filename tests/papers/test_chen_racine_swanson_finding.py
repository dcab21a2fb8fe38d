"""The finding on made-up forecasts and evidence, so that nothing is fitted."""

import dataclasses
import math
import re

import numpy as np
import pandas as pd
import pytest
from support import settings_of

from macronets.papers.chen_racine_swanson.claims import LINEAR_PART, RIDGELET_BEST
from macronets.papers.chen_racine_swanson.controls import NETWORKS_WIN
from macronets.papers.chen_racine_swanson.figures import figures
from macronets.papers.chen_racine_swanson.findings import finding
from macronets.papers.chen_racine_swanson.quantities import FMSE, RATIO
from macronets.papers.chen_racine_swanson.settings import EARLY, EMBEDDED, MODELS, NETWORKS
from macronets.replication.evidence import Evidence, SeedOutcome, Spread
from macronets.replication.finding import Finding
from macronets.replication.judged import Judged
from macronets.replication.running import tabulate
from macronets.replication.standing import BLIND, FEW_SEEDS, PLACEBO_PASSES, TIE, Standing
from macronets.replication.variants import Study

PAPER = "chen_racine_swanson"
PRIVATE = r"\b(reading|standing|probe|fingerprint|pool|share|seed|origin|untestable|nan|inf)s?\b|_"
# Mean squared errors, the linear model's first.
PAPERS = (1.078, 0.931, 0.898, 0.884)
BETTER_BENCHMARK = (0.929, 0.918, 0.998, 1.012)


def judged(errors=PAPERS, series=EARLY, pure=1.5, three_lags=1.0, **changes):
    """A run of 40 forecasts a model with just these mean squared errors."""
    dates = pd.period_range("1985Q4", periods=40, freq="Q").astype(str)
    shape = np.random.default_rng(0).normal(size=len(dates))
    shape /= np.sqrt(np.mean(shape**2))
    models = [("mean", model, error) for model, error in zip(MODELS, errors, strict=False)]
    if errors:
        models += [("nonparametric", network, pure) for network in NETWORKS]
        models += [("lags", lags, three_lags) for lags in "12345"]
    chosen = {"actual": 0.0, "units": 1, "inflation_lags": 2, "gap_lags": 1}
    frames = [
        pd.DataFrame({"date": dates, "forecast": shape * math.sqrt(error)}).assign(
            variant=variant, model=model, **chosen
        )
        for variant, model, error in models
    ]
    settings = settings_of(PAPER, quick=False, **changes)
    made = [{"forecasts": frame} for frame in frames]
    results = tabulate(PAPER, settings, made, dict.fromkeys(series))
    return Judged.of(Study(PAPER, settings, 1), results)


def outcome(linear, ratio):
    numbers = {FMSE[network].name: linear * ratio for network in NETWORKS}
    numbers |= {FMSE["linear"].name: linear, RATIO.name: ratio}
    return SeedOutcome({NETWORKS_WIN: ratio < 1}, numbers, {})


def with_evidence(run, ratios=(1.05, 1.01, 0.94), data=None, placebo=(), planted=()):
    """`data` gives a reading its linear error and ratio. Those not named have no runs."""
    linear = run.ours(FMSE["linear"])

    def outcomes(variant):
        if variant.control:
            own = placebo if variant.control.kind == "placebo" else planted
            return [outcome(linear, ratio) for ratio in own]
        if variant.is_main:
            return [outcome(linear, ratio) for ratio in ratios]
        numbers = (data or {}).get(variant.choices[0][1].name)
        return [outcome(*numbers) if numbers else SeedOutcome({}, {}, {})]

    variants = Study(PAPER, run.results.settings, 1).variants
    return dataclasses.replace(run, evidence=Evidence([Spread(v, outcomes(v)) for v in variants]))


def written(run):
    """The finding, which must keep its form whatever it says."""
    found = finding(run)
    assert len(found.sentences) in ((4, 5) if found.exhibit else (3,))
    assert len(found.line.split()) <= 60
    assert found.line.count("†") <= 1
    assert max(len(found.ours.split()), len(found.published.split())) <= 28
    everything = [found.line, found.text, *found.checks, *found.design, *found.others]
    assert not re.search(PRIVATE, " ".join(everything))
    assert Finding.from_stored(found.stored()).text == found.text
    return found


def test_the_papers_own_errors_give_the_papers_finding():
    found = written(judged(PAPERS))
    assert found.ours == found.published == "Networks' error 8% below the linear model's"
    assert "All three networks win" in found.line
    assert "by 14% to 18%" in found.text
    assert "gain remains" in found.text
    assert not re.search("disappears|lack|do not", found.line + found.text)
    assert found.ratios[0].ours == pytest.approx(found.ratios[0].published)
    assert found.ratios[0].published == pytest.approx(math.sqrt(0.9043 / 1.078), abs=1e-4)
    for (_, column), cell in found.exhibit.cells.items():
        if column in ("fmse", "ratio"):
            assert str(cell) == cell.published


def test_networks_that_lose_turn_it_round():
    found = written(judged((1.078, 1.2, 1.3, 1.4)))
    assert "10% above" in found.ours  # the root of 1.3 / 1.078
    assert "do not all win" in found.line
    assert "gain disappears" in found.text
    assert "difference from the paper is the networks" in found.text
    assert not re.search("remains|win here too|as the paper claims", found.line + found.text)


@pytest.mark.parametrize(
    ("networks", "gain"),
    [(0.976, "disappears"), (0.9, "shrinks"), (0.78, "remains"), (0.5, "grows")],
)
def test_another_benchmark_settles_nothing_whoever_wins(networks, gain):
    found = written(judged((0.929, networks, networks, networks)))
    assert "cannot settle" in found.line
    assert "neither confirm nor refute" in found.text
    for text in (found.line, found.text):
        assert re.findall(r"the gain (\w+)", text) == [gain]


def test_the_fallback_data_are_named_and_carry_no_mark():
    found = written(judged((0.577, 0.664, 0.664, 0.663), series=EMBEDDED))
    assert "27% below the paper's but our networks' only 14% below" in found.line
    assert "revised up to 2008" in found.text
    assert "too unlike" in found.others[0]
    assert "†" not in found.line + found.text + "".join(found.design)
    assert "†" in written(judged(BETTER_BENCHMARK)).line


@pytest.mark.parametrize(
    ("data", "blamed"),
    [
        ({"2008 vintage": (0.577, 1.16)}, True),
        ({"2008 vintage": (0.9, 1.16)}, False),
        ({"from 1959Q3": (3.0, 1.0), "1996Q2 vintage": (0.3, 1.0)}, False),
        ({}, False),
    ],
)
def test_revisions_are_blamed_only_where_other_releases_show_it(data, blamed):
    text = written(with_evidence(judged(BETTER_BENCHMARK), data=data)).text
    assert ("revisions" in text) == blamed
    assert ("may explain" in text) != blamed


def test_one_run_blames_no_revisions_and_has_no_checks():
    found = written(judged(BETTER_BENCHMARK))
    assert not re.search("revisions|median", found.text)
    assert not found.checks


def test_the_same_data_under_two_names_count_once():
    run = judged((0.577, 0.664, 0.664, 0.663), series=EMBEDDED)
    data = {"2008 vintage": (0.577, 1.1), "2026 vintage": (0.365, 0.9)}
    checks = " ".join(written(with_evidence(run, data=data)).checks)
    assert "two releases" in checks
    assert "1 of 2 cases" in checks


def test_a_median_on_the_other_side_is_not_hidden():
    text = written(with_evidence(judged(BETTER_BENCHMARK), ratios=(1.05, 0.9, 0.8))).text
    assert "0.84 at the median of three random starts" in text
    assert "comes and goes" in text


STANDINGS = {
    "win here too": Standing("reproduces", (), 8, 9),
    "do not find": Standing("not reproduced", (), 0, 9),
    "depends on the limits": Standing("depends", ("bounds",), 8, 9),
    "several details": Standing("depends", ("bounds", "data"), 8, 9),
    "no skill": Standing("by chance", (), 8, 9, PLACEBO_PASSES),
    "matter of chance": Standing("by chance", (), 4, 9, TIE),
    "too few random starts": Standing("untestable", (), 2, 2, FEW_SEEDS),
    "misses a nonlinearity": Standing("untestable", (), 8, 9, BLIND),
}


@pytest.mark.parametrize("words", STANDINGS)
def test_the_line_follows_the_standing(words):
    found = written(dataclasses.replace(judged(), standings={NETWORKS_WIN: STANDINGS[words]}))
    assert [phrase for phrase in STANDINGS if phrase in found.line] == [words]
    assert ("supports the paper's claim" in found.text) == (words == "win here too")


@pytest.mark.parametrize(
    ("passes", "lesson"), [(1, "seldom passes"), (6, "can pass it"), (15, "no skill")]
)
def test_the_placebos_lesson_follows_its_count(passes, lesson):
    placebo = [0.9] * passes + [1.1] * (20 - passes)
    last = written(with_evidence(judged(), placebo=placebo)).checks[-1]
    assert f"{passes} of 20 trials" in last
    assert re.findall("seldom passes|can pass it|no skill", last) == [lesson]
    assert "simulated" not in last


@pytest.mark.parametrize("ratio", [0.7, 1.1])
def test_a_missed_planted_effect_is_admitted(ratio):
    last = written(with_evidence(judged(), planted=[ratio] * 3)).checks[-1]
    assert ("can miss" in last) == (ratio > 1)


@pytest.mark.parametrize("error", [0.8, 0.9])
def test_three_lags_are_said_to_beat_the_networks_only_if_they_do(error):
    checks = " ".join(written(with_evidence(judged(three_lags=error))).checks)
    assert f"{error:.2f}" in checks
    assert ("below each of our" in checks) == (error < min(PAPERS))


def test_the_further_results_follow_their_claims():
    agreeing = written(judged(PAPERS, pure=1.5)).others[0]
    assert agreeing.count("as in the paper") == 2
    opposite = written(judged((1.078, 0.8, 0.9, 1.0), pure=0.5)).others[0]
    assert "not the best" in opposite
    assert "mostly beat" in opposite
    assert "as in the paper" not in opposite
    lucky = dict.fromkeys((RIDGELET_BEST, LINEAR_PART), Standing("by chance", (), 2, 9))
    by_chance = written(dataclasses.replace(judged(), standings=lucky)).others[0]
    assert "2 of 9 random starts" in by_chance
    assert "as in the paper" not in by_chance


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"first_origin": "1990Q1"}, "other quarters"), ({"planted_kink": 1}, "simulated data")],
)
def test_another_experiment_does_not_pass_for_a_test_of_the_claim(changes, words):
    found = written(judged(PAPERS, **changes))
    assert words in found.line
    assert "neither confirm nor refute" in found.text


def test_without_data_it_says_so():
    found = written(judged(errors=(), series=()))
    assert "lacks US GDP" in found.line
    assert "14% to 18%" in found.text
    assert not found.ratios


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("error", [math.inf, math.nan])
def test_a_network_without_a_finite_error_gives_no_ratio_and_no_bars(error):
    run = judged((1.078, 0.9, 0.9, error))
    found = written(run)
    assert "cannot be compared" in found.line
    assert not found.ratios
    assert isinstance(figures(run.results)["accuracy"], str)
