"""The two applications of section 7."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import islice, tee
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.lags import Rows
from macronets.models.bayesian_network import BayesianNetwork
from macronets.models.gated import grow
from macronets.models.linear import LeastSquares
from macronets.models.local_global.network import LinearLocalGlobalNetwork
from macronets.models.ncstar import NCSTAR
from macronets.models.selection.polynomial import best_subsets
from macronets.models.stochastic_network import StochasticNetwork
from macronets.models.threshold import ThresholdAutoregression
from macronets.papers.lgnn.estimated import Estimated, on_lags
from macronets.papers.lgnn.planted import simulated_like
from macronets.papers.lgnn.settings import Network, Rivals, Sample, Sunspots
from macronets.seeds import derive_seed
from macronets.statistics.criteria import information_criterion
from macronets.statistics.diagnostics import ljung_box

Data = Mapping[str, pd.Series]
Frames = dict[str, pd.DataFrame]
Lags = Sequence[int]


def between(series: pd.Series, first: str, last: str) -> pd.Series:
    """The series over these years, all of which it must have."""
    part = series.reindex(pd.period_range(first, last, freq="Y"))
    if part.isna().any():
        year = part.index[part.isna()][0]
        raise InputError(f"{series.name} has no value for {year}: set its dates under lgnn")
    return part


def square_root(numbers: Any) -> Any:
    """Tong's transformation of the sunspot number, 2 (sqrt(1 + N) - 1)."""
    return 2 * (np.sqrt(1 + numbers) - 1)


def from_square_root(values: Any) -> Any:
    """Its plain inverse, with no correction for bias, gives the published AR and Tong columns."""
    return np.square(values / 2 + 1) - 1


@lru_cache(maxsize=8)  # it costs more than a fit, and is the same under every seed
def select_lags(y: tuple[float, ...], candidates: int, degree: int) -> Mapping[str, Lags]:
    """The lags that "bic" and "aic" choose by a polynomial of this degree (section 6.1).

    A subset whose polynomial has more terms than rows is skipped, as the cubic in ten lags is for
    the sunspots. Ten is the longest lag that the paper reports.
    """
    rows = on_lags(y, range(1, candidates + 1))
    chosen = best_subsets(rows.X, rows.y, degree, ("bic", "aic"))
    return {name: tuple(column + 1 for column in columns) for name, columns in chosen.items()}


def chosen_lags(y: pd.Series, sample: Sample, degree: int, added: Lags = ()) -> Lags:
    """Those that the BIC selects, and the added ones."""
    return sorted({*select_lags(tuple(y), sample.candidate_lags, degree)["bic"], *added})


def sunspot_numbers(data: Data, seed: int, sunspots: Sunspots) -> pd.Series:
    """The sunspot numbers, or the simulated series in their place. All jobs draw the same one."""
    return simulated_like(data["sunspots"], seed) if sunspots.simulated else data["sunspots"]


def _transformed(numbers: pd.Series, sunspots: Sunspots) -> pd.Series:
    return numbers if sunspots.simulated else square_root(numbers)


def _known(numbers: pd.Series, sunspots: Sunspots) -> pd.Series:
    return _transformed(between(numbers, sunspots.first, sunspots.estimation_last), sunspots)


def spelt(lags: Lags) -> str:
    """As the frames hold them."""
    return " ".join(map(str, lags))


def _seed(seed: int, y: pd.Series) -> int:
    return derive_seed(seed, y.name, y.index[-1], "")


def with_later_years(series: pd.Series, sunspots: Sunspots) -> pd.Series:
    """The sample, and the unbroken years after it."""
    after = series.loc[sunspots.last :]
    numbers = between(series, sunspots.first, sunspots.last)
    return pd.concat([numbers, after[after.notna().cummin()].iloc[1:]])


def _forecasts(series: pd.Series, sunspots: Sunspots, models: Mapping[str, Estimated]) -> Frames:
    """The forecasts as sunspot numbers, to the last year and for the unbroken years after it."""
    numbers = with_later_years(series, sunspots)
    y = _transformed(numbers, sunspots)
    frame = backtest(y, models, slice(sunspots.estimation_last, None))
    if not sunspots.simulated:
        frame = frame.assign(forecast=from_square_root(frame["forecast"]))
    actual = frame["date"].map(numbers.set_axis(numbers.index.astype(str)))
    frame = frame.assign(actual=actual)
    later = frame["date"] > sunspots.last
    return {"forecasts": frame[~later], "later": frame[later & actual.notna()]}


def described(model: Any, lags: Lags) -> Estimated:
    """A fitted model as a forecaster that records its form."""
    if isinstance(model, ThresholdAutoregression):
        low, high = model.orders_
        form = f"order {low} if {model.variable_} is at most {model.threshold_:.4g}, else {high}"
    else:
        units = model.details(np.zeros((1, len(lags)))).get("units")
        kind = "neuron pair" if isinstance(model, LinearLocalGlobalNetwork) else "hidden unit"
        form = "linear"
        if units:
            form = f"{units} {kind}s" if units > 1 else f"{units} {kind}"
    details = {"lags": spelt(lags), "parameters": model.n_parameters_, "form": form}
    return Estimated(model, lags, details)


def fitted(y: pd.Series, model: Any, lags: Lags) -> Estimated:
    """The same for a model that is yet to be fitted to y on these lags."""
    return described(model.fit(*on_lags(y, lags)[:2]), lags)


def run_rivals(data: Data, seed: int, sunspots: Sunspots, rivals: Rivals) -> Frames:
    """The columns of Table 1 that draw no random number.

    Tong's SETAR has his orders, delay and threshold, and its coefficients are estimated again.
    We did not find Chen's threshold variable. By default ours is chosen by BIC among the candidate
    lags and their pairwise sums, differences and centred products.
    """
    numbers = sunspot_numbers(data, seed, sunspots)
    models = linear_and_threshold_rivals(_known(numbers, sunspots), sunspots, rivals)
    return _forecasts(numbers, sunspots, models)


def linear_and_threshold_rivals(
    y: pd.Series, sunspots: Sunspots, rivals: Rivals
) -> dict[str, Estimated]:
    """The models of `run_rivals`, estimated on y."""
    tong = rivals.setar_tong
    chen = rivals.setar_chen
    longest = {"setar_tong": max(tong.delay, *tong.orders), "setar_chen": sunspots.candidate_lags}
    models = {
        name: fitted(y, ThresholdAutoregression(**dict(own)), range(1, longest[name] + 1))
        for name, own in (("setar_tong", tong), ("setar_chen", chen))
    }
    given = sunspots.added_lags if sunspots.simulated else []
    linear = fitted(y, LeastSquares(), chosen_lags(y, sunspots, 1, given))
    return models | {"ar": linear}


def run_networks(data: Data, seed: int, degree: int, sunspots: Sunspots, rivals: Rivals) -> Frames:
    """The three rivals with random starts. `rivals.ncstar.search` must be given.

    We did not find the fitted coefficients of the SNN or of NCSTAR. Both are estimated on the
    L²GNN's lags and sized by BIC, NCSTAR by variable projection. The Bayesian network searches the
    evidence over its weight decay, since the usual fixed-point update stops at networks of far
    lower evidence.
    """
    numbers = sunspot_numbers(data, seed, sunspots)
    y = _known(numbers, sunspots)
    lags = chosen_lags(y, sunspots, degree, sunspots.added_lags)
    models = rival_networks(y, seed, rivals, lags, range(1, rivals.bayesian_ann.lags + 1))
    return _forecasts(numbers, sunspots, models)


def rival_networks(
    y: pd.Series, seed: int, rivals: Rivals, lags: Lags, ann_lags: Lags
) -> dict[str, Estimated]:
    """The models of `run_networks`, estimated on y."""
    ann = rivals.bayesian_ann
    ncstar = rivals.ncstar
    own: dict[str, Any] = {"random_state": _seed(seed, y)}
    specified = {
        "bayesian_ann": (BayesianNetwork(ann.hidden_units, **own), ann_lags),
        "snn": (StochasticNetwork(**dict(rivals.snn), **own), lags),
        "ncstar": (NCSTAR(max_units=ncstar.max_units, **dict(ncstar.search or ()), **own), lags),
    }
    return {name: fitted(y, *pair) for name, pair in specified.items()}


class Grown(NamedTuple):
    """The L2GNN by its number of pairs, of which none is the linear model, and the BIC's choice."""

    fits: list[Any]
    by_bic: LinearLocalGlobalNetwork
    sizes: pd.DataFrame


def grown(y: pd.Series, seed: int, network: Network, lags: Lags, least_pairs: int = 1) -> Grown:
    """Pairs are added until the BIC stops falling, and up to `least_pairs` in any case."""
    rows = on_lags(y, lags)
    model = LinearLocalGlobalNetwork(**network.arguments)
    stages, again = tee(model.set_params(random_state=_seed(seed, y)).stages(rows.X, rows.y))
    by_bic, bics = grow(((m.criteria_[m.n_pairs_], m) for m in stages), 1, None, network.max_pairs)
    fits = [LeastSquares().fit(rows.X, rows.y), *islice(again, max(least_pairs, *bics))]
    sizes = [_size(fit, rows, lags, m) | {"chosen": fit is by_bic} for m, fit in enumerate(fits)]
    return Grown(fits, by_bic, pd.DataFrame(sizes))


def run_l2gnn(
    data: Data, seed: int, degree: int, network: Network, sample: Sunspots | Sample, details: bool
) -> Frames:
    """The L2GNN of each size, on sunspots with its forecasts (7.2), or on the lynx (7.1)."""
    if isinstance(sample, Sunspots):
        numbers = sunspot_numbers(data, seed, sample)
        y = _known(numbers, sample)
        added = sample.added_lags
    else:
        y = np.log10(between(data["lynx"], sample.first, sample.last))
        added = []
    lags = chosen_lags(y, sample, degree, added)
    fits, by_bic, sizes = grown(y, seed, network, lags, sample.pairs)
    frames = {"sizes": sizes}
    if details:
        selected = select_lags(tuple(y), sample.candidate_lags, degree)
        frames |= {"lags": lag_sets(selected)} | estimates_of(fits[sample.pairs], y, lags)
    frames = {name: frame.assign(series=y.name) for name, frame in frames.items()}
    if isinstance(sample, Sunspots):
        models = {
            "l2gnn": described(fits[sample.pairs], lags),
            "l2gnn_bic": described(by_bic, lags),
        }
        frames |= _forecasts(numbers, sample, models)
    return frames


def _size(model: Any, rows: Rows, lags: Lags, pairs: int) -> dict[str, object]:
    """The fit of one size; no pairs stands for the linear autoregression."""
    n = len(rows.y)
    k = model.n_parameters_
    return {
        "lags": spelt(lags),
        "pairs": pairs,
        "parameters": k,
        "sd": math.sqrt(model.ssr_ / n),
        "corrected_sd": math.sqrt(model.ssr_ / (n - k)) if n > k else math.nan,
        "bic": information_criterion("bic", model.ssr_, n, k),
        "ljung_box": ljung_box(rows.y - model.predict(rows.X), 10).pvalue,
        "largest": np.abs(model.pairs_.coef).max() if pairs else math.nan,
        "rounds": model.n_iter_ if pairs else 0,
        "converged": model.converged_ if pairs else True,
        "condition": model.stationarity(lags).condition if pairs else "",
    }


def lag_sets(selected: Mapping[str, Lags]) -> pd.DataFrame:
    """The lags that each criterion selects."""
    return pd.DataFrame({"criterion": list(selected), "lags": list(map(spelt, selected.values()))})


def estimates_of(model: Any, y: pd.Series, lags: Lags) -> Frames:
    """An L2GNN's parameters, and its fit in each period."""
    rows = on_lags(y, lags)
    estimates = model.parameter_table().reset_index()
    # The table numbers the columns of X, and readers want the lags.
    estimates["parameter"] = estimates["parameter"].str.replace(
        r"(?<=\[)\d+", lambda column: str(lags[int(column[0]) - 1]), regex=True
    )
    years = y.index.year[-len(rows.y) :]
    values = model.predict(rows.X)
    in_time = [
        pd.DataFrame({"year": years, "fitted": values, "pair": pair, "level": level})
        for pair, level in enumerate(model.activation_levels(rows.X).T, start=1)
    ]
    return {"parameters": estimates, "fits": pd.concat(in_time, ignore_index=True)}


def warm_up() -> None:
    """Compile the kernels."""
    X = np.random.default_rng(0).normal(size=(30, 2))
    for optimiser in ("projection", "alternating"):
        model = LinearLocalGlobalNetwork(1, n_directions=2, optimiser=optimiser, max_iter=2)
        model.fit(X, X[:, 0] ** 2).skeleton(1, X[0])
