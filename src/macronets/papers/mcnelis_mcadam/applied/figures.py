"""The forecasts of the user's indices, the race on each, and their Phillips curves."""

import math
import textwrap
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macronets.exhibits.style import COLOURS, DASHES, MARKERS, OBSERVED, subplots
from macronets.papers.mcnelis_mcadam import panels
from macronets.papers.mcnelis_mcadam.applied.sheets import raced, samples
from macronets.papers.mcnelis_mcadam.applied.tables import phillips_points, table_key
from macronets.papers.mcnelis_mcadam.panels import DOT, HORIZONS, NO_FORECASTS
from macronets.papers.mcnelis_mcadam.scores import DM
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.application import OWN_FORECASTS
from macronets.replication.results import Results

_YEARS_MARKED = 6  # at most, along one Phillips curve
_STYLES = {
    1: DOT | {"marker": MARKERS[3], "c": COLOURS[3]},
    12: DOT | {"marker": MARKERS[2], "c": COLOURS[2]},
}


def _written(label: str, width: int = 28) -> str:
    """On up to three lines, and with no dollar sign that would start a formula."""
    return textwrap.fill(label, width, max_lines=3, placeholder="…").replace("$", r"\$")


def _grid(count: int, height: float) -> tuple[Figure, list[Axes]]:
    """A panel for each index, two abreast."""
    columns = min(count, 2)
    rows = math.ceil(count / columns)
    figure, grid = subplots(rows, columns, height=0.6 + height * rows, squeeze=False)
    for spare in grid.flat[count:]:
        spare.remove()
    return figure, list(grid.flat[:count])


def _forecasts(results: Results[Settings]) -> Figure | str:
    sheets = raced(results)
    if not sheets:
        return NO_FORECASTS
    h = max(sheets)
    made = [results.frames["forecasts"], results.frames.get(OWN_FORECASTS, pd.DataFrame())]
    frame = pd.concat([part for part in made if len(part)])
    frame = frame[frame["horizon"] == h].dropna(subset="forecast")
    names = {"linear": "Linear model", "thick": "Average of networks"}
    names |= {model.key: model.name for model in results.application.models}
    count = len(sheets[h])
    figure, grid = subplots(count, 2, height=0.7 + 2.1 * count, squeeze=False)
    for (paths, gains), (key, record) in zip(grid, sheets[h].items(), strict=True):
        _draw_race(paths, gains, frame[frame["index"] == key], names)
        paths.set_title(_written(record["label"], 40))
        gains.set_title(HORIZONS[h])
    lines = {line.get_label(): line for paths in grid[:, 0] for line in paths.get_lines()}
    figure.legend(handles=list(lines.values()), loc="outside lower center", ncols=4)
    return figure


def _draw_race(paths: Axes, gains: Axes, run: pd.DataFrame, names: dict[str, str]) -> None:
    forecasts = run.pivot(index="date", columns="model", values="forecast")
    actual = run.groupby("date")["actual"].first()
    squares = forecasts.sub(actual, axis=0) ** 2
    # Every month, so that a gap in the data is a gap in the lines.
    months = pd.period_range(*actual.index[[0, -1]], freq="M").astype(str)
    dates = pd.to_datetime(months)
    paths.plot(dates, actual.reindex(months), c=OBSERVED, ls="-", label="Outcome")
    colours = (COLOURS[6], COLOURS[0], *COLOURS[1:6])
    for at, (model, name) in enumerate(names.items()):
        if model not in forecasts:
            continue
        is_sparse = forecasts[model].isna().any()
        style: dict[str, Any] = {
            "c": colours[at % len(colours)],
            "ls": DASHES[at % len(DASHES)],
            "lw": 1.0,
        }
        style |= {"marker": "." if is_sparse else "", "ms": 2}
        paths.plot(dates, forecasts[model].reindex(months), label=name, **style)
        if model != "linear":
            gains.plot(
                dates, (squares["linear"] - squares[model]).cumsum().reindex(months), **style
            )
    gains.axhline(0, color=colours[0], lw=1.0, zorder=1)
    paths.set(ylabel="Twelve-month inflation (%)", xlabel="Month forecast")
    gains.set(ylabel="Cumulative gain\n(squared points)", xlabel="Month forecast")
    for axes in (paths, gains):
        panels.date_axis(axes, few_ticks=True)


def _gains(results: Results[Settings]) -> Figure | str:
    sheets = raced(results)
    if not sheets:
        return NO_FORECASTS
    labels = {key: _written(r["label"]) for sheet in sheets.values() for key, r in sheet.items()}
    sets: list[panels.Points] = []
    for h, sheet in sheets.items():
        ratios = pd.Series({key: record["ratio"] for key, record in sheet.items()})
        pvalues = pd.Series({key: record[DM[0]].pvalue for key, record in sheet.items()})
        sets.append((HORIZONS[h], _STYLES[h], ratios.reindex(labels), pvalues))
    return panels.gains(list(labels.values()), sets, results.settings.level)


def _phillips_curves(results: Results[Settings]) -> Figure | str:
    found = samples(results)
    if not found:
        return NO_FORECASTS
    figure, grid = _grid(len(found), 3.2 if len(found) == 1 else 2.4)
    for axes, (subject, sample) in zip(grid, found, strict=True):
        points = phillips_points(sample).dropna()
        panels.phillips_path(axes, points, math.ceil(len(points) / 12 / _YEARS_MARKED))
        axes.set_title(f"{_written(subject.label, 40)}\n{points.index[0]} to {points.index[-1]}")
        axes.set(xlabel=_written(subject.exog_label, 34), ylabel="Twelve-month inflation (%)")
    return figure


def _disagreement(results: Results[Settings]) -> Figure | str:
    sheet = raced(results).get(1)
    if not sheet:
        return "This figure needs forecasts one month ahead, and this run has none."
    frame = results.frames["disagreement"]
    figure, grid = _grid(len(sheet), 2.1)
    for axes, (key, record) in zip(grid, sheet.items(), strict=True):
        own = frame[frame["index"] == key]
        axes.plot(pd.to_datetime(own["date"]), own["sd"], marker="o" if len(own) == 1 else "")
        panels.date_axis(axes, few_ticks=True)
        axes.set_title(_written(record["label"], 40))
        axes.set(xlabel="Month forecast", ylabel="Standard deviation\n(percentage points)", ylim=0)
    return figure


def figures(results: Results[Settings]) -> dict[str, Figure | str]:
    """Each figure, or a sentence that says what it lacks."""
    labels = {table_key(one.key): _written(one.label) for one in results.application.subjects}
    return {
        "forecasts": _forecasts(results),
        "gains": _gains(results),
        "horizons": panels.horizons(results.tables["horizons"], labels),
        "phillips_curve": _phillips_curves(results),
        "disagreement": _disagreement(results),
    }
