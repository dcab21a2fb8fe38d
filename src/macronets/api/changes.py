"""What has changed since an earlier run: the surprise in the data, and each revision."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.api.series_forecast import LEVEL, SeriesForecast
from macronets.dates.periods import extend, labels
from macronets.errors import InputError, Option
from macronets.exhibits.escape import spreadsheet
from macronets.forecasting.intervals import NUMBERS
from macronets.forecasting.rates import rate_of, reports_in
from macronets.inputs.names import listing

COLUMNS = ["series", "measure", "date", "kind", "previous_origin", "previous", "current", "change"]
SURPRISE = "surprise"
REVISION = "revision"
_TEXT = ["series", "origin", "date"]
_SUSPECT = 3.0  # times the distance from the forecast to the end of its 95% interval


class Changes(NamedTuple):
    """The rows of `Outlook.changes`, and notes on what could not be compared."""

    table: pd.DataFrame
    notes: list[str]


def read_previous(folder: Path) -> pd.DataFrame:
    """The forecasts that a run of `forecast` or `compare` gave, of any release."""
    path = folder / "forecasts.csv"
    if not path.is_file():
        raise InputError(Option("previous"), f" takes a folder of results, and there is no {path}")
    try:
        # Only an empty cell is missing: NA is a fine name for Namibia.
        table = pd.read_csv(
            path,
            dtype=dict.fromkeys(_TEXT, str),
            keep_default_na=False,
            na_values={name: [""] for name in NUMBERS},
        )
    except ValueError as error:
        raise InputError(f"{path} cannot be read: {str(error).strip()}") from None
    if lacking := [name for name in (*_TEXT, *NUMBERS) if name not in table]:
        raise InputError(f"{path} is no table of ours, as it lacks the column {lacking[0]}")
    for name in NUMBERS:
        numbers = pd.to_numeric(table[name], errors="coerce")
        if len(wrong := table.index[numbers.isna() & table[name].notna()]):
            cell = table.at[wrong[0], name]
            raise InputError(f"{path}, line {wrong[0] + 2}: {name} is {cell!r}, which is no number")
        table[name] = numbers
    if "recommended" in table:
        table = table[table["recommended"].astype(str).str.lower() == "true"]
    if len(again := table.index[table.duplicated(["series", "date"])]):
        raise InputError(f"{path}, line {again[0] + 2}: that date has a forecast already")
    if table.empty:
        raise InputError(f"{path} holds no forecasts")
    return table


def changes_since(previous: pd.DataFrame, current: Sequence[SeriesForecast]) -> Changes:
    """Series are matched by name, unless each run has just one."""
    earlier = {spreadsheet(name): rows for name, rows in previous.groupby("series", sort=False)}
    names = [spreadsheet(series.name) for series in current]
    tables, notes = [], []
    if len(earlier) == len(current) == 1 and names[0] not in earlier:
        ((name, rows),) = earlier.items()
        notes.append(f"The earlier run's series is called {name}, and is taken to be this one.")
        earlier = {names[0]: rows}
    for name, series in zip(names, current, strict=True):
        if name not in earlier:
            notes.append(f"{series.name} was not in the earlier run.")
            continue
        try:
            found = _of_series(earlier[name], series)
        except InputError as error:
            notes.append(f"{error}.")
        else:
            tables.append(found.table)
            notes += found.notes
    if dropped := [name for name in earlier if name not in names]:
        notes.append(f"Only in the earlier run: {listing(dropped)}.")
    if not tables:
        raise InputError(f"nothing can be compared with the earlier run. {' '.join(notes[:3])}")
    return Changes(pd.concat(tables, ignore_index=True), notes)


def _of_series(earlier: pd.DataFrame, series: SeriesForecast) -> Changes:
    history, origin = series.history, earlier["origin"].iloc[0]
    calendar = pd.Index(labels(extend(history.index, len(series.forecasts))))
    if origin not in calendar[: len(history)]:
        raise InputError(
            f"The earlier forecasts of {series.name} start from {origin}, which is not among its "
            f"periods from {calendar[0]} to {calendar[len(history) - 1]}"
        )
    known = calendar.get_loc(origin) + 1
    # On today's calendar, since a daily forecast may have been for a holiday.
    dates = calendar[known : known + len(earlier)]
    then = earlier.set_index("date").reindex(dates)
    values = np.append(history, series.forecasts["forecast"])

    pairs = {LEVEL: (then["forecast"].to_numpy(), values[known : known + len(dates)])}
    for name in reports_in(series.forecasts):
        rate = rate_of(name, history, series.name, Option("report"))
        if name in then:
            before = pd.to_numeric(then[name], errors="coerce").to_numpy()
        else:  # the earlier run did not ask for it
            before = rate.of_future(values[:known], then[["forecast"]].to_numpy())[:, 0]
        now = np.append(rate.of_history(history), series.forecasts[name])
        pairs[name] = (before, now[known : known + len(dates)])

    kinds = np.where(known + np.arange(len(dates)) < len(history), SURPRISE, REVISION)
    rows = [
        (series.name, measure, date, kind, origin, old, new, new - old)
        for measure, (before, now) in pairs.items()
        for date, kind, old, new in zip(dates, kinds.tolist(), before, now, strict=True)
        if np.isfinite(new - old)
    ]
    if not rows:
        raise InputError(f"The two runs share no date of {series.name}")
    return Changes(
        pd.DataFrame(rows, columns=COLUMNS), _on_base(then, pairs[LEVEL][1], series.name)
    )


def _on_base(then: pd.DataFrame, now: np.ndarray, name: str) -> list[str]:
    """A results folder holds no history, so a new base year shows only as an absurd change."""
    first = then.iloc[0]
    reach = (first["upper_95"] - first["lower_95"]) / 2
    if abs(now[0] - first["forecast"]) > _SUSPECT * reach:
        return [
            f"{name} at {first.name} is far outside the earlier 95% interval: check whether the "
            "series was revised or has a new base."
        ]
    return []
