"""The questions that the study was designed to answer."""

import math

from macronets.papers.today.quantities import ACROSS, PAPERS, TWINS
from macronets.papers.today.scores import case_label
from macronets.papers.today.settings import Settings
from macronets.replication.evidence import Evidence
from macronets.replication.results import Claim, Results, verdict

_CLAIMS = {
    "Networks trained across many series beat the AR.": ("across", None),
    "Networks trained across many series beat their linear twins.": ("across", "twins"),
    "The five papers' networks, fitted to one series, beat the AR on average.": ("papers", None),
    "The ensemble that macronets recommends beats the AR.": ("ensemble", None),
}


def claims(results: Results[Settings]) -> list[Claim]:
    """Each holds if it does for both panels at every horizon."""
    table = results.tables["accuracy"]
    made: list[Claim] = []
    for text, (row, rival) in _CLAIMS.items():
        ratios = {
            case: table.number(row, case) / (table.number(rival, case) if rival else 1)
            for case in table.columns
            if case != "all" and not math.isnan(table.number(row, case))
        }
        listed = "; ".join(f"{case_label(c).lower()}: {ratio:.3f}" for c, ratio in ratios.items())
        evidence = f"Ratios of errors: {listed}." if ratios else "No series is long enough."
        made.append(Claim(text, verdict(r < 1 for r in ratios.values()), evidence, not made))
    return made


def rests_on(evidence: Evidence) -> str:
    """The answer to the report's title."""
    papers, across, twins = (evidence.spreads[0].median(q) for q in (PAPERS, ACROSS, TWINS))

    def beside(ratio: float) -> str:
        return f"{abs(ratio - 1):.1%} {'less' if ratio < 1 else 'more'}"

    answer = "Yes" if papers < 1 else "Only when trained across series" if across < 1 else "No"
    if answer != "No" and twins <= min(papers, across):
        answer = "Not better than a well-built linear model"
    return (
        f"{answer}. On prices and unemployment, the five papers' networks err {beside(papers)} "
        f"than a linear autoregression, networks trained across many series {beside(across)}, and "
        f"the same without their hidden units {beside(twins)}."
    )
