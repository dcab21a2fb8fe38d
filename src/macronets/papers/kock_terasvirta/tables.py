"""All the study's tables."""

from collections.abc import Mapping
from itertools import product

import numpy as np

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta import country_tables, simulation_tables, unreported_tables
from macronets.papers.kock_terasvirta.design import LABELS, MODELS, PROCESSES, WAYS
from macronets.papers.kock_terasvirta.layout import absent, new_table
from macronets.papers.kock_terasvirta.own_tables import with_own_models
from macronets.papers.kock_terasvirta.panel import panels_of
from macronets.papers.kock_terasvirta.plan import PLAN
from macronets.papers.kock_terasvirta.scores import Scores, mean
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.results import Results


def tables(results: Results[Settings]) -> list[Table]:
    """Tables 1 to 15, then the results that the paper leaves to its appendices."""
    rows = results.frames["forecasts"]
    sample = results.settings.monte_carlo
    designs = dict(iter(rows.groupby("design"))) if len(rows) else {}
    simulations = {}
    for process, version in product(PROCESSES, ("printed", "corrected")):
        own = designs.get(process, rows[:0])
        own = own[own["version"] == version] if len(own) else own
        simulations[process, version] = Scores(own, sample.horizons, simulation_tables.TRUE_MODEL)
    made = list(
        simulation_tables.simulation_tables(simulations, sample, results.application.is_graded)
    )
    scores = {process: simulations[process, sample.version] for process in PROCESSES}
    notes = [simulation_tables.coverage(sample)]
    panels = panels_of(results)
    for design, panel in panels.items():
        scores[design] = panel.scores
        made += country_tables.country_tables(panel)
        notes.append(f"{LABELS[design]}. {panel.coverage}")
    made.append(insanity(scores, notes))
    made.append(unreported_tables.pretest(panels, results.settings.models.linearity_level))
    made.append(unreported_tables.before_crisis(panels["prices"]))
    made.sort(key=lambda table: PLAN.tables.index(table.name))
    return with_own_models(made, panels, results)


def insanity(designs: Mapping[str, Scores], notes: list[str]) -> Table:
    """How often the filters act. The simulations have levels alone."""
    title = "Percentage of forecasts that the filters replace, over all horizons"
    table = new_table("insane", title, ["Series", "Form", "Method"], notes)
    for design, scores in designs.items():
        for form, method in (way for way in WAYS if design not in PROCESSES or "levels" in way):
            for model in (name for name in MODELS[method] if name != "no_change"):
                flags = [scores.of("insane", (form, method, model), h) for h in scores.horizons]
                row = f"{design}/{form}/{method}"
                share = 100 * mean(np.concatenate(flags))
                table.set(row, model, share, ".2f", reason=absent(scores))
    return table
