"""Whether networks beat a random walk on a run's own series, and how the user's models fare."""

import math
from statistics import median
from typing import NamedTuple

from macronets.exhibits.table import Table
from macronets.papers.kuan_liu.applied.choices import choices
from macronets.papers.kuan_liu.names import CURRENCIES, DRIFT
from macronets.papers.kuan_liu.own_scores import OwnScore, own_scores
from macronets.papers.kuan_liu.scores import Score, Scores, ranking, score
from macronets.papers.kuan_liu.selected import Selection
from macronets.papers.kuan_liu.settings import Settings
from macronets.papers.kuan_liu.wording import the
from macronets.replication.application import OwnModel
from macronets.replication.finding import Finding
from macronets.replication.prose import against, capitalised, counted, listing, out_of, spelled
from macronets.replication.results import Results

_COLUMNS = {
    "ratio": "Median error over the random walk's",
    "drift": "The same for the average past change",
    "networks": "Networks tested",
    "lower": "With a significantly lower error",
    "direction": "That predict the direction",
    "periods": "Test periods with such a gain",
}


class _Evidence(NamedTuple):
    """The tests of the selected networks that are defined, each with its series and p-value."""

    errors: list[tuple[str, float]]
    directions: list[tuple[str, float]]
    level: float

    @property
    def total(self) -> int:
        return len(self.errors) + len(self.directions)

    @property
    def significant(self) -> int:
        return sum(pvalue <= self.level for _, pvalue in (*self.errors, *self.directions))

    def firm(self, tests: list[tuple[str, float]]) -> list[str]:
        """The series with a test that passes Bonferroni's bound, which needs no independence."""
        return list(dict.fromkeys(code for code, p in tests if p * self.total <= self.level))


def finding(results: Results[Settings]) -> Finding:
    """The paper's question, answered for this run's series and dates."""
    ours = Selection.ours(results)
    if not ours.networks:
        lack = "This run has no network forecasts to test, as it lacks prices for its dates."
        return Finding("", "No result in this run", lack, [lack], design=choices(results))
    names = _names(results)
    scores = score(results)
    evidence = _evidence(results, scores)
    subjects = listing(names[code] for code in ours.currencies)
    conclusion = _conclusion(evidence, names, ours)
    size = f"{against(ours.median_ratio)} the random walk's"
    return Finding(
        published="",
        ours=f"Median error {size}",
        line=conclusion,
        sentences=[
            f"We ask whether small neural networks forecast the daily change in {subjects} better "
            "than a random walk.",
            f"Of the {len(ours.networks)} networks that we select and test, the median one has a "
            f"root mean squared error {size}.",
            _gains(ours, names, evidence.level),
            f"In all, {out_of(evidence.significant, evidence.total, 'test')} "
            f"{'is' if evidence.significant <= 1 else 'are'} significant, where chance alone would "
            f"give up to {evidence.level * evidence.total:.1f} on average.",
            conclusion,
        ],
        checks=_checks(ours, scores, names, evidence.level),
        design=choices(results),
        exhibit=_exhibit(results, ours, scores),
    )


def _names(results: Results[Settings]) -> dict[str, str]:
    """What a sentence calls each series."""
    if results.application.on_other_series:
        return {subject.key: subject.label for subject in results.application.subjects}
    return {code: the(code) for code in results.settings.currencies}


def _evidence(results: Results[Settings], scores: Scores) -> _Evidence:
    evidence = _Evidence([], [], results.settings.significance)
    for (code, _, days, rank), model in ranking(results).items():
        if rank > results.settings.networks.selected:
            continue
        found = scores[code, days, model, "nls"]
        if found.mizrach.defined:
            evidence.errors.append((code, found.mizrach.pvalue))
        if found.timing.defined:
            evidence.directions.append((code, found.timing.pvalue))
    return evidence


def _gains(ours: Selection, names: dict[str, str], level: float) -> str:
    gain = f"significantly cuts the error or predicts the direction, at the {level:.0%} level"
    if not any(network.lower or network.timing for network in ours.networks):
        return f"No network {gain}."
    if len(ours.currencies) == 1:
        periods = out_of(ours.periods_with_a_gain, len(ours.periods), "test period")
        return f"In {periods}, some network {gain}."
    if not ours.gainers:
        return f"Some network {gain}, but for no series in every test period."
    gainers = listing(names[code] for code in ours.gainers)
    return f"For {gainers}, in every test period some network {gain}."


def _conclusion(evidence: _Evidence, names: dict[str, str], ours: Selection) -> str:
    firm = {
        "has a lower error": evidence.firm(evidence.errors),
        "predicts the direction": evidence.firm(evidence.directions),
    }
    wins = []
    for what, codes in firm.items():
        if codes:
            where = f" for {listing(names[c] for c in codes)}" if len(ours.currencies) > 1 else ""
            wins.append(what + where)
    if wins:
        return (
            "Even allowing for the number of tests, in at least one period some network "
            f"{', and some network '.join(wins)}."
        )
    if evidence.significant:
        return (
            "No gain stays significant once we allow for the number of tests, so there is no firm "
            "evidence that the networks beat the random walk."
        )
    return "So there is no evidence that the networks beat the random walk."


def _checks(ours: Selection, scores: Scores, names: dict[str, str], level: float) -> list[str]:
    checks = [
        "We allow for the number of tests by Bonferroni's rule, which divides the level among "
        "them. It is cautious, since the networks resemble one another and share their test days. "
        "For the same reason, significant results come in clusters even by chance."
    ]
    trending = [
        names[code]
        for code in ours.currencies
        if any(scores[code, n, DRIFT, "ml"].mizrach.pvalue < level for n in ours.of(code).periods)
    ]
    if trending:
        checks.append(
            f"For {listing(trending)}, the average past change also beats the random walk "
            "significantly in some period. So a network's lower error may reflect only a trend."
        )
    return checks


def _exhibit(results: Results[Settings], ours: Selection, scores: Scores) -> Table:
    settings = results.settings
    note = (
        "Errors are root mean squared errors of the daily change, and medians are over the test "
        f"periods and the selected networks. Tests are one-sided, at {settings.significance:.0%}."
    )
    title = "The selected networks against the random walk"
    table = Table("main", title, ["Series"], dict(_COLUMNS), [note])
    titles = {subject.key: subject.label for subject in results.application.subjects}
    for code in ours.currencies:
        own = ours.of(code)
        row = f"series_{code}"  # a user's key could be that of a column
        table.labels[row] = titles.get(code) or capitalised(CURRENCIES[code].name)
        table.set(row, "ratio", own.median_ratio, reason="it is undefined")
        drift = median(scores[code, days, DRIFT, "ml"].ratio for days in own.periods)
        table.set(row, "drift", drift, reason="it is undefined")
        table.set(row, "networks", len(own.networks), ".0f")
        table.set(row, "lower", sum(network.lower for network in own.networks), ".0f")
        table.set(row, "direction", sum(network.timing for network in own.networks), ".0f")
        table.set(row, "periods", f"{own.periods_with_a_gain} of {len(own.periods)}")
    return table


def on_own_models(results: Results[Settings]) -> list[str]:
    """A paragraph on each of the user's models."""
    scores = own_scores(results)
    level = results.settings.significance
    return [
        _on_model(
            model, {key[:2]: own for key, own in scores.items() if key[2] == model.key}, level
        )
        for model in results.application.models
    ]


def _on_model(model: OwnModel, periods: dict[tuple[str, int], OwnScore], level: float) -> str:
    walk = _with_ratios([own.score for own in periods.values()])
    if not walk:
        return f"Your model {model.name} gave no forecast that can be scored."
    network = _with_ratios([own.against_network for own in periods.values()])
    size = f"{against(median(found.ratio for found in walk))} the random walk's"
    if network:
        size += f", and {against(median(s.ratio for s in network))} the best-ranked network's"
    lower = sum(found.mizrach.pvalue < level for found in walk)
    higher = sum(found.mizrach.pvalue > 1 - level for found in walk)
    timed = sum(found.timing.pvalue <= level for found in walk)
    sentences = [
        f"Over {counted(len(walk), 'test period')}, the median root mean squared error of your "
        f"model {model.name} is {size}.",
        f"At the {level:.0%} level, its error is significantly below the random walk's in "
        f"{_some(lower)} of them and above it in {_some(higher)}, and it predicts the "
        f"direction in {_some(timed)}.",
        f"Chance alone would make each count up to {level * len(walk):.1f} on average.",
    ]
    if any(own.days < days for (_, days), own in periods.items()):
        sentences.append("Each comparison covers only the days on which it gave a forecast.")
    return " ".join(sentences)


def _some(count: int) -> str:
    return spelled(count) if count else "none"


def _with_ratios(scores: list[Score | None]) -> list[Score]:
    return [found for found in scores if found and not math.isnan(found.ratio)]
