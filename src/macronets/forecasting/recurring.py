"""Series that move by a jump in the same season each year, as tariffs, wages and benefits do.

A few years hold only a few such jumps. Errors from all the seasons then say little of the next
one, and a model of small changes takes the jumps for a trend that it should damp.
"""

import numpy as np
from scipy import special

from macronets.arrays import FloatArray
from macronets.forecasting.preprocessing.gaps import by_year, row_medians
from macronets.forecasting.preprocessing.sample import ahead
from macronets.lags import difference

_YEARS_JUDGED = 10
_LEAST_YEARS = 3
# A season stands out at 4 + 12/n times an ordinary one's spread, since n years give a rough one.
_STANDS_OUT, _FOR_FEW_YEARS = 4.0, 12.0
_FARTHEST = 5.0  # times a season's median deviation, beyond which a jump is a shock
_ROUNDING = 1e-9  # of the largest value
_STRAY_MOVES = 0.05  # the share of the other seasons' changes that need not be zero


def _changes_by_year(y: FloatArray, cycle: int) -> FloatArray | None:
    """The latest years' changes, from the season after the last. None if a season has too few."""
    changes = difference(y)
    changes[np.abs(changes) <= _ROUNDING * np.nanmax(np.abs(y))] = 0.0
    years = by_year(changes, cycle)[-_YEARS_JUDGED:]
    is_enough = cycle > 2 and (~np.isnan(years)).sum(axis=0).min() >= _LEAST_YEARS
    return years if is_enough else None


def usual_jumps(y: FloatArray, cycle: int, horizon: int) -> FloatArray | None:
    """Forecasts from each row, if y jumps in some seasons and stands still in most.

    Each of those seasons adds the mean of its latest jumps.
    """
    years = _changes_by_year(y, cycle)
    if years is None:
        return None
    is_jumping = row_medians(np.abs(years).T) > 0
    if not 0 < is_jumping.sum() < cycle / 2:
        return None
    if (np.abs(years[:, ~is_jumping]) > 0).mean() > _STRAY_MOVES:
        return None
    jumps = np.nanmean(years, axis=0) * is_jumping
    course = np.cumsum(jumps[np.arange(-len(y), horizon) % cycle])
    return np.asarray((y - course[: len(y)])[:, None] + ahead(course, horizon)[: len(y)])


def jump_widths(y: FloatArray, cycle: int, horizon: int, chances: FloatArray) -> FloatArray:
    """By step and chance, the half-width of Student's interval for the coming jumps of y.

    A season counts if its changes vary far more than the ordinary one's, in most years. They are
    added up within each year, so a peak that is undone a period later widens that period alone.
    """
    none = np.zeros((horizon, len(chances)))
    years = _changes_by_year(y, cycle)
    if years is None:
        return none
    deviations = years - row_medians(years.T)
    # The median's own deviation is left out, which counts where the years are few.
    spreads = row_medians(np.sort(np.abs(deviations), axis=0)[1:].T)
    ordinary = np.median(np.nanmean(np.abs(deviations), axis=0))
    counts = (~np.isnan(years)).sum(axis=0)
    is_uncertain = spreads > (_STANDS_OUT + _FOR_FEW_YEARS / counts) * ordinary
    if not is_uncertain.any():
        return none
    deviations = deviations.clip(-_FARTHEST * spreads, _FARTHEST * spreads) * is_uncertain
    count = int(counts[is_uncertain].min())
    totals = np.nancumsum(deviations - np.nanmean(deviations, axis=0), axis=1)
    within_year = (totals**2).sum(axis=0) / (count - 1)
    whole_years, season = np.divmod(np.arange(horizon), cycle)
    variances = (whole_years * within_year[-1] + within_year[season]) * (1 + 1 / count)
    return np.outer(np.sqrt(variances), special.stdtrit(count - 1, (1 + chances) / 2))
