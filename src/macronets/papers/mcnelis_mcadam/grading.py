"""On what terms each published value is compared with ours."""

from typing import Any

from macronets.papers.mcnelis_mcadam.indices import area_of
from macronets.papers.mcnelis_mcadam.plan import design_of, months
from macronets.papers.mcnelis_mcadam.tables import REAL_TIME
from macronets.replication.results import Basis, Key, Results

# A sample shorter than this share of the paper's belongs to another era of inflation.
_LEAST_OVERLAP = 0.75


def _kind(row: str) -> Any:
    if row.endswith("_lags"):
        return "order"
    if row.endswith("_p"):
        return "p_value"
    starts = {"r2": "r_squared", "lee": "size", "success": "share", "bootstrap_ratio": "ratio"}
    return next((kind for start, kind in starts.items() if row.startswith(start)), "level")


def _obstacle(results: Results, row: str, index: str) -> str:
    """Why our cell measures something else than the paper's, or an empty string."""
    if index == "spain/ppi" and row in REAL_TIME:
        return "the published value repeats France's"
    design, samples = design_of(results.settings, index), results.tables["samples"]
    if row in REAL_TIME:
        count, wanted = samples.number(index, "1/count"), months(design["split"], design["end"])
        if count < wanted:
            return f"our series allows {count:.0f} of the {wanted} forecasts"
    span = samples.cells[index, "data"].value
    whole = months(design["start"], design["end"])
    if isinstance(span, str) and months(*span.split(" to ")) < _LEAST_OVERLAP * whole:
        return f"our sample is {span}, and the paper's starts in {design['start']}"
    return ""


def basis(results: Results, key: Key) -> Basis:
    """The terms for one key of the published tables."""
    table, row, column = key
    american = area_of(row if table == "1" else column) == "usa"
    data: Any = "later vintage" if american else "substitute"
    if table == "1":
        return Basis("observed", data, "exact")
    obstacle = _obstacle(results, row, column)
    note = obstacle or "one month ahead, the horizon that the published accuracy fits"
    return Basis(_kind(row), data, "reconstructed", comparable=not obstacle, note=note)
