"""What the robustness run found."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal

import pandas as pd

from macronets.papers.kock_terasvirta.claims import STATEMENTS, Ratios, ratios_of
from macronets.papers.kock_terasvirta.country_tables import coverage, covered, ratio_tables
from macronets.papers.kock_terasvirta.design import (
    COUNTRIES,
    LABELS,
    PRICE_TABLES,
    SELECTORS,
    SIMULATION_TABLES,
)
from macronets.papers.kock_terasvirta.simulation_tables import coverage as simulation_coverage
from macronets.papers.kock_terasvirta.simulation_tables import ratio_table
from macronets.replication.results import Finding, Results, verdict

Study = Literal["seeds", "since publication", "choices"]
_STUDIES: tuple[Study, ...] = ("seeds", "since publication", "choices")
_SUBJECTS = {name: f"Prices, {method} on {form}" for (form, method), name in PRICE_TABLES.items()}
_SUBJECTS |= {
    names["recursive"]: f"{LABELS[p]}, recursive" for p, names in SIMULATION_TABLES.items()
}
# These claims compare tables with each other or pool them, and are left to variants that rerun all.
_ALL_TABLES = {statement.text for statement in STATEMENTS[1:4]}


def findings(results: Results) -> list[Finding]:
    """For each variant, the ratios at one horizon and the claims that it can decide."""
    found = [*_prices(results), *_simulations(results)]
    quantity, note = STATEMENTS[0].quantity, "no country's prices are available for this sample"
    done = {finding.study for finding in found}
    found += [Finding(s, "all", quantity, math.nan, note=note) for s in _STUDIES if s not in done]
    return sorted(found, key=lambda finding: _STUDIES.index(finding.study))


def _prices(results: Results) -> Iterator[Finding]:
    frame, horizons = results.frames.get("rmsfe"), results.settings["countries"]["horizons"]
    if frame is None or frame.empty:
        return
    for (study, variant), rmsfe in frame.groupby(["study", "variant"], sort=False):
        ratios, note = ratios_of(ratio_tables(rmsfe, "prices", horizons)), coverage(rmsfe)
        keyed = len(covered(rmsfe)) == len(COUNTRIES) and max(horizons) == 12
        yield from _report(results, study, variant, ratios, max(horizons), keyed, note)


def _simulations(results: Results) -> Iterator[Finding]:
    frame, sample = results.frames.get("simulated", pd.DataFrame()), results.settings["monte_carlo"]
    if frame.empty:
        return
    for (variant, process), rows in frame.groupby(["variant", "design"], sort=False):
        ratios = ratios_of([ratio_table(rows, process, "recursive", sample)])
        note, horizon = simulation_coverage(rows, sample), min(sample["horizons"])
        yield from _report(results, "choices", variant, ratios, horizon, horizon == 1, note)


def _report(
    results: Results,
    study: Study,
    variant: str,
    ratios: Ratios,
    horizon: int,
    keyed: bool,
    note: str,
) -> Iterator[Finding]:
    """`keyed` says whether the paper prints these ratios for the same series and horizon."""
    tables = sorted({table for table, _, _ in ratios}, key=int)
    for table in tables:
        for selector in SELECTORS:
            if (key := (table, f"ar_filter/{horizon}", selector)) in ratios:
                quantity = f"{_SUBJECTS[table]}: {LABELS[selector]} RMSFE ratio, h = {horizon}"
                yield Finding(
                    study, variant, quantity, ratios[key], key if keyed else None, note=note
                )
    if study == "choices":
        # A choice concerns some selectors only. The others' forecasts stay those of the main run.
        ratios = ratios_of(results.tables[table] for table in tables) | dict(ratios)
    yield from _claims(study, variant, ratios, tables, note)


def _claims(
    study: Study, variant: str, ratios: Ratios, tables: Sequence[str], note: str
) -> Iterator[Finding]:
    alone = f" (Table {tables[0]} only)" if len(tables) == 1 else ""
    for statement in STATEMENTS:
        cases, _, value = statement.decide(ratios)
        if cases and not (alone and statement.text in _ALL_TABLES):
            holds, quantity = verdict(cases) == "holds", statement.quantity + alone
            said = f"True in {sum(cases)} of {len(cases)} cases{alone}. {note}"
            yield Finding(
                study, variant, quantity, value, None, statement.text + alone, holds, said
            )
