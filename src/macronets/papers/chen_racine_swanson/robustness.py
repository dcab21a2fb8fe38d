"""Table 1 and its two claims under other seeds, later data, other vintages and other bounds."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Literal

import pandas as pd

from macronets.papers.chen_racine_swanson.claims import NETWORKS_WIN, RIDGELET_BEST
from macronets.papers.chen_racine_swanson.design import MODELS, NETWORKS
from macronets.papers.chen_racine_swanson.losses import (
    LOSSES,
    NAMES,
    errors_of,
    mean_loss,
    rows_of,
    span,
)
from macronets.replication.results import Finding, Results

_WORST = "Largest ratio of a network's FMSE or FMAE to the linear model's"
_RIDGELET = "Larger ratio of the ridgelet's FMSE or FMAE to the best other model's"


def findings(results: Results) -> list[Finding]:
    """A variant whose data are unavailable gets one finding that says so."""
    own, frame = results.settings["robustness"], results.frames.get("forecasts", pd.DataFrame())

    def errors(study: str, variant: object = "") -> pd.DataFrame:
        return errors_of(rows_of(frame, study=study, variant=str(variant)))

    found: list[Finding] = []
    for k in range(1, own["seeds"] + 1):
        found += _compare("seeds", str(k), errors("seeds", k))
    later = errors("later")
    earlier = later.loc[: own["later"]["calm_until"]] if len(later) else later
    for sample in [earlier, later] if 0 < len(earlier) < len(later) else [later]:
        dates = f"{sample.index[0]} to {sample.index[-1]}" if len(sample) else "Later data"
        found += _compare("since publication", dates, sample)
    for k, vintage in enumerate(own["vintages"]):
        found += _compare("choices", vintage["name"], errors("vintages", k))
    for k, bounds in enumerate(own["bounds"]):
        values = ", ".join(f"{name.replace('_', ' ')} {bounds[name]:g}" for name in sorted(bounds))
        found += _compare("choices", f"Bounds: {values}", errors("bounds", k))
    return found


def _compare(
    study: Literal["seeds", "since publication", "choices"], variant: str, errors: pd.DataFrame
) -> Iterator[Finding]:
    if errors.empty:
        note = "GDP or its deflator is unavailable."
        yield Finding(study, variant, _WORST, math.nan, claim=NETWORKS_WIN, note=note)
        return
    finding, value = partial(Finding, study, variant, note=span(errors)), partial(mean_loss, errors)
    worst = max(value(m, loss) / value("linear", loss) for m in NETWORKS for loss in LOSSES)
    yield finding(_WORST, worst, claim=NETWORKS_WIN, holds=worst < 1)
    others = [model for model in MODELS if model != "ridgelet"]
    behind = max(value("ridgelet", loss) / value(m, loss) for m in others for loss in LOSSES)
    yield finding(_RIDGELET, behind, claim=RIDGELET_BEST, holds=behind < 1)
    # The linear model draws no random numbers, and Table 1 says nothing about later dates.
    for model in NETWORKS if study == "seeds" else MODELS:
        key = None if study == "since publication" else ("1", model, "fmse")
        yield finding(f"FMSE, {NAMES[model].lower()}", value(model, "fmse"), key)
