"""From a study's jobs to its frames, tables and values.csv."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from macronets.exhibits.table import Table, format_value, load_tables, save_tables
from macronets.exhibits.writers import csv_text, write_table
from macronets.files import atomic, write_text
from macronets.pipeline.jobs import available_series, read_costs, read_frames
from macronets.replication.application import OWN_FORECASTS
from macronets.replication.own_models import caveats, failures
from macronets.replication.published import published_values
from macronets.replication.readings import Key
from macronets.replication.results import Results
from macronets.replication.running import tabulate
from macronets.replication.variants import Study


def values_text(tables: Iterable[Table]) -> str:
    """`table,row,column,value` for the tables that stand in the paper."""
    rows = [
        (table.name, row, column, format_value(cell.value))
        for table in tables
        if table.name.isdigit() or table.name == "text"
        for (row, column), cell in table.cells.items()
    ]
    return csv_text([("table", "row", "column", "value"), *rows])


def series_of(study: Study, results: Path, robustness: bool = False) -> dict[str, pd.Series]:
    """The study's available series in a results folder."""
    return available_series(f"{results}/data/{name}.csv" for name in study.series(robustness))


def write_tables(study: Study, notes: list[str], results: Path) -> None:
    """Write all of a study's outputs but its figures. Each table starts with `notes`."""
    folder = results / study.name
    jobs = {f"{folder}/jobs/{name}.zip": tasks for name, tasks in study.jobs.items()}
    paths = {task.key: path for path, tasks in jobs.items() for task in tasks}
    # In the plan's order, so that no sum depends on how the tasks are shared among the jobs.
    returned = (read_frames(paths[task.key], task.key) for task in study.tasks(study.main))
    data = series_of(study, results)
    made = tabulate(study.name, study.settings, returned, data, study.application)
    for name, frame in made.frames.items():
        with atomic(folder / f"{name}.parquet") as partial:
            frame.to_parquet(partial, index=False, compression="zstd")
    _add_published(made.tables, published_values(study.name) if study.is_graded else {})
    _add_caveats(made.tables.values(), caveats(study.application.models))
    for failure in failures_in(made):
        logging.getLogger("macronets").warning("%s: %s", study.name, failure)
    for table in made.tables.values():
        table.notes[:0] = notes
        write_table(table, folder / "tables", label_prefix=study.name)
    save_tables(made.tables.values(), folder / "tables.json")
    write_text(folder / "values.csv", values_text(made.tables.values()))
    write_text(folder / "costs.csv", read_costs(jobs).to_csv(index=False))


def failures_in(results: Results[Any]) -> list[str]:
    """A sentence on each of the user's models that failed."""
    forecasts = results.frames.get(OWN_FORECASTS, pd.DataFrame())
    return list(failures(forecasts, results.application.entered).values())


def _add_caveats(tables: Iterable[Table], by_model: Mapping[str, str]) -> None:
    """Put each under the tables in which its model has a row or a column."""
    for table in tables:
        parts = {part for key in (*table.rows, *table.columns) for part in key.split("/")}
        table.notes += [caveat for model, caveat in by_model.items() if model in parts]


def _add_published(tables: Mapping[str, Table], published: Mapping[Key, str]) -> None:
    for name, table in tables.items():
        # Two tables may hold the same cell, of which only one is the paper's.
        table.cells = {
            key: replace(cell, published=published.get((name, *key), ""))
            for key, cell in table.cells.items()
        }


def load_results(study: Study, results: Path) -> Results[Any]:
    """What `write_tables` left in a results folder."""
    folder = results / study.name
    frames = {name: pd.read_parquet(folder / f"{name}.parquet") for name in study.plan.frames}
    tables = load_tables(folder / "tables.json")
    return Results(study.settings, frames, series_of(study, results), tables, study.application)
