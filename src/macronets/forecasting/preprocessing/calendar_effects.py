"""The effects of moving dates that test significant, by a regression of the series' changes."""

from typing import Any, NamedTuple

import numpy as np
from scipy import special

from macronets.arrays import FloatArray
from macronets.forecasting.preprocessing.gaps import by_year, row_medians
from macronets.forecasting.preprocessing.moving_dates import YEARLY_CYCLE, calendar_columns
from macronets.lags import lag_matrix

_LEVEL = 0.002  # the chance of any false effect, shared among the columns (Bonferroni)
_LEAST_YEARS = 3
_LEAST_CHANGES = 16
_LEAST_ROWS = 3.5  # that carry a column, of which each occurrence gives two
_MOST_COLUMNS = 16
_MAIN_WAVES = 4  # the sines and cosines of a year and of half a year
_BOUND = 2.5  # times the 95th percentile of the residuals, which is five standard deviations
_WHITENING_LAGS = 8
_ROWS_PER_LAG = 20
_REWEIGHTINGS = 4


class CalendarEffects(NamedTuple):
    """The coefficient of each of `calendar_columns` that was kept, by its place, and the names."""

    coefficients: tuple[tuple[int, float], ...] = ()
    names: tuple[str, ...] = ()

    def values(self, origin: Any, cycle: int, rows: int, steps: int) -> FloatArray:
        """Their sum in `rows` periods up to the origin and `steps` after it."""
        total = np.zeros(rows + steps)
        if self.coefficients:
            # One step more tells whether the last day ends its month.
            columns = calendar_columns(origin, cycle, rows, steps + 1)
            for place, coefficient in self.coefficients:
                total += coefficient * columns[place][1][:-1]
        return total


def calendar_effects(y: FloatArray, origin: Any, cycle: int) -> CalendarEffects:
    """Add the best significant column while there is one, then drop any that others made idle.

    Each season has its own mean change, so a column counts only for what moves between the years.
    """
    changes = np.diff(y)
    if np.isfinite(changes).sum() < max(_LEAST_YEARS * cycle - 1, _LEAST_CHANGES):
        return CalendarEffects()
    columns = calendar_columns(origin, cycle, len(y), 1)
    unit = np.nanmax(np.abs(changes))
    if not columns or unit <= 1e-12 * np.nanmax(np.abs(y)):
        return CalendarEffects()
    table = np.column_stack([column[: len(y)] for _, column in columns])
    regression = _Regression(changes / unit, np.diff(table, axis=0), cycle)

    chosen: list[int] = []
    while len(chosen) < _MOST_COLUMNS and (gains := regression.gains(chosen)).any():
        chosen.append(int(gains.argmax()))
    for place in chosen[:-1]:
        others = [other for other in chosen if other != place]
        if not regression.gains(others)[place]:
            chosen = others
    # The phase and the lopsidedness of a cycle are no separate effects to be tested.
    waves = [place for place, (name, _) in enumerate(columns) if name == YEARLY_CYCLE]
    if set(waves) & set(chosen):
        chosen = sorted({*chosen, *waves[:_MAIN_WAVES]})
    coefficients = (unit * regression.coefficients(chosen)).tolist()
    names = dict.fromkeys(columns[place][0] for place in sorted(chosen))
    return CalendarEffects(tuple(zip(chosen, coefficients, strict=True)), tuple(names))


class _Regression:
    """Of the changes on the seasons and on some columns of X, resistant to shocks."""

    def __init__(self, changes: FloatArray, X: FloatArray, cycle: int) -> None:
        self.changes, self.cycle = changes, cycle
        self.known = ~np.isnan(changes)
        self.seasons = np.eye(cycle)[np.arange(len(X)) % cycle] * self.known[:, None]
        self.X = self._centred(X)
        self.freedom = int(self.known.sum()) - cycle
        squares = self.X**2
        carrying = squares.sum(axis=0) ** 2 / ((squares**2).sum(axis=0) + 1e-12)
        self.usable = carrying >= _LEAST_ROWS
        self.critical = special.stdtrit(self.freedom, 1 - _LEVEL / 2 / X.shape[1])

    def coefficients(self, chosen: list[int]) -> FloatArray:
        """By least squares that discounts shocks, and then a step of generalised least squares."""
        if not chosen:
            return np.zeros(0)
        design, y = np.hstack([self.X[:, chosen], self.seasons]), np.nan_to_num(self.changes)
        weights = np.ones(len(y))
        for _ in range(_REWEIGHTINGS):
            weighted = design.T * weights
            found = np.linalg.solve(weighted @ design + 1e-10 * np.eye(len(weighted)), weighted @ y)
            sizes = np.abs(y - design @ found)
            bound = self._bound(sizes)
            weights = (bound / np.maximum(sizes, bound)) ** 2
        left = ((y - design @ found) * weights)[:, None]
        table = _whitened(np.hstack([left, self.X[:, chosen]]))
        return np.asarray(found[: len(chosen)] + np.linalg.lstsq(table[:, 1:], table[:, 0])[0])

    def gains(self, chosen: list[int]) -> FloatArray:
        """The share of the residuals that each further column explains, if that is significant.

        An autoregression whitens the residuals first (Cochrane and Orcutt 1949). The standard
        error is the larger of the classical one and White's, so that one outlier proves nothing.
        Bounding the residuals keeps a shock from hiding an effect, but distorts a large and rare
        one. So they are tried both ways.
        """
        left = by_year(self.changes - self.X[:, chosen] @ self.coefficients(chosen), self.cycle)
        left = np.nan_to_num(left - row_medians(left.T)).ravel()[-len(self.changes) :]
        bound = self._bound(np.abs(left))
        both = self._centred(np.column_stack([left.clip(-bound, bound), left]))
        table = _whitened(np.hstack([both, self.X]))
        if chosen:
            basis = np.linalg.qr(table[:, 2:][:, chosen])[0]
            table = table - basis @ (basis.T @ table)
        left, X = table[:, :2].T, table[:, 2:]
        sums = (X**2).sum(axis=0) + 1e-12
        slopes = left @ X / sums
        squares = (left[:, :, None] - X * slopes[:, None]) ** 2
        classical = squares.mean(axis=1) / sums
        white = (X**2 * squares).sum(axis=1) / sums**2
        variances = np.maximum(classical, white) * len(X) / max(self.freedom - len(chosen), 1)
        is_significant = np.abs(slopes) > self.critical * np.sqrt(variances + 1e-12)
        shares = slopes**2 * sums / ((left**2).sum(axis=1, keepdims=True) + 1e-30)
        return np.asarray((shares * is_significant).max(axis=0) * (self.usable & (sums > 1e-6)))

    def _centred(self, table: FloatArray) -> FloatArray:
        """Less each season's mean, and zero where the change is unknown."""
        means = self.seasons.T @ table / self.seasons.sum(axis=0).clip(1)[:, None]
        return np.asarray(table * self.known[:, None] - self.seasons @ means)

    def _bound(self, sizes: FloatArray) -> float:
        ordered = np.sort(sizes[self.known])
        return max(_BOUND * float(ordered[int(0.95 * (len(ordered) - 1))]), 1e-9)


def _whitened(table: FloatArray) -> FloatArray:
    """Every column under the autoregressive filter that fits the first."""
    order = min(max(len(table) // _ROWS_PER_LAG, 1), _WHITENING_LAGS)
    lags = lag_matrix(table[:-1, 0], order)[order - 1 :]
    gram = lags.T @ lags
    ridge = (1e-3 * gram[0, 0] + 1e-30) * np.eye(order)
    filtered = table[order:].copy()
    for lag, weight in enumerate(np.linalg.solve(gram + ridge, lags.T @ table[order:, 0]), 1):
        filtered -= weight * table[order - lag : -lag]
    return filtered
