"""A study's tables and claims under each reading and seed, from its robustness jobs."""

import json
from functools import lru_cache
from pathlib import Path

from macronets.files import write_text
from macronets.pipeline.jobs import read_costs, read_frames
from macronets.pipeline.tables import series_of
from macronets.replication.evidence import Evidence, SeedOutcome, Spread
from macronets.replication.published import published_values
from macronets.replication.running import altered, stacked, with_tables
from macronets.replication.variants import Study


def write_outcomes(study: Study, results: Path) -> None:
    """Write <study>/outcomes.json."""
    folder = results / study.name
    bundles = {f"{folder}/robustness/{name}.zip": tasks for name, tasks in study.reruns.items()}
    main = {f"{folder}/jobs/{name}.zip": tasks for name, tasks in study.jobs.items()}
    paths = {task.key: path for path, tasks in (main | bundles).items() for task in tasks}
    data = series_of(study, results, robustness=True)
    published = published_values(study.name)
    frames = lru_cache(maxsize=128)(read_frames)
    outcomes = {}
    for variant in study.variants:
        settings = study.settings_of(variant)
        stored = []
        for number in range(variant.seeds):
            tasks = list(study.tasks(variant, number))
            names = {name for task in tasks for name in (*task.job.series, *task.job.optional)}
            own = {name: series for name, series in data.items() if name in names}
            try:
                returned = (frames(paths[task.key], task.key) for task in tasks)
                made = stacked(study.name, settings, returned, own)
                if control := variant.control:
                    made = altered(study.name, made, control, study.seed_of(control, number))
                # No published value applies to a control.
                keys = () if control else published
                stored.append(SeedOutcome.of(study, with_tables(study.name, made), keys).stored())
            except Exception as error:
                error.add_note(f"under {variant.label}, with seed number {number}")
                raise
        outcomes[variant.name] = stored
    seconds = float(read_costs(bundles)["seconds"].sum())
    write_text(folder / "outcomes.json", json.dumps({"seconds": seconds, "outcomes": outcomes}))


def load_outcomes(study: Study, results: Path) -> tuple[Evidence, float]:
    """What `write_outcomes` wrote, and the processor seconds of the jobs behind it."""
    stored = json.loads((results / study.name / "outcomes.json").read_text(encoding="utf-8"))
    spreads = [
        Spread(variant, list(map(SeedOutcome.from_stored, stored["outcomes"][variant.name])))
        for variant in study.variants
    ]
    return Evidence(spreads), stored["seconds"]
