"""One backtest for every model: the same series, origins, window and dates of estimation."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from macronets.forecasting.backtest import backtest
from macronets.forecasting.ensemble.forecasters import (
    Ensemble,
    PooledNetwork,
    PretrainedNetwork,
    RobustRidge,
)
from macronets.forecasting.ensemble.pooling import Pool
from macronets.forecasting.prepared import Calendar, Form, Prepared
from macronets.forecasting.preprocessing.seasons import is_seasonal
from macronets.models.linear import LeastSquares
from macronets.models.local_global.network import LinearLocalGlobalNetwork
from macronets.models.pool import PoolNetwork
from macronets.models.psc_search import PSCSearch
from macronets.models.selection.bridge import MarginalBridge
from macronets.models.sieve import LogisticSieve
from macronets.models.thick import ThickModel
from macronets.models.two_step import ElmanNetwork
from macronets.papers.today.settings import BacktestDesign

Data = Mapping[str, pd.Series]
_LEAST_MONTHS = 72  # before the first origin
# From the number of lags to the regressor.
_REGRESSORS: dict[str, Callable[[int], Any]] = {
    "ar": lambda _: LeastSquares(),
    "sieve": lambda _: LogisticSieve(),
    "elman": lambda lags: PSCSearch(ElmanNetwork(), sorted({1, lags}), hidden_units=(2, 3, 4)),
    "bridge": lambda _: PoolNetwork(MarginalBridge()),
    "l2gnn": lambda _: LinearLocalGlobalNetwork(n_directions=200),
    "thick": lambda _: ThickModel(),
}


def series_of(data: Data, panel: str, design: BacktestDesign) -> dict[str, pd.Series]:
    """Those that are long enough, on the scale on which they are forecast."""
    least = _LEAST_MONTHS + design.origins + max(design.horizons)
    cut = {name: y.iloc[: max(len(y) - design.skip, 0)] for name, y in data.items()}
    return {n: np.log(y) if panel == "prices" else y for n, y in cut.items() if len(y) >= least}


def _backtests(
    series: Data,
    panel: str,
    design: BacktestDesign,
    seed: int,
    models: Callable[[bool], Mapping[str, Any]],
) -> dict[str, pd.DataFrame]:
    every: dict[str, Any] = dict.fromkeys(("respecify_every", "refit_every"), design.estimate_every)
    every |= {"window": design.window, "seed": seed}
    made = []
    for y in series.values():
        known = y.to_numpy()[: -design.origins - max(design.horizons)][-design.window :]
        own = models(is_seasonal(known, 12))
        made.append(backtest(y, own, design.origins, design.horizons, **every))
    return {"forecasts": pd.concat(made).assign(panel=panel)} if made else {}


def run_alone(
    data: Data, seed: int, panel: str, design: BacktestDesign, model: str
) -> dict[str, pd.DataFrame]:
    """The AR or a paper's network, fitted to each series by itself."""

    def models(seasonal: bool) -> dict[str, Prepared]:
        # The calendar is treated as it is for the networks that are trained across series.
        calendar = Calendar(12, seasonal, find_proportional=False)
        form = Form(True, 12 if seasonal else 1, design.max_lags, None, 0, calendar)
        return {model: Prepared(_REGRESSORS[model], form, direct=True, linear=model == "ar")}

    return _backtests(series_of(data, panel, design), panel, design, seed, models)


def run_across(
    data: Data, seed: int, panel: str, design: BacktestDesign
) -> dict[str, pd.DataFrame]:
    """The networks that are trained across series, their linear twins and their averages."""
    if not (series := series_of(data, panel, design)):
        return {}
    pool = Pool(series, seed)

    def models(seasonal: bool) -> dict[str, Any]:
        alike: dict[str, Any] = {
            "differences": True,
            "seasonal": seasonal,
            "find_proportional": False,
        }
        made: dict[str, Any] = {"ridge": RobustRidge(pool, **alike)}
        for twin, linear in (("", False), ("_twin", True)):
            made[f"pretrained{twin}"] = PretrainedNetwork(linear=linear, **alike)
            made[f"pooled{twin}"] = PooledNetwork(pool, linear=linear, **alike)
            made[f"ensemble{twin}"] = Ensemble(pool, linear=linear, **alike)
        return made

    return _backtests(series, panel, design, seed, models)


def warm_up() -> None:
    """Compile the papers' networks."""
    X = np.random.default_rng(0).normal(size=(120, 3))
    for build in _REGRESSORS.values():
        model = build(2).fit(X[:, :2], X[:, 2])
        model.predict(X[:, :2])
