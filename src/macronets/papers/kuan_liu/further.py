"""How the paper's further results fare, in one paragraph."""

import math
from typing import NamedTuple

import pandas as pd

from macronets.papers.kuan_liu.claims import (
    ARMA_TIMING,
    POUND_ERROR,
    YEN_DIRECTION,
    no_gain_on,
)
from macronets.papers.kuan_liu.names import RANDOM_WALK
from macronets.papers.kuan_liu.selected import Selection
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.judged import Judged
from macronets.replication.prose import against
from macronets.replication.results import Results


class _Result(NamedTuple):
    """A claim, and a sentence for each way in which it can come out."""

    claim: str
    holds: str
    fails: str
    unsettled: str


_RESULTS = (
    _Result(
        no_gain_on("CD"),
        holds="Like the paper, we find no consistent gain for the Canadian dollar.",
        fails="Unlike the paper, we find consistent gains for the Canadian dollar.",
        unsettled="Our runs do not settle whether networks help with the Canadian dollar.",
    ),
    _Result(
        POUND_ERROR.text,
        holds="The authors' preferred network for the pound significantly beats the random walk "
        "in every test period here too.",
        fails="The authors' preferred network for the pound significantly beats the random walk "
        "in every test period there, but not here.",
        unsettled="Our runs do not settle whether the authors' preferred network for the pound "
        "beats the random walk in every test period.",
    ),
    _Result(
        YEN_DIRECTION.text,
        holds="The authors' preferred network for the yen predicts its direction in every period.",
        fails="The authors' preferred network for the yen does not predict its direction in every "
        "period.",
        unsettled="Our runs do not settle whether the authors' preferred network predicts the "
        "yen's direction.",
    ),
    _Result(
        ARMA_TIMING,
        holds="As in the paper, linear models seldom predict the direction.",
        fails="Linear models predict the direction more often than the paper says.",
        unsettled="Our runs do not settle whether linear models predict the direction.",
    ),
)


def further_results(judged: Judged[Settings], ours: Selection) -> list[str]:
    """The size of the gains, the results that our prices can test, and those that they cannot."""
    tested = _typical_gain(judged, ours)
    doubted: list[str] = []
    for result in _RESULTS:
        claim = judged.claims[result.claim]
        if claim.verdict == "no data":
            continue
        holds = _holds(judged, result.claim)
        sentences = doubted if claim.untestable else tested
        sentences.append({True: result.holds, False: result.fails, None: result.unsettled}[holds])
        if result.claim == POUND_ERROR.text and holds is False:
            sentences += _one_bad_day(judged.results)
    if doubted:
        tested.append(
            "The remaining results are only indicative, as there our prices are too far from the "
            "authors'."
        )
    return [" ".join([*tested, *doubted])] if tested else []


def _typical_gain(judged: Judged[Settings], ours: Selection) -> list[str]:
    paper = Selection.published(judged.published, judged.results.settings.significance)
    theirs = paper.in_place_of(ours.networks).median_ratio
    if math.isnan(ours.median_ratio):
        return []
    sentence = f"Our median network's error is {against(ours.median_ratio)} the random walk's"
    if math.isnan(theirs):
        return [f"{sentence}."]
    return [f"{sentence}, and the paper's is {against(theirs)} it."]


def _holds(judged: Judged[Settings], text: str) -> bool | None:
    """By its standing if it has one, and None if that leaves it open."""
    claim = judged.claims[text]
    standing = judged.standings.get(text)
    if standing is None:
        return claim.verdict == "holds"
    if claim.untestable:  # the paragraph gives the doubt, and then says how most seeds come out
        return 2 * standing.held > standing.seeds
    return {"reproduces": True, "not reproduced": False}.get(standing.standing)


def _one_bad_day(results: Results[Settings]) -> list[str]:
    """A sentence, if the pound's network loses over the longest test period through one day."""
    days = max(results.settings.test_days)
    frame = results.frames["forecasts"]
    frame = frame[(frame["currency"] == POUND_ERROR.currency) & (frame["test_days"] == days)]

    def losses(model: str, estimator: str) -> "pd.Series[float]":
        run = frame[(frame["model"] == model) & (frame["estimator"] == estimator)]
        return ((run["actual"] - run["forecast"]) ** 2).groupby(run["date"]).first()

    excess = losses(POUND_ERROR.model, "nls") - losses(RANDOM_WALK, "ml")
    if not 0 < excess.sum() < excess.max():
        return []
    day = pd.Timestamp(str(excess.idxmax()))
    return [
        f"In our main run one forecast, for {day.day} {day:%B %Y}, explains its loss over {days} "
        "days."
    ]
