"""What the paper claims, what this run gets, and why the two differ."""

import math
from typing import NamedTuple

from macronets.papers.chen_racine_swanson.accuracy import SquaredErrors, error_text, exhibit, ratio
from macronets.papers.chen_racine_swanson.checks import checks, median_of, revisions
from macronets.papers.chen_racine_swanson.controls import NETWORKS_WIN
from macronets.papers.chen_racine_swanson.description import data_in_words, data_mark, design
from macronets.papers.chen_racine_swanson.further import others
from macronets.papers.chen_racine_swanson.grading import has_papers_dates
from macronets.papers.chen_racine_swanson.quantities import RATIO
from macronets.papers.chen_racine_swanson.settings import Settings
from macronets.replication.finding import Finding
from macronets.replication.judged import Judged
from macronets.replication.prose import against, listing, percent, spelled
from macronets.replication.standing import BLIND, FEW_SEEDS, PLACEBO_PASSES, Standing

# Two ratios of squared errors that are within this much of each other make the same gain.
_SAME_GAIN = 0.03
_OPEN_CHOICES = {
    "data": "the copy of the data",
    "bounds": "the limits on their weights",
    "fitting": "the fitting method",
}


class _Conclusion(NamedTuple):
    """What the run shows about the claim: to open the line, and to close the finding."""

    brief: str
    full: str


def finding(judged: Judged[Settings]) -> Finding:
    """The finding on the claim that each of three networks beats the linear model."""
    ours = SquaredErrors.reproduced(judged.results)
    theirs = SquaredErrors.printed(judged.published)
    if not ours.comparable:
        return _without_errors(judged, theirs)
    conclusion = _conclusion(judged)
    is_comparable = _is_papers_sample(judged)
    is_real = judged.results.settings.planted_kink is None
    return Finding(
        published=_main_number(theirs),
        ours=_main_number(ours) + _at_the_median(judged),
        line=f"{conclusion.brief} {_both_differences(judged, ours, theirs)}",
        sentences=[
            *_the_paper(theirs),
            _our_result(judged, ours, theirs),
            *([_main_difference(ours, theirs)] if is_comparable else []),
            conclusion.full,
        ],
        checks=checks(judged),
        design=design(judged),
        others=others(judged),
        exhibit=exhibit(judged),
        ratios=[ratio(ours, theirs if is_comparable else None)] if is_real else [],
    )


def _without_errors(judged: Judged[Settings], theirs: SquaredErrors) -> Finding:
    if judged.results.frames["forecasts"].empty:
        reason = "This run lacks US GDP or its price index, so it cannot test the claim."
    else:
        reason = "This run's forecast errors cannot be compared, so it does not test the claim."
    return Finding(
        published=_main_number(theirs),
        ours="Not computed in this run",
        line=reason,
        sentences=[*_the_paper(theirs), reason],
        design=design(judged),
        others=others(judged),
    )


def _main_number(errors: SquaredErrors) -> str:
    """As a ratio of root mean squared errors, like the other papers' and the figure beside them."""
    return f"Networks' error {against(math.sqrt(errors.ratio))} the linear model's"


def _at_the_median(judged: Judged[Settings]) -> str:
    """The tables' one random start need not be typical of the others."""
    starts = len(judged.evidence.main.values(RATIO)) if judged.evidence else 0
    if judged.evidence is None or starts < 2:
        return ""
    median = against(math.sqrt(median_of(judged.evidence.main, RATIO)))
    return f" ({median} at the median of {spelled(starts)} random starts)"


def _the_paper(theirs: SquaredErrors) -> list[str]:
    least = 1 - max(theirs.each_network) / theirs.linear
    most = 1 - min(theirs.each_network) / theirs.linear
    return [
        "The paper forecasts quarterly US inflation with a linear model, and with three versions "
        "that each add a small neural network.",
        f"It reports that the networks cut the mean squared error by {percent(least)} to "
        f"{percent(most)}, from {error_text(theirs.linear)} to {error_text(theirs.networks)} on "
        "average.",
    ]


def _gain(our_ratio: float, their_ratio: float) -> str:
    """What becomes of the paper's gain. It completes "the gain ..."."""
    if our_ratio >= 1:
        return "disappears"
    if abs(our_ratio - their_ratio) <= _SAME_GAIN:
        return "remains"
    return "shrinks" if our_ratio > their_ratio else "grows"


def _gain_over_starts(judged: Judged[Settings], ours: SquaredErrors, theirs: SquaredErrors) -> str:
    """The same, unless the median random start is on the other side of the linear model."""
    main = judged.evidence.main if judged.evidence else None
    if main and len(main.values(RATIO)) > 1 and (median_of(main, RATIO) < 1) != (ours.ratio < 1):
        return "comes and goes"
    return _gain(ours.ratio, theirs.ratio)


def _is_papers_sample(judged: Judged[Settings]) -> bool:
    return judged.results.settings.planted_kink is None and has_papers_dates(judged.results)


def _both_differences(judged: Judged[Settings], ours: SquaredErrors, theirs: SquaredErrors) -> str:
    """Each model's error against its published one. Together they account for the two ratios."""
    linear = math.sqrt(ours.linear / theirs.linear)
    networks = math.sqrt(ours.networks / theirs.networks)
    gain = _gain_over_starts(judged, ours, theirs)
    if not _is_papers_sample(judged):
        return f"Here the gain {gain}."
    if networks < 1 and gain in ("shrinks", "disappears"):
        second = f"but our networks' only {against(networks)}"
    else:
        second = f"and our networks' {against(networks)}"
    errors = f"linear model's error is {against(linear)} the paper's {second} the paper's"
    if not _only_the_data_are_in_doubt(judged):
        return f"Our {errors}."
    settings = judged.results.settings
    data = "another release of the same series"
    if settings.gdp or settings.deflator:
        data = "the series that the settings name"
    said = f"On {data}{data_mark(judged)}, our {errors}, so the gain {gain}."
    found = revisions(judged)
    if found and found.outweigh_models:
        said += " In our runs, errors differ more between data releases than between models."
    return said


def _our_result(judged: Judged[Settings], ours: SquaredErrors, theirs: SquaredErrors) -> str:
    networks = error_text(ours.networks)
    gain = _gain_over_starts(judged, ours, theirs)
    starts = len(judged.evidence.main.values(RATIO)) if judged.evidence else 0
    if judged.evidence and starts > 1:
        median = median_of(judged.evidence.main, RATIO)
        typical = error_text(median * ours.linear)
        networks += f" ({typical} at the median of {spelled(starts)} random starts)"
    return (
        f"On {data_in_words(judged)}, our linear model has {error_text(ours.linear)} and "
        f"our networks average {networks}, so the gain {gain}."
    )


def _main_difference(ours: SquaredErrors, theirs: SquaredErrors) -> str:
    """The log of our ratio over theirs is the networks' log difference less the linear model's."""
    linear = ours.linear / theirs.linear
    networks = ours.networks / theirs.networks
    if _gain(ours.ratio, theirs.ratio) == "remains":
        return f"Our linear model's squared error is {against(linear)} the authors'."
    if abs(math.log(linear)) >= abs(math.log(networks)):
        return (
            "The main difference from the paper is the linear model, whose squared error here is "
            f"{against(linear)} the authors'."
        )
    return (
        "The main difference from the paper is the networks, whose squared error here is "
        f"{against(networks)} the authors'."
    )


def _only_the_data_are_in_doubt(judged: Judged[Settings]) -> bool:
    """Whether the run forecasts the paper's quarters, and yet its linear model errs otherwise."""
    return _is_papers_sample(judged) and bool(judged.claims[NETWORKS_WIN].untestable)


def _conclusion(judged: Judged[Settings]) -> _Conclusion:
    if judged.results.settings.planted_kink is not None:
        return _Conclusion(
            "This run uses simulated data, so it does not test the claim.",
            "Simulated data can neither confirm nor refute the paper's claim.",
        )
    if not has_papers_dates(judged.results):
        return _Conclusion(
            "This run forecasts other quarters than the paper, so it cannot settle the claim.",
            "This run forecasts other quarters than the paper and lacks the authors' data, so it "
            "can neither confirm nor refute their claim.",
        )
    if _only_the_data_are_in_doubt(judged):
        return _without_their_data(judged)
    if NETWORKS_WIN in judged.standings:
        return _over_all_runs(judged.standings[NETWORKS_WIN])
    return _in_one_run(judged.claims[NETWORKS_WIN].verdict)


def _without_their_data(judged: Judged[Settings]) -> _Conclusion:
    found = revisions(judged)
    if found and found.outweigh_models:
        why = "and revisions to the data move these errors more than the choice of model does"
    else:
        why = "which may explain the difference"
    return _Conclusion(
        "We lack the authors' data, so we cannot settle this.",
        f"We lack the authors' data, {why}, so we can neither confirm nor refute their claim.",
    )


def _in_one_run(verdict: str) -> _Conclusion:
    if verdict == "holds":
        return _Conclusion(
            "All three networks win here too, from one random start.",
            "All three networks win on both squared and absolute error, as the paper claims, "
            "though from one random start only.",
        )
    return _Conclusion(
        "The networks do not all win here, from one random start.",
        "The paper's claim that all three win on both squared and absolute error does not hold "
        "from this one random start.",
    )


def _over_all_runs(standing: Standing) -> _Conclusion:
    starts = f"{standing.held} of {standing.seeds} random starts"
    if standing.standing == "reproduces":
        return _Conclusion(
            "All three networks win here too.",
            f"All three networks win in {starts}, which supports the paper's claim.",
        )
    if standing.standing == "not reproduced":
        return _Conclusion(
            "We do not find that all three networks win.",
            f"All three networks win in {starts}, so we do not reproduce the paper's claim.",
        )
    if standing.standing == "depends":
        named = [_OPEN_CHOICES[point] for point in standing.depends_on if point in _OPEN_CHOICES]
        choices = listing(named) or "details of the method"
        briefly = choices if len(named) < 2 else "several details"
        return _Conclusion(
            f"Whether the networks win depends on {briefly}, which the paper leaves open.",
            f"Whether all three networks win depends on {choices}, which the paper leaves open.",
        )
    if standing.reason == PLACEBO_PASSES:
        return _Conclusion(
            "The networks win, but so do shuffled forecasts, so that shows no skill.",
            "All three networks usually win, but so do their forecasts with the timing shuffled, "
            "so the win is no evidence of skill.",
        )
    if standing.standing == "by chance":
        if not standing.held:
            starts += " and only now and then with other settings"
        return _Conclusion(
            "Whether all three networks win is a matter of chance.",
            f"All three networks win in {starts}, and we cannot tell such a win from luck.",
        )
    if standing.reason == BLIND:
        why = "Our test misses a nonlinearity that we built in"
    elif standing.reason == FEW_SEEDS:
        why = "This run has too few random starts"
    else:
        why = "We lack the authors' data"
    return _Conclusion(
        f"{why}, so the claim stays open.",
        f"{why}, so we can neither confirm nor refute the paper's claim.",
    )
