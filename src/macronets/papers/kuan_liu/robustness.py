"""Whether the conclusions survive other seeds, other choices and later data."""

import math
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from macronets.papers.kuan_liu.claims import (
    MEDIOCRE,
    NOTHING_WORKS,
    successful_periods,
)
from macronets.papers.kuan_liu.edges import POUND, YEN
from macronets.papers.kuan_liu.names import NOON_RATES, currency_name, printed
from macronets.papers.kuan_liu.scores import final, selected
from macronets.replication.results import Finding, Results

_MEDIAN = "Median RMSPE of the selected networks over the random walk's"


def findings(results: Results) -> list[Finding]:
    """The findings of the three studies."""
    scores, level = results.frames.get("scores", pd.DataFrame()), results.settings["significance"]
    found: list[Finding] = []
    variants = [] if scores.empty else scores.groupby(["study", "variant"], sort=False)
    for (study, variant), own in variants:
        if study == "named seeds":
            blank = Finding("seeds", variant, "", math.nan)
            found += [*_edges(blank, own, level), *_yen_statistics(blank, own)]
        elif study == "since publication":
            for (first, last), sample in own.groupby(["first", "last"]):
                note = f"Noon rates, {first} to {last}."
                blank = Finding(study, variant, "", math.nan, note=note)
                found += [*_edges(blank, sample, level), *_medians(blank, sample)]
        else:
            blank = Finding(study, variant, "", math.nan)
            found += _edges(blank, own, level) if study == "choices" else []
            found += _selection(blank, own, level)
    return found + list(_missing(results, scores))


def _edges(blank: Finding, scores: pd.DataFrame, level: float) -> Iterator[Finding]:
    for edge in (YEN, POUND):
        passed = edge.pvalues(scores) < level
        if len(passed):
            quantity = (
                f"Test periods, of {len(passed)}, in which {printed(edge.model)} passes the "
                f"{edge.test} test on the {currency_name(edge.currency)}"
            )
            value, holds = float(passed.sum()), bool(passed.all())
            yield replace(blank, quantity=quantity, value=value, claim=edge.claim, holds=holds)


def _yen_statistics(blank: Finding, scores: pd.DataFrame) -> Iterator[Finding]:
    for row in final(scores, YEN.currency, YEN.model).itertuples():
        yield replace(
            blank,
            quantity=(
                f"Pesaran-Timmermann statistic of {printed(YEN.model)} on the Japanese yen, "
                f"last {row.test_days} days"
            ),
            value=row.pesaran_timmermann,
            key=("7", f"{YEN.currency}/{row.test_days}/{YEN.model}", "pesaran_timmermann"),
            note=row.sign_reason,
        )


def _medians(blank: Finding, scores: pd.DataFrame) -> Iterator[Finding]:
    for code, ratio in selected(scores).groupby("currency")["ratio"].median().items():
        yield replace(blank, quantity=f"{_MEDIAN}: {currency_name(code)}", value=ratio)


def _selection(blank: Finding, scores: pd.DataFrame, level: float) -> Iterator[Finding]:
    blank = replace(blank, note=f"Covers {', '.join(sorted(set(scores['currency'])))}.")
    networks = selected(scores)
    yield replace(blank, quantity=_MEDIAN, value=float(networks["ratio"].median()))
    for column, what in (("mizrach_p", "beat the random walk"), ("timing_p", "time the market")):
        share = 100 * float((networks[column] < level).mean())
        quantity = f"Per cent of the selected networks that {what} at the {100 * level:g}% level"
        yield replace(blank, quantity=quantity, value=share)
    if set(MEDIOCRE) <= set(scores["currency"]):
        most = max(max(successful_periods(scores, code, level).values()) for code in MEDIOCRE)
        yield replace(
            blank,
            quantity="Most test periods in which one kind succeeds on the Canadian dollar or mark",
            value=float(most),
            claim=NOTHING_WORKS,
            holds=most < scores["test_days"].nunique(),
        )


def _missing(results: Results, scores: pd.DataFrame) -> Iterator[Finding]:
    later = {row.currency for row in scores.itertuples() if row.study == "since publication"}
    for code in results.settings["robustness"]["noon_rates"]:
        if code not in later:
            note = f"{NOON_RATES[code]} is unavailable, or too short after the paper's sample."
            quantity = f"{_MEDIAN}: {currency_name(code)}"
            yield Finding("since publication", "later samples", quantity, math.nan, note=note)
