"""Invented series, which are all that the pretrained networks learn from.

Each simulator adds up components of random sizes, and leaves each out with some chance. No constant
here was estimated from data. They were set by judgement, with the accuracy on the benchmarks of
docs/forecast.md in view. A simulator of floors, shocks, yearly steps and growing seasons brought
no gain: those are dealt with before the network sees a series.
"""

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from macronets.arrays import FloatArray

_BURN_IN = 60  # periods, after which an autoregression has forgotten that it began at zero
_RESPONSE_LENGTH = 300


def structural(year: int, rng: Generator) -> FloatArray:
    """A random walk, a slope that decays to a drift, a transient, noise and fixed seasons.

    `year` is the number of periods in a year.
    """
    months = 12 / year
    n = _length(year, rng)
    volatility = _volatility(n, 0.08 * months**0.5, 0.97**months, rng)
    walk, bends, swings, noise = rng.standard_t(6, (4, n + _BURN_IN)) * volatility
    slope = _autoregression([rng.uniform(0.8, 0.995) ** months], bends)
    trend = _size(0.6, rng) * slope + _size(0.6, rng) * rng.normal()
    changes = _size(0.8, rng) * walk[_BURN_IN:] + 0.4 * months**0.5 * trend
    persistence = rng.uniform(0.3, 0.98) ** months
    transient = _size(0.5, rng) * lfilter([1], [1, -persistence], swings)
    irregular = transient + (_size(0.7, rng) + 0.01) * noise
    loudness = 5 if rng.random() < 0.25 else 1  # some series are mostly noise
    seasons = 2 * _size(0.4, rng) * np.resize(rng.normal(size=year), n)
    return np.asarray(np.cumsum(changes) + loudness * irregular[_BURN_IN:] + seasons)


def economic(year: int, rng: Generator) -> FloatArray:
    """Business cycles, breaks in drift, steps, bursts of volatility, drifting seasons, rounding.

    It is simulated by months, of which a slower series has the means or the last values.
    """
    months = 12 // year
    n = months * _length(year, rng)
    volatility = _volatility(n, rng.uniform(0, 0.14), rng.uniform(0.9, 0.995), rng)
    shocks = rng.standard_t(rng.uniform(3.5, 12), (5, n + _BURN_IN)) * volatility
    level = np.cumsum(_monthly_changes(shocks[0], shocks[1], rng))
    cycle = 3 * _size(0.4, rng) * _cycle(rng.uniform(24, 120), rng.uniform(0.88, 0.985), shocks[2])
    transient = 1.5 * _size(0.45, rng) * _autoregression([rng.uniform(0.3, 0.98)], shocks[3])
    noise = (0.7 * _size(0.55, rng) + 0.02) * shocks[4, _BURN_IN:]
    loudness = 4 if rng.random() < 0.2 else 1
    periods = (level + cycle + loudness * (transient + noise)).reshape(-1, months)
    y = periods.mean(axis=1) if rng.random() < 0.8 else periods[:, -1]
    return _as_published(y, year, rng)


def cyclical(year: int, rng: Generator) -> FloatArray:
    """A strong cycle of 3 to 14 years, as of sunspots or livestock, with little noise or trend."""
    n = _length(year, rng) + (20 if year == 1 else 0)  # long enough to show a few cycles
    swings, noise, walk = rng.standard_t(8, (3, n + _BURN_IN)) * _volatility(n, 0.05, 0.95, rng)
    cycle = _cycle(rng.uniform(3, 14) * year, rng.uniform(0.75, 0.97) ** (1 / year), swings)
    changes = 0.15 / year**0.5 * _size(0.4, rng) * walk[_BURN_IN:]
    changes += 0.1 / year * _size(0.4, rng) * rng.normal()
    y = cycle + np.cumsum(changes) + 0.15 * _size(0.7, rng) * noise[_BURN_IN:]
    return _as_published(y, year, rng)


def _monthly_changes(fast: FloatArray, slow: FloatArray, rng: Generator) -> FloatArray:
    n = len(fast) - _BURN_IN
    momentum = _autoregression([rng.uniform(-0.2, 0.6)], fast)
    slope = _autoregression([1 - 10 ** rng.uniform(-2.4, -0.7)], slow)
    regimes = np.cumsum(rng.random(n) < 1 / rng.uniform(24, 150))
    drift_of_regime = rng.normal(size=n + 1)[regimes]
    steps = rng.normal(size=n) * (rng.random(n) < 0.03)
    return np.asarray(
        _size(0.85, rng) * momentum
        + 0.35 * _size(0.55, rng) * slope
        + 0.45 * _size(0.75, rng) * rng.normal()
        + 0.25 * _size(0.3, rng) * drift_of_regime
        + 3 * _size(0.2, rng) * steps
    )


def _as_published(y: FloatArray, year: int, rng: Generator) -> FloatArray:
    """Often with seasons, and sometimes rounded to about the size of a change."""
    usual = np.abs(np.diff(y)).mean()
    if year > 1 and rng.random() < 0.4:
        y = y + rng.exponential(2) * usual * _drifting_seasons(len(y), year, rng)
    if rng.random() < 0.12:
        unit = usual * rng.uniform(0.3, 2)
        y = np.round(y / unit) * unit
    return y


def _drifting_seasons(n: int, year: int, rng: Generator) -> FloatArray:
    drift = np.cumsum(rng.normal(size=(n // year + 1, year)), axis=0)
    pattern = rng.normal(size=year) + rng.exponential(0.1) * drift
    if rng.random() < 0.5:  # a smooth pattern, in which neighbouring periods are alike
        pattern = np.cumsum(pattern - pattern.mean(axis=1, keepdims=True), axis=1) / 2
    return np.asarray(pattern.ravel()[:n])


def _length(year: int, rng: Generator) -> int:
    """From 3 to 30 years of months or quarters, and from 12 to 70 of a yearly series."""
    return int(rng.integers(3 * year, 30 * year) if year > 1 else rng.integers(12, 70))


def _size(chance: float, rng: Generator) -> float:
    """A lognormal size, for a component that is present with this chance."""
    return float(rng.lognormal()) if rng.random() < chance else 0.0


def _volatility(n: int, step: float, persistence: float, rng: Generator) -> FloatArray:
    """Stochastic volatility for the burn-in and n periods."""
    return np.asarray(np.exp(lfilter([step], [1, -persistence], rng.normal(size=n + _BURN_IN))))


def _cycle(period: float, damping: float, shocks: FloatArray) -> FloatArray:
    return _autoregression([2 * damping * np.cos(2 * np.pi / period), -(damping**2)], shocks)


def _autoregression(coefficients: list[float], shocks: FloatArray) -> FloatArray:
    """After the burn-in, and with about the variance of its shocks."""
    polynomial = np.append(1, np.negative(coefficients))
    response = lfilter([1], polynomial, np.eye(1, _RESPONSE_LENGTH)[0])
    return np.asarray(lfilter([1], polynomial, shocks)[_BURN_IN:] / np.linalg.norm(response))
