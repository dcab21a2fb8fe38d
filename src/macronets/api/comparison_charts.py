"""The charts of a comparison."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from macronets.api.fan_chart import SIZE, Chart, add_legend, mark_dates
from macronets.comparison.candidates import AR, COMBINATION, RANDOM_WALK
from macronets.comparison.scores import errors_at
from macronets.comparison.series import SeriesComparison
from macronets.exhibits.style import COLOURS, DASHES, OBSERVED
from macronets.statistics.accuracy import rmse

_NAMED = 3  # lines that get a colour and a label


def _rivals(result: SeriesComparison, horizon: int) -> list[str]:
    ranked = result.accuracy.loc[result.accuracy["horizon"] == horizon, "model"]
    return [name for name in ranked if name not in (AR, RANDOM_WALK)]


def fan_chart(result: SeriesComparison) -> Chart:
    """The recommended forecast, and another to judge it by."""
    design, table = result.design, result.forecasts
    other = _rivals(result, design.horizon)[:1] if result.verdict.recommended == AR else [AR]
    lines = dict(list(table[table["model"].isin(other)].dropna(subset="forecast").groupby("model")))
    return Chart(design.series.observed, result.recommended, lines)


def cumulative_gains(errors: pd.DataFrame) -> pd.DataFrame:
    """The running sum of the AR's squared error less each model's, in % of the AR's total."""
    losses = (errors / (rmse(errors[AR]) or 1.0)) ** 2
    return 100 * losses.rsub(losses[AR], axis=0).cumsum() / len(losses)


def loss_chart(result: SeriesComparison, horizon: int) -> Figure:
    """When each model gained on the AR. The best, the combination and no change are named."""
    gains = cumulative_gains(errors_at(result.backtest, horizon))
    leaders = _rivals(result, horizon)[:_NAMED]
    named = [name for name in dict.fromkeys([*leaders, COMBINATION, RANDOM_WALK]) if name in gains]
    figure = Figure(SIZE, layout="constrained")
    axes = figure.subplots()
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
    mark_dates(axes, list(gains.index))
    return add_legend(figure)
