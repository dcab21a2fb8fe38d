"""Which selected networks are significant, by one rule for our tables and for the paper's."""

import math
from collections import defaultdict
from statistics import NormalDist
from typing import NamedTuple

from macronets.papers.kuan_liu.names import TABLES
from macronets.replication.readings import Quantity, Values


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
    critical, found = NormalDist().inv_cdf(1 - level), []
    for (table, row, column), statistic in values.items():
        if table in tables and column == "nls_mizrach":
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


def quantities(level: float) -> list[Quantity]:
    """Counts of significant networks, scaled to the paper's 90 where a run has another number."""

    def counts(values: Values) -> list[float]:
        own = tested(values, level)
        lower, timing = sum(n.lower for n in own), sum(n.timing for n in own)
        return [90 * lower / len(own), 90 * timing / len(own), sum(systematic(own).values())]

    headline = "Selected networks, of 90, that significantly beat the random walk"
    return [
        Quantity(headline, lambda values: counts(values)[0], ".0f"),
        Quantity("With market timing", lambda values: counts(values)[1], ".0f"),
        Quantity("Currencies that pass in every period", lambda values: counts(values)[2], ".0f"),
    ]
