"""The finding on Kuan and Liu (1995): its row of the summary, and its opening sentences."""

import math
from typing import NamedTuple

from macronets.papers.kuan_liu.checks import checks, currencies_vary
from macronets.papers.kuan_liu.controls import MAIN_CLAIM
from macronets.papers.kuan_liu.design import design
from macronets.papers.kuan_liu.exhibit import exhibit, ratios
from macronets.papers.kuan_liu.further import further_results
from macronets.papers.kuan_liu.names import SUCCESSES, TABLES
from macronets.papers.kuan_liu.selected import Selection, random_walk_gaps
from macronets.papers.kuan_liu.settings import Settings
from macronets.papers.kuan_liu.wording import SHORT_NAMES, named
from macronets.replication.finding import Finding
from macronets.replication.judged import Judged
from macronets.replication.prose import against, counted, listing, out_of, percent, spelled
from macronets.replication.standing import BLIND, PLACEBO_PASSES, Standing

_THE_PAPER = (
    "The paper asks whether small neural networks forecast daily changes in five dollar exchange "
    "rates better than a random walk, which predicts no change.",
    "It reports that some networks significantly cut the error or predict the direction in all "
    f"three test periods, but only for {named(SUCCESSES)}.",
)
_PRICES = {
    "verbeek": "substitute prices",
    "noon": "substitute prices",
    "authors": "the prices supplied as the authors'",
}


class _Conclusion(NamedTuple):
    """What our result means for the paper's: for the summary's row, and as a last sentence."""

    line: str
    sentence: str


def finding(judged: Judged[Settings]) -> Finding:
    """What the paper claims, what this run gets, and why the two agree or differ."""
    paper = Selection.published(judged.published, judged.results.settings.significance)
    published = _size(paper) + _gains(list(SUCCESSES), len(TABLES))
    ours = Selection.ours(judged.results)
    if not ours.networks:
        lack = "This run has no network forecasts to test, as it lacks usable exchange rates."
        return Finding(published, "No result in this run", lack, [*_THE_PAPER, lack])

    conclusion = _conclusion(judged, ours)
    return Finding(
        published=published,
        ours=_size(ours) + _gains(ours.gainers, len(ours.currencies)) + _mark(judged),
        line=conclusion.line,
        sentences=[*_THE_PAPER, _our_result(judged, ours), *_reruns(judged), conclusion.sentence],
        checks=checks(judged),
        design=design(judged, ours),
        others=further_results(judged, ours),
        exhibit=exhibit(judged, ours),
        ratios=ratios(judged, ours),
    )


def _mark(judged: Judged[Settings]) -> str:
    """Where the networks win rests on the random walk's drift and on the days of no change."""
    return judged.mark("benchmark", "unchanged_days")


def _gains(gainers: list[str], total: int) -> str:
    """The currencies for which the networks win, for a cell of the summary."""
    if total == 1:
        return f"{'Some' if gainers else 'No'} significant gains for the one currency tested"
    some = spelled(len(gainers)) if gainers else "none"
    count = f"Significant gains in error or direction for {some} of {spelled(total)} currencies"
    return f"{count}: {listing(SHORT_NAMES[code] for code in gainers)}" if gainers else count


def _size(selection: Selection) -> str:
    """The start of that cell: how much the median network gains, over all currencies."""
    if math.isnan(selection.median_ratio):
        return ""
    return f"Median network's error {against(selection.median_ratio)} a random walk's. "


def _our_result(judged: Judged[Settings], ours: Selection) -> str:
    settings = judged.results.settings
    data = _PRICES[settings.sample.prices]
    if ours.periods != Selection.published(judged.published, settings.significance).periods:
        data += " and with another choice of test periods"
    opening = f"On {data}, we find such gains for"
    mark = _mark(judged)
    if not ours.gainers:
        return f"{opening} no currency{mark}."
    missed = [code for code in SUCCESSES if code in ours.currencies and code not in ours.gainers]
    exception = f", but not for {named(missed, 'or')}" if missed else ""
    return f"{opening} {named(ours.gainers)}{mark}{exception}."


def _reruns(judged: Judged[Settings]) -> list[str]:
    """A sentence on the other seeds, if any have run."""
    held, runs = judged.evidence.main.held(MAIN_CLAIM) if judged.evidence else (0, 0)
    if runs < 2:
        return []
    matches = f"matches the paper's in {out_of(held, runs, 'run')}"
    if currencies_vary(judged):
        return [f"Our list changes with the networks' random starting weights, and {matches}."]
    return [f"From different random starting weights, our list {matches}."]


def _conclusion(judged: Judged[Settings], ours: Selection) -> _Conclusion:
    """By the first obstacle to a test, or else by how the test comes out."""
    missing = [code for code in TABLES.values() if code not in ours.currencies]
    if missing:
        return _Conclusion(
            f"This run lacks {spelled(len(missing))} of the paper's five currencies, so it can "
            "neither confirm nor refute its result.",
            f"This neither confirms nor refutes the paper, because the run lacks {named(missing)}.",
        )
    if judged.claims[MAIN_CLAIM].untestable:
        return _on_other_prices(judged)
    standing = judged.standings.get(MAIN_CLAIM)
    if standing is None:
        return _from_one_run(judged)
    if standing.standing == "untestable":
        return _from_a_weak_test(standing)
    if standing.standing == "by chance":
        return _by_chance(standing)
    if standing.standing == "depends":
        return _by_a_choice(judged, standing)
    return _from_many_runs(judged, standing)


def _on_other_prices(judged: Judged[Settings]) -> _Conclusion:
    gap = percent(max(random_walk_gaps(judged.results).values()))
    if judged.results.settings.sample.prices == "authors":
        doubt = "This run's data differ too much from the paper's to confirm or refute its result."
        reason = "even our random walk's error differs from the paper's"
    else:
        doubt = "We lack the authors' prices, so we can neither confirm nor refute their result."
        reason = "we lack its prices, and on ours even the random walk's error differs"
    line = f"{doubt} On ours, even the random walk's error is up to {gap} off its published value."
    if currencies_vary(judged):
        line += f" Which currencies show gains{_mark(judged)} also changes with the random start."
    return _Conclusion(
        line, f"This neither confirms nor refutes the paper: {reason} by up to {gap}."
    )


def _from_one_run(judged: Judged[Settings]) -> _Conclusion:
    if judged.claims[MAIN_CLAIM].verdict == "holds":
        return _Conclusion(
            f"We find the same two currencies{_mark(judged)}. This is one run from one draw of "
            "the networks' starting weights, so the agreement may be luck.",
            "This agrees with the paper, though a single random start cannot rule out luck.",
        )
    return _Conclusion(
        f"Our list of currencies differs from the paper's{_mark(judged)}. This is one run from one "
        "draw of the networks' starting weights, so the difference may be luck.",
        "This differs from the paper, though a single random start cannot rule out luck.",
    )


def _from_a_weak_test(standing: Standing) -> _Conclusion:
    if standing.reason == BLIND:
        reason = "the test often fails to single out that pair even when we plant an effect in it"
    else:
        reason = "the estimation is random and we have repeated it too few times"
    return _Conclusion(
        f"We can neither confirm nor refute the paper's pair of currencies, because {reason}.",
        f"We can neither confirm nor refute the paper's pair, because {reason}.",
    )


def _by_chance(standing: Standing) -> _Conclusion:
    if standing.reason == PLACEBO_PASSES:
        reason = "it also emerges from most shuffles of the days, which leave only a trend"
    else:
        reason = "it emerges in some of our runs and not in others"
    return _Conclusion(
        f"The paper's pair of currencies may be a matter of luck, because {reason}.",
        f"The paper's pair may be a matter of luck, because {reason}.",
    )


def _by_a_choice(judged: Judged[Settings], standing: Standing) -> _Conclusion:
    points = [p.in_words for p in judged.readings.points if p.name in standing.depends_on]
    brief = f"how we treat {points[0]}" if len(points) == 1 else counted(len(points), "choice")
    unsure = "where we cannot be sure of matching the authors"
    return _Conclusion(
        f"Whether we find the paper's two currencies depends on {brief}, {unsure}.",
        f"The answer depends on how we treat {listing(points)}, {unsure}.",
    )


def _from_many_runs(judged: Judged[Settings], standing: Standing) -> _Conclusion:
    runs = out_of(standing.held, standing.seeds, "run")
    count = f"We find the paper's pair in {runs} from different random starts"
    count += _mark(judged)
    if standing.standing == "reproduces":
        return _Conclusion(
            f"{count}, so its result holds here.", "So the paper's result holds on these prices."
        )
    if judged.results.settings.sample.prices == "authors":
        cause = "details of the estimation that the paper omits may explain the difference"
    else:
        cause = "we lack the authors' prices, which may explain the difference"
    return _Conclusion(
        f"{count}; {cause}.", f"So the paper's result does not hold here, though {cause}."
    )
