"""Tables 1 to 9, and the evidence for correcting two of the printed processes."""

import math

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta.design import (
    FILTERS,
    MODELS,
    SELECTORS,
    SIMULATION_TABLES,
    benchmark,
)
from macronets.papers.kock_terasvirta.layout import (
    FILTER_NOTE,
    NOT_RUN,
    SIZES,
    cap_notes,
    fill_ratios,
    new_table,
    sizes,
)
from macronets.papers.kock_terasvirta.scores import errors, of_design, simulated_rmsfe
from macronets.papers.kock_terasvirta.settings import (
    MonteCarlo,
)

_NAMES = {"sunspot": "sunspot network", "ar1": "AR(1)", "lstar2": "LSTAR2"}
_VERSIONS = {
    ("sunspot", "printed"): "As printed: error s.d. 1",
    ("sunspot", "corrected"): "Corrected: error s.d. 1.89",
    ("lstar2", "printed"): "As printed",
    ("lstar2", "corrected"): "Corrected: exponent's sign reversed",
}


def simulated(forecasts: pd.DataFrame, process: str, version: str) -> pd.DataFrame:
    """The rows of one version of a process."""
    rows = of_design(forecasts, process)
    return rows[rows["version"] == version]


def coverage(rows: pd.DataFrame, sample: MonteCarlo) -> str:
    """A note on the simulated samples."""
    return (
        f"Simulated data: {rows['series'].nunique()} replications of {sample.observations} "
        f"observations, with {sample.lags} lags and {sample.units:,} random hidden units as "
        "candidates."
    )


def _notes(rows: pd.DataFrame, process: str, sample: MonteCarlo) -> list[str]:
    notes = [coverage(rows, sample), "Simulation standard errors are in parentheses."]
    if process != "ar1":
        how = "corrected" if sample.version == "corrected" else "as printed"
        notes.append(f"The process is {how}: see the table of corrections.")
    return notes


def ratio_table(rows: pd.DataFrame, process: str, method: str, sample: MonteCarlo) -> Table:
    """Table 1, 2, 4, 5, 7 or 8."""
    base = benchmark(process)
    wrong = {name: errors(rows, name) for name in FILTERS}

    def estimate(filter_name: str, model: str, horizon: int) -> tuple[float, float]:
        key = ("levels", method, model, horizon)
        if key not in wrong[filter_name]:
            return math.nan, math.nan
        below = wrong["unfiltered"]["levels", "recursive", base, horizon].to_numpy()
        if (filter_name, method, model) == ("unfiltered", "recursive", base):
            return simulated_rmsfe(below)
        return simulated_rmsfe(wrong[filter_name][key].to_numpy(), below)

    notes = [f"Ratios are to the {'recursive AR' if base == 'ar' else 'true model'}, unfiltered."]
    models = MODELS[method]
    if method == "recursive":
        notes.append("The first column's unfiltered rows give that RMSFE itself.")
        models = tuple(dict.fromkeys((base, *models)))
    table = new_table(
        SIMULATION_TABLES[process][method],
        f"RMSFE ratios of {method} forecasts of the simulated {_NAMES[process]}",
        ["Filter", "Horizon"],
        [*_notes(rows, process, sample), *notes, FILTER_NOTE],
    )
    return fill_ratios(table, models, sample.horizons, estimate, NOT_RUN)


def size_table(rows: pd.DataFrame, process: str, sample: MonteCarlo) -> Table:
    """Table 3, 6 or 9."""
    title = f"Average number of variables selected for the simulated {_NAMES[process]}"
    name = SIMULATION_TABLES[process]["sizes"]
    table = new_table(name, title, ["Method", "Selector"], _notes(rows, process, sample))
    table.notes += cap_notes(rows, sample.horizons[0])
    columns = list(SIZES)
    if process != "lstar2":
        columns.append("dgp_units")
        table.notes.append("The last column counts the true model's linear lags and hidden units.")
    for selector in SELECTORS:
        counts = sizes(rows, "recursive", selector, sample.horizons[0])
        for column in columns:
            mean, error = counts[column].mean(), counts[column].sem()
            row = f"recursive/{selector}"
            table.set(row, column, mean, ".2f", reason=NOT_RUN, standard_error=error)
    return table


def corrections_table(forecasts: pd.DataFrame, sample: MonteCarlo) -> Table:
    """What the printed and the corrected processes imply for the cells that need no estimation."""
    table = new_table(
        "corrections",
        "The printed and the corrected processes",
        ["Process", "Version", "Horizon"],
        [
            f"Simulated data: {sample.replications} replications of {sample.observations} "
            "observations, with the same shocks in both versions. Simulation standard errors are "
            "in parentheses.",
            "No column depends on a selector or an estimate. The paper prints the true model's "
            "RMSFE in its Tables 1 and 7, and the no-change ratio in its Tables 2 and 8.",
        ],
    )
    table.labels |= {"rmsfe": "True model's RMSFE", "no_change": "No-change ratio"}
    table.labels["mean"] = "Mean outcome"
    for (process, version), label in _VERSIONS.items():
        table.labels[f"{process}_{version}"] = label
        rows = simulated(forecasts, process, version)
        wrong = errors(rows, "unfiltered")["levels"]
        for horizon in sample.horizons:
            true = wrong["recursive", "dgp", horizon].to_numpy()
            outcomes = rows.loc[(rows["model"] == "dgp") & (rows["horizon"] == horizon), "actual"]
            estimates = {
                "rmsfe": simulated_rmsfe(true),
                "no_change": simulated_rmsfe(
                    wrong["direct", "no_change", horizon].to_numpy(), true
                ),
                "mean": (outcomes.mean(), outcomes.sem()),
            }
            for column, (value, error) in estimates.items():
                row = f"{process}/{process}_{version}/{horizon}"
                table.set(row, column, value, ".2f", standard_error=error)
    return table
