"""The numbers that a paper prints. No experiment imports this."""

import csv
from importlib.resources import files
from pathlib import Path

from macronets.locations import workflow_root
from macronets.replication.plan import package_of
from macronets.replication.readings import Key


def published_files(study: str) -> list[Path]:
    """config/published/<study>.csv or the folder's own published.csv, if there is either."""
    ours = workflow_root() / f"config/published/{study}.csv"
    own = Path(str(files(package_of(study))), "published.csv")
    return [path for path in (ours, own) if path.exists()][:1]


def published_values(study: str) -> dict[Key, str]:
    """The paper's numbers as it prints them."""
    lines = (path.read_text(encoding="utf-8").splitlines() for path in published_files(study))
    rows = (row for text in lines for row in csv.DictReader(text))
    return {(row["table"], row["row"], row["column"]): row["value"] for row in rows}


def published_numbers(study: str) -> dict[Key, float]:
    """Those of the values that are numbers."""
    numbers = {}
    for key, text in published_values(study).items():
        try:
            numbers[key] = float(text)
        except ValueError:
            continue
    return numbers
