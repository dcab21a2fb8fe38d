"""For each of the other series: the errors, the forecasts, and the two variables."""

import textwrap

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from macronets.exhibits.style import COLOURS, OBSERVED, subplots
from macronets.papers.chen_racine_swanson.applied.cases import cases, prepared
from macronets.papers.chen_racine_swanson.applied.plan import figure_name
from macronets.papers.chen_racine_swanson.experiment import variables
from macronets.papers.chen_racine_swanson.figures import accuracy, forecasts_and_outcomes, in_years
from macronets.papers.chen_racine_swanson.scores import Run

_TITLE_WIDTH = 85  # characters


def figures(results: Run) -> dict[str, Figure | str]:
    """Those of the applied plan, each under its series' label."""
    drawn: dict[str, Figure | str] = {}
    draw = {"accuracy": accuracy, "figure_1": forecasts_and_outcomes, "variables": _variables}
    for case in cases(results):
        (subject,) = case.application.subjects
        for name, function in draw.items():
            figure = function(case)
            if isinstance(figure, Figure):
                title = textwrap.fill(subject.label, _TITLE_WIDTH)
                figure.suptitle(title, size="large", parse_math=False)
            drawn[figure_name(name, subject, results.application)] = figure
    return drawn


def _variables(case: Run) -> Figure | str:
    if case.settings.vintage == "real time":
        return "In real time each forecast has its own vintage, so there is no one series to draw."
    own = prepared(case)
    inflation, gap = variables(own.data, own.sample)
    first, last = in_years([own.division.split, own.division.end])
    figure, (upper, lower) = subplots(2, 1, height=4.0, sharex=True)
    upper.plot(in_years(inflation.index), inflation.to_numpy(), color=OBSERVED, lw=0.9)
    upper.set(title="Inflation", ylabel="% a year")
    lower.plot(in_years(gap.index), gap.to_numpy(), color=COLOURS[0], lw=0.9)
    lower.set(title="Output gap", ylabel="4 times the % above trend")
    lower.xaxis.set_major_locator(MaxNLocator(8, integer=True))
    for axes in (upper, lower):
        axes.axvspan(first, last, color=COLOURS[-1], alpha=0.15, lw=0)
    return figure
