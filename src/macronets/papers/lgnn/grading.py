"""On what terms each published value is compared with ours."""

from collections.abc import Mapping
from typing import Literal

from macronets.papers.lgnn.scores import accuracy, printed_errors
from macronets.papers.lgnn.settings import Settings
from macronets.replication.readings import Key
from macronets.replication.results import Basis, Results

_SEARCH = "The starts are random, and the grid of slopes and the stopping rule are ours."
_KINDS: dict[str, Literal["level", "ratio"]] = {"residual_sd": "level", "sd_ratio_to_ar2": "ratio"}
_RECONSTRUCTED = {
    "l2gnn": _SEARCH,
    "bayesian_ann": "Re-estimated from the stated form, with our own search of the evidence.",
    "setar_chen": "Chen's threshold variable was not found; ours is chosen from the data.",
    "snn": "Re-estimated from the stated form; the lags and the size are ours.",
    "ncstar": "Re-estimated from the stated form; the lags and the size are ours.",
}


def basis(results: Results[Settings], key: Key) -> Basis:
    """The data are the paper's own throughout. The lag sets, AR and Tong's SETAR are exact."""
    table, row, column = key
    if column == "observed":
        return Basis("observed", "same", "exact")
    if table == "1":
        note = _RECONSTRUCTED.get(column, "")
        method: Literal["reconstructed", "exact"] = "reconstructed" if note else "exact"
        return Basis(
            "level", "same", method, note=note, benchmark=("1", row, "ar") if note else None
        )
    if column.startswith("lags_"):
        return Basis("exact", "same", "exact")
    kind = _KINDS.get(column, "order")
    return Basis(kind, "same", "reconstructed", note=_SEARCH)


def contradictions(published: Mapping[Key, str]) -> dict[Key, str]:
    """The printed scores that do not follow from the printed forecasts."""
    implied = {
        ("text", "sunspots", f"wins_over_{model}") if by == "wins" else ("1", by, model): value
        for model, scores in accuracy(printed_errors(published)).items()
        for by, value in scores.items()
    }
    # Rounding the forecasts and the score moves it by at most 0.1.
    return {
        key: f"The printed forecasts give {value:.3g}."
        for key, value in implied.items()
        if key in published and abs(float(published[key]) - value) > 0.1
    }
