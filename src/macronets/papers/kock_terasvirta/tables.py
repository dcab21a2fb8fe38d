"""All the study's tables."""

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta import comparison_tables, country_tables, simulation_tables
from macronets.papers.kock_terasvirta.comparisons import absolute_errors, country_tests
from macronets.papers.kock_terasvirta.design import CONCEPTS, FORMS, LABELS, METHODS, PROCESSES
from macronets.papers.kock_terasvirta.plan import PLAN
from macronets.papers.kock_terasvirta.scores import of_design, rmsfe_by_series
from macronets.papers.kock_terasvirta.settings import (
    Countries,
    Settings,
)
from macronets.replication.results import Results


def tables(results: Results[Settings]) -> list[Table]:
    """Tables 1 to 15, then the results that the paper leaves to its appendices."""
    forecasts, sample = results.frames["forecasts"], results.settings.monte_carlo
    designs = {p: simulation_tables.simulated(forecasts, p, sample.version) for p in PROCESSES}
    notes = [simulation_tables.coverage(designs[PROCESSES[0]], sample)]
    made = [simulation_tables.corrections_table(forecasts, sample)]
    made += comparison_tables.simulation_comparisons(designs, sample.horizons, notes[0])
    for process, rows in designs.items():
        made += [simulation_tables.ratio_table(rows, process, method, sample) for method in METHODS]
        made.append(simulation_tables.size_table(rows, process, sample))
    for design in CONCEPTS:
        designs[design] = of_design(forecasts, design)
        rmsfe = rmsfe_by_series(designs[design])
        made += _real_data(designs[design], rmsfe, design, results.settings.countries)
        notes.append(f"{LABELS[design]}. {country_tables.coverage(rmsfe)}")
    made.append(comparison_tables.insanity_table(designs, notes))
    return sorted(made, key=lambda table: PLAN.tables.index(table.name))


def _real_data(
    rows: pd.DataFrame, rmsfe: pd.DataFrame, design: str, sample: Countries
) -> list[Table]:
    horizons, note = sample.horizons, country_tables.coverage(rmsfe)
    wrong = tests = pd.DataFrame()
    if not rows.empty:
        wrong = absolute_errors(rows)
        tests = country_tests(rows, wrong)
    return [
        *country_tables.ratio_tables(rmsfe, design, horizons),
        *(country_tables.size_table(rows, design, form, horizons, note) for form in FORMS),
        *country_tables.by_country_tables(rmsfe, tests, design, sample),
        comparison_tables.rank_table(wrong, design, horizons, note),
        comparison_tables.wilcoxon_table(tests, design, horizons, note),
    ]
