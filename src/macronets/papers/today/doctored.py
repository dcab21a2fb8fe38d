"""The forecasts of the study's placebo and of its planted effect."""

import numpy as np

from macronets.papers.today.controls import PLANTED_GAIN
from macronets.papers.today.scores import GROUPS
from macronets.papers.today.settings import Settings
from macronets.replication.results import Results
from macronets.replication.tasks import Frames

_DEALT = ("ar", *GROUPS["across"])


def exchanged(results: Results[Settings], rng: np.random.Generator) -> Frames:
    """The AR and the networks trained across series under each other's names, year by year."""
    forecasts = results.frames["forecasts"]
    if not len(forecasts):
        return {}
    years = forecasts["origin"].astype(str).str[:4]
    names = forecasts["model"].astype(str)
    for year in sorted(years.unique()):
        dealt = dict(zip(_DEALT, rng.permutation(_DEALT).tolist(), strict=True))
        names[years == year] = names[years == year].replace(dealt)
    return {"forecasts": forecasts.assign(model=names)}


def improved(results: Results[Settings], rng: np.random.Generator) -> Frames:
    """The same, with the networks' errors cut by `PLANTED_GAIN`."""
    if not (frames := exchanged(results, rng)):
        return {}
    forecasts = frames["forecasts"]
    nearer = forecasts["forecast"] + PLANTED_GAIN * (forecasts["actual"] - forecasts["forecast"])
    is_network = forecasts["model"].isin(GROUPS["across"])
    return {"forecasts": forecasts.assign(forecast=nearer.where(is_network, forecasts["forecast"]))}
