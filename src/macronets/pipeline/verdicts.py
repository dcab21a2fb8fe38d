"""scorecard.csv and claims.csv: the only step that sets results beside published values."""

import csv
import json
from collections.abc import Mapping
from pathlib import Path

from macronets.exhibits.table import format_value
from macronets.exhibits.writers import QUICK_NOTE, csv_text
from macronets.files import write_text
from macronets.locations import workflow_root
from macronets.pipeline.tables import load_results
from macronets.replication.plan import resolve
from macronets.replication.results import Claim, Key, Results
from macronets.replication.scorecard import Tolerances, grade

SCORECARD = ("paper", "table", "row", "column", "published", "reproduced", "verdict", "note")
FIDELITY = ("kind", "data", "method")


def published_values(paper: str) -> dict[Key, str]:
    """The paper's numbers as it prints them."""
    path = workflow_root() / f"config/published/{paper}.csv"
    with path.open(encoding="utf-8", newline="") as file:
        return {(r["table"], r["row"], r["column"]): r["value"] for r in csv.DictReader(file)}


def score(paper: str, results: Results, limits: Tolerances, quick: bool) -> list[tuple[str, ...]]:
    """The scorecard's rows for one paper. A quick run is another experiment, and is not graded."""
    basis_of = resolve(f"macronets.papers.{paper}.grading:basis")
    rows: list[tuple[str, ...]] = []
    for key, published in published_values(paper).items():
        table, basis = results.tables.get(key[0]), basis_of(results, key)
        cell = table.cells.get((key[1], key[2])) if table else None
        verdict, note = grade(published, cell, basis, limits)
        if quick and verdict != "no data":
            verdict, note = "not comparable", QUICK_NOTE
        ours = format_value(cell.value if cell else None)
        fidelity = basis.kind, basis.data, basis.method
        rows.append((paper, *key, published, ours, verdict, note, *fidelity))
    return rows


def write_verdicts(
    grading: str, settings: Mapping[str, str], series: Mapping[str, list[str]], folder: Path
) -> None:
    """Grade every published value and decide every claim. Each paper's headline claim is first."""
    options = json.loads(grading)
    scorecard: list[tuple[str, ...]] = [SCORECARD + FIDELITY]
    claims = [("paper", "claim", "verdict", "evidence")]
    prefix = f"{QUICK_NOTE} " if options["quick"] else ""
    for paper in options["papers"]:
        results = load_results(paper, settings[paper], series[paper], folder / paper)
        scorecard += score(paper, results, options["scorecard"], options["quick"])
        decided: list[Claim] = resolve(f"macronets.papers.{paper}.claims:claims")(results)
        decided.sort(key=lambda claim: not claim.headline)
        claims += [(paper, c.claim, c.verdict, prefix + c.evidence) for c in decided]
    write_text(folder / "scorecard.csv", csv_text(scorecard))
    write_text(folder / "claims.csv", csv_text(claims))
