"""Average ranks and Wilcoxon's signed-rank tests of absolute errors (sections 5.3 and 5.6)."""

import math

import numpy as np
import pandas as pd
from scipy import stats

from macronets.arrays import FloatArray
from macronets.papers.kock_terasvirta.scores import FACTORS, errors

LEVEL = 0.05
OVERLAP_NOTE = (
    "The test takes errors to be independent, so beyond one step, where they overlap, it rejects "
    "too often."
)


def absolute_errors(rows: pd.DataFrame) -> pd.DataFrame:
    """Absolute errors after the AR filter."""
    return errors(rows, "ar_filter").abs()


def average_ranks(wrong: pd.DataFrame) -> pd.Series:
    """Each forecast's rank among those of its origin and horizon, averaged by series, then in all.

    No change is the same on levels and on differences, and is ranked once.
    """
    forms, models = (wrong.columns.get_level_values(name) for name in ("form", "model"))
    wrong = wrong.loc[:, (models != "no_change") | (forms == forms[0])]
    horizons = wrong.columns.get_level_values("horizon")
    ranks = [wrong.loc[:, horizons == horizon].rank(axis=1) for horizon in horizons.unique()]
    return pd.concat(ranks, axis=1).groupby("series").mean().mean()


def signed_rank(wrong: FloatArray, benchmark: FloatArray) -> tuple[float, bool]:
    """The two-sided p-value, NaN if the errors never differ, and whether `wrong` ranks lower."""
    differences = (wrong - benchmark)[(wrong != benchmark) & ~np.isnan(wrong - benchmark)]
    if len(differences) == 0:
        return math.nan, False
    ranks = stats.rankdata(np.abs(differences))
    # Given the ranks, the signs are fair coins under the null. This variance allows for ties.
    z = float(np.sign(differences) @ ranks / np.sqrt(ranks @ ranks))
    return math.erfc(abs(z) / math.sqrt(2)), z < 0


def mark(pvalue: float, better: bool) -> str:
    """What a table shows beside a significant difference."""
    return ("*" if better else "†") if pvalue < LEVEL else ""


def signed_rank_tests(wrong: pd.DataFrame, benchmark: pd.DataFrame) -> pd.DataFrame:
    """Each column of `wrong` against its horizon's column of `benchmark`."""
    bases = {horizon: benchmark[horizon].to_numpy() for horizon in benchmark}
    records = [
        (*key, *signed_rank(own, bases[key[-1]]))
        for key, own in zip(wrong.columns, wrong.to_numpy().T, strict=True)
    ]
    return pd.DataFrame(records, columns=[*FACTORS, "pvalue", "better"])


def benchmark_errors(rows: pd.DataFrame, form: str, model: str) -> pd.DataFrame:
    """The unfiltered absolute errors of one recursive model, with a column for each horizon."""
    own = rows[(rows["model"] == model) & (rows["form"] == form) & (rows["method"] == "recursive")]
    return errors(own, "unfiltered").abs()[form, "recursive", model]


def country_tests(rows: pd.DataFrame, wrong: pd.DataFrame) -> pd.DataFrame:
    """For each series, every forecast against the recursive AR on differences."""
    benchmark = benchmark_errors(rows, "differences", "ar")
    tests = [
        signed_rank_tests(own, benchmark.loc[own.index]).assign(series=series)
        for series, own in wrong.groupby("series")
    ]
    return pd.concat(tests, ignore_index=True)
