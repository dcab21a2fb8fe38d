"""What was known at each origin of a backtest, and what came of it."""

import warnings
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.errors import InputError
from macronets.forecasting.vintages import Vintages, has_new_base, is_vintage_table
from macronets.periods import regular


class History:
    """A series and its predictors, either of which may be revised. Positions count `index`."""

    def __init__(self, y: Any, exog: Any, actual: Hashable, rebase: str | None) -> None:
        name = y.attrs.get("name") if is_vintage_table(y) else y.name
        self.name = "y" if name is None else str(name)
        self._vintages = Vintages(y, self.name) if is_vintage_table(y) else None
        self._rebase, self._warned = rebase, False
        if self._vintages:
            self.index, self._scoring = self._vintages.table.index, self._vintages.scoring(actual)
            self.first_origin = int(self._vintages.ends[0])
        elif actual != "first" or rebase:
            raise InputError("actual and rebase need a table of vintages as y")
        else:
            y = regular(y)
            self.index, self._values, self.first_origin = y.index, y.to_numpy(), 0
            self._require_finite(self._values)
        if is_vintage_table(exog):
            exog = {"x": exog}
        revised = isinstance(exog, Mapping) and any(map(is_vintage_table, exog.values()))
        self._revised = {
            label: Vintages(x, str(label)) if is_vintage_table(x) else x
            for label, x in (exog.items() if revised else ())
        }
        self._exog = self._aligned(None if revised else exog)

    def known(self, at: int) -> tuple[FloatArray, FloatArray, int]:
        """The series and its predictors as they stood at an origin, and where the series began."""
        if self._vintages is None:
            values, start = self._values, 0
        else:
            values = self._vintages.values[:, self._current(at)]
            start = int(np.argmax(~np.isnan(values)))
        if not self._revised:
            return values, self._exog, start
        then = {label: self._then(x, at) for label, x in self._revised.items()}
        return values, self._aligned(then), start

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
                stacklevel=3,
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
                f"no vintage of {self.name} was current at {self.index[at]}: the first, "
                f"{self._vintages.labels[0]}, allows origins from {self.index[self.first_origin]}"
            )
        return found

    def _then(self, x: Any, at: int) -> Any:
        if not isinstance(x, Vintages):
            return x
        if self._vintages:
            found = x.as_of(self._vintages.table.columns[self._current(at)])
        else:
            found = x.current(int(x.table.index.searchsorted(self.index[at], "right")) - 1)
        if found is None:
            raise InputError(
                f"no vintage of {x.name} was current at {self.index[at]}: the first is "
                f"{x.labels[0]}, so start later"
            )
        return x.table.iloc[:, found]

    def _aligned(self, exog: Any) -> FloatArray:
        if exog is None:
            return np.empty((len(self.index), 0))
        frame = regular(pd.DataFrame(exog))
        if frame.index.dtype != self.index.dtype:
            raise InputError(f"exog is indexed by {frame.index.dtype} but y by {self.index.dtype}")
        return self._require_finite(frame.reindex(self.index).to_numpy())

    def _require_finite(self, values: FloatArray) -> FloatArray:
        if np.isinf(values).any():
            raise InputError(f"{self.name} or an exogenous variable holds an infinite value")
        return values
