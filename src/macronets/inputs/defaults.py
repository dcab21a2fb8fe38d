"""The defaults that go with each frequency."""

from typing import NamedTuple

import pandas as pd

from macronets.dates.periods import frequency, unbroken


class Defaults(NamedTuple):
    """The settings for a long series. A comparison scales them down for a short one."""

    unit: str
    season: int
    horizon: int
    origins: int
    lags: int
    window: int
    respecify_every: int
    refit_every: int


DEFAULTS = {
    # unit, season, horizon, origins, lags, window, respecify_every, refit_every
    "Y": Defaults("year", 1, 2, 40, 4, 300, 20, 4),
    "H": Defaults("half-year", 2, 2, 60, 4, 300, 20, 4),
    "Q": Defaults("quarter", 4, 4, 80, 6, 300, 20, 4),
    "M": Defaults("month", 12, 12, 120, 12, 600, 30, 6),
    "F": Defaults("fortnight", 26, 6, 130, 8, 650, 39, 6),
    "W": Defaults("week", 52, 13, 156, 13, 1040, 52, 13),
    "D": Defaults("day", 1, 5, 250, 7, 1000, 50, 10),
}
_UNDATED = Defaults("step", 1, 1, 120, 6, 600, 30, 6)


def defaults_for(index: pd.Index) -> Defaults:
    """Daily data have a weekly season only if no day is left out, since lags count rows."""
    if not isinstance(index, pd.PeriodIndex):
        return _UNDATED
    letter = frequency(index)
    if letter == "D" and index.equals(unbroken(index)):
        return DEFAULTS[letter]._replace(season=len(set(index.day_of_week)))
    return DEFAULTS[letter]
