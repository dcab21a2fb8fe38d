"""How far to trust the finding: other seeds and prices, the trend, and the two controls."""

from collections.abc import Callable
from contextlib import suppress

from macronets.papers.kuan_liu.controls import MAIN_CLAIM, PLACEBO
from macronets.papers.kuan_liu.names import TABLES
from macronets.papers.kuan_liu.quantities import PAPERS_NETWORKS, Counts, counts_at
from macronets.papers.kuan_liu.settings import Settings
from macronets.papers.kuan_liu.wording import named, the
from macronets.replication.evidence import Evidence, NoEvidence, Spread
from macronets.replication.judged import Judged
from macronets.replication.prose import is_too_few, listing, out_of
from macronets.replication.variants import AFTER_RESULTS

_RARE = 0.1  # the share of placebo runs up to which luck is said to be seldom enough


def checks(judged: Judged[Settings]) -> list[str]:
    """Up to three paragraphs. A sentence whose runs are absent is left out."""
    if judged.evidence is None:
        return []
    write = _Checks(judged, judged.evidence)
    paragraphs = (
        _paragraph(write.seeds, write.noon_rates),
        _paragraph(write.trend),
        _paragraph(write.placebo, write.any_pair, write.planted),
    )
    return [paragraph for paragraph in paragraphs if paragraph]


def currencies_vary(judged: Judged[Settings]) -> bool:
    """Whether the networks win for some currency under one seed and not under another."""
    if judged.evidence is None:
        return False
    counts = counts_at(judged.results.settings.significance)
    tallies = _tallies(judged.evidence.main, counts).values()
    return any(0 < gained < runs for gained, runs in tallies)


def _tallies(spread: Spread, counts: Counts) -> dict[str, tuple[int, int]]:
    """By currency, the runs in which the networks win for it, and all its runs."""
    passes = zip(TABLES.values(), map(spread.values, counts.by_currency), strict=True)
    return {code: (int(sum(runs)), len(runs)) for code, runs in passes if runs}


def _paragraph(*writers: Callable[[], str]) -> str:
    sentences = []
    for write in writers:
        with suppress(NoEvidence):
            sentences.append(write())
    return " ".join(filter(None, sentences))


class _Checks:
    """A method for each check, which gives its sentences or none."""

    def __init__(self, judged: Judged[Settings], evidence: Evidence) -> None:
        self.judged = judged
        self.evidence = evidence
        self.settings = judged.results.settings
        self.counts = counts_at(self.settings.significance)

    def _with_lower_error(self, spread: Spread) -> str:
        return f"{spread.median(self.counts.lower_error) / PAPERS_NETWORKS:.0%}"

    def seeds(self) -> str:
        tallies = _tallies(self.evidence.main, self.counts)
        runs = len(self.evidence.main.values(self.counts.currencies))
        if runs < 2 or not tallies:
            return ""
        gained = {code: count for code, (count, _) in tallies.items() if count}
        if not gained:
            return f"In {runs} runs from different random starts, the networks win for no currency."
        first, *rest = sorted(gained, key=lambda code: -gained[code])
        each = [f"the networks win for {the(first)} in {gained[first]}"]
        each += [f"{the(code)} in {gained[code]}" for code in rest]
        return f"Of {runs} runs from different random starts, {listing(each)}."

    def noon_rates(self) -> str:
        tallies = _tallies(self.evidence.under(prices="noon rates"), self.counts)
        if not tallies:
            return ""
        usual = [code for code, (gained, runs) in tallies.items() if 2 * gained > runs]
        return f"On New York noon prices, networks usually win for {named(usual) or 'no currency'}."

    def trend(self) -> str:
        if self.settings.arma.constant:
            return ""
        without = self.evidence.main
        with_drift = self.evidence.under(benchmark="drift")
        lower = self.counts.lower_error
        if with_drift.median(lower) < without.median(lower):
            opening = "Some gains may reflect only a trend."
        else:
            opening = "Allowing for a trend does not make the gains rarer."
        return (
            f"{opening} In the median run, {self._with_lower_error(without)} of networks "
            f"significantly beat a random walk without drift{self.judged.mark('benchmark')}, "
            f"and {self._with_lower_error(with_drift)} beat one with drift."
        )

    def placebo(self) -> str:
        passed, runs = self.judged.placebo(MAIN_CLAIM)
        if not runs:
            return ""
        control = self.evidence.control(PLACEBO)
        mark = AFTER_RESULTS if control.variant.after_results else ""
        if passed > _RARE * runs:
            lesson = "so luck can produce it"
        elif is_too_few(runs, _RARE):
            lesson = "which are too few to judge by"
        else:
            lesson = "so luck seldom produces it"
        return (
            "To check the test itself, we shuffled the days but kept each period's trend (our "
            f"second design{mark}). The paper's pair then emerged in "
            f"{out_of(passed, runs, 'trial')}, {lesson}."
        )

    def any_pair(self) -> str:
        """A named pair seldom passes by chance, so this counts any two currencies or more."""
        placebo = self.evidence.control(PLACEBO)
        shuffled = placebo.values(self.counts.two_or_more)
        real = self.evidence.main.values(self.counts.two_or_more)
        if not (real and shuffled and self.judged.placebo(MAIN_CLAIM)[1]):
            return ""
        trials = out_of(int(sum(shuffled)), len(shuffled), "trial")
        runs = out_of(int(sum(real)), len(real), "real run")
        return (
            f"Two or more currencies emerged in {trials}, against {runs}. In the median trial, "
            f"{self._with_lower_error(placebo)} of networks significantly beat the random walk."
        )

    def planted(self) -> str:
        passed, runs = self.judged.planted(MAIN_CLAIM)
        if not runs:
            return ""
        power = "can miss" if passed < runs else "can detect"
        return (
            "With a large effect planted in the yen and the pound, just that pair emerged in "
            f"{out_of(passed, runs, 'trial')}, so the test {power} it."
        )
