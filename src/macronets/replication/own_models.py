"""A user's models in a paper's race. One that fails costs its own forecasts, and no others.

A paper gives each such model its own jobs, which return the frame `OWN_FORECASTS`. Its columns
are those of the paper's forecasts and `failure`, and its `model` is the `OwnModel.key`.
"""

import copy
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd

from macronets.errors import InputError
from macronets.forecasting.protocol import Forecast, Forecaster, Past
from macronets.replication.application import OwnModel
from macronets.replication.references import Reference

_LONGEST_CAUSE = 300  # characters


def build(model: OwnModel) -> Any:
    """The user's object, or an error that says why there is none."""
    try:
        return Reference.parse(model.reference).build()
    except (Exception, SystemExit) as error:
        cause = str(error) if isinstance(error, InputError) else _cause(error)
        raise InputError(f"the model {model.name} ({model.reference}): {cause}") from None


def is_forecaster(built: Any) -> bool:
    return all(hasattr(built, method) for method in ("specify", "refit", "forecast"))


def is_regressor(built: Any) -> bool:
    return hasattr(built, "fit") and hasattr(built, "predict")


def require_usable(model: OwnModel) -> None:
    """Refuse what cannot be built, or is neither a regressor nor a forecaster."""
    built = build(model)
    if is_forecaster(built) or is_regressor(built):
        return
    if hasattr(built, "get_support"):
        raise InputError(
            f"the model {model.name} ({model.reference}) only selects variables: enter it in "
            "kock_terasvirta with --selector, or under selectors in the config"
        )
    raise InputError(
        f"the model {model.name} ({model.reference}) is neither a regressor, with fit and "
        "predict, nor a forecaster, with specify, refit and forecast"
    )


def entrant(model: OwnModel, around: Callable[[Any], Forecaster]) -> Forecaster:
    """The model for a backtest with errors="record".

    `around` gives a regressor the inputs and the target of the paper's own models. A forecaster
    gets the series itself, and chooses its own.
    """
    built = build(model)
    return Guarded(built if is_forecaster(built) else around(built))


class Guarded:
    """A forecaster whose every fault is an exception, which the backtest can record."""

    def __init__(self, forecaster: Forecaster) -> None:
        self.forecaster = forecaster
        self.reads_exog = True  # so that a model without predictors draws no warning

    def __deepcopy__(self, memo: dict[int, object]) -> "Guarded":
        try:
            return Guarded(copy.deepcopy(self.forecaster, memo))
        except Exception:
            return Guarded(self.forecaster)  # `specify` starts it afresh

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self._count = len(horizons)
        with without_exit():
            self.forecaster.specify(past, horizons, seed)

    def refit(self, past: Past) -> None:
        with without_exit():
            self.forecaster.refit(past)

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        with without_exit():
            forecasts = [_checked(*pair) for pair in self.forecaster.forecast(past, seed)]
        if len(forecasts) != self._count:
            raise ValueError(f"it gave {len(forecasts)} forecasts for {self._count} horizons")
        return forecasts


def _checked(value: Any, details: Any) -> Forecast:
    """Of the details only a failure is kept, since others could replace the paper's columns."""
    if "failure" in details:
        return Forecast(math.nan, {"failure": str(details["failure"])})
    if math.isnan(value):
        return Forecast(math.nan, {"failure": "its forecast is not a number"})
    return Forecast(float(value), {})


@contextmanager
def without_exit() -> Iterator[None]:
    """Turn a model's call of `sys.exit` into an error that the backtest can record."""
    try:
        yield
    except SystemExit as stop:
        raise RuntimeError(f"it called sys.exit({stop.code!r})") from None


def _cause(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())


def with_failures(run: pd.DataFrame) -> pd.DataFrame:
    """A backtest in which every row has a `failure`, and an infinite forecast counts as one."""
    failure = run.get("failure", pd.Series("", run.index)).fillna("")
    is_infinite = np.isinf(run["forecast"])
    return run.assign(
        forecast=run["forecast"].mask(is_infinite),
        failure=failure.mask(is_infinite, "its forecast is infinite"),
    )


def caveats(models: Iterable[OwnModel]) -> dict[str, str]:
    """By its key, what each model that has an attribute `caveat` says of its own accuracy."""
    said = {model: getattr(build(model), "caveat", "") for model in models}
    return {model.key: f"On the model {model.name}: {text}" for model, text in said.items() if text}


def failures(forecasts: pd.DataFrame, models: Iterable[OwnModel]) -> dict[str, str]:
    """By its key, a sentence on each model that failed anywhere, with its first error."""
    sentences = {}
    for model in models if "failure" in forecasts else ():
        own = forecasts.loc[forecasts["model"] == model.key, "failure"]
        causes = own[own.fillna("") != ""]
        if causes.empty:
            continue
        count = "all" if len(causes) == len(own) else f"{len(causes):,}"
        cause = " ".join(str(causes.iloc[0]).split())[:_LONGEST_CAUSE].rstrip(".")
        sentences[model.key] = (
            f"The model {model.name} failed in {count} of its {len(own):,} forecasts. "
            f"Its first error was: {cause}."
        )
    return sentences
