"""One series' part of a comparison."""

import math
from typing import NamedTuple

import pandas as pd

from macronets.comparison.design import Design
from macronets.comparison.text import aligned, printed, readable
from macronets.comparison.verdict import Verdict


class Outcome(NamedTuple):
    """One series' part of a comparison. `about` describes each model."""

    design: Design
    backtest: pd.DataFrame
    accuracy: pd.DataFrame
    forecasts: pd.DataFrame
    verdict: Verdict
    notes: list[str]
    about: dict[str, str]

    def ranking(self, horizon: int | None = None) -> pd.DataFrame:
        """The models at one horizon, the longest by default, as text for reading."""
        rows = self.accuracy[self.accuracy["horizon"] == (horizon or self.design.horizon)]
        size = rows["rmse"].min()
        decimals = 3 - math.floor(math.log10(size)) if size > 0 else 0
        number = f"{{:.{max(decimals, 0)}f}}" if -5 < decimals < 8 else "{:.3e}"
        return pd.DataFrame(
            {
                "model": rows["model"],
                "RMSE": rows["rmse"].map(number.format),
                "MAE": rows["mae"].map(number.format),
                "ratio": rows["ratio_to_ar"].map(_three_decimals),
                "DM p": rows["dm_pvalue"].map(_three_decimals),
                "adj. p": rows["adjusted_pvalue"].map(_three_decimals),
                "MCS": rows["in_mcs"].map({True: "in", False: "out"}),
                "failed": rows["failures"].astype(str),
                "insane": rows["insane"].astype(str),
            }
        )

    @property
    def shown(self) -> pd.DataFrame:
        """The recommended model's forecasts."""
        return self.forecasts[self.forecasts["recommended"]]

    def outlook(self) -> dict[str, pd.DataFrame]:
        """Those forecasts as text."""
        return readable(self.shown)

    def summary(self) -> str:
        """The ranked table, the forecasts and the notes."""
        design = self.design
        return "\n".join(
            [
                f"{design.name}: accuracy {design.steps(design.horizon)} ahead",
                aligned(self.ranking()),
                "",
                printed(f"Forecasts by {self.verdict.recommended}", self.shown),
                "",
                design.describe(),
                *self.notes,
            ]
        )


def _three_decimals(value: float) -> str:
    return "" if math.isnan(value) else "<0.001" if value < 0.001 else f"{value:.3f}"
