"""A study's last step: its scorecard, its claims, its page and its run.yaml."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from macronets.pipeline.run_yaml import write_run_yaml
from macronets.pipeline.verdicts import COLUMNS, verdict_rows, write_rows
from macronets.replication.setup import Setup
from macronets.reporting.report import write_paper_page
from macronets.reporting.run import Run, read_standings


def write_paper(setup: Setup, config: Mapping[str, Any], results: Path) -> None:
    """Write them for the setup's one study, whose resolved settings are `config`."""
    (study,) = setup.studies
    folder = results / study.name
    judged = study.name in setup.judged
    rows = read_standings(folder).rows if judged else verdict_rows(study, setup, results)
    for name, columns in COLUMNS.items():
        write_rows(folder / f"{name}.csv", columns, rows[name])
    write_paper_page(Run.load(setup, results))
    write_run_yaml(folder / "run.yaml", config, results, only=study.series(robustness=judged))
