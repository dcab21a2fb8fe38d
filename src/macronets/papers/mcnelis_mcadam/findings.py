"""The finding: are the networks competitive with the linear model, and sometimes better?"""

import math

from macronets.papers.mcnelis_mcadam.caveats import NO_SKILL, Caveat, caveat_of
from macronets.papers.mcnelis_mcadam.checks import checks
from macronets.papers.mcnelis_mcadam.claims import SERVICES, services
from macronets.papers.mcnelis_mcadam.controls import COMPETITIVE, SOMETIMES_BETTER
from macronets.papers.mcnelis_mcadam.description import design
from macronets.papers.mcnelis_mcadam.exhibit import exhibit
from macronets.papers.mcnelis_mcadam.further import further_results
from macronets.papers.mcnelis_mcadam.indices import INDICES, SIGNIFICANT
from macronets.papers.mcnelis_mcadam.race import Race
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.finding import Finding, Ratio
from macronets.replication.judged import Judged
from macronets.replication.prose import against, capitalised, counted, out_of, percent, spelled
from macronets.replication.variants import AFTER_RESULTS

_PAPER_NETWORKS = 20  # section 3.3
_SLIGHT = 0.01  # a gain of under one per cent
_UNSEEN = 0.0005  # a difference that rounds to 0.0%
_BEYOND_PER_CENT = 100  # a ratio that is too large to give


def finding(judged: Judged[Settings]) -> Finding:
    """Both main claims, with the numbers of the run that the tables show."""
    theirs = Race.of_paper(judged.published)
    ours = Race.of_run(judged.results)
    if not ours.indices:
        return Finding(
            published=_the_papers_cell(theirs),
            ours="No price index could be forecast in this run",
            line="The paper calls the networks competitive and sometimes better. This run lacks "
            "the series to test either claim.",
            sentences=[
                *_what_the_paper_says(theirs),
                "This run lacks the series to test either claim.",
            ],
        )
    return Finding(
        published=_the_papers_cell(theirs),
        ours=_in_a_cell(ours) + _on_the_rest(ours, theirs) + _on_services(judged, ours),
        line=_line(judged, ours),
        sentences=[
            *_what_the_paper_says(theirs),
            _on_being_competitive(judged, ours),
            _on_being_better(judged, ours),
            _why(judged, ours, theirs),
        ],
        checks=checks(judged),
        design=design(judged, ours),
        others=further_results(judged, ours, theirs),
        exhibit=exhibit(judged, ours),
        ratios=[_ratio(judged, ours)] if math.isfinite(ours.median) else [],
    )


def _holds(judged: Judged[Settings], claim: str) -> bool:
    return judged.claims[claim].verdict == "holds"


def _wins_are_tested(judged: Judged[Settings]) -> bool:
    return judged.claims[SOMETIMES_BETTER].verdict != "no data"


def _wins_are_ordinary(race: Race) -> bool:
    """Whether they are no more than the number that chance gives on average."""
    return len(race.wins) <= race.level * len(race.tested)


def _is_clear_gain(judged: Judged[Settings], ours: Race) -> bool:
    return ours.median < 1 / judged.results.settings.competitive


def _caveat_on_errors(judged: Judged[Settings], ours: Race) -> Caveat | None:
    """Noise can tie with the linear model, but that says nothing against a clear gain."""
    caveat = caveat_of(judged, COMPETITIVE)
    return None if caveat == NO_SKILL and _is_clear_gain(judged, ours) else caveat


def _hindsight(judged: Judged[Settings]) -> str:
    return judged.mark("equation", "lags", "networks")


def _in_a_cell(race: Race) -> str:
    if abs(race.median - 1) < _UNSEEN:
        size = "about equal"
    elif race.median >= _BEYOND_PER_CENT:
        size = "far higher"
    else:
        size = f"{percent(race.median - 1)} {'lower' if race.median < 1 else 'higher'}"
    error = "US error" if race.is_us_only else "error"
    if len(race.indices) > 1:
        error = f"median {error}"
    if not race.tested:
        return f"{capitalised(error)} {size}; no consumer or producer index tested"
    indices = "index" if len(race.tested) == 1 else "indices"
    if not race.is_us_only:
        indices = f"price {indices}"
    wins = f"{len(race.wins)} of {len(race.tested)} {indices}"
    return f"{capitalised(error)} {size}; significantly better for {wins}"


def _the_papers_cell(theirs: Race) -> str:
    """Its text counts a gain by any of five tests, and its abstract leads with services."""
    by_any_test = f"{spelled(len(SIGNIFICANT))} by any of its tests"
    return f"{_in_a_cell(theirs)} ({by_any_test}). Best for euro-area services"


def _on_services(judged: Judged[Settings], ours: Race) -> str:
    if SERVICES not in ours.indices:
        return ""
    if services(judged.results, "in real time", ours.ratios).untestable:
        return ". Too few data to judge services"
    return ""


def _on_the_rest(ours: Race, theirs: Race) -> str:
    """Why our cell counts fewer indices than the paper's."""
    lacking = len(theirs.tested) - len(ours.tested)
    return f" (we lack {spelled(lacking)})" if ours.tested and lacking > 0 else ""


def _line(judged: Judged[Settings], ours: Race) -> str:
    first = _caveat_on_errors(judged, ours)
    second = caveat_of(judged, SOMETIMES_BETTER)
    result = _result_in_brief(judged, ours)
    if second or first not in (None, NO_SKILL) or (first and ours.is_partial):
        return f"{result} {_caveats_in_brief(judged, first, second)}"
    if ours.is_us_only:
        return f"{result} This run lacks the paper's European and Japanese indices."
    if ours.is_partial:
        return f"{result} This run lacks the rest of the paper's {len(INDICES)} indices."
    if first == NO_SKILL:
        result += " A tie says little, as the linear forecast plus noise also ties."
    if _holds(judged, COMPETITIVE) and _holds(judged, SOMETIMES_BETTER):
        return f"{result} That agrees with the paper, although we lack its data."
    if _holds(judged, COMPETITIVE):
        return (
            f"{result} The paper's significant gains do not recur. Most are tiny, so they may turn "
            "on its exact data, which we lack."
        )
    return f"{result} The gap may come from the paper's data, which we lack."


def _result_in_brief(judged: Judged[Settings], ours: Race) -> str:
    competitive = _holds(judged, COMPETITIVE)
    better = _holds(judged, SOMETIMES_BETTER)
    subject = "Our networks"
    if ours.is_us_only:
        subject = "For US prices, our networks"
    elif ours.is_partial:
        subject = f"On {counted(len(ours.indices), 'index', 'indices')}, our networks"
    if not competitive:
        verb = "trail"
    elif _is_clear_gain(judged, ours):
        verb = "beat"
    else:
        verb = "tie with"
    errors = f"{subject} {verb} the linear model{_hindsight(judged)}"
    if not _wins_are_tested(judged):
        return f"{errors}."
    if better:
        wins = "win more often than chance"
    elif _wins_are_ordinary(ours):
        wins = "win no more often than chance"
    else:
        wins = "their wins could be chance"
    return f"{errors}, {'but' if verb != 'tie with' and competitive != better else 'and'} {wins}."


def _caveats_in_brief(judged: Judged[Settings], first: Caveat | None, second: Caveat | None) -> str:
    if first and second:
        if first.short == second.short:
            return f"Each result {first.short}."
        return f"The first result {first.short}; the second {second.short}."
    if first:
        return f"{'The first' if _wins_are_tested(judged) else 'That'} result {first.short}."
    return f"The second result {second.short}." if second else ""


def _what_the_paper_says(theirs: Race) -> list[str]:
    return [
        f"The paper sets an average of {_PAPER_NETWORKS} small neural networks against a linear "
        "Phillips curve in forecasting US, European and Japanese inflation.",
        f"It calls the networks competitive and sometimes better: their error is "
        f"{against(theirs.median)} the linear model's at the median price index, and significantly "
        f"lower by its first test for {len(theirs.wins)} of {len(theirs.tested)} consumer and "
        "producer indices.",
    ]


def _on_being_competitive(judged: Judged[Settings], ours: Race) -> str:
    verdict = "competitive too" if _holds(judged, COMPETITIVE) else "not competitive"
    error = "an error" if len(ours.indices) == 1 else "a median error"
    said = (
        f"Our networks are {verdict}{_hindsight(judged)}, with {error} {against(ours.median)} the "
        "linear model's"
    )
    caveat = _caveat_on_errors(judged, ours)
    if caveat == NO_SKILL:
        trials = out_of(*judged.placebo(COMPETITIVE), "trial")
        return f"{said}, but so was the linear forecast plus noise{AFTER_RESULTS} in {trials}."
    return _qualified(said, caveat)


def _on_being_better(judged: Judged[Settings], ours: Race) -> str:
    if not _wins_are_tested(judged):
        return (
            "We have too few consumer and producer indices to tell significant gains from chance."
        )
    if _holds(judged, SOMETIMES_BETTER):
        beside_chance = "more than chance would give"
    elif _wins_are_ordinary(ours):
        beside_chance = "no more than chance would give"
    else:
        beside_chance = "too few to rule out chance"
    wins = out_of(len(ours.wins), len(ours.tested), "index", "indices")
    said = f"They are significantly better for {wins}, which is {beside_chance}"
    return _qualified(said, caveat_of(judged, SOMETIMES_BETTER))


def _qualified(statement: str, caveat: Caveat | None) -> str:
    return f"{statement}, but this result {caveat.full}." if caveat else f"{statement}."


def _why(judged: Judged[Settings], ours: Race, theirs: Race) -> str:
    if ours.is_partial:
        alike = Race.of_paper(judged.published, ours.indices)
        return (
            f"This run covers only {ours.places}, with {spelled(len(ours.indices))} of the paper's "
            f"{len(INDICES)} indices, and there the paper has "
            f"{counted(len(alike.wins), 'significant gain')} for consumer and producer prices."
        )
    if caveat_of(judged, SOMETIMES_BETTER) or _caveat_on_errors(judged, ours) not in (
        None,
        NO_SKILL,
    ):
        return "That leaves the paper's conclusion open, and we lack its data and code."
    if not _holds(judged, COMPETITIVE):
        return "Our larger errors may come from our data or code, since we lack the authors' own."
    if _holds(judged, SOMETIMES_BETTER):
        return "So we agree with the paper on both claims, although we lack its data and code."
    slight = int((theirs.ratios[theirs.wins] > 1 - _SLIGHT).sum())
    return (
        f"{capitalised(spelled(slight))} of the paper's {spelled(len(theirs.wins))} gains are "
        f"under {percent(_SLIGHT)}, so they may turn on its exact data and code, which we lack."
    )


def _ratio(judged: Judged[Settings], ours: Race) -> Ratio:
    """The median over the indices that we have, on both sides."""
    subject = "inflation in the United States, Europe and Japan"
    if ours.is_partial:
        subject = f"inflation in {ours.places}"
    indices = len(ours.indices)
    where = f"median of {indices} indices" if indices > 1 else "one index"
    return Ratio(
        subject=subject,
        compared=f"an average of networks against a linear Phillips curve ({where})",
        ours=ours.median,
        published=Race.of_paper(judged.published, ours.indices).median,
    )
