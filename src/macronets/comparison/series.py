"""One series' part of a comparison, and the verdict on several."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from macronets.comparison.design import Design
from macronets.comparison.verdict import LEVEL, Verdict


class SeriesComparison(NamedTuple):
    """The tables of a `Comparison` for one series. `about` describes each model.

    `supplied` names the forecasts that came in a table. A stored comparison may lack the last three
    fields.
    """

    design: Design
    backtest: pd.DataFrame
    accuracy: pd.DataFrame
    forecasts: pd.DataFrame
    verdict: Verdict
    notes: list[str]
    about: dict[str, str]
    pairs: pd.DataFrame | None = None
    supplied: Sequence[str] = ()
    predictors_helped: bool | None = None

    @property
    def recommended(self) -> pd.DataFrame:
        """The recommended model's forecasts."""
        return self.forecasts[self.forecasts["recommended"]]


def benchmark_title(results: Sequence[SeriesComparison]) -> str:
    """What to call the benchmark of these series, of which only some may have predictors."""
    titles = {result.design.benchmark.title for result in results}
    return titles.pop() if len(titles) == 1 else "its benchmark"


def overall(results: Sequence[SeriesComparison]) -> str:
    """The verdict on a whole panel."""
    if len(results) == 1:
        return results[0].verdict.sentence
    count, benchmark = len(results), benchmark_title(results)
    wins = sum(result.verdict.winner is not None for result in results)
    sentence = f"No network beats {benchmark} on any of the {count} series."
    if wins:
        sentence = (
            f"A network beats {benchmark} on {wins} of {count} series, where chance alone could "
            f"give {LEVEL * count:.2g} on average."
        )
    helped = [r.predictors_helped for r in results if r.predictors_helped is not None]
    if helped:
        sentence += f" The predictors helped significantly on {sum(helped)} of {len(helped)}."
    return sentence
