"""Tables of average ranks, signed-rank tests, and how often the filters act."""

import math
from collections.abc import Mapping

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta.comparisons import (
    LEVEL,
    OVERLAP_NOTE,
    absolute_errors,
    average_ranks,
    benchmark_errors,
    mark,
    signed_rank_tests,
)
from macronets.papers.kock_terasvirta.country_tables import SUBJECTS, reason_for
from macronets.papers.kock_terasvirta.design import FORMS, METHODS, MODELS
from macronets.papers.kock_terasvirta.layout import NOT_RUN, new_table
from macronets.papers.kock_terasvirta.scores import FACTORS

_RANKS = (
    "At each origin and horizon the absolute errors of all the forecasts listed are ranked after "
    "the AR filter: 1 is the smallest, and ties share their ranks."
)
_FORECASTS = [
    (form, method, model)
    for form in FORMS
    for method in METHODS
    for model in MODELS[method]
    if (form, model) != ("levels", "no_change")
]


def simulation_comparisons(
    processes: Mapping[str, pd.DataFrame], horizons: list[int], note: str
) -> list[Table]:
    """Ranks, and tests against the true model."""
    stub = ["Process", "Method", "Model"]
    title = "Average ranks of the forecasts of the simulated series"
    ranks = new_table("simulation_ranks", title, stub, [note, _RANKS])
    explained = (
        "Two-sided p-values for absolute errors after the AR filter, by the normal approximation. "
        f"They are smaller (*) or larger (†) than the true model's at {LEVEL:.0%}."
    )
    title = "Wilcoxon signed-rank tests against the true model"
    tests = new_table("simulation_wilcoxon", title, stub, [note, explained])
    forecasts = [("recursive", "dgp"), *((m, model) for m in METHODS for model in MODELS[m])]
    for process, rows in processes.items():
        wrong = absolute_errors(rows)
        means = average_ranks(wrong).to_dict()
        tested = signed_rank_tests(wrong, benchmark_errors(rows, "levels", "dgp"))
        outcomes = tested.set_index(FACTORS).to_dict("index")
        for method, model in forecasts:
            for horizon in horizons:
                key = ("levels", method, model, horizon)
                cell = f"{process}/{method}/{model}", str(horizon)
                ranks.labels[cell[1]] = tests.labels[cell[1]] = f"h = {horizon}"
                ranks.set(*cell, means.get(key), ".2f", reason=NOT_RUN)
                if key not in outcomes:
                    tests.set(*cell, None, reason=NOT_RUN)
                elif model != "dgp":
                    test, reason = outcomes[key], "the errors are the true model's"
                    tests.set(*cell, test["pvalue"], mark=mark(**test), reason=reason)
    return [ranks, tests]


def _country_table(name: str, title: str, notes: list[str], horizons: list[int]) -> Table:
    table = new_table(name, title, ["Form", "Method", "Model"], notes)
    table.labels |= {str(horizon): f"h = {horizon}" for horizon in horizons}
    return table


def rank_table(wrong: pd.DataFrame, design: str, horizons: list[int], note: str) -> Table:
    """Ranks among the forecasts on levels and on differences together."""
    title = f"Average ranks of the forecasts of {SUBJECTS[design]}"
    notes = [note, _RANKS, "Averaged over each country's origins, then over countries."]
    table = _country_table(f"{design}_ranks", title, notes, horizons)
    means = {} if wrong.empty else average_ranks(wrong).to_dict()
    for forecast in _FORECASTS:
        for horizon in horizons:
            mean = means.get((*forecast, horizon))
            table.set("/".join(forecast), str(horizon), mean, ".2f", reason=reason_for(wrong))
    return table


def wilcoxon_table(tests: pd.DataFrame, design: str, horizons: list[int], note: str) -> Table:
    """In how many countries each forecast differs significantly from the benchmark."""
    title = f"Wilcoxon signed-rank tests for {SUBJECTS[design]}: countries better and worse"
    explained = (
        "The number of countries in which absolute errors after the AR filter are smaller, then "
        f"larger, than those of the recursive AR on differences, two-sided at {LEVEL:.0%}."
    )
    table = _country_table(f"{design}_wilcoxon", title, [note, explained, OVERLAP_NOTE], horizons)
    counts = {}
    if not tests.empty:
        significant = tests["pvalue"] < LEVEL
        sides = tests.assign(
            wins=significant & tests["better"], losses=significant & ~tests["better"]
        )
        sums = sides.groupby(FACTORS)[["wins", "losses"]].sum()
        counts = {key: f"{wins} / {losses}" for key, wins, losses in sums.itertuples()}
    for forecast in _FORECASTS[1:]:
        for horizon in horizons:
            count = counts.get((*forecast, horizon))
            table.set("/".join(forecast), str(horizon), count, reason=reason_for(tests))
    return table


def insanity_table(designs: Mapping[str, pd.DataFrame], notes: list[str]) -> Table:
    """The percentage of forecasts that the filters replace."""
    title = "Percentage of forecasts that the filters replace, over all horizons"
    table = new_table("insane", title, ["Series", "Form", "Method"], notes)
    for design, rows in designs.items():
        shares = {}
        if not rows.empty:
            shares = rows["insane"].astype(float).groupby([rows[f] for f in FACTORS[:3]]).mean()
        for form in FORMS if design in SUBJECTS else ("levels",):
            for method in METHODS:
                for model in (name for name in MODELS[method] if name != "no_change"):
                    share = 100 * shares.get((form, method, model), math.nan)
                    row = f"{design}/{form}/{method}"
                    table.set(row, model, share, ".2f", reason=reason_for(rows))
    return table
