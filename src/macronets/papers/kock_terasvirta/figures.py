"""RMSFE ratios by method and horizon. The paper itself has no figure."""

import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macronets.exhibits.style import COLOURS, DASHES, MARKERS, OBSERVED, say_unavailable, subplots
from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta.design import (
    CONCEPTS,
    COUNTRIES,
    LABELS,
    METHODS,
    MODELS,
    PROCESSES,
    SIMULATION_TABLES,
    WAYS,
    benchmark,
    table_name,
)
from macronets.papers.kock_terasvirta.grading import countries_of
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.results import Results

# No change is left out, and the kernel regression is cut off: either would flatten the rest.
_SHOWN = MODELS["direct"][:-1]


def figures(results: Results[Settings]) -> dict[str, Figure]:
    """One figure for each kind of series."""
    made = {f"{design}_ratios": _countries(results, design) for design in CONCEPTS}
    return made | {"simulation_ratios": _simulations(results)}


def _countries(results: Results[Settings], design: str) -> Figure:
    figure, grid = subplots(2, 2, height=5.4, sharex=True, sharey=True)
    horizons = results.settings.countries.horizons
    panels = {}
    for axes, (form, method) in zip(figure.axes, WAYS, strict=True):
        table = panels[axes] = results.tables[table_name(design, form, method)]
        axes.set_title(f"{LABELS[method]}, on {form}")
        _draw(axes, table, horizons, 0.0)
    _frame(panels, horizons)
    codes = countries_of(results, design)
    scope = COUNTRIES[codes[0]] if len(codes) == 1 else f"mean of {len(codes)} countries"
    figure.suptitle(f"{LABELS[design]}, after the AR filter ({scope})", fontsize="medium")
    figure.supxlabel("Months ahead", fontsize="medium")
    figure.supylabel("RMSFE over that of the recursive AR on differences", fontsize="medium")
    _legend(figure, grid[0][1])
    return figure


def _simulations(results: Results[Settings]) -> Figure:
    figure, grid = subplots(3, 2, height=7.0, sharex=True, sharey="row")
    horizons = results.settings.monte_carlo.horizons
    for row, process in zip(grid, PROCESSES, strict=True):
        for axes, method in zip(row, METHODS, strict=True):
            axes.set_title(f"{LABELS[process]}, {method}")
            _draw(axes, results.tables[SIMULATION_TABLES[process][method]], horizons, 0.05)
        base = "recursive AR" if benchmark(process) == "ar" else "true model"
        row[0].set_ylabel(f"RMSFE over the {base}'s")
    title = "Simulated series, after the AR filter (bars: two standard errors either way)"
    figure.suptitle(title, fontsize="medium")
    figure.supxlabel("Periods ahead", fontsize="medium")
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
                label=LABELS[model],
            )
    if axes.containers:
        axes.axhline(1, color=OBSERVED, linewidth=0.7, linestyle="-", zorder=1)
        axes.set_xticks(horizons)
    else:
        say_unavailable(axes, "No country's series is available")


def _frame(panels: dict[Axes, Table], horizons: Sequence[int]) -> None:
    """Fit the shared axis to the AR and the networks, and say where the kernel is off it."""

    def ratios(table: Table, models: Sequence[str]) -> list[float]:
        present = [model for model in models if model in table.columns]
        values = [table.number(f"ar_filter/{h}", model) for h in horizons for model in present]
        return [value for value in values if math.isfinite(value)]

    fitted = [value for table in panels.values() for value in ratios(table, MODELS["recursive"])]
    kernel = {axes: ratios(table, ["kernel"]) for axes, table in panels.items()}
    if not fitted:
        return
    fitted += [v for values in kernel.values() for v in values if v < 1.15 * max(fitted)]
    margin = 0.06 * (max(fitted) - min(fitted)) or 0.1
    top = max(fitted) + 2 * margin
    for axes, values in kernel.items():
        axes.set_ylim(min(fitted) - margin, top)
        if values and max(values) > top:
            said = f"Kernel goes off the scale, up to {max(values):.2f}"
            box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
            axes.text(
                0.5, 0.99, said, ha="center", va="top", size=8, bbox=box, transform=axes.transAxes
            )


def _legend(figure: Figure, axes: Axes) -> None:
    if axes.containers:
        figure.legend(handles=axes.containers, loc="outside right center", handlelength=3)
