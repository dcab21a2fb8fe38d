"""The months of one of the user's indices, and the refusal of a series that will not do."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macronets.errors import InputError
from macronets.papers.mcnelis_mcadam.applied.request import (
    FORECASTS,
    LEAST_FORECASTS,
    MONTHS,
    QUICK_FORECASTS,
    Request,
    request_of,
)
from macronets.papers.mcnelis_mcadam.design import Data, IndexDesign
from macronets.papers.mcnelis_mcadam.indices import rolling_window
from macronets.papers.mcnelis_mcadam.phillips import YEAR, as_past, phillips_variables
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.application import Application, Subject
from macronets.replication.fitness import require_frequency, require_positive, require_varying
from macronets.replication.proportions import Proportions, divide

_HIGHEST_RATE = 100
_STEADY = 1e-6  # points of annualised inflation, below which a change is rounding error


@dataclass(frozen=True)
class IndexSample:
    """An index with its dates settled.

    `data` holds its series under the names that its designs have for them. `reasons` are
    sentences on the dates that followed the data.
    """

    request: Request
    data: Data
    start: str
    split: str
    end: str
    reasons: tuple[str, ...] = ()

    def design(self, horizon: int, whole: bool = False) -> IndexDesign:
        """For the real-time forecasts, or a fit to the `whole` sample."""
        design = IndexDesign(**self.request.designs[horizon])
        curve = dict(design.curve)
        if self.request.rolling and not whole:
            curve["window"] = rolling_window(self.start, self.split, design.least_rows)
        dated = replace(design, start=self.start, split=self.split, end=self.end)
        return replace(dated, least_forecasts=0, curve=curve)


def _designs(request: Request) -> list[IndexDesign]:
    return [IndexDesign(**fields) for fields in request.designs.values()]


def _complete_months(request: Request, variables: pd.DataFrame) -> pd.PeriodIndex:
    """The months whose inflation is known, with all its inputs at every horizon."""
    months = variables.index
    for design in _designs(request):
        complete, _ = design.model().usable(as_past(variables), design.horizon, design.least_rows)
        months = months[months.isin(variables.index[complete] + design.horizon)]
    return months


def _proportions(request: Request) -> Proportions:
    designs = _designs(request)
    most_inputs = sum(designs[0].curve["max_lags"]) + YEAR
    rows = max(designs[0].least_rows, most_inputs + 2)
    return Proportions(
        periods=MONTHS,
        forecast=FORECASTS,
        # The first forecast at the longest horizon is made that long before its month.
        least_known=rows + max(request.designs) - 1,
        least_forecast=LEAST_FORECASTS,
        quick_forecast=QUICK_FORECASTS,
        unit="months",
    )


def _months_of_lags(request: Request) -> int:
    """Those before the first target, of which a change takes one and an annual rate twelve."""
    return max(
        design.model().reach(design.horizon) + (YEAR if design.curve["form"] == "levels" else 1)
        for design in _designs(request)
    )


def _by_the_papers_rule(request: Request, data: Data) -> IndexSample | None:
    """A copy of one of the paper's indices that starts late for its dates waits, as that does."""
    if not (request.is_copy and request.start and request.split and request.end):
        return None
    given = IndexSample(request, data, request.start, request.split, request.end)
    design = given.design(min(request.designs))
    design = replace(design, least_forecasts=_designs(request)[0].least_forecasts).placed(data)
    variables = design.variables(data)
    if len(variables) <= _months_of_lags(request):
        return None
    forecast = design.targets(variables)[1]
    if len(forecast) < LEAST_FORECASTS:
        return None
    reasons = []
    if forecast[0] > pd.Period(request.split, "M") + 1:
        reasons.append(f"The forecasts wait until {design.least_rows} months can be used.")
    if design.end != request.end:
        reasons.append("The series starts late, so the end is later than the one that was set.")
    return replace(given, end=str(design.end), reasons=tuple(reasons))


def sample_of(request: Request, data: Data, label: str = "") -> IndexSample:
    """The dates count only months that have all their inputs, so a gap is never filled in."""
    prices, unemployment = (data[name] for name in request.series)
    renamed = dict(zip(_designs(request)[0].series, (prices, unemployment), strict=True))
    if papers := _by_the_papers_rule(request, renamed):
        return papers
    months = _complete_months(request, phillips_variables(prices, unemployment))
    name = f"the part of {label or request.key} that has all its lags"
    dates = request.model_dump(include={"start", "split", "end", "quick"})
    division = divide(name, months, _proportions(request), **dates)
    start = request.start or division.start
    return IndexSample(request, renamed, start, division.split, division.end, division.reasons)


def missing_months(sample: IndexSample) -> list[pd.PeriodIndex]:
    """The gaps in its prices and in its unemployment rate, from the first month that it reads.

    Where the end follows the data, a later gap may be what ended the sample.
    """
    first = pd.Period(sample.start, "M") - _months_of_lags(sample.request)
    parts = (series.loc[first : sample.request.end] for series in sample.data.values())
    return [part.index[part.isna()] for part in parts]


def _require_length(request: Request, subject: Subject, data: Data) -> None:
    prices, unemployment = (data[name] for name in request.series)
    least = _proportions(request)
    lags = _months_of_lags(request)
    needs = (
        f"the design needs {lags + least.least_known + least.least_forecast} months of prices and "
        f"unemployment: {lags} for lags, {least.least_known} to estimate on and "
        f"{least.least_forecast} to forecast"
    )
    has = f"{subject.label} runs from {prices.index[0]} to {prices.index[-1]}"
    shared = prices.index.intersection(unemployment.index)
    if len(shared) < len(prices):
        span = f"{unemployment.index[0]} to {unemployment.index[-1]}"
        has += f" and {subject.exog_label} from {span}"
    if shared.empty:
        raise InputError(f"{has}, so they do not overlap, but {needs}")
    usable = len(_complete_months(request, phillips_variables(prices, unemployment)))
    if usable >= least.least_known + least.least_forecast:
        return
    if prices[shared].isna().any() or unemployment[shared].isna().any():
        needs += f". A missing value costs up to {lags + 1} more, and only {usable} can be used"
    raise InputError(f"{has}, which is too short: that is {len(shared)} months, but {needs}")


def require_fit(settings: Settings, application: Application, subject: Subject, data: Data) -> None:
    """Refuse an index that the design cannot take, and say what it needs."""
    request = request_of(settings, application, subject)
    prices, unemployment = data[subject.series], data[subject.exog]
    if subject.series == subject.exog:
        raise InputError(f"{subject.label} is given as both the prices and the unemployment rate")
    require_frequency(subject.label, prices, "M")
    require_frequency(subject.exog_label, unemployment, "M")
    require_positive(subject.label, prices, "takes the logarithm of a price index")
    if unemployment.max() > _HIGHEST_RATE:
        raise InputError(
            f"{subject.exog_label} reaches {unemployment.max():g}, but the design needs an "
            "unemployment rate in per cent: give the prices first, and that rate as the predictor"
        )
    require_varying(subject.label, prices)
    require_varying(subject.exog_label, unemployment)
    _require_length(request, subject, data)

    sample = sample_of(request, data, subject.label)
    design = sample.design(max(request.designs))
    first_origin = design.origins(design.variables(sample.data))[:1]
    if not first_origin:
        raise InputError(f"the dates that were set leave {subject.label} no month to forecast")
    known = phillips_variables(prices, unemployment).loc[sample.start : first_origin[0]]
    for name, column in (
        (f"the inflation rate of {subject.label}", "monthly"),
        (f"the monthly change in {subject.exog_label}", "unemployment"),
    ):
        if np.ptp(known[column].dropna().to_numpy()) < _STEADY:
            raise InputError(
                f"{name} is constant up to {first_origin[0]}, where the forecasts begin, so there "
                "is nothing to estimate"
            )
