"""One model against another over all ways of forecasting, horizons and series."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.papers.kock_terasvirta.design import WAYS
from macronets.papers.kock_terasvirta.scores import BENCHMARK, Scores, mean
from macronets.statistics.accuracy import diebold_mariano

# Forecasts overlap, so the test needs this many origins for each month of the longest horizon.
ORIGINS_PER_HORIZON = 5


class Duel(NamedTuple):
    """A model's mean error ratio over its rival's, and a p-value, which is NaN without a test."""

    ratio: float
    pvalue: float


def average_ratio(
    scores: Scores, model: str, filter_name: str = "ar_filter", dates_of: str = ""
) -> float:
    """Its error over the benchmark's, averaged. With `dates_of`, where that model has forecasts."""
    ratios = []
    for way, horizon in product(WAYS, scores.horizons):
        errors = scores.of(filter_name, (*way, model), horizon)
        is_lacking = np.isnan(scores.of(filter_name, (*way, dates_of or model), horizon))
        ratios.append(mean(scores.relative(np.where(is_lacking, np.nan, errors), horizon)))
    return mean(np.array(ratios))


def replaced_share(scores: Scores, model: str, ways: Sequence[tuple[str, str]] = WAYS) -> float:
    """The share of its forecasts that the filters replace."""
    flags = []
    for way, horizon in product(ways, scores.horizons):
        is_made = ~np.isnan(scores.of("unfiltered", (*way, model), horizon))
        flags.append(scores.of("insane", (*way, model), horizon)[is_made])
    return mean(np.concatenate(flags))


def losses(scores: Scores, model: str, rival: str) -> pd.DataFrame:
    """By origin, the mean of each one's squared errors over the benchmark's mean squared error.

    The columns are "model" and "rival". Only cases in which both have a forecast count.
    """
    lengths = [span.stop - span.start for span in scores.spans]
    parts = []
    for way, horizon in product(WAYS, scores.horizons):
        scale = np.repeat(scores.rmsfe("unfiltered", BENCHMARK, horizon), lengths)
        errors = {
            column: scores.of("ar_filter", (*way, name), horizon) / np.where(scale, scale, np.nan)
            for column, name in (("model", model), ("rival", rival))
        }
        parts.append(pd.DataFrame(errors, index=scores.origins).dropna() ** 2)
    return pd.concat(parts).groupby(level=0).mean()


def duel(scores: Scores, model: str, rival: str) -> Duel:
    """On the model's dates, with Diebold and Mariano's test of the `losses`."""
    below = average_ratio(scores, rival, dates_of=model)
    ratio = average_ratio(scores, model) / below if below else math.nan
    both = losses(scores, model, rival)
    longest = max(scores.horizons)
    if len(both) < ORIGINS_PER_HORIZON * longest:
        return Duel(ratio, math.nan)
    test = diebold_mariano(
        np.sqrt(both["model"]),
        np.sqrt(both["rival"]),
        horizon=longest,
        small_sample=True,
        fall_back=True,
    )
    # Mean squares and mean ratios can disagree in sign, and then neither model is shown better.
    agrees = (test.statistic < 0) == (ratio < 1)
    return Duel(ratio, test.pvalue if agrees and not math.isnan(test.pvalue) else 1.0)
