"""The predictors of one series, and the table of what was known of them at each origin."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray, IntArray
from macronets.inputs.codes import transformed
from macronets.inputs.timing import Column, Timing
from macronets.inputs.vintages import Vintages


class Predictor(NamedTuple):
    """One predictor, on its own calendar.

    Attributes
    ----------
    values, vintages, code
        Its latest values, its earlier ones if it is revised, and its code of FRED-MD.
    delay, inferred
        The periods by which it is published after the series, and whether that was read off its
        end and not given.
    changes
        Whether it enters in changes.
    ended, overruns
        Whether it ends so long before the series, or so long after, that this is no delay.
    flat, is_target
        Whether it never varies in the sample, and whether it has the series' own values.
    """

    name: str
    values: pd.Series
    vintages: Vintages | None
    code: int | None
    delay: int = 0
    inferred: bool = True
    changes: bool = False
    ended: bool = False
    overruns: bool = False
    flat: bool = False
    is_target: bool = False


class PredictorTable(NamedTuple):
    """A row for each origin and a column for each input, with the periods that it leads by."""

    names: list[str]
    values: FloatArray
    leads: IntArray


@dataclass(frozen=True)
class Predictors:
    """The predictors of a series whose periods are `index`.

    Attributes
    ----------
    carry
        Whether the last known value stands in for a missing one.
    brief
        Whether each predictor gives just one input, though it has several values to a period.
    empty
        The names of those that were given but have no values.
    """

    members: tuple[Predictor, ...]
    index: pd.Index
    carry: bool = False
    brief: bool = False
    empty: tuple[str, ...] = ()

    @cached_property
    def table(self) -> PredictorTable:
        """The inputs from the latest values."""
        return self.as_of(lambda member: member.values)

    def as_of(self, then: Callable[[Predictor], pd.Series]) -> PredictorTable:
        """The inputs from the values that `then` gives for each predictor."""
        names: list[str] = []
        columns: list[Column] = []
        for member in self.members:
            own = self._columns(member, then(member))
            names += [member.name + column.suffix for column in own]
            columns += own
        values = np.array([column.values for column in columns]).reshape(-1, len(self.index)).T
        leads = np.array([max(column.lead, 0) for column in columns], dtype=np.int64)
        return PredictorTable(names, values, leads)

    def named(self, condition: Callable[[Predictor], object]) -> list[str]:
        """The names of the members that meet a condition."""
        return [member.name for member in self.members if condition(member)]

    def without(self, names: Collection[str]) -> "Predictors":
        """The others."""
        others = tuple(member for member in self.members if member.name not in names)
        return replace(self, members=others)

    def _columns(self, member: Predictor, x: pd.Series) -> list[Column]:
        x = transformed(x, member.code, member.name)
        if not (member.delay or self.carry) and x.index.dtype == self.index.dtype:
            return [Column("", x.reindex(self.index).to_numpy(), 0)]
        timing = Timing(self.index, x.index, member.delay)
        if self.brief:
            return [timing.summary(x, member.delay, member.changes, self.carry)]
        return timing.columns(x, member.delay, member.changes, self.carry)
