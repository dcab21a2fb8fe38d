"""results/reference: the small record of one full run that is kept in git. It holds no series."""

import json
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from macronets.errors import InputError
from macronets.exhibits import escape
from macronets.exhibits.style import save_figure, styled
from macronets.exhibits.writers import csv_text, to_markdown
from macronets.files import write_text
from macronets.foundation import INSTALL
from macronets.replication.application import AS_PUBLISHED
from macronets.replication.plan import FURTHER_STUDIES, PAPERS
from macronets.replication.prose import listing
from macronets.replication.setup import Setup
from macronets.reporting import claims, findings, wording
from macronets.reporting.article import write_source
from macronets.reporting.caveats import experiment_settings
from macronets.reporting.overview import spanning_figures
from macronets.reporting.run import Paper, Run
from macronets.reporting.typesetting import missing_programs, typeset

_HEADING = "# Reference run"
_COPIED = (
    "scorecard.csv",
    "claims.csv",
    "agreement.csv",
    "readings.csv",
    "causes.csv",
    "robustness.csv",
    "data/provenance.csv",
)
_WRITTEN = ("README.md", "findings.csv", "settings.json", "article.pdf")
_FIGURES = ("overview.png", "agreement.png")
_PAGES_OF_A_STUDY = ("README.md", "tables.md", "readings.md")


def write_reference(setup: Setup, results: Path) -> None:
    """Replace the reference folder, if this run is complete."""
    # From now on this run's settings are the ones that other runs are compared with.
    settings = {study.name: experiment_settings(study) for study in setup.studies}
    run = Run.load(setup, results, papers_own=settings)
    _require_complete(run)
    folder = results / "reference"
    require_replaceable(folder, [paper.name for paper in run.papers])
    with TemporaryDirectory(dir=results) as scratch:
        new = Path(scratch, "new")
        write_text(new / "settings.json", json.dumps(settings, indent=1) + "\n")
        _write_summary(run, new)
        for paper in run.papers:
            _write_study(paper, new / paper.name)
        article = Path(scratch, "article")
        write_source(run, article)
        typeset(article / "article.tex")
        shutil.copy(article / "article.pdf", new)
        if folder.exists():
            folder.rename(Path(scratch, "old"))
        new.rename(folder)


def _require_complete(run: Run) -> None:
    lacks_chronos = not all(getattr(s.settings, "chronos", True) for s in run.setup.studies)
    faults = {
        "it is a quick run": run.setup.quick,
        "it has series, dates or models of a user's": any(
            paper.study.application != AS_PUBLISHED for paper in run.studies
        ),
        "it leaves out a study": {*PAPERS, *FURTHER_STUDIES} - {p.name for p in run.papers},
        f"it lacks {', '.join(run.lacking)}": run.lacking,
        f"it leaves out Chronos-2 (see today.chronos, and run {INSTALL})": lacks_chronos,
        "it has no robustness results": not run.robust,
        f"its article needs {listing(missing_programs())}": missing_programs(),
    }
    if any(faults.values()):
        reasons = " and ".join(reason for reason, found in faults.items() if found)
        raise InputError(f"this run cannot be the reference, as {reasons}")


def require_replaceable(folder: Path, studies: Iterable[str]) -> None:
    """The folder is replaced whole, so it must hold an earlier reference and nothing else."""
    if not folder.exists():
        return
    readme = folder / "README.md"
    ours: set[Path] = set()
    if readme.is_file() and readme.read_bytes().startswith(_HEADING.encode()):
        ours = {folder / Path(name).name for name in (*_COPIED, *_WRITTEN, *_FIGURES)}
        for study in studies:
            ours |= {folder / study / name for name in _PAGES_OF_A_STUDY}
            ours |= {*folder.glob(f"{study}/*.png")}
    files = sorted(folder.rglob("*")) if folder.is_dir() else [folder]
    if foreign := [str(path) for path in files if not path.is_dir() and path not in ours]:
        raise InputError(
            f"a new reference would delete {', '.join(foreign)}, which the workflow did not write"
        )


def _write_markdown(path: Path, parts: Iterable[str]) -> None:
    write_text(path, "\n\n".join(part.strip() for part in parts if part) + "\n")


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(escape.markdown(str(c)) for c in line)} |" for line in lines)


def _figure(file: str, caption: str) -> str:
    """With the caption under it, since a browser does not show an image's own text."""
    return f"![{escape.markdown(caption.split('. ')[0])}]({file})\n\n{escape.markdown(caption)}"


def _write_summary(run: Run, folder: Path) -> None:
    """The files that span the studies."""
    for name in _COPIED:
        shutil.copy(run.folder / name, folder)
    rows = [findings.finding_row(paper) for paper in run.papers]
    columns = findings.COLUMNS.split()
    lines = [columns, *([row[column] for column in columns] for row in rows)]
    write_text(folder / "findings.csv", csv_text(lines))
    with styled():
        for name, figure in spanning_figures(run).items():
            save_figure(figure, folder / f"{name}.png")
    parts = [
        _HEADING,
        f"**{wording.TITLE}** {' '.join(findings.answer(run))}",
        wording.TERMS,
        findings.summary_markdown(rows, "{}/README.md"),
        f"{wording.MARK} {wording.COMPUTED} {wording.NO_PROOF}",
        "[The article](article.pdf) has all of this as a PDF.",
        _figure("overview.png", f"{wording.OVERVIEW} {findings.compared(run)}"),
        "## How near are our tables to the published ones?",
        findings.on_agreement(run),
        _figure("agreement.png", wording.AGREEMENT),
        _table(run.agreement[0], run.agreement[1:]),
        "## This run",
        f"`snakemake reference` wrote this folder from one full run with seed {run.setup.seed} "
        f"({run.environment}). [provenance.csv](provenance.csv) lists its data, "
        "[settings.json](settings.json) its settings, and [readings.csv](readings.csv) our choices "
        "where the papers are silent.",
    ]
    _write_markdown(folder / "README.md", parts)


def _kept_figures(paper: Paper) -> list[str]:
    """The one of its main result, and each that has a number in the paper."""
    numbered = (name for name in paper.plan.figures if name.startswith("figure_"))
    names = dict.fromkeys([paper.plan.headline_figure, *numbered])
    return [name for name in names if name not in paper.undrawn]


def _write_study(paper: Paper, folder: Path) -> None:
    heading = f"# {paper.plan.authors}"
    _write_markdown(folder / "README.md", [heading, *_study_page(paper)])
    _write_markdown(folder / "tables.md", [heading, *map(to_markdown, paper.tables)])
    spread = _figure("headline.png", wording.SPREAD)
    _write_markdown(
        folder / "readings.md", [heading, spread, *map(to_markdown, paper.reading_tables)]
    )
    shutil.copy(paper.folder / "readings/headline.png", folder)
    for name in _kept_figures(paper):
        shutil.copy(paper.folder / f"figures/{name}.png", folder)


def _study_page(paper: Paper) -> list[str]:
    finding = paper.finding
    header = "", "Claim", "In the tables' run", "Standing", "Seeds with which it holds", "Why"
    rows = (
        (
            number,
            claim["claim"],
            f"It {claims.in_this_run(claim['verdict'])}. {claim['evidence']}",
            claims.standing(claim),
            claims.seeds_held(claim),
            claims.explanation(claim, paper.study.readings),
        )
        for number, claim in enumerate(paper.claims, 1)
    )
    return [
        f"**{escape.markdown(paper.plan.question)}** {escape.markdown(finding.text)}",
        to_markdown(finding.exhibit) if finding.exhibit else "",
        "## How far to trust it",
        *map(escape.markdown, finding.checks),
        f"{wording.MARK} {escape.markdown(paper.hindsight)}",
        "## The experiment",
        *map(escape.markdown, [*finding.design, *finding.others]),
        "## Tables and figures",
        "[All tables](tables.md) have a page of their own.",
        *(_figure(f"{name}.png", paper.plan.figures[name]) for name in _kept_figures(paper)),
        "## Each claim",
        "A standing sums up a claim over [our other choices and random starts](readings.md). "
        "[The article](../article.pdf) explains the terms.",
        _table(header, rows),
    ]
