"""Root mean square forecast errors, their ratios and their simulation errors."""

import math

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.statistics.accuracy import rmse

# The column of the forecasts frame that holds each filter's forecasts.
FORECAST_COLUMNS = {"unfiltered": "forecast", "sw_filter": "sw_filter", "ar_filter": "ar_filter"}
FACTORS = ["form", "method", "model", "horizon"]


def of_design(forecasts: pd.DataFrame, design: str) -> pd.DataFrame:
    """One design's rows. A case that a gap in the data spoils for any model goes for all."""
    if forecasts.empty:
        return forecasts
    rows = forecasts[forecasts["design"] == design]
    spoilt = rows["actual"].isna()
    if "failure" in rows:
        spoilt |= rows["failure"].notna()
    if spoilt.any():
        cases = [rows[column] for column in ("series", "origin", "horizon")]
        rows = rows[~spoilt.groupby(cases).transform("any")]
    return rows


def errors(rows: pd.DataFrame, filter_name: str) -> pd.DataFrame:
    """Forecast errors, with a row for each series and origin and a column for each of FACTORS."""
    wrong = rows.assign(error=rows["actual"] - rows[FORECAST_COLUMNS[filter_name]])
    wide = wrong.pivot(index=["series", "origin"], columns=FACTORS, values="error")
    return wide.sort_index(axis=1)


def rmsfe_by_series(rows: pd.DataFrame) -> pd.DataFrame:
    """Each series' RMSFE under each filter, for each of FACTORS, with the origins it rests on."""
    if rows.empty:
        return pd.DataFrame()
    groups = rows.groupby(["series", *FACTORS])
    summary = groups["origin"].agg(origins="size")
    origins, members = rows["origin"].to_numpy(), groups.indices
    positions = [members[key] for key in summary.index]
    summary["first_origin"] = [min(origins[some]) for some in positions]
    summary["last_origin"] = [max(origins[some]) for some in positions]
    for name, column in FORECAST_COLUMNS.items():
        wrong = (rows["actual"] - rows[column]).to_numpy()
        summary[name] = [rmse(wrong[some]) for some in positions]
    return summary.reset_index()


def ratios_by_series(rmsfe: pd.DataFrame) -> pd.DataFrame:
    """`rmsfe_by_series` over that of the unfiltered recursive AR on differences (Tables 10-13)."""
    indexed = rmsfe.set_index([*FACTORS, "series"]).sort_index()[list(FORECAST_COLUMNS)]
    benchmark = indexed.loc[("differences", "recursive", "ar"), "unfiltered"]
    below = benchmark.reindex(indexed.index.droplevel(["form", "method", "model"]))
    return indexed.div(below.to_numpy(), axis=0)


def simulated_rmsfe(wrong: FloatArray, benchmark: FloatArray | None = None) -> tuple[float, float]:
    """The RMSFE over independent replications, or its ratio to another, and its standard error.

    By the delta method the relative error is half that of the mean square, or of the difference
    between the two normalised mean squares, which share their replications.
    """
    size, base = rmse(wrong), 1.0 if benchmark is None else rmse(benchmark)
    value = size / base
    if len(wrong) < 2 or not 0 < value < math.inf:
        return value, math.nan
    influence = (wrong / size) ** 2 - (0.0 if benchmark is None else (benchmark / base) ** 2)
    return value, value * float(np.std(influence, ddof=1)) / (2 * math.sqrt(len(wrong)))
