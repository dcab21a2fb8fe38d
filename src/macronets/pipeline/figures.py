"""Draw and save a study's figures."""

import json
from pathlib import Path

from macronets.exhibits.style import save_exhibit, styled
from macronets.files import write_text
from macronets.pipeline.tables import load_results
from macronets.replication.design import exhibits_module
from macronets.replication.plan import part_of
from macronets.replication.variants import Study


def write_figures(study: Study, quick: bool, results: Path) -> None:
    """Write each figure as PNG and PDF, and undrawn.json with the reason for each that is not."""
    folder = results / study.name
    module = exhibits_module("figures", study.application)
    with styled():
        figures = part_of(study.name, f"{module}:figures")(load_results(study, results))
        for name, figure in figures.items():
            save_exhibit(figure, folder / "figures" / name, quick)
    undrawn = {name: reason for name, reason in figures.items() if isinstance(reason, str)}
    write_text(folder / "undrawn.json", json.dumps(undrawn, ensure_ascii=False))
