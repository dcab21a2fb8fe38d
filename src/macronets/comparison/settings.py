"""What a user may set, and the defaults for each frequency."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from macronets.checks import require_at_least
from macronets.dates.periods import frequency, unbroken
from macronets.errors import InputError
from macronets.inputs.predictors import ByName


class Transform(NamedTuple):
    """Whether logs are taken, and whether changes are modelled. None leaves that to a test."""

    log: bool
    difference: bool | None


TRANSFORMS = {
    "none": Transform(False, None),
    "log": Transform(True, None),
    "diff": Transform(False, True),
    "log-diff": Transform(True, True),
    "level": Transform(False, False),
    "log-level": Transform(True, False),
}


class Defaults(NamedTuple):
    """The settings for a long series. `design` scales them down for a short one."""

    unit: str
    season: int
    horizon: int
    origins: int
    lags: int
    window: int
    respecify_every: int
    refit_every: int


DEFAULTS = {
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


@dataclass(frozen=True)
class Settings:
    """The arguments of `compare` that shape a backtest. None asks for the default."""

    horizon: int | None = None
    transform: str = "none"
    origins: int | None = None
    lags: int | None = None
    exog_lags: int = 2
    seasonal: bool | None = None
    window: int | None = None
    respecify_every: int | None = None
    refit_every: int | None = None
    delays: ByName = None
    codes: ByName = None
    factors: int | None = None
    actual: Hashable = "first"
    exclude: str | Sequence[str] | None = None

    def __post_init__(self) -> None:
        if self.transform not in TRANSFORMS:
            raise InputError(
                f"there is no transform {self.transform!r}: choose from {', '.join(TRANSFORMS)}"
            )
        if self.seasonal not in (None, True, False):
            raise InputError(f"seasonal must be True, False or None, not {self.seasonal!r}")
        counts = ("horizon", "origins", "lags", "window", "respecify_every", "refit_every")
        given = {name: value for name in counts if (value := getattr(self, name)) is not None}
        require_at_least(1, exog_lags=self.exog_lags, **given)
        require_at_least(0, factors=0 if self.factors is None else self.factors)
