"""What the study found, for a reader who knows neither the paper nor this project."""

import math
from typing import NamedTuple

from macronets.papers.lgnn.checks import checks, errors_under_other_settings, starts_matching
from macronets.papers.lgnn.contest import Contest, is_comparable
from macronets.papers.lgnn.controls import LOWEST
from macronets.papers.lgnn.description import design, others
from macronets.papers.lgnn.exhibit import exhibit
from macronets.papers.lgnn.settings import Settings
from macronets.replication.finding import Finding, Ratio
from macronets.replication.judged import Judged
from macronets.replication.prose import against, capitalised, listing, out_of, spelled
from macronets.replication.standing import BLIND, FEW_SEEDS, PLACEBO_PASSES, TIE, Standing

_RANKS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh")
_NETWORKS = {"bayesian_ann", "snn", "ncstar"}


class _Statement(NamedTuple):
    """One idea, as half of the finding's line and as one of its sentences."""

    brief: str
    full: str


_NO_TEST = _Statement(
    "So it does not test the claim.", "This run therefore neither confirms nor refutes the claim."
)


def finding(judged: Judged[Settings]) -> Finding:
    """The paper's claim that its network wins the sunspot contest, beside this run's contest."""
    printed = Contest.from_values(judged.published)
    ours = Contest.of(judged.results)
    claimed = [
        "The paper proposes a neural network that blends several linear models, and uses it to "
        "forecast the yearly number of sunspots.",
        f"It reports that the network wins a contest against {spelled(len(printed.rivals))} rival "
        f"models, with an error {against(printed.ratio)} that of a linear autoregression.",
    ]
    if math.isnan(ours.ratio):
        lack = "This run has no usable sunspot forecasts, so it does not test the claim."
        return Finding(
            published=_cell(printed),
            ours="No usable forecasts in this run",
            line=f"The paper reports that its network forecasts sunspots best. {lack}",
            sentences=[*claimed, lack],
            others=others(judged),
        )

    comparable = is_comparable(judged.results, printed)
    why = _why(judged, ours, printed) if comparable else _another_sample(judged)
    weight = _weight(judged) if comparable else _NO_TEST
    # Without standings the line has room for the result itself.
    line = [why.brief, weight.brief] if judged.standings else [_result_in_brief(ours), why.brief]
    ratio = Ratio(
        subject="a simulated series" if judged.results.settings.sunspots.simulated else "sunspots",
        compared="the paper's network against a linear autoregression",
        ours=ours.ratio,
        published=printed.ratio if comparable else math.nan,
        answers_title=False,
    )
    return Finding(
        published=_cell(printed),
        ours=_cell(ours),
        line=" ".join(line),
        sentences=[*claimed, _result(ours, comparable), why.full, weight.full],
        checks=checks(judged, printed, comparable),
        design=design(judged, ours),
        others=others(judged),
        exhibit=exhibit(judged, ours, printed if comparable else None),
        ratios=[ratio],
    )


def _cell(contest: Contest) -> str:
    rank = _RANKS[len(contest.unbeaten())]
    return (
        f"Network's error {against(contest.ratio)} the linear model's; "
        f"ranks {rank} of {spelled(len(contest.rmse))}"
    )


def _rivals_ahead(ours: Contest) -> str:
    """Such as "three other networks do better"."""
    ahead = ours.unbeaten()
    kind = "other network" if set(ahead) <= _NETWORKS else "rival"
    is_tied = any(ours.rmse[rival] == ours.rmse["l2gnn"] for rival in ahead)
    how = "as well or better" if is_tied else "better"
    if len(ahead) == 1:
        return f"one {kind} does {how}"
    return f"{spelled(len(ahead))} {kind}s do {how}"


def _result(ours: Contest, comparable: bool) -> str:
    opening = "On the same data" if comparable else "In this run"
    error = f"{opening}, our network's error is {against(ours.ratio)} the linear model's"
    if ours.is_won:
        return f"{error}, and it beats every rival."
    if not ours.unbeaten():
        return f"{error} and the lowest of all, but it loses that lead if errors are not squared."
    if ours.ratio < 1:
        return f"{error}, but {_rivals_ahead(ours)}."
    return f"{error}, and in all {_rivals_ahead(ours)}."


def _result_in_brief(ours: Contest) -> str:
    if ours.is_won:
        return "Our network also beats every rival."
    if not ours.unbeaten():
        return "Our network leads by squared errors, but not by absolute errors."
    if ours.ratio < 1:
        return f"Our network beats the linear model, but {_rivals_ahead(ours)}."
    return "Our network does not beat even the linear model."


def _another_sample(judged: Judged[Settings]) -> _Statement:
    if judged.results.settings.sunspots.simulated:
        return _Statement(
            "This run forecasts a simulated series, and not the paper's sunspots.",
            "A simulated series stands in for the sunspots, so our errors and the paper's cannot "
            "be compared.",
        )
    return _Statement(
        "This run forecasts other years than the paper did.",
        "We forecast other years than the paper did, so our errors and its own cannot be compared.",
    )


def _why(judged: Judged[Settings], ours: Contest, printed: Contest) -> _Statement:
    """What may lie between the paper's error and ours."""
    matching, starts = starts_matching(judged, printed)
    if starts > 1:
        count = f"{matching or 'none'} of our {starts}"
        tries = f"{count} tries matched the paper's accuracy"
        matched = f"{count} random starts matched the paper's accuracy"
        if 2 * matching > starts:
            return _Statement(
                f"The data are the same, and {matched}.",
                f"Estimation starts from random values; {tries}.",
            )
        if any(map(printed.is_matched_by, errors_under_other_settings(judged))):
            return _Statement(
                f"The data are the same, but {matched}. With other settings that the paper allows, "
                "some do. So unreported settings and the random start can explain the gap.",
                f"Estimation starts from random values and {tries}, though some did with other "
                "settings that the paper allows.",
            )
        return _Statement(
            f"The data are the same, but {matched}. Our estimation may differ from the authors'.",
            f"Estimation starts from random values and {tries}, so our settings or our code may "
            "differ from the authors'.",
        )
    if not printed.is_matched_by(ours.rmse["l2gnn"]):
        return _Statement(
            "Estimation starts from random values, which may explain why our error exceeds the "
            "paper's.",
            "Estimation starts from random values and needs settings that the paper omits, and "
            "either may explain our higher error.",
        )
    if ours.is_won:
        return _Statement(
            "Its error is as low as the paper's, from one random start of the estimation.",
            "Its error is as low as the paper's, although we had to choose settings that the "
            "paper omits.",
        )
    return _Statement(
        "Its error is as low as the paper's, so the difference may lie in the rivals.",
        "Its error is as low as the paper's, so the difference may lie in the rivals, which we "
        "estimated ourselves.",
    )


def _weight(judged: Judged[Settings]) -> _Statement:
    """How far all the runs bear the claim out."""
    standing = judged.standings.get(LOWEST)
    if standing is None or standing.reason == FEW_SEEDS:
        return _Statement(
            "We ran too few random starts to judge the claim.",
            "This run tried too few random starts to confirm or refute the claim.",
        )
    if standing.standing == "untestable":
        return _untestable(judged, standing)
    if standing.standing == "by chance":
        return _by_chance(judged, standing)
    if standing.standing == "depends":
        points = (p for p in judged.readings.points if p.name in standing.depends_on)
        choices = listing(point.in_words for point in points)
        return _Statement(
            "Whether the network beats every rival turns on choices that the paper leaves open.",
            "Whether the network beats every rival turns on what the paper leaves open about "
            f"{choices}.",
        )
    wins = f"the network won the contest in {out_of(standing.held, standing.seeds, 'try', 'tries')}"
    if standing.standing == "reproduces":
        return _Statement(f"The claim holds: {wins}.", f"The claim holds, since {wins}.")
    return _Statement(
        f"The claim fails here: {wins}.", f"We do not reproduce the claim, since {wins}."
    )


def _untestable(judged: Judged[Settings], standing: Standing) -> _Statement:
    if standing.reason != BLIND:
        return _Statement(
            "The contest is inconclusive, because our rivals' errors are far from the paper's.",
            "The contest cannot settle the claim, because at least one of our rivals has an error "
            "far from its published one.",
        )
    won, runs = judged.planted(LOWEST)
    wins = f"the network won {'only ' if won else ''}{out_of(won, runs, 'simulation')}"
    return _Statement(
        f"The ranking says little: even as the true model, the network ranks first in "
        f"{out_of(won, runs, 'simulation')}.",
        f"The contest cannot settle the claim, because {wins} in which it was the true model.",
    )


def _by_chance(judged: Judged[Settings], standing: Standing) -> _Statement:
    if standing.reason == PLACEBO_PASSES:
        trials = out_of(*judged.placebo(LOWEST), "trial")
        reason = f"the network also wins {trials} with shuffled forecasts"
        return _Statement(
            f"A win shows little: {reason}.", f"A win here shows little, because {reason}."
        )
    if standing.reason == TIE:
        tie = "the network and its best rival are too close to tell apart."
        return _Statement(capitalised(tie), f"Over all our random starts, {tie}")
    return _Statement(
        "Whether the network beats every rival is a matter of chance.",
        "The network beats every rival in some of our runs and not in others, so a win is a "
        "matter of chance.",
    )
