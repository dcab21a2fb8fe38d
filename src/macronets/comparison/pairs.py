"""Two sets of forecasts, compared on the dates that they share."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from macronets.comparison.inference import dm_pvalue, least_origins
from macronets.statistics.accuracy import Alternative, rmse

COLUMNS = {
    "series": str,
    "model": str,
    "against": str,
    "horizon": int,
    "dates": int,
    "rmse": float,
    "rmse_against": float,
    "ratio": float,
    "dm_pvalue": float,
}


def overlap(origins: ArrayLike, horizon: int) -> int:
    """The horizon in forecasts rather than periods, for origins at these ascending positions.

    Errors `horizon` steps ahead share a shock only if their origins are fewer steps apart. So a
    quarterly survey of inflation twelve months ahead has errors that are MA(3) in its own time,
    and a yearly one has independent errors. With uneven origins the densest stretch decides.
    """
    origins = np.asarray(origins)
    within = origins.searchsorted(origins + horizon) - np.arange(len(origins))
    return int(within.max(initial=1))


class Pair(NamedTuple):
    """Two sets of errors at one horizon, and the `steps` over which a test lets them overlap."""

    own: pd.Series
    other: pd.Series
    steps: int

    @classmethod
    def of(cls, own: pd.Series, other: pd.Series, horizon: int, is_supplied: bool) -> "Pair":
        """From errors by the position of their origin, with NaN where there is no forecast."""
        other = other.reindex(own.index)
        shared = own.notna() & other.notna()
        steps = overlap(own.index[shared], horizon) if is_supplied else horizon
        return cls(own[shared], other[shared], steps)

    @property
    def dates(self) -> int:
        """How many they share."""
        return len(self.own)

    @property
    def ratio(self) -> float:
        """Of the RMSEs. Below one, the first is the more accurate."""
        own, other = rmse(self.own), rmse(self.other)
        if other == 0:
            return math.inf if own else 1.0
        return own / other

    @property
    def is_testable(self) -> bool:
        """Whether the dates are enough for their overlap."""
        return self.dates >= least_origins(self.steps)

    def pvalue(self, side: Alternative) -> float:
        """Diebold and Mariano's. "greater" is that the first is the more accurate."""
        if not self.is_testable:
            return math.nan
        return dm_pvalue(self.other.to_numpy(), self.own.to_numpy(), self.steps, side)


Pairs = Mapping[tuple[str, str, int], Pair]  # by the model, the other and the horizon


def of_supplied(errors: Mapping[int, pd.DataFrame], supplied: Iterable[str]) -> Pairs:
    """Each supplied set against every other column of each horizon's errors."""
    return {
        (name, other, horizon): Pair.of(table[name], table[other], horizon, is_supplied=True)
        for name in supplied
        for horizon, table in errors.items()
        for other in table.columns
        if name in table and other != name
    }


def as_table(series: str, pairs: Pairs) -> pd.DataFrame:
    """A row for each pair, with the COLUMNS."""
    rows = [
        (series, *key, p.dates, rmse(p.own), rmse(p.other), p.ratio, p.pvalue("two-sided"))
        for key, p in pairs.items()
    ]
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)
