"""What a design asks of a series, with errors that say so."""

from collections.abc import Sequence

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


def require_one_across(splits: Sequence[tuple[pd.Series, str]], key: str) -> None:
    """Refuse a run in which no series has months on both sides of its split, which `key` sets."""
    spans = [(series.dropna().index, split) for series, split in splits]
    if spans and not any(str(months[0]) < split < str(months[-1]) for months, split in spans):
        months, split = spans[0]
        raise InputError(
            f"config key {key}: no series has values both before and after {split}, so nothing "
            f"can be forecast. {splits[0][0].name} runs from {months[0]} to {months[-1]}"
        )
