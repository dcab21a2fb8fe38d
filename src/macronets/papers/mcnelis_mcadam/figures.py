"""Figures 1, 2, 4 and 5, and the two horizons side by side."""

import pandas as pd
from matplotlib.figure import Figure

from macronets.exhibits.style import MARKERS, OBSERVED, say_unavailable, subplots
from macronets.papers.mcnelis_mcadam.indices import AREAS, INDICES, name_of
from macronets.papers.mcnelis_mcadam.scores import disagreement_of
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.papers.mcnelis_mcadam.tables import phillips_points
from macronets.replication.results import Results


def _phillips_curve(results: Results[Settings], area: str) -> Figure:
    figure, axes = subplots(height=3.8)
    points = phillips_points(results, area).dropna()
    name = AREAS[area][1]
    if points.empty:
        say_unavailable(axes, f"{name}: the CPI or unemployment is unavailable, or not in this run")
        return figure
    axes.plot(points["unemployment"], points["inflation"], marker="o", markersize=2.5, lw=0.6)
    labelled = points[(points.index.month == 1) & (points.index.year % 2 == 0)]
    axes.plot(labelled["unemployment"], labelled["inflation"], "o", color=OBSERVED)
    for month, at in labelled[["unemployment", "inflation"]].iterrows():
        axes.annotate(month.year, tuple(at), (4, 4), textcoords="offset points", fontsize=8)
    axes.set_title(f"{name}, {points.index[0]} to {points.index[-1]}; years mark their January")
    axes.set(xlabel="Unemployment rate (%)", ylabel="CPI inflation over twelve months (%)")
    return figure


def _disagreement(results: Results[Settings], index: str) -> Figure:
    figure, axes = subplots(height=3.0)
    sd, episodes = disagreement_of(results, index)
    if sd.empty:
        say_unavailable(axes, f"{name_of(index)} is unavailable, or not in this run")
        return figure
    axes.plot(pd.to_datetime(sd.index), sd.to_numpy(), label="All forecasts, one month ahead")
    for at, inside in enumerate(episodes):
        label = "_" if at else "Times of change (our dates)"
        axes.axvspan(*pd.to_datetime(inside.index[[0, -1]]), color="#DDD", zorder=0, label=label)
    axes.set_title(f"{name_of(index)}: the networks, their trimmed mean and the linear model")
    axes.set(xlabel="Month forecast", ylabel="Standard deviation\n(percentage points)", ylim=0)
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def _horizons(results: Results[Settings]) -> Figure:
    number = results.tables["horizons"].number
    indices = [i for i in INDICES if any(number(i, f"{h}/linear") > 0 for h in (1, 12))]
    figure, panels = subplots(1, 2, height=1.4 + 0.19 * max(len(indices), 4), sharey=True)
    for axes, h, title in zip(panels, (1, 12), ("One month", "Twelve months"), strict=True):
        if not any(number(index, f"{h}/linear") > 0 for index in indices):
            say_unavailable(axes, "No index has forecasts at this horizon")
            continue
        for k, model in enumerate(("linear", "thick")):
            ratios = [number(i, f"{h}/{model}") / number(i, f"{h}/random_walk") for i in indices]
            style = {"fillstyle": "full" if k else "none", "markersize": 6.5 - 2.5 * k}
            axes.plot(ratios, indices, ls="", marker=MARKERS[k], label=model.capitalize(), **style)
        axes.axvline(1, color=OBSERVED, lw=0.8)
        axes.set(title=f"{title} ahead", xlabel="RMSE over the random walk's")
    panels[0].set_yticks(indices, [results.tables[INDICES[i]].label(i) for i in indices])
    panels[0].set_ylim(max(len(indices), 1) - 0.5, -0.5)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def figures(results: Results[Settings]) -> dict[str, Figure]:
    return {
        "figure_1": _phillips_curve(results, "euro_area"),
        "figure_2": _phillips_curve(results, "usa"),
        "figure_4": _disagreement(results, "usa/cpi"),
        "figure_5": _disagreement(results, "germany/cpi"),
        "horizons": _horizons(results),
    }
