"""run.yaml: a config file that repeats a run, and says which code and data the run had."""

import json
import logging
from collections.abc import Container, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

import yaml

from macronets.commit import commit
from macronets.files import write_text
from macronets.pipeline.provenance import read_provenance

KEY = "run"
HEADING = "# A run of macronets."
_HOW = "To repeat it: snakemake --cores 8 --configfile run.yaml --config results_dir=again"
_SOURCE = ("origin", "publisher", "address", "retrieved", "checksum")


def is_record(key: str, value: object) -> bool:
    """Whether an entry of a config is the part of a run.yaml that holds no settings."""
    return key == KEY and isinstance(value, Mapping) and isinstance(value.get("series"), Mapping)


def write_run_yaml(
    path: Path, config: Mapping[str, Any], results: Path, only: Container[str] | None = None
) -> None:
    """Write the resolved config with the version, the commit, and all series or `only` some."""
    series = {
        name: {column: row[column] for column in _SOURCE if row[column]}
        for name, row in read_provenance(results).items()
        if only is None or name in only
    }
    run = {"version": version("macronets"), "commit": commit(), "series": series}
    # Through JSON, so that equal lists are written out and not as YAML's anchors.
    content = json.loads(json.dumps({**config, KEY: run}))
    text = yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=100)
    write_text(path, f"{HEADING}\n# {_HOW}\n{text}")


def warn_of_other_data(config: Mapping[str, Any], results: Path) -> None:
    """If the config is an earlier run's run.yaml, name the series that are not as they were."""
    earlier = config.get(KEY, {}).get("series", {})
    now = read_provenance(results)
    changed = [
        name
        for name, source in earlier.items()
        if name in now and now[name]["checksum"] != source.get("checksum", "")
    ]
    if changed:
        logging.getLogger("macronets").warning(
            "These series differ from those of the run that is being repeated: %s",
            ", ".join(changed),
        )
