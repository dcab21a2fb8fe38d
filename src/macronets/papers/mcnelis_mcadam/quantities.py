"""The numbers that are followed across the readings and seeds. Most sum up the 20 price indices."""

from collections.abc import Callable
from functools import partial
from math import isnan, nan
from statistics import median

from macronets.papers.mcnelis_mcadam.indices import INDICES, SIGNIFICANT
from macronets.replication.readings import Quantity, Values

# From a run's values and an index to that index's number, or NaN.
OfIndex = Callable[[Values, str], float]

_DM_TESTS = range(1, 6)  # the five Diebold-Mariano tests of Table III


def _known(number: OfIndex, values: Values) -> list[float]:
    numbers = [number(values, index) for index in INDICES]
    return [found for found in numbers if not isnan(found)]


def _median(number: OfIndex) -> Callable[[Values], float]:
    """The median over the indices."""

    def summary(values: Values) -> float:
        known = _known(number, values)
        return median(known) if known else nan

    return summary


def _count(number: OfIndex, *, at_most: float) -> Callable[[Values], float]:
    """For how many indices the number is at most this."""

    def summary(values: Values) -> float:
        known = _known(number, values)
        return sum(found <= at_most for found in known) if known else nan

    return summary


def _cell(values: Values, index: str, row: str) -> float:
    """The index's entry in Table III or IV."""
    return values[INDICES[index], row, index]


def _row(row: str) -> OfIndex:
    return partial(_cell, row=row)


def _thick_over_linear(values: Values, index: str) -> float:
    """Ours is on the months that both models forecast, and the paper's from its printed RMSQs."""
    printed = _cell(values, index, "rmsq_thick") / _cell(values, index, "rmsq_linear")
    return values["gains", index, "ratio"] if values["gains", index, "raced"] > 0 else printed


def _thick_over_walk(values: Values, index: str) -> float:
    return values["gains", index, "walk"]


def _least_pvalue(values: Values, index: str) -> float:
    """Only for the seven indices on which the paper finds a significant gain."""
    if index not in SIGNIFICANT or isnan(_thick_over_linear(values, index)):
        return nan
    return min(values["3", f"dm_{test}_p", index] for test in _DM_TESTS)


def _r2_gap(values: Values, index: str) -> float:
    gap = abs(_cell(values, index, "r2_thick") - _cell(values, index, "r2_linear"))
    return round(gap, 9)  # or two printed values 0.002 apart could count as further


RATIO = Quantity("Thick over linear RMSE, median index", of=_median(_thick_over_linear), even=1)
RATIO_TO_WALK = Quantity("Thick over random walk, median", of=_median(_thick_over_walk))
GAINS = Quantity(
    "Significant gains, of the seven", of=_count(_least_pvalue, at_most=0.1), format=".0f"
)
AGREEING_FITS = Quantity(
    "Indices whose two R² agree to 0.002", of=_count(_r2_gap, at_most=0.002), format=".0f"
)

# The linear model.
LINEAR_FIT = [
    Quantity("Linear R², median", of=_median(_row("r2_linear"))),
    Quantity("Ljung-Box p, median", of=_median(_row("ljung_box_p"))),
    Quantity.cell("Linear RMSQ, US CPI", table="3", row="rmsq_linear", column="usa/cpi"),
]
INFLATION_LAGS = Quantity(
    "Lags of inflation, median", of=_median(_row("inflation_lags")), format=".0f"
)
REJECTIONS = Quantity("Rejections, median", of=_median(_row("lee_white_granger")), format=".0f")
NOISE = Quantity.cell(
    "R² on simulated white noise", table="white_noise", row="1", column="r2_linear"
)
