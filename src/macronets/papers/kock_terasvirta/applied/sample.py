"""A subject's dates and transform, and the refusal of one that the design cannot take."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macronets.dates.periods import regular
from macronets.errors import InputError
from macronets.lags import difference, lag_matrix, shifted
from macronets.papers.kock_terasvirta.applied.design import (
    PAPERS_FORECAST,
    PAPERS_MONTHS,
    QUICK_ORIGINS,
    Choices,
    month_number,
)
from macronets.papers.kock_terasvirta.experiment import modelled, usable_origins
from macronets.papers.kock_terasvirta.settings import Settings, Window
from macronets.replication.application import Application, Subject
from macronets.replication.fitness import require_frequency, require_positive, require_varying
from macronets.replication.proportions import Proportions, divide

_FEWEST_ORIGINS = 12
_FLAGS = {"start": "--start", "first_origin": "--split", "last_origin": "--end"}
# Prices rise in nearly every year. Where they do not, an index is still far above a usual rate.
_RISING_SHARE = 0.9
_HIGHEST_RATE = 50
_STRAY_SHARE = 0.05  # so few values that are not positive are faults in an index, and are refused
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Prepared:
    """What the paper's experiment needs for one subject.

    Attributes
    ----------
    series
        Its values as given, from the start to the last month that is forecast.
    design
        "prices" or "rates".
    reasons
        Sentences on the dates that followed the data.
    """

    series: pd.Series
    window: Window
    design: str
    base_year: str | None
    reasons: tuple[str, ...]

    @property
    def modelled(self) -> pd.Series:
        return modelled(self.series, self.design, self.window.start, self.base_year)


def require_fit(
    settings: Settings, application: Application, subject: Subject, data: Mapping[str, pd.Series]
) -> None:
    prepare(data[subject.series], subject.label, Choices.of(settings, application, subject))


def prepare(values: pd.Series, label: str, choices: Choices) -> Prepared:
    """Settle the dates, and then the transform from what is known at the first origin."""
    require_frequency(label, values, "M")
    _require_dates(choices.dates)
    values = regular(values)
    window, reasons = _window(values, label, choices)
    series = values.loc[window.start : pd.Period(window.last_origin, "M") + max(window.horizons)]
    known = series.loc[: window.first_origin]
    require_varying(f"{label}, up to the first origin {window.first_origin},", known)

    design = choices.treat_as
    if design == "auto":
        design = "prices" if looks_like_prices(known) else "rates"
    base_year = None
    if design == "prices":
        because = (
            "takes the logarithm of a price index. If it is none, set "
            "kock_terasvirta.countries.treat_as to rates in the config"
        )
        require_positive(label, series, because)
        if choices.is_rebased:
            base_year = choices.base_year or _base_year(known, choices)
    prepared = Prepared(series, window, design, base_year, reasons)
    _require_regressions(prepared.modelled, label, window, choices.folds)
    return prepared


def looks_like_prices(known: pd.Series) -> bool:
    """Whether it is positive, and either rises over nearly every year or is too high for a rate."""
    yearly = known.diff(12).dropna()
    is_rising = (yearly > 0).mean() >= _RISING_SHARE
    is_high = known.dropna().iloc[-12:].median() > _HIGHEST_RATE
    return bool(known.quantile(_STRAY_SHARE) > 0 and (is_rising or is_high))


def _require_dates(dates: Mapping[str, str]) -> None:
    for key, date in dates.items():
        if month_number(date) is None:
            raise InputError(
                f"config key kock_terasvirta.countries.{key} ({_FLAGS[key]}): it should be a month "
                f"such as 2010-01, or auto, not {date!r}"
            )
    given = [key for key in _FLAGS if key in dates]
    if [dates[key] for key in given] != sorted(dates.values()):
        listed = ", ".join(f"{key} ({_FLAGS[key]}) is {dates[key]}" for key in given)
        raise InputError(
            f"the dates must be in order, but {listed}. The last origin lies the longest horizon "
            "before the end"
        )


def _window(values: pd.Series, label: str, choices: Choices) -> tuple[Window, tuple[str, ...]]:
    """Missing months do not count towards the sample's length."""
    least = choices.window.least_observations
    longest = max(choices.window.horizons)
    paper = Proportions(
        periods=PAPERS_MONTHS,
        forecast=PAPERS_FORECAST,
        least_known=least,
        least_forecast=longest + _FEWEST_ORIGINS - 1,
        quick_forecast=longest + QUICK_ORIGINS - 1,
        unit="months",
    )
    start, split, last = (choices.dates.get(key) for key in _FLAGS)
    end = pd.Period(last, "M") + longest if last else values.last_valid_index()
    observed = pd.PeriodIndex(values.dropna().index)

    reasons = []
    usable = observed[observed >= start] if start else observed
    if split and len(usable) >= least and split < str(usable[least - 1]):
        split = str(usable[least - 1])  # the paper's footnote 5
        reasons.append(f"The first origin is put off until {least} months are known.")
    division = divide(
        label, observed, paper, start=start, split=split, end=last and str(end), quick=choices.quick
    )
    dates = {
        "start": division.start,
        "first_origin": split or division.split,
        "last_origin": str(min(end, observed[-1]) - longest),
    }
    return choices.window.changed(dates), (*reasons, *division.reasons)


def _base_year(known: pd.Series, choices: Choices) -> str:
    """The last year with a value before that of the split, so that no later price sets the base."""
    years = pd.PeriodIndex(known.dropna().index).year
    split = pd.Period(choices.dates.get("first_origin", known.index[-1]), "M")
    return str(max(years[years < split.year], default=years[0]))


def _require_regressions(y: pd.Series, label: str, window: Window, folds: int) -> None:
    """Gaps must leave rows to estimate on and forecasts to score, and a line must not fit all."""
    values = y.to_numpy()
    is_origin = y.index.isin(pd.PeriodIndex(usable_origins(y, window), freq="M"))
    known = int((y.index <= window.first_origin).sum())
    least = window.lags + 2 * folds
    for horizon in window.horizons:
        inputs = [lag_matrix(difference(values, span), window.lags) for span in (1, horizon)]
        is_complete = ~np.isnan(np.hstack(inputs).sum(axis=1) + shifted(values, horizon))
        rows = int(is_complete[: known - horizon].sum())
        scored = int(is_complete[is_origin].sum())
        if rows < least or not scored:
            raise InputError(
                f"{label} lacks {y.isna().sum()} months. At a horizon of {horizon} that leaves "
                f"{rows} complete rows to estimate on and {scored} forecasts to score, but the "
                f"design needs {least} and at least one"
            )
    changes = difference(values[:known])
    if np.nanstd(changes) <= _ROUNDING * np.nanmax(np.abs(changes)):
        raise InputError(
            f"{label} changes at a constant rate up to {window.first_origin}, so there is nothing "
            "to estimate"
        )
