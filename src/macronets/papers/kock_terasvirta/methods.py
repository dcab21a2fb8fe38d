"""The study's forecasters, and their backtests as one filtered frame."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.forecasting.backtest import COLUMNS
from macronets.forecasting.filters import insanity_filter
from macronets.forecasting.forecasters import (
    Direct,
    Forecast,
    Forecaster,
    NoChange,
    Past,
    Recursive,
)
from macronets.models.base import Details
from macronets.models.kernel_regression import NadarayaWatson
from macronets.models.lag_search import LagSearch
from macronets.models.linear import LeastSquares
from macronets.models.pool import PoolNetwork
from macronets.models.selection.autometrics import Autometrics
from macronets.models.selection.bridge import MarginalBridge
from macronets.models.selection.quicknet import QuickNet, QuickNetSG
from macronets.papers.kock_terasvirta.settings import Models, Sample

Form = Literal["levels", "differences"]
_RECURSIVE = "recursive_"
_RECORDED = ["linear", "nonlinear", "planted", "linear_lags", "capped", "bandwidth", "failure"]


class Network(PoolNetwork):
    """A pool network that records its lags as text such as "1 2 7"."""

    def details(self, X: FloatArray) -> Details:
        lags = " ".join(str(column + 1) for column in sorted(self.inputs_.tolist()))
        capped = int(getattr(self.selector_, "capped_", False))
        return super().details(X) | {"linear_lags": lags, "capped": capped}


@dataclass
class BothWays:
    """Direct forecasts, with the recursive ones among their details.

    One step ahead the two methods are the same model, so it is selected only once.
    """

    direct: Direct
    recursive: Recursive

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self.recursive.specify(past, horizons, seed)
        self.direct.specify(past, [horizon for horizon in horizons if horizon > 1], seed)

    def refit(self, past: Past) -> None:
        self.recursive.refit(past)
        self.direct.refit(past)

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        direct = dict(zip(self.direct.models_, self.direct.forecast(past, seed), strict=True))
        recursive = self.recursive.forecast(past, seed)
        forecasts = []
        for horizon, iterated in zip(self.recursive.horizons_, recursive, strict=True):
            value, details = direct.get(horizon, iterated)
            beside = iterated.details | {"forecast": iterated.value}
            forecasts.append(Forecast(value, details | {_RECURSIVE + k: beside[k] for k in beside}))
        return forecasts


def forecasters(
    models: Models,
    sample: Sample,
    form: Form,
    direct: bool,
    planted: FloatArray | None = None,
) -> dict[str, Forecaster]:
    """The AR and a network for each selector; with `direct`, also the kernel and no change.

    `models` is that section of the config, and `sample` the Monte Carlo's or the countries'.
    """
    lags, order = sample.lags, sample.ar_order
    direct_form: Literal["levels", "h_differences"] = (
        "levels" if form == "levels" else "h_differences"
    )

    def forecaster(regressor: Any, paths: int) -> Forecaster:
        recursive = Recursive(regressor, lags, form, paths)
        return BothWays(Direct(regressor, lags, 0, direct_form), recursive) if direct else recursive

    ar = LeastSquares() if order == "fixed" else LagSearch(criterion=order)
    built = {"ar": forecaster(ar, 0)}
    for name in models.selectors:
        selector, spread = _selector(name, models), models.index_spread
        network = Network(selector, sample.units, planted, spread=spread)
        built[name] = forecaster(network, models.paths)
    if direct:
        kernel: Any = NadarayaWatson(gap=max(sample.horizons))
        if order != "fixed":
            kernel = LagSearch(kernel, criterion=order, chooser=LeastSquares())
        built |= {"kernel": Direct(kernel, lags, 0, direct_form), "no_change": NoChange()}
    return built


def _selector(name: str, models: Models) -> Any:
    if name == "autometrics":
        return Autometrics(level=models.autometrics_level)
    if name == "quicknet_sg":
        return QuickNetSG(models.max_variables, models.first_level)
    kind = {"quicknet": QuickNet, "marginal_bridge": MarginalBridge}[name]
    return kind(models.max_variables, models.cv, models.folds)


def by_method(backtests: pd.DataFrame, models: Mapping[str, Forecaster]) -> pd.DataFrame:
    """A row for each method's forecast, from backtests of `models` with the filters' bounds."""
    kept = [*COLUMNS, "last", "largest_change", *_RECORDED]
    parts = []
    for name, rows in backtests.groupby("model", sort=False):
        own = rows.filter(kept)
        if isinstance(models[name], BothWays):
            stored = rows.filter([_RECURSIVE + column for column in kept])
            stored = stored.rename(columns=lambda column: column.removeprefix(_RECURSIVE))
            parts.append(own.assign(**stored, method="recursive"))
        method = "recursive" if isinstance(models[name], Recursive) else "direct"
        parts.append(own.assign(method=method))
    return pd.concat(parts, ignore_index=True)


def with_filters(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Add `sw_filter` and `ar_filter`, the forecasts under each filter (section 4.2), and `insane`.

    The AR filter falls back on the autoregression of the same method.
    """
    ignorant = insanity_filter(forecasts)
    linear = np.empty(len(forecasts))
    for positions in forecasts.groupby("method").indices.values():
        rows = forecasts.iloc[positions]
        linear[positions] = insanity_filter(rows, rows[rows["model"] == "ar"])["forecast"]
    return forecasts.drop(columns=["last", "largest_change"]).assign(
        sw_filter=ignorant["forecast"], ar_filter=linear, insane=ignorant["insane"]
    )
