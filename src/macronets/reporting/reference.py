"""results/reference: the small record of one full run that is kept in git. It holds no series."""

import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from macronets.errors import InputError
from macronets.exhibits import escape
from macronets.exhibits.style import save_figure, styled
from macronets.exhibits.table import load_tables
from macronets.files import write_text
from macronets.replication.plan import FURTHER_STUDIES, PAPERS
from macronets.reporting.findings import (
    AGREEMENT,
    explanation,
    findings_markdown,
    seeds_held,
    standing,
)
from macronets.reporting.overview import agreement_figure
from macronets.reporting.run import Paper, Run

_HEADING = "# Reference run"
_TABLES = (
    "scorecard",
    "claims",
    "agreement",
    "readings",
    "causes",
    "robustness",
    "data/provenance",
)


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(escape.markdown(str(c)) for c in line)} |" for line in lines)


def _paper_text(paper: Paper) -> list[str]:
    name = paper.name
    figure = paper.plan.headline_figure
    header = "", "Claim", "Standing", "Main reading holds in", "Why", "In the tables' run"
    claims = (
        (number, c["claim"], standing(c), seeds_held(c), explanation(c), c["evidence"])
        for number, c in enumerate(paper.claims, 1)
    )
    return [
        f"## {paper.plan.authors}",
        f"[Its tables]({name}/tables.md), and [those of its readings]({name}/readings.md).",
        _table(header, claims),
        f"![The headline number across readings and seeds]({name}/headline.png)",
        f"![{paper.plan.figures[figure]}]({name}/{figure}.png)",
    ]


def _summary(run: Run) -> str:
    parts = [
        _HEADING,
        f"Written by `snakemake reference` from one full run with seed {run.setup.seed} "
        f"({run.environment}). [provenance.csv](provenance.csv) lists its data, and "
        "[readings.csv](readings.csv) its readings.",
        findings_markdown((c for paper in run.papers for c in paper.claims), "{}/readings.md"),
        "## Agreement with the published values",
        AGREEMENT,
        "![Each block's gap between its two yardsticks](agreement.png)",
        _table(run.agreement[0], run.agreement[1:]),
        *(part for paper in run.papers for part in _paper_text(paper)),
    ]
    return "\n\n".join(parts) + "\n"


def require_replaceable(folder: Path, studies: Iterable[str]) -> None:
    """The folder is replaced whole, so it must hold an earlier reference and nothing else."""
    if not folder.exists():
        return
    readme = folder / "README.md"
    ours: set[Path] = set()
    if readme.is_file() and readme.read_bytes().startswith(_HEADING.encode()):
        ours = {readme, folder / "agreement.png"}
        ours |= {folder / f"{Path(name).name}.csv" for name in _TABLES}
        for study in studies:
            ours |= {folder / study / "tables.md", folder / study / "readings.md"}
            ours |= {*folder.glob(f"{study}/*.png")}
    files = sorted(folder.rglob("*")) if folder.is_dir() else [folder]
    if foreign := [str(path) for path in files if not path.is_dir() and path not in ours]:
        raise InputError(
            f"a new reference would delete {', '.join(foreign)}, which the workflow did not write"
        )


def write_reference(run: Run) -> None:
    """Replace the reference folder, if this run is complete."""
    faults = {
        "it is a quick run": run.setup.quick,
        "it leaves out a study": {*PAPERS, *FURTHER_STUDIES} - {p.name for p in run.papers},
        f"it lacks {', '.join(run.lacking)}": run.lacking,
        "it has no robustness results": not run.robust,
    }
    if any(faults.values()):
        reasons = " and ".join(reason for reason, found in faults.items() if found)
        raise InputError(f"this run cannot be the reference, as {reasons}")
    require_replaceable(run.folder / "reference", [paper.name for paper in run.papers])
    with TemporaryDirectory(dir=run.folder) as scratch:
        new = Path(scratch, "new")
        write_text(new / "README.md", _summary(run))
        for name in _TABLES:
            shutil.copy(run.folder / f"{name}.csv", new)
        with styled():
            save_figure(agreement_figure(run), new / "agreement.png")
        for paper in run.papers:
            source = run.folder / paper.name
            for kind, stored in (("tables", "tables.json"), ("readings", "readings/tables.json")):
                names = [t.name for t in load_tables(source / stored).values() if t.on_pages]
                files = [source / f"{kind}/table_{name}.md" for name in names]
                text = "\n".join(file.read_text(encoding="utf-8") for file in files)
                write_text(new / paper.name / f"{kind}.md", f"# {paper.plan.authors}\n\n{text}")
            for figure in (f"figures/{paper.plan.headline_figure}", "readings/headline"):
                shutil.copy(source / f"{figure}.png", new / paper.name)
        if (run.folder / "reference").exists():
            (run.folder / "reference").rename(Path(scratch, "old"))
        new.rename(run.folder / "reference")
