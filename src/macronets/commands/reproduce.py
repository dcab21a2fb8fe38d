"""`macronets reproduce`: the packaged workflow, from any folder."""

from pathlib import Path
from typing import Annotated

import typer

from macronets.commands.launching import checked_schedule, config_files, launch, require_paper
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
    from macronets.pipeline.config import load_config, options_of

    for paper in papers or ():
        require_paper(paper)
    files = config_files(quick, config)
    settings = load_config(*files)
    folder = Path(out or options_of(settings).results_dir).expanduser().resolve()
    settings["results_dir"] = str(folder)
    if papers:
        settings["papers"] = list(dict.fromkeys(papers))
    if data_dir:
        settings["data_dir"] = str(data_dir)
    launch(
        checked_schedule(settings, robustness), "robustness" if robustness else "all", files, cores
    )
