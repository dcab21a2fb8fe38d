"""The finding's table: each index's errors and p-value, beside the published ones."""

from macronets.exhibits.table import Table
from macronets.papers.mcnelis_mcadam.grading import shortfall
from macronets.papers.mcnelis_mcadam.indices import INDICES, SIGNIFICANT, name_of
from macronets.papers.mcnelis_mcadam.race import Race
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.judged import Judged
from macronets.replication.prose import spelled

_COLUMNS = {
    "rmsq_linear": "Linear model's error",
    "rmsq_thick": "Networks' error",
    "ratio": "Networks over linear",
    "dm_1_p": "p-value of a gain",
}


def exhibit(judged: Judged[Settings], ours: Race) -> Table:
    """A row for each index that both models forecast in the paper's months, and their median."""
    results = judged.results
    theirs = Race.of_paper(judged.published, ours.indices)
    title = "Errors in forecasting inflation, by price index"
    table = Table("main", title, ["Index"], _COLUMNS | {"median": "Median"}, _notes(judged, ours))
    for index in ours.indices:
        short = " (short sample)" if shortfall(results, index) else ""
        table.labels[index] = name_of(index) + short
        for column in _COLUMNS:
            if column == "ratio":
                value, printed = ours.ratios[index], theirs.ratios[index]
            else:
                value = results.tables[INDICES[index]].number(column, index)
                printed = judged.published[INDICES[index], column, index]
            reason = "it is undefined on this sample"
            table.set(index, column, value, reason=reason, published=f"{printed:.3f}")
    if len(ours.indices) > 1:
        for column in _COLUMNS:
            table.set("median", column, "")
        table.set("median", "ratio", ours.median, published=f"{theirs.median:.3f}")
    return table


def _notes(judged: Judged[Settings], ours: Race) -> list[str]:
    results = judged.results
    paper = Race.of_paper(judged.published)
    notes = [
        "CPI and PPI are the consumer and the producer price index. Errors are root mean squared "
        "errors of twelve-month inflation, in percentage points. A ratio below one favours the "
        "networks. The published ratios are computed from the printed errors.",
        "The p-value is from the first of the paper's five Diebold-Mariano tests, and a small "
        "one favours the networks. The paper does not state their loss, and we take absolute "
        "errors. At 10% that test gives the paper "
        f"{spelled(len(paper.wins))} gains for consumer and producer prices. Its text names "
        f"{spelled(len(SIGNIFICANT))}, since it accepts any of the five tests.",
    ]
    if any(shortfall(results, index) for index in ours.indices):
        notes.append("A short sample has under three quarters of the paper's months.")
    if results.settings.every > 1:
        notes.append(
            f"The networks forecast one month in {results.settings.every}. The ratios and p-values "
            "compare the two models on those months alone."
        )
    if len(ours.indices) < len(INDICES):
        notes.append(
            f"The table has the {len(ours.indices)} of the paper's {len(INDICES)} indices that "
            "this run could forecast in the paper's months."
        )
    return notes
