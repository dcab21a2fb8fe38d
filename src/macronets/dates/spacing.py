"""How well a set of days makes a calendar, by which rival readings are judged."""

from collections.abc import Iterable
from datetime import date
from itertools import pairwise

from macronets.dates.stamps import Stamp


def day_numbers(stamps: Iterable[Stamp]) -> list[int]:
    """The days, which have their years in full, counted from the year 1."""
    # Not date(year, month, day): a century that was supplied later may lack 29 February.
    return [date(stamp.year, stamp.part, 1).toordinal() + stamp.day - 1 for stamp in stamps]


def coverage(days: Iterable[int]) -> float:
    """The share of their span that the days fill at their usual step.

    That step is the lower quartile of the gaps. The median would flatter 1 and 7 January of each
    year, half of whose gaps are long.
    """
    gaps = sorted(later - earlier for earlier, later in pairwise(sorted(set(days))))
    return len(gaps) * gaps[len(gaps) // 4] / sum(gaps) if gaps else 1.0


def has_weekend(days: Iterable[int]) -> bool:
    """Whether any of `day_numbers` is a Saturday or a Sunday."""
    return any(day % 7 in (6, 0) for day in days)
