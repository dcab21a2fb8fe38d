"""The latest values of a series or of its rates of change, and the forecasts with intervals."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from itertools import cycle
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from macronets.api.series_forecast import LEVEL, MOST_CHARTS, Future
from macronets.dates.periods import labels
from macronets.errors import InputError, Option
from macronets.exhibits.html import picture
from macronets.exhibits.style import COLOURS, DASHES, OBSERVED, styled
from macronets.forecasting.intervals import LEVELS
from macronets.forecasting.rates import REPORTS, rate_of, reports_in
from macronets.inputs.scenarios import BASELINE

SIZE = (5.0, 3.5)  # narrow enough to be read on a phone
_FURTHER_HEIGHT = 2.6  # for each rate after the first
_SHADES = ("#A9CFE5", "#DCECF5")  # of the narrowest interval, and of the widest
_LEGEND_ROWS = 5
_LABEL = 22  # characters on a line of a legend


class Chart(NamedTuple):
    """A series in its own units, and its forecasts with the columns of these `levels`.

    `lines` are other forecasts by name, to judge these by, which `name` or else their model names.
    """

    history: pd.Series
    forecasts: pd.DataFrame
    lines: Mapping[str, pd.DataFrame] = MappingProxyType({})
    levels: Sequence[float] = LEVELS
    name: str = ""

    @property
    def measures(self) -> list[str]:
        """The rates that were asked for, or else the level."""
        return reports_in(self.forecasts) or [LEVEL]

    def draw(self, axes: Axes, measure: str) -> None:
        """On an axis that counts periods."""
        rows, past = self.forecasts, self._past(measure)
        column, prefix = ("forecast", "") if measure == LEVEL else (measure, f"{measure}_")
        dates = [*labels(past.index), *rows["date"]]
        future = np.arange(len(past) - 1, len(dates))

        def path(values: pd.Series) -> Any:
            return np.append(past.iloc[-1], values)

        axes.plot(past.to_numpy(), ".-", color=OBSERVED, markersize=2.5, label="observed")
        name = self.name or rows["model"].iloc[0]
        axes.plot(future, path(rows[column]), "-", color=COLOURS[0], label=name)
        styles = cycle(zip(COLOURS[1:], DASHES[1:], strict=True))
        for (name, made), (colour, dashes) in zip(self.lines.items(), styles, strict=False):
            values = made.set_index("date")[column].reindex(dates).to_numpy(copy=True)
            if made["date"].iloc[0] == rows["date"].iloc[0]:
                values[len(past) - 1] = past.iloc[-1]
            # matplotlib leaves out of a legend any name that starts with an underscore.
            label = textwrap.fill(name, _LABEL).replace("_", " _", name.startswith("_"))
            axes.plot(values, linestyle=dashes, color=colour, label=label)
        shades = np.linspace(to_rgb(_SHADES[0]), to_rgb(_SHADES[1]), len(self.levels))
        for level, shade in zip(self.levels, shades, strict=True):
            lower, upper = (path(rows[f"{prefix}{end}_{level:g}"]) for end in ("lower", "upper"))
            depth, label = 1.5 - level / 200, f"{level:g}% interval"
            axes.fill_between(future, lower, upper, fc=tuple(shade), zorder=depth, label=label)
        axes.ticklabel_format(axis="y", useOffset=False)
        if measure != LEVEL:
            axes.set_ylabel(textwrap.fill(REPORTS[measure], 32))
        mark_dates(axes, dates)

    def _past(self, measure: str) -> pd.Series:
        """A rate gets less of its history, so that an old spike does not flatten the fan."""
        if measure == LEVEL:
            return self.history.iloc[-max(4 * len(self.forecasts), 24) :]
        rate = rate_of(measure, self.history, str(self.history.name), Option("report"))
        shown = max(3 * len(self.forecasts) // 2, 36 if len(self.forecasts) > 8 else 16)
        return rate.of_history(self.history).iloc[-shown:]


def outlook_chart(future: Future, levels: Sequence[float], rate_name: str | None) -> Chart:
    """With any scenarios. `rate_name` takes the place of the rates that were asked for."""
    series = future.series
    forecasts = future.with_intervals(levels)
    lines = {} if series.scenarios is None else scenario_lines(series.scenarios)
    if rate_name is not None:
        forecasts = forecasts.drop(columns=reports_in(forecasts))
    if rate := future.rate(rate_name):
        ends = future.quantiles(levels, rate.name).set_axis(forecasts.index)
        forecasts[rate.name] = ends.pop("forecast")
        forecasts = forecasts.assign(**ends.add_prefix(f"{rate.name}_"))
        for name, rows in lines.items():
            values = rate.of_future(series.history.to_numpy(), rows[["forecast"]].to_numpy())
            lines[name] = rows.assign(**{rate.name: values[:, 0]})
    return Chart(series.history, forecasts, lines, levels, BASELINE if lines else "")


def scenario_lines(scenarios: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """From one series' rows of `Outlook.scenarios`."""
    groups = scenarios.groupby("scenario", sort=False)
    return {name: rows for name, rows in groups if name != BASELINE}


def earlier_line(changes: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """From one series' rows of `Outlook.changes`."""
    table = changes.pivot(index="date", columns="measure", values="previous")
    table = table.reindex(changes["date"].unique(), columns=[LEVEL, *REPORTS])
    table = table.rename(columns={LEVEL: "forecast"}).rename_axis("date").reset_index()
    return {f"forecast from {changes['previous_origin'].iloc[0]}": table}


def mark_dates(axes: Axes, dates: list[str]) -> None:
    """Label an axis that counts periods, so that any year and any calendar can be drawn."""
    years = [n for n in range(1, len(dates)) if dates[n][:4] != dates[n - 1][:4]]
    marks = years if len(years) >= 3 else list(range(len(dates)))
    places = marks[:: math.ceil(len(marks) / (4 if len(dates[-1]) > 7 else 5))]
    axes.set_xticks(places, [dates[place] for place in places])


def add_legend(figure: Figure) -> Figure:
    """Beneath the figure, for its first panel. Names are text, whatever they hold."""
    entries = figure.axes[0].get_legend_handles_labels()
    for text in figure.legend(*entries, loc="outside lower center", ncols=3).get_texts():
        text.set_parse_math(False)
    return figure


def pictured(chart: Chart) -> str:
    """As the `src` of an image in a page, with a panel for each rate."""
    count = len(chart.measures)
    with styled():
        figure = Figure((SIZE[0], SIZE[1] + _FURTHER_HEIGHT * (count - 1)), layout="constrained")
        for place, measure in enumerate(chart.measures, 1):
            chart.draw(figure.add_subplot(count, 1, place), measure)
        return picture(add_legend(figure))


def chosen(names: str | Sequence[str] | None, known: Sequence[str]) -> list[str]:
    """The series to plot, by default the first few."""
    wanted = [names] if isinstance(names, str) else list(names or known[:MOST_CHARTS])
    if unknown := [name for name in wanted if name not in known]:
        listed = ", ".join(known[:MOST_CHARTS])
        raise InputError(f"there is no series {unknown[0]!r}: choose from {listed}")
    return wanted


def plot(charts: Mapping[str, Chart], names: str | Sequence[str] | None) -> Figure:
    """A figure of pyplot's, with a panel for each of the names and each of its rates."""
    from matplotlib import pyplot

    wanted = chosen(names, list(charts))
    panels = [(name, measure) for name in wanted for measure in charts[name].measures]
    columns = min(math.ceil(len(panels) ** 0.5), 3)
    rows = math.ceil(len(panels) / columns)
    with styled():
        figure = pyplot.figure(figsize=(2.5 + 4 * columns, 1 + 2.6 * rows), layout="constrained")
        for place, (name, measure) in enumerate(panels, 1):
            axes = figure.add_subplot(rows, columns, place)
            charts[name].draw(axes, measure)
            axes.set_title(name, parse_math=False)
            is_long = len(axes.lines) + len(axes.collections) > _LEGEND_ROWS
            for text in axes.legend(ncols=2 if is_long else 1).get_texts():
                text.set_parse_math(False)
    if "inline" in pyplot.get_backend():  # a notebook would show it twice
        pyplot.close(figure)
    return figure
