"""The workflow's own copy of a series: `date,value`, or the header alone if it is unavailable.

A table of vintages has a column for each in place of `value`.
"""

from pathlib import Path

import pandas as pd

from macronets.dates.periods import labels, regular
from macronets.files import StrPath


def series_text(series: pd.Series | pd.DataFrame) -> str:
    """The dates with exact values. A missing one is left empty."""
    table = series.to_frame("value") if isinstance(series, pd.Series) else series
    lines = [["date", *labels(table.columns)]]
    for date, values in zip(labels(table.index), table.to_numpy(float).tolist(), strict=True):
        lines.append([date, *(repr(v).removesuffix(".0").removeprefix("nan") for v in values)])
    return "".join(",".join(line) + "\n" for line in lines)


def _periods(dates: list[str]) -> pd.PeriodIndex:
    first = dates[0] if dates else ""
    freq = "Q" if "Q" in first else {7: "M", 10: "D"}.get(len(first), "Y")
    # Period's own parser is slow, so it gets only the quarters and years.
    if freq in ("M", "D"):
        return pd.DatetimeIndex(dates).to_period(freq)
    return pd.PeriodIndex(dates, freq=freq)


def parse_series(text: str, name: str) -> pd.Series | pd.DataFrame:
    """Read `series_text` back. An unavailable series or table is empty."""
    (_, *headings), *rows = (line.split(",") for line in text.splitlines())
    # Python's float is exact, which that of read_csv need not be.
    values = [[float(value or "nan") for value in row[1:]] for row in rows]
    table = regular(pd.DataFrame(values, _periods([row[0] for row in rows]), headings))
    data = table["value"] if headings == ["value"] else table.set_axis(_periods(headings), axis=1)
    data.name = name
    return data


def load_series(path: StrPath) -> pd.Series | pd.DataFrame:
    """The series or the table of vintages in a file of `series_text`, named after the file."""
    return parse_series(Path(path).read_text(encoding="utf-8"), Path(path).stem)
