"""The figure that spans the papers: agreement with the published values."""

import math
import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator, StrMethodFormatter

from macronets.exhibits.style import COLOURS, OBSERVED, mark_quick, say_unavailable, subplots
from macronets.reporting.run import Paper, Run

_LOOKS = {
    "match": (COLOURS[0], "o"),
    "close": (COLOURS[4], "s"),
    "differs": (COLOURS[1], "x"),
    "not comparable": (COLOURS[6], "+"),
}


def _points(paper: Paper) -> pd.DataFrame:
    card = paper.scorecard.query("kind in ('level', 'scaled', 'ratio', 'monte_carlo')")
    x, y = (pd.to_numeric(card[name], errors="coerce") for name in ("published", "reproduced"))
    points = pd.DataFrame({"x": x, "y": y, "verdict": card["verdict"], "kind": card["kind"]})
    return points[(x > 0) & (y > 0)]


def _panel(axes: Axes, points: pd.DataFrame) -> None:
    low, high = points[["x", "y"]].min().min(), points[["x", "y"]].max().max()
    if high > 8 * low:
        axes.set(xscale="log", yscale="log")
        low, high = low / 1.3, high * 1.3
    else:
        margin = 0.06 * ((high - low) or high)
        low, high = low - margin, high + margin
    for axis in (axes.xaxis, axes.yaxis):
        logarithmic = axes.get_xscale() == "log"
        steps = (1.0,) if high > 100 * low else (1.0, 3.0)
        axis.set_major_locator(LogLocator(subs=steps) if logarithmic else MaxNLocator(4))
        axis.set_minor_locator(NullLocator())
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.plot([low, high], [low, high], color=OBSERVED, linewidth=0.6, linestyle="-")
    for verdict, (colour, marker) in reversed(_LOOKS.items()):
        some = points[points["verdict"] == verdict]
        axes.scatter(some["x"], some["y"], 9, colour, marker=marker, linewidths=0.7, alpha=0.75)
    axes.set(xlim=(low, high), ylim=(low, high), box_aspect=1)


def agreement_figure(run: Run) -> Figure:
    """Reproduced against published forecasts, errors and error ratios, a panel for each paper."""
    papers = [paper for paper in run.papers if len(paper.scorecard)]
    count = len(papers)
    rows = math.ceil((count + 1) / 3)
    figure, grid = subplots(rows, min(count + 1, 3), height=2.25 * rows + 0.2, squeeze=False)
    panels = list(grid.flat)
    exploded = 0
    above = run.setup.scorecard.exploded.above
    for axes, paper in zip(panels, papers, strict=False):
        points = _points(paper)
        wild = points["kind"].isin(["ratio", "monte_carlo"])
        wild &= points[["x", "y"]].max(axis=1) > above
        wild |= np.isinf(points["y"])
        exploded += int(wild.sum())
        axes.set_title(textwrap.fill(paper.plan.authors, 28), size=8.5)
        if wild.all():
            say_unavailable(axes, "no values")
        else:
            _panel(axes, points[~wild])
    for axes in panels[count:]:
        axes.set_axis_off()
    handles = [
        Line2D([], [], color=colour, marker=marker, linestyle="", label=verdict)
        for verdict, (colour, marker) in _LOOKS.items()
    ]
    panels[count].legend(handles=handles, loc="upper left", fontsize=9)
    note = "Forecasts, errors and error\nratios. On the diagonal\nthe two agree."
    if exploded:
        note += f"\nNot shown: {exploded} ratios that\nexceed {above:g} on either side."
    panels[count].text(0.06, 0.0, note, size=8, va="bottom", transform=panels[count].transAxes)
    figure.supxlabel("Published", size=9.5)
    figure.supylabel("Reproduced", size=9.5)
    if run.setup.quick:
        mark_quick(figure)
    return figure
