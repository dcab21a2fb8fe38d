"""On what terms each published value is compared with ours."""

from macronets.replication.results import Basis, Key, Results

_SEARCH = "The starts are random, and the grid of slopes and the stopping rule are ours."
_INCONSISTENT = " The published figure does not follow from the published forecasts."
_RECONSTRUCTED = {
    "l2gnn": _SEARCH,
    "bayesian_ann": "Re-estimated from the stated form, with our own search of the evidence.",
    "setar_chen": "Chen's threshold variable was not found; ours is chosen from the data.",
    "snn": "Re-estimated from the stated form; the lags and the size are ours.",
    "ncstar": "Re-estimated from the stated form; the lags and the size are ours.",
}


def basis(results: Results, key: Key) -> Basis:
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
