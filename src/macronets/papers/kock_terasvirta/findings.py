"""What the paper found about its four selectors, what this run finds, and how far to trust that.

The marginal bridge is called screening where there is no room to introduce it, and the candidate
hidden units are called random nonlinear terms.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from macronets.papers.kock_terasvirta.checks import checks
from macronets.papers.kock_terasvirta.controls import BRIDGE_IS_BEST
from macronets.papers.kock_terasvirta.description import design
from macronets.papers.kock_terasvirta.design import SELECTORS
from macronets.papers.kock_terasvirta.exhibit import exhibit
from macronets.papers.kock_terasvirta.further_results import further_results
from macronets.papers.kock_terasvirta.ranking import RECIPE_POINTS, Ranking, countries_in_words
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.finding import Finding, Ratio
from macronets.replication.judged import Judged
from macronets.replication.prose import against, counted, percent, spelled
from macronets.replication.standing import BLIND, FEW_SEEDS, PLACEBO_PASSES, Standing

_PLACES = ("best", "second", "third", "fourth")


class _Caveat(NamedTuple):
    """How far the ranking can be trusted, as a clause for the line and as a whole sentence."""

    clause: str
    sentence: str


class _Account(NamedTuple):
    """This run's part of the finding."""

    ours: str
    line: str
    sentences: list[str]


def finding(judged: Judged[Settings]) -> Finding:
    """The finding on the main claim, that the marginal bridge forecasts consumer prices best."""
    paper = Ranking.of(judged.published)
    run = Ranking.of_run(judged.results)
    if math.isnan(run.bridge):
        account = _without_the_bridge(run)
    elif not run.rivals:
        account = _without_rivals(judged, run, paper)
    elif run.has_all_countries:
        account = _on_all_countries(judged, run, paper)
    else:
        account = _on_some_countries(judged, run, paper)
    return Finding(
        published=(
            "The best of four methods is screening, which keeps those randomly drawn nonlinear "
            f"terms that correlate most with the target. "
            f"Error {against(paper.bridge)} a linear benchmark's"
        ),
        ours=account.ours,
        line=account.line,
        sentences=[
            "The paper compares automatic ways to build a neural network from randomly drawn "
            "nonlinear terms, by forecasting consumer prices in eleven countries.",
            "It finds that a simple screening method, the marginal bridge, does best, with errors "
            f"{against(paper.bridge)} those of its benchmark, a linear autoregression.",
            *account.sentences,
        ],
        checks=checks(judged),
        design=design(judged.results),
        others=further_results(judged),
        exhibit=exhibit(judged) if run.countries else None,
        ratios=_ratios(run, paper),
    )


def _without_the_bridge(run: Ranking) -> _Account:
    lack = "leaves that method out" if run.countries else "lacks the price series"
    return _Account(
        "Not computed in this run",
        "The paper finds that simple screening builds the best networks. "
        f"This run {lack}, so it cannot test that.",
        [f"This run {lack}.", "It therefore says nothing for or against the paper's claim."],
    )


def _without_rivals(judged: Judged[Settings], run: Ranking, paper: Ranking) -> _Account:
    mark = judged.mark(*RECIPE_POINTS)
    errors = f"errors {against(run.bridge)}"
    where = countries_in_words(run.countries)
    if not run.has_all_countries:
        where += " alone, in place of the paper's eleven countries"
    return _Account(
        f"Screening ran alone: {errors} a linear benchmark's{mark}",
        "This run has no method but screening, so it cannot test the paper's ranking. "
        + _linear_in_brief(run),
        [
            "This run has no rival method, so it cannot test that ranking.",
            f"In {where}, the bridge has {errors} the benchmark's{mark}.",
            _linear_in_full(run, paper),
        ],
    )


def _on_all_countries(judged: Judged[Settings], run: Ranking, paper: Ranking) -> _Account:
    mark = judged.mark(*RECIPE_POINTS)
    errors = f"errors {against(run.bridge)}"
    caveat = _caveat(judged, run)
    also = "also " if run.bridge_wins else ""
    among = ""
    if len(run.networks) < len(SELECTORS):
        among = f" of the {spelled(len(run.networks))} methods that ran"
    return _Account(
        f"Screening is {_place(run)}{mark}. Error {against(run.bridge)} that benchmark's",
        f"We {also}find screening {_place(run)}{mark}, {caveat.clause}. {_linear_in_brief(run)}",
        [
            f"We {also}find the bridge {_place(run)}{among}, with {errors} the benchmark's{mark}.",
            _linear_in_full(run, paper),
            caveat.sentence,
        ],
    )


def _on_some_countries(judged: Judged[Settings], run: Ranking, paper: Ranking) -> _Account:
    mark = judged.mark(*RECIPE_POINTS)
    errors = f"errors {against(run.bridge)}"
    where = countries_in_words(run.countries)
    briefly = (
        "US" if run.countries == ["usa"] else counted(len(run.countries), "country", "countries")
    )
    return _Account(
        f"Screening {_place(run)} ({briefly} only): {errors} a linear benchmark's{mark}",
        f"This run has {where} alone, so it cannot test the paper's eleven-country ranking. "
        f"Screening is {_place(run)} there{mark}. {_linear_in_brief(run)}",
        [
            f"This run has {where} alone, so its averages are not the paper's eleven-country ones "
            "and cannot test that claim.",
            f"There the bridge is {_place(run)}, with {errors} the benchmark's{mark}.",
            _linear_in_full(run, paper),
        ],
    )


def _place(run: Ranking) -> str:
    """The bridge's place among the selectors that ran."""
    if run.bridge == min(run.rivals):
        return "tied first"
    return _PLACES[sum(rival < run.bridge for rival in run.rivals)]


def _linear_in_brief(run: Ranking) -> str:
    alike = "A like-for-like linear model, which the authors also report,"
    if math.isnan(run.linear):
        return "This run lacks the other linear forecasts."
    if math.isnan(run.linear_part):
        return "It does not beat the linear benchmark."
    if run.linear_part <= 0:
        return f"{alike} does not beat the benchmark."
    if run.linear_part >= 1:
        return f"{alike} gains at least as much."
    left = against(run.bridge / run.linear)
    return (
        f"{alike} beats the benchmark by {percent(1 - run.linear)}. Screening's error is {left} "
        "that model's."
    )


def _linear_in_full(run: Ranking, paper: Ranking) -> str:
    """How much of the bridge's gain comes from the ways of forecasting, and not from networks."""
    alike = "when, like the networks, it is also fitted to price levels and to each horizon"
    if math.isnan(run.linear):
        return "This run lacks the other linear forecasts with which to compare that."
    if math.isnan(run.linear_part):
        return f"The autoregression has errors {against(run.linear)} the benchmark's {alike}."
    theirs = f"({percent(paper.linear_part)} in the paper)"
    if run.linear_part <= 0:
        return f"The autoregression gets none of that gain {theirs} {alike}."
    if run.linear_part >= 1:
        return f"But the autoregression itself gets all of that gain or more {theirs} {alike}."
    start = "But the" if run.linear_part >= 0.5 else "The"
    part = percent(run.linear_part)
    return f"{start} autoregression itself gets {part} of that gain {theirs} {alike}."


def _caveat(judged: Judged[Settings], run: Ranking) -> _Caveat:
    if judged.claims[BRIDGE_IS_BEST].untestable:
        return _Caveat(
            "but most of our price series start too late to test the paper's ranking",
            "Most of our price series start too late, so this run cannot test the paper's ranking.",
        )
    standing = judged.standings.get(BRIDGE_IS_BEST)
    if standing is None:
        return _on_one_run(run)
    if standing.standing == "untestable":
        return _untested(standing)
    if standing.standing == "depends":
        return _dependent(standing, judged.mark(*RECIPE_POINTS))
    if standing.standing == "by chance":
        return _by_chance(standing)
    return _settled(run, is_borne_out=standing.standing == "reproduces")


def _on_one_run(run: Ranking) -> _Caveat:
    if run.bridge_wins:
        return _Caveat(
            "though we had to guess how the paper draws the random terms",
            "The paper does not spell out how it draws the random terms, so the ranking may "
            "depend on our guess.",
        )
    return _Caveat(
        "perhaps because we had to guess how the paper draws the random terms",
        "The paper does not spell out how it draws the random terms, so our guess may explain the "
        "different ranking.",
    )


def _untested(standing: Standing) -> _Caveat:
    reasons = {
        FEW_SEEDS: "we ran too few random starts",
        BLIND: "our test misses a lead that we planted",
    }
    reason = reasons.get(standing.reason, "our data fall short of the paper's")
    return _Caveat(
        f"but {reason}, so the ranking remains untested",
        f"We can neither confirm nor refute the paper's ranking, because {reason}.",
    )


def _dependent(standing: Standing, mark: str) -> _Caveat:
    points = set(standing.depends_on)
    if points & set(RECIPE_POINTS):
        return _Caveat(
            "but the winner depends on how the random terms are drawn. We lack the working paper "
            f"that says how, and chose a way {'after seeing results' if mark else 'ourselves'}",
            "Whether the bridge wins at all depends on how the random terms are drawn, which the "
            "authors leave to a working paper that we lack.",
        )
    if points & {"level", "diagnostics"}:
        return _Caveat(
            "but the winner depends on a rival method's settings, which the paper leaves open",
            "Whether the bridge wins at all depends on the settings of a rival method, which the "
            "paper leaves open.",
        )
    return _Caveat(
        "but the winner depends on a choice that the paper leaves open",
        "Whether the bridge wins at all depends on a choice that the paper leaves open.",
    )


def _by_chance(standing: Standing) -> _Caveat:
    if standing.reason == PLACEBO_PASSES:
        return _Caveat(
            "but it also tends to win with the methods' names shuffled, so winning shows no skill",
            "Winning shows no skill here, because the bridge also tends to win when the methods' "
            "names are shuffled.",
        )
    return _Caveat(
        "but the winner changes from run to run, so the ranking may be chance",
        "Whether the bridge wins changes from run to run, so the ranking may be chance.",
    )


def _settled(run: Ranking, is_borne_out: bool) -> _Caveat:
    """The other runs agree among themselves, though this one may be their exception."""
    if is_borne_out:
        link = "and" if run.bridge_wins else "but"
        return _Caveat(
            f"{link} it wins under most random starts, which bears the paper out",
            "The bridge wins under most of our random starts, which bears the paper out.",
        )
    link = "but" if run.bridge_wins else "and"
    return _Caveat(
        f"{link} it loses under most random starts, perhaps because our networks or data differ",
        "The bridge loses under most of our random starts, perhaps because we lack the authors' "
        "data and their way of drawing the terms.",
    )


def _ratios(run: Ranking, paper: Ranking) -> list[Ratio]:
    """The bridge over the paper's benchmark, averaged as the main claim is judged.

    That benchmark forecasts in one way and the bridge in four. So a second ratio is over the
    autoregression in the same four ways, which leaves what is due to the network.
    """
    if not math.isfinite(run.bridge):
        return []
    ratio = Ratio(
        subject=f"consumer prices in {countries_in_words(run.countries)}",
        compared="networks built by screening against an iterated autoregression",
        ours=run.bridge,
        published=paper.bridge if run.has_all_countries else math.nan,
    )
    if not math.isfinite(run.linear):
        return [ratio]
    like_for_like = Ratio(
        subject=ratio.subject,
        label="the same, against a like-for-like linear model",
        compared="the same against autoregressions that forecast in the same four ways",
        ours=ratio.ours / run.linear,
        published=ratio.published / paper.linear,
    )
    return [replace(ratio, answers_title=False), like_for_like]
