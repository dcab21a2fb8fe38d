"""`compare`: does any network beat a linear model on this series?"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd
from threadpoolctl import threadpool_limits

from macronets.checks import require_at_least
from macronets.comparison.candidates import AR, COMBINATION, RANDOM_WALK, Candidate, choose
from macronets.comparison.design import Design, design
from macronets.comparison.intervals import with_intervals
from macronets.comparison.outcome import Outcome
from macronets.comparison.panel import align, gather
from macronets.comparison.result import Comparison
from macronets.comparison.scores import accuracy
from macronets.comparison.screening import on_common_origins, screened
from macronets.comparison.settings import Settings
from macronets.comparison.verdict import judge, reference_of
from macronets.comparison.workers import run_backtests
from macronets.errors import InputError
from macronets.forecasting.backtest import named_models
from macronets.forecasting.predictors import ByName
from macronets.periods import labels


def compare(
    y: Any,
    horizon: int | None = None,
    *,
    transform: str = "none",
    models: str | Sequence[str] | None = None,
    extra: Mapping[str, Any] | Sequence[Any] | None = None,
    origins: int | None = None,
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
        Names, such as ``["lgnn", "quicknet-direct"]``. The random walk and the AR always run.
    extra
        Your own models by name. A scikit-learn regressor is treated as the networks are. A
        forecaster, such as `Direct`, gets the series as it is, in logs if those were asked for.
    origins
        How many of the latest periods to forecast from.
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
    )
    require_at_least(0, seed=seed)
    require_at_least(1, cores=1 if cores is None else cores)
    panel, refusals = gather(y, exog, settings), list[str]()
    own = named_models({} if extra is None else extra)
    plain, with_exog = (choose(models, own, exogenous) for exogenous in (False, True))

    @contextmanager
    def unless_unusable() -> Iterator[None]:
        try:
            yield
        except InputError as error:
            refusals.append(str(error))
            if len(refusals) == len(panel):
                others = f" (nor can the other {len(panel) - 1} series be used)" * (len(panel) > 1)
                raise InputError(f"{error}{others}") from None

    designs, outcomes = [], {}
    with threadpool_limits(1):
        for name, given in panel.items():
            with unless_unusable():
                designs.append(design(align(name, given, settings), settings))
        chosen = {plan.name: plain if plan.exog is None else with_exog for plan in designs}
        raw = run_backtests(designs, chosen, seed, cores, progress).groupby("series")
        for plan in designs:
            with unless_unusable():
                outcomes[plan.name] = _outcome(
                    plan, raw.get_group(plan.name), chosen[plan.name], seed
                )
    return Comparison(outcomes, [f"Left out: {refusal}." for refusal in refusals], seed)


def _outcome(
    plan: Design, raw: pd.DataFrame, models: Mapping[str, Candidate], seed: int
) -> Outcome:
    dates = labels(plan.y.index)
    order = {"model": list(models), "origin": dates}
    places = {key: {label: n for n, label in enumerate(known)} for key, known in order.items()}
    frame = screened(raw, models).sort_values(
        ["model", "origin", "horizon"],
        key=lambda column: column.map(places[column.name]) if column.name in places else column,
        ignore_index=True,
    )
    at_the_end = frame["origin"] == dates[-1]
    backtest, notes = on_common_origins(frame[~at_the_end], plan.name)
    backtest.insert(7, "scale", "log" if plan.log else "original")
    challengers = [name for name, candidate in models.items() if candidate.kind != "benchmark"]
    table = accuracy(backtest, challengers, reference_of(plan), seed)
    verdict = judge(plan, table, models)
    forecasts = with_intervals(frame[at_the_end], backtest, plan.log)
    lacking = forecasts.loc[forecasts["forecast"].isna(), "model"].unique()
    for name in lacking:
        cause = frame.loc[at_the_end & (frame["model"] == name), "failure"].max()
        notes.append(f"{name} failed at the end of the series, and has no forecast ({cause}).")
    if verdict.recommended in lacking:
        verdict = verdict._replace(recommended=RANDOM_WALK if AR in lacking else AR)
    forecasts["recommended"] = forecasts["model"] == verdict.recommended
    about = {name: _about(name, candidate) for name, candidate in models.items()}
    return Outcome(plan, backtest, table, forecasts, verdict, plan.notes + notes, about)


def _about(name: str, candidate: Candidate) -> str:
    if name == COMBINATION or not candidate.is_regressor:
        return candidate.about
    return f"{candidate.about}; {'direct' if candidate.direct else 'recursive'}"
