"""The models of Table 1, and the accuracy of their forecasts."""

import pandas as pd

from macronets.papers.lgnn.settings import Settings
from macronets.replication.results import Results
from macronets.statistics.accuracy import mae, rmse

RIVALS = ("bayesian_ann", "setar_tong", "setar_chen", "ar", "snn", "ncstar")
COMPARED = ("l2gnn", *RIVALS)  # the columns of Table 1
MODELS = ("l2gnn", "l2gnn_bic", *RIVALS)
LABELS = {
    "l2gnn": "L²GNN",
    "l2gnn_bic": "L²GNN, size by BIC",
    "bayesian_ann": "Bayesian ANN",
    "setar_tong": "SETAR (Tong)",
    "setar_chen": "SETAR (Chen)",
    **{name: name.upper() for name in ("ar", "snn", "ncstar", "rmse", "mae", "bic")},
    **{name: name.capitalize() for name in ("observed", "lynx", "sunspots")},
}


def scored_name(settings: Settings) -> str:
    """The name of the frame whose forecasts are compared."""
    return "later" if settings.later_years else "forecasts"


def scored(results: Results[Settings]) -> pd.DataFrame:
    """The forecasts that are compared."""
    return results.frames[scored_name(results.settings)]


def errors_by_year(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Observed less forecast, with a row for each year and a column for each model."""
    errors = forecasts.assign(error=forecasts["actual"] - forecasts["forecast"])
    return errors.pivot(index="date", columns="model", values="error")


def accuracy(errors: pd.DataFrame) -> dict[str, dict[str, float]]:
    """By model: `rmse`, `mae`, and `wins`, the years in which the L2GNN came nearer."""
    sizes = dict(zip(errors, abs(errors.to_numpy().T), strict=True))
    return {
        name: {"rmse": rmse(own), "mae": mae(own), "wins": sum(own > sizes["l2gnn"])}
        for name, own in sizes.items()
    }
