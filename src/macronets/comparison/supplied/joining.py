"""Supplied forecasts as rows of a backtest, and an account of those that find no place in it."""

import numpy as np
import pandas as pd

from macronets.comparison.candidates import AR, RANDOM_WALK
from macronets.comparison.design import Design
from macronets.comparison.supplied.forecasts import Supplied
from macronets.dates.periods import label
from macronets.errors import Message, Option

_KEY = ["origin", "date"]
# Units are in doubt beyond these multiples. No forecaster is so much worse than no change.
_TIMES_THE_ERROR = 5
_TIMES_SMALLER = 20  # as fractions are beside percentages


def as_raw_rows(supplied: Supplied, raw: pd.DataFrame) -> pd.DataFrame:
    """Those from the backtest's origins. Each takes its outcome and vintage from the AR's row."""
    facts = raw[raw["model"] == AR].drop(columns=["model", "forecast"])
    facts = facts.drop(columns=["lags", "failure"], errors="ignore")
    return supplied.forecasts[["model", *_KEY, "forecast"]].merge(facts, on=_KEY)


def scored_as_the_ar(rows: pd.DataFrame, backtest: pd.DataFrame) -> pd.DataFrame:
    """The rows that the backtest has for the AR, marked as `scored` where the AR's is."""
    return rows.merge(backtest.loc[backtest["model"] == AR, [*_KEY, "scored"]], on=_KEY)


def notes_on(supplied: Supplied, backtest: pd.DataFrame, design: Design) -> list[str]:
    """For each name, how many of its forecasts are scored, why others are not, and odd units."""
    notes = list(supplied.notes)
    scored = backtest[backtest["scored"]]
    for name, own in supplied.forecasts.groupby("model", sort=False):
        counted = scored[scored["model"] == name]
        is_scored = own.set_index(_KEY).index.isin(counted.set_index(_KEY).index)
        count = f"Forecasts of {name}: {is_scored.sum()} of {len(own)} are scored."
        notes.append(Message(count, *_why_unscored(own[~is_scored], design)))
        notes += _on_units(name, counted, scored, design)
    return notes


def _why_unscored(rows: pd.DataFrame, design: Design) -> list[Message]:
    """A sentence for each cause. A forecast counts under the first that applies to it."""
    first, last = design.origins[[0, -1]]
    origin, steps = rows["period"], rows["steps"]
    causes = np.select(
        [rows["is_future"], origin < first, steps > design.horizon, origin > last],
        ["future", "early", "far", "late"],
        "gap",
    )
    said = []
    if (early := causes == "early").any():
        start = f" From before the first origin, {label(first)}: {early.sum()}"
        said.append(Message(start, _on_reaching(origin[early], design), "."))
    if (far := causes == "far").any():
        reach = Option("horizon", int(steps[far].max()))
        said.append(Message(f" Beyond the horizon: {far.sum()} (", reach, " reaches them)."))
    if (late := causes == "late").any():
        start = f" From after the last origin, {label(last)}: {late.sum()}"
        shortest = Option("horizon", int(steps[late].min()))
        said.append(Message(start, " (", shortest, " has later origins)."))
    plain = {
        "future": "With no outcome yet",
        "gap": "Where a value is missing or excluded, or a model failed",
    }
    for cause, text in plain.items():
        if count := (causes == cause).sum():
            said.append(Message(f" {text}: {count}."))
    return said


def _on_reaching(origins: pd.Series, design: Design) -> Message:
    """How many origins the backtest would need, as far as the series allows them."""
    possible = design.possible_origins
    assert possible is not None
    within = origins[origins >= possible[0]]
    if within.empty:
        return Message(" (the models have too few values there)")
    needed = Option("origins", int((possible >= within.min()).sum()))
    which = "them" if len(within) == len(origins) else f"{len(within)} of them"
    return Message(" (", needed, f" reaches {which})")


def _on_units(name: str, own: pd.DataFrame, scored: pd.DataFrame, design: Design) -> list[str]:
    """Rates in place of levels, logs, and another base year all leave errors of another order."""
    if own.empty:
        return []
    plain = scored[scored["model"].isin([AR, RANDOM_WALK])].merge(own[_KEY], on=_KEY)
    usual_error = (plain["actual"] - plain["forecast"]).abs().groupby(plain["model"]).mean().max()
    is_far = (own["actual"] - own["forecast"]).abs().median() > _TIMES_THE_ERROR * usual_error

    def size(values: pd.Series) -> float:
        return float((np.exp(values) if design.log else values).abs().median())

    ar = plain.loc[plain["model"] == AR, "forecast"]
    is_tiny = 0 < _TIMES_SMALLER * size(own["forecast"]) < size(ar)
    if not (is_far or is_tiny):
        return []
    return [
        f"The forecasts of {name} may not be in the units of the series: their median size is "
        f"{size(own['forecast']):.4g}, and that of the outcomes {size(own['actual']):.4g}. They "
        "are scored as they stand."
    ]
