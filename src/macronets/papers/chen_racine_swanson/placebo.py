"""Forecasts that differ from the linear model's as the networks' do, but at the wrong times."""

import numpy as np

from macronets.papers.chen_racine_swanson.scores import Run, rows_of
from macronets.papers.chen_racine_swanson.settings import NETWORKS
from macronets.replication.tasks import Frames


def shuffled_departures(results: Run, rng: np.random.Generator) -> Frames:
    """Table 1's forecasts, with the networks' departures from the linear one in a new order."""
    rows = rows_of(results, "mean")
    if rows.empty:
        return {}
    forecasts = rows.pivot(index="date", columns="model", values="forecast")
    order = rng.permutation(len(forecasts))
    frame = results.frames["forecasts"].assign(placebo=True)
    for network in NETWORKS:
        departures = (forecasts[network] - forecasts["linear"]).to_numpy()
        shuffled = forecasts["linear"] + departures[order]
        dates = rows.loc[rows["model"] == network, "date"]
        frame.loc[dates.index, "forecast"] = dates.map(shuffled)
    return {"forecasts": frame}
