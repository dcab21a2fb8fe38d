"""The out-of-sample statistics of section 3.4.2."""

from dataclasses import dataclass

import pandas as pd

from macronets.statistics.accuracy import diebold_mariano, rmse
from macronets.statistics.result import HypothesisTest

CORRECTIONS = range(1, 6)  # DM-1 to DM-5
LEVEL = 0.10  # at which section 4 calls a gain significant


@dataclass(frozen=True)
class Race:
    """One index at one horizon: a row for each month, with `actual`, `last` and each model."""

    months: pd.DataFrame
    horizon: int

    @property
    def span(self) -> str:
        """The months forecast."""
        return f"{self.months.index[0]} to {self.months.index[-1]}"

    def errors(self, model: str) -> pd.Series:
        """Outcomes less forecasts."""
        return self.months["actual"] - self.months[model]

    def rmse(self, model: str) -> float:
        """The paper's RMSQ."""
        return rmse(self.errors(model))

    def ratio(self, model: str = "thick", rival: str = "linear") -> float:
        """One RMSE over another."""
        return self.rmse(model) / self.rmse(rival)

    def test(self, correction: int, rival: str = "linear") -> HypothesisTest:
        """DM-k on absolute errors; a small p-value favours the thick model.

        It uses k autocovariances beyond the h - 1 that overlapping errors call for, and past one
        month the correction of Harvey, Leybourne and Newbold. Equal weights can make the variance
        negative, and then Bartlett's are used.
        """
        return diebold_mariano(
            self.errors("thick"),
            self.errors(rival),
            power=1,
            horizon=self.horizon,
            lags=self.horizon - 1 + correction,
            small_sample=self.horizon > 1,
            alternative="less",
            fall_back=True,
        )

    def least_pvalue(self) -> float:
        """The smallest of DM-1 to DM-5: section 4 counts a gain that any of them finds."""
        return float(pd.Series([self.test(k).pvalue for k in CORRECTIONS]).min())


def races(forecasts: pd.DataFrame, horizon: int) -> dict[str, Race]:
    """The forecasts at one horizon, by index."""
    if forecasts.empty:
        return {}
    found = {}
    for index, run in forecasts[forecasts["horizon"] == horizon].groupby("index", sort=False):
        wide = run.pivot(index="date", columns="model", values="forecast")
        found[index] = Race(wide.join(run.groupby("date")[["actual", "last"]].first()), horizon)
    return found
