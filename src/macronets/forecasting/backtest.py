"""The one real-time forecast loop."""

import copy
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from macronets.checks import require_at_least, require_one_of
from macronets.errors import InputError
from macronets.forecasting.filters import largest_change
from macronets.forecasting.forecasters import Forecast, Forecaster, Past
from macronets.forecasting.history import History
from macronets.periods import extend, labels
from macronets.seeds import derive_seed

COLUMNS = ["series", "model", "origin", "horizon", "date", "forecast", "actual"]


def backtest(
    y: pd.Series | pd.DataFrame,
    models: Mapping[str, Forecaster],
    origins: int | slice | Sequence[Hashable],
    horizons: Sequence[int] = (1,),
    *,
    exog: pd.DataFrame | Mapping[str, Any] | None = None,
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
        The series, indexed by periods, dates or whole numbers. A gap stays a gap. Or a table of
        vintages, with a column for each under its period or date: an origin then gets the vintage
        that first published it, and the result has a column `vintage`.
    models
        Forecasters by name, such as ``{"ar": Recursive(LeastSquares(), lags=6)}``. They are copied.
    origins
        A count, for the last origins whose outcomes are known at every horizon; a slice of labels
        with both ends included; or a list of labels. The last period of y may be an origin.
    exog
        Other variables, matched to y by date. A mapping may hold tables of vintages, of which an
        origin gets the latest that is no newer than y's.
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
    _check(horizons, window, respecify_every, refit_every, errors, part)
    require_one_of((None, "ratio", "difference"), rebase=rebase)
    history = History(y, exog, actual, rebase)
    name, positions = history.name, _positions(origins, history, max(horizons))
    dates = labels(extend(history.index, max(horizons)))
    periods = list(history.index[positions])

    records = []
    for label, template in models.items():
        model, ready = copy.deepcopy(template), False
        for step in _share(len(positions), respecify_every, part):
            at = positions[step]
            values, others, start = history.known(at)
            known = slice(max(at + 1 - window, start) if window else start, at + 1)
            # Copies, so that a model can neither reach past the origin nor alter the data.
            past = Past(values[known].copy(), others[known].copy(), periods[step])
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
            vintage = history.vintage(at)
            for h, (forecast, details) in zip(horizons, forecasts, strict=True):
                row = (name, label, dates[at], h, dates[at + h], forecast, history.outcome(at, h))
                record = dict(zip(COLUMNS, row, strict=True), **vintage) | details
                if bounds:
                    record["last"] = values[at]
                    record["largest_change"] = largest_change(values[known], h)
                records.append(record)
            if progress:
                progress()
    return pd.DataFrame(records, columns=None if records else COLUMNS)


def _check(
    horizons: Sequence[int],
    window: int | None,
    respecify_every: int | None,
    refit_every: int | None,
    errors: str,
    part: tuple[int, int],
) -> None:
    if len(horizons) == 0 or len(set(horizons)) < len(horizons):
        raise InputError(f"horizons must be one or more different steps, not {horizons!r}")
    for horizon in horizons:
        require_at_least(1, horizon=horizon)
    optional = {"window": window, "respecify_every": respecify_every, "refit_every": refit_every}
    require_at_least(1, **{key: value for key, value in optional.items() if value is not None})
    require_one_of(("raise", "record"), errors=errors)
    if not 0 <= part[0] < part[1]:
        raise InputError(f"part must be (i, n) with 0 <= i < n, not {part!r}")


def _positions(
    origins: int | slice | Sequence[Hashable], history: History, horizon: int
) -> list[int]:
    index, name = history.index, history.name
    if len(index) == 0:
        raise InputError(f"{name} has no values")

    def position(label: Hashable) -> int:
        try:
            found = index.get_loc(label)
        except (KeyError, TypeError, ValueError):
            found = None
        if not isinstance(found, int | np.integer):
            raise InputError(f"origin {label} is not a period of {name}, {index[0]} to {index[-1]}")
        return int(found)

    if isinstance(origins, int | np.integer):
        if not 0 < origins <= len(index) - horizon:
            raise InputError(f"{name} has {len(index)} periods, so not {origins} origins")
        return list(range(len(index) - horizon - origins, len(index) - horizon))
    if isinstance(origins, slice):
        first = history.first_origin if origins.start is None else position(origins.start)
        last = len(index) - 1 if origins.stop is None else position(origins.stop)
        positions = list(range(first, last + 1, origins.step or 1))
    else:
        # In order, since a model fitted at a later origin must not forecast from an earlier one.
        positions = sorted({position(label) for label in origins})
    if not positions:
        raise InputError(f"there is no origin in {origins!r}")
    return positions


def _due(step: int, every: int | None) -> bool:
    return every is not None and step % every == 0


def _share(count: int, respecify_every: int | None, part: tuple[int, int]) -> list[int]:
    """Whole runs between respecifications, dealt in turn so that the shares cost the same."""
    run = respecify_every or count
    return [step for step in range(count) if step // run % part[1] == part[0]]
