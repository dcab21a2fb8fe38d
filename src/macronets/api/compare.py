"""`compare`: does any network beat a linear model on this series?"""

from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from typing import Any

from threadpoolctl import threadpool_limits

from macronets.api.comparison import Comparison
from macronets.api.panel import ensemble_options, panel_to_forecast, pools
from macronets.comparison.candidates import Lineup
from macronets.comparison.conclusion import conclude
from macronets.comparison.design import Design, design
from macronets.comparison.race import Race, race_for, run_races
from macronets.comparison.settings import Settings
from macronets.forecasting.backtest import named_models
from macronets.forecasting.ensemble.pooling import LEAST_SERIES
from macronets.forecasting.rates import Rate, rate_of, report_named
from macronets.inputs.options import ByName
from macronets.inputs.target import Target


def compare(
    y: Any,
    horizon: int | None = None,
    *,
    transform: str = "none",
    models: str | Sequence[str] | None = None,
    extra: Mapping[str, Any] | Sequence[Any] | None = None,
    origins: int | None = None,
    report: str | None = None,
    exclude: str | Sequence[str] | None = None,
    exog: Any = None,
    exog_lags: int = 2,
    delays: ByName = None,
    codes: ByName = None,
    factors: int | None = None,
    actual: Hashable = "first",
    lags: int | None = None,
    seasonal: bool | None = None,
    window: int | None = None,
    respecify_every: int | None = None,
    refit_every: int | None = None,
    seed: int = 0,
    cores: int | None = None,
    progress: bool = False,
) -> Comparison:
    """Backtest the networks against the AR in real time, and forecast beyond the data.

    A setting that is None gets a default which suits the frequency and length of each series.

    Parameters
    ----------
    y
        A series, with its dates in its index or in a column. A panel is a mapping of series, a
        frame with a column for each, or a long frame such as one of `unique_id`, `ds` and `y`.
        Frames may be of pandas, polars or Arrow. A table of vintages is backtested in real time.
    horizon
        Forecasts are made for each step up to this.
    transform
        "none" or "log", after which a unit-root test decides between levels and changes. "diff"
        and "log-diff" model changes, and "level" and "log-level" model levels.
    models
        Names, such as ``["lgnn", "quicknet-direct"]``. The random walk, the AR and the ensemble
        always run.
    extra
        Your own models by name. A scikit-learn regressor is treated as the networks are. A
        forecaster, such as `Direct`, gets the series as it is, in logs if those were asked for.
    origins
        How many of the latest periods to forecast from.
    report
        "yoy", "qoq" or "annualised" adds columns with the forecasts as rates of change, in percent.
    exclude
        Periods to leave out of estimation and scoring, such as "2020-03:2020-12".
    exog, exog_lags
        Predictors of any frequency, or the names of columns of y. The latest `exog_lags` values
        that were out at each origin are inputs. In a panel they are shared, unless they come in a
        long frame or as a frame for each series by its name.
    delays, codes
        One number for all predictors, or one by name: how many periods after y it is published, by
        default as it ends; and its transformation code as in FRED-MD, by default chosen by a test.
    factors
        The number of principal components that take the predictors' place. By default four if the
        predictors are many, and otherwise none.
    actual
        With vintages, the outcomes: "first" releases, the n-th, the "latest" or a named vintage.
    lags
        The number of lags of every model. By default AIC chooses it.
    seasonal
        Whether to take out a seasonal pattern, in real time, and add it back to the forecasts.
    window
        The most periods that a model is fitted on.
    respecify_every, refit_every
        At how many origins apart models are chosen anew, and their coefficients estimated anew.
    seed, cores, progress
        Results depend on the seed, and not on the number of processes: by default one a core.
        `progress` draws a bar on standard error.

    Raises
    ------
    InputError
        If a setting or the series cannot be used. In a panel such a series is left out, with a
        note, as long as another remains.
    """
    settings = Settings(
        horizon=horizon,
        transform=transform,
        origins=origins,
        exclude=exclude,
        exog_lags=exog_lags,
        delays=delays,
        codes=codes,
        factors=factors,
        actual=actual,
        lags=lags,
        seasonal=seasonal,
        window=window,
        respecify_every=respecify_every,
        refit_every=refit_every,
        seed=seed,
        cores=cores,
    )
    report = report_named(report)
    lineup = Lineup.of(models, named_models({} if extra is None else extra))
    with threadpool_limits(1):
        targets, refusals = panel_to_forecast(y, exog, settings)
        plans = refusals.each(partial(_plan, settings=settings, report=report), targets)
        races = _races(plans, targets, lineup, settings)
        forecasts = run_races(races, seed, cores, progress)
        results = refusals.each(
            lambda race: conclude(race, forecasts[race.design.name], seed, cores), races
        )
    return Comparison({result.design.name: result for result in results}, refusals.notes, seed)


def _plan(target: Target, settings: Settings, report: str | None) -> tuple[Design, Rate | None]:
    rate = rate_of(report, target)
    return design(target, settings), rate


def _races(
    plans: Sequence[tuple[Design, Rate | None]],
    panel: Sequence[Target],
    lineup: Lineup,
    settings: Settings,
) -> list[Race]:
    """A series that is too short to race itself still teaches the panel's network."""
    origins = {plan.name: [*plan.origins, plan.y.index[-1]] for plan, _ in plans}
    least_series = 1 if lineup.asks_for_pooled else LEAST_SERIES
    pool_of = pools(panel, origins, settings.seed, least_series)
    races = []
    for plan, rate in plans:
        options = ensemble_options(plan.series, settings, pool_of.get(plan.name))
        races.append(race_for(plan, lineup, options, rate))
    return races
