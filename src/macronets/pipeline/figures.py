"""Draw and save a paper's figures."""

from pathlib import Path

from macronets.exhibits.style import mark_quick, save_figure, styled
from macronets.pipeline.tables import load_results
from macronets.replication.plan import resolve


def write_figures(paper: str, settings: str, quick: bool, series: list[str], folder: Path) -> None:
    """Write each figure as PNG and PDF."""
    results = load_results(paper, settings, series, folder)
    with styled():
        for name, figure in resolve(f"macronets.papers.{paper}.figures:figures")(results).items():
            if quick:
                mark_quick(figure)
            for suffix in ("png", "pdf"):
                save_figure(figure, folder / "figures" / f"{name}.{suffix}")
