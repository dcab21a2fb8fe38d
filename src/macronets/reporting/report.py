"""The pages: each study's report.html, and that of the whole run."""

import datetime
from typing import Any

from macronets.exhibits.html import picture, render
from macronets.exhibits.table import load_tables
from macronets.exhibits.writers import QUICK_NOTE
from macronets.files import write_text
from macronets.replication.plan import FURTHER_STUDIES, plan_of
from macronets.replication.variants import marked
from macronets.reporting import findings
from macronets.reporting.run import Paper, Run


def _section(run: Run, paper: Paper) -> dict[str, Any]:
    folder = run.folder / paper.name
    graded: dict[str, dict[tuple[str, str], Any]] = {}
    for row in paper.scorecard.itertuples():
        graded.setdefault(row.table, {})[row.row, row.column] = row
    tables = load_tables(folder / "tables.json").values()
    section: dict[str, Any] = {
        "tables": [(table, graded.get(table.name, {})) for table in tables if table.on_pages],
        "figures": [
            (picture((folder / f"figures/{name}.png").read_bytes()), caption)
            for name, caption in paper.plan.figures.items()
        ],
    }
    if paper.robust:
        section["readings"] = load_tables(folder / "readings/tables.json").values()
        section["headline"] = picture((folder / "readings/headline.png").read_bytes())
    return section


def _reference_claims(run: Run) -> list[findings.ClaimRow]:
    """The reference run's standings, for the studies that have none of their own."""
    judged = run.setup.judged
    return [c for c in findings.reference_claims() if c["standing"] and c["paper"] not in judged]


def _render(template: str, run: Run, **values: Any) -> str:
    return render(
        "macronets.reporting",
        template,
        run=run,
        sections={paper.name: _section(run, paper) for paper in run.papers},
        findings=findings,
        marked=marked,
        reference={(claim["paper"], claim["claim"]): claim for claim in _reference_claims(run)},
        quick=QUICK_NOTE if run.setup.quick else "",
        today=datetime.date.today(),
        **values,
    )


def write_paper_page(run: Run) -> None:
    """Write the page of the run's one study into that study's folder."""
    (paper,) = run.papers
    write_text(run.folder / paper.name / "report.html", _render("study.html", run, paper=paper))


def write_report(run: Run) -> None:
    """Write the page of all studies into the run's folder."""
    # Only this page draws a figure, and matplotlib would be a third of a study's page's time.
    from macronets.exhibits.style import styled
    from macronets.reporting.overview import agreement_figure

    reference = [] if run.robust else _reference_claims(run)
    own = [claim for paper in run.papers for claim in paper.claims]
    main = findings.main_claims(reference) | findings.main_claims(own)
    answers = {name: (plan_of(name), main[name]) for name in FURTHER_STUDIES if name in main}
    agreement = ""
    if any(paper.agreement for paper in run.papers):
        with styled():
            agreement = picture(agreement_figure(run))
    page = _render("report.html", run, agreement=agreement, answers=answers)
    write_text(run.folder / "report.html", page)
