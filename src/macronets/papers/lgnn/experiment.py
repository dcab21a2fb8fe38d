"""The two applications of section 7."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from macronets.cloning import seeded_clone
from macronets.models.linear import LeastSquares
from macronets.models.local_global.network import LinearLocalGlobalNetwork
from macronets.models.threshold import ThresholdAutoregression
from macronets.papers.lgnn import settings
from macronets.papers.lgnn.design import (
    OnLags,
    Sunspots,
    fit_network,
    fit_seed,
    log_lynx,
    regression,
    select_lags,
)
from macronets.statistics.criteria import information_criterion

Frames = dict[str, pd.DataFrame]


def run_lynx(
    data: Mapping[str, pd.Series],
    seed: int,
    degree: int,
    network: settings.Network,
    lynx: settings.Sample,
) -> Frames:
    """Section 7.1: lag selection and the fit in sample."""
    y = log_lynx(data["lynx"], lynx)
    selected = select_lags(y, lynx.candidate_lags, degree)
    return _in_sample(y, selected, selected["bic"], lynx.pairs, network, seed)


def run_sunspots(
    data: Mapping[str, pd.Series],
    seed: int,
    degree: int,
    network: settings.Network,
    sunspots: settings.Sunspots,
    rivals: settings.Rivals,
) -> Frames:
    """Section 7.2: the same in sample, and the forecasts of Table 1."""
    study = Sunspots(data["sunspots"], sunspots, degree)
    models = study.models(network, rivals)
    described = [(name, *_describe(model, study.known, seed)) for name, model in models.items()]
    return _in_sample(study.known, study.selected, study.lags, sunspots.pairs, network, seed) | {
        "forecasts": study.forecasts(models, seed),
        "models": pd.DataFrame(described, columns=["model", "lags", "parameters", "form"]),
    }


def _spelt(lags: Sequence[int]) -> str:
    return " ".join(map(str, lags))


def _in_sample(
    y: pd.Series,
    selected: Mapping[str, list[int]],
    lags: list[int],
    pairs: int,
    network: settings.Network,
    seed: int,
) -> Frames:
    by_bic = fit_network(y, lags, None, network, seed)
    largest, rows = max(pairs, *by_bic.criteria_), regression(y, lags)
    fits = {m: fit_network(y, lags, m, network, seed) for m in range(1, largest + 1)}
    sizes = [_size(LeastSquares().fit(rows.X, rows.y), y, lags, 0)]
    sizes += [_size(model, y, lags, m) for m, model in fits.items()]
    sizes = [size | {"used": True, "chosen": size["pairs"] == by_bic.n_pairs_} for size in sizes]
    if (fewer := selected["bic"]) and fewer != lags:
        model = fit_network(y, fewer, pairs, network, seed)
        sizes.append(_size(model, y, fewer, pairs) | {"used": False, "chosen": False})

    model = fits[pairs]
    estimates = model.parameter_table().reset_index()
    # The table numbers the columns of X, and readers want the lags.
    estimates["parameter"] = estimates["parameter"].str.replace(
        r"(?<=\[)\d+", lambda column: str(lags[int(column[0]) - 1]), regex=True
    )
    years, fitted = y.index.year[-len(rows.y) :], model.predict(rows.X)
    in_time = [
        pd.DataFrame({"year": years, "fitted": fitted, "pair": pair, "level": level})
        for pair, level in enumerate(model.activation_levels(rows.X).T, start=1)
    ]
    spelt = [(name, _spelt(chosen)) for name, chosen in selected.items()]
    frames = {
        "lags": pd.DataFrame(spelt, columns=["criterion", "lags"]),
        "sizes": pd.DataFrame(sizes),
        "parameters": estimates,
        "fits": pd.concat(in_time, ignore_index=True),
    }
    return {name: frame.assign(series=y.name) for name, frame in frames.items()}


def _size(model: Any, y: pd.Series, lags: list[int], pairs: int) -> dict[str, object]:
    """The fit of one size; no pairs stands for the linear autoregression."""
    from statsmodels.stats.diagnostic import acorr_ljungbox

    rows = regression(y, lags)
    n, k, errors = len(rows.y), model.n_parameters_, rows.y - model.predict(rows.X)
    return {
        "lags": _spelt(lags),
        "pairs": pairs,
        "parameters": k,
        "sd": math.sqrt(model.ssr_ / n),
        "corrected_sd": math.sqrt(model.ssr_ / (n - k)) if n > k else math.nan,
        "bic": information_criterion("bic", model.ssr_, n, k),
        "ljung_box": float(acorr_ljungbox(errors, [10])["lb_pvalue"].iloc[0]),
        "condition": model.stationarity(lags).condition if pairs else "",
    }


def _describe(forecaster: OnLags, y: pd.Series, seed: int) -> tuple[str, float, str]:
    """The lags, size and form of a model, estimated again just as the backtest does."""
    rows = regression(y, forecaster.kept)
    model = seeded_clone(forecaster.regressor, fit_seed(y, seed)).fit(rows.X, rows.y)
    if isinstance(model, ThresholdAutoregression):
        low, high = model.orders_
        form = f"order {low} if {model.variable_} is at most {model.threshold_:.4g}, else {high}"
    else:
        units = model.details(rows.X).get("units")
        kind = "neuron pair" if isinstance(model, LinearLocalGlobalNetwork) else "hidden unit"
        form = "linear" if not units else f"{units} {kind}{'' if units == 1 else 's'}"
    return _spelt(forecaster.kept), float(model.n_parameters_), form


def warm_up() -> None:
    """Compile the kernels."""
    X = np.random.default_rng(0).normal(size=(30, 2))
    LinearLocalGlobalNetwork(1, n_directions=2, max_iter=2, random_state=0).fit(X, X[:, 0] ** 2)
