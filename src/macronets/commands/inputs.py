"""The series and predictors that the options of `forecast` and `compare` take from files."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from macronets.commands.options import DataOptions
from macronets.data.reader.options import ReadOptions
from macronets.data.reader.read import SeriesFile
from macronets.data.vintages import read_vintages
from macronets.errors import InputError

_EVERY = "all"  # as the value of --exog
_MOST_DESCRIBED = 10  # predictors, on each of which the reader has a line to say

Columns = dict[str, pd.Series | pd.DataFrame]  # by name: a series, or a table of vintages


@dataclass
class Inputs:
    """What the files hold.

    `own` has each series' predictors from its own file, and `shared` those from the other files.
    `notes` say what the reader inferred.
    """

    y: Columns
    own: dict[str, Columns] = field(default_factory=dict)
    shared: Columns = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def exog(self) -> list[object] | None:
        """The predictors, as `forecast` and `compare` take them."""
        return [predictors for predictors in (self.own, self.shared) if predictors] or None

    @property
    def predictor_names(self) -> list[str]:
        """Each name once."""
        own = [name for columns in self.own.values() for name in columns]
        return list(dict.fromkeys([*self.shared, *own]))


def load(data: DataOptions, reading: ReadOptions) -> Inputs:
    """Read FILE with the reader's options, and each --exog-file without."""
    if data.vintages and (data.series or data.panel):
        raise InputError("a table of vintages holds one series: leave out --series and --panel")
    others = _PredictorFiles(data.exog_file or ())
    if data.vintages:
        inputs = _with_vintages(data, reading, others)
    else:
        inputs = _with_series(data, SeriesFile(data.file, **reading), others)
    inputs.notes += [note for file in others.files for note in file.notes]
    return _without_notes_on_many(inputs)


class _PredictorFiles:
    """The files of --exog-file. One with several vintages is one predictor, named as the file."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.tables: Columns = {}
        self.files: list[SeriesFile] = []
        for path in paths:
            table = _vintages_in(path)
            if table is None:
                self.files.append(SeriesFile(path))
            else:
                self.tables[path.stem] = table

    def predictors(self, labels: Sequence[str], headings: Sequence[str]) -> Columns:
        """From each file those that the labels name, or else all. FILE has these `headings`."""
        found = dict(self.tables)
        for file in self.files:
            named = {label: file.series(label) for label in labels if _holds(file, label)}
            columns = named or file.all_series()
            for name, x in columns.items():
                # Two downloads often give their one column the same heading.
                is_taken = name in found or (len(columns) == 1 and name in headings)
                found[f"{file.path.stem}.{name}" if is_taken else name] = x
        return found

    def lacking(self, labels: Sequence[str], found: Columns) -> list[str]:
        """The labels that name nothing in these files."""
        return [
            label
            for label in labels
            if label not in found and not any(_holds(file, label) for file in self.files)
        ]


def _with_vintages(data: DataOptions, reading: ReadOptions, others: _PredictorFiles) -> Inputs:
    labels = data.exog or []
    shared = others.predictors(labels, headings=())
    for label in others.lacking(labels, shared):
        if not (label == _EVERY and shared):
            raise InputError(f"--exog {label} needs an --exog-file that holds it")
    return Inputs({data.file.stem: read_vintages(data.file, **reading)}, shared=shared)


def _with_series(data: DataOptions, source: SeriesFile, others: _PredictorFiles) -> Inputs:
    shared = others.predictors(data.exog or [], source.names)
    labels = others.lacking(data.exog or [], shared)
    takes_all = _EVERY in labels and not _holds(source, _EVERY)
    if takes_all:
        labels = [label for label in labels if label != _EVERY]
    labelled = {name for label in labels for name in source.matching(label)}

    names = _names_to_forecast(source, data, labelled)
    inputs = Inputs({name: source.series(name) for name in names}, shared=shared)
    rest: Columns = {}
    if takes_all:
        rest = {name: source.series(name) for name in source.names if name not in labelled}
    if labels or takes_all:
        inputs.own = {name: _own_predictors(source, name, labels, rest) for name in names}
    inputs.notes += source.notes
    return inputs


def _names_to_forecast(source: SeriesFile, data: DataOptions, predictors: set[str]) -> list[str]:
    """The series that each --series matches, other than the predictors if any others do."""
    selections: Sequence[str | None] = data.series or [None]
    names = []
    for selection in selections:
        matching = source.matching(selection)
        matching = [name for name in matching if name not in predictors] or matching
        if data.panel or len(matching) == 1:
            names += matching
        else:
            names.append(_only_name(source, selection))
    return names


def _only_name(source: SeriesFile, selection: str | None) -> str:
    """The one series that the reader takes of several that match, if it can choose."""
    try:
        return str(source.series(selection).name)
    except InputError as error:
        if _vintages_in(source.path) is None:
            raise InputError(error, "; or take them all with --panel") from None
        raise InputError(error, "; or run in real time with --vintages") from None


def _own_predictors(source: SeriesFile, name: str, labels: Sequence[str], rest: Columns) -> Columns:
    """In a long table each series has its own predictors, and in a wide one all share them."""
    columns: Columns = {}
    for label in labels:
        within = f"{name}.{label}"
        x = source.series(source.matching(within)[0] if _holds(source, within) else label)
        if x.name == name:
            raise InputError(
                f"--exog {label} is the series itself: leave it out, or change --series"
            )
        columns[label] = x
    return columns | {other: x for other, x in rest.items() if other != name}


def _without_notes_on_many(inputs: Inputs) -> Inputs:
    names = inputs.predictor_names
    if len(names) > _MOST_DESCRIBED:
        starts = tuple(f"{name}: " for name in names if name not in inputs.y)
        inputs.notes = [note for note in inputs.notes if not note.startswith(starts)]
    return inputs


def _vintages_in(path: Path) -> pd.DataFrame | None:
    try:
        table = read_vintages(path)
    except InputError:
        return None
    return table if table.shape[1] > 1 else None


def _holds(source: SeriesFile, label: str) -> bool:
    try:
        return bool(source.matching(label))
    except InputError:
        return False
