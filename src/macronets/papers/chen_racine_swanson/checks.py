"""How far to trust the main result: other random starts, other data, and the two controls."""

import math
import statistics
from collections.abc import Iterable
from typing import NamedTuple

from macronets.papers.chen_racine_swanson.accuracy import SquaredErrors, error_text
from macronets.papers.chen_racine_swanson.controls import NETWORKS_WIN
from macronets.papers.chen_racine_swanson.quantities import EACH_FMSE, FMSE, RATIO, THREE_LAGS
from macronets.papers.chen_racine_swanson.settings import Settings
from macronets.papers.chen_racine_swanson.shares import MOST_OTHER_UNITS
from macronets.replication.evidence import Evidence, Spread
from macronets.replication.judged import Judged
from macronets.replication.prose import against, counted, out_of, spelled
from macronets.replication.readings import Quantity, Reading

_SELDOM = 0.1  # the share of placebo trials up to which luck is said to pass the test seldom


class Revisions(NamedTuple):
    """The linear model's least and greatest mean squared error over the releases of the data.

    `outweigh_models` is whether those two are further apart than any two models on one release.
    """

    releases: int
    least: float
    greatest: float
    outweigh_models: bool


def median_of(spread: Spread, quantity: Quantity) -> float:
    """The median over the seeds, or NaN if none has the quantity."""
    return statistics.median(spread.values(quantity) or [math.nan])


def revisions(judged: Judged[Settings]) -> Revisions | None:
    """None unless two releases have run that differ in their revisions and not in their span."""
    if judged.evidence is None:
        return None
    settings = judged.results.settings
    spreads = [
        spread
        for spread in _varying(judged.evidence, "data")
        if _keeps_the_span(spread.variant.choices[0][1])
    ]
    if settings.vintage is None or settings.spliced_to:
        spreads.append(judged.evidence.main)
    releases = [[median_of(spread, error) for error in EACH_FMSE] for spread in _distinct(spreads)]
    if len(releases) < 2:
        return None
    linear = [errors[0] for errors in releases]
    between_models = max(max(errors) / min(errors) for errors in releases)
    between_releases = max(linear) / min(linear)
    return Revisions(len(releases), min(linear), max(linear), between_releases > between_models)


def checks(judged: Judged[Settings]) -> list[str]:
    """Up to three paragraphs. A sentence whose runs are missing is left out."""
    evidence = judged.evidence
    if evidence is None:
        return []
    paragraphs = [
        [_random_starts(evidence), _other_methods(evidence)],
        [_revisions(judged), _other_data(judged, evidence), _three_lags(judged)],
        [_placebo(judged), _planted(judged)],
    ]
    return [" ".join(filter(None, sentences)) for sentences in paragraphs if any(sentences)]


def _varying(evidence: Evidence, *points: str) -> list[Spread]:
    return [spread for spread in evidence.others if spread.variant.choices[0][0].name in points]


def _keeps_the_span(reading: Reading) -> bool:
    """Later tables of vintages start in 1959 unless they are spliced, which moves errors too."""
    changes = reading.settings
    moves_dates = any(changes.get(key) for key in ("start", "first_origin", "last_origin"))
    return not moves_dates and (not changes.get("vintage") or bool(changes.get("spliced_to")))


def _distinct(spreads: Iterable[Spread]) -> list[Spread]:
    """One for each set of data that has all its errors. The linear model tells the sets apart.

    Without the 1995Q4 vintage, the main data are the 2008 vintage, which also runs by name.
    """
    complete = (s for s in spreads if all(0 < median_of(s, e) < math.inf for e in EACH_FMSE))
    by_linear_error = {round(median_of(spread, FMSE["linear"]), 8): spread for spread in complete}
    return list(by_linear_error.values())


def _random_starts(evidence: Evidence) -> str:
    ratios = evidence.main.values(RATIO)
    if len(ratios) < 2:
        return ""
    held, starts = evidence.main.held(NETWORKS_WIN)
    return (
        f"Fitting starts from random weights. Over {len(ratios)} such starts, the networks' "
        f"squared error runs from {against(min(ratios))} to {against(max(ratios))} the linear "
        f"model's (median: {against(statistics.median(ratios))}). The claim that all three win on "
        f"squared and absolute error holds in {out_of(held, starts, 'start')}."
    )


def _other_methods(evidence: Evidence) -> str:
    counts = [spread.held(NETWORKS_WIN) for spread in _varying(evidence, "bounds", "fitting")]
    runs = sum(tested for _, tested in counts)
    if not runs:
        return ""
    held = out_of(sum(held for held, _ in counts), runs, "run")
    return f"With other weight limits or fitting methods, the claim holds in {held}."


def _revisions(judged: Judged[Settings]) -> str:
    found = revisions(judged)
    if found is None:
        return ""
    return (
        f"Across {spelled(found.releases)} releases of the full series, the linear model's mean "
        f"squared error runs from {error_text(found.least)} to {error_text(found.greatest)}."
    )


def _other_data(judged: Judged[Settings], evidence: Evidence) -> str:
    others = _varying(evidence, "data")
    versions = _distinct([*others, evidence.beside(others[0])]) if others else []
    if len(versions) < 2:
        return ""
    wins = sum(median_of(spread, RATIO) < 1 for spread in versions)
    terms = min(judged.results.settings.network.max_units, MOST_OTHER_UNITS)
    return (
        f"We tried {spelled(len(versions))} combinations of release and sample, with networks of "
        f"up to {counted(terms, 'nonlinear term')}. In the median run, they beat the linear "
        f"model in {out_of(wins, len(versions), 'case')}."
    )


def _three_lags(judged: Judged[Settings]) -> str:
    error = judged.ours(THREE_LAGS)
    if not math.isfinite(error):
        return ""
    sentence = f"With three lags†, our linear model's mean squared error is {error_text(error)}"
    if error < min(SquaredErrors.reproduced(judged.results).each_network):
        return f"{sentence}, below each of our networks'."
    return f"{sentence}."


def _placebo(judged: Judged[Settings]) -> str:
    passed, trials = judged.placebo(NETWORKS_WIN)
    if not trials:
        return ""
    if passed > trials / 2:
        lesson = "so passing it shows no skill"
    elif passed > _SELDOM * trials:
        lesson = "so luck alone can pass it"
    elif trials < 1 / _SELDOM:
        lesson = "which is too few trials to judge by"
    else:
        lesson = "so luck seldom passes it"
    return (
        "To check the test itself, we shuffled the networks' departures from the linear forecast "
        f"over time. The claim then held in {out_of(passed, trials, 'trial')}, {lesson}."
    )


def _planted(judged: Judged[Settings]) -> str:
    passed, trials = judged.planted(NETWORKS_WIN)
    if not trials:
        return ""
    if passed > trials / 2:
        lesson = "but that effect is larger than the paper's"
    else:
        lesson = "so the test can miss even a large effect"
    return (
        "On simulated inflation with a built-in nonlinearity, the claim held in "
        f"{out_of(passed, trials, 'trial')}, {lesson}."
    )
