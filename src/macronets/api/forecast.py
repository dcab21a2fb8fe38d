"""`forecast`: its arguments, and the work of each series from them to an outlook."""

from collections.abc import Hashable, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

from macronets.api.default_model import ensemble_forecast
from macronets.api.outlook import Outlook
from macronets.api.panel import panel_to_forecast, pools
from macronets.api.provenance import today
from macronets.api.series_forecast import SeriesForecast
from macronets.checks import require_at_least
from macronets.comparison.settings import Settings
from macronets.errors import InputError, Message
from macronets.forecasting.ensemble.pooling import LEAST_SERIES, Pool
from macronets.forecasting.preprocessing.predictors import in_levels_or_changes
from macronets.forecasting.preprocessing.seasons import require_seasons
from macronets.forecasting.rates import Rate, rates_of, reports_named
from macronets.inputs.bounds import Bounds
from macronets.inputs.options import ByName
from macronets.inputs.panel import Refusals
from macronets.inputs.scenarios import Scenarios, read_scenarios
from macronets.inputs.target import Target
from macronets.parallel import in_workers

LEAST_VALUES = 10
_BATCH = 50  # series for each task: about a second, which is what starting a process costs


def forecast(
    y: Any,
    horizon: int | None = None,
    *,
    transform: str = "auto",
    bounds: tuple[float | None, float | None] | str | None = None,
    model: Any = None,
    report: str | Sequence[str] | None = None,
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
    scenarios: Any = None,
    strict: bool = False,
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
    model
        In place of the ensemble, one of `compare`'s models by name, such as "thick", or your own
        regressor or forecaster. Its forecasts and intervals are those that `compare` gives it, so
        it takes a backtest and as long a series. `Outlook.fitted_model` returns it.
    report
        "yoy", "qoq", "mom" or "annualised", or a list of them, adds columns with the forecast as
        a rate of change, in percent. The charts then show these.
    exclude
        Periods to leave out of estimation, such as "2020-03:2020-12", or a list of them. The last
        value always stays, since the forecasts start from it.
    exog, exog_lags, delays, codes, factors, actual, seasonal, window
        As for `compare`.
    seed, cores
        The seed matters only to a panel's network, and the number of processes to nothing. By
        default a panel of over 50 series gets one for each core.
    scenarios
        Named future paths of predictors, in their own units: a table of `scenario`, `date` and a
        column for each predictor, or a mapping such as ``{"dear oil": path}`` of series or frames.
        `Outlook.scenarios` holds the conditional forecasts.
    strict
        Whether a series of a panel that cannot be used is an error, and is not left out.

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
    enlarged on a short series, and by up to a tenth where surprises last. The other is the distance
    from the median of the `PretrainedNetwork` to its quantile. It can at most halve or double the
    first, unless that rests on under twenty errors. Beyond 120 errors it counts for less, and with
    predictors for nothing.

    - Intervals are widened where the errors are few or overlap, and follow the season of the origin
      if the errors' sizes have. But for that, they never narrow with the horizon on the scale that
      is modelled. They have zero width only in a season that is always zero, or at a bound.
    - For five periods, the 95% interval allows for the undoing of a shock that is taken to last. It
      allows for the lasting of one that is taken to fade, and for its going at once, until the
      values tell against that.
    - Across a season whose changes vary far more than the others', they are at least as wide as
      Student's interval from its last ten.
    - Those of a series whose surprises mostly fade reach little beyond its past range.
    - They hold zero if the series has lately been there more often than their tails allow.
    - From half way between the series' record and a bound, numbers bend towards the bound. They
      reach it only if the series has. Bounds apply to the series, from which its rates follow.
    - Where the base of a rate of change is itself a forecast, the rate's interval comes from the
      paths that `Outlook` describes.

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
        strict=strict,
    )
    require_at_least(LEAST_VALUES, window=window or LEAST_VALUES)
    report = reports_named(report)
    with threadpool_limits(1):
        targets, refusals = panel_to_forecast(y, exog, settings)
        jobs = refusals.each(partial(_job, settings=settings, report=report), targets)
        if model is not None:
            chosen = _by_model(model, targets, _with_scenarios(jobs, scenarios), refusals, report)
            return Outlook(chosen, refusals.notes, today())
        jobs = _with_scenarios(_with_pools(jobs, seed), scenarios)

    batches = [(jobs[start : start + _BATCH],) for start in range(0, len(jobs), _BATCH)]
    forecasts = []
    with in_workers(_run, batches, cores) as results:
        for result in chain.from_iterable(results):
            if isinstance(result, InputError):
                refusals.add(result)
            else:
                forecasts.append(result)
    return Outlook(forecasts, refusals.notes, today())


class _Job(NamedTuple):
    """All that a worker needs for one series."""

    target: Target
    settings: Settings
    rates: tuple[Rate, ...]
    pool: Pool | None = None
    scenarios: Scenarios | None = None
    may_lack_scenarios: bool = False


def _job(target: Target, settings: Settings, report: Sequence[str]) -> _Job:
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
    return _Job(target, settings, rates_of(report, target))


def _with_pools(jobs: Sequence[_Job], seed: int) -> list[_Job]:
    targets = [job.target for job in jobs]
    origins = {target.name: [target.y.index[-1]] for target in targets}
    pool_of = pools(targets, origins, seed, LEAST_SERIES)
    return [job._replace(pool=pool_of.get(job.target.name)) for job in jobs]


def _with_scenarios(jobs: list[_Job], given: Any) -> list[_Job]:
    if given is None:
        return jobs
    scenarios = read_scenarios(given, [job.target for job in jobs], jobs[0].settings.horizon)
    may_lack = len(jobs) > 1 and not jobs[0].settings.strict
    return [job._replace(scenarios=scenarios, may_lack_scenarios=may_lack) for job in jobs]


def _by_model(
    model: Any,
    targets: Sequence[Target],
    jobs: Sequence[_Job],
    refusals: Refusals,
    report: Sequence[str],
) -> list[SeriesForecast]:
    # Imported here, since the papers' networks are slow to load.
    from macronets.api.chosen_model import forecasts_by

    job_of = {job.target.name: job for job in jobs}
    usable = [target for target in targets if target.name in job_of]
    made = forecasts_by(model, usable, refusals, jobs[0].settings, report)
    return refusals.each(lambda one: _with_conditional_forecasts(one, job_of[one.name]), made)


def _run(jobs: Sequence[_Job]) -> list[SeriesForecast | InputError]:
    """A refusal is returned and not raised, so that the other series go on."""
    results: list[SeriesForecast | InputError] = []
    for job in jobs:
        try:
            series = ensemble_forecast(job.target, job.settings, job.rates, job.pool)
            results.append(_with_conditional_forecasts(series, job))
        except InputError as error:
            results.append(InputError(f"{job.target.name}: ", error))
    return results


def _with_conditional_forecasts(series: SeriesForecast, job: _Job) -> SeriesForecast:
    if not (job.scenarios and series.spread and series.spread.limits):
        return series
    # Imported here, since statsmodels is slow to load.
    from macronets.forecasting.scenarios import conditional_forecasts

    try:
        table, notes = conditional_forecasts(
            job.target,
            series.forecasts,
            job.scenarios,
            job.rates,
            job.settings.differences,
            series.spread.limits,
            series.reads_predictors,
        )
    except InputError as error:
        if not job.may_lack_scenarios:
            raise
        return series._replace(notes=[*series.notes, Message("It has no scenarios: ", error, ".")])
    return series._replace(scenarios=table, notes=[*series.notes, *notes])
