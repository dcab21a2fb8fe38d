"""Whether a network beats the AR, and whose forecasts to use."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.comparison.candidates import AR, DIRECT_AR, Candidate, name_of
from macronets.comparison.design import Design
from macronets.comparison.inference import least_origins
from macronets.forecasting.ensemble import Ensemble
from macronets.forecasting.gaps import spread

LEVEL = 0.05
LEAST_GAIN = 0.01  # a test can single out a difference that is too small to matter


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
    sentence, winner = _finding(design, accuracy, models)
    shown = f"The forecasts shown are by {choice.model}, {choice.why}."
    return Verdict(f"{sentence} {shown}", winner, choice.model)


def _finding(
    design: Design, accuracy: pd.DataFrame, models: Mapping[str, Candidate]
) -> tuple[str, str | None]:
    horizons = judged_horizons(design)
    ranked = accuracy.assign(kind=[models[name].kind for name in accuracy["model"]])
    ranked["rmse"] = ranked["rmse"].clip(rounding(design))
    tables = {h: ranked[ranked["horizon"] == h].set_index("model") for h in horizons}
    clear = {h: t[t["adjusted_pvalue"] < LEVEL / len(horizons)] for h, t in tables.items()}
    wins = {
        h: t[t["rmse"] <= (1 - LEAST_GAIN) * _first(tables[h], "benchmark")["rmse"]]
        for h, t in clear.items()
    }
    far, last = design.horizon, tables[design.horizon]
    ar = "the AR" if design.exog is None else "the AR with the same exogenous variables"

    def ahead(horizon: int) -> str:
        return f"{design.steps(horizon)} ahead"

    def gain(row: pd.Series) -> float:
        errors = tables[row["horizon"]]["rmse"]
        linear = errors.get(reference_of(design), errors[AR])
        return float(1 - row["rmse"] / linear) if linear else 0.0

    def evidence(row: pd.Series) -> str:
        if 0 <= gain(row) < LEAST_GAIN or abs(gain(row)) < 0.0005:
            return f"an RMSE within {LEAST_GAIN:.0%} of the AR's"
        return f"an RMSE {abs(gain(row)):.1%} {'below' if gain(row) > 0 else 'above'} the AR's"

    for h in horizons:
        if (wins[h]["kind"] == "network").any():
            best = _first(wins[h], "network")
            sentence = (
                f"A network beats {ar} {ahead(h)}: {best.name} has {evidence(best)}, which is "
                "significant after allowing for all the models tried"
            )
            rest = "." if h == far else f"; {ahead(far)} the evidence is not enough."
            return sentence + rest, str(best.name)

    rivals = last[last["kind"] != "benchmark"]
    if rivals.empty:
        return "No network was scored.", None
    if list(rivals.index) == [name_of(Ensemble, models)]:
        alone = f"{ahead(far)} {rivals.index[0]} has {evidence(rivals.iloc[0])}"
        return f"No network was scored by itself; {alone}.", None
    if won := [h for h in horizons if len(wins[h])]:
        best = wins[won[0]].iloc[0]
        reason = f", but {best.name} does {ahead(won[0])}, with {evidence(best)}"
    elif last["origins"].iloc[0] < least_origins(far):
        reason = (
            f": the origins are too few for a test {ahead(far)}, which needs {least_origins(far)}"
        )
    elif passed := [t.iloc[0] for t in clear.values() if len(t) and gain(t.iloc[0]) >= LEAST_GAIN]:
        best, h = passed[0], passed[0]["horizon"]
        reason = (
            f" and the other benchmarks: {ahead(h)} {best.name} has {evidence(best)}, "
            f"but {_first(tables[h], 'benchmark').name} does about as well or better"
        )
    else:
        best = rivals.iloc[0]
        doubt = ", which could be chance" if gain(best) >= LEAST_GAIN else ""
        reason = f": {ahead(far)} the best rival, {best.name}, has {evidence(best)}{doubt}"
    return f"No network beats {ar}{reason}.", None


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
