"""The experiment in two paragraphs, with this run's data and counts."""

from datetime import date

from macronets.papers.kuan_liu.names import SUCCESSES
from macronets.papers.kuan_liu.selected import Selection
from macronets.papers.kuan_liu.settings import Settings
from macronets.papers.kuan_liu.wording import candidates_of, named
from macronets.replication.judged import Judged
from macronets.replication.prose import listing, spelled

_PRICES = {
    "verbeek": "Rates from Verbeek's (2004) textbook stand in for the authors' opening bids.",
    "noon": "New York noon rates stand in for the authors' opening bids.",
    "authors": "The prices are those supplied as the authors' opening bids.",
}
_UNCHANGED = {
    "up": "count as rises",
    "down": "count as falls",
    "miss": "count as misses",
    "drop": "are left out of that test",
}


def design(judged: Judged[Settings], ours: Selection) -> list[str]:
    """The data and the models, then the test."""
    settings = judged.results.settings
    return [f"{_data(settings, ours)} {_models(settings)}", _test(judged)]


def _data(settings: Settings, ours: Selection) -> str:
    sample = settings.sample
    first, last = (f"{date.fromisoformat(day):%B %Y}" for day in (sample.first, sample.last))
    sentences = [
        f"The data are daily changes in the log dollar price of {named(ours.currencies)}, from "
        f"{first} to {last}.",
        _PRICES[sample.prices],
    ]
    if sample.drop_stale:
        sentences.append("Days on which every price repeats are left out.")
    if sample.shuffled or sample.control == "placebo":
        sentences.append("In this run the days are shuffled.")
    if sample.control == "planted":
        sentences.append("In this run the changes have random signs and a planted effect.")
    days = listing(map(str, sorted(settings.test_days)))
    periods = "overlapping test periods" if len(settings.test_days) > 1 else "the test period"
    sentences.append(f"The last {days} days are held out as {periods}.")
    return " ".join(sentences)


def _models(settings: Settings) -> str:
    networks = settings.networks
    return (
        f"For each currency and period we fit {candidates_of(networks)}. We keep the "
        f"{spelled(networks.selected)} of each kind with the lowest one-step errors in sample, "
        "refined by least squares."
    )


def _test(judged: Judged[Settings]) -> str:
    settings = judged.results.settings
    drift = "with" if settings.arma.constant else "without"
    paper = Selection.published(judged.published, settings.significance)
    agrees = "yields" if set(paper.gainers) == set(SUCCESSES) else "does not yield"
    return (
        f"A network gains if its squared error is below that of a random walk {drift} "
        f"drift{judged.mark('benchmark')} (Mizrach's test), or if it predicts the direction "
        f"(Henriksson and Merton's test), at the {settings.significance:.0%} level. Unchanged days "
        f"{_UNCHANGED[settings.unchanged]}{judged.mark('unchanged_days')}. The networks win for a "
        "currency if one of either kind gains in each period. On the paper's tables, this rule of "
        f"ours {agrees} its conclusion."
    )
