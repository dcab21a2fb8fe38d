"""What `prepare` is told about the data."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from macronets.errors import InputError, Option
from macronets.inputs.bounds import UNSTATED, Bounds
from macronets.inputs.names import listing, one_line

ByName = int | Mapping[str, int] | None  # one number for all predictors, or one for each
Rebase = Literal["ratio", "difference"] | None

DELAYS = Option("delays", flag="--delay")
CODES = Option("codes", flag="--code")
FACTORS = Option("factors")


@dataclass(frozen=True, kw_only=True)
class InputOptions:
    """The arguments of `forecast`, `compare` and `backtest` that concern the data.

    Attributes
    ----------
    horizon
        How far ahead a predictor can be of use. None is the default of the frequency.
    log, bounds, exclude, delays, codes, factors, actual
        As `compare` describes them.
    rebase
        How outcomes are brought to the base of an origin's vintage. "auto" takes differences under
        `log`, and otherwise ratios if the base changes.
    has_weekly_season
        Whether the models will adjust a daily series for its days of the week. An absent working
        day is then a gap, which keeps the pattern in step, and otherwise a holiday.
    trim
        Whether the empty rows before a series' first value and after its last are dropped.
    strict
        Whether a series that cannot be used is an error even if others of its panel can be.
    """

    horizon: int | None = None
    log: bool = False
    bounds: Bounds = UNSTATED
    exclude: str | Sequence[str] | None = None
    delays: ByName = None
    codes: ByName = None
    factors: int | None = None
    actual: Hashable = "first"
    rebase: Rebase | Literal["auto"] = "auto"
    has_weekly_season: Callable[[pd.Series], bool] | None = None
    trim: bool = True
    strict: bool = False

    def require_predictors(self, names: Collection[str]) -> None:
        """Refuse a setting that is no whole number, or is for a predictor that there is not."""
        _require_known(DELAYS, self.delays, names)
        _require_known(CODES, self.codes, names)
        _require_known(FACTORS, self.factors, names)


def value_for(name: str, setting: ByName) -> Any:
    """What a setting says for one predictor, or None."""
    return _by_name(setting).get(name) if _is_by_name(setting) else setting


def _is_by_name(setting: object) -> bool:
    return isinstance(setting, Mapping | pd.Series)


def _by_name(setting: Any) -> dict[str, Any]:
    return {one_line(name): value for name, value in setting.items()}


def _require_known(option: Option, setting: ByName, names: Collection[str]) -> None:
    named = _by_name(setting) if _is_by_name(setting) else {}
    values = list(named.values()) if _is_by_name(setting) else [setting]
    for value in values:
        if isinstance(value, bool) or not isinstance(value, int | np.integer | None):
            raise InputError(option, f" takes a whole number, or one by name, not {value!r}")
    if any(values) and not names:
        raise InputError(option, " needs predictors: give ", Option("exog"), ", or leave it out")
    for name in named:
        if name not in names:
            raise InputError(
                option, f" names {name}, which is no predictor: choose from {listing(names)}"
            )
