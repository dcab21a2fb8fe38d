"""report.html."""

import datetime
import math
from typing import Any

from macronets.exhibits.html import picture, render
from macronets.exhibits.style import styled
from macronets.exhibits.table import load_tables
from macronets.exhibits.writers import QUICK_NOTE
from macronets.files import write_text
from macronets.reporting import spread
from macronets.reporting.overview import agreement_figure, seeds_figure
from macronets.reporting.run import Paper, Run


def _section(run: Run, paper: Paper) -> dict[str, Any]:
    folder = run.folder / paper.name
    graded: dict[str, dict[tuple[str, str], Any]] = {}
    for row in paper.scorecard.itertuples():
        graded.setdefault(row.table, {})[row.row, row.column] = row
    figures = [
        (picture((folder / f"figures/{name}.png").read_bytes()), caption)
        for name, caption in paper.plan.figures.items()
    ]
    strips = [g for g in spread.seed_groups(paper.robustness) if not math.isnan(g[2])]
    return {
        "tables": [
            (t, graded.get(t.name, {})) for t in load_tables(folder / "tables.json").values()
        ],
        "figures": figures,
        "seeds": picture(seeds_figure(strips, run.options["quick"])) if strips else None,
    }


def write_report(run: Run) -> None:
    """Write the page into the run's folder."""
    with styled():
        page = render(
            "macronets.reporting",
            "report.html",
            run=run,
            sections={paper.name: _section(run, paper) for paper in run.papers},
            agreement=picture(agreement_figure(run)),
            spread=spread,
            quick=QUICK_NOTE if run.options["quick"] else "",
            today=datetime.date.today(),
        )
    write_text(run.folder / "report.html", page)
