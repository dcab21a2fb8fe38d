"""A note on predictors whose future the ensemble does not take at its full size."""

import numpy as np

from macronets.errors import Message, Option
from macronets.forecasting.preprocessing.gaps import spread
from macronets.forecasting.preprocessing.sample import CLIP
from macronets.inputs.names import listing
from macronets.inputs.target import Target


def on_capped_predictors(target: Target) -> list[str]:
    """The members bound each input at CLIP standard deviations from its mean."""
    if target.factors or not target.predictors.members:
        return []
    names, values, leads = target.predictors.table
    capped = []
    for name, column, lead in zip(names, values.T, leads, strict=True):
        # An event of two values is bounded in the past as in the future, and so keeps its effect.
        if lead and len(np.unique(column[np.isfinite(column)])) > 2:
            distances = np.abs(column[-lead:] - np.nanmean(column))
            if (distances > CLIP * spread(column)).any():
                capped.append(name)
    if not capped:
        return []
    return [
        Message(
            f"The future of {listing(capped)} is over {CLIP:g} standard deviations from the usual. "
            "The ensemble caps it there, so its effect is less than proportional. For its full "
            "effect, give that path in ",
            Option("scenarios"),
            " instead.",
        )
    ]
