"""Figures 1 and 3-6, and the fits and forecasts of section 7.

The paper's Figure 2 is a diagram of the network. It holds no data or result, and is not redrawn.
"""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from statsmodels.graphics.tsaplots import plot_acf

from macronets.exhibits.style import COLOURS, MARKERS, OBSERVED, subplots
from macronets.models.local_global.pairs import NeuronPairs
from macronets.papers.lgnn.contest import Contest, is_comparable
from macronets.papers.lgnn.names import MEASURES, heading
from macronets.papers.lgnn.scores import MODELS, accuracy, errors_by_year, scored
from macronets.papers.lgnn.settings import Settings
from macronets.replication.prose import capitalised
from macronets.replication.published import published_numbers
from macronets.replication.results import Results

_NO_YEARS = "This figure needs sunspot numbers for the years to forecast, which were unavailable."
_NO_FITS = "This figure needs the fitted values for the lynx, which this run did not keep."
_NO_EXAMPLES = "This figure needs the paper's simulated examples, which were not run."
_WITH_EXPONENTS = 10  # points: an exponent is set at 70% of this, and must not fall under 7


def figures(results: Results[Settings]) -> dict[str, Figure | str]:
    """All the figures, with a sentence in place of one that has no data."""
    return {
        **_of_sunspots(results),
        "lynx": _NO_FITS if results.frames["fits"].empty else _lynx(results),
        "figure_1": _activation_level(),
        **_of_examples(results.frames["paths"]),
    }


def _of_examples(simulated: pd.DataFrame) -> dict[str, Figure | str]:
    if simulated.empty:
        return dict.fromkeys(("figure_3", "figure_4", "figure_5", "figure_6"), _NO_EXAMPLES)
    paths = dict(iter(simulated.groupby("example")))
    return {
        "figure_3": _portrait(paths["1"], paths["1"]["y"], "Previous value"),
        "figure_4": _portrait(paths["2"], paths["2"]["y"].diff(), "Previous change"),
        "figure_5": _two_paths({"0": paths["3a"], "10^{-10}": paths["3b"]}, logarithmic=True),
        "figure_6": _two_paths({"1": paths["4a"], "-1": paths["4b"]}, logarithmic=False),
    }


def _of_sunspots(results: Results[Settings]) -> dict[str, Figure | str]:
    forecasts = scored(results)
    if forecasts.empty:
        return dict.fromkeys(("contest", "forecasts", "squared_errors"), _NO_YEARS)
    printed = Contest.from_values(published_numbers("lgnn"))
    is_beside_paper = results.application.is_graded and is_comparable(results, printed)
    drawn = {
        "contest": _contest(Contest.of(results), printed if is_beside_paper else None),
        "forecasts": _forecasts(forecasts),
        "squared_errors": _squared_errors(forecasts),
    }
    if results.settings.sunspots.simulated:
        for figure in drawn.values():
            figure.supxlabel("A simulated series stands in for the sunspots", fontsize="small")
    return {**drawn}


def _contest(ours: Contest, printed: Contest | None) -> Figure:
    """A row for each model, in the order of the published RMSE where that applies."""
    figure, panels = subplots(1, 2, height=3.1, sharey=True)
    models = sorted(ours.rmse, key=(printed or ours).rmse.__getitem__)
    rows = np.arange(len(models))
    for axes, (by, measure) in zip(panels, MEASURES.items(), strict=True):
        axes.axhspan(*(models.index("l2gnn") + np.array([-0.5, 0.5])), color="#EEEEEE", zorder=0)
        own = [ours.errors[by][model] for model in models]
        if printed:
            theirs = [printed.errors[by][model] for model in models]
            axes.hlines(rows, own, theirs, color=COLOURS[-1], linewidth=1, zorder=1)
            # A ring around the dot keeps both visible where they agree.
            ring = {"markersize": 8, "markerfacecolor": "white"}
            axes.plot(theirs, rows, "o", color=COLOURS[1], label="Published", **ring)
        axes.plot(own, rows, "o", color=COLOURS[0], markersize=4.5, label="Ours")
        axes.set_xlabel(f"{capitalised(measure)}\n(sunspots)")
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axes.margins(x=0.1)
        axes.grid(visible=False, axis="y")
    panels[0].set_yticks(rows, map(heading, models))
    panels[0].set_ylim(len(models) - 0.5, -0.5)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
    return figure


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
        axes.set_title(heading(model), fontsize="medium")
        error = f"Error {scores[model]['rmse']:.1f}"
        axes.text(0.99, 0.97, error, transform=axes.transAxes, ha="right", va="top", size=8)
        axes.margins(y=0.15)
    for axes in panels[-1]:
        _whole_years(axes)
    figure.supylabel("Sunspot number", fontsize="medium")
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


def _squared_errors(forecasts: pd.DataFrame) -> Figure:
    figure, axes = subplots(height=4.4)
    squares = errors_by_year(forecasts) ** 2
    for model, marker in zip(MODELS[1:], MARKERS, strict=True):
        excess = (squares[model] - squares["l2gnn"]).cumsum()
        axes.plot(squares.index.astype(int), excess, marker=marker, label=heading(model))
    axes.axhline(0, color=OBSERVED, linewidth=0.8)
    axes.set_ylabel(
        "Running total of squared errors, less\nthe local-global network's (sunspots squared)"
    )
    _whole_years(axes)
    figure.legend(loc="outside upper center", ncols=2)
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
        bottom.plot(fit["year"], fit["level"] / fit["level"].max(), label=f"Local model {pair}")
    top.set_ylabel("Lynx trapped,\nbase-10 logarithm")
    bottom.set_ylabel("Weight, as a\nfraction of its peak")
    _whole_years(bottom)
    for axes in (top, bottom):
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=6)
    return figure


def _activation_level() -> Figure:
    figure, axes = subplots(height=2.6)
    x = np.linspace(-30, 30, 601)
    pair = NeuronPairs(np.zeros((1, 2)), np.ones(1), np.ones((1, 1)), np.array([[-10.0, 10.0]]))
    axes.plot(x, pair.levels(x[:, None]))
    axes.set(xlabel="Input $x$", ylabel="Weight (activation level)")
    return figure


def _path(axes: Axes, path: pd.DataFrame, title: str, logarithmic: bool = False) -> None:
    if logarithmic:
        axes.semilogy(path["t"], path["y"].abs(), ".", markersize=1.5)
        axes.tick_params(axis="y", labelsize=_WITH_EXPONENTS)
    else:
        axes.plot(path["t"], path["y"], linewidth=0.5)
    ylabel = "Absolute value\n(logarithmic scale)" if logarithmic else "Value"
    axes.set(title=title, xlabel="Period", ylabel=ylabel)


def _portrait(path: pd.DataFrame, index: pd.Series, index_name: str) -> Figure:
    figure, ((series, levels), (correlogram, histogram)) = subplots(2, 2, height=4.8)
    _path(series, path, "(a) Simulated series")
    for pair, marker in ((1, "o"), (2, "x")):
        level = path[f"level_{pair}"]
        levels.plot(index, level, marker, markersize=2.5, label=f"Model {pair}", rasterized=True)
    levels.set(
        title="(b) Weights of the two local models",
        xlabel=index_name,
        ylabel="Weight",
        ylim=(-0.05, 1.25),
    )
    levels.legend(loc="upper center", ncols=2, markerscale=2, borderaxespad=0)

    plot_acf(path["y"], correlogram, 30, zero=False, auto_ylims=True, bartlett_confint=False)
    correlogram.set(title="(c) Correlogram and 95% band", xlabel="Lag", ylabel="Autocorrelation")
    histogram.hist(path["y"], bins=50)
    histogram.set(title="(d) Histogram", xlabel="Value", ylabel="Number of periods")
    return figure


def _two_paths(paths: dict[str, pd.DataFrame], logarithmic: bool) -> Figure:
    figure, panels = subplots(2, height=4.4)
    for axes, letter, (delta, path) in zip(panels, "ab", paths.items(), strict=True):
        _path(axes, path, rf"({letter}) $\delta = {delta}$", logarithmic)
        axes.set_title(axes.get_title("left"), fontsize=_WITH_EXPONENTS)
    return figure
