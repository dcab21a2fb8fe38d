"""Periods that the user leaves out."""

import re
from typing import Any

import numpy as np
import pandas as pd

from macronets.dates.periods import ends, label
from macronets.errors import InputError


def leave_out(y: pd.Series, spans: Any, notes: list[str]) -> tuple[pd.Series, pd.Index]:
    """y without its values in the spans, and the periods that these touch.

    The last value stays, since the forecasts start from it.
    """
    if spans is None:
        return y, y.index[:0]
    listed = spans if isinstance(spans, list | tuple) else str(spans).split(",")
    hit = np.zeros(len(y), dtype=bool)
    for span in map(str, listed):
        inside = _inside(y.index, span)
        hit |= inside
        if inside.any():
            dates = " to ".join(dict.fromkeys(map(label, y.index[inside][[0, -1]])))
            notes.append(f"Excluded from estimation and scoring: {dates}.")
        else:
            notes.append(f"--exclude {span} lies outside the series.")
    if hit[-1]:
        notes.append("The forecasts start from the last value, although it is excluded.")
    kept = y.mask(np.append(hit[:-1], False))
    return kept.iloc[kept.notna().argmax() :], y.index[hit]


def _inside(index: pd.Index, span: str) -> Any:
    dated = isinstance(index, pd.PeriodIndex)
    try:
        parts = [part.strip() for part in span.split(":")]
        if len(parts) > 2 or not any(parts):
            raise ValueError
        first = _extent(parts[0], dated)[0] if parts[0] else -np.inf
        last = _extent(parts[-1], dated)[1] if parts[-1] else np.inf
    except ValueError:
        example = "2020-03:2020-12" if dated else "10:20"
        raise InputError(
            f"--exclude takes a period or FIRST:LAST, such as {example}, not {span!r}"
        ) from None
    if first > last:
        raise InputError(f"--exclude {span} ends before it starts: swap the two")
    starts = index.asfreq("D", "S").asi8 if dated else ends(index)
    return (ends(index) >= first) & (starts <= last)


def _extent(text: str, dated: bool) -> tuple[int, int]:
    """The first and the last day of a period, or its number twice."""
    if not dated:
        return int(text), int(text)
    if not re.match(r"\d{4}", text):
        raise ValueError
    half = re.fullmatch(r"(\d{4})-?H([12])", text, re.IGNORECASE)
    period = pd.Period(f"{half[1]}Q{2 * int(half[2]) - 1}", "2Q") if half else pd.Period(text)
    return period.asfreq("D", "S").ordinal, period.asfreq("D", "E").ordinal
