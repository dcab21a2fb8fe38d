"""The figure that answers the title: each study's networks beside its linear benchmark."""

import math
import textwrap

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter

from macronets.exhibits.style import COLOURS, OBSERVED, subplots
from macronets.replication.finding import Ratio
from macronets.replication.prose import capitalised
from macronets.replication.variants import AFTER_RESULTS
from macronets.reporting.agreement import agreement_figure
from macronets.reporting.run import Run
from macronets.reporting.wording import MARK

_WIDEST = 50.0  # per cent; a larger excess is drawn there, as an arrow
_OURS = COLOURS[0]
_PUBLISHED = COLOURS[1]
_LINE_HEIGHT = 0.16  # inches
_LABEL_WIDTH = 62  # characters


def spanning_figures(run: Run) -> dict[str, Figure]:
    """The figures "overview" and "agreement", or those of them that the run has numbers for."""
    figures = {}
    if run.has_ratios:
        figures["overview"] = overview_figure(run)
    if run.has_agreement:
        figures["agreement"] = agreement_figure(run)
    return figures


def overview_figure(run: Run) -> Figure:
    """A line for each of the findings' ratios, with ours and the published one."""
    ratios = [ratio for paper in run.papers for ratio in paper.finding.ratios]
    shown = [paper for paper in run.papers if paper.finding.ratios]
    figure, axes = subplots(height=_LINE_HEIGHT * (len(ratios) + len(shown)) + 0.85)
    beside = {"ha": "right", "va": "center", "size": 8, "transform": axes.get_yaxis_transform()}
    place = 0.0
    for paper in shown:
        mark = AFTER_RESULTS if paper.rests_on_hindsight else ""
        axes.text(-0.02, place, paper.plan.authors + mark, beside, weight="bold")
        for ratio in paper.finding.ratios:
            place += 1
            label = capitalised(ratio.label or ratio.subject)
            axes.text(-0.02, place, textwrap.shorten(label, _LABEL_WIDTH), beside)
            _draw(axes, place, ratio)
        place += 1.2
    axes.axvline(0, color=OBSERVED, linewidth=1, linestyle="-")
    axes.set(yticks=[], ylim=(place - 0.4, -0.5))
    axes.spines["left"].set_visible(False)
    axes.xaxis.set_major_formatter(FuncFormatter(_signed_percent))
    axes.set_xlabel(
        "Root mean squared error, networks against\nbenchmark (below zero favours the networks)",
        size=8.5,
    )
    figure.legend(handles=_key(ratios), loc="outside upper right", ncols=4)
    if any(paper.rests_on_hindsight for paper in shown):
        figure.text(0.005, 0.01, textwrap.fill(MARK, 42), size=7, color=OBSERVED, va="bottom")
    return figure


def _signed_percent(value: float, _: int) -> str:
    return f"{value:+g}%".replace("-", "\N{MINUS SIGN}") if value else "0"


def _excess(ratio: float) -> float:
    """In per cent, within the scale."""
    return ratio if math.isnan(ratio) else min(100 * (ratio - 1), _WIDEST)


def _draw(axes: Axes, place: float, ratio: Ratio) -> None:
    ours = _excess(ratio.ours)
    published = _excess(ratio.published)
    interval = [_excess(ratio.low), _excess(ratio.high)]
    axes.plot(interval, [place, place], color=_OURS, linestyle="-")
    axes.axhline(place, color="0.9", linewidth=0.6, linestyle="-", zorder=0)
    axes.plot(published, place, "o", color=_PUBLISHED, markerfacecolor="white", markersize=8)
    axes.plot(ours, place, ">" if ours == _WIDEST else "o", color=_OURS, markersize=5)


def _key(ratios: list[Ratio]) -> list[Line2D]:
    key = [Line2D([], [], color=_OURS, marker="o", ms=5, ls="", label="Ours")]
    if any(not math.isnan(ratio.published) for ratio in ratios):
        key.append(
            Line2D([], [], color=_PUBLISHED, marker="o", mfc="w", ms=8, ls="", label="Published")
        )
    if any(not math.isnan(ratio.low) for ratio in ratios):
        key.append(Line2D([], [], color=_OURS, ls="-", label="95% interval, where we have one"))
    if any(_excess(ratio.ours) == _WIDEST for ratio in ratios):
        key.append(Line2D([], [], color=_OURS, marker=">", ls="", label="Beyond the scale"))
    return key
