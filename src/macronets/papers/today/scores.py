"""Each model's errors beside the AR's, series by series."""

from typing import Any

import numpy as np
import pandas as pd

from macronets.papers.today.settings import CHRONOS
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
_ERRORS = ["case", "series", "origin", "year", "horizon", "model", "error", "ar_error"]


def has_chronos(results: Results[Any]) -> bool:
    """Whether the run has forecasts of Chronos-2."""
    forecasts = results.frames["forecasts"]
    return bool(len(forecasts) and (forecasts["model"] == CHRONOS).any())


def models_of(results: Results[Any]) -> dict[str, str]:
    """The models that the exhibits show, with their labels."""
    return MODELS | {CHRONOS: "Chronos-2†"} if has_chronos(results) else MODELS


def errors(results: Results[Any]) -> pd.DataFrame:
    """Each model's errors beside the AR's, at the origins from which all models forecast.

    Chronos-2 has no say in those origins, so that no other number depends on whether it runs.
    """
    forecasts = results.frames["forecasts"]
    if not len(forecasts):
        return pd.DataFrame(columns=_ERRORS).astype({"error": float, "ar_error": float})
    keys = ["panel", "horizon", "series", "origin"]
    with_errors = forecasts.assign(error=forecasts["actual"] - forecasts["forecast"])
    wide = with_errors.pivot(index=keys, columns="model", values="error")
    wide = wide.dropna(subset=wide.columns.difference([CHRONOS]))
    ar = wide.pop("ar").rename("ar_error")
    long = wide.assign(ar_error=ar).reset_index().melt([*keys, "ar_error"], value_name="error")
    long = long.dropna(subset="error", ignore_index=True)
    long["case"] = long["panel"] + "/" + long["horizon"].astype(str)
    long["year"] = long["origin"].astype(str).str[:4]
    return long[_ERRORS]


def power_of(results: Results[Any]) -> int:
    """That to which the run's loss raises an error."""
    return 2 if results.settings.loss == "rmse" else 1


def scores(results: Results[Any]) -> pd.DataFrame:
    """For each case, series and model: the ratio to the AR's loss, and the test of equal loss."""
    rows = []
    power = power_of(results)
    loss = rmse if power == 2 else mae
    for (case, series, model), own in errors(results).groupby(
        ["case", "series", "model"], sort=False
    ):
        error = own["error"].to_numpy()
        ar = own["ar_error"].to_numpy()
        horizon = int(own["horizon"].iloc[0])
        test = diebold_mariano(
            ar, error, power=power, horizon=horizon, small_sample=True, fall_back=True
        )
        rows.append((case, series, model, loss(error) / loss(ar), test.pvalue))
    return pd.DataFrame(rows, columns=["case", "series", "model", "ratio", "pvalue"])


def mean(ratios: Any) -> float:
    """The geometric mean, or NaN of none."""
    return float(np.exp(np.log(np.asarray(ratios, float)).mean())) if len(ratios) else np.nan


def case_label(case: str) -> str:
    """Such as "Prices, 12 months"."""
    panel, _, horizon = case.partition("/")
    if not horizon:
        return panel.capitalize()
    months = "month" if horizon == "1" else "months"
    return f"{panel.capitalize()}, {horizon} {months}"
