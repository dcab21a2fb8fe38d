"""The order of the notes on a page: what happened lately comes first."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from macronets.dates.periods import labels

_RECENT_DAYS = 2 * 365
_RECENT_STEPS = 24  # of a series without dates
_LABEL = r"\b\d+(?:[QH]\d|(?:-\d\d){1,2})?\b"
# Counts look like years and steps, so a date is known by the word before it.
_DATES = re.compile(rf"(?:(?<=\b(?:at|in|to) )|(?<=: )|(?<=after )){_LABEL}(?:, {_LABEL})*")
_OF_THE_END = "The forecasts start from"  # a note on the last value, which need not name its date


class Notes(NamedTuple):
    """Those on the last two years, and the others. In each the latest comes first."""

    recent: list[str]
    other: list[str]


def by_recency(notes: Sequence[str], index: pd.Index) -> Notes:
    """By the latest period of the series that each names. Its lists of dates run backwards too."""
    if not notes:
        return Notes([], [])
    place_of = {date: place for place, date in enumerate(labels(index))}

    def latest(note: str) -> int:
        if _OF_THE_END in note:
            return len(index)
        dates = (date for found in _DATES.findall(note) for date in found.split(", "))
        return max((place_of.get(date, -1) for date in dates), default=-1)

    def backwards(found: re.Match[str]) -> str:
        dates = found[0].split(", ")
        if not all(date in place_of for date in dates):
            return found[0]
        return ", ".join(sorted(dates, key=place_of.__getitem__, reverse=True))

    first_recent = max(len(index) - _RECENT_STEPS, 0)
    if isinstance(index, pd.PeriodIndex):
        days = index.asfreq("D", "E").asi8
        first_recent = int(days.searchsorted(days[-1] - _RECENT_DAYS, "right"))
    ordered = Notes([], [])
    for note in sorted(notes, key=latest, reverse=True):
        group = ordered.recent if latest(note) >= first_recent else ordered.other
        group.append(_DATES.sub(backwards, note))
    return ordered
