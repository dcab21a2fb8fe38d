"""One series' part of a comparison."""

from typing import NamedTuple

import pandas as pd

from macronets.comparison.design import Design
from macronets.comparison.verdict import Verdict


class SeriesComparison(NamedTuple):
    """The three tables of a `Comparison` for one series. `about` describes each model."""

    design: Design
    backtest: pd.DataFrame
    accuracy: pd.DataFrame
    forecasts: pd.DataFrame
    verdict: Verdict
    notes: list[str]
    about: dict[str, str]

    @property
    def recommended(self) -> pd.DataFrame:
        """The recommended model's forecasts."""
        return self.forecasts[self.forecasts["recommended"]]
