"""data/provenance.csv, read back without pandas. The Snakefile imports this."""

import csv
from collections.abc import Mapping
from pathlib import Path

from macronets.pipeline.records import checksum

_COLUMNS = {"series", "origin", "publisher", "address", "checksum"}
_UNAVAILABLE = (b"date,value\n", b"date\n")  # the copy of a series, and of a table of vintages


def read_provenance(results: Path) -> dict[str, dict[str, str]]:
    """Each series' row. There are none unless the data step has written the file."""
    try:
        with (results / "data/provenance.csv").open(encoding="utf-8", newline="") as file:
            rows = csv.DictReader(file, restval="")
            is_ours = _COLUMNS.issubset(rows.fieldnames or ())
            return {row["series"]: row for row in rows} if is_ours else {}
    except (OSError, UnicodeError, csv.Error):
        return {}


def is_copy_of(row: Mapping[str, str], copy: Path) -> bool:
    """Whether the file holds the values that the row describes."""
    if row["checksum"]:
        return checksum(copy) == row["checksum"]
    return copy.is_file() and copy.read_bytes() in _UNAVAILABLE
