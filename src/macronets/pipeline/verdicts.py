"""scorecard.csv and claims.csv: where results are set beside published values."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from macronets.exhibits.table import Cell, format_value
from macronets.exhibits.writers import QUICK_NOTE, csv_text
from macronets.files import write_text
from macronets.pipeline.tables import load_results
from macronets.replication.plan import part_of
from macronets.replication.published import published_values
from macronets.replication.readings import Key
from macronets.replication.results import Claim, Results
from macronets.replication.running import claims_of
from macronets.replication.scorecard import Scorecard
from macronets.replication.setup import Setup
from macronets.replication.tolerances import Tolerances
from macronets.replication.variants import Study
from macronets.reporting.run import read_rows

Row = dict[str, object]
# The columns after `method` and `evidence` are empty until robustness has run.
COLUMNS = {
    "scorecard": "paper table row column published reproduced verdict note kind data method "
    "cause low high",
    "claims": "paper claim verdict evidence standing depends_on share seeds rests_on after_results",
}


def write_rows(path: Path, columns: str, rows: Iterable[Mapping[str, object]]) -> None:
    """A CSV file with these columns. What a row lacks is left empty."""
    names = columns.split()
    write_text(path, csv_text([names, *([row.get(name, "") for name in names] for row in rows)]))


def scorecard_of(study: str, results: Results[Any], limits: Tolerances) -> Scorecard:
    """The study's published values, with its own terms for each."""
    published = published_values(study)
    basis = part_of(study, "grading:basis")
    return Scorecard(published, {key: basis(results, key) for key in published}, limits)


def score(study: str, card: Scorecard, results: Results[Any], quick: bool) -> dict[Key, Row]:
    """The scorecard's rows for one study. A quick run is another experiment, and is not graded."""
    cells: dict[Key, Cell] = {
        (name, *key): cell for name, t in results.tables.items() for key, cell in t.cells.items()
    }
    rows = {}
    for key, published in card.published.items():
        verdict, note, _ = card.grade(key, cells)
        if quick and verdict != "no data":
            verdict = "not comparable"
            note = QUICK_NOTE
        ours = format_value(cells[key].value if key in cells else None)
        basis = card.bases[key]
        row = (study, *key, published, ours, verdict, note, basis.kind, basis.data, basis.method)
        rows[key] = dict[str, object](zip(COLUMNS["scorecard"].split(), row, strict=False))
    return rows


def claim_row(study: str, claim: Claim, quick: bool) -> Row:
    """A claim as the run's own reading and seed decide it."""
    sentences = [claim.evidence]
    if quick:
        sentences.insert(0, QUICK_NOTE)
    if claim.verdict != "holds":
        sentences.append(claim.untestable)
    evidence = " ".join(filter(None, sentences))
    return {"paper": study, "claim": claim.claim, "verdict": claim.verdict, "evidence": evidence}


def verdict_rows(study: Study, setup: Setup, folder: Path) -> dict[str, list[Row]]:
    """Grade every published value and decide every claim. The headline claim is first."""
    name = study.name
    results = load_results(study, folder)
    card = scorecard_of(name, results, setup.scorecard)
    return {
        "scorecard": list(score(name, card, results, setup.quick).values()),
        "claims": [claim_row(name, claim, setup.quick) for claim in claims_of(name, results)],
    }


def write_verdicts(setup: Setup, folder: Path) -> None:
    """Join the studies' scorecards, and their claims."""
    for name, columns in COLUMNS.items():
        parts = (read_rows(setup, folder / study.name, name) for study in setup.studies)
        write_rows(folder / f"{name}.csv", columns, (row for part in parts for row in part))
