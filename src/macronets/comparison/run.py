"""`compare`: does any network beat a linear model on this series?"""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from threadpoolctl import threadpool_limits

from macronets.checks import require_at_least
from macronets.comparison.candidates import Candidate, choose, name_of
from macronets.comparison.conclusion import conclude
from macronets.comparison.design import Design, design
from macronets.comparison.rates import rate_of, report_named
from macronets.comparison.result import Comparison
from macronets.comparison.settings import Settings
from macronets.comparison.shared import Refusals, options, pools
from macronets.comparison.workers import Entry, run_backtests
from macronets.forecasting.backtest import named_models
from macronets.forecasting.ensemble import PooledNetwork, PretrainedNetwork
from macronets.forecasting.pooling import LEAST_SERIES, Pool
from macronets.forecasting.pretrained import vintage
from macronets.inputs.panel import align, gather
from macronets.inputs.predictors import ByName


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
        horizon,
        transform,
        origins,
        lags,
        exog_lags,
        seasonal,
        window,
        respecify_every,
        refit_every,
        delays,
        codes,
        factors,
        actual,
        exclude,
    )
    require_at_least(0, seed=seed)
    require_at_least(1, cores=1 if cores is None else cores)
    report, panel = report_named(report), gather(y, exog, settings)
    own = named_models({} if extra is None else extra)
    plain, with_exog = (choose(models, own, exogenous) for exogenous in (False, True))
    refusals, targets, designs, rates = Refusals(len(panel)), [], [], {}
    with threadpool_limits(1):
        for name, given in panel.items():
            with refusals.noting():
                targets.append(align(name, given, settings))
                rates[name] = rate_of(report, targets[-1])
                designs.append(design(targets[-1], settings))
        least = 1 if models is not None and name_of(PooledNetwork, plain) else LEAST_SERIES
        shared = pools(targets, {d.name: [*d.origins, d.y.index[-1]] for d in designs}, seed, least)
        entries, outcomes = [], {}
        for plan in designs:
            assert plan.target
            pool, chosen = shared.get(plan.name), plain if plan.exog is None else with_exog
            chosen = _available(chosen, plan, pool, asked=models is not None)
            entries.append(Entry(plan, chosen, options(plan.target, settings, pool)))
        raw = run_backtests(entries, seed, cores, progress)
        for plan, ran, _ in entries:
            with refusals.noting():
                outcomes[plan.name] = conclude(plan, raw[plan.name], ran, rates[plan.name], seed)
    return Comparison(outcomes, refusals.notes, seed)


def _available(
    models: Mapping[str, Candidate], plan: Design, pool: Pool | None, asked: bool
) -> dict[str, Candidate]:
    """Without the shared networks that the first origin could not have had."""
    first, lacking = plan.origins[0], {}
    if not vintage(first):
        lacking[name_of(PretrainedNetwork, models)] = "it has no weights for the first origin"
    if pool is None or pool.network(first) is None:
        lacking[name_of(PooledNetwork, models)] = "its panel holds too little by the first origin"
    if asked:
        plan.notes.extend(f"{name} is left out: {why}." for name, why in lacking.items() if name)
    return {name: candidate for name, candidate in models.items() if name not in lacking}
