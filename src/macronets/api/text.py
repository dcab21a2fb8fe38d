"""Tables of forecasts as text, with the digits that their intervals justify."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from macronets.forecasting.intervals import LEVELS
from macronets.forecasting.rates import REPORTS, reports_in


def readable(forecasts: pd.DataFrame, levels: Sequence[float] = LEVELS) -> dict[str, pd.DataFrame]:
    """One model's forecasts, and those of each rate of change, by their heading."""
    tables = {"": _formatted(forecasts, "", levels)}
    for name in reports_in(forecasts):
        tables[REPORTS[name]] = _formatted(forecasts, name, levels)
    return tables


def _formatted(forecasts: pd.DataFrame, rate: str, levels: Sequence[float]) -> pd.DataFrame:
    number, prefix = format_of(forecasts, rate), f"{rate}_" if rate else ""
    columns = {
        "date": forecasts["date"].tolist(),
        "forecast": list(map(number, forecasts[rate or "forecast"].tolist())),
    }
    for level in levels:
        ends = (forecasts[f"{prefix}{end}_{level:g}"].tolist() for end in ("lower", "upper"))
        spans = [f"{number(low)} to {number(high)}" for low, high in zip(*ends, strict=True)]
        columns[f"{level:g}% interval"] = spans
    return pd.DataFrame(columns)


def format_of(forecasts: pd.DataFrame, rate: str) -> Callable[[float], str]:
    """For a rate, or without one for the level: two digits of its narrowest 80% interval."""
    prefix = f"{rate}_" if rate else ""
    lower, upper = (forecasts[f"{prefix}{end}_80"].to_numpy() for end in ("lower", "upper"))
    return format_for(float(np.min(upper - lower)))


def format_for(width: float) -> Callable[[float], str]:
    """With two significant digits of this width."""
    decimals = 1 - math.floor(math.log10(width)) if 0 < width < math.inf else 2
    return (f"{{:z.{max(decimals, 0)}f}}" if -7 < decimals < 9 else "{:.6e}").format


def aligned(table: pd.DataFrame) -> str:
    """The first column to the left, and the others to the right."""
    rows = [list(table.columns), *table.to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in rows)
    return "\n".join("  ".join(line).rstrip() for line in lines)


def printed(title: str, forecasts: pd.DataFrame, levels: Sequence[float] = LEVELS) -> str:
    """All that is `readable`, under a title."""
    tables = readable(forecasts, levels).items()
    return "\n\n".join(f"{heading or title}\n{aligned(table)}" for heading, table in tables)
