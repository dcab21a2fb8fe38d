"""The finding's paragraphs on other seeds, other pools, later years and the two controls."""

import math
from collections.abc import Callable

from macronets.papers.kock_terasvirta.controls import BRIDGE_IS_BEST, PLANTED_GAIN
from macronets.papers.kock_terasvirta.design import PRICE_RATIOS
from macronets.papers.kock_terasvirta.quantities import BRIDGE_RATIO, HEADLINE
from macronets.papers.kock_terasvirta.ranking import Ranking, values_of
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.papers.kock_terasvirta.shares import FIFTH
from macronets.replication.evidence import Evidence, NoEvidence, Spread
from macronets.replication.judged import Judged
from macronets.replication.prose import against, listing, out_of, percent, spelled
from macronets.replication.readings import Values
from macronets.replication.variants import AFTER_RESULTS

_POOLS = {
    "uncentred": "steep, uncentred terms",
    "steep": "terms centred across the data's range",
    "gentle": "smoother terms",
}
_RARE = 0.05  # a placebo that passes no more often is passed rarely, given 1 / _RARE trials

_Check = Callable[[Judged[Settings], Evidence], str]


def checks(judged: Judged[Settings]) -> list[str]:
    """Up to three paragraphs. A check that has no runs is left out."""
    if judged.evidence is None:
        return []
    groups: list[list[_Check]] = [[_starts, _ways, _later_years], [_pools], [_placebo, _planted]]
    paragraphs = []
    for group in groups:
        sentences = []
        for check in group:
            try:
                sentences.append(check(judged, judged.evidence))
            except NoEvidence:
                continue
        paragraphs.append(" ".join(filter(None, sentences)))
    return [paragraph for paragraph in paragraphs if paragraph]


def _lead(spread: Spread) -> str:
    """The bridge's median gap to its best rival, as a verb and a size."""
    gap = spread.median(HEADLINE)
    if not math.isfinite(gap):
        raise NoEvidence(HEADLINE.name)
    return f"{'leads' if gap < 0 else 'trails'} by {percent(gap)}" if gap else "ties"


def _is_thinned(spread: Spread) -> bool:
    return FIFTH in spread.variant.share.description


def _starts(judged: Judged[Settings], evidence: Evidence) -> str:
    wins, starts = evidence.main.held(BRIDGE_IS_BEST)
    if not starts:
        return ""
    won = f"The bridge is best under {out_of(wins, starts, 'random start')}."
    gap = evidence.main.median(HEADLINE)
    if gap == 0 or not math.isfinite(gap):
        return won
    return (
        f"{won} At the median it {'leads' if gap < 0 else 'trails'} its best rival by "
        f"{percent(gap)} of the benchmark's error."
    )


def _ways(judged: Judged[Settings], evidence: Evidence) -> str:
    """In how many of Tables 10 to 13 the bridge wins, in the run that the tables show."""
    if BRIDGE_IS_BEST not in evidence.whole.holds:
        return ""

    def wins(values: Values) -> str:
        count = sum(Ranking.of(values, tables=[table]).bridge_wins for table in PRICE_RATIOS)
        return {0: "none", len(PRICE_RATIOS): "all"}.get(count, spelled(count))

    return (
        f"Among the networks, it is best in {wins(values_of(judged.results))} of our four ways of "
        f"forecasting, and in {wins(judged.published)} of the paper's."
    )


def _later_years(judged: Judged[Settings], evidence: Evidence) -> str:
    first = judged.results.settings.robustness.later_first_origin
    later = evidence.under(sample=f"origins from {first}")
    ratio = later.median(BRIDGE_RATIO)
    run = "a smaller run" if _is_thinned(later) else "a run"
    return (
        f"In {run} from {first[:4]} on, the bridge's errors are {against(ratio)} the benchmark's."
    )


def _pools(judged: Judged[Settings], evidence: Evidence) -> str:
    point = next(point for point in judged.readings.points if point.name == "pool")
    leads = []
    compared = None
    for reading in point.others:
        try:
            spread = evidence.under(pool=reading.name)
            mark = AFTER_RESULTS if reading.after_results else ""
            leads.append(f"{_lead(spread)} with {_POOLS[reading.name]}{mark}")
        except NoEvidence:
            continue
        compared = spread
    if compared is None:
        return ""
    if point.overruled:
        chosen = "This run's settings choose how the random terms are drawn."
    else:
        chosen = (
            "We found our way of drawing the random terms after seeing results, and kept it as "
            f"the nearest to the paper's model sizes{judged.mark('pool')}."
        )
    where = "On a fifth of the forecast dates" if _is_thinned(compared) else "On the same sample"
    own = _lead(evidence.beside(compared))
    return f"{chosen} {where}, the bridge {own} with that choice. It {listing(leads)}."


def _placebo(judged: Judged[Settings], evidence: Evidence) -> str:
    wins, trials = judged.placebo(BRIDGE_IS_BEST)
    if not trials:
        return ""
    if 2 * wins > trials:
        lesson = "so winning shows no skill"
    elif wins > _RARE * trials:
        lesson = "so luck alone can make it win"
    elif _RARE * trials >= 1:
        lesson = "so luck seldom made it win"
    else:
        lesson = "which are too few to rule out luck"
    return (
        "As a check on the test itself, we shuffled the methods' names among their forecasts. "
        f"The bridge then won {out_of(wins, trials, 'trial')}, {lesson}."
    )


def _planted(judged: Judged[Settings], evidence: Evidence) -> str:
    wins, trials = judged.planted(BRIDGE_IS_BEST)
    if not trials:
        return ""
    lesson = "can detect" if 2 * wins > trials else "may miss"
    return (
        f"With names shuffled and its errors cut by {percent(PLANTED_GAIN)}, the bridge won "
        f"{out_of(wins, trials, 'trial')}, so the test {lesson} such a lead."
    )
