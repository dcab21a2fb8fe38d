"""Forecast errors by model, for tables, figures and claims."""

import pandas as pd

from macronets.data.catalogue import catalogue
from macronets.papers.chen_racine_swanson.settings import EARLY, EMBEDDED, VARIANTS, Settings
from macronets.replication.application import OWN_FORECASTS
from macronets.replication.results import Results

Run = Results[Settings]
LOSSES = {"fmse": 2, "fmae": 1}  # the power of the absolute error that each measure averages
# The root mean squared error is O_p((n / log n)^-RATE), for the d = 2 inputs of our simulation.
RATE = (1 + 2 / 3) / (4 * (1 + 1 / 3))
_VINTAGES = {
    EARLY: "the 1995Q4 vintage (as published then), which ends a quarter before the authors'",
    EMBEDDED: "the 2008 vintage, revised for twelve years after the paper's sample",
}


def series_labels(results: Run) -> tuple[str, str]:
    """The price index and output, for a run that is not graded and has one pair of them."""
    application = results.application
    if application.on_other_series:
        (subject,) = application.subjects
        return subject.label, subject.exog_label
    gdp, deflator = (
        application.strangers.get(name) or catalogue()[name].description
        for name in results.settings.series(results.data)
    )
    return deflator, gdp


def source_note(results: Run, span: str) -> str:
    """The note under each table that says which series and dates it covers."""
    inflation = "US inflation" if results.application.is_graded else "Inflation"
    return f"{inflation} in per cent a year: {span}. {data_note(results)}"


def data_note(results: Run) -> str:
    """Which data the results are on, and whether the forecasts are a placebo's."""
    if not results.application.is_graded and results.settings.planted_kink is None:
        return _ungraded_data_note(results)
    note = f"The data are {_data_name(results)}."
    if "placebo" in results.frames["forecasts"]:
        note += " The networks' forecasts are a placebo's, with their departures shuffled."
    return note


def _ungraded_data_note(results: Run) -> str:
    prices, output = series_labels(results)
    note = f"Prices: {prices}. Output: {output}."
    if results.settings.vintage:
        note += f" Both are from {_vintage_name(results.settings)}."
    return note


def _vintage_name(settings: Settings) -> str:
    if settings.vintage == "real time":
        words = "the vintage that was current at each forecast"
    else:
        words = f"the {settings.vintage} vintage"
    if settings.spliced_to:
        words += f", carried back by the growth rates of the {settings.spliced_to} vintage"
    return words


def _data_name(results: Run) -> str:
    settings = results.settings
    if settings.planted_kink is not None:
        return f"simulated, with a planted kink of size {settings.planted_kink:g}"
    series = settings.series(results.data)
    if series in _VINTAGES:
        return _VINTAGES[series]
    if not settings.vintage:
        return f"the series {series[0]} and {series[1]}"
    words = _vintage_name(settings)
    if settings.gdp or settings.deflator:
        words += f", from the tables {series[0]} and {series[1]}"
    return words


def rows_of(results: Run, variant: str) -> pd.DataFrame:
    """One variant's scored forecasts and their errors, in order of date."""
    frame = results.frames["forecasts"]
    last = results.settings.scored_until or "9999Q4"
    if frame.empty:
        return pd.DataFrame(columns=["model", "date", "error"])
    rows = frame[(frame["variant"] == variant) & (frame["date"] <= last)].sort_values("date")
    return rows.assign(error=rows["actual"] - rows["forecast"])


def errors_of(results: Run, variant: str) -> pd.DataFrame:
    """A column a model, at the dates that have an error from every model."""
    errors = rows_of(results, variant).pivot(index="date", columns="model", values="error")
    return errors.reindex(columns=VARIANTS[variant]).astype(float).dropna()


def own_errors(results: Run) -> pd.DataFrame:
    """A column for each of a user's models, at Table 1's dates. It is NaN where one failed."""
    frame = results.frames.get(OWN_FORECASTS, pd.DataFrame())
    if frame.empty:
        return pd.DataFrame()
    rows = frame.assign(error=frame["actual"] - frame["forecast"])
    errors = rows.pivot(index="date", columns="model", values="error")
    keys = [model.key for model in results.application.models]
    return errors.reindex(index=errors_of(results, "mean").index, columns=keys).astype(float)
