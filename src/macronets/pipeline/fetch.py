"""The data step."""

import json
from pathlib import Path

from macronets.data.sync import sync
from macronets.pipeline.freshness import record


def fetch(order: str, provenance: str) -> None:
    """Bring the series beside `provenance` up to date, leaving unchanged files untouched."""
    asked, folder = json.loads(order), Path(provenance).parent
    options = dict(asked["request"])
    sync(options.pop("names"), folder, **options)
    record(asked["token"], Path(provenance))
