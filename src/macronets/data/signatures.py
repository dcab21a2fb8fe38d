"""Whether a user's file holds a series of the catalogue, of any vintage and on any base.

A series' signature is a dozen or so numbers: how its average grew from each block of years to the
next, or a percentage's average in each block. Revisions and rebasing hardly move them, and two
countries differ in them. config/signatures.csv has those of the reference run's copies, and
config/spans.csv their first and last dates.
"""

import csv
import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from statistics import fmean
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from macronets.data.catalogue import Entry, catalogue
from macronets.dates.periods import frequency
from macronets.locations import workflow_root

Likeness = Literal["same", "part", "other"]


class Blocks(NamedTuple):
    """Runs of so many months between two years, which span the papers' samples."""

    first_year: int
    last_year: int
    months: int


_BLOCKS = {
    "Y": Blocks(1700, 1979, 14 * 12),
    "Q": Blocks(1948, 1995, 48),
    "M": Blocks(1961, 2008, 36),
    "D": Blocks(1980, 1984, 4),
}
# The largest mean distance between two copies of one series, in per cent or percentage points.
# tests/data/test_signatures.py shows that vintages lie within it, and other series beyond it.
_TOLERANCES = {"price": 0.8, "output": 2.0, "exchange_rate": 0.5, "percent": 0.5, "count": 5.0}
# The share of that which holds for a file of any name. Neighbours can lie within the whole.
_UNNAMED = 0.5
_FEWEST_BLOCKS = 3
_EARLY_BLOCKS = 5
_HOLIDAYS = 7  # days
_OTHER_COPY = re.compile(r"_(opening|latest|vintages|[0-9]{4})$")


def signature(series: pd.Series, kind: str) -> dict[str, float]:
    """The series' number for each block that it covers, by the block's first month."""
    known = series.dropna()
    if known.empty or (kind != "percent" and (known < 0).any()):
        return {}
    blocks = _BLOCKS[frequency(known.index)]
    starts = known.index.asfreq("M", how="start").asi8
    ends = known.index.asfreq("M", how="end").asi8
    first = pd.Period(f"{blocks.first_year}-01", "M").ordinal
    last = pd.Period(f"{blocks.last_year}-12", "M").ordinal
    means = {}
    for start in range(first, last + 1, blocks.months):
        end = start + blocks.months - 1
        inside = (starts >= start) & (starts <= end)
        is_covered = starts[0] <= start and ends[-1] >= end and inside.any()
        month = str(pd.Period(ordinal=start, freq="M"))
        means[month] = known[inside].mean() if is_covered else np.nan
    numbers = pd.Series(means)
    if kind != "percent":
        numbers = 100 * np.log(numbers.where(numbers > 0)).diff()
    return {str(month): float(number) for month, number in numbers.dropna().items()}


@cache
def known_signatures() -> Mapping[str, Mapping[str, float]]:
    """config/signatures.csv, by series."""
    known: dict[str, dict[str, float]] = defaultdict(dict)
    with (workflow_root() / "config/signatures.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            known[row["series"]][row["block"]] = float(row["value"])
    return dict(known)


@cache
def known_spans() -> Mapping[str, tuple[str, str]]:
    """config/spans.csv, by series."""
    with (workflow_root() / "config/spans.csv").open(encoding="utf-8", newline="") as file:
        return {row["series"]: (row["first"], row["last"]) for row in csv.DictReader(file)}


def _copies_of(name: str) -> list[str]:
    """The names with a signature that stand for the same series, such as its vintages."""
    stem = _OTHER_COPY.sub("", name)
    return [other for other in known_signatures() if _OTHER_COPY.sub("", other) == stem]


def _distances(series: pd.Series, entry: Entry) -> dict[str, float]:
    """In each block that both cover, in time's order, as multiples of the tolerance."""
    if series.empty or frequency(series.index) != entry.frequency:
        return {}
    own = signature(series, entry.kind)
    return {
        block: abs(own[block] - value) / _TOLERANCES[entry.kind]
        for block, value in known_signatures()[entry.name].items()
        if block in own
    }


def _is_near(distances: Collection[float], limit: float = 1.0) -> bool:
    return len(distances) >= _FEWEST_BLOCKS and fmean(distances) <= limit


def likeness(series: pd.Series | pd.DataFrame, name: str, span: tuple[str, str]) -> Likeness:
    """Whether it is that series of the catalogue between these dates, a part of it, or another.

    A series for which we have no signature is taken at its word.
    """
    if isinstance(series, pd.DataFrame):  # a table of vintages: take its fullest
        series = series[series.count().idxmax()]
    found: Likeness = "other" if _copies_of(name) else "same"
    for copy in _copies_of(name):
        if _is_near(_distances(series, catalogue()[copy]).values()):
            if _covers(series, copy, span):
                return "same"
            found = "part"
    return found


def _covers(series: pd.Series, copy: str, span: tuple[str, str]) -> bool:
    """Whether it has as much of the span as the reference run's copy, but for a few holidays."""
    periods = series.dropna().index
    letter = frequency(periods)
    slack = _HOLIDAYS if letter == "D" else 0
    starts, ends = zip(span, known_spans()[copy], strict=True)
    first = max(pd.Period(date).asfreq(letter, how="start") for date in starts)
    last = min(pd.Period(date).asfreq(letter, how="end") for date in ends)
    return bool(periods[0] <= first + slack and periods[-1] >= last - slack)


def recognised(series: pd.Series, candidates: Iterable[str]) -> str:
    """The candidate whose early years the series repeats, or nothing.

    Later years are left out, so that no later value decides how an earlier forecast is made.
    """
    nearness: dict[str, float] = {}
    for name in candidates:
        for copy in _copies_of(name):
            early = list(_distances(series, catalogue()[copy]).values())[:_EARLY_BLOCKS]
            if _is_near(early, _UNNAMED):
                nearness[name] = min(fmean(early), nearness.get(name, math.inf))
    return min(nearness, key=nearness.__getitem__, default="")
