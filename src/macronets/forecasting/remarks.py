"""Notes that `forecast` and `compare` both make."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macronets.arrays import BoolArray, FloatArray
from macronets.dates.periods import extend, label, labels
from macronets.errors import Message, Option
from macronets.forecasting.limits import Limits
from macronets.forecasting.plain_rules import USUAL_JUMPS
from macronets.forecasting.preprocessing.sample import Sample
from macronets.forecasting.preprocessing.treatment import Treated
from macronets.inputs.target import Target

_NAMED = 12
_LITTLE = 0.1  # a share of a shock whose lasting needs no mention
_CALENDAR = 500  # periods, which show the days of the week that a series keeps


def on_vintages(target: Target) -> list[str]:
    """How a series with vintages is forecast and scored."""
    if target.vintages is None:
        return []
    outcomes = "first releases" if target.actual == "first" else Option("actual", target.actual)
    base = ", in the base of its own vintage" if target.rebase else ""
    origins = "In real time: each origin has the vintage that first published it"
    return [Message(origins, ", and is scored on ", outcomes, base, ".")]


def on_gaps(target: Target) -> list[str]:
    """The missing values, other than those that the user left out."""
    gaps = target.y.index[target.y.isna()]
    gaps = gaps[~gaps.isin(target.excluded)] if len(gaps) else gaps
    if gaps.empty:
        return []
    return [
        f"Missing values: {len(gaps)}, the latest at {label(gaps[-1])}. They are left out of "
        "estimation and scoring, and interpolated where a later forecast needs them as lags."
    ]


def on_shocks(sample: Sample, index: pd.Index, effect: str) -> list[str]:
    """The latest shocks by date. The sample ends where the index does."""
    dates = labels(index[np.flatnonzero(sample.shocks) + len(index) - len(sample.y)])
    earlier = f" and {len(dates) - _NAMED} earlier" if len(dates) > _NAMED else ""
    named = f"Shocks (outliers) at {', '.join(dates[-_NAMED:])}{earlier}. {effect}"
    notes = [named] if dates else []
    if sample.doubt == 0:
        return notes
    fate, other = "last", "undoing"
    if sample.doubts_fading:
        extent = " in part" if sample.fates.persistence.share > _LITTLE else ""
        fate, other = f"fade{extent}, as this series' surprises do", "lasting"
    return [
        *notes,
        f"The forecasts start from a shock and take it to {fate}, and the intervals allow for its "
        f"{other}: check the latest values.",
    ]


def on_calendar(treated: Treated, log: bool) -> str:
    """A sentence on the seasons and moving dates that were taken out. `log` is the user's."""
    parts = list(treated.effects.names)
    if treated.treatment.seasonal:
        parts.insert(0, "seasons")
    if not parts:
        return "The series is not adjusted for any season."
    is_proportional = log or treated.treatment.proportional
    how = ", in proportion to its level (in logs)" if is_proportional else ""
    return f"The series is adjusted for {' and for '.join(parts)}{how}."


def on_mean(stationary: bool) -> str:
    """A sentence on whether the forecasts return to a mean."""
    return f"It is {'' if stationary else 'not '}taken to return to a mean."


def on_empty_seasons(treated: Treated, y: pd.Series) -> list[str]:
    """The seasons that are always zero or always missing, by their next dates."""

    def coming(seasons: BoolArray) -> str:
        dates = labels(extend(y.index[-_CALENDAR:], len(seasons))[-len(seasons) :][seasons])
        return ", ".join(dates[:_NAMED]) + (" and more" if len(dates) > _NAMED else "")

    notes = []
    if treated.closed.any():
        notes.append(
            f"The seasons of {coming(treated.closed)} have been zero every time of late, and are "
            "forecast as exactly zero."
        )
    if treated.unpublished.any():
        notes.append(
            f"The seasons of {coming(treated.unpublished)} have had no value of late. Their "
            "forecasts only join those on either side."
        )
    return notes


def on_check(rules: Sequence[str], weights: FloatArray) -> list[str]:
    """The plain rule that the ensemble leans on most, given those of each horizon."""
    if not weights.any():
        return []
    step = int(weights.argmax())
    if rules[step] == USUAL_JUMPS:
        return [
            "The series moves only in fixed seasons. So the forecast adds their usual jumps, and "
            "is flat between them."
        ]
    return [
        f"The ensemble has lately done far worse than a plain rule, {rules[step]}, so "
        f"it leans on that rule with a weight of up to {max(weights.max(), 0.01):.0%}."
    ]


def on_zero(limits: Limits, forecasts: pd.DataFrame, target: Target) -> list[str]:
    """Whether the forecasts would have crossed a bound of zero that the user did not state."""
    y = target.y.to_numpy()
    low, high = limits.ends(y, target.log)
    zero = limits.in_units(np.zeros(len(forecasts)), y, target.log)  # where zero was bent to
    is_open = np.broadcast_to(limits.factors, len(zero)) > 0
    below = (forecasts["lower_95"].to_numpy() <= zero)[is_open].any()
    above = (forecasts["upper_95"].to_numpy() >= zero)[is_open].any()
    if low == 0 and target.bounds.low is None and below:
        side, lifted = "below", "-inf:"
    elif high == 0 and target.bounds.high is None and above:
        side, lifted = "above", ":inf"
    else:
        return []
    cause = f"The series has never been {side} zero, so no forecast or interval is. "
    return [Message(cause, "If it can be, use ", Option("bounds", lifted), ".")]
