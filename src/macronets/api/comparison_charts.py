"""The charts of a comparison."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from macronets.api.fan_chart import SIZE, Chart, add_legend, mark_dates
from macronets.comparison.candidates import AR, COMBINATION, RANDOM_WALK
from macronets.comparison.scores import errors_at
from macronets.comparison.series import SeriesComparison
from macronets.exhibits.style import COLOURS, DASHES, OBSERVED
from macronets.inputs.target import as_published
from macronets.statistics.accuracy import rmse

_NAMED = 3  # lines that get a colour and a label


def _rivals(result: SeriesComparison, horizon: int) -> list[str]:
    ranked = result.accuracy.loc[result.accuracy["horizon"] == horizon, "model"]
    return [name for name in ranked if name not in (result.design.benchmark.name, RANDOM_WALK)]


def fan_chart(result: SeriesComparison) -> Chart:
    """The recommended forecast, beside the benchmark's or else the best rival's."""
    design, table = result.design, result.forecasts
    others = [design.benchmark.name, *_rivals(result, design.horizon)]
    available = set(table["model"]) - {result.verdict.recommended}
    other = [name for name in others if name in available][:1]
    lines = dict(list(table[table["model"].isin(other)].dropna(subset="forecast").groupby("model")))
    withheld = design.target.withheld if design.target else None  # a stored one may lack a target
    return Chart(as_published(design.y, design.log, withheld), result.recommended, lines)


def cumulative_gains(errors: pd.DataFrame, benchmark: str) -> pd.DataFrame:
    """The running sum of the benchmark's squared error less each model's, on the dates they share.

    It is in % of the benchmark's total on those dates, so it ends at 100 (1 - ratio^2).
    """
    errors = errors[errors[benchmark].notna()].dropna(axis=1, how="all")
    losses = (errors / (rmse(errors[AR]) or 1.0)) ** 2
    totals = losses.notna().mul(losses[benchmark], axis=0).sum()
    gains = losses.rsub(losses[benchmark], axis=0).cumsum().ffill(limit_area="inside")
    return 100 * gains / totals.where(totals > 0, losses.count())


def loss_chart(result: SeriesComparison, horizon: int) -> Figure:
    """When each model gained on the benchmark.

    The best are named, and so are supplied forecasts, the combination and no change.
    """
    benchmark = result.design.benchmark
    errors = errors_at(result.backtest, horizon)
    gains = cumulative_gains(errors, benchmark.name).drop(columns=benchmark.name)
    rivals = [name for name in _rivals(result, horizon) if name in gains]
    leaders = rivals[:_NAMED]
    supplied = [name for name in rivals if name in result.supplied]
    coloured = list(dict.fromkeys([*leaders, *supplied, COMBINATION]))[: len(COLOURS) - 1]
    named = [name for name in (*coloured, RANDOM_WALK) if name in gains]
    figure = Figure(SIZE, layout="constrained")
    axes = figure.subplots()
    axes.axhline(0, color=OBSERVED, linewidth=0.8)
    for place, name in enumerate(named):
        style = -1 if name == RANDOM_WALK else place
        look: dict[str, Any] = {"color": COLOURS[style], "linestyle": DASHES[style]}
        axes.plot(gains[name].to_numpy(), label=name, zorder=3, **look)
    rest = gains.drop(columns=named).to_numpy()
    if rest.size:
        axes.plot(rest, "-", color="#C4C4C4", linewidth=0.6)[0].set_label("other models")
    if leaders:
        # One very poor model must not flatten the rest.
        low, high = min(gains[leaders].min().min(), 0.0), max(gains.max().max(), 1.0)
        low = max(gains.min().min(), low - (high - low))
        axes.set_ylim(low - 0.05 * (high - low), high + 0.05 * (high - low))
    axes.set_ylabel(f"Gain on {benchmark.title}, % of its squared error", parse_math=False)
    mark_dates(axes, list(gains.index))
    return add_legend(figure)
