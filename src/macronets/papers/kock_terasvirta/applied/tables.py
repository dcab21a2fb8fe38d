"""The tables on other series: the paper's for real series, under the series' own names."""

from macronets.exhibits.table import Table
from macronets.papers.kock_terasvirta.applied.plan import plan
from macronets.papers.kock_terasvirta.country_tables import country_tables
from macronets.papers.kock_terasvirta.design import table_name
from macronets.papers.kock_terasvirta.own_tables import with_own_models
from macronets.papers.kock_terasvirta.panel import panels_of
from macronets.papers.kock_terasvirta.scores import BENCHMARK
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.papers.kock_terasvirta.tables import insanity
from macronets.replication.results import Results


def tables(results: Results[Settings]) -> list[Table]:
    panels = panels_of(results)
    (panel,) = panels.values()
    made = [*country_tables(panel), insanity({panel.design: panel.scores}, [panel.coverage])]
    benchmarks = next(t for t in made if t.name == table_name(panel.design, *BENCHMARK[:2]))
    benchmarks.notes.append(_units(results))
    made = with_own_models(made, panels, results)
    for table in made:
        # The study's labels name the paper's countries, and a table is stored with its labels.
        used = {part for cell in table.cells for key in cell for part in key.split("/")}
        table.labels = {key: label for key, label in table.labels.items() if key in used}
        if table.stub[:2] in (["Series", "Form"], ["Series", "Model"]):
            is_one = len(panel.members) == 1
            table.labels[panel.design] = panel.subject if is_one else "All"
    order = plan(results.settings, results.application).tables
    return sorted(made, key=lambda table: order.index(table.name))


def _units(results: Results[Settings]) -> str:
    """A note on the only cells that are no ratios."""
    designs = set(results.frames["forecasts"]["design"])
    if len(designs) > 1:
        return "The average RMSFE mixes log prices and rates, so only the ratios have a meaning."
    return f"The RMSFE is in {'logarithms' if 'prices' in designs else 'the units of the data'}."
