"""Tests of whether forecasts get the sign right.

`zero` says what a value of exactly zero is. With "down" or "up" it is a fall or a rise, in outcome
and forecast alike. With "miss" it is grouped with the falls but never counts as foreseen, as in
Pesaran and Timmermann (1992), whose hit is a positive product. With "drop" an outcome of zero is
left out, and a forecast of zero is a fall.
"""

import math
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from macronets.arrays import BoolArray
from macronets.checks import require_one_of
from macronets.statistics.result import HypothesisTest, paired, unusable

Zero = Literal["down", "up", "miss", "drop"]
_ZEROS = get_args(Zero)
_NO_SKILL = "forecast and outcome have independent signs"


class _Signs(NamedTuple):
    up: BoolArray
    called_up: BoolArray
    success: float
    reason: str


def success_ratio(actual: ArrayLike, forecast: ArrayLike, *, zero: Zero = "down") -> float:
    """The share of forecasts with the sign of the outcome."""
    return _signs(actual, forecast, zero).success


def henriksson_merton(
    actual: ArrayLike, forecast: ArrayLike, *, zero: Zero = "down"
) -> HypothesisTest:
    """Henriksson and Merton (1981): P(X >= k) for the k falls foreseen, X hypergeometric."""
    name = "Henriksson-Merton"
    up, called_up, _, reason = _signs(actual, forecast, zero)
    if reason:
        return HypothesisTest.undefined(name, _NO_SKILL, reason)
    falls, calls, foreseen = (int(np.count_nonzero(~s)) for s in (up, called_up, up | called_up))
    least = max(0, falls + calls - len(up))
    k = np.arange(least, min(falls, calls) + 1)
    cells = np.array([k, falls - k, calls - k, len(up) - falls - calls + k])
    logs = -special.gammaln(cells + 1).sum(axis=0)
    odds = np.exp(logs - logs.max())
    pvalue = min(float(odds[foreseen - least :].sum() / odds.sum()), 1.0)
    return HypothesisTest(name, _NO_SKILL, foreseen, pvalue)


def pesaran_timmermann(
    actual: ArrayLike, forecast: ArrayLike, *, zero: Zero = "down"
) -> HypothesisTest:
    """Pesaran and Timmermann (1992), standard normal; the p-value is the upper tail."""
    name = "Pesaran-Timmermann"
    up, called_up, success, reason = _signs(actual, forecast, zero)
    if reason:
        return HypothesisTest.undefined(name, _NO_SKILL, reason)
    n = len(up)
    py = _share(up)
    px = _share(called_up)
    by_chance = py * px + (1 - py) * (1 - px)
    # Their var(P) - var(P*), with its term in 1/n^2, reduces to this product.
    variance = 4 * py * px * (1 - py) * (1 - px) * (n - 1) / n**2
    statistic = (success - by_chance) / math.sqrt(variance)
    return HypothesisTest(name, _NO_SKILL, statistic, float(special.ndtr(-statistic)))


def _share(true: BoolArray) -> float:
    return int(np.count_nonzero(true)) / len(true)


def _signs(actual: ArrayLike, forecast: ArrayLike, zero: Zero) -> _Signs:
    require_one_of(_ZEROS, zero=zero)
    y, x = paired(actual, forecast)
    if zero == "drop":
        y, x = y[y != 0], x[y != 0]
    up, called_up = (y >= 0, x >= 0) if zero == "up" else (y > 0, x > 0)
    hits = np.sign(y) * np.sign(x) > 0 if zero == "miss" else up == called_up
    reason = unusable(y, x)
    success = math.nan if reason and unusable(y, x, least=1) else _share(hits)
    for what, signs in (("forecasts", called_up), ("outcomes", up)):
        if not reason and _share(signs) in (0, 1):
            reason = f"all the {what} have one sign"
    return _Signs(up, called_up, success, reason)
