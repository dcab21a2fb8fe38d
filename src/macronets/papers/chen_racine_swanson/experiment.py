"""The variables and pre-tests of section 4.1, and the recursive forecasts of section 4.3."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct, Forecaster, Past
from macronets.lags import lag_matrix
from macronets.models.base import Regressor
from macronets.models.lag_search import LagSearch
from macronets.models.linear import LeastSquares
from macronets.models.median import LeastAbsoluteDeviations
from macronets.models.sieve import LogisticSieve, RadialBasisSieve, RidgeletSieve
from macronets.papers.chen_racine_swanson import planted
from macronets.papers.chen_racine_swanson.settings import VARIANTS, Pretests, Sample, Search
from macronets.replication.tasks import Frames
from macronets.statistics import pretests as tests

Data = Mapping[str, Any]  # series, or tables of vintages


def output_gap(gdp: pd.Series, window: int) -> pd.Series:
    """400 (y_t - p) / p, where p extends a quadratic trend in the last `window` levels to t + 1."""
    # The extrapolation is the same linear filter at every t. Time is counted from t + 1.
    trend = np.vander(-np.arange(1.0, window + 1), 3, increasing=True)
    return 400 * (gdp / (lag_matrix(gdp.to_numpy(), window) @ np.linalg.pinv(trend)[0]) - 1)


def _levels(data: Data, name: str, vintage: str | None) -> pd.DataFrame:
    """A column for each vintage that is used."""
    table = pd.DataFrame(data[name])
    if not str(table.index.dtype).startswith("period[Q"):
        raise InputError(f"{name} must be quarterly, but is indexed by {table.index.dtype}")
    if (lowest := table.min(axis=1)).min() <= 0:
        raise InputError(f"{name} must be a positive level, but is not at {lowest.idxmin()}")
    if isinstance(data[name], pd.Series) == bool(vintage):
        raise InputError(f"vintage must be set if, and only if, {name} is a table of vintages")
    if vintage not in (None, "real time", *map(str, table)):
        raise InputError(f"{name} has no vintage {vintage}")
    return table if vintage in (None, "real time") else table[[vintage]]


def _spliced(levels: pd.DataFrame, earlier: pd.Series) -> pd.DataFrame:
    """One vintage, carried back from its first quarter by an earlier one's growth rates."""
    later = levels.iloc[:, 0]
    joint = later.first_valid_index()
    if pd.isna(earlier.get(joint)):
        raise InputError(f"spliced_to, {earlier.name}, lacks {joint}, where {later.name} starts")
    rebased = earlier.loc[:joint] * later[joint] / earlier[joint]
    return later.fillna(rebased).to_frame()


def sample_levels(data: Data, name: str, sample: Sample) -> pd.DataFrame:
    """A column for the sample's vintage, or in real time for each."""
    levels = _levels(data, name, sample.vintage)
    if sample.spliced_to is None:
        return levels
    return _spliced(levels, _levels(data, name, sample.spliced_to).iloc[:, 0])


def variables(data: Data, sample: Sample) -> tuple[Any, Any]:
    """Inflation and the gap, to the last quarter that has both. In real time each is a table."""
    gdp, deflator = (sample_levels(data, name, sample) for name in sample.series(data))
    inflation = (400 * np.log(deflator).diff()).loc[sample.start :]
    gap = gdp.loc[sample.start :].apply(output_gap, window=sample.gap_window)
    both = inflation.dropna(how="all").index.intersection(gap.dropna(how="all").index)
    named = " and ".join(sample.series(data))
    if both.empty:
        raise InputError(f"{named} share fewer than {sample.gap_window} quarters from start")
    if any(str(both[-1]) <= origin != "latest" for origin in sample.origins(data)):
        raise InputError(f"{named} end in {both[-1]}: first_origin and last_origin must be earlier")
    inflation = inflation.loc[: both[-1]]
    gap = gap.loc[: both[-1]]
    if sample.vintage == "real time":
        inflation.attrs["name"] = "inflation"
        return inflation, gap
    return inflation.iloc[:, 0].rename("inflation"), gap.iloc[:, 0]


def _real_or_simulated(data: Data, seed: int, sample: Sample) -> tuple[Any, Any]:
    inflation, gap = variables(data, sample)
    if sample.planted_kink is None:
        return inflation, gap
    return planted.in_place_of(inflation, gap, sample.planted_kink, seed)


def regressor(model: str, variant: str, network: Mapping[str, Any]) -> Regressor:
    """One of `MODELS` in one of `VARIANTS`; `network` holds the arguments of `RidgeletSieve`.

    The paper has two ridge functions. The "kernel" of section 4.2 integrates to one, and so does
    not meet section 2's oscillatory condition. The "derivative" of section 2 does.
    """
    if model == "linear":
        return LeastAbsoluteDeviations() if variant == "median" else LeastSquares()
    options = {**network, "loss": "absolute" if variant == "median" else "squared"}
    options |= {"linear": variant != "nonparametric"}
    options["bounded"] &= variant != "unbounded"
    kernel = (options.pop("ridge") == "kernel") != (variant == "other_ridge")
    if model == "ridgelet":
        return RidgeletSieve(ridge="kernel" if kernel else "derivative", **options)
    return {"logistic": LogisticSieve, "radial_basis": RadialBasisSieve}[model](**options)


def forecaster(model: str, variant: str, search: Search) -> Direct:
    """The search over pairs of lag orders for inflation and the gap."""
    if variant == "lags":
        kept = FunctionTransformer(lambda X: X[:, [*range(int(model)), 5]])
        return Direct(make_pipeline(kept, LeastSquares()), 5, exog_lags=5)
    lags = search.max_lags
    criterion = search.criterion
    estimator = regressor(model, variant, {**vars(search.network), "criterion": criterion})
    return Direct(LagSearch(estimator, (lags, lags), criterion), lags, exog_lags=lags)


def race(
    data: Data,
    seed: int,
    sample: Sample,
    models: Mapping[str, Forecaster],
    part: tuple[int, int] = (0, 1),
    errors: Literal["raise", "record"] = "raise",
) -> pd.DataFrame:
    """Forecasts of inflation one quarter ahead, by models that are chosen anew at each origin."""
    inflation, gap = _real_or_simulated(data, seed, sample)
    first, last = sample.origins(data)
    origins = slice(first, inflation.index[-2] if last == "latest" else last)
    exog = {"gap": gap}
    return backtest(
        inflation, models, origins, exog=exog, delays=0, seed=seed, part=part, errors=errors
    )


def forecasts(
    data: Data, seed: int, sample: Sample, search: Search, variant: str, part: tuple[int, int]
) -> Frames:
    """One variant at a share of the origins. A model has the same seeds in every variant."""
    models = {model: forecaster(model, variant, search) for model in VARIANTS[variant]}
    run = race(data, seed, sample, models, part)
    run = run.rename(columns={"lags_0": "inflation_lags", "lags_1": "gap_lags"})
    return {"forecasts": run.assign(variant=variant)}


def pretests(data: Data, seed: int, sample: Sample, max_lags: int, lags: Pretests) -> Frames:
    """Unit roots in each variable, then the regression of inflation on all lags of both.

    The paper only names the tests of the regression, so their details are ours. RESET takes powers
    of the fitted values, where the text says residuals. Both CUSUMs take recursive residuals.
    """
    if sample.vintage == "real time":
        return {}
    last = sample.origins(data)[1]
    results = {}
    both = _real_or_simulated(data, seed, sample)
    frame = pd.concat(both, axis=1, keys=["inflation", "gap"]).sort_index()
    frame = frame.loc[: None if last == "latest" else pd.Period(last) + 1]
    shorter = frame["inflation"].loc[frame["gap"].first_valid_index() :]
    for name, column in (*frame.items(), ("shorter", shorter)):
        x = column.loc[column.first_valid_index() :].to_numpy()
        results[name, "adf"] = tests.augmented_dickey_fuller(x, "n", lags.adf_lags)
        results[name, "adf_chosen_lags"] = tests.augmented_dickey_fuller(x, "n")
        results[name, "phillips_perron"] = tests.phillips_perron(x, "n", lags.phillips_perron_lags)
    past = Past(frame["inflation"].to_numpy(), frame[["gap"]].to_numpy())
    X, y, _ = Direct(None, max_lags, max_lags).rows(past, 1)
    for test in (tests.reset, tests.cusum, tests.cusum_of_squares, tests.white):
        results["regression", test.__name__] = test(X, y)
    for lagged in (tests.arch_lm, tests.breusch_godfrey):
        results["regression", lagged.__name__] = lagged(X, y, lags.residual_lags)
    rows = pd.DataFrame({"subject": s, "test": t, **vars(r)} for (s, t), r in results.items())
    return {"pretests": rows.assign(span=f"{frame.first_valid_index()} to {frame.index[-1]}")}


def warm_up() -> None:
    """Compile the kernels, which the three sieves share."""
    LogisticSieve(units=1, restarts=1, max_iter=2).fit(np.eye(12, 1), np.arange(12.0))
