"""Tables 10 to 15, their twins for unemployment, and the ranks and tests by country."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from macronets.arrays import FloatArray
from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta import layout
from macronets.papers.kock_terasvirta.design import (
    FORMS,
    METHODS,
    MODELS,
    SELECTORS,
    WAYS,
    by_country_name,
    table_name,
)
from macronets.papers.kock_terasvirta.layout import LEVEL, absent, by_horizon, new_table
from macronets.papers.kock_terasvirta.panel import Panel
from macronets.papers.kock_terasvirta.scores import BENCHMARK, mean, ranks, signed_ranks

_RATIOS = "Ratios are to the unfiltered recursive AR on differences"
TEST_NOTE = (
    f"Wilcoxon's signed-rank test is two-sided at {LEVEL:.0%}. It takes errors to be independent, "
    "so beyond one step, where they overlap, it rejects too often."
)
_ENTRIES = [(form, way, model) for form, way in WAYS for model in MODELS[way]]
# No change is the same on levels and on differences, and is ranked once.
RANKED = [entry for entry in _ENTRIES if entry != ("levels", "direct", "no_change")]


def country_tables(panel: Panel) -> Iterator[Table]:
    """All the tables of prices or of unemployment."""
    scores = panel.scores
    # By horizon: the p-value and z of each series and entry against the benchmark.
    tests = {}
    for horizon in scores.horizons:
        wrong = scores.absolute(_ENTRIES, horizon)
        base = scores.of("unfiltered", BENCHMARK, horizon)
        found = [signed_ranks(wrong[:, span], np.abs(base[span])) for span in scores.spans]
        tests[horizon] = np.reshape(found, (len(found), 2, len(_ENTRIES)))
    for form in FORMS:
        yield _sizes(panel, form)
        for method in METHODS:
            yield _ratios(panel, form, method)
            yield _by_country(panel, form, method, tests)
    yield from _comparisons(panel, tests)


def _ratios(panel: Panel, form: str, method: str) -> Table:
    scores = panel.scores

    def estimate(filter_name: str, model: str, horizon: int) -> tuple[float, float]:
        itself = (filter_name, form, method, model) == ("unfiltered", *BENCHMARK)
        measure = scores.rmsfe if itself else scores.ratios
        return mean(measure(filter_name, (form, method, model), horizon)), math.nan

    notes = [panel.coverage, f"{_RATIOS}, taken for each {panel.unit} and then averaged."]
    if (form, method) == BENCHMARK[:2]:
        notes.append("The first column's unfiltered rows give that model's average RMSFE.")
    table = new_table(
        table_name(panel.design, form, method),
        f"Average RMSFE ratios of {method} forecasts of {panel.subject}, models on {form}",
        ["Filter", "Months ahead"],
        [*notes, layout.FILTER_NOTE],
    )
    return layout.fill_ratios(table, MODELS[method], scores, estimate)


def _sizes(panel: Panel, form: str) -> Table:
    """Table 14 or 15, with the paper's two panels one above the other."""
    scores = panel.scores
    whose = "each series'" if panel.unit == "series" else f"each {panel.unit}'s"
    table = new_table(
        table_name(panel.design, form, "sizes"),
        f"Average number of variables selected for {panel.subject}, models on {form}",
        ["Method", "Selector or months ahead"],
        [panel.coverage, f"Averaged over {whose} forecasts, then over {panel.units}."],
    )
    table.notes += layout.cap_notes(scores, form)
    horizons = scores.horizons
    panels = {f"recursive/{name}": ("recursive", name, horizons[0]) for name in SELECTORS}
    panels |= {f"direct_marginal_bridge/{h}": ("direct", "marginal_bridge", h) for h in horizons}
    for (row, (method, model, horizon)), column in product(panels.items(), layout.SIZES):
        size = scores.mean(scores.of(column, (form, method, model), horizon))
        table.set(row, column, size, ".2f", reason=absent(scores))
    return table


def _by_country(panel: Panel, form: str, method: str, tests: dict[int, FloatArray]) -> Table:
    scores = panel.scores
    table = new_table(
        by_country_name(panel.design, form, method),
        f"RMSFE ratios by {panel.unit}: {method} forecasts of {panel.subject} on {form}",
        [panel.unit.capitalize(), "Months ahead"],
        [
            panel.coverage,
            f"{_RATIOS}; the forecasts compared with it have passed the AR filter.",
            f"Absolute errors are smaller (*) or larger (‡) than its own. {TEST_NOTE}",
        ],
    )
    table.labels |= {member.key: member.label for member in panel.members.values()}
    cells = list(product(scores.horizons, MODELS[method]))
    ratios = {
        (h, model): scores.ratios("ar_filter", (form, method, model), h) for h, model in cells
    }
    for (at, series), (h, model) in product(enumerate(scores.series), cells):
        sign = layout.mark(*tests[h][at, :, _ENTRIES.index((form, method, model))])
        row = f"{panel.members[series].key}/{h}"
        table.set(row, model, ratios[h, model][at], mark=sign, reason=absent(scores))
    for h, model in () if scores.series else cells:
        table.set(f"any/{h}", model, None, reason=absent(scores))
    return table


def _comparisons(panel: Panel, tests: dict[int, FloatArray]) -> list[Table]:
    """Ranks and tests among the forecasts on levels and on differences together."""
    scores = panel.scores
    stub = ["Form", "Method", "Model"]
    subject = panel.subject
    notes = [panel.coverage, layout.RANK_NOTE, f"Averaged over dates, then over {panel.units}."]
    ranked = new_table(
        f"{panel.design}_ranks", f"Average ranks of the forecasts of {subject}", stub, notes
    )
    explained = (
        f"The number of {panel.units} in which absolute errors after the AR filter are smaller, "
        "then larger, than those of the recursive AR on differences."
    )
    title = f"Wilcoxon signed-rank tests for {subject}: {panel.units} better and worse"
    tested = new_table(
        f"{panel.design}_wilcoxon", title, stub, [panel.coverage, explained, TEST_NOTE]
    )
    for horizon in scores.horizons:
        for entry, own in zip(RANKED, ranks(scores.absolute(RANKED, horizon)), strict=True):
            cell = ("/".join(entry), str(horizon))
            rank = scores.mean(own)
            ranked.set(*cell, rank, ".2f", reason=absent(scores))
            signs = [layout.mark(*test) for test in tests[horizon][:, :, _ENTRIES.index(entry)]]
            counts = None if math.isnan(rank) else f"{signs.count('*')} / {signs.count('‡')}"
            if entry != BENCHMARK:
                tested.set(*cell, counts, reason=absent(scores))
    return [by_horizon(table, scores.horizons) for table in (ranked, tested)]
