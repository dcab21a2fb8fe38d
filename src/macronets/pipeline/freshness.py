"""Whether the data step must run again."""

import csv
import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from macronets.data.state import source_state
from macronets.files import write_text
from macronets.seeds import digest

_RECORD = ".state"


def _state(sources: Mapping[str, str], folder: Path) -> str:
    states = []
    for name, source in sorted(sources.items()):
        copy = folder / f"{name}.csv"
        content = hashlib.blake2b(copy.read_bytes()).hexdigest() if copy.exists() else None
        states.append([source, content])
    return digest(states)


def change_token(request: Mapping[str, Any], folder: Path) -> str:
    """The last run's token if no source and no copy in `folder` has changed since, or a new one.

    The state itself would not do, since a download changes it and the step would trigger itself.
    """
    places = request["data_dir"], request["cache_dir"]
    now = _state({name: source_state(name, *places) for name in request["names"]}, folder)
    try:
        last = json.loads((folder / _RECORD).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        last = {}
    return str(last["token"]) if last.get("state") == now else digest([now, last])


def record(token: str, provenance: Path) -> None:
    """Note the state that the run with this token has left, as its provenance gives it."""
    with provenance.open(encoding="utf-8", newline="") as file:
        sources = {row["series"]: row["state"] for row in csv.DictReader(file)}
    state = _state(sources, provenance.parent)
    write_text(provenance.with_name(_RECORD), json.dumps({"token": token, "state": state}))
