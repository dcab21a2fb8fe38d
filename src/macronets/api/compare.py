"""`compare`: does any network beat a linear model on this series?"""

from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from typing import Any

from threadpoolctl import threadpool_limits

from macronets.api.comparison import Comparison
from macronets.api.panel import ensemble_options, panel_to_forecast, pools
from macronets.api.provenance import today
from macronets.comparison.candidates import Lineup, Models, require_known
from macronets.comparison.conclusion import conclude
from macronets.comparison.design import Design, design
from macronets.comparison.predictor_gain import without_predictors
from macronets.comparison.race import Race, race_for, run_races
from macronets.comparison.series import SeriesComparison
from macronets.comparison.settings import Settings
from macronets.comparison.supplied.forecasts import by_series, require_free_names
from macronets.comparison.supplied.table import Table, read_table
from macronets.errors import InputError, Option
from macronets.forecasting.backtest import named_models
from macronets.forecasting.ensemble.pooling import LEAST_SERIES
from macronets.forecasting.rates import Rate, rates_of, reports_named
from macronets.inputs.bounds import Bounds
from macronets.inputs.options import ByName
from macronets.inputs.target import Target


def compare(
    y: Any,
    horizon: int | None = None,
    *,
    transform: str = "auto",
    bounds: tuple[float | None, float | None] | str | None = None,
    models: Models = None,
    extra: Mapping[str, Any] | Sequence[Any] | None = None,
    forecasts: Any = None,
    benchmark: str | None = None,
    filter_own: bool = False,
    origins: int | None = None,
    report: str | Sequence[str] | None = None,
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
    strict: bool = False,
) -> Comparison:
    """Backtest the networks against a benchmark in real time, and forecast beyond the data.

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
        After "auto", "none" or "log", a unit-root test decides between levels and changes. "diff"
        and "log-diff" model changes, and "level" and "log-level" model levels. Under "auto" each
        of our models judges at its origin whether the seasons are proportional to the level, and
        errors stay in the units of the series.
    bounds
        As for `forecast`. Every model's forecasts in the backtest are cut off at stated bounds,
        but not those of `forecasts`.
    models
        Names, such as ``["lgnn", "quicknet-direct"]``. The random walk, the AR and the ensemble
        always run. "chronos" needs the extra `foundation`, and a `Chronos` may stand in its place.
    extra
        Your own models by name. A scikit-learn regressor gets the networks' inputs. A forecaster,
        such as `Direct`, gets the series as it is, in logs if those were asked for.
    forecasts
        Past forecasts to score beside the models, such as your own or a survey's: a frame or the
        path of a file, with the columns `model`, `origin`, `date` and `forecast`, and `series` in a
        panel. `origin` is the last period whose value was known. `forecast` is in the units of the
        series, whatever the transform.
    benchmark
        What the verdict and the table measure against: the name of any of our models, of one in
        `extra`, or of one in `forecasts`. By default `ar`, and with predictors `ar-direct`, which
        has the same inputs as the networks.
    filter_own
        Whether the insanity filter also applies to `extra` and `forecasts`.
    origins
        How many of the latest periods to forecast from.
    report
        "yoy", "qoq", "mom" or "annualised", or a list of them, adds columns with the forecasts as
        rates of change, in percent. The charts then show these.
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
        The number of lags of every regressor. By default AIC chooses it.
    seasonal
        Whether to take out a seasonal pattern, in real time, and add it back to the forecasts.
    window
        The most periods that a model is fitted on.
    respecify_every, refit_every
        At how many origins apart models are chosen anew, and their coefficients estimated anew.
    seed, cores, progress
        Results depend on the seed, and not on the number of processes: by default one a core.
        `progress` draws a bar on standard error.
    strict
        Whether a series of a panel that cannot be used is an error, and is not left out.

    Returns
    -------
    Comparison
        The verdict, the accuracy, the backtest and the forecasts.

    Raises
    ------
    InputError
        If a setting, the table of forecasts or the series cannot be used. In a panel such a series
        is left out, with a note, as long as another remains.

    Notes
    -----
    **Short series.** The default horizon is at most a twelfth of the series, the default origins
    are at most 40% of it but at least 8, and each lag needs eight rows. It takes at least 29
    values.

    **Regressors.** The ensemble and its members prepare the series themselves, as `Ensemble`
    describes. For the regressors, the first step below uses only the values known at the first
    origin. The rest happens at each origin, inside the backtest.

    1. Changes are modelled, unless a Dickey-Fuller test rejects a unit root at 5% and the series is
       no smooth trend. Each predictor without a code is tested too.
    2. Whenever a model is chosen anew, so are its seasons and their form, as for `Ensemble`.
    3. The seasonal pattern and the effects of moving dates are taken out as for `Ensemble`, and
       added back to the forecasts.
    4. Shocks are found and settled as for `Ensemble`, and left out of the fits and the seasons.
    5. The AR's order is chosen by AIC, from zero. The networks get as many lags, and at least two.
    6. Rows with a missing value are left out of estimation, and a missing outcome is not scored. A
       gap among a forecast's own lags is interpolated, and that forecast is scored.

    A recursive network's forecast is the mean of 400 paths driven by its resampled residuals. The
    networks of Kuan and Liu try 2 to 4 units and up to four lag orders, and `elman` is always
    direct. `lgnn` and `ncstar` search 200 starting directions, and `bayesian` has 5 units.
    `combination` is the mean of the median direct and the median recursive forecast, over the ARs
    and the papers' networks that run. `pooled` runs if the first origin could have had it, and by
    default only if four series of the panel had begun by then.

    **Your own models.** A model in `extra` keeps its name. If that is the name of the ensemble, of
    a member, or of `drift`, `theta` or `ucsv`, ours becomes `macronets-ridge` and so on. A
    regressor gets the adjusted and standardised series. One that rejects negative targets, such as
    `PoissonRegressor`, gets the levels, which are only scaled. One that cannot fit one target on
    several inputs, such as `MultiTaskLasso`, is left out with its own error.

    **Supplied forecasts.** They may have few origins and a single horizon. They never change the
    models' origins, errors or recommendation. Each is scored where the models are, on the same
    outcome, and a note counts the others by cause. Every ratio and test uses the dates that its two
    sides share. Errors h steps ahead overlap only if their origins are under h steps apart, so the
    test takes as its horizon the most origins that fall within h steps. A set wins by a network's
    rule, at its longest or shortest horizon, with its p-value multiplied by the number of sets. It
    joins the model confidence set only if it has every date. A day or a month stands for the period
    that it falls in. A file is read as `read_series` would without options.

    **Insane forecasts and failures.** A forecast of ours that implies a larger change than any in
    the window is replaced by the AR's. The ARs, the ensemble, its members, `drift`, `theta` and
    `ucsv` are capped at twice that change instead. Your own stand as they are, unless `filter_own`,
    and one that has exploded to infinity is a failure. An origin at which a model fails is scored
    for no model. If that would cost over a quarter of the origins, the model is left out instead.

    **The verdict.** It judges the longest horizon and one step. Horizon h is tested only with at
    least 8 origins, and at least 3h. A one-sided Diebold-Mariano test on squared errors, with the
    small-sample correction of Harvey, Leybourne and Newbold, is adjusted to the chance that the
    best of the models tried would do as well (single-step max-t). The ensemble runs unasked, so it
    does not count as a try against the others. A win of the ensemble, the ridge or a model in
    `extra` is reported, but not as a network's. If the benchmark is supplied, the verdict judges
    the longest and the shortest horizon that it has, on its dates.

    **Predictors.** `ar-direct` and the ensemble also run without them, from the same origins. They
    helped if either model gains 1% from them at the longest horizon or at one step, and a one-sided
    Diebold-Mariano test rejects at 5% divided by the number of these tests.

    **The recommendation.** The forecasts shown are the ensemble's, unless another model's RMSE over
    all the horizons is at least 1% lower and it also wins a test. It must beat the ensemble at 5%
    after the same adjustment, or win against the default benchmark at the longest horizon by the
    rule of the verdict. If the ensemble fails, the best benchmark takes its place.

    Errors that a shock touched count in the accuracy and the verdict. They count in the
    recommendation and the intervals only at a horizon that has fewer than four others. Intervals
    are built as those of `forecast`, but from each model's own errors in the backtest. Only the
    ensemble's are blended with the pretrained network's.

    Results do not depend on the name or the units of the series. Each worker has one BLAS thread.
    """
    settings = Settings(
        horizon=horizon,
        transform=transform,
        bounds=Bounds.of(bounds),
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
        strict=strict,
    )
    report = reports_named(report)
    table = None if forecasts is None else read_table(forecasts)
    own = named_models({} if extra is None else extra)
    lineup = _lineup(models, own, table, benchmark, filter_own)
    with threadpool_limits(1):
        targets, refusals = panel_to_forecast(y, exog, settings)
        supplied, notes = by_series(table, targets, refusals.count > 1) if table else ({}, [])
        plans = refusals.each(partial(_plan, settings=settings, report=report), targets)
        races = races_for(plans, targets, lineup, settings)
        races = [race._replace(supplied=supplied.get(race.design.name)) for race in races]
        if benchmark is not None:
            races = refusals.each(lambda race: race.against(benchmark), races)

        made = run_races(races, seed, cores, progress)
        twins = [without_predictors(race) for race in races if race.design.exog is not None]
        made_without = run_races(twins, seed, cores, progress=False) if twins else {}

        def concluded(race: Race) -> SeriesComparison:
            name = race.design.name
            return conclude(race, made[name], made_without.get(name), seed, cores)

        results = {one.design.name: one for one in refusals.each(concluded, races)}
    return Comparison(results, refusals.notes + notes, seed, today())


def _lineup(
    models: Models,
    extra: Mapping[str, Any],
    table: Table | None,
    benchmark: str | None,
    filter_own: bool,
) -> Lineup:
    """The models that run, once every name is known to mean one thing."""
    supplied = table.models if table else []
    if benchmark is not None:
        if not isinstance(benchmark, str):
            raise InputError(Option("benchmark"), " takes a name: pass your own model as extra")
        require_known(benchmark, [*map(str, extra), *supplied])
    lineup = Lineup.of(
        models, extra, bool(filter_own), None if benchmark in supplied else benchmark
    )
    if table:
        require_free_names(table, [*lineup.alone, *lineup.with_predictors])
    return lineup


def _plan(
    target: Target, settings: Settings, report: Sequence[str]
) -> tuple[Design, tuple[Rate, ...]]:
    rates = rates_of(report, target)
    return design(target, settings), rates


def races_for(
    plans: Sequence[tuple[Design, tuple[Rate, ...]]],
    panel: Sequence[Target],
    lineup: Lineup,
    settings: Settings,
) -> list[Race]:
    """A series that is too short to race itself still teaches the panel's network."""
    origins = {plan.name: [*plan.origins, plan.y.index[-1]] for plan, _ in plans}
    least_series = 1 if lineup.asks_for_pooled else LEAST_SERIES
    pool_of = pools(panel, origins, settings.seed, least_series)
    races = []
    for plan, rates in plans:
        options = ensemble_options(plan.series, settings, pool_of.get(plan.name))
        races.append(race_for(plan, lineup, options, rates))
    return races
