"""The paper's question, answered for other series or dates, and how a user's models fare."""

import math
from collections.abc import Mapping, Sequence
from itertools import product

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta.applied.description import IN_SENTENCES, design
from macronets.papers.kock_terasvirta.design import PRICE_RATIOS, PRICE_TABLES, WAYS
from macronets.papers.kock_terasvirta.duels import (
    ORIGINS_PER_HORIZON,
    Duel,
    average_ratio,
    duel,
    replaced_share,
)
from macronets.papers.kock_terasvirta.layout import LEVEL
from macronets.papers.kock_terasvirta.own_tables import Entrant, reference_selector
from macronets.papers.kock_terasvirta.panel import Panel, panels_of
from macronets.papers.kock_terasvirta.ranking import MODEL_NAMES, WAY_NAMES, mean_ratio, values_of
from macronets.papers.kock_terasvirta.scores import Scores
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.finding import Finding
from macronets.replication.prose import against, capitalised, counted, listing, percent, spelled
from macronets.replication.results import Results


def finding(results: Results[Settings]) -> Finding:
    panel = _main_panel(results)
    scores = panel.scores
    ratios = {name: average_ratio(scores, name) for name in results.settings.models.selectors}
    if not all(map(math.isfinite, ratios.values())):
        lack = "No series gives forecasts that can be compared over these dates."
        return Finding("", "No forecasts", lack, [lack], design=design(results, panel))

    order = sorted(ratios, key=lambda name: ratios[name])
    best = order[0]
    with_linear = duel(scores, best, "ar")
    ranking = _ranking({name: ratios[name] for name in order})
    linear = _against_linear(scores, with_linear)
    return Finding(
        published="",
        ours=f"{MODEL_NAMES[best]}: error {against(ratios[best])} the benchmark's",
        line=f"{ranking} {linear}",
        sentences=[
            _question(results, panel),
            ranking,
            linear,
            _chance(scores, with_linear, len(order)),
            _filters(scores, best),
        ],
        checks=_checks(scores, order),
        design=design(results, panel),
        exhibit=_exhibit(results, panel),
    )


def _main_panel(results: Results[Settings]) -> Panel:
    return next(iter(panels_of(results).values()))


def _subject(results: Results[Settings], panel: Panel) -> str:
    if results.application.on_other_series:
        return panel.subject
    return f"consumer prices ({panel.in_words})"


def _question(results: Results[Settings], panel: Panel) -> str:
    horizons = panel.scores.horizons
    ahead = f"{listing(map(str, horizons))} {'month' if horizons == [1] else 'months'} ahead"
    ways = counted(len(results.settings.models.selectors), "automatic way")
    origins = panel.scores.origins
    return (
        f"We make forecasts for {_subject(results, panel)}, {ahead}, from origins between "
        f"{min(origins)} and {max(origins)}, with neural networks that are built in {ways}."
    )


def _ranking(ratios: Mapping[str, float]) -> str:
    """`ratios` are in rising order."""
    best, *others = ratios
    name = capitalised(IN_SENTENCES[best])
    error = f"an error {against(ratios[best])} that of the linear benchmark"
    if not others:
        return f"{name} has {error}."
    worst = others[-1]
    if ratios[worst] == ratios[best]:
        return f"They all have {error}."
    return (
        f"{name} does best among them, with {error}, and {IN_SENTENCES[worst]} does worst, "
        f"at {against(ratios[worst])} it."
    )


def _against_linear(scores: Scores, outcome: Duel) -> str:
    linear = (
        "A linear autoregression that is fitted like the networks, to both levels and changes, has "
        f"an error {against(average_ratio(scores, 'ar'))} the benchmark's"
    )
    if outcome.ratio < 1:
        return f"{linear}, and the best network's is {against(outcome.ratio)} that."
    return f"{linear}, so no network improves on it."


def _chance(scores: Scores, outcome: Duel, count: int) -> str:
    gap = "The gap between that autoregression and the best network"
    if math.isnan(outcome.pvalue):
        least = ORIGINS_PER_HORIZON * max(scores.horizons)
        return f"{gap} may be chance: a test needs {least} origins, and this run has fewer."
    # Bonferroni's bound, since the network was picked for its result.
    pvalue = min(count * outcome.pvalue, 1.0)
    verdict = "is significant" if pvalue < LEVEL else "could be chance"
    picked = f", allowing for the pick of one among {spelled(count)}" if count > 1 else ""
    return f"{gap} {verdict} ({_p(pvalue)}{picked})."


def _p(pvalue: float) -> str:
    return "p < 0.001" if pvalue < 0.001 else f"p = {pvalue:.3f}"


def _filters(scores: Scores, model: str, whose: str = "the best network's") -> str:
    share = replaced_share(scores, model)
    if not share:
        return f"The filter for implausibly large changes replaces none of {whose} forecasts."
    unfiltered = against(average_ratio(scores, model, "unfiltered"))
    return (
        f"A filter for implausibly large changes replaces {percent(share)} of {whose} forecasts, "
        f"and without it the error is {unfiltered} the benchmark's."
    )


def _tested(outcome: Duel) -> str:
    if math.isnan(outcome.pvalue):
        return "too few origins for a test"
    verdict = "significant" if outcome.pvalue < LEVEL else "not significant"
    return f"{verdict}, {_p(outcome.pvalue)}"


def _checks(scores: Scores, order: Sequence[str]) -> list[str]:
    checks = []
    if len(order) > 1:
        best, second = order[:2]
        outcome = duel(scores, best, second)
        checks.append(
            f"The error of {IN_SENTENCES[best]} is {against(outcome.ratio)} that of the "
            f"runner-up, {IN_SENTENCES[second]} ({_tested(outcome)}). Some method always comes "
            "first, and this comparison does not allow for that."
        )
    tests = len(order) * len(WAYS) * len(scores.horizons) * len(scores.series)
    checks.append(
        "A p-value on this page is from Diebold and Mariano's test of squared errors, averaged "
        "over ways, horizons and series, which allows for overlapping forecasts. The tables keep "
        f"the paper's signed-rank tests, which do not. They test the networks {tests} times at "
        f"{LEVEL:.0%}, so chance would give about {tests * LEVEL:.0f} marks, or more."
    )
    return checks


def _exhibit(results: Results[Settings], panel: Panel) -> Table:
    table = Table(
        "main",
        f"Errors in forecasting {_subject(results, panel)}, relative to the linear benchmark's",
        ["Method"],
        MODEL_NAMES | {"_".join(w): name for w, name in WAY_NAMES.items()} | {"average": "Average"},
        [
            "A cell is a root mean squared error over the benchmark's, averaged over the horizons, "
            "so below 1 is better. The benchmark is the linear autoregression on changes, "
            "iterated. A linear forecast replaces any implausibly large change.",
            panel.coverage,
        ],
    )
    ran = {*results.settings.models.selectors, "ar"}
    models = [name for name in MODEL_NAMES if name in ran]
    for model in results.application.entered:
        Entrant(model, panel).enter(table)
        models.append(model.key)
    columns = {"average": PRICE_RATIOS} | {"_".join(way): (PRICE_TABLES[way],) for way in WAYS}
    values = values_of(results)
    for name, (column, tables) in product(models, columns.items()):
        table.set(name, column, mean_ratio(values, name, tables), reason="it has no forecasts")
    return table


def on_own_models(results: Results[Settings]) -> list[str]:
    """A paragraph on each, for the series of the finding."""
    panel = _main_panel(results)
    entrants = [Entrant(model, panel) for model in results.application.entered]
    paragraphs = [_fares(entrant, results) for entrant in entrants]
    if len(entrants) > 1:
        paragraphs.append("These comparisons do not allow for the number of models that you tried.")
    return paragraphs


def _fares(entrant: Entrant, results: Results[Settings]) -> str:
    scores = entrant.panel.scores
    key = entrant.model.key
    ratio = average_ratio(scores, key)
    if math.isnan(ratio):
        return f"{entrant.label} has no forecasts that can be scored."
    said = [
        f"{entrant.label} enters as a {entrant.role}. For {_subject(results, entrant.panel)} its "
        f"error is {against(ratio)} the benchmark's, on average over ways of forecasting and "
        "horizons."
    ]
    for rival in ("ar", reference_selector(results.settings)):
        outcome = duel(scores, key, rival)
        if not math.isnan(outcome.ratio):
            name = IN_SENTENCES[rival]
            said.append(f"It is {against(outcome.ratio)} that of {name} ({_tested(outcome)}).")
    said.append(_filters(scores, key, "its"))
    if entrant.failure:
        said.append("These comparisons cover only the dates at which it gave a forecast.")
    return " ".join(said)
