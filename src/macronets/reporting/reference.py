"""results/reference: the small record of one full run that is kept in git. It holds no series."""

import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from macronets.errors import InputError
from macronets.exhibits import escape
from macronets.exhibits.style import save_figure, styled
from macronets.files import write_text
from macronets.replication.plan import PAPERS
from macronets.replication.scorecard import VERDICTS
from macronets.reporting import spread
from macronets.reporting.overview import agreement_figure
from macronets.reporting.run import Paper, Run


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(escape.markdown(str(c)) for c in line)} |" for line in lines)


def _paper_text(paper: Paper) -> list[str]:
    figure = paper.plan.headline_figure
    parts = [
        f"## {paper.plan.authors}",
        f"{paper.verdict}. All its tables are in [{paper.name}/tables.md]({paper.name}/tables.md).",
        f"![{paper.plan.figures[figure]}]({paper.name}/{figure}.png)",
        _table(["Claim", "Verdict", "Evidence"], paper.claims.iloc[:, 1:].to_numpy()),
    ]
    tested = [
        (title, claim, f"{held} of {count}")
        for study, title in spread.STUDIES.items()
        for claim, held, count in spread.claim_counts(paper.robustness, study)
    ]
    parts.append(_table(["Robustness", "Claim", "Holds in full in"], tested))
    seeds = spread.seed_summary(paper.robustness)
    return [*parts, _table(list(seeds), seeds.to_numpy())]


def _summary(run: Run) -> str:
    parts = [
        "# Reference run",
        f"Written by `snakemake reference` from one full run with seed {run.options['seed']} "
        f"({run.environment}). [provenance.csv](provenance.csv) lists its data.",
        _table(
            ["Paper", "Verdict", *VERDICTS],
            [(p.plan.authors, p.verdict, *p.counts.values()) for p in run.papers],
        ),
        "![Reproduced against published values](agreement.png)",
        *(part for paper in run.papers for part in _paper_text(paper)),
    ]
    return "\n\n".join(parts) + "\n"


def write_reference(run: Run) -> None:
    """Replace the reference folder, if this run is complete."""
    faults = {
        "it is a quick run": run.options["quick"],
        "it leaves out a paper": len(run.papers) < len(PAPERS),
        f"it lacks {', '.join(run.unavailable)}": run.unavailable,
        "it has no robustness results": run.robustness_seconds is None,
    }
    if any(faults.values()):
        reasons = " and ".join(reason for reason, found in faults.items() if found)
        raise InputError(f"this run cannot be the reference, as {reasons}")
    with TemporaryDirectory(dir=run.folder) as scratch:
        new = Path(scratch, "new")
        write_text(new / "README.md", _summary(run))
        for name in ("scorecard.csv", "claims.csv", "robustness.csv", "data/provenance.csv"):
            shutil.copy(run.folder / name, new)
        with styled():
            save_figure(agreement_figure(run), new / "agreement.png")
        for paper in run.papers:
            source = run.folder / paper.name
            files = [source / f"tables/table_{name}.md" for name in paper.plan.tables]
            text = "\n".join(file.read_text(encoding="utf-8") for file in files)
            write_text(new / paper.name / "tables.md", f"# {paper.plan.authors}\n\n{text}")
            shutil.copy(source / f"figures/{paper.plan.headline_figure}.png", new / paper.name)
        if (run.folder / "reference").exists():
            (run.folder / "reference").rename(Path(scratch, "old"))
        new.rename(run.folder / "reference")
