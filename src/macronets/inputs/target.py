"""The one form in which a series reaches the models."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from macronets.errors import InputError
from macronets.inputs.bounds import UNSTATED, Bounds
from macronets.inputs.defaults import Defaults
from macronets.inputs.history import History
from macronets.inputs.options import FACTORS, Rebase
from macronets.inputs.predictors import Predictors


@dataclass(frozen=True)
class Target:
    """A series that is ready to be forecast.

    Attributes
    ----------
    y, log
        Its latest values, as floats on a calendar of `dates.periods`, and whether these are logs.
    defaults
        The settings that go with its frequency.
    notes
        What the user should know about it.
    predictors, factors
        Its predictors, and the number of principal components that take their place, if any.
    vintages, actual, rebase
        Its table of vintages if it is revised, the vintage that gives the outcomes, and how these
        are brought to an origin's base.
    excluded, withheld
        The periods that the user left out, and their values in the units of the series.
    bounds
        The values that the user says it can take, in its own units.
    """

    name: str
    y: pd.Series
    log: bool
    defaults: Defaults
    notes: list[str]
    predictors: Predictors
    factors: int = 0
    vintages: pd.DataFrame | None = None
    actual: Any = "first"
    rebase: Rebase = None
    excluded: Sequence[Any] = ()
    bounds: Bounds = UNSTATED
    withheld: pd.Series | None = None

    @property
    def observed(self) -> pd.Series:
        """The series as it was published, for what is shown. No model gets this."""
        return as_published(self.y, self.log, self.withheld)

    @cached_property
    def history(self) -> History:
        """What was known at each origin, and what came of it."""
        data = self.y if self.vintages is None else self.vintages
        return History(data, self.name, self.predictors, self.actual, self.rebase)

    @property
    def exog(self) -> pd.DataFrame | None:
        """Row t holds what was known of the predictors at t, before any components are taken."""
        if not self.predictors.members:
            return None
        table = self.predictors.table
        return pd.DataFrame(table.values, self.y.index, table.names)

    @property
    def width(self) -> int:
        """The number of predictor columns that a model gets."""
        return self.factors or len(self.predictors.table.names)

    def noting(self, *notes: str) -> "Target":
        """With further notes."""
        return replace(self, notes=[*self.notes, *notes])

    def since(self, start: int) -> "Target":
        """From position `start` on."""
        y = self.y.iloc[start:]
        vintages = None if self.vintages is None else self.vintages.iloc[start:]
        predictors = replace(self.predictors, index=y.index)
        return replace(self, y=y, predictors=predictors, vintages=vintages)

    def with_components(self, factors: int) -> "Target":
        """With so many principal components in the predictors' place. Zero is none."""
        count = len(self.predictors.members)
        if factors > count:
            raise InputError(
                f"{count} predictors do not have {factors} components: lower ", FACTORS
            )
        predictors = replace(self.predictors, brief=factors > 0)
        return replace(self, predictors=predictors, factors=factors)


def as_published(y: pd.Series, log: bool, withheld: pd.Series | None) -> pd.Series:
    """In the units of the series, with the values that were left out of the fit."""
    values = np.exp(y) if log else y
    if withheld is None or withheld.empty:
        return values
    # A value that has no log may be why the period was left out, and gives no rate of change.
    return values.fillna(withheld[withheld > 0] if values.min() > 0 else withheld)
