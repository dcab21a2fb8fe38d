"""`macronets reproduce`: the packaged workflow, from any folder."""

import json
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from macronets.errors import InputError
from macronets.locations import workflow_root
from macronets.replication.plan import PAPERS


def reproduce(
    papers: Annotated[
        list[str] | None, typer.Argument(help=f"Any of {', '.join(PAPERS)}. By default, all.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="The folder for the results: results, or results/quick.")
    ] = None,
    cores: Annotated[
        int | None, typer.Option(min=1, help="Jobs at a time. By default, one for each core.")
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Every table at a small scale.")] = False,
    robustness: Annotated[
        bool, typer.Option("--robustness", help="Also other seeds, later data and other choices.")
    ] = False,
    data_dir: Annotated[
        Path | None, typer.Option(help="A folder of <series>.csv files, used before all others.")
    ] = None,
    config: Annotated[
        Path | None, typer.Option(help="A YAML file of settings that replace the papers' own.")
    ] = None,
) -> None:
    """Reproduce the papers' tables and figures, and write a report on what holds."""
    from macronets.pipeline.config import checked, load_config
    from macronets.pipeline.ownership import Owner
    from macronets.pipeline.schedule import Schedule

    for paper in papers or ():
        if paper not in PAPERS:
            raise InputError(f"there is no paper {paper!r}: choose from {', '.join(PAPERS)}")
    root = workflow_root()
    files = [*([root / "config/quick.yaml"] if quick else []), *([config] if config else [])]
    defaults = load_config(*files)
    settings, _ = checked(defaults)
    folder = Path(out or settings.results_dir).expanduser().resolve()
    overrides: dict[str, object] = {"results_dir": str(folder)}
    if papers:
        overrides["papers"] = list(dict.fromkeys(papers))
    # Snakemake works inside the results folder, so the user's paths are made absolute first.
    for key, path in (("data_dir", data_dir), ("cache_dir", None)):
        if chosen := path or getattr(settings, key):
            overrides[key] = str(Path(chosen).expanduser().resolve())
    # The workflow checks this too, but only after Snakemake has put its own files in the folder.
    Owner(str(folder)).check(Schedule(defaults | overrides).all_files(robustness))
    folder.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "snakemake", "robustness" if robustness else "all"]
    command += ["--snakefile", str(root / "Snakefile"), "--directory", str(folder)]
    command += ["--cores", str(cores or "all"), "--logger", "macronets", "--config"]
    for key, value in overrides.items():
        command.append(f"{key}={json.dumps(value) if isinstance(value, list) else value}")
    if files:
        command += ["--configfile", *(str(file.resolve()) for file in files)]
    # Replacing this process leaves signals and the exit status to Snakemake.
    os.execv(sys.executable, command)
