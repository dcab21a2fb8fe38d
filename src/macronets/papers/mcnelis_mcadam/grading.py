"""On what terms each published value is compared with ours."""

from collections.abc import Mapping
from typing import Any

from macronets.papers.mcnelis_mcadam.indices import area_of
from macronets.papers.mcnelis_mcadam.plan import design_of, months
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.papers.mcnelis_mcadam.tables import REAL_TIME
from macronets.replication.readings import Key
from macronets.replication.results import Basis, Results

# A sample shorter than this share of the paper's belongs to another era of inflation.
_LEAST_OVERLAP = 0.75


def _kind(row: str) -> Any:
    if row.endswith("_lags"):
        return "order"
    if row.endswith("_p"):
        return "p_value"
    starts = {"r2": "r_squared", "lee": "size", "success": "share", "bootstrap_ratio": "ratio"}
    return next((kind for start, kind in starts.items() if row.startswith(start)), "level")


def _obstacle(results: Results[Settings], row: str, index: str) -> str:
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


def basis(results: Results[Settings], key: Key) -> Basis:
    """The terms for one key of the published tables."""
    table, row, column = key
    american = area_of(row if table == "1" else column) == "usa"
    data: Any = "later vintage" if american else "substitute"
    if table == "1":
        return Basis("observed", data, "exact")
    obstacle = _obstacle(results, row, column)
    note = obstacle or "one month ahead, the horizon that the published accuracy fits"
    return Basis(_kind(row), data, "reconstructed", comparable=not obstacle, note=note)


def contradictions(published: Mapping[Key, str]) -> dict[Key, str]:
    """The forecast results that Table III prints for both French and Spanish PPI."""
    twins = [[("3", row, index) for row in REAL_TIME] for index in ("france/ppi", "spain/ppi")]
    if any(published[a] != published[b] for a, b in zip(*twins, strict=True)):
        return {}
    reason = "The paper prints the same nine forecast results for French and Spanish PPI."
    return dict.fromkeys([*twins[0], *twins[1]], reason)
