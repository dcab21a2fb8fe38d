"""The numbers that are followed across the readings and seeds."""

import math
from collections import defaultdict
from functools import partial
from statistics import NormalDist
from typing import NamedTuple

from macronets.papers.kuan_liu.names import CURRENCIES, RANDOM_WALK, TABLES
from macronets.replication.readings import Quantity, Values

# The paper selects three networks of two kinds, for five currencies and three test periods.
_PAPERS_NETWORKS = 90


class Tested(NamedTuple):
    """A selected network after least squares: is its error lower, does it time the market?"""

    currency: str
    kind: str
    days: str
    lower: bool
    timing: bool


def tested(values: Values, level: float) -> list[Tested]:
    """Our values hold the selected networks in one table, and the paper's in Tables I to V."""
    tables = ["selected"] if any(key[0] == "selected" for key in values) else TABLES
    critical = NormalDist().inv_cdf(1 - level)
    found = []
    for (table, row, column), statistic in values.items():
        if table in tables and column == "nls_mizrach":
            # Our rows start with the currency, and the paper has a table for each.
            code, kind, days, _ = (TABLES.get(table, ""), *row.split("/"))[-4:]
            pvalue = values.get((table, row, "nls_timing_p"), math.nan)
            found.append(Tested(code, kind, days, statistic > critical, pvalue <= level))
    return found


def systematic(networks: list[Tested]) -> dict[str, bool]:
    """For each currency, whether every test period has a network that passes either test."""
    passed: dict[str, dict[str, bool]] = defaultdict(lambda: defaultdict(bool))
    for network in networks:
        passed[network.currency][network.days] |= network.lower or network.timing
    return {code: all(periods.values()) for code, periods in passed.items()}


def _of_ninety(passed: list[bool]) -> float:
    return _PAPERS_NETWORKS * sum(passed) / len(passed) if passed else math.nan


def _with_lower_error(values: Values, level: float) -> float:
    return _of_ninety([network.lower for network in tested(values, level)])


def _with_timing(values: Values, level: float) -> float:
    return _of_ninety([network.timing for network in tested(values, level)])


def _currencies_that_pass(values: Values, level: float) -> float:
    passes = systematic(tested(values, level))
    return sum(passes.values()) if passes else math.nan


def _passes(values: Values, level: float, currency: str) -> float:
    return systematic(tested(values, level)).get(currency, math.nan)


class Counts(NamedTuple):
    """Of the networks that are significant, scaled to the paper's 90, and of the currencies."""

    lower_error: Quantity
    timing: Quantity
    currencies: Quantity
    by_currency: list[Quantity]


def counts_at(level: float) -> Counts:
    """The counts at this one-sided significance level."""
    return Counts(
        lower_error=Quantity(
            "Selected networks, of 90, that significantly beat the random walk",
            of=partial(_with_lower_error, level=level),
            format=".0f",
        ),
        timing=Quantity("With market timing", of=partial(_with_timing, level=level), format=".0f"),
        currencies=Quantity(
            "Currencies that pass in every period",
            of=partial(_currencies_that_pass, level=level),
            format=".0f",
        ),
        by_currency=[
            Quantity(
                f"Passes (1 or 0): {CURRENCIES[code].name}",
                of=partial(_passes, level=level, currency=code),
                format=".0f",
            )
            for code in TABLES.values()
        ],
    )


def _mean_arma_sign(values: Values) -> float:
    signs = [
        value
        for (table, row, column), value in values.items()
        if table == "6" and column == "sign" and RANDOM_WALK not in row
    ]
    return sum(signs) / len(signs)


ARMA_SIGNS = Quantity("Mean sign of the ARMA models", of=_mean_arma_sign, format=".1f")
LOWER_ON_THE_POUND = Quantity.cell(
    "On the pound", table="summary", row="Significantly lower RMSPE", column="BP", format=".0f"
)
RECURSIVE_MATCHES = Quantity.cell(
    "Recursive matches", table="tolerance", row="named/recursive", column="Match", format=".0f"
)
NLS_MATCHES = Quantity.cell(
    "NLS matches", table="tolerance", row="named/nls", column="Match", format=".0f"
)
