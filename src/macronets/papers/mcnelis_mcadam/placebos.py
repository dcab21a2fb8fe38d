"""The run's own forecasts, altered so that the thick model has no merit. See controls.py."""

import numpy as np
import pandas as pd

from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.results import Results
from macronets.replication.tasks import Frames

_CASE = ["index", "horizon", "date"]


def _pairs(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Each case that both models forecast, with their `forecast_` and their `row_` in the frame."""
    numbered = forecasts[[*_CASE, "forecast"]].assign(row=forecasts.index)
    thick = numbered[forecasts["model"] == "thick"]
    linear = numbered[forecasts["model"] == "linear"]
    return thick.merge(linear, on=_CASE, suffixes=("_thick", "_linear"))


def linear_plus_noise(results: Results[Settings], rng: np.random.Generator) -> Frames:
    """The thick forecast becomes the linear one, plus noise as large as their real difference."""
    forecasts = results.frames["forecasts"].assign(placebo=True)
    if forecasts.empty:
        return {}
    pairs = _pairs(forecasts)
    squares = (pairs["forecast_thick"] - pairs["forecast_linear"]) ** 2
    variance = squares.groupby([pairs["index"], pairs["horizon"]]).transform("mean")
    noisy = pairs["forecast_linear"] + np.sqrt(variance) * rng.standard_normal(len(pairs))
    forecasts.loc[pairs["row_thick"], "forecast"] = noisy.to_numpy()
    return {"forecasts": forecasts}


def swapped_by_quarter(results: Results[Settings], rng: np.random.Generator) -> Frames:
    """A coin for each calendar quarter decides whether the two models trade their forecasts."""
    forecasts = results.frames["forecasts"].assign(placebo=True)
    if forecasts.empty:
        return {}
    pairs = _pairs(forecasts)
    calendar = pd.PeriodIndex(pairs["date"], freq="M").asfreq("Q")
    quarter, quarters = pd.factorize(calendar, sort=True)
    heads = rng.random(len(quarters)) < 0.5
    swapped = pairs[heads[quarter]]
    forecasts.loc[swapped["row_thick"], "forecast"] = swapped["forecast_linear"].to_numpy()
    forecasts.loc[swapped["row_linear"], "forecast"] = swapped["forecast_thick"].to_numpy()
    return {"forecasts": forecasts}
