"""Inflation and the real-time output gap (section 4.1)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macronets.errors import InputError
from macronets.forecasting.lags import lag_matrix
from macronets.papers.chen_racine_swanson.settings import Sample


def inflation(deflator: pd.Series) -> pd.Series:
    """400 log(p_t / p_(t-1)), in per cent a year."""
    return (400 * np.log(deflator).diff()).rename("inflation")


def output_gap(gdp: pd.Series, window: int) -> pd.Series:
    """400 (y_t - p) / p, where p extends a quadratic trend in the last `window` levels to t + 1."""
    # The extrapolation is the same linear filter at every t. Time is counted from t + 1.
    trend = np.vander(-np.arange(1.0, window + 1), 3, increasing=True)
    potential = lag_matrix(gdp.to_numpy(), window) @ np.linalg.pinv(trend)[0]
    return (400 * (gdp / potential - 1)).rename("gap")


def variables(data: Mapping[str, pd.Series], sample: Sample) -> pd.DataFrame:
    """The columns `inflation` and `gap`, from the quarter `start` to the last that has both."""
    gdp, deflator, start, gap_window = sample.gdp, sample.deflator, sample.start, sample.gap_window
    for name in (gdp, deflator):
        series = data[name]
        if not str(series.index.dtype).startswith("period[Q"):
            raise InputError(f"{name} must be quarterly, but is indexed by {series.index.dtype}")
        if (series <= 0).any():
            raise InputError(f"{name} must be a positive level, but is not at {series.idxmin()}")
    both = [inflation(data[deflator]).loc[start:], output_gap(data[gdp].loc[start:], gap_window)]
    frame = pd.concat(both, axis=1).sort_index()
    complete = frame.dropna().index
    if complete.empty:
        raise InputError(
            f"{gdp} and {deflator} share fewer than {gap_window} quarters from {start}"
        )
    return frame.loc[: complete[-1]]
