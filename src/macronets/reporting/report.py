"""The pages: each study's report.html, and that of the whole run."""

import datetime
from collections.abc import Sequence
from typing import Any, NamedTuple

from macronets.exhibits.html import picture, render
from macronets.exhibits.writers import QUICK_NOTE
from macronets.files import write_text
from macronets.replication.prose import capitalised
from macronets.replication.variants import titled
from macronets.reporting import claims, findings, method, wording
from macronets.reporting.caveats import reference_folder
from macronets.reporting.claims import Row, read_csv
from macronets.reporting.run import Paper, Run


class InReference(NamedTuple):
    """What the project's reference run found for a study."""

    finding: Row
    claims: Sequence[Row]


def in_reference(paper: Paper) -> InReference | None:
    """That, if this run is the same experiment and has no standings of its own."""
    paths = [reference_folder() / name for name in ("findings.csv", "claims.csv")]
    if paper.robust or paper.caveats or not all(path.is_file() for path in paths):
        return None
    found, judged = (
        [row for row in read_csv(path) if row["paper"] == paper.name] for path in paths
    )
    return InReference(found[0], judged) if found else None


def _render(template: str, run: Run, **values: Any) -> str:
    return render(
        "macronets.reporting",
        template,
        run=run,
        claims=claims,
        wording=wording,
        capitalised=capitalised,
        titled=titled,
        findings=findings,
        method=method,
        quick=QUICK_NOTE if run.setup.quick else "",
        today=datetime.date.today(),
        **values,
    )


def write_paper_page(run: Run) -> None:
    """Write the page of the run's one study into that study's folder."""
    (paper,) = run.studies
    graded: dict[str, dict[tuple[str, str], Row]] = {}
    for row in read_csv(paper.folder / "scorecard.csv"):
        graded.setdefault(row["table"], {})[row["row"], row["column"]] = row
    drawn = (name for name in paper.plan.figures if name not in paper.undrawn)
    page = _render(
        "study.html" if paper.study.is_graded else "application.html",
        run,
        paper=paper,
        graded=graded,
        pictures={name: _picture(paper, f"figures/{name}") for name in drawn},
        spread=_picture(paper, "readings/headline") if paper.has_spread else "",
        reference=in_reference(paper) if paper.study.is_graded else None,
    )
    write_text(paper.folder / "report.html", page)


def _picture(paper: Paper, name: str) -> str:
    return picture((paper.folder / f"{name}.png").read_bytes())


def write_report(run: Run) -> None:
    """Write the page of all studies into the run's folder."""
    # Only this page draws figures, and matplotlib would be a third of a study's page's time.
    from macronets.exhibits.style import styled
    from macronets.reporting.overview import spanning_figures

    with styled():
        pictures = {name: picture(figure) for name, figure in spanning_figures(run).items()}
    template = "report.html" if run.papers else "applications.html"
    write_text(run.folder / "report.html", _render(template, run, pictures=pictures))
