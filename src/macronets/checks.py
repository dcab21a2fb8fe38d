"""Checks on arguments, whose errors name the argument."""

import math
from typing import Any

import numpy as np

from macronets.errors import InputError


def require_at_least(least: int, **settings: object) -> None:
    """Refuse a setting that is not a whole number of at least `least`."""
    for name, value in settings.items():
        if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
            raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")


def require_not_negative(**settings: object) -> None:
    """Refuse a setting that is not a finite number of at least zero."""
    for name, value in settings.items():
        if not isinstance(value, int | float | np.number) or not 0 <= float(value) < math.inf:
            raise InputError(f"{name} must be a number of at least 0, not {value!r}")


def require_one_of(choices: Any, **settings: object) -> None:
    """Refuse a setting that is not among `choices`."""
    for name, value in settings.items():
        if value not in choices:
            raise InputError(f"{name} must be one of {', '.join(map(str, choices))}, not {value!r}")
