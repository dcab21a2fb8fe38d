"""Each model's errors beside the AR's, series by series."""

from typing import Any

import numpy as np
import pandas as pd

from macronets.replication.results import Results
from macronets.statistics.accuracy import diebold_mariano, mae, rmse

MODELS = {
    "sieve": "Logistic sieve (Chen, Racine and Swanson)",
    "elman": "Recurrent network (Kuan and Liu)",
    "bridge": "Marginal bridge (Kock and Teräsvirta)",
    "l2gnn": "L²GNN (Suárez-Fariñas, Pedreira and Medeiros)",
    "thick": "Thick model (McNelis and McAdam)",
    "pretrained": "Pretrained network",
    "pretrained_twin": "Its linear twin",
    "pooled": "Pooled network",
    "pooled_twin": "Its linear twin",
    "ridge": "Robust ridge",
    "ensemble": "Ensemble",
    "ensemble_twin": "Ensemble with the linear twins",
}
GROUPS = {
    "papers": ("sieve", "elman", "bridge", "l2gnn", "thick"),
    "across": ("pretrained", "pooled"),
    "twins": ("pretrained_twin", "pooled_twin"),
}


def scores(results: Results[Any]) -> pd.DataFrame:
    """For each case, series and model: the ratio to the AR's loss, and the test of equal loss."""
    forecasts = results.frames["forecasts"]
    rows = []
    loss, power = (rmse, 2) if results.settings.loss == "rmse" else (mae, 1)
    cases = forecasts.groupby(["panel", "horizon", "series"]) if len(forecasts) else ()
    for (panel, horizon, series), own in cases:
        own = own.assign(error=own["actual"] - own["forecast"])
        errors = own.pivot(index="origin", columns="model", values="error").dropna()
        ar = errors.pop("ar").to_numpy()
        for model, error in errors.items():
            test = diebold_mariano(
                ar,
                error.to_numpy(),
                power=power,
                horizon=horizon,
                small_sample=True,
                fall_back=True,
            )
            rows.append((f"{panel}/{horizon}", series, model, loss(error) / loss(ar), test.pvalue))
    return pd.DataFrame(rows, columns=["case", "series", "model", "ratio", "pvalue"])


def mean(ratios: Any) -> float:
    """The geometric mean, or NaN of none."""
    return float(np.exp(np.log(np.asarray(ratios, float)).mean())) if len(ratios) else np.nan


def case_label(case: str) -> str:
    """Such as "Prices, 12 months"."""
    panel, _, horizon = case.partition("/")
    if not horizon:
        return "All"
    months = "month" if horizon == "1" else "months"
    return f"{panel.capitalize()}, {horizon} {months}"
