"""Whether the networks improve on the linear model in this run, and how a user's models fare."""

import math
from collections.abc import Mapping, Sequence

from macronets.papers.chen_racine_swanson.accuracy import SquaredErrors, error_text
from macronets.papers.chen_racine_swanson.applied.cases import cases
from macronets.papers.chen_racine_swanson.applied.comparisons import Comparison, compare, exhibit
from macronets.papers.chen_racine_swanson.applied.description import checks, design, label_of
from macronets.papers.chen_racine_swanson.applied.tables import joined
from macronets.papers.chen_racine_swanson.scores import Run, errors_of, own_errors
from macronets.papers.chen_racine_swanson.settings import NAMES, NETWORKS
from macronets.replication.application import OwnModel
from macronets.replication.finding import Finding
from macronets.replication.prose import against, counted, listing, out_of, spelled

# With fewer forecasts, the normal distribution rejects equal accuracy far too often.
_FEW_FORECASTS = 20
_MOST_NAMED = 3


def finding(results: Run) -> Finding:
    """The paper's question, answered for the run's own series and dates."""
    every = cases(results)
    scored = [case for case in every if SquaredErrors.reproduced(case).comparable]
    opening = (
        f"We forecast inflation one quarter ahead for {_named(every)}, with a linear model of its "
        "own past and the output gap, and with three versions that add a small neural network."
    )
    if not scored:
        line = "This run has no forecast errors that can be compared."
        return Finding(
            "", "Not computed in this run", line, [opening, line], design=design(results)
        )
    by_series = {label_of(case): [compare(case, model) for model in NETWORKS] for case in scored}
    comparisons = [comparison for own in by_series.values() for comparison in own]
    conclusion = _conclusion(by_series)
    errors = _one_series(scored[0]) if len(every) == 1 else _several_series(scored)
    return Finding(
        published="",
        ours=f"Networks' error {_range([_ratio(case) for case in scored])} the linear model's",
        line=conclusion,
        sentences=[opening, errors, _wins(comparisons), _tests(comparisons), conclusion],
        checks=checks(results),
        design=design(results),
        exhibit=joined([exhibit(case) for case in every], results.application.subjects),
    )


def _named(every: Sequence[Run]) -> str:
    return listing(map(label_of, every)) if len(every) <= _MOST_NAMED else f"{len(every)} series"


def _ratio(case: Run) -> float:
    """The three networks are averaged, so that none is picked after the event."""
    return math.sqrt(SquaredErrors.reproduced(case).ratio)


def _range(ratios: Sequence[float]) -> str:
    least, most = against(min(ratios)), against(max(ratios))
    return least if least == most else f"from {least} to {most}"


def _one_series(case: Run) -> str:
    dates = errors_of(case, "mean").index
    linear = error_text(math.sqrt(SquaredErrors.reproduced(case).linear))
    return (
        f"Over {counted(len(dates), 'quarter')} from {dates[0]} to {dates[-1]}, the linear model's "
        f"error is {linear} percentage points, and the networks' is on average "
        f"{against(_ratio(case))} that."
    )


def _several_series(scored: Sequence[Run]) -> str:
    best, worst = min(scored, key=_ratio), max(scored, key=_ratio)
    first = f"{against(_ratio(best))} the linear model's for {label_of(best)}"
    if best is worst:
        return f"The networks' average error is {first}."
    return (
        f"The networks' average error runs from {first} to {against(_ratio(worst))} it for "
        f"{label_of(worst)}."
    )


def _wins(comparisons: Sequence[Comparison]) -> str:
    wins = sum(comparison.wins_on_both_losses for comparison in comparisons)
    return (
        "A network beats the linear model on both squared and absolute error in "
        f"{out_of(wins, len(comparisons), 'comparison')}."
    )


def _tested(comparisons: Sequence[Comparison]) -> list[Comparison]:
    return [comparison for comparison in comparisons if not math.isnan(comparison.statistic)]


def _tests(comparisons: Sequence[Comparison]) -> str:
    sides = [comparison.favours() for comparison in _tested(comparisons)]
    if not sides:
        return "No test of equal squared error could be computed."
    tests = f"Of {counted(len(sides), 'test')} of equal squared error"
    if not any(sides):
        return f"{tests}, none is significant at 5%."
    wins, losses = _favouring(sides.count(1)), _favouring(sides.count(-1))
    return f"{tests}, {wins} a network at 5% and {losses} the linear model."


def _favouring(count: int) -> str:
    return f"{spelled(count) if count else 'none'} {'favour' if count > 1 else 'favours'}"


def _conclusion(by_series: Mapping[str, Sequence[Comparison]]) -> str:
    tested = _tested([comparison for own in by_series.values() for comparison in own])
    sides = {
        label: {c.favours(len(tested)) for c in _tested(own)} for label, own in by_series.items()
    }
    found = []
    for side, verb in ((1, "improves"), (-1, "worsens")):
        if labels := [label for label, own in sides.items() if side in own]:
            where = f" for {listing(labels)}" if len(by_series) > 1 else ""
            found.append(f"at least one network {verb} the forecasts{where}")
    is_any_significant = any(comparison.favours() for comparison in tested)
    lead = "Allowing for the number of tests," if is_any_significant else "So"
    shown = ", and ".join(found) or "this run does not show that a network helps or harms"
    fewest = min(comparison.quarters for own in by_series.values() for comparison in own)
    if fewest >= _FEW_FORECASTS:
        return f"{lead} {shown}."
    doubt = f"a test on {counted(fewest, 'forecast')} is not reliable"
    return (
        f"{lead} it seems that {shown}, but {doubt}." if found else f"{lead} {shown}, and {doubt}."
    )


def on_own_models(results: Run) -> list[str]:
    """How the user's models were run, then a paragraph on each."""
    scored = [case for case in cases(results) if not own_errors(case).empty]
    if not scored:
        return ["This run has no forecasts to set your models beside."]
    how = (
        "Your models forecast the same quarters, and are refitted for each. A regressor gets "
        f"{counted(results.settings.max_lags, 'lag')} of inflation and of the output gap, "
        "unscaled and with no search among them. A forecaster gets the two series. Each test "
        "below is of squared error at 5%, with no allowance for their number."
    )
    return [how, *(_own_model(model, scored) for model in results.application.models)]


def _own_model(model: OwnModel, scored: Sequence[Run]) -> str:
    sentences = []
    for case in scored:
        where = f" for {label_of(case)}" if len(scored) > 1 else ""
        linear = compare(case, model.key)
        if math.isnan(linear.ratio):
            sentences.append(f"The model {model.name} has no error to compare{where}.")
            continue
        total = len(errors_of(case, "mean"))
        if linear.quarters < total:
            where += f", in the {linear.quarters} of {total} quarters that it forecast,"
        network = min(NETWORKS, key=lambda name: case.tables["1"].number(name, "fmse"))
        best = compare(case, model.key, network)
        sentence = f"The error of {model.name}{where} is {_beside(linear, 'the linear model')}"
        if not math.isnan(best.ratio):
            sentence += f", and {_beside(best, f'the best network, the {NAMES[network].lower()}')}"
        sentences.append(f"{sentence}.")
    return " ".join(sentences)


def _beside(comparison: Comparison, rival: str) -> str:
    if math.isnan(comparison.statistic):
        test = "untested"
    else:
        test = "significant" if comparison.favours() else "not significant"
        if comparison.favours() and comparison.quarters < _FEW_FORECASTS:
            test += ", but on too few forecasts to rely on"
    return f"{against(comparison.ratio)} that of {rival} ({test})"
