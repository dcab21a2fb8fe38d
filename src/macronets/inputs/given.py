"""Which of a user's series are to be forecast, and which predictors belong to each."""

from collections.abc import KeysView, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.api.types import is_hashable, is_number

from macronets.dates.labels import as_dates
from macronets.errors import InputError
from macronets.inputs.containers import Layout, flattened, layout, native, series_in
from macronets.inputs.names import by_name, numbered, one_line
from macronets.inputs.vintages import is_vintage_table


class Given(NamedTuple):
    """One series or table of vintages and its predictors, unchecked, and what was not used."""

    values: Any
    exog: dict[str, Any]
    notes: list[str]


def paired(y: Any, exog: Any = None) -> dict[str, Given]:
    """Each series in `y` by name, with those of `exog` that are meant for it."""
    y = native(y)
    items = _items(exog, y)
    wanted = [one_line(item) for item in items if isinstance(item, str)]
    panel = _split(_unmelted(layout(y), wanted), wanted)
    if not panel:
        raise InputError("there is no series in the data: give at least one")
    for item in items:
        if not isinstance(item, str):
            for name, own in _shared_out(_by_row(item, y), panel).items():
                others = numbered([*panel[name].exog.items(), *own.items()])
                panel[name] = panel[name]._replace(exog=others)
    return {name: _by_position(name, given) for name, given in panel.items()}


def _items(exog: Any, y: Any) -> list[Any]:
    """A list may mix the names of columns with frames and mappings of predictors."""
    if isinstance(y, pd.DataFrame) and isinstance(exog, list | pd.Index | np.ndarray):
        headings = {*y.columns}
        if len(exog) < len(y) and all(is_hashable(x) and x in headings for x in exog):
            return [one_line(x) for x in exog]
    if isinstance(exog, pd.Index | set | KeysView) and all(isinstance(x, str) for x in exog):
        return sorted(exog) if isinstance(exog, set) else list(exog)
    if not isinstance(exog, list | tuple):
        return [] if exog is None else [exog]
    is_record = (isinstance(x, Mapping) and any(map(is_number, x.values())) for x in exog)
    several = any(isinstance(x, str | Mapping | pd.DataFrame) for x in exog) and not any(is_record)
    return list(exog) if several or not exog else [exog]


def _by_row(exog: Any, y: Any) -> Any:
    """Columns cut from one frame still have its row numbers, which y loses to its dates."""
    if isinstance(y, pd.DataFrame) and isinstance(exog, pd.Series | pd.DataFrame):
        rows = exog.index
        if rows.dtype.kind in "iu" and rows.is_unique and rows.equals(y.index):
            return exog.reset_index(drop=True)
    return exog


def _unmelted(found: Layout, wanted: list[str]) -> Layout:
    """Where `exog` names the values of a long frame's key, these become its columns."""
    if not wanted or None in found.groups or any(len(c) > 1 for c in found.groups.values()):
        return found
    single = {str(key): next(iter(columns.values())) for key, columns in found.groups.items()}
    if single.keys() >= set(wanted):
        return Layout({None: single})
    parts = [key.split(".") for key in single]
    for place in range(min(map(len, parts))):
        if {key[place] for key in parts} >= set(wanted):
            groups: dict[str | None, dict[str, Any]] = {}
            for key, values in zip(parts, single.values(), strict=True):
                rest = ".".join(key[:place] + key[place + 1 :])
                groups.setdefault(rest, {})[key[place]] = values
            return Layout(groups)
    return found


def _split(found: Layout, wanted: list[str]) -> dict[str, Given]:
    """The columns that `exog` names become the predictors of the others in their group."""
    groups: dict[str | None, dict[str, Any]] = {}
    for key, columns in found.groups.items():
        for name in wanted:
            if name not in columns or name == found.target:
                raise InputError(
                    f"exog names {name!r}, which is no other column of the data: it has "
                    f"{', '.join(columns)}. Name one of these, or pass the predictor itself"
                )
        rest = [c for c in columns if c not in wanted]
        if wanted and not rest:
            raise InputError("exog names every column of the data: leave one to be forecast")
        targets, notes = [found.target] if found.target else rest, []
        if unused := [c for c in rest if c not in targets]:
            notes.append(f"Columns not used: {', '.join(unused)}. To use one, name it in exog.")
        others = {name: columns[name] for name in wanted}
        groups[key] = {c: Given(columns[c], others, list(notes)) for c in targets}
    return flattened(Layout(groups))


def _shared_out(exog: Any, panel: Mapping[str, Given]) -> dict[str, dict[str, Any]]:
    """Predictors are common to all series, unless they come under the series' names."""
    own: Mapping[Any, dict[str, Any]] = {}
    exog = native(exog)
    frames = by_name((k, native(x)) for k, x in exog.items()) if isinstance(exog, Mapping) else {}
    if frames and all(
        isinstance(x, pd.DataFrame | Mapping) and not is_vintage_table(x) for x in frames.values()
    ):
        own = {name: series_in(x, "x") for name, x in frames.items()}
        if len(panel) > 1 and not own.keys() & panel.keys():
            raise InputError(
                f"exog has frames for {', '.join(own)}, but the series are {', '.join(panel)}: "
                "name each frame after its series, or pass one frame for all"
            )
    found = layout(exog, "x")
    if isinstance(exog, pd.DataFrame) and exog.size and not flattened(found):
        raise InputError("exog has no columns but its dates and keys: add the predictors")
    if not own and None not in found.groups:
        only_y = all(list(columns) == ["y"] for columns in found.groups.values())
        own = {} if only_y else found.groups
    if not own.keys() & panel.keys():
        return dict.fromkeys(panel, flattened(found))
    spare = [name for name in own if name not in panel]
    for name, given in panel.items():
        if name not in own:
            given.notes.append("exog has no entry for this series.")
        if spare and (name not in own or len(panel) == 1):
            given.notes.append(f"Entries of exog that name no series: {', '.join(spare)}.")
    return {name: own[name] for name in panel if name in own}


def _is_bare(values: Any) -> bool:
    """Whether the values have no labels but their places."""
    if isinstance(values, pd.Series | pd.DataFrame):
        return bool(values.index.equals(pd.RangeIndex(len(values))))
    return True


def _is_dated(values: Any) -> bool:
    try:
        return not _is_bare(values) and as_dates(values.index).dtype.kind not in "iu"
    except InputError:  # it is refused when it is checked
        return False


def _by_position(name: str, given: Given) -> Given:
    """Where only one side has dates, the rows are paired in order."""
    y, exog = given.values, dict(given.exog)
    for label, x in given.exog.items():
        if is_vintage_table(x) or _is_bare(x) == _is_bare(y):
            continue
        if isinstance(x, pd.Series) and not _is_dated(y if _is_bare(x) else x):
            continue
        if len(x) != len(y):
            raise InputError(
                f"{'exog' if _is_bare(x) else name} is indexed by position and has no dates, but "
                f"{label} has {len(x)} rows where {name} has {len(y)}: give both their dates, or "
                "the same rows"
            )
        exog[label] = pd.Series(x).set_axis(pd.RangeIndex(len(y)) if _is_bare(y) else y.index)
    return given._replace(exog=exog)
