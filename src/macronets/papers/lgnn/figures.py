"""Figures 1 and 3-6, and the fits and forecasts of section 7."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from statsmodels.graphics.tsaplots import plot_acf

from macronets.errors import InputError
from macronets.exhibits.style import COLOURS, MARKERS, OBSERVED, subplots
from macronets.models.local_global.pairs import NeuronPairs
from macronets.papers.lgnn.scores import LABELS, MODELS, accuracy, errors_by_year, scored
from macronets.papers.lgnn.settings import Settings
from macronets.replication.results import Results


def figures(results: Results[Settings]) -> dict[str, Figure]:
    """All the figures."""
    if scored(results).empty:
        raise InputError("lgnn.later_years is set, but the sunspots end with lgnn.sunspots.last")
    paths = dict(iter(results.frames["paths"].groupby("example")))
    drawn = {
        "forecasts": _forecasts(scored(results)),
        "squared_errors": _squared_errors(scored(results)),
        "lynx": _lynx(results),
        "figure_1": _activation_level(),
        "figure_3": _portrait(paths["1"], paths["1"]["y"], "$y_{t-1}$"),
        "figure_4": _portrait(paths["2"], paths["2"]["y"].diff(), "$y_{t-1} - y_{t-2}$"),
        "figure_5": _two_paths({"0": paths["3a"], "10^{-10}": paths["3b"]}, logarithmic=True),
        "figure_6": _two_paths({"1": paths["4a"], "-1": paths["4b"]}, logarithmic=False),
    }
    if results.settings.sunspots.simulated:
        for name in ("forecasts", "squared_errors"):
            drawn[name].supxlabel("A simulated series stands in for the sunspots", fontsize="small")
    return drawn


def _whole_years(axes: Axes) -> None:
    axes.set_xlabel("Year")
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))


def _forecasts(forecasts: pd.DataFrame) -> Figure:
    figure, panels = subplots(4, 2, height=7.0, sharex=True, sharey=True)
    scores = accuracy(errors_by_year(forecasts))
    for axes, model in zip(panels.flat, MODELS, strict=True):
        own = forecasts[forecasts["model"] == model]
        years = own["date"].astype(int)
        axes.plot(years, own["actual"], "-", color=OBSERVED, label="Observed")
        axes.plot(years, own["forecast"], "o--", color=COLOURS[1], markersize=3, label="Forecast")
        axes.set_title(f"{LABELS[model]}: RMSE {scores[model]['rmse']:.1f}")
    for axes in panels[-1]:
        _whole_years(axes)
    figure.supylabel("Sunspot number", fontsize="medium")
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


def _squared_errors(forecasts: pd.DataFrame) -> Figure:
    figure, axes = subplots()
    squares = errors_by_year(forecasts) ** 2
    for model, marker in zip(MODELS[1:], MARKERS, strict=True):
        excess = (squares[model] - squares["l2gnn"]).cumsum()
        axes.plot(squares.index.astype(int), excess, marker=marker, label=LABELS[model])
    axes.axhline(0, color=OBSERVED, linewidth=0.8)
    axes.set_ylabel("Cumulated squared error less the L²GNN's\n(sunspot number squared)")
    _whole_years(axes)
    figure.legend(loc="outside right center")
    return figure


def _lynx(results: Results[Settings]) -> Figure:
    figure, (top, bottom) = subplots(2, height=4.6, sharex=True, height_ratios=[3, 2])
    fits = results.frames["fits"]
    own = results.settings.lynx
    observed = results.data["lynx"].loc[own.first : own.last]
    top.plot(observed.index.year, np.log10(observed), "-", color=OBSERVED, label="Observed")
    for pair, fit in fits[fits["series"] == "lynx"].groupby("pair"):
        if pair == 1:
            top.plot(fit["year"], fit["fitted"], "--", color=COLOURS[1], label="Fitted")
        bottom.plot(fit["year"], fit["level"] / fit["level"].max(), label=f"Pair {pair}")
    top.set_ylabel("Lynx trapped,\nbase-10 logarithm")
    bottom.set_ylabel("Activation level,\nas a share of its peak")
    _whole_years(bottom)
    for axes in (top, bottom):
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=6)
    return figure


def _activation_level() -> Figure:
    figure, axes = subplots(height=2.6)
    x = np.linspace(-30, 30, 601)
    pair = NeuronPairs(np.zeros((1, 2)), np.ones(1), np.ones((1, 1)), np.array([[-10.0, 10.0]]))
    axes.plot(x, pair.levels(x[:, None]))
    axes.set(xlabel="$x$", ylabel="Activation level $B(x)$")
    return figure


def _path(axes: Axes, path: pd.DataFrame, title: str, logarithmic: bool = False) -> None:
    if logarithmic:
        axes.semilogy(path["t"], path["y"].abs(), ".", markersize=1.5)
    else:
        axes.plot(path["t"], path["y"], linewidth=0.5)
    axes.set(title=title, xlabel="Period $t$", ylabel="$|y_t|$" if logarithmic else "$y_t$")


def _portrait(path: pd.DataFrame, index: pd.Series, index_name: str) -> Figure:
    figure, ((series, levels), (correlogram, histogram)) = subplots(2, 2, height=4.8)
    _path(series, path, "(a) Simulated series")
    for pair, marker in ((1, "o"), (2, "x")):
        level = path[f"level_{pair}"]
        levels.plot(index, level, marker, markersize=2.5, label=f"Pair {pair}", rasterized=True)
    levels.set(title="(b) Activation levels", xlabel=index_name, ylabel="$B$", ylim=(-0.05, 1.25))
    levels.legend(loc="upper center", ncols=2, markerscale=2, borderaxespad=0)

    plot_acf(path["y"], correlogram, 30, zero=False, auto_ylims=True, bartlett_confint=False)
    correlogram.set(title="(c) Correlogram and 95% band", xlabel="Lag", ylabel="Autocorrelation")
    histogram.hist(path["y"], bins=50)
    histogram.set(title="(d) Histogram", xlabel="$y_t$", ylabel="Periods")
    return figure


def _two_paths(paths: dict[str, pd.DataFrame], logarithmic: bool) -> Figure:
    figure, panels = subplots(2, height=4.4)
    for axes, letter, (delta, path) in zip(panels, "ab", paths.items(), strict=True):
        _path(axes, path, rf"({letter}) $\delta = {delta}$", logarithmic)
    return figure
