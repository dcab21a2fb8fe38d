"""The drawings that serve both the paper's indices and any others."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from macronets.exhibits.style import COLOURS, MARKERS, OBSERVED, subplots
from macronets.exhibits.table import Table

NO_FORECASTS = "This figure needs forecasts of at least one price index, and this run has none."
SHADE = "#DDDDDD"
RING: dict[str, Any] = {"ls": "", "marker": "o", "fillstyle": "none", "ms": 6.5, "c": COLOURS[1]}
DOT: dict[str, Any] = {"ls": "", "marker": "o", "ms": 4, "c": COLOURS[0]}
# Orange rings stand for published values.
SQUARE = RING | {"marker": MARKERS[1], "c": COLOURS[6]}
HORIZONS = {1: "One month ahead", 12: "Twelve months ahead"}
_INCHES_A_ROW = 0.165

# What a set of points is called, its style, and each index's ratio of errors and p-value.
Points = tuple[str, Mapping[str, Any], pd.Series, pd.Series]


def _panels_by_index(count: int, labels: Sequence[str]) -> tuple[Figure, list[Axes]]:
    """Panels side by side that share a row for each label, from the top down."""
    lines = max(label.count("\n") + 1 for label in labels)
    height = 1.25 + _INCHES_A_ROW * max(len(labels) * lines, 5)
    figure, grid = subplots(1, count, height=height, sharey=True, squeeze=False)
    panels = list(grid[0])
    panels[0].set_yticks(range(len(labels)), labels, fontsize=8)
    panels[0].set_ylim(len(labels) - 0.5, -0.5)
    return figure, panels


def gains(labels: Sequence[str], sets: Sequence[Points], level: float) -> Figure:
    """The networks against the linear model: the size of the difference, and its p-value."""
    figure, (errors, tests) = _panels_by_index(2, labels)
    rows = range(len(labels))
    for label, style, ratios, pvalues in sets:
        errors.plot(100 * (ratios - 1), rows, label=label, **style)
        tests.plot(pvalues.reindex(ratios.index), rows, **style)
    errors.axvline(0, color=OBSERVED, lw=0.8, zorder=1)
    errors.set(
        title="Size of the difference", xlabel="Networks' error less the\nlinear model's (%)"
    )
    tests.axvspan(0, level, color=SHADE, zorder=0, label=f"Significant gain at {100 * level:g}%")
    tests.set(title="Its significance", xlabel="p-value of a gain\nfor the networks")
    tests.set(xlim=(-0.04, 1.04), xticks=[0, 0.2, 0.4, 0.6, 0.8, 1])
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def horizons(table: Table, labels: Mapping[str, str]) -> Figure | str:
    """Both models against the random walk, from the table of that name and its rows' labels."""
    number = table.number

    def is_forecast(index: str, horizon: int) -> bool:
        return number(index, f"{horizon}/random_walk") > 0

    shown = [h for h in HORIZONS if any(is_forecast(index, h) for index in labels)]
    if not shown:
        return NO_FORECASTS
    indices = [index for index in labels if any(is_forecast(index, h) for h in shown)]
    figure, panels = _panels_by_index(len(shown), [labels[index] for index in indices])
    models = (("linear", "Linear model", SQUARE), ("thick", "Average of networks", DOT))
    for axes, h in zip(panels, shown, strict=True):
        walk = pd.Series([number(index, f"{h}/random_walk") for index in indices])
        for model, label, style in models:
            errors = pd.Series([number(index, f"{h}/{model}") for index in indices])
            axes.plot(errors / walk, range(len(indices)), label=label, **style)
        axes.axvline(1, color=OBSERVED, lw=0.8, zorder=1)
        axes.set(title=HORIZONS[h], xlabel="Error relative to a\nno-change forecast (ratio)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def phillips_path(axes: Axes, points: pd.DataFrame, years_apart: int) -> None:
    """Inflation against unemployment, month by month, with some Januaries marked."""
    path = points["unemployment"], points["inflation"]
    axes.plot(*path, marker="o", markersize=2.5, lw=0.6, color=COLOURS[5], alpha=0.7)
    labelled = points[(points.index.month == 1) & (points.index.year % years_apart == 0)]
    axes.plot(labelled["unemployment"], labelled["inflation"], "o", color=OBSERVED)
    for month, at in labelled[["unemployment", "inflation"]].iterrows():
        axes.annotate(month.year, tuple(at), (5, 4), textcoords="offset points", size=8)


def date_axis(axes: Axes, few_ticks: bool = False) -> None:
    ticks = {"minticks": 3, "maxticks": 7} if few_ticks else {}
    dates = AutoDateLocator(**ticks)  # type: ignore[no-untyped-call]
    written = ConciseDateFormatter(dates)  # type: ignore[no-untyped-call]
    axes.xaxis.set(major_locator=dates, major_formatter=written)
