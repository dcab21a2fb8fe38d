"""Stamps as a pandas index, on which `periods.to_periods` then chooses the calendar."""

from collections.abc import Sequence
from datetime import timedelta, timezone

import numpy as np
import pandas as pd

from macronets.dates.days import DAY
from macronets.dates.periods import to_periods
from macronets.dates.stamps import PARTS_A_YEAR, Stamp


def index_of(stamps: Sequence[Stamp]) -> pd.DatetimeIndex | pd.PeriodIndex:
    """Stamps of one kind as they are written: days as dates, and the others as periods."""
    kind = stamps[0].kind
    length = 12 // PARTS_A_YEAR.get(kind, 12)
    months = [12 * (stamp.year - 1970) + length * (stamp.part - 1) for stamp in stamps]
    if kind != "D":
        return to_periods(pd.PeriodIndex.from_ordinals(months, freq="M"), kind)
    seconds = np.array([DAY * (stamp.day - 1) + stamp.clock for stamp in stamps], "m8[s]")
    local = pd.DatetimeIndex((np.array(months, "M8[M]") + seconds).astype("M8[us]"))
    return in_zone(local, [stamp.offset for stamp in stamps])


def period_of(stamp: Stamp) -> pd.Period:
    """One stamp as a period. A time stands for its day."""
    if stamp.kind == "D":
        return pd.Period(year=stamp.year, month=stamp.part, day=stamp.day, freq="D")
    return index_of([stamp])[0]


def in_zone(local: pd.DatetimeIndex, offsets: Sequence[int | None]) -> pd.DatetimeIndex:
    """Local times in the zone that their offsets from UTC, in seconds, show.

    Offsets that change with summer time leave the local clock as the one to go by, unless all
    the times are midnights in UTC.
    """
    known = [offset for offset in offsets if offset is not None]
    if len(known) < len(offsets):
        return local
    if len(set(known)) == 1:
        return local.tz_localize(timezone(timedelta(seconds=known[0])))
    universal = local - np.array(known, "m8[s]")
    return universal.tz_localize("UTC") if universal.is_normalized else local
