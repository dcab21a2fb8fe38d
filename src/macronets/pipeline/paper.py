"""A study's last step: its scorecard, its claims, its finding, its page and its run.yaml."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from macronets.files import write_text
from macronets.pipeline.finding import finding_of
from macronets.pipeline.run_yaml import write_run_yaml
from macronets.pipeline.tables import failures_in, load_results
from macronets.pipeline.verdicts import COLUMNS, verdict_rows, write_rows
from macronets.replication.finding import Finding
from macronets.replication.judged import Judged
from macronets.replication.own_models import caveats
from macronets.replication.plan import part_of
from macronets.replication.setup import Setup
from macronets.replication.variants import Study
from macronets.reporting import findings
from macronets.reporting.report import write_paper_page
from macronets.reporting.run import Run, Standings, read_standings


def write_paper(setup: Setup, config: Mapping[str, Any], results: Path) -> None:
    """Write them for the setup's one study, whose resolved settings are `config`."""
    (study,) = setup.studies
    folder = results / study.name
    standings = read_standings(folder) if study.name in setup.judged else None
    rows = standings.rows if standings else verdict_rows(study, setup, results)
    for name, columns in COLUMNS.items():
        write_rows(folder / f"{name}.csv", columns, rows[name])

    finding = _finding(study, standings, results)
    write_text(folder / "finding.json", json.dumps(finding.stored(), ensure_ascii=False))

    run = Run.load(setup, results)
    write_rows(folder / "findings.csv", findings.COLUMNS, map(findings.finding_row, run.studies))
    write_paper_page(run)
    series = study.series(robustness=standings is not None)
    write_run_yaml(folder / "run.yaml", config, results, only=series)


def _finding(study: Study, standings: Standings | None, folder: Path) -> Finding:
    results = load_results(study, folder)
    if standings and standings.finding:
        finding = Finding.from_stored(standings.finding)
    elif study.is_graded:
        finding = finding_of(study.name, Judged.of(study, results))
    else:
        finding = part_of(study.name, "applied.findings:finding")(results)
    if key := study.application.doctored_by:
        warning = f"The data are not real: the config key {key} simulates or alters them."
        sentences = [warning, *finding.sentences]
        finding = replace(finding, line=f"{warning} {finding.line}", sentences=sentences)
    if not study.application.entered:
        return finding
    paragraphs = part_of(study.name, "applied.findings:on_own_models")(results)
    warnings = [*failures_in(results), *caveats(study.application.models).values()]
    return replace(finding, own_models=[*paragraphs, *warnings])
