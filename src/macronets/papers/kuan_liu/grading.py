"""On what terms each published value is compared with ours."""

from collections.abc import Mapping
from typing import Literal

from macronets.papers.kuan_liu.names import RANDOM_WALK
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.readings import Key
from macronets.replication.results import Basis, Results

_PRICES = "Verbeek's rates stand in for the authors' opening bid prices."
_RANKED = (
    "Other prices and other random starts put another network at this rank: compare the claims."
)


def basis(results: Results[Settings], key: Key) -> Basis:
    """Cells of a fixed model, and the level of PSC, are graded. The rest of a ranked row is not."""
    table, row, column = key
    if row.endswith(RANDOM_WALK) and column == "sign":
        return Basis("observed", "substitute", "exact", note="The in-sample share of rises.")
    comparable = table in ("6", "7") or column == "psc"
    return Basis(
        _kind(column),
        "substitute",
        "exact" if row.endswith(RANDOM_WALK) else "reconstructed",
        comparable,
        _PRICES if comparable else _RANKED,
    )


def contradictions(published: Mapping[Key, str]) -> dict[Key, str]:
    """None is checked."""
    return {}


def _kind(column: str) -> Literal["order", "level", "percent", "p_value", "statistic"]:
    if column in ("lags", "hidden_units"):
        return "order"
    if column.endswith(("psc", "rmspe")):
        return "level"
    if column.endswith("sign"):
        return "percent"
    return "p_value" if column.endswith("timing_p") else "statistic"
