"""A user's monthly or quarterly series as whole quarters, with its missing values filled."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.dates.periods import frequency


class Quarterly(NamedTuple):
    """`filled` are the quarters that rest on a value which the series lacks."""

    levels: pd.Series
    filled: pd.PeriodIndex
    is_averaged: bool = False


def in_quarters(series: pd.Series) -> Quarterly:
    """Months are averaged. A quarter at either end that lacks a month is left out."""
    known = series.dropna()
    whole = known.reindex(pd.period_range(known.index[0], known.index[-1]))
    is_monthly = frequency(whole.index) == "M"
    levels = _filled(whole, periods_a_year=12 if is_monthly else 4)
    filled = whole.index[whole.isna()].asfreq("Q").unique()
    if not is_monthly:
        return Quarterly(levels, filled)
    quarters = levels.groupby(levels.index.asfreq("Q"))
    return Quarterly(quarters.mean()[quarters.size() == 3], filled, is_averaged=True)


def _filled(series: pd.Series, periods_a_year: int) -> pd.Series:
    """Carried forward at the past year's growth, since interpolation would read the future."""
    values = series.to_numpy(dtype=float, copy=True)
    for at in np.flatnonzero(np.isnan(values)):
        year = values[max(at - 1 - periods_a_year, 0) : at]
        has_growth = len(year) > 1 and (year > 0).all()
        growth = (year[-1] / year[0]) ** (1 / (len(year) - 1)) if has_growth else 1.0
        values[at] = year[-1] * growth
    return pd.Series(values, series.index)
