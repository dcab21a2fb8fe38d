"""The predictors of one series: their delays, their transformations, and their table of inputs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray, IntArray
from macronets.dates.periods import UNITS, ends, extend, frequency, label
from macronets.errors import InputError
from macronets.forecasting.lags import difference, shifted
from macronets.inputs.containers import observed, one_line
from macronets.inputs.timing import Column, Timing, length
from macronets.inputs.vintages import Vintages, is_vintage_table

ByName = int | Mapping[str, int] | None
_LATEST_DELAY = (6, 3)  # periods of the series, or of the predictor, whichever is longer
_FEW = 4  # among more predictors, one without values is not worth a refusal
_SLACK = 2  # periods past the horizon that a predictor may reach, and still count as current


def transformed(x: pd.Series, code: int | None, name: str) -> pd.Series:
    """The series under a code of FRED-MD (McCracken and Ng 2016, appendix)."""
    if code is None:
        return x
    values = x.to_numpy()
    if code in (4, 5, 6):
        if len(wrong := np.flatnonzero(values <= 0)):
            raise InputError(
                f"the predictor {name} is {values[wrong[0]]:g} at {label(x.index[wrong[0]])}, and "
                f"its code {code} takes logs: give it the code {code - 3}"
            )
        values = np.log(values)
    elif code == 7:
        values = values / shifted(np.where(values == 0, np.nan, values), -1) - 1
    for _ in range((0, 1, 2, 0, 1, 2, 1)[code - 1]):
        values = difference(values)
    return pd.Series(values, x.index)


class Predictor(NamedTuple):
    """`values` are the latest that there are. An `inferred` delay was read off their end."""

    name: str
    values: pd.Series
    vintages: Vintages | None
    code: int | None
    delay: int = 0
    inferred: bool = True
    changes: bool = False


class Table(NamedTuple):
    """A row for each origin and a column for each input, with the periods that it leads by."""

    names: list[str]
    values: FloatArray
    leads: IntArray


@dataclass(frozen=True)
class Predictors:
    """With `carry` a gap has the value before it, and with `brief` each gives just one input."""

    members: tuple[Predictor, ...]
    index: pd.Index
    carry: bool = False
    brief: bool = False

    @cached_property
    def table(self) -> Table:
        """The inputs from the latest values."""
        return self.as_of(lambda member: member.values)

    def as_of(self, then: Callable[[Predictor], pd.Series]) -> Table:
        """The inputs from the values that `then` gives for each predictor."""
        found = [(m.name, column) for m in self.members for column in self._columns(m, then(m))]
        values = np.array([column.values for _, column in found]).reshape(-1, len(self.index)).T
        leads = np.array([max(column.lead, 0) for _, column in found], dtype=np.int64)
        return Table([name + column.suffix for name, column in found], values, leads)

    def _columns(self, member: Predictor, x: pd.Series) -> list[Column]:
        x = transformed(x, member.code, member.name)
        if not (member.delay or self.carry) and x.index.dtype == self.index.dtype:
            return [Column("", x.reindex(self.index).to_numpy(), 0)]
        timing = Timing(self.index, x.index, member.delay)
        if self.brief:
            return [timing.summary(x, member.delay, member.changes, self.carry)]
        return timing.columns(x, member.delay, member.changes, self.carry)

    def without(self, names: Any) -> "Predictors":
        """The others."""
        return replace(self, members=tuple(m for m in self.members if m.name not in names))


class Edge(NamedTuple):
    """The predictors with their delays, what to say about those, and which ended long ago."""

    predictors: Predictors
    notes: list[str]
    ended: list[str]


def require_known(names: Any, **settings: ByName) -> None:
    """Refuse a setting that is no whole number, or is for a predictor that there is not."""
    for what, given in settings.items():
        values = _mapping(given).values() if isinstance(given, Mapping | pd.Series) else [given]
        for value in values:
            if isinstance(value, bool) or not isinstance(value, int | np.integer | None):
                raise InputError(f"{what} takes a whole number, or one by name, not {value!r}")
        if any(values) and not names:
            raise InputError(f"{what} needs predictors: give exog, or leave it out")
        if unknown := [name for name in _mapping(given) if name not in names]:
            raise InputError(
                f"{what} names {unknown[0]}, which is no predictor: choose from {listing(names)}"
            )


def listing(names: Any, most: int = 8) -> str:
    """The first few names, and how many more there are."""
    names = list(names)
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" * (len(names) > most))


def _mapping(given: Any) -> dict[str, Any]:
    is_mapping = isinstance(given, Mapping | pd.Series)
    return {one_line(name): value for name, value in given.items()} if is_mapping else {}


def _for(name: str, given: Any) -> Any:
    return _mapping(given).get(name) if isinstance(given, Mapping | pd.Series) else given


def _member(name: str, data: Any, index: pd.Index, codes: ByName) -> Predictor:
    vintages = Vintages(data, name) if is_vintage_table(data) else None
    x = observed(vintages.table.iloc[:, -1] if vintages else data, f"the predictor {name}")
    dated, own = (isinstance(labels, pd.PeriodIndex) for labels in (index, x.index))
    if dated != own:
        # Numbers that could be years are read as years, unless the other side shows otherwise.
        if own and frequency(x.index) == "Y" and index[0] <= x.index[0].year <= index[-1]:
            x = x.set_axis(x.index.year.astype(np.int64))
        elif dated and frequency(index) == "Y" and index[0].year in x.index:
            x = x.loc[index[0].year :]
            x = x.set_axis(pd.PeriodIndex.from_ordinals(x.index - 1970, freq="Y"))
        else:
            raise InputError(
                f"exog is indexed by {x.index.dtype} but the series by {index.dtype}: give both "
                f"{name} and the series their dates"
            )
    code = _for(name, codes)
    code = getattr(data, "attrs", {}).get("code") if code is None else code
    if code not in (None, *range(1, 8)):
        raise InputError(f"the code of {name} must be from 1 to 7, not {code!r}")
    return Predictor(name, x, vintages, None if code is None else int(code))


def ragged_edge(
    exog: Mapping[str, Any],
    index: pd.Index,
    last: int,
    horizon: int,
    delays: ByName,
    codes: ByName,
    vintage: pd.Period | None = None,
) -> Edge:
    """Settle each predictor's delay, from where it ends beside the series' last value.

    That value is at position `last` of `index`, and was published in `vintage` if there are any.
    """
    members, ended, cut, flat, by_delay = [], [], [], [], dict[str, list[str]]()
    end, reach = ends(extend(index[: last + 1], horizon))[[last, -1]]
    empty = [
        name for name, data in exog.items() if len(exog) > _FEW and pd.isna(np.asarray(data)).all()
    ]
    for name, data in exog.items():
        if name in empty and len(empty) < len(exog):
            continue
        member = _member(name, data, index, codes)
        if member.values[ends(member.values.index) <= end].nunique() == 1:
            flat.append(name)
        if (asked := _for(name, delays)) is not None:
            members.append(member._replace(delay=int(asked), inferred=False))
            continue
        x = member.values
        if member.vintages and vintage and (found := member.vintages.as_of(vintage)) is not None:
            x = member.vintages.table.iloc[:, found].dropna()
        own_end = ends(x.index[-1:])[0]
        if x.nunique() == 2 and not vintage:  # a calendar of events may run on for years
            own_end = ends(x.index)[ends(x.index) >= reach].min(initial=own_end)
        timing, period = Timing(index, x.index), length(index)
        delay = timing.delay(end, own_end)
        days = delay * length(timing.finer)
        if days > 1.01 * max(_LATEST_DELAY[0] * period, _LATEST_DELAY[1] * length(x.index)):
            ended.append(name)
        elif -days > 1.01 * (horizon + _SLACK) * period or (
            delay < 0 and vintage and own_end > vintage.asfreq("D", "E").ordinal
        ):
            cut.append(name)
        elif delay:
            member = member._replace(delay=delay)
            by_delay.setdefault(_in_words(delay, timing.finer), []).append(name)
        members.append(member)
    notes = [
        f"Published {words} the series, and so at every origin (--delay): {listing(names)}."
        for words, names in by_delay.items()
    ]
    if empty:
        notes.append(f"Predictors left out, as they have no values: {listing(empty)}.")
    if flat:
        notes.append(
            "Predictors that never vary in the sample, so that nothing is learnt from them (an "
            f"event needs 0 at the other dates): {listing(flat)}."
        )
    if cut:
        notes.append(
            "Used only up to each origin, though they run well past the end of the series (a "
            f"negative --delay says that they are known ahead): {listing(cut)}."
        )
    return Edge(Predictors(tuple(members), index), notes, ended)


def _in_words(delay: int, index: pd.Index) -> str:
    unit = UNITS[frequency(index)] if isinstance(index, pd.PeriodIndex) else "step"
    return f"{abs(delay)} {unit}{'s' * (abs(delay) > 1)} {'behind' if delay > 0 else 'ahead of'}"
