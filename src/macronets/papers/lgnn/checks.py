"""The finding's paragraphs on how far to trust it: other starts, other slopes and the controls."""

import statistics

from macronets.papers.lgnn.claims import BEATS_LINEAR
from macronets.papers.lgnn.contest import Contest
from macronets.papers.lgnn.controls import LOWEST
from macronets.papers.lgnn.quantities import LINEAR, RMSE
from macronets.papers.lgnn.readings import GENTLE
from macronets.papers.lgnn.settings import Settings
from macronets.replication.admission import is_probe, ruled_out
from macronets.replication.evidence import Evidence, Spread
from macronets.replication.judged import Judged
from macronets.replication.prose import is_too_few, out_of
from macronets.replication.variants import AFTER_RESULTS

_SIGNIFICANT = 0.05


def starts_matching(judged: Judged[Settings], printed: Contest) -> tuple[int, int]:
    """The main reading's seeds under which the RMSE is as low as the paper's, and all of them."""
    errors = judged.evidence.main.values(RMSE) if judged.evidence else []
    return sum(map(printed.is_matched_by, errors)), len(errors)


def _under_other_settings(evidence: Evidence) -> list[Spread]:
    """The runs of other readings that the paper's text and its printed numbers allow."""
    return [
        spread
        for spread in evidence.others
        if not (is_probe(spread, evidence) or ruled_out(spread, evidence))
    ]


def errors_under_other_settings(judged: Judged[Settings]) -> list[float]:
    """The network's RMSE from each start of those runs."""
    spreads = _under_other_settings(judged.evidence) if judged.evidence else []
    return [error for spread in spreads for error in spread.values(RMSE)]


def checks(judged: Judged[Settings], printed: Contest, comparable: bool) -> list[str]:
    """Up to three paragraphs, or none if robustness has not run."""
    evidence = judged.evidence
    if evidence is None:
        return []
    target = printed if comparable else None
    paragraphs = [
        _on_starts(evidence.main, target),
        [*_on_slopes(evidence, target), *_on_the_kindest_settings(evidence)],
        [*_on_placebo(judged), *_on_planted(judged), *_on_printed_lead(judged, printed)],
    ]
    return [" ".join(sentences) for sentences in paragraphs if sentences]


def _on_starts(main: Spread, printed: Contest | None) -> list[str]:
    errors = main.values(RMSE)
    if len(errors) < 2 or not main.values(LINEAR):
        return []
    published = f" and {printed.rmse['l2gnn']:.1f} in the paper" if printed else ""
    return [
        f"Over {len(errors)} random starts, the network's median error is "
        f"{main.median(RMSE):.1f}, against {main.median(LINEAR):.1f} for the linear "
        f"model{published}.",
        f"Its lowest error is {min(errors):.1f}.",
        f"It beats the linear model from {out_of(*main.held(BEATS_LINEAR), 'start')}, and every "
        f"rival from {main.held(LOWEST)[0] or 'none'}.",
    ]


def _on_slopes(evidence: Evidence, printed: Contest | None) -> list[str]:
    """The runs that differ from the main reading in the grid of starting slopes alone."""
    grids = {
        spread.variant.choices[0][1].name: spread
        for spread in evidence.others
        if [point.name for point, _ in spread.variant.choices] == ["slopes"] and spread.values(RMSE)
    }
    gentle = grids.pop(GENTLE, None)
    sentences = []
    if gentle:
        errors = gentle.values(RMSE)
        measured = f"median error over {len(errors)} starts" if len(errors) > 1 else "error"
        sentence = f"With gentle switches the {measured} is {statistics.median(errors):.1f}"
        if gentle.values(LINEAR) and gentle.median(RMSE) > gentle.median(LINEAR):
            sentence += ", worse than the linear model's"
        sentences.append(f"{sentence}.")
    if grids and printed:
        errors = [error for spread in grids.values() for error in spread.values(RMSE)]
        matching = out_of(sum(map(printed.is_matched_by, errors)), len(errors), "start")
        mark = AFTER_RESULTS if any(s.variant.after_results for s in grids.values()) else ""
        sentences.append(f"With our other settings, {matching}{mark} matched the paper's error.")
    if not sentences:
        return []
    opening = (
        "The paper does not say how sharply the network switches between its linear models when "
        "estimation begins."
    )
    return [opening, *sentences]


def _on_the_kindest_settings(evidence: Evidence) -> list[str]:
    counts = [spread.held(LOWEST) for spread in _under_other_settings(evidence)]
    won, starts = max(counts, key=lambda count: count[0] / max(count[1], 1), default=(0, 0))
    if not won:
        return []
    return [
        "Under the most favourable of the other settings that the paper allows, the network beats "
        f"every rival from {out_of(won, starts, 'start')}."
    ]


def _on_placebo(judged: Judged[Settings]) -> list[str]:
    won, runs = judged.placebo(LOWEST)
    if not runs:
        return []
    if 2 * won > runs:
        meaning = "so a win takes no skill"
    elif won / runs > _SIGNIFICANT:
        meaning = "so luck alone can produce a win"
    elif is_too_few(runs, _SIGNIFICANT):
        meaning = "which are too few to judge by"
    else:
        meaning = "so luck alone seldom produces a win"
    return [
        "To check the contest itself, we shuffled each year's forecasts among the models.",
        f"The network then won {out_of(won, runs, 'trial')}, {meaning}.",
    ]


def _on_planted(judged: Judged[Settings]) -> list[str]:
    won, runs = judged.planted(LOWEST)
    if not runs:
        return []
    meaning = "the contest can detect the true model" if 2 * won > runs else "a defeat says little"
    return [
        f"On series simulated from such a network it won {out_of(won, runs, 'trial')}, "
        f"so {meaning}."
    ]


def _on_printed_lead(judged: Judged[Settings], printed: Contest) -> list[str]:
    """The Diebold-Mariano test on the forecasts that the paper prints."""
    runner_up = min(printed.rivals, key=printed.rmse.__getitem__)
    cell = judged.results.tables["printed"].cells.get((runner_up, "p_value"))
    if cell is None or not isinstance(cell.value, float):
        return []
    significant = "significant" if cell.value < _SIGNIFICANT else "not significant"
    return [
        f"In the paper's own forecasts, the lead over the runner-up is {significant} "
        f"(p = {cell.value:.2f})."
    ]
