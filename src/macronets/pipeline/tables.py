"""From a paper's jobs to its frames, tables and values.csv."""

import json
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from macronets.exhibits.table import Table, format_value, load_tables, save_tables
from macronets.exhibits.writers import QUICK_NOTE, csv_text, write_table
from macronets.files import atomic, write_text
from macronets.pipeline.jobs import available_series, collect
from macronets.replication.plan import plan_of, resolve
from macronets.replication.results import Results


def values_text(tables: Iterable[Table]) -> str:
    """`table,row,column,value` for the tables that stand in the paper."""
    rows = [
        (table.name, row, column, format_value(cell.value))
        for table in tables
        if table.name.isdigit() or table.name == "text"
        for (row, column), cell in table.cells.items()
    ]
    return csv_text([("table", "row", "column", "value"), *rows])


def write_tables(
    paper: str, settings: str, quick: bool, jobs: list[str], series: list[str], folder: Path
) -> None:
    """Write all of a paper's outputs but its figures."""
    returned, costs = collect(jobs)
    frames = {name: returned.get(name, pd.DataFrame()) for name in plan_of(paper).frames}
    results = Results(json.loads(settings), frames, available_series(series))
    tables: list[Table] = resolve(f"macronets.papers.{paper}.tables:tables")(results)
    for name, frame in frames.items():
        with atomic(folder / f"{name}.parquet") as partial:
            frame.to_parquet(partial, index=False, compression="zstd")
    for table in tables:
        if quick:
            table.notes.insert(0, QUICK_NOTE)
        write_table(table, folder / "tables")
    save_tables(tables, folder / "tables.json")
    write_text(folder / "values.csv", values_text(tables))
    write_text(folder / "costs.csv", costs.to_csv(index=False))


def load_results(paper: str, settings: str, series: list[str], folder: Path) -> Results:
    """What `write_tables` left in `folder`."""
    frames = {name: pd.read_parquet(folder / f"{name}.parquet") for name in plan_of(paper).frames}
    tables = load_tables(folder / "tables.json")
    return Results(json.loads(settings), frames, available_series(series), tables)
