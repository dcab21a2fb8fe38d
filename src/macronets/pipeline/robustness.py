"""robustness.csv, from the robustness jobs."""

import json
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from macronets.exhibits.table import format_value, load_tables
from macronets.exhibits.writers import QUICK_NOTE, csv_text
from macronets.files import write_text
from macronets.pipeline.jobs import available_series, collect
from macronets.pipeline.verdicts import published_values
from macronets.replication.plan import resolve
from macronets.replication.results import Finding, Results
from macronets.reporting.run import FINDINGS, robustness_stamp


def write_robustness(
    run: str,
    settings: Mapping[str, str],
    jobs: Mapping[str, list[str]],
    series: Mapping[str, list[str]],
    folder: Path,
) -> None:
    """Write the findings, what they cost, and a stamp of the settings and data behind them."""
    options = json.loads(run)
    rows: list[tuple[object, ...]] = [FINDINGS]
    seconds = {}
    for paper in options["papers"]:
        frames, costs = collect(jobs[paper])
        tables, published = load_tables(folder / paper / "tables.json"), published_values(paper)
        results = Results(
            json.loads(settings[paper]), frames, available_series(series[paper]), tables
        )
        found: list[Finding] = resolve(f"macronets.papers.{paper}.robustness:findings")(results)
        for f in found:
            value = "" if pd.isna(f.value) else format_value(float(f.value))
            holds = "" if f.holds is None else "yes" if f.holds else "no"
            note = f"{QUICK_NOTE} {f.note}".strip() if options["quick"] else f.note
            theirs = published[f.key] if f.key else ""
            rows.append(
                (paper, f.study, f.variant, f.quantity, value, theirs, f.claim, holds, note)
            )
        seconds[paper] = float(costs["seconds"].sum()) if len(costs) else 0.0
    write_text(folder / "robustness.csv", csv_text(rows))
    record = {"stamp": robustness_stamp(options, folder), "seconds": seconds}
    write_text(folder / "robustness.json", json.dumps(record))
