"""The paper's conclusions, put to our results."""

import pandas as pd

from macronets.papers.kuan_liu.edges import POUND, YEN, Edge
from macronets.papers.kuan_liu.names import KINDS, currency_name, printed
from macronets.papers.kuan_liu.scores import score, selected
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.evidence import Evidence
from macronets.replication.results import Claim, Results, verdict

MEDIOCRE = ("CD", "DM")
NOTHING_WORKS = (
    "On the Canadian dollar and the Deutsche mark, neither kind of network has a selected model "
    "that significantly beats the random walk or times the market in every test period."
)


def claims(results: Results[Settings]) -> list[Claim]:
    """The four conclusions of section 4."""
    scores, level = score(results.frames["forecasts"]), results.settings.significance
    return [
        _edge(YEN, scores, level, headline=True),
        _edge(POUND, scores, level),
        _nothing_works(scores, level),
        _white_noise(results.frames["arma_search"]),
    ]


def rests_on(evidence: Evidence) -> str:
    """How far the seed decides the headline claim."""
    held, seeds = evidence.main.held(YEN.claim)
    return f"It holds under {held} of {seeds} seeds, on prices other than the authors'."


def successful_periods(scores: pd.DataFrame, currency: str, level: float) -> dict[str, int]:
    """For each kind, the test periods in which a selected network passes either test."""
    own = selected(scores[scores["currency"] == currency])
    passed = own[(own["mizrach_p"] < level) | (own["timing_p"] < level)]
    return {kind: passed.loc[passed["kind"] == kind, "test_days"].nunique() for kind in KINDS}


def _edge(edge: Edge, scores: pd.DataFrame, level: float, headline: bool = False) -> Claim:
    pvalues = edge.pvalues(scores)
    if pvalues.empty:
        missing = f"There are no forecasts of the {currency_name(edge.currency)}."
        return Claim(edge.claim, "no data", missing, headline)
    shown = ", ".join(
        f"{'undefined' if pd.isna(p) else format(p, '.3f')} ({days} days)"
        for days, p in pvalues.items()
    )
    evidence = (
        f"{printed(edge.model)} is significant at {100 * level:g}% in {(pvalues < level).sum()} of "
        f"{len(pvalues)} test periods. {edge.test} p-values: {shown}."
    )
    return Claim(edge.claim, verdict(pvalues < level), evidence, headline)


def _nothing_works(scores: pd.DataFrame, level: float) -> Claim:
    present = [code for code in MEDIOCRE if (scores["currency"] == code).any()]
    if not present:
        return Claim(NOTHING_WORKS, "no data", "There are no forecasts of either currency.")
    periods = scores["test_days"].nunique()
    counts = {code: successful_periods(scores, code, level) for code in present}
    shown = "; ".join(
        f"{currency_name(code)}: " + ", ".join(f"{kind} {n}" for kind, n in own.items())
        for code, own in counts.items()
    )
    return Claim(
        NOTHING_WORKS,
        verdict(max(own.values()) < periods for own in counts.values()),
        f"Test periods, of {periods}, with a selected network that is significant at "
        f"{100 * level:g}%. {shown}.",
    )


def _white_noise(search: pd.DataFrame) -> Claim:
    claim = "Among the ARMA models, the Schwarz criterion picks ARMA(0,0) for every currency."
    if search.empty:
        return Claim(claim, "no data", "No ARMA model was estimated.")
    best = search.loc[search.groupby("currency")["sic"].idxmin()]
    shown = ", ".join(
        f"({row.p},{row.q}) for the {currency_name(row.currency)}" for row in best.itertuples()
    )
    evidence = f"Of {len(search) // len(best)} orders it picks {shown}."
    return Claim(claim, verdict(best["p"] + best["q"] == 0), evidence)
