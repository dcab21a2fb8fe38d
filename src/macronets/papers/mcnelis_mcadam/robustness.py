"""The headline comparison under other seeds, on later data, and with other networks."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from macronets.papers.mcnelis_mcadam.claims import HEADLINE
from macronets.papers.mcnelis_mcadam.indices import BROAD, SIGNIFICANT, name_of
from macronets.papers.mcnelis_mcadam.scores import LEVEL, Race, races
from macronets.replication.results import Finding, Results

_RATIO = "RMSE of the thick model over the linear model's"


def _about(race: Race) -> str:
    return f"{len(race.months)} forecasts, {race.span}"


def _gain(study: Any, variant: str, quantity: str, race: Race, claim: str) -> Finding:
    """The RMSE ratio, and whether the gain is significant as section 4 counts it."""
    p = race.least_pvalue()
    note = f"{_about(race)}; least Diebold-Mariano p-value {p:.3f}"
    holds = None if math.isnan(p) else p < LEVEL
    return Finding(study, variant, quantity, race.ratio(), claim=claim, holds=holds, note=note)


def _seed(variant: str, found: dict[str, Race]) -> Iterator[Finding]:
    wins = sum(race.least_pvalue() < LEVEL for race in found.values())
    yield Finding(
        "seeds",
        variant,
        "Named indices for which the thick model is significantly better",
        wins,
        claim=HEADLINE,
        holds=wins == len(found),
        note=f"of the {len(found)} rerun",
    )
    for index in (index for index in SIGNIFICANT if index in found):
        race, name = found[index], name_of(index)
        key = ("3" if index in BROAD else "4", "dm_1_p", index)
        pvalue = race.test(1).pvalue
        yield Finding("seeds", variant, f"{name}: DM-1 p-value", pvalue, key, note=_about(race))
        yield Finding("seeds", variant, f"{name}: {_RATIO}", race.ratio(), note=_about(race))


def _later(horizon: int, found: dict[str, Race]) -> Iterator[Finding]:
    ahead = "one month ahead" if horizon == 1 else "twelve months ahead"
    claim = f"The thick model is significantly better than the linear model {ahead}."
    for index, race in found.items():
        variant = f"{name_of(index)}, {race.span}"
        yield _gain("since publication", variant, f"{_RATIO}, {ahead}", race, claim)
        quantity = f"RMSE of the thick model over the random walk's, {ahead}"
        ratio = race.ratio(rival="random_walk")
        yield Finding("since publication", variant, quantity, ratio, note=_about(race))


def findings(results: Results) -> list[Finding]:
    """A few numbers for each variant."""
    forecasts = results.frames.get("forecasts", pd.DataFrame())
    if forecasts.empty:
        return []
    found = list[Finding]()
    groups = forecasts.groupby(["study", "variant", "horizon"], sort=False)
    for (study, variant, horizon), run in groups:
        by_index = races(run, horizon)
        if study == "seeds":
            found += _seed(variant, by_index)
        elif study == "since publication":
            found += _later(horizon, by_index)
        else:
            for index, race in by_index.items():
                claim = f"The thick model is significantly better for {name_of(index)}."
                found.append(_gain(study, variant, f"{name_of(index)}: {_RATIO}", race, claim))
    return found
