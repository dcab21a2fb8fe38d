"""A slowly changing seasonal pattern, estimated from the values that it is given."""

from functools import lru_cache

import numpy as np

from macronets.arrays import FloatArray
from macronets.errors import InputError, Option
from macronets.forecasting.preprocessing.gaps import by_year, row_medians, trailing_means
from macronets.forecasting.preprocessing.shocks import LARGE, surprises
from macronets.inputs.target import Target
from macronets.lags import difference

LEAST_YEARS = 2
_YEARS_FOR_A_MEDIAN = 3
_DECAY = 0.85  # of a year's weight, for each year of distance
_DECAYS = np.array([0.5, 0.7, 0.85, 0.95, 1.0])
_TRUST = 1 / 6  # a third of what a normal likelihood would give to each value
_YEARS_JUDGED = 20
# While the level has hardly moved the two fit alike, and most economic seasons are proportional.
_LEAN_TO_LOGS = 1.05
_LEAST_RANGE = 1.25  # the highest value over the lowest, below which logs change nothing
_MARGIN = 1.5  # over the root of the sample size: a share of the variance that luck seldom explains


def _calmed(values: FloatArray, season: int) -> FloatArray:
    """Without shocks, and with large surprises cut back, judged against each season's median."""
    if len(values) <= _YEARS_FOR_A_MEDIAN * season:
        return values
    years = by_year(values, season)
    found = surprises((years - row_medians(years.T)).ravel()[-len(values) :], cycle=season)
    kept = found.values.clip(-LARGE * found.sizes, LARGE * found.sizes)
    return np.asarray(values - found.values + np.where(found.shocks, 0.0, kept))


@lru_cache(maxsize=512)
def _deviations(content: bytes, season: int, in_changes: bool) -> FloatArray:
    """Each value less the mean of the year to date, a row a year."""
    values = _calmed(np.frombuffer(content), season) if in_changes else np.frombuffer(content)
    missing = np.isnan(values)
    whole = values
    if in_changes and missing[1:].any():
        # A year with a gap lacks a season, so its mean would be biased.
        usual = np.resize(row_medians(by_year(values, season).T)[::-1], len(values))[::-1]
        whole = np.where(missing & np.maximum.accumulate(~missing), usual, values)
    trailing = trailing_means(whole, [season])[:, 0]
    first = min(int(missing.argmin()) + season, len(values)) - 1
    trailing[:first] = trailing[first] if in_changes else np.nan  # a trend would bias levels
    trailing[first:][trailing_means(np.isnan(whole) * 1.0, [season])[first:, 0] > 0.1] = np.nan
    deviations = values - trailing  # only here do levels lose their trend, so that shocks show
    return by_year(deviations if in_changes else _calmed(deviations, season), season)


def _means(deviations: FloatArray, weights: FloatArray) -> FloatArray:
    """For each row of weights on the years, the mean deviation in each season, about zero."""
    totals = weights @ ~np.isnan(deviations)
    means = weights @ np.where(np.isnan(deviations), 0.0, deviations) / np.maximum(totals, 1e-300)
    # The seasons that no other year has seen make up what the rest lack of a sum of zero.
    unseen = totals == 0
    means -= unseen * means.sum(axis=-1, keepdims=True) / unseen.sum(axis=-1, keepdims=True).clip(1)
    return np.asarray(means - means.mean(axis=-1, keepdims=True))


def _pattern(deviations: FloatArray, adaptive: bool = False) -> FloatArray:
    """A row for each year, from the other years alone, and a last row for the year to come.

    Leaving a year out of its own pattern keeps the adjusted series from looking more predictable
    than it is.
    """
    years = len(deviations)
    ages = np.arange(years + 1)[:, None] - np.arange(years)
    decays = _DECAYS if adaptive else np.array([_DECAY])
    weights = (decays[:, None] ** np.arange(years + 1))[:, np.abs(ages)] * (ages != 0)
    patterns = _means(deviations, weights)
    if not adaptive:
        return np.asarray(patterns[0])
    # Each decay counts by how well it predicted the latest years from those before them.
    missed = deviations - _means(deviations, (weights * (ages > 0))[:, :-1])
    recent = _DECAY ** ages[-1] * (np.arange(years) > 0)
    losses = np.nansum((missed / (np.nanmax(np.abs(deviations)) or 1.0)) ** 2, axis=2) @ recent
    losses += 1e-30
    shares = (losses / losses.min()) ** -(_TRUST * deviations.shape[1] * recent.sum())
    return np.tensordot(shares / shares.sum(), patterns, 1)


@lru_cache(maxsize=512)  # every model of a comparison asks at the same origins
def _remembered(content: bytes, season: int, in_changes: bool, adaptive: bool) -> FloatArray:
    return _pattern(_deviations(content, season, in_changes), adaptive)


def seasonal_component(
    y: FloatArray, season: int, steps: int, in_changes: bool, adaptive: bool = False
) -> FloatArray:
    """The seasonal part of y, followed by that of the next `steps` periods.

    If `adaptive`, the pattern changes as fast as this series' has, and not at the usual rate.
    """
    values = difference(y) if in_changes else np.asarray(y, dtype=float)
    pattern = _remembered(values.tobytes(), season, in_changes, adaptive)
    component = np.append(pattern[:-1].ravel()[-len(y) :], np.resize(pattern[-1], steps))
    return np.cumsum(component) if in_changes else component


def is_seasonal(y: FloatArray, season: int) -> bool:
    """Whether the pattern of the other years predicts each year's changes."""
    if season == 1 or len(y) < LEAST_YEARS * season:
        return False
    deviations = _deviations(difference(y).tobytes(), season, True)[-_YEARS_JUDGED:]
    left = deviations - _pattern(deviations)[:-1]
    unit = np.nanmax(np.abs(deviations), initial=0.0)
    if unit <= 1e-12 * np.nanmax(np.abs(y)):  # a straight line, but for rounding
        return False
    # The changes of noise are correlated, and so worth fewer independent ones (Bartlett 1946).
    errors = np.nan_to_num(left.ravel() / unit)
    correlation = min(errors[1:] @ errors[:-1] / (errors @ errors + 1e-300), 0.0)
    needed = _MARGIN * np.sqrt((1 + 2 * correlation**2) / np.isfinite(deviations).sum())
    return bool(np.nansum((left / unit) ** 2) < (1 - needed) * np.nansum((deviations / unit) ** 2))


def is_proportional(y: FloatArray, season: int) -> bool:
    """Whether the seasons of a positive series are best taken as shares of its level.

    The other years' pattern predicts each change, in logs and in units. The likelihoods under
    Laplace's law are compared, with the Jacobian of Box and Cox (1964).
    """
    if len(y) < LEAST_YEARS * season or not np.nanmax(y) > _LEAST_RANGE * np.nanmin(y):
        return False
    logs = np.log(y)
    in_logs, in_units = _unexplained(logs, season), _unexplained(y, season)
    judged = ~np.isnan(in_logs)
    if not judged.any():
        return False
    typical = np.exp(by_year(logs, season)[-_YEARS_JUDGED:][judged].mean())
    return bool(typical * in_logs[judged].mean() < _LEAN_TO_LOGS * in_units[judged].mean())


def _unexplained(y: FloatArray, season: int) -> FloatArray:
    deviations = _deviations(difference(y).tobytes(), season, True)[-_YEARS_JUDGED:]
    return np.asarray(np.abs(deviations - _pattern(deviations)[:-1]))


def require_seasons(target: Target, count: int, by_first_origin: bool = False) -> None:
    """Refuse to adjust for seasons where there are none, or `count` values are too few."""
    name, season, seasonal = target.name, target.defaults.season, Option("seasonal", True)
    if season == 1:
        raise InputError(f"{name} has no seasons at its frequency: leave out ", seasonal)
    if count >= LEAST_YEARS * season:
        return
    needs = f"seasonal adjustment needs {LEAST_YEARS * season} values"
    if by_first_origin:
        cause = f"{needs} by the first origin, and {name} has {count}"
        raise InputError(cause, ": leave out ", seasonal, " or use fewer ", Option("origins"))
    raise InputError(f"{needs}, and {name} has {count}: leave out ", seasonal)
