"""What the Monte Carlo's and the countries' tables have in common."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product

import numpy as np

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta.design import FILTERS, LABELS
from macronets.papers.kock_terasvirta.scores import Scores, mean

LEVEL = 0.05
SIZES = ("total", "linear", "nonlinear")
FILTER_NOTE = (
    "A filter replaces a forecast that implies a larger change than any seen before it. The "
    "Swanson-White filter puts in the last value, and the AR filter the autoregression's forecast."
)
TERMS_NOTE = (
    "RMSFE is the root mean squared forecast error, AR the linear autoregression, and QN-SG "
    "QuickNet stopped by significance tests. A recursive forecast iterates a one-step model, and a "
    "direct one has a model for each horizon."
)
RANK_NOTE = (
    "At each date and horizon the absolute errors of all the forecasts listed are ranked after "
    "the AR filter: 1 is the smallest, and ties share their ranks."
)
# A value and its standard error, from a filter, a model and a horizon.
Estimate = Callable[[str, str, int], tuple[float, float]]


def new_table(name: str, title: str, stub: Sequence[str], notes: Iterable[str]) -> Table:
    """An empty table with the study's labels."""
    return Table(name, title, list(stub), dict(LABELS), list(notes))


def by_horizon(table: Table, horizons: Iterable[int]) -> Table:
    """The table, with labels for a column to each horizon."""
    table.labels |= {str(horizon): f"h = {horizon}" for horizon in horizons}
    return table


def absent(scores: Scores) -> str:
    """Why a cell is empty."""
    if scores.series:
        return "the model is not among the selectors of this run"
    return "the series is unavailable or too short"


def mark(pvalue: float, z: float) -> str:
    """What a table shows beside errors that are significantly smaller or larger."""
    return ("*" if z < 0 else "‡") if pvalue < LEVEL else ""


def digits(value: float) -> str:
    """The format of an error or of a ratio, which may have exploded."""
    return ".4f" if value < 0.1 else ".0f" if value >= 100 else ".3f"


def fill_ratios(table: Table, models: Sequence[str], scores: Scores, estimate: Estimate) -> Table:
    """Set a row for each filter and horizon and a column for each model, as the paper does.

    An exploded forecast stays in the unfiltered rows, as infinity if it overflows.
    """
    table.notes.append(TERMS_NOTE)
    for filter_name, horizon, model in product(FILTERS, scores.horizons, models):
        if model != "no_change" or filter_name == "unfiltered":
            value, error = estimate(filter_name, model, horizon)
            row = f"{filter_name}/{horizon}"
            table.set(row, model, value, digits(value), reason=absent(scores), standard_error=error)
    return table


def cap_notes(scores: Scores, form: str) -> list[str]:
    """A note on how often the Autometrics-style search stopped at a cap, if it ran."""
    share = mean(scores.of("capped", (form, "recursive", "autometrics"), scores.horizons[0]))
    note = f"A cap cut the Autometrics-style search short in {share:.1%} of cases."
    return [] if np.isnan(share) else [note]
