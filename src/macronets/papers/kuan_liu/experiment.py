"""The two-step procedure on each currency (section 3.3), with parameters fixed in the test days.

One recursive Newton pass gives each candidate its predictive stochastic complexity (PSC), the mean
square of the pass's one-step errors. Nonlinear least squares then refines the best of each kind.
The paper bounds the feedback weights by 4/q and gives no device, so we clip them at 0.999 times
that, the starting draws included.

Least squares has no penalty, so a fit can be steep at the edge of the data. On Verbeek's prices the
pound's rise on 1984-09-21 exceeds any before it in the sample. Fits with one lag extrapolate from
it, and their next forecast can explode. Table I shows no such day.

The library's defaults suit any series and differ from the paper's: its networks standardise their
data, start the inverse of the Newton matrix and use our own solver, `PSCSearch` judges all
candidates on the same days, `ARMA` has a constant, and its sign tests count a zero as a fall.

In the frame `forecasts`, `estimator` is "recursive", "nls" or, for ARMA, "ml". `rank` is the PSC
rank of a selected network and 0 for any other model, so a named network that the search also
selects appears under both. The model drift_0_0 is the in-sample mean. `psc` has every candidate.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from macronets.forecasting.arma import fit_orders
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct, Forecast, Past
from macronets.models.two_step import ElmanNetwork, FeedforwardNetwork
from macronets.papers.kuan_liu.names import KINDS, SINGLED_OUT, TABLES, model_name, parts_of
from macronets.papers.kuan_liu.sample import Data, changes, hold_out
from macronets.papers.kuan_liu.settings import Named, Networks, Sample

Frames = dict[str, pd.DataFrame]
# A currency's code, its changes, and those of the other currencies if they are inputs.
Inputs = tuple[str, pd.Series, pd.DataFrame | None]
_PASSED_ON = {"starts", "standardize", "max_iter", "tol", "solver", "newton_start"}


@dataclass
class TwoStep:
    """A network's forecasts at consecutive origins, with the first step's as `recursive`.

    The backtest seeds by name, so a network takes the same first step wherever it is fitted.
    """

    model: str
    networks: Networks
    refine: bool = True

    @property
    def reads_exog(self) -> bool:
        """Whether the other currencies are inputs."""
        return self.networks.other_lags > 0

    def __deepcopy__(self, memo: dict[int, object]) -> "TwoStep":
        """The backtest copies each model before it is fitted. The copies can share the settings."""
        return TwoStep(self.model, self.networks, self.refine)

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        kind, self._lags, units = parts_of(self.model)
        network = (ElmanNetwork if kind == "recurrent" else FeedforwardNetwork)(
            units,
            burn_in=self.networks.skipped(self.networks.depth(self._lags)),
            refine=self.refine,
            random_state=seed,
            **self.networks.model_dump(include=_PASSED_ON),
        )
        X, y, _ = Direct(network, self._lags, self.networks.other_lags).rows(past, 1)
        self._follow = network.fit(X, y).follower()
        self._details = network.details(X) | {"lags": self._lags}

    def refit(self, past: Past) -> None:
        raise NotImplementedError("the paper keeps its estimates through the test days")

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        inputs = past.y[: -self._lags - 1 : -1]
        if self.reads_exog:
            latest_first = past.exog[: -self.networks.other_lags - 1 : -1]
            inputs = np.append(inputs, latest_first.T)
        recursive, final = self._follow(inputs[None])[0].tolist()
        return [Forecast(final, self._details | {"recursive": recursive})]


def search(
    y: pd.Series, days: int, networks: Networks, seed: int, others: pd.DataFrame | None = None
) -> pd.DataFrame:
    """Step 1: every candidate's PSC when `days` are held out, and its rank in its kind."""
    names = (model_name(*parts) for parts in product(KINDS, networks.lags, networks.hidden_units))
    models = {name: TwoStep(name, networks, refine=False) for name in names}
    grid = backtest(y, models, [y.index[-days - 1]], exog=others, seed=seed)
    known = y.to_numpy()[:-days]
    depths = [networks.depth(lags) for lags in grid["lags"]]
    grid = grid[["model", "lags", "hidden_units", "psc"]].assign(
        kind=[parts_of(model)[0] for model in grid["model"]],
        variance=[np.var(known[n + networks.skipped(n) :]) for n in depths],
    )
    grid = grid.sort_values(["kind", "psc", "lags", "hidden_units"], ignore_index=True)
    return grid.assign(test_days=days, rank=grid.groupby("kind").cumcount() + 1)


def forecasts(
    y: pd.Series,
    days: int,
    ranks: Mapping[str, int],
    networks: Networks,
    seed: int,
    others: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The test forecasts of the networks in `ranks`, after each of the two steps."""
    run = hold_out(y, {model: TwoStep(model, networks) for model in ranks}, days, seed, others)
    first = run.pop("recursive")
    run = run.assign(test_days=days, rank=run["model"].map(ranks), estimator="nls")
    return pd.concat([run.assign(forecast=first, estimator="recursive"), run])


def with_inputs(
    data: Data,
    seed: int,
    currencies: list[str],
    sample: Sample,
    test_days: list[int],
    networks: Networks,
) -> Iterator[Inputs]:
    """Each currency's changes, with those of the paper's other currencies if they are inputs."""
    codes = list(TABLES.values()) if networks.other_lags else []
    inputs = pd.DataFrame(dict(changes(data, seed, codes, sample, test_days)))
    for code, y in changes(data, seed, currencies, sample, test_days):
        if not networks.other_lags:
            yield code, y, None
            continue
        others = inputs.drop(columns=code, errors="ignore")
        # A currency that has no quote on one of y's days has not changed.
        yield code, y, others.reindex(y.index).fillna(0.0)


def _stacked(**frames: list[pd.DataFrame]) -> Frames:
    return {name: pd.concat(some, ignore_index=True) for name, some in frames.items() if some}


def run_networks(
    data: Data,
    seed: int,
    currencies: list[str],
    sample: Sample,
    test_days: list[int],
    networks: Networks,
) -> Frames:
    """The whole procedure, on which the claims are judged."""
    series = with_inputs(data, seed, currencies, sample, test_days, networks)
    return selected_networks(series, seed, test_days, networks)


def selected_networks(
    series: Iterable[Inputs], seed: int, test_days: Sequence[int], networks: Networks
) -> Frames:
    """Every candidate's PSC, and the forecasts of the best of each kind."""
    runs = []
    grids = []
    for (code, y, others), days in product(series, test_days):
        grid = search(y, days, networks, seed, others).assign(currency=code)
        grids.append(grid)
        best = grid[grid["rank"] <= networks.selected].set_index("model")["rank"].to_dict()
        runs.append(forecasts(y, days, best, networks, seed, others).assign(currency=code))
    return _stacked(forecasts=runs, psc=grids)


def run_named(
    data: Data,
    seed: int,
    currencies: list[str],
    sample: Sample,
    test_days: list[int],
    networks: Networks,
    named: list[Named],
) -> Frames:
    """The networks that Tables I to V and VII name, without a search. Their `rank` is 0."""
    series = with_inputs(data, seed, currencies, sample, test_days, networks)
    return named_networks(series, seed, test_days, networks, named)


def named_networks(
    series: Iterable[Inputs],
    seed: int,
    test_days: Sequence[int],
    networks: Networks,
    named: Sequence[Named],
) -> Frames:
    """The forecasts of the networks that are named for each currency's code."""
    runs = []
    for (code, y, others), days in product(series, test_days):
        models = [m for m in SINGLED_OUT.get(code, ()) if parts_of(m)[0] in KINDS]
        for row in (row for row in named if (row.currency, row.test_days) == (code, days)):
            models += [model_name(kind, *size) for kind in KINDS for size in getattr(row, kind)]
        if ranks := dict.fromkeys(models, 0):
            runs.append(forecasts(y, days, ranks, networks, seed, others).assign(currency=code))
    return _stacked(forecasts=runs)


def warm_up() -> None:
    """Compile the kernels."""
    X = np.random.default_rng(0).normal(size=(12, 2))
    for network in (FeedforwardNetwork, ElmanNetwork):
        network(max_iter=1, random_state=0).fit(X, X.sum(axis=1)).follower()(X)
    FeedforwardNetwork(max_iter=1, solver="minpack", random_state=0).fit(X, X.sum(axis=1))
    fit_orders(X[:, 0], 1, 0)
