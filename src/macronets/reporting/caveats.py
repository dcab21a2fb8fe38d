"""How a run differs from the paper's experiment, as the project's reference run records it."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from macronets.data.catalogue import catalogue
from macronets.data.copies import known_copies
from macronets.exhibits.writers import QUICK_NOTE
from macronets.locations import workflow_root
from macronets.replication.prose import counted
from macronets.replication.variants import Study
from macronets.reporting.claims import Row

Settings = Mapping[str, Any]


def reference_folder() -> Path:
    """That of the project's own full run, of which an installed package has a part."""
    return workflow_root() / "results/reference"


def reference_settings() -> Mapping[str, Settings]:
    """Each study's settings in the reference run. A user may have edited config/config.yaml."""
    path = reference_folder() / "settings.json"
    if not path.is_file():  # as after `rm -r results`
        return {}
    settings: Mapping[str, Settings] = json.loads(path.read_text(encoding="utf-8"))
    return settings


def experiment_settings(study: Study) -> Settings:
    """The study's settings, less those that only add robustness or Chronos-2 to its results."""
    return study.settings.model_dump(mode="json", exclude={"robustness", "chronos"})


def caveats(
    study: Study, provenance: Iterable[Row], quick: bool, papers_own: Settings | None
) -> list[str]:
    """A sentence for each way in which the study's run is not the paper's experiment.

    `papers_own` are the paper's settings, if they are on record.
    """
    if not study.is_graded:
        return [QUICK_NOTE] if quick else []
    used = set(study.series())
    rows = [row for row in provenance if row["series"] in used]
    sentences = []
    if quick:
        sentences.append(QUICK_NOTE)
    elif papers_own is not None and papers_own != experiment_settings(study):
        sentences.append("This run changes the study's settings, so it is another experiment.")
    if lacking := sum(row["origin"] == "unavailable" for row in rows):
        sentences.append(f"This run lacks {lacking} of the study's {len(used)} series.")
    if late := sum(map(_starts_late, rows)):
        sentences.append(f"This run has {counted(late, 'series', 'series')} with a late start.")
    if own := sum(map(_is_users_own, rows)):
        sentences.append(
            f"This run reads {counted(own, 'series', 'series')} from your own files, which we "
            "cannot check against the study's."
        )
    return sentences


def _starts_late(row: Row) -> bool:
    """Whether a download starts after a complete copy does."""
    entry = catalogue().get(row["series"])
    return row["origin"] == "downloaded" and entry is not None and row["first"] > entry.span[0]


def _is_users_own(row: Row) -> bool:
    """Whether it came from `data_dir`, and is no copy of that series that we know."""
    copy = known_copies().get(row["checksum"])
    return row["origin"] == "local" and not (copy and copy.series == row["series"])
