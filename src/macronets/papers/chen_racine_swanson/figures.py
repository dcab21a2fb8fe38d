"""Our errors beside the paper's, Figures 1 to 5, and the simulated convergence."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator, ScalarFormatter

from macronets.exhibits.style import COLOURS, DASHES, MARKERS, OBSERVED, subplots
from macronets.papers.chen_racine_swanson.accuracy import SquaredErrors, error_text
from macronets.papers.chen_racine_swanson.fingerprints import PUBLISHED
from macronets.papers.chen_racine_swanson.scores import RATE, Run, errors_of, rows_of
from macronets.papers.chen_racine_swanson.settings import MODELS, NAMES, NETWORKS

_NO_DATA = "This figure needs forecasts from GDP and its price index, and this run has none."
_NO_SIMULATION = "This figure needs the simulation, which this run lacks."
_TITLES = {"linear": "Linear model"} | {model: f"{NAMES[model]} network" for model in NETWORKS}
_QUARTERS_A_YEAR = 4
_FEW_QUARTERS = 16  # up to so many, an axis names quarters and not years


def figures(results: Run) -> dict[str, Figure | str]:
    """The figures of `PLAN.figures`, or for each a sentence on why it cannot be drawn."""
    drawn: dict[str, Figure | str] = {
        "accuracy": accuracy(results),
        "figure_1": forecasts_and_outcomes(results),
    }
    for number, model in enumerate((*NETWORKS, "linear"), start=2):
        drawn[f"figure_{number}"] = _choices(results, model)
    drawn["convergence"] = _convergence(results)
    return drawn


def in_years(dates: Any) -> Any:
    quarters = pd.PeriodIndex(dates, freq="Q")
    return quarters.year + (quarters.quarter - 1) / _QUARTERS_A_YEAR


def _quarter_name(year: float, _position: int) -> str:
    whole, quarter = divmod(round(year * _QUARTERS_A_YEAR), _QUARTERS_A_YEAR)
    return f"{whole}Q{quarter + 1}"


def _mark_dates(axes: Axes, years: Any) -> None:
    if len(years) > _FEW_QUARTERS:
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.ticklabel_format(axis="x", useOffset=False)
        return
    quarters_a_tick = len(years) // 4 + 1
    axes.xaxis.set_major_locator(MultipleLocator(quarters_a_tick / _QUARTERS_A_YEAR))
    axes.xaxis.set_major_formatter(FuncFormatter(_quarter_name))
    axes.set_xlim(min(years) - 0.1, max(years) + 0.1)


def accuracy(results: Run) -> Figure | str:
    """Each model's error, and the networks' gain over time."""
    errors = errors_of(results, "mean")
    if errors.empty:
        return _NO_DATA
    ours = SquaredErrors.reproduced(results)
    if not ours.comparable:
        return "This figure needs finite forecast errors, which this run lacks."
    figure, (left, right) = subplots(1, 2, height=3.3)
    if results.application.is_graded:
        _errors_beside_published(left, ours, SquaredErrors.printed(PUBLISHED))
        _running_gain(right, errors, "Our networks' running gain")
    else:
        _errors_alone(left, ours)
        _running_gain(right, errors, "The networks' running gain")
    return figure


def _errors_beside_published(axes: Axes, ours: SquaredErrors, theirs: SquaredErrors) -> None:
    places = np.arange(len(MODELS))
    largest = 0.0
    for label, errors, shift, colour in (
        ("Published", theirs, -0.19, "#BBBBBB"),
        ("Ours", ours, 0.19, COLOURS[0]),
    ):
        values = [errors.linear, *errors.each_network]
        bars = axes.barh(places + shift, values, height=0.36, color=colour, label=label)
        axes.bar_label(bars, [error_text(value) for value in values], padding=2, size=8)
        largest = max(largest, *values)
    _name_the_bars(axes, largest)
    axes.set_ylim(len(MODELS) - 0.5, -1.1)  # the first model on top, under the legend
    axes.legend(ncols=2, loc="upper left", borderaxespad=0.2)


def _errors_alone(axes: Axes, errors: SquaredErrors) -> None:
    values = [errors.linear, *errors.each_network]
    bars = axes.barh(range(len(MODELS)), values, height=0.6, color=COLOURS[: len(MODELS)])
    axes.bar_label(bars, [error_text(value) for value in values], padding=2, size=8)
    _name_the_bars(axes, max(values))
    axes.invert_yaxis()


def _name_the_bars(axes: Axes, largest: float) -> None:
    names = ["\n".join(_TITLES[model].rsplit(" ", 1)) for model in MODELS]
    axes.set_yticks(range(len(MODELS)), names)
    axes.set(title="Error of each model", xlim=(0, 1.15 * largest))
    axes.set_xlabel("Mean squared error (percentage points²)")
    axes.grid(visible=False)


def _running_gain(axes: Axes, errors: pd.DataFrame, title: str) -> None:
    years = in_years(errors.index)
    axes.axhline(0, color=OBSERVED, linestyle="-", lw=0.7)
    for k, model in enumerate(NETWORKS, start=1):
        saved = (errors["linear"] ** 2 - errors[model] ** 2).cumsum()
        look: dict[str, Any] = {
            "color": COLOURS[k],
            "linestyle": DASHES[k - 1],
            "marker": MARKERS[k],
        }
        axes.plot(years, saved.to_numpy(), label=NAMES[model], markevery=[-1], **look)
    axes.set(title=title, xlabel="Quarter being forecast")
    axes.set_ylabel("Squared error saved so far\n(percentage points²)")
    _mark_dates(axes, years)
    axes.legend(loc="best")


def forecasts_and_outcomes(results: Run) -> Figure | str:
    """Figure 1."""
    forecasts = rows_of(results, "mean")
    if forecasts.empty:
        return _NO_DATA
    figure, grid = subplots(2, 2, height=4.6, sharex=True, sharey=True)
    for k, (model, axes) in enumerate(zip(MODELS, grid.flat, strict=True)):
        rows = forecasts[forecasts["model"] == model]
        years = in_years(rows["date"])
        point = "o" if len(rows) == 1 else ""  # one quarter makes no line
        axes.plot(years, rows["actual"], f"-{point}", color=OBSERVED, lw=0.9, label="Outcome")
        axes.plot(years, rows["forecast"], f"--{point}", color=COLOURS[k], label="Forecast")
        axes.set_title(_TITLES[model])
        _mark_dates(axes, years)
        axes.legend(ncols=2, loc="lower left")
    low, high = grid[0, 0].get_ylim()
    grid[0, 0].set_ylim(low - 0.1 * (high - low), high)  # room for the legends
    figure.supylabel("Inflation, % a year", size="medium")
    figure.supxlabel("Quarter being forecast", size="medium")
    return figure


def _choices(results: Run, model: str) -> Figure | str:
    rows = rows_of(results, "mean").query("model == @model")
    if rows.empty:
        return _NO_DATA
    lags = results.settings.max_lags
    # The paper counts lags beyond the first, which every model has.
    panels = [
        ("inflation_lags", "Extra lags of inflation", lags, 1),
        ("gap_lags", "Extra lags of the output gap", lags, 1),
    ]
    if model != "linear":
        panels.insert(0, ("units", "Hidden units", results.settings.network.max_units, 0))
    figure, row = subplots(1, len(panels), height=2.3, sharey=True)
    for axes, (column, label, most, given) in zip(row, panels, strict=True):
        values = np.arange(1, most + 1)
        percentages = [100 * (rows[column] == value).mean() for value in values]
        axes.bar(values - given, percentages, width=0.7, color=COLOURS[MODELS.index(model)])
        axes.set(xlabel=label, xticks=values - given, ylim=(0, 100))
        axes.grid(visible=False, axis="x")
    row[0].set(ylabel="% of forecasts", title=_TITLES[model])
    return figure


def _convergence(results: Run) -> Figure | str:
    frame = results.frames["convergence"]
    if frame.empty:
        return _NO_SIMULATION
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
        axes.loglog(sizes, line, color=OBSERVED, linestyle="-", lw=0.9, label="The paper's rate")
        axes.set(title=f"Estimating the conditional {variant}", xlabel="Observations (log scale)")
        axes.set_xticks(sizes, map(str, sizes))
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(ScalarFormatter())
        axes.minorticks_off()
    row[0].set_ylabel("Root mean squared error (log scale)")
    figure.legend(*row[0].get_legend_handles_labels(), ncols=4, loc="outside lower center")
    return figure
