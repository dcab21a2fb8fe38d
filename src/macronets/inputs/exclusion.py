"""Periods that the user leaves out."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from macronets.arrays import BoolArray
from macronets.dates.labels import as_period
from macronets.dates.periods import ends, frequency, label
from macronets.errors import InputError, Message, Option


class Exclusion(NamedTuple):
    """A series without the values that were left out, their periods, and notes that say so."""

    kept: pd.Series
    periods: pd.Index
    notes: list[str]


def leave_out(y: pd.Series, spans: str | Sequence[str] | None) -> Exclusion:
    """Blank each period that a span touches but the last, from which the forecasts start."""
    if spans is None:
        return Exclusion(y, y.index[:0], [])
    listed = spans if isinstance(spans, list | tuple) else str(spans).split(",")
    excluded = np.zeros(len(y), dtype=bool)
    notes = []
    for span in map(str, listed):
        inside = _inside(y.index, span)
        excluded |= inside
        notes.append(_note(span, y.index[inside]))
    if excluded[-1]:
        notes.append("The forecasts start from the last value, although it is excluded.")
    kept = y.mask(np.append(excluded[:-1], False))
    return Exclusion(kept.iloc[kept.notna().argmax() :], y.index[excluded], notes)


def _note(span: str, periods: pd.Index) -> str:
    if periods.empty:
        return Message(Option("exclude", span), " lies outside the series.")
    first, last = label(periods[0]), label(periods[-1])
    dates = first if first == last else f"{first} to {last}"
    return f"Excluded from estimation and scoring: {dates}."


def _inside(index: pd.Index, span: str) -> BoolArray:
    dated = isinstance(index, pd.PeriodIndex)
    try:
        first, last = _first_and_last_day(span, frequency(index) if dated else "")
    except ValueError:
        example = "2020-03:2020-12" if dated else "10:20"
        raise InputError(
            Option("exclude"), f" takes a period or FIRST:LAST, such as {example}, not {span!r}"
        ) from None
    if first > last:
        raise InputError(Option("exclude", span), " ends before it starts: swap the two")
    starts = index.asfreq("D", "S").asi8 if dated else ends(index)
    return np.asarray((ends(index) >= first) & (starts <= last))


def _first_and_last_day(span: str, letter: str) -> tuple[float, float]:
    """An end that the span leaves open is infinite."""
    parts = [part.strip() for part in span.split(":")]
    if len(parts) > 2 or not any(parts):
        raise ValueError(span)
    first = _extent(parts[0], letter)[0] if parts[0] else -np.inf
    last = _extent(parts[-1], letter)[1] if parts[-1] else np.inf
    return first, last


def _extent(text: str, letter: str) -> tuple[int, int]:
    """The first and the last day of a period, or its number twice."""
    if not letter:
        return int(text), int(text)
    period = as_period(text, letter)
    if period is None:
        raise ValueError(text)
    return period.asfreq("D", "S").ordinal, period.asfreq("D", "E").ordinal
