"""`forecast`: the ensemble's forecasts from the end of each series, without a backtest."""

from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from macronets.checks import require_at_least
from macronets.comparison import remarks
from macronets.comparison.intervals import Fan
from macronets.comparison.outlook import Outlook, Prospect
from macronets.comparison.parallel import in_workers
from macronets.comparison.rates import Rate, forecast_table, rate_of, report_named
from macronets.comparison.settings import Settings
from macronets.comparison.shared import Refusals, options, pools
from macronets.errors import InputError
from macronets.forecasting.ensemble import Ensemble
from macronets.forecasting.pooling import LEAST_SERIES, Pool
from macronets.forecasting.protocol import Forecast, Past
from macronets.forecasting.sample import Sample
from macronets.forecasting.seasons import LEAST_YEARS
from macronets.inputs.panel import Target, align, gather
from macronets.inputs.predictors import ByName

LEAST_VALUES = 10
_BATCH = 50  # series for each task: about a second, which is what starting a process costs
_ERROR_YEARS = 20
# Squared errors in the sample are too small: by a share, and by some parameters' worth.
_OPTIMISM, _PARAMETERS = 1.2, 2


def forecast(
    y: Any,
    horizon: int | None = None,
    *,
    transform: str = "none",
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
        "none" or "log", after which a test decides whether the series returns to a mean. "diff"
        and "log-diff" say that it does not, and "level" and "log-level" that it does.
    report
        "yoy", "qoq" or "annualised" adds columns with the forecast as a rate of change, in percent.
    exclude
        Periods to leave out of estimation, such as "2020-03:2020-12".
    exog, exog_lags, delays, codes, factors, actual, seasonal, window
        As for `compare`.
    seed, cores
        The seed matters only to a panel's network, and the number of processes to nothing. By
        default a large panel gets one for each core.

    Raises
    ------
    InputError
        If a setting or the series cannot be used. In a panel such a series is left out, with a
        note, as long as another remains.
    """
    settings = Settings(
        horizon,
        transform,
        exog_lags=exog_lags,
        seasonal=seasonal,
        window=window,
        delays=delays,
        codes=codes,
        factors=factors,
        actual=actual,
        exclude=exclude,
    )
    require_at_least(0, seed=seed)
    require_at_least(1, cores=1 if cores is None else cores)
    require_at_least(LEAST_VALUES, window=window or LEAST_VALUES)
    report, panel = report_named(report), gather(y, exog, settings)
    refusals, ready, prospects = Refusals(len(panel)), [], []
    with threadpool_limits(1):
        for name, given in panel.items():
            with refusals.noting():
                target = _checked(align(name, given, settings), settings)
                ready.append((target, rate_of(report, target)))
        ends = {target.name: [target.y.index[-1]] for target, _ in ready}
        shared = pools([target for target, _ in ready], ends, seed, LEAST_SERIES)
    jobs = [_Job(target, settings, rate, shared.get(target.name)) for target, rate in ready]
    batches = [(jobs[start : start + _BATCH],) for start in range(0, len(jobs), _BATCH)]
    with in_workers(_run, batches, cores if len(batches) > 1 else 1) as results:
        for made in chain.from_iterable(results):
            refusals.add(made) if isinstance(made, InputError) else prospects.append(made)
    return Outlook(prospects, refusals.notes)


class _Job(NamedTuple):
    target: Target
    settings: Settings
    rate: Rate | None
    pool: Pool | None


class Fitted(NamedTuple):
    """What the ensemble knows at an origin."""

    fan: Fan
    sample: Sample
    weights: dict[str, float]


class EnsembleWithFan(Ensemble):
    """It records a `Fitted` beside each forecast, in the column `fitted`."""

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        inputs = self.inputs(past)
        sample, length = inputs.sample, len(inputs.sample.y)
        rows = np.arange(length)[-_ERROR_YEARS * sample.pace.year :]
        steps, width = np.arange(1, inputs.horizon + 1), inputs.predictors.shape[1]
        errors = self.errors(inputs)[rows] * np.sqrt(
            _OPTIMISM + (_PARAMETERS + width + steps) / length
        )
        fan = Fan.of(self.path(inputs), errors, rows, sample, self.stationary_)
        weights = dict(zip(self.members_, self.weights_, strict=True))
        details: Any = {"fitted": Fitted(fan, sample, weights)}
        return [Forecast(float(fan.path[h - 1]), details) for h in self.horizons_]


def _window(target: Target, settings: Settings) -> int:
    return settings.window or target.defaults.window


def _checked(target: Target, settings: Settings) -> Target:
    name, y, season = target.name, target.y, target.defaults.season
    start = max(len(y) - _window(target, settings), 0)
    count, least = int(y.iloc[start:].count()), LEAST_VALUES + 2 * settings.exog_lags * target.width
    if count < least:
        raise InputError(
            f"{name} is too short: it has {count} values, and a forecast needs {least}: use a "
            f"longer series{' or fewer predictors' if target.width else ''}"
        )
    if settings.seasonal and season == 1:
        raise InputError(f"{name} has no seasons at its frequency: leave out --seasonal")
    if settings.seasonal and count < LEAST_YEARS * season:
        raise InputError(
            f"seasonal adjustment needs {LEAST_YEARS * season} values, and {name} has {count}: "
            "leave out --seasonal"
        )
    return target.settled(len(y) - 1, start)


def _run(jobs: Sequence[_Job]) -> list[Prospect | InputError]:
    made: list[Prospect | InputError] = []
    for job in jobs:
        try:
            made.append(_prospect(*job))
        except InputError as error:
            made.append(InputError(f"{job.target.name}: {error}"))
    return made


def _prospect(target: Target, settings: Settings, rate: Rate | None, pool: Pool | None) -> Prospect:
    y, steps = target.y, range(1, (settings.horizon or target.defaults.horizon) + 1)
    model = EnsembleWithFan(**options(target, settings, pool))
    made = target.backtest({"ensemble": model}, [y.index[-1]], steps)
    fan, sample, weights = made["fitted"].iloc[0]
    table = forecast_table(made, fan, y, target.log, rate)
    members = ", ".join(f"{name} {weight:.0%}" for name, weight in weights.items())
    about = (
        f"The ensemble ({members}) forecasts the {'log' if target.log else 'series'} from "
        f"{y.count()} values{', adjusted for seasons' if sample.season > 1 else ''}."
    )
    return Prospect(target.name, y, target.log, table, about, _notes(target, sample, len(steps)))


def _notes(target: Target, sample: Sample, horizon: int) -> list[str]:
    y, notes = target.y, [*target.notes, *target.gaps()]
    notes += remarks.on_shocks(sample, y.index, "They are left out of the fit and the intervals.")
    if y.count() < max(5 * sample.pace.year, 30, 4 * horizon):
        notes.append(
            f"The series is short, with {y.count()} values: its trend and seasons are uncertain, "
            "and the intervals are rough."
        )
    if sample.volatility[-1] <= 1e-9 * np.nanmax(np.abs(sample.y)):
        notes.append("The series has never left its course, so its intervals are only nominal.")
    return notes + remarks.on_weights(y.index[-1])
