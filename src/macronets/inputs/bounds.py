"""The lowest and the highest value that a user says a series can take."""

from math import inf, isnan
from numbers import Real
from typing import Any, NamedTuple

import pandas as pd

from macronets.dates.periods import label
from macronets.errors import InputError, Option

_BOUNDS = Option("bounds")


class Bounds(NamedTuple):
    """An end that is None was not stated. One that is infinite says that there is no bound."""

    low: float | None = None
    high: float | None = None

    @classmethod
    def of(cls, given: Any) -> "Bounds":
        """From a pair, from the text LOW:HIGH, or from None."""
        if given is None:
            return cls()
        try:
            low, high = map(_end, given.split(":") if isinstance(given, str) else given)
        except (TypeError, ValueError):
            form = "LOW:HIGH, such as 0:100 or 0:" if isinstance(given, str) else "(low, high)"
            advice = f" takes {form} with a number or nothing at each end, not {given!r}"
            raise InputError(_BOUNDS, advice) from None
        bounds = cls(low, high)
        lowest, highest = bounds.ends
        if lowest >= highest:
            ends = f"{lowest:g} and {highest:g}"
            raise InputError(_BOUNDS, f" must have its low end below its high one, not {ends}")
        return bounds

    @property
    def ends(self) -> tuple[float, float]:
        """Both as numbers."""
        return -inf if self.low is None else self.low, inf if self.high is None else self.high

    def require_within(self, y: pd.Series, name: str) -> None:
        """Refuse a series that has been outside them."""
        low, high = self.ends
        if self != UNSTATED and len(wrong := y[(y < low) | (y > high)]):
            value = wrong.iloc[-1]
            side = f"below the bound {low:g}" if value < low else f"above the bound {high:g}"
            raise InputError(
                f"{name} is {value:g} at {label(wrong.index[-1])}, {side}: widen ",
                _BOUNDS,
                ", or leave the period out with ",
                Option("exclude"),
            )


UNSTATED = Bounds()


def _end(given: Any) -> float | None:
    if given is None or (isinstance(given, str) and not given.strip()):
        return None
    if isinstance(given, bool) or not isinstance(given, Real | str) or isnan(float(given)):
        raise ValueError(given)
    return float(given)
