"""Error ratios by method, way of forecasting and horizon. The paper itself has no figure."""

import math
from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macronets.exhibits.style import COLOURS, DASHES, MARKERS, OBSERVED, WIDTH, subplots
from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta.design import (
    CONCEPTS,
    LABELS,
    METHODS,
    MODELS,
    PRICE_RATIOS,
    PRICE_TABLES,
    PROCESSES,
    SIMULATION_TABLES,
    WAYS,
    benchmark,
    table_name,
)
from macronets.papers.kock_terasvirta.grading import countries_of
from macronets.papers.kock_terasvirta.panel import panels_of
from macronets.papers.kock_terasvirta.ranking import (
    MODEL_NAMES,
    WAY_NAMES,
    countries_in_words,
    mean_ratio,
    values_of,
)
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.published import published_numbers
from macronets.replication.results import Results

# No change is left out, and the kernel regression is cut off: either would flatten the rest.
_SHOWN = MODELS["direct"][:-1]
_NAMES = MODEL_NAMES | {"kernel": "Kernel regression"}
_PROCESSES = {"sunspot": "Sunspot network", "ar1": "Linear", "lstar2": "Smooth transition"}
_METHODS = {"recursive": "iterated", "direct": "direct"}
_SERIES = {"prices": "consumer prices", "unemployment": "unemployment rates"}
_RATIO = "Root mean squared error over the benchmark's"


def figures(results: Results[Settings]) -> dict[str, Figure | str]:
    """The main result, and one figure for each kind of series. One without data is a sentence."""
    places = _places(results)
    made: dict[str, Figure | str] = {"prices_ranking": _lacking("prices")}
    if places["prices"]:
        made["prices_ranking"] = ranking_figure(results, places["prices"], MODEL_NAMES)
    for design, where in places.items():
        title = f"{LABELS[design]} in {where}"
        made[f"{design}_ratios"] = (
            ratios_figure(results, design, title) if where else _lacking(design)
        )
    return made | {"simulation_ratios": _simulations(results)}


def _places(results: Results[Settings]) -> dict[str, str]:
    """The countries of each design in words, or nothing if it has none."""
    if not results.application.is_graded:
        return {design: panel.in_figures for design, panel in panels_of(results).items()}
    codes = {design: countries_of(results, design) for design in CONCEPTS}
    return {design: countries_in_words(own) if own else "" for design, own in codes.items()}


def _lacking(design: str) -> str:
    return f"This figure needs {_SERIES[design]}, and no country's were available and long enough."


def ranking_figure(results: Results[Settings], where: str, names: Mapping[str, str]) -> Figure:
    """Each model's mean ratio, overall and by way of forecasting. A graded run adds the paper's."""
    ours = values_of(results)
    published = published_numbers("kock_terasvirta") if results.application.is_graded else {}
    models = [model for model in names if not math.isnan(mean_ratio(ours, model))]

    def draw(axes: Axes, title: str, tables: Sequence[str]) -> None:
        rows = range(len(models))
        own, theirs = ([mean_ratio(v, m, tables) for m in models] for v in (ours, published))
        axes.axvline(1, color=OBSERVED, linewidth=0.8, linestyle="-", label="Benchmark")
        if published:
            axes.hlines(rows, own, theirs, color="#BBBBBB", linewidth=1, linestyle="-")
            paper = "The paper (eleven countries)"
            axes.plot(theirs, rows, "o", color=COLOURS[1], mfc="white", markersize=7, label=paper)
        axes.plot(own, rows, "o", color=COLOURS[0], markersize=4.5, label=f"This run ({where})")
        axes.set_yticks(rows, [names[model] for model in models])
        axes.set_ylim(len(models) - 0.5, -0.5)
        axes.set_title(title, fontsize="medium")
        axes.margins(x=0.1)

    figure = Figure(
        figsize=(WIDTH, 4.3 + 0.4 * (len(names) - len(MODEL_NAMES))), layout="constrained"
    )
    grid = figure.add_gridspec(2, len(WAYS), hspace=0.08)
    overall = figure.add_subplot(grid[0, :])
    draw(overall, "Average of the four ways of forecasting", PRICE_RATIOS)
    overall.set_xlabel(f"{_RATIO} (lower is better)")
    first = None
    for column, (way, title) in enumerate(WAY_NAMES.items()):
        axes = figure.add_subplot(grid[1, column], sharex=first)
        first = first or axes
        draw(axes, title, [PRICE_TABLES[way]])
        axes.tick_params(axis="y", left=not column, labelleft=not column)
        axes.tick_params(axis="x", labelsize=8)
        axes.locator_params(axis="x", nbins=4)
        axes.set_xlabel("Relative error")
    handles, _ = overall.get_legend_handles_labels()
    figure.legend(handles=handles[::-1], loc="outside upper right", ncols=3)
    return figure


def ratios_figure(results: Results[Settings], design: str, title: str) -> Figure:
    """The ratios after the AR filter by horizon, with a panel for each way of forecasting."""
    figure, grid = subplots(2, 2, height=5.4, sharex=True, sharey=True)
    horizons = results.settings.countries.horizons
    panels = {}
    for axes, way in zip(figure.axes, WAYS, strict=True):
        table = panels[axes] = results.tables[table_name(design, *way)]
        axes.set_title(WAY_NAMES[way])
        _draw(axes, table, horizons, 0.0)
    _frame(panels, horizons)
    figure.suptitle(title, fontsize="medium")
    for axes in grid[-1]:
        axes.set_xlabel("Months ahead")
    figure.supylabel(_RATIO, fontsize="medium")
    _legend(figure, grid[0][1])
    return figure


def _simulations(results: Results[Settings]) -> Figure | str:
    horizons = results.settings.monte_carlo.horizons
    ran = [
        process
        for process in PROCESSES
        if _ratios(results.tables[SIMULATION_TABLES[process]["direct"]], horizons, _SHOWN)
    ]
    if not ran:
        return "This figure needs the simulations, which this run lacks."
    height = 1.0 + 2.0 * len(ran)
    figure, grid = subplots(len(ran), 2, height, sharex=True, sharey="row", squeeze=False)
    for row, process in zip(grid, ran, strict=True):
        for axes, method in zip(row, METHODS, strict=True):
            axes.set_title(f"{_PROCESSES[process]} series, {_METHODS[method]}")
            _draw(axes, results.tables[SIMULATION_TABLES[process][method]], horizons, 0.05)
        base = "iterated autoregression" if benchmark(process) == "ar" else "true model"
        row[0].set_ylabel(f"Error over the\n{base}'s")
    for axes in grid[-1]:
        axes.set_xlabel("Periods ahead")
    _legend(figure, grid[0][1])
    return figure


def _draw(axes: Axes, table: Table, horizons: Sequence[int], stagger: float) -> None:
    for i, model in enumerate(_SHOWN):
        cells = [table.cells.get((f"ar_filter/{horizon}", model)) for horizon in horizons]
        filled = [cell for cell in cells if cell and cell.value is not None]
        if len(filled) == len(horizons):
            axes.errorbar(
                [horizon + stagger * (i - len(_SHOWN) / 2 + 0.5) for horizon in horizons],
                [table.number(f"ar_filter/{horizon}", model) for horizon in horizons],
                [2 * (cell.standard_error or 0.0) for cell in filled] if stagger else None,
                color=COLOURS[i],
                linestyle=DASHES[i],
                marker=MARKERS[i],
                elinewidth=0.7,
                label=_NAMES[model],
            )
    axes.axhline(1, color=OBSERVED, linewidth=0.7, linestyle="-", zorder=1)
    axes.set_xticks(horizons)


def _ratios(table: Table, horizons: Sequence[int], models: Sequence[str]) -> list[float]:
    """The finite ones after the AR filter."""
    present = [model for model in models if model in table.columns]
    values = [table.number(f"ar_filter/{h}", model) for h in horizons for model in present]
    return [value for value in values if math.isfinite(value)]


def _frame(panels: Mapping[Axes, Table], horizons: Sequence[int]) -> None:
    """Fit the shared axis to the AR and the networks, and say where the kernel is off it."""
    fitted = [v for table in panels.values() for v in _ratios(table, horizons, MODELS["recursive"])]
    kernel = {axes: _ratios(table, horizons, ["kernel"]) for axes, table in panels.items()}
    if not fitted:
        return
    fitted += [v for values in kernel.values() for v in values if v < 1.15 * max(fitted)]
    margin = 0.06 * (max(fitted) - min(fitted)) or 0.1
    top = max(fitted) + 2 * margin
    for axes, values in kernel.items():
        axes.set_ylim(min(fitted) - margin, top)
        if values and max(values) > top:
            said = f"Kernel off the scale, up to {max(values):.2f}"
            axes.set_title(said, loc="right", fontsize=7.5)


def _legend(figure: Figure, axes: Axes) -> None:
    figure.legend(handles=axes.containers, loc="outside lower center", ncols=3, handlelength=3)
