"""What was known at each origin of a backtest, and what came of it."""

import warnings
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray, IntArray
from macronets.dates.periods import ends, label
from macronets.errors import InputError
from macronets.inputs.options import Rebase
from macronets.inputs.predictors import Predictor, Predictors
from macronets.inputs.timing import Timing
from macronets.inputs.vintages import Vintages, has_new_base


class Known(NamedTuple):
    """The vintages of a series and its predictors that an origin had, and where the series began.

    The rows run on past the origin, and the backtest cuts them there.
    """

    y: FloatArray
    exog: FloatArray
    start: int


class History:
    """A series and its predictors, either of which may be revised. Positions count `index`.

    y is a series in the form of `periods`, or a table of vintages. Its last value is at `last`.
    """

    def __init__(
        self,
        y: pd.Series | pd.DataFrame,
        name: str,
        predictors: Predictors,
        actual: Hashable,
        rebase: Rebase,
    ) -> None:
        self.name = name
        self.predictors = predictors
        self._revised = [member for member in predictors.members if member.vintages]
        self._rebase = rebase
        self._warned = False
        self._vintages = Vintages(y, name) if isinstance(y, pd.DataFrame) else None
        if self._vintages:
            self.index = self._vintages.table.index
            self.first_origin = int(self._vintages.ends[0])
            self.last = len(self.index) - 1
            self._scoring = self._vintages.scoring(actual)
        else:
            self._values = y.to_numpy()
            self.index = y.index
            self.first_origin = 0
            self.last = int(np.flatnonzero(~np.isnan(self._values))[-1])

    def known(self, at: int) -> Known:
        """The data as they stood at an origin."""
        if self._vintages is None:
            values, start = self._values, 0
        else:
            values = self._vintages.values[:, self._current(at)]
            start = int(np.argmax(~np.isnan(values)))
        if self._revised:
            table = self.predictors.as_of(lambda member: self._then(member, at))
        else:
            table = self.predictors.table
        return Known(values, table.values, start)

    @property
    def leads(self) -> IntArray:
        """For each input, the periods after an origin that it reaches into."""
        return self.predictors.table.leads

    def possible(self) -> list[int]:
        """The positions whose own value was out, as was a vintage of every predictor."""
        if self._vintages is None:
            places = np.flatnonzero(~np.isnan(self._values)).tolist()
        else:
            current = ((at, self._vintages.current(at)) for at in range(len(self.index)))
            values = self._vintages.values
            places = [at for at, v in current if v is not None and not np.isnan(values[at, v])]
        while places and any(self._vintage_of(x, places[0]) is None for x in self._revised):
            places.pop(0)
        return list(places)

    def latest_vintage(self) -> pd.Period | None:
        """The vintage that first published the last value."""
        return self._vintages.table.columns[self._current(self.last)] if self._vintages else None

    def outcome(self, at: int, horizon: int) -> float:
        """The value `horizon` periods after an origin, in the base of the origin's vintage."""
        date = at + horizon
        if date >= len(self.index):
            return np.nan
        if self._vintages is None:
            return float(self._values[date])
        if self._scoring[date] < 0:
            return np.nan
        then, later = self._vintages.values[:, [self._current(at), self._scoring[date]]].T
        if self._rebase == "ratio":
            return float(later[date] * (then[at] / later[at]))
        if self._rebase == "difference":
            return float(later[date] + (then[at] - later[at]))
        if not self._warned and has_new_base(then, later, logs=False):
            self._warned = True
            warnings.warn(
                f"{self.name} seems to change its base after {self.vintage(at)['vintage']}, so "
                "forecasts and outcomes are in different units: pass rebase='ratio', or "
                "rebase='difference' for logs",
                stacklevel=2,
            )
        return float(later[date])

    def vintage(self, at: int) -> dict[str, str]:
        """What the backtest records about the data of an origin."""
        return {"vintage": self._vintages.labels[self._current(at)]} if self._vintages else {}

    def changes_base(self, before: int, at: int) -> bool:
        """Whether a model fitted at one origin is in the wrong units at another."""
        if not (self._vintages and self._rebase):
            return False
        old, new = self._vintages.values[:, [self._current(before), self._current(at)]].T
        return has_new_base(old, new, logs=self._rebase == "difference")

    def _current(self, at: int) -> int:
        assert self._vintages
        found = self._vintages.current(at)
        if found is None:
            raise InputError(
                f"no vintage of {self.name} was current at {label(self.index[at])}: the first, "
                f"{self._vintages.labels[0]}, allows origins from "
                f"{label(self.index[self.first_origin])}"
            )
        return found

    def _vintage_of(self, member: Predictor, at: int) -> int | None:
        x = member.vintages
        assert x
        if self._vintages:
            return x.as_of(self._vintages.table.columns[self._current(at)])
        cutoff = Timing(self.index, x.table.index, member.delay).cutoffs(member.delay)[at]
        return x.current(int(ends(x.table.index).searchsorted(cutoff, "right")) - 1)

    def _then(self, member: Predictor, at: int) -> pd.Series:
        if member.vintages is None:
            return member.values
        if (found := self._vintage_of(member, at)) is None:
            raise InputError(
                f"no vintage of {member.name} was current at {label(self.index[at])}: the first is "
                f"{member.vintages.labels[0]}, so start later"
            )
        return member.vintages.table.iloc[:, found]
