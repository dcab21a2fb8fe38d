"""Figures 1 to 5, and the simulated convergence."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from macronets.exhibits.style import COLOURS, DASHES, MARKERS, OBSERVED, say_unavailable, subplots
from macronets.papers.chen_racine_swanson.scores import RATE, Run, rows_of
from macronets.papers.chen_racine_swanson.settings import MODELS, NAMES, NETWORKS

_NO_DATA = "GDP or its deflator\nis unavailable"


def figures(results: Run) -> dict[str, Figure]:
    """The figures of `PLAN.figures`."""
    chosen = {f"figure_{n}": _choices(results, m) for n, m in enumerate((*NETWORKS, "linear"), 2)}
    return {"figure_1": _forecasts(results), **chosen, "convergence": _convergence(results)}


def _forecasts(results: Run) -> Figure:
    figure, grid = subplots(2, 2, height=4.6, sharex=True, sharey=True)
    for k, (model, axes) in enumerate(zip(MODELS, grid.flat, strict=True)):
        rows = rows_of(results, "mean").query("model == @model")
        if rows.empty:
            say_unavailable(axes, _NO_DATA)
            continue
        dates = pd.PeriodIndex(rows["date"], freq="Q")
        years = dates.year + (dates.quarter - 1) / 4
        axes.plot(years, rows["actual"], color=OBSERVED, linestyle="-", lw=0.9, label="Outcome")
        axes.plot(years, rows["forecast"], color=COLOURS[k], linestyle="--", label="Forecast")
        axes.set_title(NAMES[model])
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
        axes.ticklabel_format(axis="x", useOffset=False)
        axes.legend(ncols=2, loc="lower left")
    figure.supylabel("Inflation, % a year", size="medium")
    figure.supxlabel("Quarter forecast", size="medium")
    return figure


def _choices(results: Run, model: str) -> Figure:
    rows = rows_of(results, "mean").query("model == @model")
    lags = results.settings.max_lags
    units = results.settings.network.max_units
    # The paper counts lags beyond the first, which every model has.
    panels = [
        ("units", "Hidden units", units, 0),
        ("inflation_lags", "Additional lags of inflation", lags, 1),
        ("gap_lags", "Additional lags of the gap", lags, 1),
    ][model == "linear" :]
    figure, row = subplots(1, len(panels), height=2.3, sharey=True)
    for axes, (column, label, most, given) in zip(row, panels, strict=True):
        if rows.empty:
            say_unavailable(axes, _NO_DATA)
            continue
        values = np.arange(1, most + 1)
        shares = [(rows[column] == value).mean() for value in values]
        axes.bar(values - given, shares, width=0.7, color=COLOURS[MODELS.index(model)])
        axes.set(xlabel=label, xticks=values - given, ylim=(0, 1))
        axes.grid(visible=False, axis="x")
    row[0].set(ylabel="Share of origins", title=NAMES[model])
    return figure


def _convergence(results: Run) -> Figure:
    frame = results.frames["convergence"]
    figure, row = subplots(1, 2, height=3.2, sharey=True)
    for axes, variant in zip(row, ("mean", "median"), strict=True):
        errors = frame[frame["variant"] == variant].pivot_table("error", "n", "model")
        sizes = errors.index.to_numpy()
        for k, model in enumerate(NETWORKS, start=1):
            look = {"color": COLOURS[k], "linestyle": DASHES[k], "marker": MARKERS[k]}
            axes.loglog(sizes, errors[model], label=NAMES[model], **look)
        # The propositions leave the constant open, so the line starts among the first errors.
        rate = (sizes / np.log(sizes)) ** -RATE
        line = rate / rate[0] * errors.iloc[0].mean()
        label = f"$(n/\\log n)^{{-{RATE:.3f}}}$"
        axes.loglog(sizes, line, color=OBSERVED, linestyle="-", lw=0.9, label=f"Rate {label}")
        axes.set(title=f"Conditional {variant}", xlabel="Sample size $n$")
        axes.set_xticks(sizes, map(str, sizes))
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(ScalarFormatter())
        axes.minorticks_off()
    row[0].set_ylabel("Root mean squared error (log scale)")
    row[0].legend(loc="lower left")
    return figure
