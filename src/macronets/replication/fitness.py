"""What a design asks of a series, with errors that say so."""

import pandas as pd

from macronets.dates.periods import NAMES, frequency
from macronets.errors import InputError


def require_frequency(name: str, series: pd.Series, *allowed: str) -> None:
    """`allowed` are letters such as "M"."""
    own = frequency(series.index)
    if own not in allowed:
        wanted = " or ".join(NAMES[letter] for letter in allowed)
        raise InputError(f"{name} is {NAMES[own]}, but the design needs {wanted} values")


def require_positive(name: str, series: pd.Series, because: str) -> None:
    """`because` completes "the design ...", as in "takes the logarithm of a price index"."""
    faulty = series[series <= 0]
    if len(faulty):
        raise InputError(
            f"{name} is {faulty.iloc[0]:g} in {faulty.index[0]}, but must be positive, since the "
            f"design {because}"
        )


def require_varying(name: str, series: pd.Series) -> None:
    if series.nunique() < 2:
        raise InputError(f"{name} never changes, so there is nothing to estimate")
