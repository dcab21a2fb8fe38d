"""Tables 1 and 2, the models' choices and the pre-tests, on other series."""

from collections.abc import Sequence
from dataclasses import replace

from macronets.exhibits.table import Table
from macronets.papers.chen_racine_swanson.applied.cases import cases, prepared
from macronets.papers.chen_racine_swanson.scores import Run, rows_of
from macronets.papers.chen_racine_swanson.settings import MODELS, NAMES
from macronets.papers.chen_racine_swanson.tables import ForecastTables, pretest_tables
from macronets.replication.application import Subject

_CHOICES = {
    "inflation_lags": "Lags of inflation",
    "gap_lags": "Lags of the gap",
    "units": "Hidden units",
}


def tables(results: Run) -> list[Table]:
    """Those of the applied plan. One series has the paper's layout, and several add a stub."""
    each = [_tables(case) for case in cases(results)]
    return [joined(alike, results.application.subjects) for alike in zip(*each, strict=True)]


def joined(tables: Sequence[Table], subjects: Sequence[Subject]) -> Table:
    """One table from one for each subject."""
    first = tables[0]
    if len(tables) == 1:
        return first
    common = [note for note in first.notes if all(note in table.notes for table in tables)]
    whole = Table(
        first.name, first.title, ["Series", *first.stub], dict(first.labels), list(common)
    )
    taken = {*first.labels, *(subject.key for subject in subjects)}
    for table, subject in zip(tables, subjects, strict=True):
        key = subject.key
        if key in first.labels:  # a series may be called "inflation", as a row is
            while key in taken:
                key += "_series"
        whole.labels[key] = subject.label
        whole.cells |= {
            (f"{key}/{row}", column): cell for (row, column), cell in table.cells.items()
        }
        if own := [note for note in table.notes if note not in common]:
            whole.notes.append(f"{subject.label}. {' '.join(own)}")
    return whole


def _tables(case: Run) -> list[Table]:
    made = [case.tables["1"], case.tables["2"], _choices(case), _pretests(case)]
    notes = prepared(case).notes
    return [replace(table, notes=[*table.notes, *notes]) for table in made]


def _choices(case: Run) -> Table:
    note = (
        "Each model's most frequent choice, and the percentage of its forecasts that were made "
        "with it. The gap is the output gap, and a hidden unit is one nonlinear term."
    )
    labels = NAMES | _CHOICES | {f"{column}_share": "%" for column in _CHOICES}
    notes = [note, ForecastTables(case).source]
    table = Table("choices", "The lags and hidden units chosen", ["Model"], labels, notes)
    rows = rows_of(case, "mean")
    for model in MODELS:
        for column in _CHOICES:
            chosen = rows.loc[rows["model"] == model, column].dropna()
            if chosen.empty:
                continue
            commonest = chosen.mode().iloc[0]
            table.set(model, column, commonest, ".0f")
            table.set(model, f"{column}_share", 100 * (chosen == commonest).mean(), ".0f")
    return table


def _pretests(case: Run) -> Table:
    """Without the test on a shorter sample, which only serves to explain the paper's statistics."""
    _, table = pretest_tables(case)
    cells = {key: cell for key, cell in table.cells.items() if not key[0].startswith("shorter/")}
    labels = {key: label for key, label in table.labels.items() if key != "shorter"}
    return replace(
        table, title="Tests of the series and the linear model", cells=cells, labels=labels
    )
