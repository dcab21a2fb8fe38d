"""What the Monte Carlo's and the countries' tables have in common."""

import math
from collections.abc import Callable, Iterable, Sequence

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta.design import FILTERS, LABELS

NOT_RUN = "the model is not among the selectors of this run"
FILTER_NOTE = (
    "A filter replaces a forecast that implies a larger change than any seen by its origin: "
    "Swanson-White by the last value, AR by the autoregression's forecast."
)
SIZES = ("total", "linear", "nonlinear")
# A value and its standard error, from a filter, a model and a horizon.
Estimate = Callable[[str, str, int], tuple[float, float]]


def new_table(name: str, title: str, stub: Sequence[str], notes: Iterable[str]) -> Table:
    """An empty table with the study's labels."""
    return Table(name, title, list(stub), dict(LABELS), list(notes))


def fill_ratios(
    table: Table, models: Sequence[str], horizons: Sequence[int], estimate: Estimate, reason: str
) -> Table:
    """Set a row for each filter and horizon and a column for each model, as the paper does."""
    for filter_name in FILTERS:
        for horizon in horizons:
            for model in models:
                if model == "no_change" and filter_name != "unfiltered":
                    continue
                value, error = estimate(filter_name, model, horizon)
                shown = ".4f" if value < 0.1 else ".0f" if value >= 100 else ".3f"
                row = f"{filter_name}/{horizon}"
                table.set(row, model, value, shown, reason=reason, standard_error=error)
    return table


def sizes(rows: pd.DataFrame, method: str, model: str, horizon: int) -> pd.DataFrame:
    """The number of variables of each kind behind each forecast of one network."""
    if rows.empty:
        return pd.DataFrame(math.nan, index=[], columns=SIZES)
    own = rows[(rows["model"] == model) & (rows["method"] == method) & (rows["horizon"] == horizon)]
    return own.assign(total=own["linear"] + own["nonlinear"])


def cap_notes(rows: pd.DataFrame, horizon: int) -> list[str]:
    """A note on how often the Autometrics-style search stopped at a cap, if it ran."""
    own = sizes(rows, "recursive", "autometrics", horizon)
    if own.empty:
        return []
    return [f"A cap cut the Autometrics-style search short in {own['capped'].mean():.1%} of cases."]
