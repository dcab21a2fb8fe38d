"""Real-time forecasts of inflation, with the whole search at each origin (section 4.3)."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct
from macronets.models.base import Regressor
from macronets.models.lag_search import LagSearch
from macronets.models.linear import LeastSquares
from macronets.models.median import LeastAbsoluteDeviations
from macronets.models.sieve import LogisticSieve, RadialBasisSieve, RidgeletSieve
from macronets.papers.chen_racine_swanson.settings import VARIANTS, Sample, Search
from macronets.papers.chen_racine_swanson.variables import variables

_CHANGES: dict[str, dict[str, Any]] = {
    "median": {"loss": "absolute"},
    "unbounded": {"bounded": False},
    "nonparametric": {"linear": False},
}


def regressor(model: str, variant: str, network: Mapping[str, Any]) -> Regressor:
    """One of `MODELS` in one of `VARIANTS`; `network` holds the arguments of `RidgeletSieve`."""
    if model == "linear":
        return LeastAbsoluteDeviations() if variant == "median" else LeastSquares()
    options = {**network, **_CHANGES.get(variant, {})}
    ridge = options.pop("ridge")
    if variant == "other_ridge":
        ridge = "derivative" if ridge == "kernel" else "kernel"
    if model == "ridgelet":
        return RidgeletSieve(ridge=ridge, **options)
    return {"logistic": LogisticSieve, "radial_basis": RadialBasisSieve}[model](**options)


def forecaster(model: str, variant: str, search: Search) -> Direct:
    """The search over pairs of lag orders for inflation and the gap."""
    lags, criterion = search.max_lags, search.criterion
    estimator = regressor(model, variant, {**vars(search.network), "criterion": criterion})
    return Direct(LagSearch(estimator, (lags, lags), criterion), lags, exog_lags=lags)


def forecasts(
    data: Mapping[str, pd.Series],
    seed: int,
    sample: Sample,
    search: Search,
    variant: str,
    part: tuple[int, int] = (0, 1),
) -> dict[str, pd.DataFrame]:
    """One variant at a share of the origins. A model has the same seeds in every variant."""
    frame = variables(data, sample)
    first = sample.first_origin
    last = str(frame.index[-2]) if sample.last_origin == "latest" else sample.last_origin
    if max(first, last) >= str(frame.index[-1]):
        raise InputError(
            f"{sample.deflator} and {sample.gdp} end in {frame.index[-1]}, so first_origin and "
            "last_origin must come before that"
        )
    models = {model: forecaster(model, variant, search) for model in VARIANTS[variant]}
    origins, gap = slice(first, last), frame[["gap"]]
    run = backtest(frame["inflation"], models, origins, exog=gap, delays=0, seed=seed, part=part)
    run = run.rename(columns={"lags_0": "inflation_lags", "lags_1": "gap_lags"})
    return {"forecasts": run.assign(variant=variant)}


def warm_up() -> None:
    """Compile the kernels, which the three sieves share."""
    x = np.linspace(-1, 1, 12)
    LogisticSieve(units=1, restarts=1, max_iter=2, random_state=0).fit(x[:, None], x * x)
