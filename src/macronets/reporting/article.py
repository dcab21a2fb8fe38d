"""The run as an article: its LaTeX source and, where LaTeX is installed, its PDF."""

import datetime
import logging
import re
import shutil
from importlib.metadata import version
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from macronets.errors import InputError
from macronets.exhibits import escape
from macronets.exhibits.style import save_figure, styled
from macronets.exhibits.writers import QUICK_NOTE, to_latex
from macronets.files import write_text
from macronets.replication import prose
from macronets.replication.plan import FURTHER_STUDIES, PAPERS
from macronets.reporting import claims, findings, method, wording
from macronets.reporting.availability import exhibit_rules, peculiarities, sources
from macronets.reporting.overview import spanning_figures
from macronets.reporting.run import Paper, Run
from macronets.reporting.typesetting import CannotTypeset, typeset

_TEXT_WIDTH = 469  # points: 6.5 inches, which is also the width of every figure
_TEXT_HEIGHT = 650


class Latex(str):
    """Text that is LaTeX already. The template escapes all other values."""


def write_article(run: Run, folder: Path) -> None:
    """Write the source, and the PDF if that can be done. If not, a warning says why."""
    if not run.papers:
        raise InputError(
            "the article reports on the papers' own experiments, and this run has none: take its "
            "tables from each study's folder"
        )
    write_source(run, folder)
    try:
        typeset(folder / "article.tex")
    except CannotTypeset as error:
        logging.getLogger("macronets").warning("%s has no PDF: %s", folder, error)


def write_source(run: Run, folder: Path) -> None:
    """Write article.tex and references.bib, with the tables and figures that they take in."""
    with styled():
        figures = spanning_figures(run)
        for name, figure in figures.items():
            save_figure(figure, folder / f"figures/{name}.pdf")
    for paper in run.papers:
        _write_exhibits(paper, folder)
    values = {
        "run": run,
        "published": [paper for paper in run.papers if paper.name not in FURTHER_STUDIES],
        "figures": set(figures),
        "sources": sources(run),
        "peculiarities": peculiarities(run),
        "rules": exhibit_rules(run),
        "quick": QUICK_NOTE if run.setup.quick else "",
        "version": version("macronets"),
        "today": datetime.date.today(),
    }
    environment = _environment()
    for name in ("article.tex", "references.bib"):
        write_text(folder / name, environment.get_template(name).render(values))


def _write_exhibits(paper: Paper, folder: Path) -> None:
    if exhibit := paper.finding.exhibit:
        text = to_latex(exhibit, label_prefix=paper.name, width=_TEXT_WIDTH, height=_TEXT_HEIGHT)
        write_text(folder / f"tables/{paper.name}.tex", text)
    figure = paper.plan.headline_figure
    if figure not in paper.undrawn:
        (folder / "figures").mkdir(parents=True, exist_ok=True)
        shutil.copy(paper.folder / f"figures/{figure}.pdf", folder / f"figures/{paper.name}.pdf")


def _cite(paper: Paper) -> str:
    """Only our five papers have an entry in references.bib."""
    return Latex(rf"\citet{{{paper.name}}}") if paper.name in PAPERS else paper.plan.authors


def _caption(paper: Paper) -> str:
    """That of its main figure. The paper's own number for it would clash with the article's."""
    caption = paper.plan.figures[paper.plan.headline_figure]
    return re.sub(r"^(Figure \d+)\. (.*)", r"\2 It is their \1.", caption)


def _environment() -> Environment:
    """Jinja with delimiters that LaTeX does not use."""
    environment = Environment(
        loader=PackageLoader("macronets.reporting"),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        finalize=lambda value: value if isinstance(value, Latex) else escape.latex(str(value)),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["raw"] = Latex
    environment.globals.update(
        claims=claims, findings=findings, method=method, prose=prose, wording=wording
    )
    environment.globals.update(cite=_cite, caption=_caption)
    return environment
