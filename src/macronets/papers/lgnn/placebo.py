"""The placebo's forecasts, among which no model is better than another."""

import numpy as np
import pandas as pd

from macronets.papers.lgnn.scores import COMPARED, scored, scored_name
from macronets.papers.lgnn.settings import Settings
from macronets.replication.results import Results


def shuffled_among_models(
    results: Results[Settings], rng: np.random.Generator
) -> dict[str, pd.DataFrame]:
    """The forecasts of Table 1, dealt out afresh among its models in each year."""
    frame = scored(results).reset_index(drop=True)
    forecasts = frame["forecast"].to_numpy(copy=True)
    compared = frame[frame["model"].isin(COMPARED)]
    for _, year in compared.groupby("date"):
        forecasts[year.index] = rng.permutation(forecasts[year.index])
    return {scored_name(results.settings): frame.assign(forecast=forecasts, shuffled=True)}
