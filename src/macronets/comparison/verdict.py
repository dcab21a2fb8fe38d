"""Whether a network beats the benchmark, and whose forecasts to use."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.comparison.benchmark import Benchmark
from macronets.comparison.candidates import Candidate, name_of
from macronets.comparison.design import Design
from macronets.comparison.inference import least_origins
from macronets.forecasting.ensemble.forecasters import Ensemble
from macronets.forecasting.preprocessing.gaps import spread

LEVEL = 0.05
LEAST_GAIN = 0.01  # a test can single out a difference that is too small to matter
_PRINTS_AS_ZERO = 0.0005
_MANY_TIMES = 10


class Choice(NamedTuple):
    """The model whose forecasts to use, and a clause that says why."""

    model: str
    why: str


class Verdict(NamedTuple):
    """The sentence, the network that won if one did, and the model whose forecasts to use."""

    sentence: str
    winner: str | None
    recommended: str


def judged_horizons(design: Design) -> list[int]:
    """The horizon asked for, and one step, where a nonlinearity shows most.

    Against supplied forecasts, the longest and the shortest that they have.
    """
    horizons = design.benchmark.horizons or (1, design.horizon)
    return list(dict.fromkeys([horizons[-1], horizons[0]]))


def rmse_in_words(gain: float, benchmark: Benchmark) -> str:
    """`gain` is the share by which an RMSE is below the benchmark's."""
    if -_PRINTS_AS_ZERO < gain < LEAST_GAIN:
        return f"an RMSE within {LEAST_GAIN:.0%} of {benchmark.possessive}"
    if 1 - gain > _MANY_TIMES:
        return f"an RMSE over {_MANY_TIMES} times {benchmark.possessive}"
    return f"an RMSE {abs(gain):.1%} {'below' if gain > 0 else 'above'} {benchmark.possessive}"


def rounding(design: Design) -> float:
    """The size of errors that only reflect how the models' inputs are rounded."""
    return 1e-5 * spread(np.diff(design.y.to_numpy()))


def judge(
    design: Design,
    accuracy: pd.DataFrame,
    models: Mapping[str, Candidate],
    choice: Choice,
    findings: Sequence[str] = (),
) -> Verdict:
    """A model wins if its adjusted p-value is small and it is ahead of every benchmark.

    `findings` are further sentences, which come before that on the forecasts shown.
    """
    sentence, winner = _Evidence(design, accuracy, models).finding()
    shown = f"The forecasts shown are by {choice.model}, {choice.why}."
    return Verdict(" ".join([sentence, *findings, shown]), winner, choice.model)


class _Evidence:
    """The ranked models at each judged horizon, and the sentence that follows from them."""

    def __init__(
        self, design: Design, accuracy: pd.DataFrame, models: Mapping[str, Candidate]
    ) -> None:
        self._design = design
        self._ensemble = name_of(Ensemble, models)
        kinds = {name: model.kind for name, model in models.items()}
        kinds[design.benchmark.name] = "benchmark"
        ranked = accuracy.assign(
            kind=accuracy["model"].map(kinds),
            rmse=accuracy["rmse"].clip(rounding(design)),
        )
        horizons = judged_horizons(design)
        self._far = horizons[0]
        self._ranked = {h: ranked[ranked["horizon"] == h].set_index("model") for h in horizons}

    def finding(self) -> tuple[str, str | None]:
        """The sentence, and the network that won if one did."""
        far, benchmark = self._far, self._design.benchmark.full_title
        for horizon in self._ranked:
            winners = self._winners(horizon)
            if (winners["kind"] == "network").any():
                best = _first(winners, "network")
                return self._win(best, benchmark), str(best.name)
        rivals = self._ranked[far][self._ranked[far]["kind"] != "benchmark"]
        if rivals.empty:
            return f"No network was scored against {benchmark}.", None
        if list(rivals.index) == [self._ensemble]:
            alone = f"{self._ahead(far)} {self._ensemble} has {self._rmse(rivals.iloc[0])}"
            return f"No network was scored by itself; {alone}.", None
        return f"No network beats {benchmark}{self._why_not(rivals.iloc[0])}.", None

    def _significant(self, horizon: int) -> pd.DataFrame:
        """The models that beat the benchmark, at a level that is split between the horizons."""
        ranked = self._ranked[horizon]
        return ranked[ranked["adjusted_pvalue"] < LEVEL / len(self._ranked)]

    def _winners(self, horizon: int) -> pd.DataFrame:
        significant = self._significant(horizon)
        benchmark = _first(self._ranked[horizon], "benchmark")
        return significant[significant["rmse"] <= (1 - LEAST_GAIN) * benchmark["rmse"]]

    def _win(self, best: pd.Series, benchmark: str) -> str:
        horizon, far = best["horizon"], self._far
        sentence = (
            f"A network beats {benchmark} {self._ahead(horizon)}: {best.name} has "
            f"{self._rmse(best)}, which is significant after allowing for all the models tried"
        )
        if horizon == far:
            return f"{sentence}."
        return f"{sentence}; {self._ahead(far)} the evidence is not enough."

    def _why_not(self, rival: pd.Series) -> str:
        """The end of the sentence that no network wins. `rival` leads at the longest horizon."""
        far = self._far
        for horizon in self._ranked:
            if len(winners := self._winners(horizon)):
                best = winners.iloc[0]
                return f", but {best.name} does {self._ahead(horizon)}, with {self._rmse(best)}"
        if self._design.benchmark.is_supplied:
            if np.isnan(rival["adjusted_pvalue"]) and self._gain(rival):
                dates = f"the shared dates ({rival['origins']})"
                return f": {dates} are too few for a test {self._ahead(far)}"
        elif rival["origins"] < least_origins(far):
            test = f"a test {self._ahead(far)}, which needs {least_origins(far)}"
            return f": the origins are too few for {test}"
        for horizon, ranked in self._ranked.items():
            significant = self._significant(horizon)
            if len(significant) and self._gain(best := significant.iloc[0]) >= LEAST_GAIN:
                return (
                    f" and the other benchmarks: {self._ahead(horizon)} {best.name} has "
                    f"{self._rmse(best)}, but {_first(ranked, 'benchmark').name} does about as "
                    "well or better"
                )
        doubt = ", which could be chance" if self._gain(rival) >= LEAST_GAIN else ""
        return f": {self._ahead(far)} the best rival, {rival.name}, has {self._rmse(rival)}{doubt}"

    def _gain(self, model: pd.Series) -> float:
        """The share by which a model's RMSE is below the benchmark's."""
        theirs = self._ranked[model["horizon"]].at[self._design.benchmark.name, "rmse"]
        return float(1 - model["rmse"] / theirs) if theirs else 0.0

    def _rmse(self, model: pd.Series) -> str:
        benchmark = self._design.benchmark
        dates = f" on {model['origins']} shared dates" if benchmark.is_supplied else ""
        return rmse_in_words(self._gain(model), benchmark) + dates

    def _ahead(self, horizon: int) -> str:
        return f"{self._design.steps(horizon)} ahead"


def _first(ranked: pd.DataFrame, kind: str) -> pd.Series:
    return ranked[ranked["kind"] == kind].iloc[0]
