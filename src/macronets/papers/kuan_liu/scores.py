"""Each model's accuracy in each test period, and its tests against the random walk.

Under Mizrach's test as we compute it, one huge error gives a statistic near -1, and so no mark d.
The Henriksson-Merton test is undefined when all forecasts have one sign.
"""

import math
from typing import NamedTuple

from macronets.arrays import FloatArray
from macronets.papers.kuan_liu.names import RANDOM_WALK
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.results import Results
from macronets.statistics.accuracy import mizrach, rmse
from macronets.statistics.direction import (
    Zero,
    henriksson_merton,
    pesaran_timmermann,
    success_ratio,
)
from macronets.statistics.result import HypothesisTest


class Score(NamedTuple):
    """`ratio` is the RMSPE over the random walk's, `sign` is in per cent, tests are one-sided."""

    psc: float
    rmspe: float
    ratio: float
    sign: float
    mizrach: HypothesisTest
    timing: HypothesisTest
    pesaran_timmermann: HypothesisTest


# By currency, test days, model, and estimator: "recursive", "nls" or "ml".
Scores = dict[tuple[str, int, str, str], Score]


def score(results: Results[Settings]) -> Scores:
    """The scores of all forecasts. A network that two jobs fitted counts once."""
    frame = results.frames["forecasts"]
    zero = results.settings.unchanged
    scores = {}
    if frame.empty:
        return {}
    actual, forecast, psc = frame.reindex(columns=["actual", "forecast", "psc"]).to_numpy().T
    runs = frame.groupby(["currency", "test_days", "model", "estimator"]).indices
    for (code, days, model, estimator), rows in runs.items():
        y, x = actual[rows[:days]], forecast[rows[:days]]
        walk = forecast[runs[code, days, RANDOM_WALK, "ml"]]
        scores[code, int(days), model, estimator] = score_of(y, x, walk, zero, psc[rows[0]])
    return scores


def score_of(
    actual: FloatArray, forecast: FloatArray, walk: FloatArray, zero: Zero, psc: float = math.nan
) -> Score:
    """One model's score. `walk` holds the random walk's forecasts of the same days."""
    error = rmse(actual - forecast)
    benchmark = rmse(actual - walk)
    return Score(
        psc=psc,
        rmspe=error,
        ratio=error / benchmark if benchmark else math.nan,
        sign=100 * success_ratio(actual, forecast, zero=zero),
        mizrach=mizrach(actual - walk, actual - forecast),
        timing=henriksson_merton(actual, forecast, zero=zero),
        pesaran_timmermann=pesaran_timmermann(actual, forecast, zero=zero),
    )


def ranking(results: Results[Settings]) -> dict[tuple[str, str, int, int], str]:
    """The candidate that our search puts at each currency, kind, test period and rank."""
    psc = results.frames["psc"].reindex(columns=["currency", "kind", "test_days", "rank", "model"])
    return {tuple(row[:4]): row[4] for row in psc.to_numpy().tolist()}
