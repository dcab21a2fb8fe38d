"""The changes that the controls make to a run's forecasts of prices."""

import numpy as np
import pandas as pd

from macronets.papers.kock_terasvirta.controls import PLANTED_GAIN
from macronets.papers.kock_terasvirta.design import FILTERS, SELECTORS
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.results import Results

Frames = dict[str, pd.DataFrame]
_FORECASTS = ["forecast", *FILTERS[1:]]


def shuffled_selectors(results: Results[Settings], rng: np.random.Generator) -> Frames:
    """Deal the selectors' names anew in each country and spell, for all ways of forecasting."""
    rows = results.frames["forecasts"]
    if rows.empty:
        return {}
    is_network = rows["model"].isin(SELECTORS) & (rows["design"] == "prices")
    networks = rows[is_network]
    if networks.empty:
        return {}
    selectors, names = networks["model"].factorize(sort=True)
    spells = _spells(networks, results.settings.countries.respecify_every)
    in_order = np.tile(np.arange(len(names)), (spells.max() + 1, 1))
    dealt = rng.permuted(in_order, axis=1)
    shuffled = rows.copy()
    shuffled.loc[is_network, "model"] = np.asarray(names)[dealt[spells, selectors]]
    return {"forecasts": shuffled}


def better_bridge(results: Results[Settings], rng: np.random.Generator) -> Frames:
    """Shuffle the names, and move the forecasts under the bridge's name towards the outcomes."""
    frames = shuffled_selectors(results, rng)
    for rows in frames.values():
        is_bridge = (rows["model"] == "marginal_bridge") & (rows["design"] == "prices")
        actual = rows.loc[is_bridge, "actual"]
        for column in _FORECASTS:
            errors = actual - rows.loc[is_bridge, column]
            rows.loc[is_bridge, column] = actual - (1 - PLANTED_GAIN) * errors
    return frames


def _spells(rows: pd.DataFrame, length: int) -> np.ndarray:
    """A number for each country's run of origins that share one selection."""
    origins = pd.Series(rows["origin"].factorize(sort=True)[0], index=rows.index)
    first = origins.groupby(rows["series"]).transform("min")
    spell = (origins - first) // length
    return np.asarray(spell.groupby([rows["series"], spell]).ngroup())
