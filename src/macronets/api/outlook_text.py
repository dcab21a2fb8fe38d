"""The outlook table, the chances, the scenarios and the changes, as tables of text by heading."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from macronets.api.changes import SURPRISE
from macronets.api.series_forecast import LEVEL
from macronets.api.text import format_for, format_of
from macronets.forecasting.averages import FORECAST, PARTLY_FORECAST
from macronets.forecasting.intervals import LEVELS, interval_columns
from macronets.forecasting.rates import REPORTS, reports_in
from macronets.inputs.scenarios import BASELINE

Tables = dict[str, pd.DataFrame]
_MEASURES = {
    "average": "average",
    "qoq": "on quarter before",
    "yoy": "on year before",
    "q4_on_q4": "Q4 on Q4",
}


def looks_ahead(table: pd.DataFrame) -> pd.Series:
    """Which rows of an outlook table rest on forecasts."""
    return table["status"].isin([PARTLY_FORECAST, FORECAST])


def averages(table: pd.DataFrame, forecasts: pd.DataFrame, levels: Sequence[float]) -> Tables:
    """By year and by quarter, if the forecasts complete any. A cell has room for one interval."""
    level = min(reversed(levels), key=lambda level: abs(level - LEVELS[0]))
    ends = table[interval_columns([level])]
    table = table.assign(lower=ends.iloc[:, 0], upper=ends.iloc[:, 1])
    tables = {}
    for frequency in ("year", "quarter"):
        rows = table[table["frequency"] == frequency]
        if not looks_ahead(rows).any():
            continue
        formats = _formats(table, forecasts)
        cells: dict[str, dict[str, str]] = {}
        for row in rows.itertuples():
            number = formats[row.unit]
            text = number(row.value)
            if not np.isnan(row.lower):
                text += f" ({number(row.lower)} to {number(row.upper)})"
            line = cells.setdefault(row.period, {frequency: row.period, "status": row.status})
            line[_heading(row.measure, row.unit)] = text
        shown = pd.DataFrame(cells.values()).fillna("")
        tables[f"By {frequency}, with {level:g}% intervals"] = shown
    return tables


def _heading(measure: str, unit: str) -> str:
    if measure == "average":
        return measure
    return f"{'%' if unit == 'percent' else 'change'} {_MEASURES[measure]}"


def _formats(table: pd.DataFrame, forecasts: pd.DataFrame) -> dict[str, Callable[[float], str]]:
    """By unit."""
    rows = table[table["unit"] == "percent"]
    widest = (rows["upper_80"] - rows["lower_80"]).max()
    return {"series": format_of(forecasts, ""), "percent": format_for(min(widest, 1.0))}


def chances(forecasts: pd.DataFrame, events: Mapping[str, str]) -> Tables:
    """`events` has the words for each column of probabilities."""
    if not events:
        return {}
    columns = {words: forecasts[column].map(_percentage) for column, words in events.items()}
    heading = f"Chances for the {_subject(next(iter(reports_in(forecasts)), LEVEL))}"
    return {heading: pd.DataFrame({"date": forecasts["date"], **columns})}


def _percentage(chance: float) -> str:
    """The tails are not known well enough to say never or always."""
    return "<1%" if chance < 0.005 else ">99%" if chance >= 0.995 else f"{chance:.0%}"


def _subject(measure: str) -> str:
    return REPORTS.get(measure, LEVEL)


def scenarios(table: pd.DataFrame, forecasts: pd.DataFrame) -> Tables:
    """A column for each scenario, of each rate that was asked for or else of the level."""
    tables = {}
    for rate in reports_in(forecasts) or [""]:
        number = format_of(forecasts, rate)
        value, effect = (rate, f"{rate}_effect") if rate else ("forecast", "effect")
        columns = [forecasts["date"].tolist()]
        for name, rows in table.groupby("scenario", sort=False):
            pairs = zip(rows[value], rows[effect], strict=True)
            if name == BASELINE:
                columns.append([number(level) for level, _ in pairs])
            else:
                columns.append([f"{number(a)} ({_signed(number(b))})" for a, b in pairs])
        heading = f"Scenarios: {_subject(rate)} (against the baseline)"
        headings = ["date", *table["scenario"].unique()]
        tables[heading] = pd.DataFrame(zip(*columns, strict=True), columns=headings)
    return tables


def scenarios_by_year(
    table: pd.DataFrame, by_scenario: Mapping[str, pd.DataFrame], forecasts: pd.DataFrame
) -> Tables:
    """Each year's growth, or the average of a series that has none. `table` is the baseline's."""
    unit = "percent" if (table["unit"] == "percent").any() else "series"
    measure = "yoy" if unit == "percent" else "average"
    wanted = looks_ahead(table) & (table["frequency"] == "year") & (table["measure"] == measure)
    if not wanted.any():
        return {}
    number = _formats(table, forecasts)[unit]
    columns = [own.loc[wanted, "value"].map(number) for own in by_scenario.values()]
    rows = zip(table.loc[wanted, "period"], *columns, strict=True)
    subject = "% change in the year's average" if unit == "percent" else "the year's average"
    return {f"Scenarios: {subject}": pd.DataFrame(rows, columns=["year", *by_scenario])}


def changes(table: pd.DataFrame, forecasts: pd.DataFrame) -> Tables:
    """Of each rate that was asked for, or else of the level."""
    tables = {}
    for rate in reports_in(forecasts) or [""]:
        number = format_of(forecasts, rate)
        for kind, rows in table[table["measure"] == (rate or LEVEL)].groupby("kind", sort=False):
            origin = rows["previous_origin"].iloc[0]
            columns = {
                "date": rows["date"],
                "earlier": rows["previous"].map(number),
                "outcome" if kind == SURPRISE else "now": rows["current"].map(number),
                kind: rows["change"].map(number).map(_signed),
            }
            heading = f"{kind.capitalize()}s since the run from {origin}: {_subject(rate)}"
            tables[heading] = pd.DataFrame(columns)
    return tables


def _signed(text: str) -> str:
    return f"+{text}" if float(text) > 0 else text
