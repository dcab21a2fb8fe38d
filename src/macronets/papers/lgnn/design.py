"""The samples, lag sets and forecasters of section 7."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct, Past
from macronets.forecasting.lags import Rows, complete_rows, lag_matrix, shifted
from macronets.models.bayesian_network import BayesianNetwork
from macronets.models.linear import LeastSquares
from macronets.models.local_global.network import LinearLocalGlobalNetwork
from macronets.models.ncstar import NCSTAR
from macronets.models.selection.polynomial import best_subsets
from macronets.models.stochastic_network import StochasticNetwork
from macronets.models.threshold import ThresholdAutoregression
from macronets.papers.lgnn import settings
from macronets.seeds import derive_seed


@dataclass
class OnLags(Direct):
    """`Direct` on some of the lags only."""

    kept: Sequence[int] = ()

    def inputs(self, past: Past, horizon: int) -> FloatArray:
        return super().inputs(past, horizon)[:, [lag - 1 for lag in self.kept]]


def on_lags(regressor: Any, lags: Sequence[int]) -> OnLags:
    """A one-step forecaster that uses every row which its own lags allow."""
    if not lags:
        raise InputError("the lag selection kept no lag, so there is no model to estimate")
    return OnLags(regressor, max(lags), kept=tuple(lags))


def between(series: pd.Series, first: str, last: str) -> pd.Series:
    """The series over these years, all of which it must have."""
    part = series.reindex(pd.period_range(first, last, freq="Y"))
    if part.isna().any():
        raise InputError(f"{series.name} has no value for {part.index[part.isna()][0]}")
    return part


def square_root(numbers: pd.Series) -> pd.Series:
    """Tong's transformation of the sunspot number, 2 (sqrt(1 + N) - 1)."""
    return 2 * (np.sqrt(1 + numbers) - 1)


def regression(y: pd.Series, lags: Sequence[int]) -> Rows:
    """y on these of its lags."""
    values = y.to_numpy()
    inputs = lag_matrix(values, max(lags))[:, [lag - 1 for lag in lags]]
    return complete_rows(inputs, shifted(values, 1))


def select_lags(y: pd.Series, candidates: int, degree: int) -> dict[str, list[int]]:
    """The lags that "bic" and "aic" choose by a polynomial of this degree (section 6.1)."""
    rows = regression(y, range(1, candidates + 1))
    chosen = best_subsets(rows.X, rows.y, degree, ("bic", "aic"))
    return {name: [column + 1 for column in columns] for name, columns in chosen.items()}


def fit_seed(y: pd.Series, seed: int) -> int:
    """The seed that `Sunspots.forecasts` gives a model estimated on y."""
    return derive_seed(seed, y.name, y.index[-1], "")


def fit_network(
    y: pd.Series, lags: Sequence[int], pairs: int | None, network: settings.Network, seed: int
) -> LinearLocalGlobalNetwork:
    """The L2GNN on y. Under one seed, each size starts from the estimates of the size below."""
    rows = regression(y, lags)
    model = LinearLocalGlobalNetwork(pairs, **dict(network), random_state=fit_seed(y, seed))
    return model.fit(rows.X, rows.y)


class Sunspots:
    """The forecast comparison of section 7.2. Lags are chosen on the estimation sample alone."""

    def __init__(self, series: pd.Series, sunspots: settings.Sunspots, degree: int) -> None:
        self.settings = sunspots
        self.numbers = between(series, sunspots.first, sunspots.last)
        self.y = square_root(self.numbers)
        self.known = self.y.loc[: sunspots.estimation_last]
        self.selected = select_lags(self.known, sunspots.candidate_lags, degree)
        self.lags = sorted({*self.selected["bic"], *sunspots.added_lags})

    def models(self, network: settings.Network, rivals: settings.Rivals) -> dict[str, OnLags]:
        """The columns of Table 1, and the L2GNN of the size that the BIC chooses."""
        candidates, ann = self.settings.candidate_lags, rivals.bayesian_ann
        tong = ThresholdAutoregression(**dict(rivals.setar_tong))
        chen = ThresholdAutoregression(**dict(rivals.setar_chen))
        search = {key: value for key, value in network if key in NCSTAR().get_params()}
        pairs = self.settings.pairs
        specified = {
            "l2gnn": (LinearLocalGlobalNetwork(pairs, **dict(network)), self.lags),
            "l2gnn_bic": (LinearLocalGlobalNetwork(**dict(network)), self.lags),
            "bayesian_ann": (BayesianNetwork(ann.hidden_units), range(1, ann.lags + 1)),
            "setar_tong": (tong, range(1, max(tong.delay or 1, *(tong.orders or ())) + 1)),
            "setar_chen": (chen, range(1, candidates + 1)),
            "ar": (LeastSquares(), select_lags(self.known, candidates, 1)["bic"]),
            "snn": (StochasticNetwork(**dict(rivals.snn)), self.lags),
            "ncstar": (NCSTAR(**search, **dict(rivals.ncstar)), self.lags),
        }
        return {name: on_lags(*pair) for name, pair in specified.items()}

    def forecasts(self, models: Mapping[str, OnLags], seed: int) -> pd.DataFrame:
        """One-step forecasts from fixed coefficients, as sunspot numbers."""
        frame = backtest(
            self.y,
            models,
            slice(self.known.index[-1], self.y.index[-2]),
            respecify_every=None,
            refit_every=None,
            seed=seed,
            share_seed=True,
        )
        # The plain inverse, without a correction for bias, gives the published AR and Tong columns.
        numbers = self.numbers.set_axis(self.numbers.index.astype(str))
        return frame.assign(
            forecast=(frame["forecast"] / 2 + 1) ** 2 - 1, actual=frame["date"].map(numbers)
        )


def log_lynx(series: pd.Series, lynx: settings.Sample) -> pd.Series:
    """The base-10 logarithm of the lynx trapped, over the sample."""
    return np.log10(between(series, lynx.first, lynx.last))
