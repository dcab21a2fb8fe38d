"""report.html."""

import datetime
from typing import Any

from macronets.exhibits.html import picture, render
from macronets.exhibits.style import styled
from macronets.exhibits.table import load_tables
from macronets.exhibits.writers import QUICK_NOTE
from macronets.files import write_text
from macronets.replication.plan import FURTHER_STUDIES, plan_of
from macronets.replication.variants import marked
from macronets.reporting import findings
from macronets.reporting.overview import agreement_figure
from macronets.reporting.run import Paper, Run


def _section(run: Run, paper: Paper) -> dict[str, Any]:
    folder = run.folder / paper.name
    graded: dict[str, dict[tuple[str, str], Any]] = {}
    for row in paper.scorecard.itertuples():
        graded.setdefault(row.table, {})[row.row, row.column] = row
    tables = load_tables(folder / "tables.json").values()
    section: dict[str, Any] = {
        "tables": [(table, graded.get(table.name, {})) for table in tables],
        "figures": [
            (picture((folder / f"figures/{name}.png").read_bytes()), caption)
            for name, caption in paper.plan.figures.items()
        ],
    }
    if run.robust:
        section["readings"] = load_tables(folder / "readings/tables.json").values()
        section["headline"] = picture((folder / "readings/headline.png").read_bytes())
    return section


def write_report(run: Run) -> None:
    """Write the page into the run's folder."""
    reference = [] if run.robust else [c for c in findings.reference_claims() if c.get("standing")]
    headlines = findings.headlines([*(p.claims[0] for p in run.papers), *reference])
    with styled():
        page = render(
            "macronets.reporting",
            "report.html",
            run=run,
            sections={paper.name: _section(run, paper) for paper in run.papers},
            agreement=picture(agreement_figure(run)),
            findings=findings,
            marked=marked,
            reference={(claim["paper"], claim["claim"]): claim for claim in reference},
            answers={n: (plan_of(n), headlines[n]) for n in FURTHER_STUDIES if n in headlines},
            quick=QUICK_NOTE if run.setup.quick else "",
            today=datetime.date.today(),
        )
    write_text(run.folder / "report.html", page)
