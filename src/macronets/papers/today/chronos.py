"""Chronos-2 on a whole panel at once, from the origins of the other models."""

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.forecasting.backtest import backtest
from macronets.forecasting.chronos.context import Context, paths
from macronets.forecasting.chronos.weights import MODEL, folder_of
from macronets.forecasting.forecasters import NoChange
from macronets.forecasting.loop import COLUMNS
from macronets.papers.today.experiment import Data, series_of
from macronets.papers.today.settings import CHRONOS, CHRONOS_CONTEXT, BacktestDesign


def run_chronos(
    data: Data, seed: int, panel: str, design: BacktestDesign, part: tuple[int, int]
) -> dict[str, pd.DataFrame]:
    """The i-th of n parts of the months. One call forecasts all the series from a month."""
    if not (series := series_of(data, panel, design)):
        return {}
    folder_of(MODEL)  # so that a missing model is reported before torch is imported
    rows = _rows(series, design)
    share, shares = part
    origins = sorted(rows["origin"].unique())[share::shares]
    table = pd.DataFrame(series)
    table = table.reindex(pd.period_range(table.index.min(), table.index.max()))
    made = {origin: _from_origin(table.loc[:origin], design) for origin in origins}
    rows = rows[rows["origin"].isin(origins)]
    forecasts = [
        made[origin][name][horizon - 1] if name in made[origin] else np.nan
        for name, origin, horizon in rows[["series", "origin", "horizon"]].to_numpy()
    ]
    return {"forecasts": rows.assign(forecast=np.array(forecasts, dtype=float), panel=panel)}


def _rows(series: Data, design: BacktestDesign) -> pd.DataFrame:
    """The origins, dates and outcomes that every model has. The forecasts only hold their place."""
    models = {CHRONOS: NoChange()}
    made = [backtest(y, models, design.origins, design.horizons) for y in series.values()]
    return pd.concat(made, ignore_index=True)[COLUMNS]


def _from_origin(known: pd.DataFrame, design: BacktestDesign) -> dict[str, FloatArray]:
    """The paths of the series that have a value at the origin, which is the last row."""
    window = known.iloc[-design.window :]
    contexts = {
        name: Context.of(y.to_numpy(), None, CHRONOS_CONTEXT, differences=True)
        for name, y in window.items()
        if pd.notna(y.iloc[-1])
    }
    group = {name: context for name, context in contexts.items() if context.is_enough}
    if not group:
        return {}
    return dict(zip(group, paths(MODEL, list(group.values()), max(design.horizons)), strict=True))
