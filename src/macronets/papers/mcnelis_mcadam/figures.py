"""The main result by index, Figures 1, 2, 4 and 5, and the two horizons side by side."""

import pandas as pd
from matplotlib.figure import Figure

from macronets.exhibits.style import subplots
from macronets.papers.mcnelis_mcadam import panels
from macronets.papers.mcnelis_mcadam.grading import shortfall
from macronets.papers.mcnelis_mcadam.indices import AREAS, INDICES, name_of
from macronets.papers.mcnelis_mcadam.panels import DOT, NO_FORECASTS, RING, SHADE
from macronets.papers.mcnelis_mcadam.quantities import PRINTED
from macronets.papers.mcnelis_mcadam.race import Race
from macronets.papers.mcnelis_mcadam.scores import disagreement_of
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.papers.mcnelis_mcadam.tables import phillips_points
from macronets.replication.results import Results


def _gains(results: Results[Settings]) -> Figure | str:
    ours = Race.of_run(results)
    if not ours.indices:
        return NO_FORECASTS
    if not results.application.is_graded:
        alone = panels.HORIZONS[results.settings.horizons[0]], DOT, ours.ratios, ours.pvalues
        return panels.gains([name_of(index) for index in ours.indices], [alone], ours.level)
    theirs = Race.of_paper(PRINTED, ours.indices)
    labels = [
        name_of(i) + (" (short sample)" if shortfall(results, i) else "") for i in ours.indices
    ]
    published = "Published", RING, theirs.ratios, theirs.pvalues
    return panels.gains(labels, [published, ("Ours", DOT, ours.ratios, ours.pvalues)], ours.level)


def _phillips_curve(results: Results[Settings], area: str, place: str) -> Figure | str:
    points = phillips_points(results, area).dropna()
    if points.empty:
        return (
            f"This figure needs consumer prices and unemployment for {place}, which this run lacks."
        )
    figure, axes = subplots(height=3.8)
    panels.phillips_path(axes, points, years_apart=2)
    first, last = points.index[[0, -1]].strftime("%B %Y")
    axes.set_title(f"{AREAS[area][1]}, {first} to {last}")
    axes.set(xlabel="Unemployment rate (%)", ylabel="Twelve-month consumer inflation (%)")
    return figure


def _disagreement(results: Results[Settings], index: str, prices: str) -> Figure | str:
    sd, episodes = disagreement_of(results, index)
    if sd.empty:
        return f"This figure needs one-month forecasts of {prices}, which this run lacks."
    figure, axes = subplots(height=3.0)
    lone_point = {"marker": "o"} if len(sd) == 1 else {}
    label = "Disagreement among the forecasts"
    axes.plot(pd.to_datetime(sd.index), sd.to_numpy(), label=label, **lone_point)
    # The episodes illustrate a claim of the paper's.
    for at, inside in enumerate(episodes if results.application.is_graded else ()):
        label = "_" if at else "Times of change (our dates)"
        axes.axvspan(*pd.to_datetime(inside.index[[0, -1]]), color=SHADE, zorder=0, label=label)
    panels.date_axis(axes)
    axes.set_title(f"Forecasts of {prices}, one month ahead")
    axes.set(xlabel="Month forecast", ylabel="Standard deviation\n(percentage points)", ylim=0)
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def _horizons(results: Results[Settings]) -> Figure | str:
    labels = {index: results.tables[table].label(index) for index, table in INDICES.items()}
    return panels.horizons(results.tables["horizons"], labels)


def figures(results: Results[Settings]) -> dict[str, Figure | str]:
    """Each figure, or a sentence that says what it lacks."""
    return {
        "gains": _gains(results),
        "figure_1": _phillips_curve(results, "euro_area", "the euro area"),
        "figure_2": _phillips_curve(results, "usa", "the United States"),
        "figure_4": _disagreement(results, "usa/cpi", "US consumer prices"),
        "figure_5": _disagreement(results, "germany/cpi", "German consumer prices"),
        "horizons": _horizons(results),
    }
