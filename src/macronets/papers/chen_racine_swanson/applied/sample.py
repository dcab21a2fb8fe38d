"""A user's price index and output as the paper's experiment takes them, with their dates."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from macronets.errors import InputError
from macronets.papers.chen_racine_swanson.applied.design import is_quarter
from macronets.papers.chen_racine_swanson.applied.plan import PAPERS_FORECASTS, QUICK_FORECASTS
from macronets.papers.chen_racine_swanson.applied.quarterly import Quarterly, in_quarters
from macronets.papers.chen_racine_swanson.experiment import Data, sample_levels
from macronets.papers.chen_racine_swanson.settings import Sample, Settings, quarters_needed
from macronets.replication.application import Application, Subject
from macronets.replication.fitness import require_frequency, require_positive, require_varying
from macronets.replication.proportions import Division, Proportions, divide
from macronets.replication.prose import listing

_PAPERS_QUARTERS = 191  # of inflation
_LEAST_FORECASTS = 8
_LONGEST_FILL = 2  # quarters in a row
_MOST_FILLED = 0.1  # of the sample's quarters


@dataclass(frozen=True)
class Prepared:
    """`data` and `sample` for the paper's own functions, and what was done to get them.

    Attributes
    ----------
    unscored
        The quarters whose inflation rests on a filled price.
    notes
        Sentences for the page, on averages and missing values.
    """

    data: Data
    sample: Sample
    division: Division
    unscored: list[str]
    notes: list[str]


def require_fit(settings: Settings, application: Application, subject: Subject, data: Data) -> None:
    """Refuse a pair of series, or dates, on which the design cannot run."""
    prepare(settings, settings.max_lags, application, subject, data)


def prepare(
    sample: Sample, max_lags: int, application: Application, subject: Subject, data: Data
) -> Prepared:
    """The subject's series in whole quarters, over the dates that are set or that follow them."""
    given_prices = _given(data, subject.series, subject.label, sample)
    given_output = _given(data, subject.exog, subject.exog_label, sample)
    prices = in_quarters(given_prices)
    output = in_quarters(given_output)
    shared = _shared_quarters(subject, prices.levels, output.levels)
    proportions = _proportions(sample.gap_window, max_lags)
    dates: dict[str, Any] = {**_dates(application.dates), "quick": application.quick}
    named = f"{subject.label} with {subject.exog_label}"
    division = divide(named, shared, proportions, **dates)
    if sample.vintage == "real time" and not dates["split"]:
        first_release = max(_first_release(data[name]) for name in subject.needs)
        if division.split < first_release:
            dates["split"] = first_release
            division = divide(named, shared, proportions, **dates)

    quarters = division.periods
    priced = quarters.insert(0, quarters[0] - 1)  # the first inflation needs the price before it
    because = "takes the logarithm of a price index"
    require_positive(subject.label, _within(given_prices, priced), because)
    because = "measures the level of real output against its trend"
    require_positive(subject.exog_label, _within(given_output, quarters), because)
    notes = [*_notes(subject.label, prices, priced), *_notes(subject.exog_label, output, quarters)]
    _require_movement(subject, prices.levels[priced], output.levels[quarters], division.split)

    used = {"prices": prices.levels[priced], "output": output.levels[quarters]}
    is_real_time = sample.vintage == "real time"
    if is_real_time:
        used = {"prices": data[subject.series], "output": data[subject.exog]}
    own = {
        "deflator": "prices",
        "gdp": "output",
        "vintage": sample.vintage if is_real_time else None,
        "spliced_to": None,
        "start": division.start,
        "first_origin": division.split,
        "last_origin": str(quarters[-2]),
    }
    forecast = quarters[division.known :]
    unscored = [str(q) for q in forecast if q in prices.filled or q - 1 in prices.filled]
    if unscored:
        notes.append(
            f"A filled price is no outcome, so no forecast of {listing(unscored, 'or')} is scored."
        )
    return Prepared(used, sample.model_copy(update=own), division, unscored, notes)


def _given(data: Data, name: str, label: str, sample: Sample) -> pd.Series:
    """The series, or the sample's vintage of a table. In real time, each quarter's last release."""
    series = data[name]
    if sample.vintage or isinstance(series, pd.DataFrame):
        series = sample_levels(data, name, sample).ffill(axis=1).iloc[:, -1]
    require_frequency(label, series, "Q", "M")
    require_varying(label, series)
    return series


def _first_release(vintages: pd.DataFrame) -> str:
    """The last quarter of the first vintage, before which no forecast can be made in real time."""
    return str(vintages.iloc[:, 0].last_valid_index())


def _shared_quarters(subject: Subject, prices: pd.Series, output: pd.Series) -> pd.PeriodIndex:
    """Those that have both inflation and output."""
    shared = prices.index[1:].intersection(output.index)
    if shared.empty and len(prices) > 1 and len(output):
        raise InputError(
            f"{subject.label} runs from {prices.index[0]} to {prices.index[-1]} and "
            f"{subject.exog_label} from {output.index[0]} to {output.index[-1]}, but the design "
            "needs inflation and output for the same quarters"
        )
    return shared


def _proportions(gap_window: int, max_lags: int) -> Proportions:
    return Proportions(
        periods=_PAPERS_QUARTERS,
        forecast=PAPERS_FORECASTS,
        least_known=quarters_needed(gap_window, max_lags) + 1,
        least_forecast=_LEAST_FORECASTS,
        quick_forecast=QUICK_FORECASTS,
        unit="quarters",
    )


def _dates(given: Mapping[str, str | None]) -> dict[str, str | None]:
    """From the config's keys to those of `divide`."""
    dates = {key: date for key, date in given.items() if date}
    if dates.get("last_origin") == "latest":
        del dates["last_origin"]
    for key, date in dates.items():
        if not is_quarter(date):
            raise InputError(f"{key} must be a quarter such as 2010Q1, not {date!r}")
    in_order = [key for key in ("start", "first_origin", "last_origin") if key in dates]
    for earlier, later in pairwise(in_order):
        if dates[later] < dates[earlier]:
            raise InputError(f"{later}, {dates[later]}, is before {earlier}, {dates[earlier]}")
    ends = [dates["scored_until"]] if "scored_until" in dates else []
    if "last_origin" in dates:
        ends.append(str(pd.Period(dates["last_origin"]) + 1))
    end = min(ends, default=None)
    return {"start": dates.get("start"), "split": dates.get("first_origin"), "end": end}


def _within(series: pd.Series, quarters: pd.PeriodIndex) -> pd.Series:
    return series[series.index.asfreq("Q").isin(quarters)]


def _notes(label: str, series: Quarterly, quarters: pd.PeriodIndex) -> list[str]:
    """What was done to a series in these quarters. One that lacks too many is refused."""
    notes = []
    if series.is_averaged:
        notes.append(f"{label} is monthly, and is averaged over whole quarters.")
    filled = series.filled[series.filled.isin(quarters)]
    if filled.empty:
        return notes
    for quarter in filled:
        if all(quarter - back in series.filled for back in range(1, _LONGEST_FILL + 1)):
            raise InputError(
                f"{label} lacks values in over {_LONGEST_FILL} quarters in a row, from "
                f"{quarter - _LONGEST_FILL}, but the design needs an unbroken series: start after "
                "the break, or end before it"
            )
    if len(filled) > _MOST_FILLED * len(quarters):
        raise InputError(
            f"{label} lacks values in {len(filled)} of its {len(quarters)} quarters, but the "
            f"design needs {1 - _MOST_FILLED:.0%} of them complete"
        )
    notes.append(
        f"{label} lacks a value in {listing(map(str, filled))}. It is carried forward there at "
        "its growth over the year before, which uses nothing later."
    )
    return notes


def _require_movement(subject: Subject, prices: pd.Series, output: pd.Series, split: str) -> None:
    inflation = np.log(prices.loc[:split]).diff().dropna().round(10)
    require_varying(f"the inflation of {subject.label} up to {split}", inflation)
    require_varying(f"{subject.exog_label} up to {split}", output.loc[:split])
