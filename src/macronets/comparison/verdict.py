"""Whether a network beats the AR, and whose forecasts to use."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.comparison.candidates import AR, DIRECT_AR, Candidate, name_of
from macronets.comparison.design import Design
from macronets.comparison.inference import least_origins
from macronets.forecasting.ensemble.forecasters import Ensemble
from macronets.forecasting.preprocessing.gaps import spread

LEVEL = 0.05
LEAST_GAIN = 0.01  # a test can single out a difference that is too small to matter
_PRINTS_AS_ZERO = 0.0005


class Choice(NamedTuple):
    """The model whose forecasts to use, and a clause that says why."""

    model: str
    why: str


class Verdict(NamedTuple):
    """The sentence, the network that won if one did, and the model whose forecasts to use."""

    sentence: str
    winner: str | None
    recommended: str


def reference_of(design: Design) -> str:
    """The linear model that knows all that the networks know."""
    return AR if design.exog is None else DIRECT_AR


def judged_horizons(design: Design) -> list[int]:
    """The horizon asked for, and one step, where a nonlinearity shows most."""
    return list(dict.fromkeys([design.horizon, 1]))


def rounding(design: Design) -> float:
    """The size of errors that only reflect how the models' inputs are rounded."""
    return 1e-5 * spread(np.diff(design.y.to_numpy()))


def judge(
    design: Design, accuracy: pd.DataFrame, models: Mapping[str, Candidate], choice: Choice
) -> Verdict:
    """A model wins if its adjusted p-value is small and it is ahead of every benchmark."""
    sentence, winner = _Evidence(design, accuracy, models).finding()
    shown = f"The forecasts shown are by {choice.model}, {choice.why}."
    return Verdict(f"{sentence} {shown}", winner, choice.model)


class _Evidence:
    """The ranked models at each judged horizon, and the sentence that follows from them."""

    def __init__(
        self, design: Design, accuracy: pd.DataFrame, models: Mapping[str, Candidate]
    ) -> None:
        self._design = design
        self._ensemble = name_of(Ensemble, models)
        ranked = accuracy.assign(
            kind=[models[name].kind for name in accuracy["model"]],
            rmse=accuracy["rmse"].clip(rounding(design)),
        )
        horizons = judged_horizons(design)
        self._ranked = {h: ranked[ranked["horizon"] == h].set_index("model") for h in horizons}

    def finding(self) -> tuple[str, str | None]:
        """The sentence, and the network that won if one did."""
        far = self._design.horizon
        ar = "the AR" if self._design.exog is None else "the AR with the same exogenous variables"
        for horizon in self._ranked:
            winners = self._winners(horizon)
            if (winners["kind"] == "network").any():
                best = _first(winners, "network")
                return self._win(best, ar), str(best.name)
        rivals = self._ranked[far][self._ranked[far]["kind"] != "benchmark"]
        if rivals.empty:
            return "No network was scored.", None
        if list(rivals.index) == [self._ensemble]:
            alone = f"{self._ahead(far)} {self._ensemble} has {self._rmse(rivals.iloc[0])}"
            return f"No network was scored by itself; {alone}.", None
        return f"No network beats {ar}{self._why_not(rivals.iloc[0])}.", None

    def _significant(self, horizon: int) -> pd.DataFrame:
        """The models that beat the AR, at a level that is split between the horizons."""
        ranked = self._ranked[horizon]
        return ranked[ranked["adjusted_pvalue"] < LEVEL / len(self._ranked)]

    def _winners(self, horizon: int) -> pd.DataFrame:
        significant = self._significant(horizon)
        benchmark = _first(self._ranked[horizon], "benchmark")
        return significant[significant["rmse"] <= (1 - LEAST_GAIN) * benchmark["rmse"]]

    def _win(self, best: pd.Series, ar: str) -> str:
        horizon, far = best["horizon"], self._design.horizon
        sentence = (
            f"A network beats {ar} {self._ahead(horizon)}: {best.name} has {self._rmse(best)}, "
            "which is significant after allowing for all the models tried"
        )
        if horizon == far:
            return f"{sentence}."
        return f"{sentence}; {self._ahead(far)} the evidence is not enough."

    def _why_not(self, rival: pd.Series) -> str:
        """The end of the sentence that no network wins. `rival` leads at the longest horizon."""
        far = self._design.horizon
        for horizon in self._ranked:
            if len(winners := self._winners(horizon)):
                best = winners.iloc[0]
                return f", but {best.name} does {self._ahead(horizon)}, with {self._rmse(best)}"
        if rival["origins"] < least_origins(far):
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
        """The share by which a model's RMSE is below that of the AR that knows as much."""
        errors = self._ranked[model["horizon"]]["rmse"]
        linear = errors.get(reference_of(self._design), errors[AR])
        return float(1 - model["rmse"] / linear) if linear else 0.0

    def _rmse(self, model: pd.Series) -> str:
        gain = self._gain(model)
        if -_PRINTS_AS_ZERO < gain < LEAST_GAIN:
            return f"an RMSE within {LEAST_GAIN:.0%} of the AR's"
        return f"an RMSE {abs(gain):.1%} {'below' if gain > 0 else 'above'} the AR's"

    def _ahead(self, horizon: int) -> str:
        return f"{self._design.steps(horizon)} ahead"


def _first(ranked: pd.DataFrame, kind: str) -> pd.Series:
    return ranked[ranked["kind"] == kind].iloc[0]


def overall(verdicts: Sequence[Verdict]) -> str:
    """The sentence for a whole panel."""
    count, wins = len(verdicts), sum(verdict.winner is not None for verdict in verdicts)
    if count == 1:
        return verdicts[0].sentence
    if not wins:
        return f"No network beats the AR on any of the {count} series."
    return (
        f"A network beats the AR on {wins} of {count} series, where chance alone could give "
        f"{LEVEL * count:.2g} on average."
    )
