"""Which steps must run again, by their records. The Snakefile imports this, so it stays light."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from macronets.pipeline.records import Record, Records, checksum, is_for_programs
from macronets.seeds import digest


def why_outdated(records: Records, record: Record, order: str | None) -> str:
    """Why a step's result cannot stand, or nothing if it can. With no order, any will do."""
    if not record.order:
        return "not_finished"
    if order is not None and record.order != digest(order):
        return "settings_or_code_changed"
    if any(checksum(records.results / name) != was for name, was in record.series.items()):
        return "series_changed"
    for name in record.outputs:
        path = records.results / name
        if not path.exists():
            return "output_missing"
        if is_for_programs(path) and checksum(path) != record.written.get(name):
            return "output_damaged"
    return ""


@cache
def _markers() -> TemporaryDirectory[str]:
    # Not in the system's temporary folder: a cluster's nodes wait until they can see each input.
    Path(".snakemake").mkdir(exist_ok=True)
    return TemporaryDirectory(prefix="outdated-", dir=".snakemake")


@cache
def marker(reason: str) -> str:
    """A file that is newer than any result, so that Snakemake reruns a job that takes it as input.

    Snakemake prints its name as the reason. It lasts as long as this process.
    """
    path = Path(".snakemake", Path(_markers().name).name, reason)
    path.touch()
    return str(path)
