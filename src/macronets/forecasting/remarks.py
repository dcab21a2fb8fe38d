"""Notes that `forecast` and `compare` both make."""

import numpy as np
import pandas as pd

from macronets.dates.periods import label, labels
from macronets.errors import Message, Option
from macronets.forecasting.preprocessing.sample import Sample
from macronets.inputs.target import Target

_NAMED = 12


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
        f"Missing values: {len(gaps)}, the first at {label(gaps[0])}. They are left out of "
        "estimation and scoring, and interpolated where a later forecast needs them as lags."
    ]


def on_shocks(sample: Sample, index: pd.Index, effect: str) -> list[str]:
    """The latest shocks by date. The sample ends where the index does."""
    dates = labels(index[np.flatnonzero(sample.shocks) + len(index) - len(sample.y)])
    if not dates:
        return []
    earlier = f" and {len(dates) - _NAMED} earlier" if len(dates) > _NAMED else ""
    notes = [f"Shocks (outliers) at {', '.join(dates[-_NAMED:])}{earlier}. {effect}"]
    if sample.shocks[-1]:
        notes.append(
            "The forecasts start from a shock and take it to last, and the intervals allow for its "
            "undoing: check the last value."
        )
    return notes
