"""The Phillips curve of eq. 1 for one index, and its real-time forecasts."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from macronets.arrays import BoolArray
from macronets.errors import InputError
from macronets.forecasting.backtest import COLUMNS, backtest
from macronets.forecasting.forecasters import Direct, Forecaster, NoChange, Past
from macronets.forecasting.lags import shifted
from macronets.models.lag_search import LagSearch
from macronets.models.linear import LeastSquares
from macronets.models.thick import ThickModel
from macronets.periods import frequency


def _monthly(series: pd.Series) -> pd.Series:
    if frequency(series.index) != "M":
        raise InputError(f"{series.name} must be monthly for McNelis and McAdam's design")
    return series


def inflation(prices: pd.Series) -> pd.Series:
    """100 ln(P_t / P_(t-12)): eq. 2 with h = 12."""
    if (_monthly(prices) <= 0).any():
        raise InputError(f"{prices.name} must be a price index, but has values of zero or less")
    return 100 * np.log(prices).diff(12)


@dataclass(frozen=True)
class Design:
    """One index, its sample and its models.

    The targets run from `start` to `end`, or to the end of the data if that is None; their lags
    may be older. The first month forecast is the one after `split`, at either horizon, provided
    that `least_rows` complete rows are known at its origin.
    """

    index: str
    prices: str
    unemployment: str
    start: str
    split: str
    end: str | None
    max_lags: Mapping[str, int]
    least_rows: int
    thick: Mapping[str, Any]

    def variables(self, data: Mapping[str, pd.Series], horizon: int) -> pd.DataFrame:
        """Inflation and the change in unemployment, over the span in which both are known."""
        both = pd.DataFrame({"inflation": inflation(data[self.prices])})
        both["unemployment"] = _monthly(data[self.unemployment]).diff()
        oldest = pd.Period(self.start, "M") - (horizon + max(self.max_lags.values()) - 1)
        both = both.loc[str(oldest) : self.end]
        known = both.dropna().index
        return both.loc[known[0] : known[-1]] if len(known) else both.iloc[:0]

    def lag_search(self, estimator: Any = None) -> LagSearch:
        """Hannan-Quinn on the linear model, whose lags `estimator` inherits."""
        blocks = (self.max_lags["inflation"], self.max_lags["unemployment"])
        return LagSearch(estimator, blocks, "hq", None if estimator is None else LeastSquares())

    def direct(self, estimator: Any = None) -> Direct:
        """The forecaster for a regressor; least squares by default."""
        lags = self.max_lags["inflation"], self.max_lags["unemployment"]
        return Direct(self.lag_search(estimator), *lags)

    def models(self) -> dict[str, Forecaster]:
        """The paper's two models and the random walk."""
        thick = self.direct(ThickModel(**self.thick))
        return {"random_walk": NoChange(), "linear": self.direct(), "thick": thick}

    def complete(self, variables: pd.DataFrame, horizon: int) -> BoolArray:
        """For each month, whether its inputs and the target `horizon` months later are known."""
        past = as_past(variables)
        total = self.direct().inputs(past, horizon).sum(axis=1) + shifted(past.y, horizon)
        return np.asarray(np.isfinite(total))

    def origins(self, variables: pd.DataFrame, horizon: int) -> list[pd.Period]:
        """The origins whose target is in the forecast period, and that have enough rows."""
        complete = self.complete(variables, horizon)
        rows_known = shifted(np.cumsum(complete, dtype=float), -horizon)
        wanted = variables.index + horizon > pd.Period(self.split, "M")
        return list(variables.index[wanted & complete & (rows_known >= self.least_rows)])

    def forecasts(self, data: Mapping[str, pd.Series], horizon: int, seed: int) -> pd.DataFrame:
        """The three models' backtest, with the column `index`. It is empty for a short series."""
        variables = self.variables(data, horizon)
        origins = self.origins(variables, horizon)
        if not origins:
            return pd.DataFrame(columns=[*COLUMNS, "last", "index"])
        y, exog = variables["inflation"].rename(self.prices), variables[["unemployment"]]
        run = backtest(
            y, self.models(), origins, (horizon,), exog=exog, delays=0, seed=seed, bounds=True
        )
        names = {"lags_0": "inflation_lags", "lags_1": "unemployment_lags"}
        return run.drop(columns="largest_change").rename(columns=names).assign(index=self.index)


def as_past(variables: pd.DataFrame) -> Past:
    """The whole of `Design.variables` as a forecaster sees it."""
    return Past(variables["inflation"].to_numpy(), variables[["unemployment"]].to_numpy())
