"""On what terms each published value is compared with ours."""

from collections.abc import Mapping, Sequence
from typing import Literal

from macronets.papers.kock_terasvirta.design import (
    COUNTRIES,
    METHODS,
    MODELS,
    PRICE_RATIOS,
    SELECTORS,
    SIMULATION_TABLES,
    benchmark,
    by_country_name,
)
from macronets.papers.kock_terasvirta.pool_score import SIZE_TABLES
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.agreement import Block
from macronets.replication.readings import Key
from macronets.replication.results import Basis, Results
from macronets.replication.scorecard import rounding

_PROCESSES = {
    name: (process, content)
    for process, names in SIMULATION_TABLES.items()
    for content, name in names.items()
}
_SIMULATION_RATIOS = [table for table, (_, content) in _PROCESSES.items() if content in METHODS]
_EXPLODED = 10.0  # as in the scorecard's default tolerances
_DIRECT = ("2", "5", "8", "11", "13")
_BENCHMARK_COLUMNS = {("1", "dgp"), ("4", "ar"), ("7", "dgp"), ("10", "ar")}
_ONE_STEP = ("unfiltered/1", "ar_filter/1")
_POOL = "the pool of hidden units is our reconstruction"
_NOTES = dict.fromkeys(SELECTORS, _POOL) | {
    "autometrics": f"Autometrics is closed source and is rebuilt here; {_POOL}",
    "kernel": "the paper does not give its kernel or bandwidth",
}


def _is_ratio(key: Key, tables: Sequence[str]) -> bool:
    """Whether it is an error ratio of these tables, outside the benchmark's own column.

    One step ahead a direct model is the recursive one, and counts once.
    """
    table, row, column = key
    is_repeated = table in _DIRECT and row.endswith("/1") and column in MODELS["recursive"]
    return table in tables and not is_repeated and (table, column) not in _BENCHMARK_COLUMNS


def _is_size(key: Key) -> bool:
    """Whether it is a model's total size. The bridge's one-month model counts once."""
    table, row, column = key
    return table in SIZE_TABLES and column == "total" and row != "direct_marginal_bridge/1"


BLOCKS: Sequence[Block] = (
    Block(
        "error ratios in the simulations, Tables 1, 2, 4, 5, 7 and 8",
        holds=lambda key: _is_ratio(key, _SIMULATION_RATIOS),
        ceiling=_EXPLODED,
    ),
    Block(
        "error ratios for prices, Tables 10 to 13",
        holds=lambda key: _is_ratio(key, PRICE_RATIOS),
        ceiling=_EXPLODED,
    ),
    Block("model sizes, Tables 3, 6, 9, 14 and 15", holds=_is_size),
)


def countries_of(results: Results[Settings], design: str) -> list[str]:
    """The countries that a design's finished tables cover."""
    rows = results.tables[by_country_name(design, "differences", "recursive")].rows
    return [code for code in dict.fromkeys(row.split("/")[0] for row in rows) if code in COUNTRIES]


def basis(results: Results[Settings], key: Key) -> Basis:
    """The kind of a cell and how faithful its data and method are."""
    table, row, column = key
    simulated = table in _PROCESSES
    # The AR over itself: in place of its own insane forecast, or one step ahead as a direct model.
    itself = table in ("4", "10") and row.startswith("ar_filter")
    if column == "ar" and (itself or (table in ("5", "11") and row in _ONE_STEP)):
        return Basis("definition", "simulated" if simulated else "substitute", "exact")
    return _simulated(results, key) if simulated else _prices(results, key)


def _selector_of(row: str) -> str:
    return row.removeprefix("recursive/") if row.startswith("recursive/") else "marginal_bridge"


def _simulated(results: Results[Settings], key: Key) -> Basis:
    table, row, column = key
    process, content = _PROCESSES[table]
    if content == "sizes":
        return Basis("size", "simulated", "reconstructed", note=_NOTES[_selector_of(row)])
    notes = [(_NOTES | {"ar": "the paper does not give the AR's order"}).get(column, "")]
    if process != "ar1" and results.settings.monte_carlo.version == "corrected":
        notes.append("the printed process is corrected†")
    note = "; ".join(filter(None, notes))
    # A filter acts on the benchmark too seldom for its effect to have a standard error.
    itself = content == "recursive" or row.endswith("/1")
    rare = column == benchmark(process) and itself and not row.startswith("unfiltered")
    kind: Literal["ratio", "monte_carlo"] = "ratio" if rare else "monte_carlo"
    return Basis(kind, "simulated", "reconstructed" if note else "exact", note=note)


def _prices(results: Results[Settings], key: Key) -> Basis:
    table, row, column = key
    sizes = table in ("14", "15")
    count = len(countries_of(results, "prices"))
    note = _NOTES.get(_selector_of(row) if sizes else column, "")
    fewer = f"an average over {count} of the paper's {len(COUNTRIES)} countries"
    rmsfe = (table, column) == ("10", "ar") and row.startswith("unfiltered")
    return Basis(
        "size" if sizes else "level" if rmsfe else "ratio",
        "substitute",
        "reconstructed" if note else "exact",
        count == len(COUNTRIES),
        note if count == len(COUNTRIES) else fewer,
        (table, row, "ar") if note and table in ("11", "12", "13") else None,
    )


def contradictions(published: Mapping[Key, str]) -> dict[Key, str]:
    """Sizes whose printed parts do not add up to them, rounding apart."""
    found = {}
    for table, row, column in (key for key in published if key[2] == "total"):
        printed = [published[table, row, part] for part in (column, "linear", "nonlinear")]
        total, linear, nonlinear = map(float, printed)
        if abs(total - linear - nonlinear) > sum(map(rounding, printed)):
            found[table, row, column] = f"Its printed parts add up to {linear + nonlinear:.3g}."
    return found
