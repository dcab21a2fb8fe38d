"""`macronets apply`: a paper's design on a user's series, through the workflow."""

from pathlib import Path
from typing import Annotated, Any

import typer

from macronets.commands.apply_options import DesignOptions, SeriesOptions
from macronets.commands.groups import with_option_groups
from macronets.commands.launching import checked_schedule, config_files, launch, require_paper
from macronets.commands.read import ReaderOptions
from macronets.errors import InputError
from macronets.replication.plan import FURTHER_STUDIES, PAPERS
from macronets.replication.settings import merged

_HEADING = "# Written by macronets apply."


@with_option_groups
def apply(
    *,
    paper: Annotated[str, typer.Argument(metavar="PAPER", help=f"One of {', '.join(PAPERS)}.")],
    chosen: SeriesOptions,
    design: DesignOptions,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")] = Path(
        "macronets-applied"
    ),
    quick: Annotated[bool, typer.Option("--quick", help="Run at a small scale.")] = False,
    cores: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Jobs at a time. By default, one a core.")
    ] = None,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A YAML file of further settings.")
    ] = None,
    reader: ReaderOptions,
) -> None:
    """Run a paper's experiment on your own series, and with your own models."""
    from macronets.commands.applied_config import applied_config
    from macronets.pipeline.config import load_config

    require_paper(paper)
    folder = out.expanduser().resolve()
    saved = folder / f"apply_{paper}.yaml"
    _require_ours(saved)
    given = _given(paper, quick, config)
    defaults = merged(load_config(), given)
    own = applied_config(paper, defaults, chosen, design, reader.keywords())
    own["results_dir"] = str(folder)
    schedule = checked_schedule(merged(defaults, own))

    anchored = {key: value for key, value in schedule.anchored.items() if value}
    _save(merged(merged(given, own), anchored), saved)
    launch(schedule, paper, [saved], cores)


def _given(paper: str, quick: bool, config: Path | None) -> dict[str, Any]:
    """What quick.yaml and the user's config say of this paper, but for quick.yaml's dates."""
    from macronets.pipeline.config import overlaid
    from macronets.pipeline.listed import nested
    from macronets.replication.design import design_of

    given = overlaid(*config_files(quick, None))
    if design := design_of(paper):
        unset = {key: default for key, (default, *_) in design.papers_dates.items()}
        given = merged(given, {paper: nested(unset)})
    given = merged(given, overlaid(*config_files(False, config)))
    others = {*PAPERS, *FURTHER_STUDIES} - {paper}
    return {key: value for key, value in given.items() if key not in others}


def _require_ours(path: Path) -> None:
    if path.exists() and not (path.is_file() and path.read_bytes().startswith(_HEADING.encode())):
        raise InputError(f"the results would replace {path}: move it, or choose another --out")


def _save(config: dict[str, Any], path: Path) -> None:
    import yaml

    from macronets.files import write_text

    how = f"# To run it again: macronets reproduce --config {path.name}"
    text = yaml.safe_dump(config, sort_keys=False, allow_unicode=True, width=100)
    write_text(path, f"{_HEADING} The same command replaces it.\n{how}\n{text}")
    typer.echo(f"Config: {path}", err=True)
