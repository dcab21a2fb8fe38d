"""What Kuan and Liu (1995) leave open, and the counts that are followed across the readings."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial
from statistics import NormalDist
from typing import Any, NamedTuple

from macronets.data.catalogue import entry_of
from macronets.papers.kuan_liu.names import CURRENCIES, TABLES
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.readings import OpenPoint, Quantity, Reading, Readings, Share, Values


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
    """Counts of significant networks, scaled to the paper's 90, and of the currencies that pass."""

    def count(at: int, values: Values) -> float:
        own = tested(values, level)
        lower, timing, works = (
            sum(n.lower for n in own),
            sum(n.timing for n in own),
            systematic(own),
        )
        each = (works.get(code, math.nan) for code in TABLES.values())
        return (90 * lower / len(own), 90 * timing / len(own), sum(works.values()), *each)[at]

    names = ["Selected networks, of 90, that significantly beat the random walk"]
    names += ["With market timing", "Currencies that pass in every period"]
    names += [f"Passes (1 or 0): {CURRENCIES[code].name}" for code in TABLES.values()]
    return [Quantity(name, partial(count, at), ".0f") for at, name in enumerate(names)]


def _arma_sign(values: Values) -> float:
    signs = [v for k, v in values.items() if k[::2] == ("6", "sign") and "arma_0_0" not in k[1]]
    return sum(signs) / len(signs)


_SIGNS = Quantity("Mean sign of the ARMA models", _arma_sign, ".1f")
_POUND = Quantity("On the pound", lambda v: v["summary", "Significantly lower RMSPE", "BP"], ".0f")
_MATCHES = [
    Quantity("Recursive matches", lambda v: v["tolerance", "named/recursive", "Match"], ".0f"),
    Quantity("NLS matches", lambda v: v["tolerance", "named/nls", "Match"], ".0f"),
]
# Where no published value is at stake, these are spared.
_UNNAMED: dict[str, Any] = {"named": []}
_LEAN = _UNNAMED | {"arma": {"largest_order": 0, "benchmarks": []}}


def _later(settings: Settings) -> Iterator[Reading]:
    """Samples that follow one another from the paper's last day on, at 251 trading days a year."""
    own, first = settings.robustness, date.fromisoformat(settings.sample.last)
    end, step = entry_of("usd_per_gbp_noon").span[1], timedelta(own.later_days * 365.25 / 251)
    while own.noon_rates and str(last := first + step) <= end:
        sample = {"first": str(first), "last": str(last), "prices": "noon"}
        changes = _LEAN | {"sample": sample, "currencies": own.noon_rates}
        yield Reading(f"{first:%Y-%m} to {last:%Y-%m}", "probe", settings=changes)
        first = last


def readings(settings: Settings) -> Readings:
    """The open points. A reading that only rescores the main forecasts takes all their seeds."""
    own, (headline, *counts) = settings.robustness, quantities(settings.significance)
    seeds, points = max(own.selection_seeds, 1), []
    five, noon = ([c for c in some if c != "EU"] for some in (settings.currencies, own.noon_rates))

    def point(name: str, question: str, *answers: Reading, **more: Any) -> None:
        more["shows"] = [*counts[:2], *more.get("shows", ())] if "share" not in more else ()
        points.append(OpenPoint(name, question, answers[0], answers[1:], **more))

    def scored(name: str, ground: Any, why: str, **changes: object) -> Reading:
        return Reading(name, ground, why, changes, ground in ("text", "fingerprint"), seeds)

    def fitted(name: str, ground: Any, why: str = "", **changes: object) -> Reading:
        costly = ground == "probe" or name == "MINPACK"
        return Reading(name, ground, why, {"networks": changes, **(_UNNAMED if costly else {})})

    def prices(name: str, ground: Any, source: str, why: str = "", **more: object) -> Reading:
        return Reading(name, ground, why, {"sample": {"prices": source}, "currencies": five} | more)

    point(
        "benchmark",
        "Does the random walk have a drift?",
        scored("no drift", "text", "Section 4; Table VI's signs agree.", arma={"constant": False}),
        scored("drift", "probe", "Each ARMA model gets a mean.", arma={"constant": True}),
        shows=[_POUND, _SIGNS],
    )
    shuffled = _LEAN | {"sample": {"shuffled": True}}
    point(
        "order",
        "How many networks are significant where there is nothing to forecast but a drift?",
        Reading("in time", "text", settings={"sample": {"shuffled": False}}),
        Reading("shuffled", "probe", "Anew for each seed.", shuffled, seeds=(seeds + 1) // 2),
    )
    point(
        "unchanged_days",
        "What is the sign of a day of no change?",
        scored("rises", "fingerprint", "Nearest to Table VI's in-sample shares.", unchanged="up"),
        scored("misses", "fingerprint", "The rule that Tables I and VII imply.", unchanged="miss"),
        scored("falls", "ours", "", unchanged="down"),
        scored("left out", "ours", "", unchanged="drop"),
        shows=[_SIGNS],
    )
    point(
        "prices",
        "Which prices stand in for the authors' opening bids?",
        prices("Verbeek's", "ours", "verbeek"),
        prices("the authors'", "text", "authors", "If they are in data_dir.", unchanged="miss"),
        *[prices("noon rates", "ours", "noon", currencies=noon)] * bool(noon),
        changes="data",
        shows=counts[2:],
    )
    point(
        "newton_start",
        "Does s start the Newton matrix or its inverse?",
        fitted("inverse", "text", "As in recursive least squares.", newton_start="inverse"),
        fitted("matrix", "text", "As the appendix prints it.", newton_start="matrix"),
        shows=_MATCHES,
    )
    point(
        "psc_days",
        "Which days does PSC leave out?",
        fitted("L + 65", "text", "Footnote 1.", skip_lags=False, common_days=False),
        fitted("2L + 65", "ours", "If its k counts errors.", skip_lags=True, common_days=False),
        fitted("the same for all lags", "probe", common_days=True),
    )
    point(
        "least_squares",
        "Where does least squares end, on a nearly flat sum of squares?",
        fitted("our routine", "ours", "The paper's method, in faster code.", solver="own"),
        fitted("MINPACK", "text", "The paper's routine.", solver="minpack"),
        fitted(f"after {own.few_iterations} iterations", "ours", max_iter=own.few_iterations),
    )
    point(
        "units",
        "Are the changes standardised?",
        fitted("per cent", "text", "Section 4 multiplies them by 100.", standardize=False),
        fitted("standardised", "probe", standardize=True),
    )
    pair = _UNNAMED | {"currencies": ["BP", "JY"]}
    point(
        "starts",
        "How often do the two networks that the paper singles out pass?",
        Reading("few seeds", "ours"),
        Reading("many seeds", "probe", seeds=own.seeds),
        share=Share("the models of Table VII alone", pair, ("named", "arma")),
    )
    question = "Does the result hold in later years, on noon rates?"
    point("years", question, Reading("the paper's", "text"), *_later(settings), changes="sample")
    return Readings(headline, points, seeds, own.other_seeds, shows=[*counts, *_MATCHES])
