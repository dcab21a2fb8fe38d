"""The fan chart and the cumulative loss differences."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macronets.comparison.candidates import AR, COMBINATION, RANDOM_WALK
from macronets.comparison.outcome import Outcome
from macronets.comparison.scores import errors_at
from macronets.exhibits.style import COLOURS, DASHES, OBSERVED, subplots
from macronets.periods import extend, labels
from macronets.statistics.accuracy import rmse

_NAMED = 3  # lines that get a colour and a label


def _canvas() -> tuple[Figure, Axes]:
    figure, axes = subplots(height=3.5)
    figure.set_figwidth(5.0)  # narrow enough to be read on a phone
    return figure, axes


def _finish(figure: Figure, axes: Axes, dates: list[str]) -> Figure:
    """Label an axis that counts periods, so that any year and any calendar can be drawn."""
    years = [n for n in range(1, len(dates)) if dates[n][:4] != dates[n - 1][:4]]
    marks = years if len(years) >= 3 else list(range(len(dates)))
    places = marks[:: math.ceil(len(marks) / (4 if len(dates[-1]) > 7 else 5))]
    axes.set_xticks(places, [dates[place] for place in places])
    for text in figure.legend(loc="outside lower center", ncols=3).get_texts():
        text.set_parse_math(False)
    return figure


def _rivals(outcome: Outcome, horizon: int) -> list[str]:
    ranked = outcome.accuracy.loc[outcome.accuracy["horizon"] == horizon, "model"]
    return [name for name in ranked if name not in (AR, RANDOM_WALK)]


def fan_chart(outcome: Outcome) -> Figure:
    """The latest values, the recommended forecast with its intervals, and another to judge it."""
    design, chosen = outcome.design, outcome.verdict.recommended
    past = design.y.iloc[-max(4 * design.horizon, 24) :]
    past = np.exp(past) if design.log else past
    future = np.arange(len(past) - 1, len(past) + design.horizon)

    def path(model: str, column: str) -> Any:
        rows = outcome.forecasts[outcome.forecasts["model"] == model]
        return np.append(past.iloc[-1], rows[column])

    figure, axes = _canvas()
    axes.plot(past.to_numpy(), ".-", color=OBSERVED, markersize=2.5, label="observed")
    axes.plot(future, path(chosen, "forecast"), "-", color=COLOURS[0], label=chosen)
    for other in _rivals(outcome, design.horizon)[:1] if chosen == AR else [AR]:
        axes.plot(future, path(other, "forecast"), "--", color=COLOURS[1], label=other)
    for level, shade, depth in ((80, "#A9CFE5", 1.0), (95, "#DCECF5", 0.9)):
        lower, upper = path(chosen, f"lower_{level}"), path(chosen, f"upper_{level}")
        axes.fill_between(future, lower, upper, fc=shade, zorder=depth, label=f"{level}% interval")
    axes.set_ylabel("Units of the series")
    axes.ticklabel_format(axis="y", useOffset=False)
    return _finish(figure, axes, labels(extend(design.y.index, design.horizon))[-future[-1] - 1 :])


def cumulative_gains(errors: pd.DataFrame) -> pd.DataFrame:
    """The running sum of the AR's squared error less each model's, in % of the AR's total."""
    losses = (errors / (rmse(errors[AR]) or 1.0)) ** 2
    return 100 * losses.rsub(losses[AR], axis=0).cumsum() / len(losses)


def loss_chart(outcome: Outcome, horizon: int) -> Figure:
    """When each model gained on the AR. The best, the combination and no change are named."""
    gains = cumulative_gains(errors_at(outcome.backtest, horizon))
    leaders = _rivals(outcome, horizon)[:_NAMED]
    named = [name for name in dict.fromkeys([*leaders, COMBINATION, RANDOM_WALK]) if name in gains]
    figure, axes = _canvas()
    axes.axhline(0, color=OBSERVED, linewidth=0.8)
    for place, name in enumerate(named):
        style = -1 if name == RANDOM_WALK else place
        look: dict[str, Any] = {"color": COLOURS[style], "linestyle": DASHES[style]}
        axes.plot(gains[name].to_numpy(), label=name, zorder=3, **look)
    rest = gains.drop(columns=[AR, *named]).to_numpy()
    if rest.size:
        axes.plot(rest, "-", color="#C4C4C4", linewidth=0.6)[0].set_label("other models")
    if leaders:
        # One very poor model must not flatten the rest.
        low, high = min(gains[leaders].min().min(), 0.0), max(gains.max().max(), 1.0)
        low = max(gains.min().min(), low - (high - low))
        axes.set_ylim(low - 0.05 * (high - low), high + 0.05 * (high - low))
    axes.set_ylabel("Gain on the AR, % of its total squared error")
    return _finish(figure, axes, list(gains.index))
