"""The one real-time forecast loop."""

import copy
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, Literal

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.checks import require_at_least, require_one_of
from macronets.dates.labels import as_dates
from macronets.dates.periods import extend, is_daily, labels, require_calendar
from macronets.errors import InputError
from macronets.forecasting.components import OnComponents
from macronets.forecasting.filters import largest_change
from macronets.forecasting.protocol import Forecast, Forecaster, Past
from macronets.inputs.containers import numbered, on_calendar
from macronets.inputs.given import Given, paired
from macronets.inputs.history import History
from macronets.inputs.predictors import ByName, listing, ragged_edge, require_known
from macronets.inputs.vintages import is_vintage_table
from macronets.seeds import derive_seed

COLUMNS = ["series", "model", "origin", "horizon", "date", "forecast", "actual"]


def backtest(
    y: Any,
    models: Mapping[str, Forecaster],
    origins: int | slice | Sequence[Hashable],
    horizons: int | Sequence[int] = (1,),
    *,
    exog: Any = None,
    delays: ByName = None,
    codes: ByName = None,
    factors: int = 0,
    actual: Hashable = "first",
    rebase: Literal["ratio", "difference"] | None = None,
    window: int | None = None,
    respecify_every: int | None = 1,
    refit_every: int | None = 1,
    seed: int = 0,
    share_seed: bool = False,
    bounds: bool = False,
    errors: Literal["raise", "record"] = "raise",
    part: tuple[int, int] = (0, 1),
    progress: Callable[[], object] | None = None,
) -> pd.DataFrame:
    """Forecast from each origin with only what was known then.

    Parameters
    ----------
    y
        A series or a panel, in any form that `compare` takes. A gap stays a gap. Or a table of
        vintages, with a column for each under its period or date: an origin then gets the vintage
        that first published it, and the result has a column `vintage`.
    models
        Forecasters by name, such as ``{"ar": Recursive(LeastSquares(), lags=6)}``. They are copied.
    origins
        A count, for the last origins whose outcomes are known at every horizon; a slice of labels
        with both ends included; or a list of labels. The last period of y may be an origin.
    horizons
        The steps ahead. A number stands for each step up to it.
    exog
        Predictors of any frequency, or the names of columns of y. A mapping may hold tables of
        vintages, of which an origin gets the latest that is no newer than y's.
    delays
        How many periods after y each predictor is published: one number, or one by name. By default
        it is inferred from where the predictor ends, with a warning unless it is zero.
    codes, factors
        FRED-MD's transformation codes, by name, and the number of principal components that take
        the predictors' place. The components are estimated whenever the model is.
    actual
        The vintage that gives the outcomes: "first" releases, the n-th release, the "latest"
        vintage, or one by its label.
    rebase
        For a level whose base changes: the outcome is the origin's value carried forward by the
        "ratio", or for logs the "difference", that the scoring vintage shows since the origin.
    window
        The number of latest periods that a model sees. By default the window expands.
    respecify_every, refit_every
        At how many origins apart a model is chosen anew, and its coefficients are estimated anew.
        None means at the first origin only.
    seed, share_seed
        Each fit is seeded from `seed`, the series' name, the origin and the model's name. With
        `share_seed` the model's name is left out, so that models draw the same random numbers.
    bounds
        Add the columns `last` and `largest_change`, which `insanity_filter` needs.
    errors
        With "record", a model that fails at an origin gets NaN there and the cause in a column
        `failure`, and is specified anew at the next.
    part
        (i, n) runs the i-th of n shares of the origins, counting from zero. The shares put together
        equal the whole.
    progress
        Called after each model at each origin.

    Returns
    -------
    A row for each model, origin and horizon: `series, model, origin, horizon, date, forecast,
    actual`, then what the models record. `origin` and `date` are text, such as 1990-01.
    """
    require_one_of((None, "ratio", "difference"), rebase=rebase)
    require_at_least(0, factors=factors)
    forecasters, steps = _forecasters(models), _steps(horizons)
    panel = paired(y, exog)
    names = {name for given in panel.values() for name in given.exog}
    require_known(names, delays=delays, codes=codes, factors=factors or None)
    if names and not any(getattr(model, "reads_exog", True) for model in forecasters.values()):
        warnings.warn("no model reads exog: use Direct with exog_lags of 1 or more", stacklevel=2)
    runs = []
    for name, given in panel.items():
        # A series keeps its own name, from which its seeds are derived.
        own = y.name if isinstance(y, pd.Series) and len(panel) == 1 else None
        history = _history(name if own is None else str(own), given, actual, rebase)
        if given.exog:
            history = _beside(history, given.exog, max(steps), delays, codes, factors)
        runs.append(
            run_backtest(
                history,
                forecasters,
                origins,
                steps,
                factors,
                window=window,
                respecify_every=respecify_every,
                refit_every=refit_every,
                seed=seed,
                share_seed=share_seed,
                bounds=bounds,
                errors=errors,
                part=part,
                progress=progress,
            )
        )
    return runs[0] if len(runs) == 1 else pd.concat(runs, ignore_index=True)


def named_models(models: Any) -> dict[Any, Any]:
    """Models by name. Those that come alone or in a list are named after their class."""
    if isinstance(models, Mapping):
        return dict(models)
    listed = models if isinstance(models, list | tuple) else [models]
    if all(isinstance(item, tuple) and len(item) == 2 for item in listed):
        return dict(listed)
    return numbered((type(model).__name__, model) for model in listed)


def _forecasters(models: Any) -> dict[str, Forecaster]:
    found = named_models(models)
    for name, model in found.items():
        if isinstance(model, type) or not hasattr(model, "specify"):
            raise InputError(
                f"the model {name} is {model!r}, which is no forecaster: give a regressor its "
                "lags, as in Direct(Ridge(), lags=4) or Recursive(Ridge(), lags=4), or use "
                "NoChange()"
            )
    return found


def _steps(horizons: Any) -> Sequence[int]:
    if np.ndim(horizons) == 0:
        require_at_least(1, horizons=horizons)
        return range(1, horizons + 1)
    if len(horizons) == 0 or len(set(horizons)) < len(horizons):
        raise InputError(f"horizons must be one or more different steps, not {horizons!r}")
    for horizon in horizons:
        require_at_least(1, horizon=horizon)
    return list(horizons)


def _history(name: str, given: Given, actual: Hashable, rebase: str | None) -> History:
    for note in given.notes:
        warnings.warn(f"{name}: {note}", stacklevel=3)
    y = given.values
    return History(y if is_vintage_table(y) else on_calendar(y, name), name, actual, rebase)


def _beside(
    history: History,
    exog: Mapping[str, Any],
    horizon: int,
    delays: ByName,
    codes: ByName,
    factors: int,
) -> History:
    vintage = history.latest_vintage()
    edge = ragged_edge(exog, history.index, history.last, horizon, delays, codes, vintage)
    predictors = replace(edge.predictors, brief=factors > 0)
    if factors > (count := len(predictors.members)):
        raise InputError(f"{count} predictors do not have {factors} components: lower factors")
    if np.isnan(predictors.table.values).all():
        raise InputError(f"exog has no value in any period of {history.name}: check its dates")
    ended = [f"No value after they end, long before the series: {listing(edge.ended)}."]
    for note in edge.notes + ended * bool(edge.ended):
        warnings.warn(f"exog of {history.name}: {note.replace('--delay', 'delays=')}", stacklevel=3)
    return history.beside(predictors)


def run_backtest(
    history: History,
    models: Mapping[str, Forecaster],
    origins: int | slice | Sequence[Hashable],
    horizons: Sequence[int],
    factors: int,
    *,
    window: int | None = None,
    respecify_every: int | None = 1,
    refit_every: int | None = 1,
    seed: int = 0,
    share_seed: bool = False,
    bounds: bool = False,
    errors: Literal["raise", "record"] = "raise",
    part: tuple[int, int] = (0, 1),
    progress: Callable[[], object] | None = None,
) -> pd.DataFrame:
    """The loop of `backtest`, on data that have been checked."""
    _check(window, respecify_every, refit_every, errors, part)
    if progress and not callable(progress):
        raise InputError(f"progress takes a function to call after each forecast, not {progress!r}")
    dates = labels(extend(history.index, max(horizons)))
    name, positions = history.name, _positions(origins, history, dates, max(horizons))
    periods, leads = list(history.index[positions]), history.leads.tolist()
    if positions[-1] + max(horizons) >= len(history.index) and is_daily(history.index):
        require_calendar(pd.Series(0.0, history.index), name)

    records, shared = [], dict[int, list[tuple[dict[str, Any], dict[str, float]]]]()
    for label, template in models.items():
        model, ready = copy.deepcopy(template), False
        if factors and getattr(model, "reads_exog", True):
            model = OnComponents(model, factors)
        for step in _share(len(positions), respecify_every, part):
            at = positions[step]
            values, others, start = history.known(at)
            known = slice(max(at + 1 - window, start) if window else start, at + 1)
            # Copies, so that a model can neither reach past the origin nor alter the data.
            past = Past(values[known].copy(), others[known].copy(), periods[step], leads)
            ready = ready and not history.changes_base(positions[step - 1], at)
            own_seed = derive_seed(seed, name, dates[at], "" if share_seed else label)
            try:
                if not ready or _due(step, respecify_every):
                    model.specify(past, horizons, own_seed)
                elif _due(step, refit_every):
                    model.refit(past)
                forecasts, ready = model.forecast(past, derive_seed(own_seed, "forecast")), True
            except Exception as error:
                if errors == "raise":
                    error.add_note(f"in model {label} for {name} at origin {dates[at]}")
                    raise
                cause = f"{type(error).__name__}: {error}"
                forecasts, ready = [Forecast(np.nan, {"failure": cause})] * len(horizons), False
            if at not in shared:
                y = values[known] if bounds else None
                shared[at] = [_facts(history, dates, at, h, y) for h in horizons]
            for (facts, limits), (forecast, details) in zip(shared[at], forecasts, strict=True):
                records.append(facts | {"model": label, "forecast": forecast} | details | limits)
            if progress:
                progress()
    return pd.DataFrame(records, columns=None if records else COLUMNS)


def _facts(
    history: History, dates: list[str], at: int, h: int, y: FloatArray | None
) -> tuple[dict[str, Any], dict[str, float]]:
    """What a record holds whatever the model: before the model's own details, and after them."""
    row = (history.name, "", dates[at], h, dates[at + h], np.nan, history.outcome(at, h))
    limits = {} if y is None else {"last": y[-1], "largest_change": largest_change(y, h)}
    return dict(zip(COLUMNS, row, strict=True), **history.vintage(at)), limits


def _check(
    window: int | None,
    respecify_every: int | None,
    refit_every: int | None,
    errors: str,
    part: tuple[int, int],
) -> None:
    optional = {"window": window, "respecify_every": respecify_every, "refit_every": refit_every}
    require_at_least(1, **{key: value for key, value in optional.items() if value is not None})
    require_one_of(("raise", "record"), errors=errors)
    if np.shape(part) != (2,) or not 0 <= part[0] < part[1]:
        raise InputError(f"part must be (i, n) with 0 <= i < n, not {part!r}")


def _positions(origins: Any, history: History, dates: list[str], horizon: int) -> list[int]:
    index, name = history.index, history.name
    places = dict(zip(dates, range(len(index)), strict=False))

    def position(label: Hashable, end: int | None = None) -> int:
        found = places.get(str(label))
        if found is None and isinstance(index, pd.PeriodIndex):
            within = _periods_of(label, index)
            found = within[end or 0] if len(within) == 1 or (within and end is not None) else None
        if found is None:
            span = f"{dates[0]} to {dates[len(index) - 1]}"
            raise InputError(f"origin {label} is not a period of {name}, {span}")
        return found

    if isinstance(origins, str | pd.Period | date | np.datetime64):
        origins = [origins]
    elif isinstance(origins, bool) or not isinstance(origins, int | np.integer | slice | Iterable):
        raise InputError(f"origins must be a count, a slice or a list of labels, not {origins!r}")
    if isinstance(origins, int | np.integer):
        count = history.last + 1  # rows may follow that hold only the predictors' future
        if not 0 < origins <= count - horizon:
            raise InputError(f"{name} has {count} periods, so not {origins} origins")
        return list(range(count - horizon - origins, count - horizon))
    if isinstance(origins, slice):
        require_at_least(1, step=origins.step or 1)
        first = history.first_origin if origins.start is None else position(origins.start, 0)
        last = len(index) - 1 if origins.stop is None else position(origins.stop, -1)
        positions = list(range(first, last + 1, origins.step or 1))
    else:
        # In order, since a model fitted at a later origin must not forecast from an earlier one.
        positions = sorted({position(label) for label in origins})
    if not positions:
        raise InputError(f"there is no origin in {origins!r}")
    return positions


def _periods_of(label: Any, index: pd.PeriodIndex) -> list[int]:
    """The places of the periods that a date or a period touches, in whatever form it is written."""
    try:
        found = as_dates(pd.Index([label]))
    except InputError:
        return []
    if isinstance(found, pd.DatetimeIndex):
        found = found.tz_localize(None).to_period("D")
    if not isinstance(found, pd.PeriodIndex):
        return []
    touched = (index.start_time <= found.end_time[0]) & (found.start_time[0] <= index.end_time)
    return list(np.flatnonzero(touched).tolist())


def _due(step: int, every: int | None) -> bool:
    return every is not None and step % every == 0


def _share(count: int, respecify_every: int | None, part: tuple[int, int]) -> list[int]:
    """Whole runs between respecifications, dealt in turn so that the shares cost the same."""
    run = respecify_every or count
    return [step for step in range(count) if step // run % part[1] == part[0]]
