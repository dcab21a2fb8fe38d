"""One series in every calendar and container."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa


def _days(dates):
    return list(dates.strftime("%Y-%m-%d"))


def _halves(dates):
    return [f"{date.year}H{(date.month + 5) // 6}" for date in dates]


# For each calendar: pandas' name for its first days, and the labels that they should get.
CALENDARS = {
    "annual": ("YS", lambda dates: list(dates.strftime("%Y"))),
    "half-yearly": ("2QS-JAN", _halves),
    "quarterly": ("QS-JAN", lambda dates: [f"{d.year}Q{d.quarter}" for d in dates]),
    "monthly": ("MS", lambda dates: list(dates.strftime("%Y-%m"))),
    "fortnightly": ("2W-WED", _days),
    "weekly": ("W-SAT", _days),
    "business": ("B", _days),
    "daily": ("D", _days),
}
_MONTHS = {"annual": 12, "half-yearly": 6, "quarterly": 3, "monthly": 1}


def dates_of(calendar, start, count):
    """The dates, and their right labels."""
    rule, written = CALENDARS[calendar]
    if calendar == "half-yearly":
        start = f"{pd.Timestamp(start).year}-07-01"
    dates = pd.date_range(start, periods=count, freq=rule)
    return dates, written(dates)


def spellings(calendar, dates, labels):
    """Ways to write the same periods."""
    found = {
        "dates": dates,
        "labels": pd.Index(labels),
        "objects": pd.Index(dates.date),
        "text": dates.strftime("%Y-%m-%d"),
        "day first": dates.strftime("%d.%m.%Y"),
        "month first": dates.strftime("%m/%d/%Y"),
        "yyyymmdd": dates.strftime("%Y%m%d").astype(int),
        "daily periods": dates.to_period("D"),
        "local": dates.tz_localize("Asia/Tokyo"),
        "from UTC": dates.tz_localize("UTC").tz_convert("America/New_York"),
        "Unix": pd.Index(dates.as_unit("ms").asi8),
    }
    if months := _MONTHS.get(calendar):
        found |= {
            "ends": dates + pd.offsets.MonthEnd(months),
            "last instants": dates + pd.DateOffset(months=months) - pd.Timedelta(1, "us"),
            "last working days": dates + pd.offsets.BMonthEnd(months),
            "to UTC": dates.tz_localize("Asia/Tokyo").tz_convert("UTC"),
            "monthly periods": dates.to_period("M"),
            "yyyymm": dates.year * 100 + dates.month,
            "fractions": pd.Index(np.round(dates.year + (dates.month - 1) / 12, 3)),
        }
    if calendar in ("weekly", "fortnightly"):
        moved = np.zeros(len(dates), "m8[D]")
        moved[[0, 20, -1]] = -1, 2, 1
        found["holidays"] = dates + moved
    return found


def _columns(y):
    return {"date": y.index, "value": y.to_numpy()}


def _plain(y):
    """Arrow has no type that polars reads as periods."""
    return y.set_axis(y.index.astype(str)) if isinstance(y.index, pd.PeriodIndex) else y


CONTAINERS = {
    "series": lambda y: y,
    "reversed": lambda y: y.iloc[::-1],
    "nullable": lambda y: y.astype("Float64"),
    "frame": lambda y: y.to_frame("value"),
    "mapping": lambda y: {"value": y},
    "dates to values": lambda y: y.to_dict(),
    "column": lambda y: pd.DataFrame(_columns(y)),
    "lists": lambda y: {name: list(values) for name, values in _columns(y).items()},
    "long": lambda y: pd.DataFrame({"unique_id": "a", "ds": y.index, "y": y.to_numpy()}),
    "two levels": lambda y: pd.concat({"a": y}),
    "polars": lambda y: pl.from_pandas(pd.DataFrame(_columns(_plain(y)))),
    "lazy": lambda y: pl.from_pandas(pd.DataFrame(_columns(_plain(y)))).lazy(),
    "arrow": lambda y: pa.table(pd.DataFrame(_columns(_plain(y)))),
}
