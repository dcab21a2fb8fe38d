"""What `reproduce` and `apply` share: starting the packaged workflow in a results folder."""

import json
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from macronets.errors import InputError
from macronets.files import write_text
from macronets.locations import workflow_root
from macronets.replication.plan import PAPERS

if TYPE_CHECKING:
    from macronets.pipeline.schedule import Schedule


def require_paper(name: str) -> None:
    if name not in PAPERS:
        raise InputError(f"there is no paper {name!r}: choose from {', '.join(PAPERS)}")


def config_files(quick: bool, own: Path | None) -> list[Path]:
    """Those that are laid over the defaults, in order."""
    files = [workflow_root() / "config/quick.yaml"] if quick else []
    return [*files, own] if own else files


def checked_schedule(config: Mapping[str, Any], robustness: bool = False) -> "Schedule":
    """The workflow checks this too, but only after Snakemake has put its files in the folder."""
    from macronets.pipeline.ownership import Owner
    from macronets.pipeline.schedule import Schedule
    from macronets.pipeline.usable import require_usable

    schedule = Schedule(config)
    require_usable(schedule)
    Owner(schedule.files.folder).check(schedule.all_files(robustness))
    return schedule


def launch(schedule: "Schedule", target: str, files: Sequence[Path], cores: int | None) -> NoReturn:
    """Run the rule `target` under the config files from which the schedule was made."""
    folder = Path(schedule.files.folder)
    # Snakemake works inside the results folder, so it gets the user's paths in full.
    located = folder / ".snakemake/located.json"
    settings = {"results_dir": str(folder), "papers": schedule.papers, **schedule.anchored}
    write_text(located, json.dumps(settings))
    command = [sys.executable, "-m", "snakemake", target]
    command += ["--snakefile", str(workflow_root() / "Snakefile"), "--directory", str(folder)]
    command += ["--cores", str(cores or "all"), "--logger", "macronets"]
    command += ["--configfile", *(str(file.resolve()) for file in (*files, located))]
    # Replacing this process leaves signals and the exit status to Snakemake.
    os.execv(sys.executable, command)
