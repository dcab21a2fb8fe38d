"""Tables 1 to 9, their ranks and tests, and the evidence for correcting two printed processes."""

from collections.abc import Iterator, Mapping
from itertools import product

import numpy as np

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta import layout
from macronets.papers.kock_terasvirta.design import (
    METHODS,
    MODELS,
    PROCESSES,
    SELECTORS,
    SIMULATION_TABLES,
    benchmark,
)
from macronets.papers.kock_terasvirta.layout import LEVEL, absent, by_horizon, new_table
from macronets.papers.kock_terasvirta.scores import (
    Scores,
    mean,
    ranks,
    signed_ranks,
    simulated_gap,
    simulated_mean,
    simulated_rmsfe,
)
from macronets.papers.kock_terasvirta.settings import MonteCarlo

TRUE_MODEL = ("levels", "recursive", "dgp")
_NAMES = {"sunspot": "sunspot network", "ar1": "AR(1)", "lstar2": "LSTAR2"}
_VERSIONS = {
    ("sunspot", "printed"): "As printed: error s.d. 1",
    ("sunspot", "corrected"): "Corrected†: error s.d. 1.89",
    ("lstar2", "printed"): "As printed",
    ("lstar2", "corrected"): "Corrected†: exponent's sign reversed",
}
_ERRORS = "Simulation standard errors are in parentheses."
# By process and version.
Simulations = Mapping[tuple[str, str], Scores]


def coverage(sample: MonteCarlo) -> str:
    """A note on the simulated samples."""
    sizes = f"{sample.replications} replications of {sample.observations} observations"
    return f"Simulated data: {sizes}, with {sample.lags} lags and {sample.units:,} random units."


def simulation_tables(
    simulations: Simulations, sample: MonteCarlo, is_graded: bool
) -> Iterator[Table]:
    """All the Monte Carlo's tables. Only those of a graded run refer to the paper's."""
    corrected = "corrected†" if is_graded else "corrected"
    in_use = {process: simulations[process, sample.version] for process in PROCESSES}
    for process, scores in in_use.items():
        how = corrected if sample.version == "corrected" else "as printed"
        notes = [coverage(sample), _ERRORS]
        if process == "lstar2":
            notes.append("LSTAR2 is a logistic smooth transition autoregression.")
        if process != "ar1":
            notes.append(f"The process is {how}: see the table of corrections.")
        yield from (_ratios(scores, process, method, notes) for method in METHODS)
        yield _sizes(scores, process, notes)
    yield _corrections(simulations, sample, is_graded)
    yield from _comparisons(in_use, sample)
    yield _gaps(in_use, sample)


def _ratios(scores: Scores, process: str, method: str, notes: list[str]) -> Table:
    base = benchmark(process)
    models = MODELS[method]

    def estimate(filter_name: str, model: str, horizon: int) -> tuple[float, float]:
        below = scores.of("unfiltered", ("levels", "recursive", base), horizon)
        if (filter_name, method, model) == ("unfiltered", "recursive", base):
            return simulated_rmsfe(below)
        return simulated_rmsfe(scores.of(filter_name, ("levels", method, model), horizon), below)

    own = [f"Ratios are to the {'recursive AR' if base == 'ar' else 'true model'}, unfiltered."]
    if method == "recursive":
        own.append("The first column's unfiltered rows give that RMSFE itself.")
        models = tuple(dict.fromkeys((base, *models)))
    table = new_table(
        SIMULATION_TABLES[process][method],
        f"RMSFE ratios of {method} forecasts of the simulated {_NAMES[process]}",
        ["Filter", "Horizon"],
        [*notes, *own, layout.FILTER_NOTE],
    )
    return layout.fill_ratios(table, models, scores, estimate)


def _sizes(scores: Scores, process: str, notes: list[str]) -> Table:
    title = f"Average number of variables selected for the simulated {_NAMES[process]}"
    table = new_table(SIMULATION_TABLES[process]["sizes"], title, ["Method", "Selector"], notes)
    table.notes += layout.cap_notes(scores, "levels")
    columns = list(layout.SIZES)
    if process != "lstar2":
        columns.append("dgp_units")
        table.notes.append("The last column counts the true model's linear lags and hidden units.")
    for selector, column in product(SELECTORS, columns):
        counts = scores.of(column, ("levels", "recursive", selector), scores.horizons[0])
        size, error = simulated_mean(counts)
        row = f"recursive/{selector}"
        table.set(row, column, size, ".2f", reason=absent(scores), standard_error=error)
    return table


def _corrections(simulations: Simulations, sample: MonteCarlo, is_graded: bool) -> Table:
    """What the printed and the corrected processes imply for the cells that need no estimation."""
    table = new_table(
        "corrections",
        "The printed and the corrected processes",
        ["Process", "Version", "Horizon"],
        [f"{coverage(sample)} Both versions have the same shocks. {_ERRORS}"],
    )
    if is_graded:
        table.notes.append(
            "No column depends on a selector or an estimate. The paper prints the true model's "
            "RMSFE in its Tables 1 and 7, and the no-change ratio in its Tables 2 and 8."
        )
    table.labels |= {"rmsfe": "True model's RMSFE", "no_change": "No-change ratio"}
    table.labels |= {"mean": "Mean outcome"}
    for key, label in _VERSIONS.items():
        table.labels["_".join(key)] = label if is_graded else label.replace("†", "")
    for (process, version), horizon in product(_VERSIONS, sample.horizons):
        scores = simulations[process, version]
        row = f"{process}/{process}_{version}/{horizon}"
        true = scores.of("unfiltered", TRUE_MODEL, horizon)
        unchanged = scores.of("unfiltered", ("levels", "direct", "no_change"), horizon)
        estimates = {
            "rmsfe": simulated_rmsfe(true),
            "no_change": simulated_rmsfe(unchanged, true),
            "mean": simulated_mean(scores.of("actual", TRUE_MODEL, horizon)),
        }
        for column, (value, error) in estimates.items():
            table.set(row, column, value, ".2f", reason=absent(scores), standard_error=error)
    return table


def _gaps(processes: Mapping[str, Scores], sample: MonteCarlo) -> Table:
    """How far the Autometrics-style search is from each rival, beside the simulation's error."""
    title = "The Autometrics-style search's mean RMSFE ratio less that of each rival"
    explained = "After the AR filter, averaged over the horizons. Both have the same replications."
    table = new_table("simulation_gaps", title, ["Table", "Rival"], [coverage(sample), explained])
    table.labels |= {"gap": "Difference", "error": "Standard error"}
    rivals = [name for name in SELECTORS if name != "autometrics"]
    for (process, scores), method, rival in product(processes.items(), METHODS, rivals):
        compared = [
            ("ar_filter", ("levels", method, "autometrics")),
            ("ar_filter", ("levels", method, rival)),
            ("unfiltered", ("levels", "recursive", benchmark(process))),
        ]
        errors = [np.array([scores.of(*own, h) for h in sample.horizons]) for own in compared]
        gap, error = simulated_gap(*errors)
        row = f"{SIMULATION_TABLES[process][method]}/{rival}"
        table.set(row, "gap", gap, reason=absent(scores))
        table.set(row, "error", error, reason=absent(scores))
    return table


def _comparisons(processes: Mapping[str, Scores], sample: MonteCarlo) -> list[Table]:
    """Ranks, and tests against the true model."""
    stub = ["Process", "Method", "Model"]
    title = "Average ranks of the simulated series' forecasts"
    ranked = new_table("simulation_ranks", title, stub, [coverage(sample), layout.RANK_NOTE])
    explained = (
        "Two-sided p-values for absolute errors after the AR filter, by the normal approximation. "
        f"They are smaller (*) or larger (‡) than the true model's at {LEVEL:.0%}."
    )
    title = "Wilcoxon signed-rank tests against the true model"
    tested = new_table("simulation_wilcoxon", title, stub, [coverage(sample), explained])
    entries = [TRUE_MODEL, *(("levels", way, model) for way in METHODS for model in MODELS[way])]
    for (process, scores), horizon in product(processes.items(), sample.horizons):
        wrong = scores.absolute(entries, horizon)
        true = scores.of("unfiltered", TRUE_MODEL, horizon)
        found = zip(entries, ranks(wrong), *signed_ranks(wrong, np.abs(true)), strict=True)
        for (_, method, model), own, pvalue, z in found:
            cell = f"{process}/{method}/{model}", str(horizon)
            ranked.set(*cell, mean(own), ".2f", reason=absent(scores))
            if model != "dgp":
                tested.set(*cell, pvalue, mark=layout.mark(pvalue, z), reason=absent(scores))
    return [by_horizon(table, sample.horizons) for table in (ranked, tested)]
