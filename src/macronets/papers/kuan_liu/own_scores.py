"""The accuracy of a user's models, against the random walk and against the best-ranked network."""

from typing import NamedTuple

import pandas as pd

from macronets.papers.kuan_liu.names import RANDOM_WALK
from macronets.papers.kuan_liu.scores import Score, score_of
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.application import OWN_FORECASTS
from macronets.replication.own_models import failures
from macronets.replication.results import Results


class OwnScore(NamedTuple):
    """A model in one test period, on the `days` on which it gave a forecast.

    Both scores are None if it gave none. In `against_network`, the network stands in the random
    walk's place.
    """

    days: int
    score: Score | None
    network: str
    against_network: Score | None


def best_ranked(results: Results[Settings]) -> dict[tuple[str, int], str]:
    """By currency and test days, the network of either kind with the lowest PSC."""
    psc = results.frames["psc"]
    if psc.empty:
        return {}
    firsts = psc[psc["rank"] == 1].sort_values("psc", kind="stable")
    best = firsts.drop_duplicates(["currency", "test_days"])
    return {(row.currency, row.test_days): row.model for row in best.itertuples()}


def run_of(frame: pd.DataFrame, code: str, days: int, model: str) -> pd.DataFrame:
    """One model's final forecasts in a test period, by date. Two jobs may have fitted it."""
    is_period = (frame["currency"] == code) & (frame["test_days"] == days)
    is_final = (frame["model"] == model) & (frame["estimator"] != "recursive")
    return frame[is_period & is_final].drop_duplicates("date").set_index("date")


def own_scores(results: Results[Settings]) -> dict[tuple[str, int, str], OwnScore]:
    """By currency, test days and the model's key."""
    frame = results.frames.get(OWN_FORECASTS, pd.DataFrame())
    if frame.empty:
        return {}
    networks = best_ranked(results)
    scores = {}
    for (code, days, model), run in frame.groupby(["currency", "test_days", "model"]):
        made = run.dropna(subset="forecast")
        network = networks.get((code, days), "")
        scores[code, int(days), model] = OwnScore(
            days=len(made),
            score=_against(RANDOM_WALK, made, results),
            network=network,
            against_network=_against(network, made, results),
        )
    return scores


def _against(rival: str, made: pd.DataFrame, results: Results[Settings]) -> Score | None:
    if made.empty or not rival:
        return None
    code, days = made[["currency", "test_days"]].iloc[0]
    theirs = run_of(results.frames["forecasts"], code, days, rival).loc[made["date"], "forecast"]
    actual, forecast = made[["actual", "forecast"]].to_numpy(dtype=float).T
    return score_of(actual, forecast, theirs.to_numpy(), results.settings.unchanged)


def own_failures(results: Results[Settings]) -> list[str]:
    """A sentence on each model that failed."""
    frame = results.frames.get(OWN_FORECASTS, pd.DataFrame())
    return list(failures(frame, results.application.models).values())
