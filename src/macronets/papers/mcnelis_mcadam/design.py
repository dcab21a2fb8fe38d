"""One index at one horizon: its sample, its origins and its real-time forecasts."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import pandas as pd

from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Forecaster
from macronets.papers.mcnelis_mcadam.indices import months
from macronets.papers.mcnelis_mcadam.phillips import (
    PhillipsCurve,
    as_past,
    phillips_variables,
    without_seasons,
)
from macronets.papers.mcnelis_mcadam.planted import PlantedCurve, Shape, step_for

Data = Mapping[str, pd.Series]


@dataclass(frozen=True)
class IndexDesign:
    """The settings of these names for one index.

    `curve` has the arguments of PhillipsCurve. `step` is the size of the threshold that `planted`
    asks for, which `doctored` finds.
    """

    index: str
    series: tuple[str, str]
    horizon: int
    start: str
    split: str
    end: str | None
    least_rows: int
    least_forecasts: float
    adjust_seasons: bool
    curve: dict[str, Any]
    planted: float | None = None
    planted_shape: Shape = "jump"
    step: float = 0.0

    def model(self, regressor: Any = None) -> PhillipsCurve:
        if self.step:
            return PlantedCurve(regressor, **self.curve, step=self.step, shape=self.planted_shape)
        return PhillipsCurve(regressor, **self.curve)

    def variables(self, data: Data) -> pd.DataFrame:
        """The months that the sample's rows need."""
        prices, unemployment = (data[name] for name in self.series)
        oldest = pd.Period(self.start, "M") - self.model().reach(self.horizon)
        if self.adjust_seasons:
            # The means come from months that precede every origin.
            known = max(pd.Period(self.split, "M") - 12, prices.index[0] + self.least_rows)
            prices = without_seasons(prices, oldest, known)
        found = phillips_variables(prices, unemployment).loc[str(oldest) : self.end]
        return found.loc[found.dropna().index.min() :] if self.curve["form"] == "levels" else found

    def targets(self, variables: pd.DataFrame) -> tuple[pd.Index, pd.Index]:
        """The months that the complete rows have as targets, and those that are forecast."""
        complete, origins = self.model().usable(as_past(variables), self.horizon, self.least_rows)
        dates = variables.index + self.horizon
        return dates[complete], dates[origins & (dates > self.split)]

    def placed(self, data: Data) -> Self:
        """If the series start too late for the sample, as many forecasts as early as they allow."""
        endless = replace(self, end=None, horizon=1)
        wanted = months(self.split, self.end) if self.end else 0
        dates = list(map(str, endless.targets(endless.variables(data))[1][:wanted]))
        within = sum(date <= str(self.end) for date in dates)
        too_few = within < min(self.least_forecasts * wanted, len(dates))
        return replace(self, end=dates[-1]) if too_few else self

    def doctored(self, data: Data) -> Self:
        """With the planted threshold, if one is asked for and there are months to forecast."""
        if self.planted is None:
            return self
        variables = self.variables(data)
        forecast = len(self.targets(variables)[1])
        if not forecast:
            return self
        curve = replace(self.model(), window=None)
        rows = curve.regression(as_past(variables), self.horizon)
        return replace(self, step=step_for(rows, self.planted_shape, forecast, self.planted))

    def forecasts(
        self, data: Data, models: Mapping[str, Forecaster], seed: int = 0, every: int = 1
    ) -> pd.DataFrame:
        """The backtest, with the column `index`. It is empty for a short series."""
        variables = self.variables(data)
        return self.backtest(variables, models, self.origins(variables)[::every], seed=seed)

    def origins(self, variables: pd.DataFrame) -> list[pd.Period]:
        return list(self.targets(variables)[1] - self.horizon)

    def backtest(
        self,
        variables: pd.DataFrame,
        models: Mapping[str, Forecaster],
        origins: list[pd.Period],
        **options: Any,
    ) -> pd.DataFrame:
        """Every model forecasts twelve-month inflation, with the other variables as predictors."""
        if not origins:
            return pd.DataFrame()
        y = variables["inflation"].rename(self.series[0])
        exog = variables.drop(columns="inflation")
        horizons = (self.horizon,)
        run = backtest(y, models, origins, horizons, exog=exog, delays=0, bounds=True, **options)
        return run.drop(columns="largest_change").assign(index=self.index)
