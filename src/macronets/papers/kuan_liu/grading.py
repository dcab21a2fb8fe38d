"""On what terms each published value is compared with ours."""

from collections.abc import Mapping
from functools import cache
from typing import Literal

from macronets.papers.kuan_liu.names import RANDOM_WALK, TABLES
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.published import published_values
from macronets.replication.readings import Key
from macronets.replication.results import Basis, Results

_published = cache(published_values)


def _walk(table: str, row: str) -> Key:
    first, days, _ = row.split("/")
    return "6", f"{TABLES.get(table, first)}/{days}/{RANDOM_WALK}", "rmspe"


def basis(results: Results[Settings], key: Key) -> Basis:
    """A ranked row is graded on the network that it names, and its L and H on our own search."""
    (table, row, column), settings = key, results.settings
    data: Literal["same", "substitute"] = (
        "same" if settings.sample.prices == "authors" else "substitute"
    )
    kind, days, rank = row.split("/")
    if row.endswith(RANDOM_WALK):
        if column == "sign":
            return Basis("observed", data, "exact", note="The in-sample share of rises.")
        return Basis("level", data, "exact")
    if column in ("lags", "hidden_units"):
        return Basis("order", data, "reconstructed", note="Our own search's network at this rank.")
    if column == "psc":
        return Basis("level", data, "reconstructed")
    if not _published("kuan_liu")[key]:
        return Basis("p_value", data, "reconstructed", False, "The paper prints N/A.")
    if table in TABLES and not settings.name(TABLES[table], kind, int(days), int(rank)):
        return Basis("level", data, "reconstructed", False, "The settings name no network here.")
    if column.endswith("rmspe"):
        scaled = table in TABLES
        note = "Compared as a ratio to each side's own random walk." * scaled
        return Basis(
            "scaled" if scaled else "level", data, "reconstructed", True, note, _walk(table, row)
        )
    if column.endswith("sign"):
        return Basis("percent", data, "reconstructed")
    return Basis("p_value" if column.endswith("timing_p") else "statistic", data, "reconstructed")


def contradictions(published: Mapping[Key, str]) -> dict[Key, str]:
    """Mizrach's statistic must be positive just where the RMSPE is below the random walk's."""
    found = {}
    for table, row, column in published:
        if column == "nls_mizrach":
            gain = float(published[_walk(table, row)]) - float(published[table, row, "nls_rmspe"])
            if gain * float(published[table, row, column]) < 0:
                found[table, row, column] = "Its sign disagrees with the RMSPEs that it compares."
    return found
