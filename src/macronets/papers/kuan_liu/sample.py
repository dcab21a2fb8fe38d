"""Daily changes, and their division into estimation and test days."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Forecaster
from macronets.papers.kuan_liu.names import CURRENCIES
from macronets.papers.kuan_liu.settings import Sample
from macronets.seeds import derive_seed


def changes(
    data: Mapping[str, pd.Series], seed: int, currencies: Sequence[str], sample: Sample
) -> Iterator[tuple[str, pd.Series]]:
    """100 times the change in the log dollar price of each currency that covers `sample`."""
    # A week of holidays may be missing at either end.
    start = pd.Period(sample.first, "D") + 7
    end = pd.Period(sample.last, "D") - 7
    for code in currencies:
        if (name := CURRENCIES[code].series(sample.prices)) not in data:
            continue
        prices = data[name].dropna()
        daily = prices.index.dtype == pd.PeriodDtype("D")
        if not (daily and prices.index[0] <= start and prices.index[-1] >= end):
            if daily and sample.prices == "noon":  # the mark ends, and the euro begins, in 1999
                continue
            raise InputError(f"{name} must hold daily prices from {sample.first} to {sample.last}")
        if (prices <= 0).any():
            raise InputError(f"{name} holds a price that is not positive")
        sign = 1 if name.startswith("usd_per_") else -1
        y = (100 * sign * np.log(prices.loc[sample.first : sample.last])).diff().iloc[1:]
        if sample.shuffled:
            y[:] = np.random.default_rng(derive_seed(seed, code)).permutation(y.to_numpy())
        yield code, y


def hold_out(y: pd.Series, models: Mapping[str, Forecaster], days: int, seed: int) -> pd.DataFrame:
    """One-step forecasts of the last `days` changes, from estimates made once before them."""
    return backtest(y, models, days, respecify_every=None, refit_every=None, seed=seed)
