"""The contest, the forecasts and the running errors, with a row of panels for each series."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MultipleLocator

from macronets.dates.periods import frequency
from macronets.exhibits.style import COLOURS, DASHES, MARKERS, OBSERVED, subplots
from macronets.papers.lgnn.applied.choices import samples
from macronets.papers.lgnn.applied.plan import MOST_PANELS
from macronets.papers.lgnn.applied.sample import Prepared
from macronets.papers.lgnn.race import LINEAR, NETWORK, Race, races
from macronets.papers.lgnn.settings import Settings
from macronets.replication.results import Results

_SHADE = "#EEEEEE"
_LARGEST_RATIO = 3.0  # a larger one is written out, so that it does not squeeze the others
_TICKS = 4  # the most dates on an axis
_YEARS = (1, 2, 5, 10, 20, 50, 100, 200, 500)
_STEPS = {  # between them
    "Y": _YEARS,
    "Q": (2, *(4 * years for years in _YEARS)),
    "M": (3, 6, *(12 * years for years in _YEARS)),
}


def figures(results: Results[Settings]) -> dict[str, Figure | str]:
    """All the figures."""
    shown = races(results)[:MOST_PANELS]
    return {
        "contest": _contest(shown),
        "forecasts": _forecasts(shown, samples(results)),
        "squared_errors": _squared_errors(shown),
    }


def _title(axes: Axes, race: Race, width: int) -> None:
    axes.set_title(textwrap.fill(race.label, width), parse_math=False)


def _contest(shown: Sequence[Race]) -> Figure:
    height = sum(0.8 + 0.24 * len(race.models) for race in shown)
    figure, panels = subplots(len(shown), height=height, squeeze=False)
    for axes, race in zip(panels.flat, shown, strict=True):
        ratios = {model: race.ratio(model) for model in race.models}
        models = sorted((m for m in ratios if not math.isnan(ratios[m])), key=ratios.__getitem__)
        for row, model in enumerate(models):
            if model == NETWORK:
                axes.axhspan(row - 0.5, row + 0.5, color=_SHADE, zorder=0)
            colour = COLOURS[1] if model in race.own else COLOURS[0]
            if ratios[model] <= _LARGEST_RATIO:
                axes.plot(ratios[model], row, "o", color=colour, markersize=5)
            else:
                place = axes.get_yaxis_transform()
                text = f"{ratios[model]:.3g} →"
                axes.text(1, row, text, color=colour, ha="right", va="center", transform=place)
        axes.axvline(1, color=OBSERVED, linewidth=0.8)
        axes.set_yticks(range(len(models)), [_name(race, model) for model in models])
        axes.set_ylim(len(models) - 0.5, -0.5)
        axes.margins(x=0.1)
        axes.locator_params(axis="x", nbins=6)
        axes.grid(visible=False, axis="y")
        _title(axes, race, 55)
    panels[-1, 0].set_xlabel("Root mean squared error\nover the linear autoregression's")
    return figure


def _name(race: Race, model: str) -> str:
    count = race.count(model)
    partial = f" (on {count} of {len(race.dates)} dates)" if count < len(race.dates) else ""
    return race.heading(model) + partial


def _date_axis(axes: Axes, periods: pd.PeriodIndex) -> None:
    """Label an axis of the periods' ordinals, which count from 1970, at round dates."""
    letter = frequency(periods)
    steps = _STEPS[letter]
    step = next((step for step in steps if np.ptp(periods.asi8) < _TICKS * step), steps[-1])
    offset = -1970 % step if letter == "Y" else 0
    axes.xaxis.set_major_locator(MultipleLocator(step, offset))
    axes.xaxis.set_major_formatter(
        FuncFormatter(lambda at, _: str(pd.Period(ordinal=round(at), freq=periods.freq)))
    )


def _legend(figure: Figure, panels: Any, columns: int) -> None:
    handles: dict[str, Any] = {}
    for axes in panels.flat:
        lines, labels = axes.get_legend_handles_labels()
        handles |= dict(zip(labels, lines, strict=True))
    figure.legend([*handles.values()], [*handles], loc="outside upper center", ncols=columns)


def _forecasts(shown: Sequence[Race], prepared: Mapping[str, Prepared]) -> Figure:
    figure, panels = subplots(len(shown), 2, height=0.5 + 2.4 * len(shown), squeeze=False)
    for (whole, recent), race in zip(panels, shown, strict=True):
        observed = prepared[race.key].observed
        outcomes = observed.iloc[prepared[race.key].division.known :]
        periods = outcomes.index
        whole.plot(observed.index.asi8, observed, "-", color=OBSERVED, linewidth=0.9)
        whole.axvspan(periods.asi8[0] - 0.5, periods.asi8[-1] + 0.5, color="#DDDDDD", zorder=0)
        whole.set_ylabel("In the series' units")
        recent.plot(periods.asi8, outcomes, "-", color=OBSERVED, label="Observed")
        for model, colour, marker in ((NETWORK, COLOURS[1], "o"), (LINEAR, COLOURS[0], "s")):
            forecasts = outcomes - race.errors[model].reindex(periods.astype(str)).to_numpy()
            style = {"color": colour, "marker": marker, "markersize": 2.5, "linewidth": 0.9}
            recent.plot(periods.asi8, forecasts, "--", label=race.heading(model), **style)
        recent.ticklabel_format(axis="y", useOffset=False)
        _date_axis(whole, observed.index)
        _date_axis(recent, periods)
        _title(whole, race, 42)
    _legend(figure, panels, 3)
    return figure


def _squared_errors(shown: Sequence[Race]) -> Figure:
    figure, panels = subplots(len(shown), height=1.0 + 2.7 * len(shown), squeeze=False)
    others = dict.fromkeys(model for race in shown for model in race.models if model != NETWORK)
    # Cycles of different lengths, so that no two models look alike.
    looks = zip(cycle(COLOURS), cycle(DASHES[:-1]), cycle(MARKERS[:-2]))
    styles = dict(zip(others, looks, strict=False))
    for axes, race in zip(panels.flat, shown, strict=True):
        periods = pd.PeriodIndex(race.dates, freq=race.frequency)
        squares = race.errors**2
        for model in (m for m in others if m in race.models and race.count(m)):
            excess = (squares[model] - squares[NETWORK]).cumsum() / squares[NETWORK].sum()
            colour, dashes, marker = styles[model]
            style = {"color": colour, "linestyle": dashes, "marker": marker, "markersize": 3}
            every = math.ceil(len(periods) / 25)
            axes.plot(
                periods.asi8, 100 * excess, label=_name(race, model), markevery=every, **style
            )
        axes.axhline(0, color=OBSERVED, linewidth=0.8)
        axes.set_ylabel("Excess over the network, %")
        _date_axis(axes, periods)
        _title(axes, race, 80)
    _legend(figure, panels, 2)
    return figure
