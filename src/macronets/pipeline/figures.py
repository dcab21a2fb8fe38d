"""Draw and save a study's figures."""

from pathlib import Path

from macronets.exhibits.style import mark_quick, save_figure, styled
from macronets.pipeline.tables import load_results
from macronets.replication.plan import part_of
from macronets.replication.variants import Study


def write_figures(study: Study, quick: bool, results: Path) -> None:
    """Write each figure as PNG and PDF."""
    with styled():
        figures = part_of(study.name, "figures:figures")(load_results(study, results))
        for name, figure in figures.items():
            if quick:
                mark_quick(figure)
            for suffix in ("png", "pdf"):
                save_figure(figure, results / study.name / "figures" / f"{name}.{suffix}")
