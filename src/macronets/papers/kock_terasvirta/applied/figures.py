"""The figures on other series: the ranking, the ratios by horizon, and the gains over time."""

from collections.abc import Mapping
from itertools import chain, cycle

import pandas as pd
from matplotlib.figure import Figure

from macronets.exhibits.style import COLOURS, DASHES, OBSERVED, subplots
from macronets.papers.kock_terasvirta.design import SELECTORS
from macronets.papers.kock_terasvirta.duels import losses
from macronets.papers.kock_terasvirta.figures import ranking_figure, ratios_figure
from macronets.papers.kock_terasvirta.own_tables import Entrant
from macronets.papers.kock_terasvirta.panel import Panel, panels_of
from macronets.papers.kock_terasvirta.ranking import MODEL_NAMES
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.results import Results


def figures(results: Results[Settings]) -> dict[str, Figure | str]:
    (panel,) = panels_of(results).values()
    own = {}
    for model in results.application.entered:
        entrant = Entrant(model, panel)
        own[model.key] = entrant.label + (" (fewer dates)" if entrant.failure else "")
    title = panel.in_figures
    return {
        f"{panel.design}_ranking": ranking_figure(results, title, MODEL_NAMES | own),
        f"{panel.design}_ratios": ratios_figure(results, panel.design, title),
        f"{panel.design}_gains": _gains(panel, title, {s: MODEL_NAMES[s] for s in SELECTORS} | own),
    }


def _gains(panel: Panel, title: str, names: Mapping[str, str]) -> Figure:
    figure, axes = subplots()
    # The selectors look as in the figure of ratios, and a user's models have solid lines.
    networks = zip(COLOURS[1:], DASHES[1 : len(SELECTORS) + 1], strict=False)
    styles = chain(networks, ((colour, "-") for colour in cycle(reversed(COLOURS))))
    for (model, name), (colour, dashes) in zip(names.items(), styles, strict=False):
        both = losses(panel.scores, model, "ar")
        if len(both):
            gains = (both["rival"] - both["model"]).cumsum()
            axes.plot(pd.to_datetime(both.index), gains, color=colour, linestyle=dashes, label=name)
    axes.axhline(0, color=OBSERVED, linewidth=0.7, linestyle="-", zorder=1)
    axes.set_title(title)
    axes.set_xlabel("Month in which the forecasts are made")
    axes.set_ylabel("Cumulative gain over the\nlinear autoregression")
    figure.legend(loc="outside lower center", ncols=3, handlelength=3)
    return figure
