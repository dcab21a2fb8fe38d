"""Tables of forecasts as text, with the digits that their intervals justify."""

import math

import pandas as pd

from macronets.forecasting.intervals import LEVELS, NUMBERS
from macronets.forecasting.rates import REPORTS, rate_columns


def readable(forecasts: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """One model's forecasts, and those of a rate of change, by their heading."""
    tables = {"": _formatted(forecasts["date"], forecasts[list(NUMBERS)])}
    for name in REPORTS.keys() & set(forecasts):
        tables[REPORTS[name]] = _formatted(forecasts["date"], forecasts[rate_columns(name)])
    return tables


def _formatted(dates: pd.Series, numbers: pd.DataFrame) -> pd.DataFrame:
    values = numbers.to_numpy()
    width = (values[:, 2] - values[:, 1]).min()
    decimals = 1 - math.floor(math.log10(width)) if 0 < width < math.inf else 2
    number = (f"{{:.{max(decimals, 0)}f}}" if -7 < decimals < 9 else "{:.6e}").format
    rows = [
        (date, number(point), *(f"{number(a)} to {number(b)}" for a, b in (ends[:2], ends[2:])))
        for date, (point, *ends) in zip(dates, values.tolist(), strict=True)
    ]
    return pd.DataFrame(rows, columns=["date", "forecast", *(f"{n}% interval" for n in LEVELS)])


def aligned(table: pd.DataFrame) -> str:
    """The first column to the left, and the others to the right."""
    rows = [list(table.columns), *table.to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows
    )


def printed(title: str, forecasts: pd.DataFrame) -> str:
    """All that is `readable`, under a title."""
    tables = readable(forecasts).items()
    return "\n\n".join(f"{heading or title}\n{aligned(table)}" for heading, table in tables)
