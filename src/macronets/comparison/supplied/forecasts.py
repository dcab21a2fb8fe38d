"""A user's past forecasts of each series, checked, and on the scale on which it is modelled."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macronets.comparison.supplied.dates import dated
from macronets.comparison.supplied.table import Row, Table
from macronets.dates.periods import label, labels
from macronets.errors import InputError, Option
from macronets.inputs.names import listing
from macronets.inputs.target import Target


class Supplied(NamedTuple):
    """One series' forecasts, and notes on how they were read.

    The columns are `model`, `origin` and `date` as the backtest writes them, `forecast`, the
    origin's `period`, the `steps` from it to the date, and whether the date `is_future`.
    """

    forecasts: pd.DataFrame
    notes: list[str]

    @property
    def models(self) -> list[str]:
        """Each name once, in the order of the table."""
        return list(self.forecasts["model"].unique())


def require_free_names(table: Table, taken: Collection[str]) -> None:
    """Refuse the name of a model that runs, whatever its case."""
    folded = {name.casefold() for name in taken}
    for row in table.rows:
        if row.model.casefold() in folded:
            table.refuse(row, f"{row.model!r} is the name of a model that runs: choose another")


def by_series(
    table: Table, targets: Sequence[Target], is_panel: bool
) -> tuple[dict[str, Supplied], list[str]]:
    """The forecasts of each target that has any, and a note on those of other series."""
    parts = table.by_series()
    names = [target.name for target in targets]
    if "" in parts:
        if is_panel:
            raise InputError(
                f"{table.source}: there is no column 'series', which a panel needs to tell "
                f"{listing(names)} apart"
            )
        parts = {names[0]: table}
    others = [name for name in parts if name not in names]
    if len(others) == len(parts):
        row = table.rows[0]
        table.refuse(row, f"there is no series {row.series!r}: choose from {listing(names)}")
    notes = []
    if others:
        count = sum(len(parts[name].rows) for name in others)
        notes.append(f"Forecasts of series that are not compared: {count}, of {listing(others)}.")
    found = {one.name: _of(parts[one.name], one) for one in targets if one.name in parts}
    return found, notes


def _of(table: Table, target: Target) -> Supplied:
    periods, notes = dated(table, target)
    seen: dict[tuple[str, Any, Any], Row] = {}
    for row in table.rows:
        origin, date = periods[row.origin], periods[row.date]
        if date <= origin:
            table.refuse(
                row,
                f"the date {label(date)} is not after its origin {label(origin)}: the origin is "
                "the last period whose value was known, so a nowcast's is the period before",
            )
        earlier = seen.setdefault((row.model, origin, date), row)
        if earlier is not row:
            table.refuse(
                row,
                f"it is a duplicate of {earlier.place}, the forecast of {row.model} from "
                f"{label(origin)} for {label(date)}: keep one",
            )
        if target.log and row.forecast <= 0:
            table.refuse(
                row,
                f"the forecast is {row.forecast:g}, and a log needs positive values: give it in "
                f"the units of {target.name}, or use ",
                Option("transform", "none"),
            )

    index = target.y.index
    origins = pd.Index([periods[row.origin] for row in table.rows], dtype=index.dtype)
    dates = pd.Index([periods[row.date] for row in table.rows], dtype=index.dtype)
    forecasts = np.array([row.forecast for row in table.rows])
    columns = {
        "model": [row.model for row in table.rows],
        "origin": labels(origins),
        "date": labels(dates),
        "forecast": np.log(forecasts) if target.log else forecasts,
        "period": origins,
        "steps": index.searchsorted(dates) - index.searchsorted(origins),
        "is_future": dates > index[-1],
    }
    return Supplied(pd.DataFrame(columns), notes)
