"""scorecard.csv, claims.csv and agreement.csv: where results are set beside published values."""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from macronets.exhibits.table import Cell, format_value
from macronets.exhibits.writers import QUICK_NOTE, csv_text
from macronets.files import write_text
from macronets.pipeline.tables import load_results
from macronets.replication.agreement import Numbers, agreement, blocks_of
from macronets.replication.plan import part_of
from macronets.replication.published import published_numbers, published_values
from macronets.replication.readings import Key
from macronets.replication.results import Claim, Results
from macronets.replication.running import claims_of
from macronets.replication.scorecard import GRADED, Scorecard
from macronets.replication.setup import Setup
from macronets.replication.standing import inherits_mark
from macronets.replication.tolerances import Tolerances
from macronets.replication.variants import Study
from macronets.reporting import findings
from macronets.reporting.claims import read_csv

Row = dict[str, object]
# Those that need other readings or seeds are empty until robustness has run.
COLUMNS = {
    "scorecard": "paper table row column published reproduced verdict note kind data method "
    "cause low high",
    "claims": "paper claim verdict evidence standing depends_on share seeds rests_on after_results "
    "main source reason uncounted placebo planted controls",
    "agreement": "paper block cells rank_correlation gap naive_gap seed_gap unit",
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


def yes_or_no(true: bool) -> str:
    return "yes" if true else "no"


def claim_row(study: Study, claim: Claim, quick: bool) -> Row:
    """A claim as the run's own reading and seed decide it."""
    sentences = [claim.evidence, claim.untestable]
    if quick:
        sentences.insert(0, QUICK_NOTE)
    return {
        "paper": study.name,
        "claim": claim.claim,
        "verdict": claim.verdict,
        "evidence": " ".join(filter(None, sentences)),
        "after_results": yes_or_no(inherits_mark(claim, study.readings.points)),
        "main": yes_or_no(claim.headline),
        "source": claim.source,
    }


def agreement_rows(
    study: str, scored: Mapping[Key, Row], seeds: Sequence[Numbers] = ()
) -> list[Row]:
    """A row for each of the study's blocks that has graded values."""
    published = published_numbers(study)
    ours = {
        key: float(str(row["reproduced"]))
        for key, row in scored.items()
        if key in published and row["verdict"] in GRADED and _is_number(row["reproduced"])
    }
    rows = []
    for block in blocks_of(study):
        if found := agreement(block, published, ours, seeds):
            written = {name: _written(value) for name, value in found._asdict().items()}
            rows.append(dict[str, object](paper=study, **written))
    return rows


def _is_number(text: object) -> bool:
    try:
        float(str(text))
    except ValueError:
        return False
    return True


def _written(value: float | str) -> str:
    return "" if isinstance(value, float) and math.isnan(value) else format_value(value)


def verdict_rows(study: Study, setup: Setup, folder: Path) -> dict[str, list[Row]]:
    """Grade every published value and decide every claim. The headline claim is first."""
    if not study.is_graded:
        return {name: [] for name in COLUMNS}
    name = study.name
    results = load_results(study, folder)
    card = scorecard_of(name, results, setup.scorecard)
    scored = score(name, card, results, setup.quick)
    return {
        "scorecard": list(scored.values()),
        "claims": [claim_row(study, claim, setup.quick) for claim in claims_of(name, results)],
        "agreement": agreement_rows(name, scored),
    }


def write_verdicts(setup: Setup, folder: Path) -> None:
    """Join each of these files, and findings.csv, over the studies."""
    for name, columns in (COLUMNS | {"findings": findings.COLUMNS}).items():
        parts = (read_csv(folder / study.name / f"{name}.csv") for study in setup.studies)
        write_rows(folder / f"{name}.csv", columns, (row for part in parts for row in part))
