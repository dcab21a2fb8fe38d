"""Series with missing values: their spread, their running means, and lines across their gaps."""

import numpy as np
from numpy.typing import ArrayLike

from macronets.arrays import BoolArray, FloatArray


def spread(values: FloatArray) -> float:
    """The standard deviation of the known values, whatever their magnitude."""
    known = values[~np.isnan(values)]
    extent = float(np.ptp(known)) if len(known) else 0.0
    return extent * float(((known - known[0]) / extent).std()) if extent else 0.0


def interpolated(values: FloatArray) -> FloatArray:
    """The values with a straight line across each gap."""
    known = np.flatnonzero(~np.isnan(values))
    return np.interp(np.arange(len(values)), known, values[known])


def spells(flags: BoolArray) -> int:
    """The number of unbroken runs of true flags."""
    return int((np.diff(flags.astype(int), prepend=0) > 0).sum())


def weighted_sum(values: FloatArray, decay: ArrayLike) -> FloatArray:
    """Row t is the sum of the rows up to t, with weight decay^age. Columns may differ in decay."""
    factor, reach = np.asarray(decay, dtype=float), 1
    sums = values * np.ones_like(factor)
    while reach < len(sums):  # each pass doubles the span that a row has summed
        sums[reach:] += factor * sums[:-reach]
        factor, reach = factor * factor, 2 * reach
    return np.asarray(sums)


def weighted_mean(values: FloatArray, decay: ArrayLike) -> FloatArray:
    """Row t is the mean of the known values up to t, with weight decay^age. Zero before any."""
    known = ~np.isnan(values)
    sums = weighted_sum(np.stack([np.where(known, values, 0.0), known], axis=1), decay)
    return np.asarray(sums[:, 0] / np.where(sums[:, 1] > 0, sums[:, 1], 1.0))


def held_mean(values: FloatArray, decay: ArrayLike) -> FloatArray:
    """As `weighted_mean`, but the values before a gap do not age during it."""
    known = ~np.isnan(values.reshape(len(values), -1)[:, 0])
    means = weighted_mean(values[known], decay)
    return np.asarray(np.concatenate([np.zeros((1, *values.shape[1:])), means])[np.cumsum(known)])


def trailing_means(values: FloatArray, spans: ArrayLike) -> FloatArray:
    """For each span, the mean of the known values among the latest so many. Zero if none."""
    known = ~np.isnan(values)
    totals = np.append(0.0, np.cumsum(np.where(known, values, 0.0)))
    counts = np.append(0, np.cumsum(known))
    ends = np.arange(1, len(values) + 1)[:, None]
    starts = np.maximum(ends - np.asarray(spans), 0)
    return np.asarray((totals[ends] - totals[starts]) / (counts[ends] - counts[starts]).clip(1))


def by_year(values: FloatArray, season: int) -> FloatArray:
    """A row a year. The last row ends at the end."""
    return np.append(np.full(-len(values) % season, np.nan), values).reshape(-1, season)


def row_medians(table: FloatArray) -> FloatArray:
    """The median of each row's known values, or NaN. numpy.nanmedian is slow, and warns."""
    ordered, counts = np.sort(table, axis=1), (~np.isnan(table)).sum(axis=1)
    rows = np.arange(len(table))
    return np.asarray((ordered[rows, (counts - 1) // 2] + ordered[rows, counts // 2]) / 2)
