"""Forecast errors by model, for tables, figures and verdicts."""

import pandas as pd

from macronets.papers.chen_racine_swanson.settings import Settings
from macronets.replication.results import Results

Run = Results[Settings]
# The root mean squared error is O_p((n / log n)^-RATE), for the d = 2 inputs of our simulation.
RATE = (1 + 2 / 3) / (4 * (1 + 1 / 3))
# The power of the absolute error that each measure averages.
LOSSES = {"fmse": 2, "fmae": 1}

NAMES = {
    "linear": "Linear",
    "logistic": "Logistic",
    "radial_basis": "Radial basis",
    "ridgelet": "Ridgelet",
}


def rows_of(results: Run, variant: str) -> pd.DataFrame:
    """One variant's scored forecasts, in order of date."""
    frame, last = results.frames["forecasts"], results.settings.scored_until or "9999Q4"
    if frame.empty:
        return pd.DataFrame(columns=["model"])
    return frame[(frame["variant"] == variant) & (frame["date"] <= last)].sort_values("date")


def errors_of(results: Run, variant: str) -> pd.DataFrame:
    """Outcome less forecast, with a column a model, at the dates that have one from every model."""
    if (rows := rows_of(results, variant)).empty:
        return pd.DataFrame()
    errors = rows.assign(error=rows["actual"] - rows["forecast"])
    return errors.pivot(index="date", columns="model", values="error").dropna()


def mean_loss(errors: pd.DataFrame, model: str, loss: str) -> float:
    """One of `LOSSES`, or NaN where there are no errors."""
    return float("nan") if errors.empty else float((errors[model].abs() ** LOSSES[loss]).mean())


def span(errors: pd.DataFrame) -> str:
    """The dates that the errors cover."""
    return f"{len(errors)} forecasts, {errors.index[0]} to {errors.index[-1]}"
