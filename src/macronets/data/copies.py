"""config/copies.csv: third parties' copies of series, recognised by their values alone."""

import csv
from dataclasses import dataclass
from functools import cache

from macronets.locations import workflow_root


@dataclass(frozen=True)
class KnownCopy:
    """Who published a series, where this copy of it is kept, and what is peculiar to the copy."""

    series: str
    publisher: str
    address: str
    note: str
    checksum: str


@cache
def known_copies() -> dict[str, KnownCopy]:
    """The copies by their checksum in provenance.csv, which no layout of a file changes."""
    path = workflow_root() / "config" / "copies.csv"
    with path.open(encoding="utf-8", newline="") as file:
        return {row["checksum"]: KnownCopy(**row) for row in csv.DictReader(file)}
