"""On what terms each published value is compared with ours."""

from collections.abc import Mapping

from macronets.papers.lgnn.scores import accuracy, printed_errors
from macronets.papers.lgnn.settings import Settings
from macronets.replication.readings import Key
from macronets.replication.results import Basis, Results

_SEARCH = "The starts are random, and the grid of slopes and the stopping rule are ours."
_INCONSISTENT = " The published figure does not follow from the published forecasts."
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
        if column == "bayesian_ann" and row in ("rmse", "mae"):
            note += _INCONSISTENT
        return Basis("level", "same", "reconstructed" if note else "exact", note=note)
    if column.startswith("lags_"):
        return Basis("exact", "same", "exact")
    if column in ("residual_sd", "sd_ratio_to_ar2"):
        note = f"{_SEARCH} The paper does not say whether it corrects for degrees of freedom."
        is_level = column == "residual_sd"
        return Basis("level" if is_level else "ratio", "same", "reconstructed", note=note)
    note = _SEARCH + (_INCONSISTENT if column == "wins_over_ar" else "")
    return Basis("order", "same", "reconstructed", note=note)


def contradictions(published: Mapping[Key, str]) -> dict[Key, str]:
    """The printed scores that do not follow from the printed forecasts."""
    errors, found = printed_errors(published), {}
    for model, scores in accuracy(errors).iterrows():
        implied = {("1", by, model): scores[by] for by in ("rmse", "mae")}
        for key, value in (
            implied | {("text", "sunspots", f"wins_over_{model}"): scores["wins"]}
        ).items():
            # Rounding the forecasts and the score moves it by at most 0.1.
            if key in published and abs(float(published[key]) - value) > 0.1:
                found[key] = f"The printed forecasts give {value:.3g}."
    return found
