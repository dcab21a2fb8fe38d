"""The two-step procedure on each currency (section 3.3), with parameters fixed in the test days."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct
from macronets.models.two_step import ElmanNetwork, FeedforwardNetwork
from macronets.papers.kuan_liu.names import KINDS, NAMED, model_name, parts_of
from macronets.papers.kuan_liu.sample import changes, hold_out
from macronets.papers.kuan_liu.settings import Networks, Sample


@dataclass(frozen=True)
class Procedure:
    """The `networks` section of the settings, and the seed."""

    seed: int
    lags: Sequence[int]
    hidden_units: Sequence[int]
    selected: int
    starts: int
    burn_in: int
    common_days: bool
    standardize: bool
    max_iter: int
    tol: float

    def skipped(self, lags: int) -> int:
        """The errors that PSC leaves out (footnote 1), after the `lags` days that have none."""
        return self.burn_in + (2 * max(self.lags) - lags if self.common_days else lags)

    def forecasters(self, models: Iterable[str], refine: bool) -> dict[str, Direct]:
        """The networks by name. The backtest seeds by name, so each repeats the same first step."""
        return {model: self._forecaster(*parts_of(model), refine) for model in models}

    def _forecaster(self, kind: str, lags: int, units: int, refine: bool) -> Direct:
        network = (ElmanNetwork if kind == "recurrent" else FeedforwardNetwork)(
            units,
            starts=self.starts,
            burn_in=self.skipped(lags),
            refine=refine,
            standardize=self.standardize,
            max_iter=self.max_iter,
            tol=self.tol,
        )
        return Direct(network, lags)

    def rank(self, y: pd.Series, days: int) -> pd.DataFrame:
        """Step 1: every candidate's PSC when `days` are held out, and its rank in its kind."""
        models = [model_name(*parts) for parts in product(KINDS, self.lags, self.hidden_units)]
        origin = y.index[-days - 1]
        grid = backtest(y, self.forecasters(models, refine=False), [origin], seed=self.seed)
        grid = grid[["model", "lags", "hidden_units", "psc"]].assign(
            kind=[parts_of(model)[0] for model in grid["model"]],
            variance=[np.var(y.to_numpy()[n + self.skipped(n) : -days]) for n in grid["lags"]],
            test_days=days,
        )
        grid = grid.sort_values(["kind", "psc", "lags", "hidden_units"], ignore_index=True)
        return grid.assign(rank=grid.groupby("kind").cumcount() + 1)

    def forecast(
        self, y: pd.Series, days: int, ranks: Mapping[str, int], estimator: str
    ) -> pd.DataFrame:
        """Test forecasts from the "recursive" or the "nls" estimates of the networks in `ranks`."""
        models = self.forecasters(ranks, refine=estimator == "nls")
        run = hold_out(y, models, days, self.seed)
        return run.assign(estimator=estimator, rank=run["model"].map(ranks))

    def study(
        self, y: pd.Series, currency: str, test_days: Sequence[int], estimators: Sequence[str]
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The forecasts and the PSC of one currency. Rank 0 is a named network not selected."""
        runs, grids = [], []
        for days in test_days:
            grids.append(grid := self.rank(y, days))
            best = grid[grid["rank"] <= self.selected]
            ranks = dict.fromkeys(named_networks(currency), 0)
            ranks |= dict(zip(best["model"], best["rank"], strict=True))
            runs += [self.forecast(y, days, ranks, estimator) for estimator in estimators]
        forecasts, psc = (pd.concat(frames, ignore_index=True) for frames in (runs, grids))
        return forecasts.assign(currency=currency), psc.assign(currency=currency)


def named_networks(currency: str) -> list[str]:
    """The networks of Table VII for a currency."""
    return [model for model in NAMED.get(currency, ()) if parts_of(model)[0] in KINDS]


def run_networks(
    data: Mapping[str, pd.Series],
    seed: int,
    currencies: Mapping[str, str],
    sample: Sample,
    test_days: Sequence[int],
    networks: Networks,
) -> dict[str, pd.DataFrame]:
    """The job behind Tables I to V."""
    procedure = Procedure(seed, **dict(networks))
    studies = [
        procedure.study(changes(data[name], **dict(sample)), code, test_days, ("recursive", "nls"))
        for code, name in currencies.items()
    ]
    forecasts, psc = (pd.concat(part, ignore_index=True) for part in zip(*studies, strict=True))
    return {"forecasts": forecasts, "psc": psc}


def warm_up() -> None:
    """Compile the kernels."""
    X = np.random.default_rng(0).normal(size=(12, 2))
    ElmanNetwork(max_iter=1, random_state=0).fit(X, X.sum(axis=1))
