"""On what terms each published value is compared with ours."""

from collections.abc import Mapping
from typing import Literal

from macronets.papers.kock_terasvirta.country_tables import countries_of
from macronets.papers.kock_terasvirta.design import (
    COUNTRIES,
    SELECTORS,
    SIMULATION_TABLES,
    benchmark,
)
from macronets.papers.kock_terasvirta.settings import (
    Settings,
)
from macronets.replication.readings import Key
from macronets.replication.results import Basis, Results

_PROCESSES = {
    name: (process, content)
    for process, names in SIMULATION_TABLES.items()
    for content, name in names.items()
}
_POOL = "the pool of hidden units is drawn by our own recipe"
_NOTES = dict.fromkeys(SELECTORS, _POOL) | {
    "autometrics": f"Autometrics is closed source and is rebuilt here; {_POOL}",
    "kernel": "the paper does not give its kernel or bandwidth",
}


def basis(results: Results[Settings], key: Key) -> Basis:
    """The kind of a cell and how faithful its data and method are."""
    return _simulated(results, key) if key[0] in _PROCESSES else _prices(results, key)


def _is_benchmark_itself(row: str, method: str) -> bool:
    """Whether a cell of the benchmark's column divides that model's RMSFE by itself."""
    if method == "recursive":
        return not row.startswith("unfiltered")
    return row.endswith("/1")


def _itself(data: Literal["simulated", "substitute"]) -> Basis:
    return Basis(
        "definition", data, "exact", note="the benchmark over itself: 1 unless a filter acts"
    )


def _selector_of(row: str) -> str:
    return row.removeprefix("recursive/") if row.startswith("recursive/") else "marginal_bridge"


def _simulated(results: Results[Settings], key: Key) -> Basis:
    table, row, column = key
    process, content = _PROCESSES[table]
    if content == "sizes":
        return Basis("size", "simulated", "reconstructed", note=_NOTES[_selector_of(row)])
    if column == benchmark(process) and _is_benchmark_itself(row, content):
        return _itself("simulated")
    notes = [(_NOTES | {"ar": "the paper does not give the AR's order"}).get(column, "")]
    if process != "ar1" and results.settings.monte_carlo.version == "corrected":
        notes.append("the printed process is corrected")
    note = "; ".join(filter(None, notes))
    return Basis("monte_carlo", "simulated", "reconstructed" if note else "exact", note=note)


def _prices(results: Results[Settings], key: Key) -> Basis:
    table, row, column = key
    method = {"10": "recursive", "11": "direct"}.get(table)
    if column == "ar" and method and _is_benchmark_itself(row, method):
        return _itself("substitute")
    sizes, count = table in ("14", "15"), len(countries_of(results, "prices"))
    note = _NOTES.get(_selector_of(row) if sizes else column, "")
    fewer = f"an average over {count} of the paper's {len(COUNTRIES)} countries"
    rmsfe = (table, column) == ("10", "ar") and row.startswith("unfiltered")
    return Basis(
        "size" if sizes else "level" if rmsfe else "ratio",
        "substitute",
        "reconstructed" if note else "exact",
        count == len(COUNTRIES),
        note if count == len(COUNTRIES) else fewer,
    )


def contradictions(published: Mapping[Key, str]) -> dict[Key, str]:
    """Sizes whose printed parts do not add up to them."""
    return {
        (table, row, column): "Its linear and nonlinear parts do not add up to it."
        for (table, row, column), total in published.items()
        if column == "total"
        and abs(
            float(total) - sum(float(published[table, row, c]) for c in ("linear", "nonlinear"))
        )
        > 0.11
    }
