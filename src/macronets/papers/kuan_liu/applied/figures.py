"""The paper's two figures for a user's series, and one of when the forecasts gained."""

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from macronets.exhibits.style import COLOURS, DASHES, OBSERVED, subplots
from macronets.papers.kuan_liu import figures as papers
from macronets.papers.kuan_liu.applied.sample import Window, windows
from macronets.papers.kuan_liu.names import DRIFT, KINDS, RANDOM_WALK
from macronets.papers.kuan_liu.own_scores import run_of
from macronets.papers.kuan_liu.scores import ranking
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.application import OWN_FORECASTS
from macronets.replication.results import Results

_LETTERS = 42  # on a line of a panel's title
_WORST = -50  # per cent, where the scale stops so that one wild forecast flattens no other line


def figures(results: Results[Settings]) -> dict[str, Figure | str]:
    """The figures of the plan."""
    return {**papers.figures(results), "gains": _gains(results)}


def _gains(results: Results[Settings]) -> Figure:
    shown = list(windows(results).values())
    figure, panels = subplots(len(shown), 2, height=0.7 + 2.1 * len(shown), squeeze=False)
    keys: dict[str, Artist] = {}
    for window, (left, right) in zip(shown, panels, strict=True):
        _draw_prices(left, window)
        _draw_gains(right, window, results)
        keys |= {name: line for line, name in zip(*right.get_legend_handles_labels(), strict=True)}
    for axes in panels.flat:
        locator = AutoDateLocator(minticks=3, maxticks=6)  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_locator(locator)
        formatter = ConciseDateFormatter(locator)  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_formatter(formatter)
    figure.legend(list(keys.values()), list(keys), loc="outside lower center", ncols=3)
    return figure


def _draw_prices(axes: Axes, window: Window) -> None:
    days = window.prices.index.to_timestamp()
    prices = 1 / window.prices if window.inverted else window.prices
    axes.plot(days, prices.to_numpy(), color=OBSERVED, linewidth=0.8)
    axes.axvspan(days[-max(window.test_days)], days[-1], color="#DDDDDD", linewidth=0, zorder=0)
    axes.set_title(papers.fitted(window.subject.label, _LETTERS))
    axes.set_ylabel("Inverse of the price" if window.inverted else "Price")


def _draw_gains(axes: Axes, window: Window, results: Results[Settings]) -> None:
    key = window.subject.key
    days = max(window.test_days)
    forecasts = results.frames["forecasts"]
    firsts = ranking(results)
    runs = {
        f"{kind.capitalize()} network": run_of(forecasts, key, days, firsts[key, kind, days, 1])
        for kind in KINDS
    }
    runs["Average past change"] = run_of(forecasts, key, days, DRIFT)
    own = results.frames.get(OWN_FORECASTS, pd.DataFrame())
    for model in results.application.models if len(own) else ():
        runs[model.name] = run_of(own, key, days, model.key)

    walk = _squared_errors(run_of(forecasts, key, days, RANDOM_WALK))
    for number, (name, run) in enumerate(runs.items()):
        if run["forecast"].isna().any():
            continue  # its sum would cover other days than the others'
        gain = 100 * (walk - _squared_errors(run)).cumsum() / walk.sum()
        style = number % len(COLOURS)
        dates = pd.to_datetime(gain.index)
        axes.plot(dates, gain.to_numpy(), color=COLOURS[style], linestyle=DASHES[style], label=name)
    axes.axhline(0, color=OBSERVED, linewidth=0.8, linestyle="-")
    axes.set_title(f"Against the random walk, last {days} days")
    axes.set_ylabel("Cumulated gain (%)")
    if axes.get_ylim()[0] < _WORST:
        highest = max(np.max(line.get_ydata()) for line in axes.get_lines())
        axes.set_ylim(_WORST, highest - _WORST / 10)
        axes.set_ylabel(f"Cumulated gain (%),\ncut off at {_WORST}")


def _squared_errors(run: pd.DataFrame) -> pd.Series:
    return (run["actual"] - run["forecast"]) ** 2
