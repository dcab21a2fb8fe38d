"""`forecast`: the ensemble's forecasts from the end of each series, without a backtest."""

from collections.abc import Hashable, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from macronets.api.outlook import Outlook, SeriesForecast
from macronets.api.panel import ensemble_options, panel_to_forecast, pools
from macronets.checks import require_at_least
from macronets.comparison.settings import Settings
from macronets.errors import InputError
from macronets.forecasting import remarks
from macronets.forecasting.ensemble.fan import EnsembleWithFan, Fitted
from macronets.forecasting.ensemble.pooling import LEAST_SERIES, Pool
from macronets.forecasting.loop import ANY_SERIES, LoopOptions, run_loop
from macronets.forecasting.preprocessing.predictors import in_levels_or_changes
from macronets.forecasting.preprocessing.seasons import require_seasons
from macronets.forecasting.rates import Rate, forecast_table, rate_of, report_named
from macronets.inputs.bounds import Bounds
from macronets.inputs.options import ByName
from macronets.inputs.target import Target
from macronets.parallel import in_workers

LEAST_VALUES = 10
_BATCH = 50  # series for each task: about a second, which is what starting a process costs
# A series is called short if it falls below any of these.
_ENOUGH_YEARS = 5
_ENOUGH_VALUES = 30
_ENOUGH_HORIZONS = 4


def forecast(
    y: Any,
    horizon: int | None = None,
    *,
    transform: str = "auto",
    bounds: tuple[float | None, float | None] | str | None = None,
    report: str | None = None,
    exclude: str | Sequence[str] | None = None,
    exog: Any = None,
    exog_lags: int = 2,
    delays: ByName = None,
    codes: ByName = None,
    factors: int | None = None,
    actual: Hashable = "first",
    seasonal: bool | None = None,
    window: int | None = None,
    seed: int = 0,
    cores: int | None = None,
) -> Outlook:
    """Forecast a series or a panel with the `Ensemble`, with 80% and 95% intervals.

    Parameters
    ----------
    y
        A series, or a panel: a mapping, or a wide or long frame. Four or more series of one
        frequency share a common factor and a network.
    horizon
        Forecasts are made for each step up to this. By default a year of months or quarters.
    transform
        "log" takes logs, and "none" keeps the series and its seasons in their units. "auto" is as
        "none", unless the seasons prove to be proportional to the level. A test then decides
        whether the series returns to a mean. "diff" and "log-diff" say that it does not, and
        "level" and "log-level" that it does.
    bounds
        The lowest and the highest value that the series can take, in its own units: a pair, or the
        text "LOW:HIGH". Either may be left out. A series that has never crossed zero is bounded
        there, unless that end is given. An infinite end is no bound.
    report
        "yoy", "qoq" or "annualised" adds columns with the forecast as a rate of change, in percent.
    exclude
        Periods to leave out of estimation, such as "2020-03:2020-12", or a list of them. The last
        value always stays, since the forecasts start from it.
    exog, exog_lags, delays, codes, factors, actual, seasonal, window
        As for `compare`.
    seed, cores
        The seed matters only to a panel's network, and the number of processes to nothing. By
        default a panel of over 50 series gets one for each core.

    Returns
    -------
    Outlook
        The forecasts, the notes and the charts.

    Raises
    ------
    InputError
        If a setting or the series cannot be used. In a panel such a series is left out, with a
        note, as long as another remains.

    Notes
    -----
    A series needs ten values, and twice `exog_lags` more for each column that its predictors give.
    One of under five years, 30 values or four horizons gets a note that it is short. Under a log
    the forecast and the ends of its intervals are exponentiated, so the forecast is a median.

    On each side, an interval reaches as far as the geometric mean of two distances. One is a
    quantile of the absolute errors at that horizon over the last twenty years. Each error is first
    scaled from the volatility of its day to today's. These are errors in the sample, so they are
    enlarged by a tenth, and by more on a short series. The other is the distance from the median
    of the `PretrainedNetwork` to its quantile. It can at most halve or double the first, unless
    that rests on under twenty errors. Beyond 120 errors it counts for less, and with predictors
    for nothing.

    - Intervals are widened where the errors are few or overlap, and follow the season of the origin
      if the errors' sizes have. But for that, they never narrow with the horizon on the scale that
      is modelled. They have zero width only in a season that is always zero, or at a bound.
    - For five periods, the 95% interval allows for the undoing of a shock that is taken to last. It
      allows for the lasting of one that is taken to fade, and for its going at once, until the
      values tell against that.
    - Those of a series whose surprises mostly fade reach little beyond its past range.
    - They hold zero if the series has lately been there more often than their tails allow.
    - From half way between the series' record and a bound, numbers bend towards the bound. They
      reach it only if the series has. Bounds apply to the series, from which its rates follow.
    - Where the base of a rate of change is itself a forecast, the rate's interval comes from the
      difference of the two errors.

    The workers are joblib's, so a script needs no guard on `__main__`. Under a backend such as Dask
    each worker needs the same version of macronets. The panel and the results must fit in the
    memory of the calling process, which also trains the pooled network.
    """
    settings = Settings(
        horizon=horizon,
        transform=transform,
        bounds=Bounds.of(bounds),
        exclude=exclude,
        exog_lags=exog_lags,
        delays=delays,
        codes=codes,
        factors=factors,
        actual=actual,
        seasonal=seasonal,
        window=window,
        seed=seed,
        cores=cores,
    )
    require_at_least(LEAST_VALUES, window=window or LEAST_VALUES)
    report = report_named(report)
    with threadpool_limits(1):
        targets, refusals = panel_to_forecast(y, exog, settings)
        jobs = refusals.each(partial(_job, settings=settings, report=report), targets)
        jobs = _with_pools(jobs, seed)

    batches = [(jobs[start : start + _BATCH],) for start in range(0, len(jobs), _BATCH)]
    forecasts = []
    with in_workers(_run, batches, cores) as results:
        for result in chain.from_iterable(results):
            if isinstance(result, InputError):
                refusals.add(result)
            else:
                forecasts.append(result)
    return Outlook(forecasts, refusals.notes)


class _Job(NamedTuple):
    """All that a worker needs for one series."""

    target: Target
    settings: Settings
    rate: Rate | None
    pool: Pool | None = None


def _job(target: Target, settings: Settings, report: str | None) -> _Job:
    """The series within its window, if that holds enough."""
    last = len(target.y) - 1
    window = settings.window or target.defaults.window
    start = max(last + 1 - window, 0)
    count = int(target.y.iloc[start:].count())
    needed = LEAST_VALUES + 2 * settings.exog_lags * target.width
    if count < needed:
        remedy = "a longer series or fewer predictors" if target.width else "a longer series"
        raise InputError(
            f"{target.name} is too short: it has {count} values, and a forecast needs {needed}: "
            f"use {remedy}"
        )
    if settings.seasonal:
        require_seasons(target, count)
    target = in_levels_or_changes(target, start, last)
    return _Job(target, settings, rate_of(report, target))


def _with_pools(jobs: Sequence[_Job], seed: int) -> list[_Job]:
    targets = [job.target for job in jobs]
    origins = {target.name: [target.y.index[-1]] for target in targets}
    pool_of = pools(targets, origins, seed, LEAST_SERIES)
    return [job._replace(pool=pool_of.get(job.target.name)) for job in jobs]


def _run(jobs: Sequence[_Job]) -> list[SeriesForecast | InputError]:
    """A refusal is returned and not raised, so that the other series go on."""
    results: list[SeriesForecast | InputError] = []
    for job in jobs:
        try:
            results.append(_series_forecast(job))
        except InputError as error:
            results.append(InputError(f"{job.target.name}: ", error))
    return results


def _series_forecast(job: _Job) -> SeriesForecast:
    target = job.target
    horizon = job.settings.horizon or target.defaults.horizon
    models = {"ensemble": EnsembleWithFan(**ensemble_options(target, job.settings, job.pool))}
    origin = target.y.index[-1]
    loop = LoopOptions(seed_name=ANY_SERIES)
    rows = run_loop(target, models, [origin], range(1, horizon + 1), loop)
    fitted: Fitted = rows["fitted"].iloc[0]
    fan = fitted.fan.within(target.bounds)
    forecasts = forecast_table(rows, fan, target.y, target.log, job.rate)
    return SeriesForecast(
        name=target.name,
        y=target.y,
        log=target.log,
        forecasts=forecasts,
        about=_about(target, fitted),
        notes=_notes(target, fitted) + remarks.on_zero(fan.limits, forecasts, target),
    )


def _about(target: Target, fitted: Fitted) -> str:
    members = ", ".join(f"{name} {weight:.0%}" for name, weight in fitted.weights.items())
    scale = "log" if target.log else "series"
    if fitted.treated.treatment.proportional:
        scale = "square root of the adjusted series"
    return " ".join(
        [
            f"The ensemble ({members}) forecasts the {scale} from {target.y.count()} values.",
            remarks.on_calendar(fitted.treated, target.log),
            remarks.on_mean(fitted.stationary),
        ]
    )


def _notes(target: Target, fitted: Fitted) -> list[str]:
    y, sample, horizon = target.y, fitted.sample, len(fitted.fan.path)
    notes = [*target.notes, *remarks.on_gaps(target), *remarks.on_empty_seasons(fitted.treated, y)]
    notes += remarks.on_shocks(sample, y.index, "They are left out of the fit and the intervals.")
    notes += remarks.on_check(fitted.check.rules, fitted.check.weights)
    enough = max(_ENOUGH_YEARS * sample.pace.year, _ENOUGH_VALUES, _ENOUGH_HORIZONS * horizon)
    if y.count() < enough:
        notes.append(
            f"The series is short, with {y.count()} values: its trend and seasons are uncertain, "
            "and the intervals are rough."
        )
    if sample.volatility[-1] <= 1e-9 * np.nanmax(np.abs(sample.y)):
        notes.append("The series has never left its course, so its intervals are only nominal.")
    return notes
