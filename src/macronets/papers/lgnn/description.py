"""The finding's paragraphs on the design of the experiment, and on the paper's further results."""

import math

from macronets.papers.lgnn.claims import EARLIER_LYNX_SD, LYNX_FIT, size_claim
from macronets.papers.lgnn.contest import Contest
from macronets.papers.lgnn.example_claims import ON_PATHS, THEOREM
from macronets.papers.lgnn.quantities import LYNX_SD
from macronets.papers.lgnn.settings import Settings
from macronets.replication.judged import Judged
from macronets.replication.prose import against, counted, listing, out_of, spelled


def design(judged: Judged[Settings], ours: Contest) -> list[str]:
    """The data and the scoring, and then the models."""
    settings = judged.results.settings
    sample = settings.sunspots
    if sample.simulated:
        data = "A yearly series simulated from a known network stands in for the sunspots."
        scale = ""
    else:
        data = "The data are the yearly sunspot numbers, the series that the paper uses."
        scale = ", after a square-root transformation"
    if len(ours.years) == 1:
        years = ours.years[0]
    else:
        years = f"each of the {len(ours.years)} years from {ours.years[0]} to {ours.years[-1]}"
    scoring = (
        f"{data} Every model is estimated once, on {sample.first} to {sample.estimation_last}"
        f"{scale}. It then forecasts {years}, one year ahead. By error we mean the root mean "
        "squared error, in the units of the series. To win the contest, a model must also have "
        "the lowest mean absolute error."
    )
    models = (
        f"The paper's local-global network adds up {counted(sample.pairs, 'linear model')} of "
        "past values. Each is switched on smoothly when those values enter a certain range. The "
        "rivals are a linear autoregression, two threshold models that jump between two "
        "autoregressions, and three other neural networks. We estimate all of them ourselves. For "
        "the three networks and one threshold model we lack the authors' fits, so ours stand in "
        "for them."
    )
    return [scoring, models]


def others(judged: Judged[Settings]) -> list[str]:
    """One paragraph on the lynx, the sizes, the simulated examples and the later years."""
    sentences = [*_lynx(judged), *_sizes(judged), *_examples(judged), *_later_years(judged)]
    return [" ".join(sentences)] if sentences else []


def _number(judged: Judged[Settings], table: str, row: str, column: str) -> float:
    """A cell of this run's tables, or NaN if they lack it."""
    own = judged.results.tables[table]
    return own.number(row, column) if (row, column) in own.cells else math.nan


def _holds(judged: Judged[Settings], claim: str) -> bool:
    """By its standing if it has one, and else by this run's verdict."""
    if claim in judged.standings:
        return judged.standings[claim].standing == "reproduces"
    return judged.claims[claim].verdict == "holds"


def _is_unsteady(judged: Judged[Settings], claim: str) -> bool:
    standing = judged.standings.get(claim)
    return standing is not None and standing.standing in ("depends", "by chance")


def _lynx(judged: Judged[Settings]) -> list[str]:
    sd = judged.ours(LYNX_SD)
    if not math.isfinite(sd):
        return []
    outcome = "Ours does too" if sd < EARLIER_LYNX_SD else "Ours does not"
    sentences = [
        "The paper also reports that its network fits yearly catches of Canadian lynx better than "
        "earlier models.",
        f"{outcome}, with a residual standard deviation of {sd:.3f}{judged.mark('residual_sd')} "
        f"against the paper's {judged.theirs(LYNX_SD):.3f}.",
    ]
    if _is_unsteady(judged, LYNX_FIT):
        sentences.append("That outcome changes in some of our other runs.")
    return sentences


def _sizes(judged: Judged[Settings]) -> list[str]:
    both = ("lynx", "sunspots")
    ours = [_number(judged, "text", series, "neuron_pairs") for series in both]
    settings = judged.results.settings
    if settings.sunspots.simulated or not all(map(math.isfinite, ours)):
        return []
    theirs = [int(judged.published["text", series, "neuron_pairs"]) for series in both]
    found = "the same" if ours == theirs else listing(spelled(int(size)) for size in ours)
    sentence = (
        f"In the paper, an information criterion picks {counted(theirs[0], 'linear model')} for "
        f"the lynx network and {spelled(theirs[1])} for the sunspots; here it picks {found}"
    )
    standings = [judged.standings.get(size_claim(settings, series)) for series in both]
    if not all(standings):
        return [f"{sentence}."]
    lynx, sunspots = (out_of(s.held, s.seeds, "start") for s in filter(None, standings))
    if lynx == sunspots:
        return [f"{sentence}.", f"Each published size emerges in {lynx}."]
    return [
        f"{sentence}.",
        f"The first published size emerges in {lynx}, the second in {sunspots}.",
    ]


def _examples(judged: Judged[Settings]) -> list[str]:
    stated = [claim for claim in (THEOREM, *ON_PATHS) if claim in judged.claims]
    if not stated:
        return []
    testable = [claim for claim in stated if not judged.claims[claim].untestable]
    if not all(_holds(judged, claim) for claim in testable):
        return ["We cannot confirm all that the paper says about its simulated examples."]
    limit = ", as far as our test can tell" if len(testable) < len(stated) else ""
    return [f"The paper's simulated examples are stable or explosive as it says{limit}."]


def _later_years(judged: Judged[Settings]) -> list[str]:
    """Our own addition, which the main contest already is if `later_years` is set."""
    results = judged.results
    network, linear = (_number(judged, "accuracy", model, "later") for model in ("l2gnn", "ar"))
    if results.settings.later_years or math.isnan(network) or not 0 < linear < math.inf:
        return []
    years = results.frames["later"]["date"]
    return [
        f"In our further test on {years.min()} to {years.max()}, the network's error is "
        f"{against(network / linear)} the linear model's."
    ]
