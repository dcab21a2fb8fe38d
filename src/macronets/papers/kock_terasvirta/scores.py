"""Forecast errors as arrays, and from them RMSFEs, ranks and signed-rank tests."""

import math
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np
import pandas as pd
from scipy import special, stats

from macronets.arrays import FloatArray
from macronets.papers.kock_terasvirta.design import FORMS, METHODS, MODELS
from macronets.statistics.accuracy import rmse

Contestant = tuple[str, str, str]  # a form, a method and a model
BENCHMARK = ("differences", "recursive", "ar")
_FACTORS = {"form": FORMS, "method": METHODS, "model": ("dgp", *MODELS["direct"])}
_FORECASTS = {"unfiltered": "forecast", "sw_filter": "sw_filter", "ar_filter": "ar_filter"}


class Scores:
    """One design's forecasts, with a case for each series and origin.

    What did not run is NaN. So is, for every model, a case that a gap in the data spoils for the
    benchmark, which is the recursive AR on differences unless another is given. `others` are the
    models in the rows that are not the paper's.
    """

    def __init__(
        self,
        rows: pd.DataFrame,
        horizons: list[int],
        benchmark: Contestant = BENCHMARK,
        others: Sequence[str] = (),
    ):
        factors = _FACTORS | {"model": (*_FACTORS["model"], *others)}
        self._entries = {entry: at for at, entry in enumerate(product(*factors.values()))}
        if rows.empty:
            rows = pd.DataFrame(columns=["series", "origin", "horizon", *_FACTORS])
        self.horizons = horizons
        self.benchmark = benchmark
        self._rows = rows
        (series, names), (origins, dates) = (rows[c].factorize(True) for c in ("series", "origin"))
        cases, at = np.unique(series * len(dates) + origins, return_inverse=True)
        self.series = list(names)
        self.origins = np.asarray(dates)[cases % max(len(dates), 1)]
        edges = np.searchsorted(cases, len(dates) * np.arange(len(names) + 1))
        self.spans = [slice(*ends) for ends in pairwise(edges)]
        entries = np.zeros(len(rows), int)
        for factor, levels in factors.items():
            codes, seen = rows[factor].factorize()
            entries = entries * len(levels) + np.array([*map(levels.index, seen)], int)[codes]
        self._places = entries, np.searchsorted(horizons, rows["horizon"].to_numpy(int)), at
        self._shape = len(self._entries), len(horizons), len(cases)
        self._cubes: dict[str, FloatArray] = {}
        errors = self._cube("actual") - self._cube("forecast")
        self.spoilt = np.isnan(errors[self._entries[benchmark]])

    def _cube(self, column: str) -> FloatArray:
        if column not in self._cubes:
            cube = self._cubes[column] = np.full(self._shape, np.nan)
            if column in self._rows:
                cube[self._places] = self._rows[column].to_numpy(float, na_value=np.nan)
        return self._cubes[column]

    def of(self, column: str, entry: Contestant, horizon: int) -> FloatArray:
        """A column of the frame, "total" for a model's size, or a filter's name for errors."""
        if column == "total":
            return self.of("linear", entry, horizon) + self.of("nonlinear", entry, horizon)
        at = self._entries[entry], self.horizons.index(horizon)
        values = self._cube(_FORECASTS.get(column, column))[at]
        if column in _FORECASTS:
            values = self._cube("actual")[at] - values
        return np.where(self.spoilt[at[1]], np.nan, values)

    def by_series(self, values: FloatArray) -> list[FloatArray]:
        """Each series' values, without the missing ones."""
        return [values[span][~np.isnan(values[span])] for span in self.spans]

    def mean(self, values: FloatArray) -> float:
        """The mean over each series' origins, and then over the series."""
        return mean(np.array([mean(own) for own in self.by_series(values)]))

    def rmsfe(self, filter_name: str, entry: Contestant, horizon: int) -> FloatArray:
        """One for each series."""
        errors = self.by_series(self.of(filter_name, entry, horizon))
        return np.array([rmse(own) if len(own) else np.nan for own in errors])

    def ratios(self, filter_name: str, entry: Contestant, horizon: int) -> FloatArray:
        """Each series' RMSFE over that of the unfiltered benchmark (Tables 10 to 13)."""
        base = self.rmsfe("unfiltered", self.benchmark, horizon)
        return self.rmsfe(filter_name, entry, horizon) / base

    def relative(self, errors: FloatArray, horizon: int) -> FloatArray:
        """Each series' RMSFE over that of the unfiltered benchmark in the same cases."""
        base = np.where(np.isnan(errors), np.nan, self.of("unfiltered", self.benchmark, horizon))
        starts = [span.start for span in self.spans]
        if not starts:
            return np.empty(0)
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            squares = np.nan_to_num(np.square([errors, base]), posinf=np.inf)
            own, below = np.add.reduceat(squares, starts, axis=1)
            return np.asarray(np.sqrt(own / below))

    def absolute(self, entries: list[Contestant], horizon: int) -> FloatArray:
        """A row of absolute errors after the AR filter for each entry."""
        return np.abs([self.of("ar_filter", entry, horizon) for entry in entries])


def mean(values: FloatArray) -> float:
    """Of those that are not missing, or NaN."""
    known = values[~np.isnan(values)]
    return float(known.sum() / len(known)) if len(known) else math.nan


def ranks(wrong: FloatArray) -> FloatArray:
    """Each row's rank in each column, where ties share theirs (sections 5.3 and 5.6)."""
    above = wrong[:, None] > wrong
    below = wrong[:, None] >= wrong
    return np.where(np.isnan(wrong), np.nan, (1 + above.sum(axis=1) + below.sum(axis=1)) / 2)


def signed_ranks(wrong: FloatArray, benchmark: FloatArray) -> tuple[FloatArray, FloatArray]:
    """For each row, Wilcoxon's two-sided p-value and z. They are NaN if the errors never differ."""
    differences = np.nan_to_num(wrong - benchmark)
    ties = (differences == 0).sum(axis=1, keepdims=True)
    signed = np.sign(differences) * (stats.rankdata(np.abs(differences), axis=1) - ties)
    # Given the ranks, the signs are fair coins under the null. This variance allows for ties.
    with np.errstate(invalid="ignore"):
        z = signed.sum(axis=1) / np.sqrt((signed**2).sum(axis=1))
    return special.erfc(np.abs(z) / math.sqrt(2)), z


def simulated_rmsfe(wrong: FloatArray, benchmark: FloatArray | None = None) -> tuple[float, float]:
    """The RMSFE over independent replications, or its ratio to another, and its standard error.

    By the delta method the relative error is half that of the mean square, or of the difference
    between the two normalised mean squares, which share their replications.
    """
    if np.isnan(wrong).all():
        return math.nan, math.nan
    size = rmse(wrong)
    base = 1.0 if benchmark is None else rmse(benchmark)
    value = size / base
    if len(wrong) < 2 or not 0 < value < math.inf:
        return value, math.nan
    influence = (wrong / size) ** 2 - (0.0 if benchmark is None else (benchmark / base) ** 2)
    return value, value * float(np.std(influence, ddof=1)) / (2 * math.sqrt(len(wrong)))


def simulated_gap(first: FloatArray, second: FloatArray, base: FloatArray) -> tuple[float, float]:
    """The difference between two mean RMSFE ratios, and its standard error by the delta method.

    Each array holds errors, with a row for each horizon and a column for each replication.
    """
    if not base.size or np.isnan(first).all() or np.isnan(second).all():
        return math.nan, math.nan
    squares = np.square([first, second, base])
    means = squares.mean(axis=2, keepdims=True)
    ratios = np.sqrt(means[:2] / means[2])
    influences = ratios * (squares[:2] / means[:2] - squares[2] / means[2]) / 2
    gap = float(np.mean(ratios[0] - ratios[1]))
    return gap, simulated_mean(np.mean(influences[0] - influences[1], axis=0))[1]


def simulated_mean(values: FloatArray) -> tuple[float, float]:
    """The mean over independent replications, and its standard error."""
    return mean(values), float(pd.Series(values).sem())
