"""What a run that is not graded chose: its dates, its models and its test."""

from macronets.papers.kuan_liu.applied.sample import Window, windows
from macronets.papers.kuan_liu.sample import on_parts
from macronets.papers.kuan_liu.settings import Settings
from macronets.papers.kuan_liu.wording import candidates_of, named
from macronets.replication.prose import listing, spelled
from macronets.replication.results import Results

_PRICES = {
    "verbeek": "daily rates from Verbeek's (2004) textbook",
    "noon": "New York noon rates",
    "authors": "the opening bids in data_dir",
}
_UNCHANGED = {
    "up": "count as rises",
    "down": "count as falls",
    "miss": "count as misses",
    "drop": "are left out of that test",
}
_LEFT_OUT = (
    "A day without a price counts as a holiday, so the next change spans it. The run leaves out "
    "the paper's trial of other currencies as inputs, and our checks with other seeds, placebos "
    "and planted effects."
)


def choices(results: Results[Settings]) -> list[str]:
    """The paragraphs of `Finding.design`."""
    settings = results.settings
    if results.application.on_other_series:
        return [*_on_subjects(results), _models(settings), _test(settings), _LEFT_OUT]
    return [_on_currencies(results), _models(settings), _test(settings)]


def _periods(test_days: list[int]) -> str:
    periods = "overlapping test periods" if len(test_days) > 1 else "the test period"
    return f"The last {listing(map(str, sorted(test_days)))} days are held out as {periods}."


def _on_subjects(results: Results[Settings]) -> list[str]:
    found = windows(results)
    return [
        _on_window(found[s.key]) if s.key in found else f"{s.label} is unavailable, and left out."
        for s in results.application.subjects
    ]


def _on_window(window: Window) -> str:
    sentences = [
        f"{window.subject.label}: {len(window.prices):,} prices from {window.span}.",
        *window.reasons,
        _periods(window.test_days),
    ]
    if window.inverted:
        sentences.append(
            "It is a rate of one of the paper's currencies, so it is inverted to a price in US "
            "dollars, as there. The models forecast 100 times the change in the log of that."
        )
    else:
        sentences.append("The models forecast 100 times the change in its log, as it is quoted.")
    if window.code:
        sentences.append(
            "As a copy of one of the paper's series on its dates, it also gets the networks that "
            "the paper names. The finding rests on our own search."
        )
    return " ".join(sentences)


def _on_currencies(results: Results[Settings]) -> str:
    settings = results.settings
    sample = settings.sample
    covered = set(results.frames["samples"].get("currency", ()))
    sentences = [
        f"The data are {_PRICES[sample.prices]}, from {sample.first} to {sample.last}.",
        *on_parts(results.data, settings.currencies, sample),
        "The models forecast 100 times the change in the log price in US dollars.",
        _periods(settings.test_days),
    ]
    if absent := [code for code in settings.currencies if code not in covered]:
        sentences.append(f"The run leaves out {named(absent)}, for lack of prices over that span.")
    if sample.drop_stale:
        sentences.append("Days on which every price repeats are left out.")
    if sample.is_random:
        sentences.append("In this run the changes are shuffled or doctored, as the tables say.")
    if settings.named:
        sentences.append(
            "Tables 1 to 5 fit the networks of the setting named, which were not chosen on this "
            "sample. The finding rests on our own search."
        )
    return " ".join(sentences)


def _models(settings: Settings) -> str:
    networks = settings.networks
    return (
        f"Before each test period we fit {candidates_of(networks)}. We keep the "
        f"{spelled(networks.selected)} of each kind with the lowest one-step errors up to then, "
        "refined by least squares."
    )


def _test(settings: Settings) -> str:
    drift = "with" if settings.arma.constant else "without"
    return (
        f"A network gains if its squared error is below that of a random walk {drift} drift "
        "(Mizrach's test), or if it predicts the direction (Henriksson and Merton's test), at the "
        f"{settings.significance:.0%} level. Unchanged days {_UNCHANGED[settings.unchanged]}."
    )
