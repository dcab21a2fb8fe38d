"""Our own study's answer to the report's title."""

import math
from collections.abc import Iterator

from macronets.exhibits.table import Table
from macronets.papers.today.controls import MAIN_CLAIM, PLANTED_GAIN
from macronets.papers.today.description import design, error_name, on_chronos
from macronets.papers.today.intervals import COVERAGE, Interval
from macronets.papers.today.quantities import ACROSS
from macronets.papers.today.scores import has_chronos
from macronets.papers.today.settings import CHRONOS, Settings
from macronets.replication.evidence import NoEvidence
from macronets.replication.finding import Finding, Ratio
from macronets.replication.judged import Judged
from macronets.replication.prose import against, listing, out_of

_PUBLISHED = "None, as this study is our own"
_ROWS = {
    "papers": "The papers' networks, against the autoregression",
    "across": "Multi-series networks, against the autoregression",
    "twins": "Their linear versions, against the autoregression",
    "hidden": "Those networks, against their linear versions",
    "ensemble": "The package's own forecaster, against the autoregression",
}


def finding(judged: Judged[Settings]) -> Finding:
    """Each statement follows from an interval. Those were added after seeing results."""
    papers, across, hidden = (_interval(judged, name) for name in ("papers", "across", "hidden"))
    if math.isnan(across.ratio):
        nothing = "This run has no series that is long enough for an answer."
        return Finding(_PUBLISHED, "No result", nothing, [nothing])
    subject = listing(sorted(set(judged.results.frames["forecasts"]["panel"])))
    count = judged.results.frames["forecasts"]["series"].nunique()
    sentences = [
        f"In a study of our own, we ask the papers' question of {count} series of {subject}, "
        f"over the last {judged.results.settings.design.origins} months of each."
    ]
    ratios = []
    if not math.isnan(papers.ratio):
        sentences.append(
            "With our default settings, and fitted to one series at a time, the papers' networks "
            f"have errors {_size(papers)}."
        )
        ratios.append(_ratio("the papers' networks", papers))
    ratios.append(_ratio("multi-series networks", across))
    sentences += [
        f"Multi-series networks, trained on many series at once, have errors {_size(across)}.",
        _on_hidden_units(hidden),
    ]
    return Finding(
        published=_PUBLISHED,
        ours=_ours(judged, papers, across, count),
        line=_line(judged, papers, across, hidden),
        sentences=sentences,
        checks=list(_checks(judged)),
        design=design(judged.results),
        others=[_on_the_ensemble(_interval(judged, "ensemble")), *_on_chronos(judged)],
        exhibit=_exhibit(judged),
        # The figure that spans the studies is of root mean squared errors.
        ratios=ratios if judged.results.settings.loss == "rmse" else [],
        answer=_in_one_sentence(subject, papers, across),
    )


def _interval(judged: Judged[Settings], comparison: str) -> Interval:
    table = judged.results.tables["comparisons"]
    return Interval(*(table.number(f"{comparison}/all", end) for end in Interval._fields))


def _ratio(networks: str, found: Interval) -> Ratio:
    compared = f"{networks} against an autoregression"
    return Ratio(networks, compared, found.ratio, low=found.low, high=found.high)


def _beyond_chance(found: Interval) -> str:
    if math.isnan(found.low):
        return "from too few years to rule out chance"
    return "by more than chance explains†" if found.side else "which chance could explain†"


def _size(found: Interval) -> str:
    return f"{against(found.ratio)} those of a linear autoregression, {_beyond_chance(found)}"


def _compared(found: Interval) -> str:
    """It completes "They are ... a linear autoregression"."""
    if math.isnan(found.low):  # too few years to rule out chance
        return f"in too short a test {'more' if found.ratio < 1 else 'less'} accurate than"
    words = {-1: "more accurate than", 0: "not measurably different from", 1: "less accurate than"}
    return words[found.side]


def _ours(judged: Judged[Settings], papers: Interval, across: Interval, count: int) -> str:
    """The cell of the summary."""
    error = "error" if judged.results.settings.loss == "rmse" else error_name(judged.results)
    start = f"Over {count} monthly series, {error}"
    if math.isnan(papers.ratio):
        return f"{start} {against(across.ratio)} a linear model's"
    return (
        f"{start} {against(papers.ratio)} a linear model's for the papers' networks, and "
        f"{against(across.ratio)} it for multi-series ones"
    )


def _line(judged: Judged[Settings], papers: Interval, across: Interval, hidden: Interval) -> str:
    """`hidden` is the ratio of `across` to the linear twins."""
    others = f"Other networks, trained on many series at once, are {_compared(across)}"
    sentences = [f"{others} a linear autoregression†."]
    if not math.isnan(papers.ratio):
        median = judged.results.tables["medians"].number("papers", "all")
        sentences = [
            f"With our default settings, the papers' networks are {_compared(papers)} a linear "
            f"autoregression†. For the median series, their error is {against(median)} the "
            "autoregression's.",
            f"{others} it.",
        ]
    if across.side < 0 <= hidden.side:
        sentences.append("They do not clearly beat linear models that learn in the same way.")
    return " ".join(sentences)


def _in_one_sentence(subject: str, papers: Interval, across: Interval) -> str:
    many = f"networks that learn from many series at once are {_compared(across)}"
    if math.isnan(papers.ratio):
        return f"On recent {subject}, {many} a linear autoregression†."
    return (
        f"On recent {subject}, the papers' networks with our default settings are "
        f"{_compared(papers)} a linear autoregression, and {many} it†."
    )


def _on_hidden_units(hidden: Interval) -> str:
    return (
        f"Their errors are {against(hidden.ratio)} those of linear models that are trained in the "
        f"same way, {_beyond_chance(hidden)}."
    )


def _on_the_ensemble(ensemble: Interval) -> str:
    return (
        "The forecaster that this package offers averages such networks with linear models. Its "
        f"errors are {_size(ensemble)}."
    )


def _on_chronos(judged: Judged[Settings]) -> list[str]:
    """A paragraph, or none."""
    sentences = on_chronos(judged.results)
    if has_chronos(judged.results):
        sentences.insert(
            0,
            "Chronos-2 is a large network that Amazon trained on many kinds of series. Its errors "
            f"are {_size(_interval(judged, CHRONOS))}.",
        )
    return [" ".join(sentences)] if sentences else []


def _checks(judged: Judged[Settings]) -> Iterator[str]:
    if judged.evidence is None:
        return
    sentences = [
        "We designed the multi-series networks with their accuracy on these series in view, which "
        "favours them."
    ]
    try:
        earlier = judged.evidence.under(period="as many before").median(ACROSS)
        sentences.append(f"In the years before, their error is {against(earlier)} the benchmark's.")
    except NoEvidence:
        pass
    held, seeds = judged.evidence.main.held(MAIN_CLAIM)
    if seeds:
        runs = out_of(held, seeds, "run")
        sentences.append(f"Over different random starts, they clearly win in {runs}.")
    yield " ".join(sentences)
    if controls := " ".join(_on_controls(judged)):
        yield controls


def _on_controls(judged: Judged[Settings]) -> Iterator[str]:
    passed, runs = judged.placebo(MAIN_CLAIM)
    if runs:
        yield (
            "As a placebo, we dealt the forecasts out at random between those networks and the "
            f"autoregression. The networks then won clearly in {out_of(passed, runs, 'trial')}."
        )
    found, runs = judged.planted(MAIN_CLAIM)
    if runs:
        yield (
            f"When we also cut their errors by {PLANTED_GAIN:.0%}, the test found that gain in "
            f"{out_of(found, runs, 'trial')}."
        )
        if 2 * found <= runs:
            yield "So these years are too few to rule out a gain of that size."


def _exhibit(judged: Judged[Settings]) -> Table:
    rows = dict(_ROWS)
    notes = [
        "Each ratio is a geometric mean over the series and horizons. Below one, the first model "
        f"is the more accurate. The ends are those of a {COVERAGE:.0%} interval, which resamples "
        "calendar years†."
    ]
    if has_chronos(judged.results):
        rows[CHRONOS] = "Chronos-2, against the autoregression†"
        notes.append(" ".join(on_chronos(judged.results)))
    labels = rows | {"ratio": "Ratio", "low": "Lower end", "high": "Upper end"}
    title = f"Ratios of {error_name(judged.results)} on today's data"
    table = Table("main", title, ["Comparison"], labels, notes)
    compared = judged.results.tables["comparisons"]
    for row in rows:
        for column in Interval._fields:
            table.cells[row, column] = compared.cells[f"{row}/all", column]
    return table
