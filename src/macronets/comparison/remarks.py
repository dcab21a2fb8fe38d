"""Notes that `forecast` and `compare` both make."""

import numpy as np
import pandas as pd

from macronets.dates.periods import labels
from macronets.forecasting.pretrained import YEARS, vintage
from macronets.forecasting.sample import Sample, letter_of

_NAMED = 12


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


def on_weights(origin: object) -> list[str]:
    """Why the ensemble lacks its pretrained network at an origin, if it does."""
    if vintage(origin):
        return []
    if letter_of(origin) in ("M", "Q"):
        return [f"The ensemble has no pretrained network at origins before {YEARS[0]}."]
    return ["The ensemble has no pretrained network, which is for months and quarters only."]
