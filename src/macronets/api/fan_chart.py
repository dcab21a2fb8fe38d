"""The latest values of a series, and its forecasts with their intervals."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macronets.dates.periods import labels
from macronets.errors import InputError
from macronets.exhibits.html import picture
from macronets.exhibits.style import COLOURS, OBSERVED, styled

MOST_CHARTS = 12
SIZE = (5.0, 3.5)  # narrow enough to be read on a phone


class Chart(NamedTuple):
    """`y` is in logs if `log`. `rival` holds another model's forecasts, to judge these by."""

    y: pd.Series
    log: bool
    forecasts: pd.DataFrame
    rival: pd.DataFrame | None = None

    def draw(self, axes: Axes) -> None:
        """On an axis that counts periods."""
        rows = self.forecasts
        past = self.y.iloc[-max(4 * len(rows), 24) :]
        past = np.exp(past) if self.log else past
        future = np.arange(len(past) - 1, len(past) + len(rows))

        def path(values: pd.Series) -> Any:
            return np.append(past.iloc[-1], values)

        axes.plot(past.to_numpy(), ".-", color=OBSERVED, markersize=2.5, label="observed")
        for made, line, colour in zip((rows, self.rival), ("-", "--"), COLOURS, strict=False):
            if made is not None and len(made):
                name = made["model"].iloc[0]
                axes.plot(future, path(made["forecast"]), line, color=colour, label=name)
        for level, shade, depth in ((80, "#A9CFE5", 1.0), (95, "#DCECF5", 0.9)):
            ends = path(rows[f"lower_{level}"]), path(rows[f"upper_{level}"])
            axes.fill_between(future, *ends, fc=shade, zorder=depth, label=f"{level}% interval")
        axes.ticklabel_format(axis="y", useOffset=False)
        mark_dates(axes, [*labels(past.index), *rows["date"]])


def mark_dates(axes: Axes, dates: list[str]) -> None:
    """Label an axis that counts periods, so that any year and any calendar can be drawn."""
    years = [n for n in range(1, len(dates)) if dates[n][:4] != dates[n - 1][:4]]
    marks = years if len(years) >= 3 else list(range(len(dates)))
    places = marks[:: math.ceil(len(marks) / (4 if len(dates[-1]) > 7 else 5))]
    axes.set_xticks(places, [dates[place] for place in places])


def add_legend(figure: Figure) -> Figure:
    """Beneath the figure. Names are text, whatever they hold."""
    for text in figure.legend(loc="outside lower center", ncols=3).get_texts():
        text.set_parse_math(False)
    return figure


def pictured(chart: Chart) -> str:
    """As the `src` of an image in a page."""
    with styled():
        figure = Figure(SIZE, layout="constrained")
        chart.draw(figure.subplots())
        return picture(add_legend(figure))


def plot(charts: Mapping[str, Chart], names: str | Sequence[str] | None) -> Figure:
    """A figure of pyplot's, with a panel for each of the names."""
    from matplotlib import pyplot

    wanted = [names] if isinstance(names, str) else list(names or list(charts)[:MOST_CHARTS])
    if unknown := [name for name in wanted if name not in charts]:
        known = ", ".join(list(charts)[:MOST_CHARTS])
        raise InputError(f"there is no series {unknown[0]!r}: choose from {known}")
    columns = min(math.ceil(len(wanted) ** 0.5), 3)
    rows = math.ceil(len(wanted) / columns)
    with styled():
        figure = pyplot.figure(figsize=(2.5 + 4 * columns, 1 + 2.6 * rows), layout="constrained")
        for place, name in enumerate(wanted, 1):
            axes = figure.add_subplot(rows, columns, place)
            charts[name].draw(axes)
            axes.set_title(name, parse_math=False)
            for text in axes.legend().get_texts():
                text.set_parse_math(False)
    if "inline" in pyplot.get_backend():  # a notebook would show it twice
        pyplot.close(figure)
    return figure
