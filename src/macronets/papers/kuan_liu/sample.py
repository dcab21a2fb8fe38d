"""Daily changes, and their division into estimation and test days."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal

import numpy as np
import pandas as pd

from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Forecaster
from macronets.papers.kuan_liu import doctoring
from macronets.papers.kuan_liu.names import CURRENCIES, SUCCESSES, TABLES, is_inverted
from macronets.papers.kuan_liu.settings import Sample
from macronets.seeds import derive_seed

Data = Mapping[str, pd.Series]
_SHORTEST_PART = 500  # prices, or two years, in a file that covers only a part of the sample


def changes(
    data: Data, seed: int, currencies: Sequence[str], sample: Sample, test_days: Sequence[int] = ()
) -> Iterator[tuple[str, pd.Series]]:
    """100 times the change in the log dollar price of each currency that covers `sample`.

    Only the placebo needs `test_days`.
    """
    stale = stale_days(data, sample) if sample.drop_stale else []
    for code in currencies:
        y = _real_changes(data, code, sample)
        if y is None:
            continue
        y = y[~y.index.isin(stale)] if stale else y
        if sample.shuffled:
            y[:] = np.random.default_rng(derive_seed(seed, code)).permutation(y.to_numpy())
        if sample.control == "placebo":
            y[:] = doctoring.permuted_in_blocks(y.to_numpy(), test_days, seed)
        if sample.control == "planted":
            shocks = doctoring.with_random_signs(y.to_numpy(), seed)
            y[:] = doctoring.with_planted_effect(shocks) if code in SUCCESSES else shocks
        yield code, y


def stale_days(data: Data, sample: Sample) -> list[pd.Period]:
    """The days on which every one of the paper's currencies that we have repeats its price."""
    found = (_real_changes(data, code, sample) for code in TABLES.values())
    available = [y for y in found if y is not None]
    if not available:
        return []
    repeats = (pd.concat(available, axis=1) == 0).all(axis=1)
    return list(repeats.index[repeats])


def log_changes(prices: pd.Series, inverted: bool) -> pd.Series:
    """100 times the change in the log of the prices, or of their inverses."""
    sign = -1 if inverted else 1
    levels: pd.Series = 100 * sign * np.log(prices)
    return levels.diff().iloc[1:]


def _real_changes(data: Data, code: str, sample: Sample) -> pd.Series | None:
    prices = prices_of(data, code, sample)
    if prices is None:
        return None
    return log_changes(prices, is_inverted(CURRENCIES[code].series(sample.prices)))


def prices_of(data: Data, code: str, sample: Sample) -> pd.Series | None:
    """A currency's prices in the sample as they are quoted, if it has any."""
    name = CURRENCIES[code].series(sample.prices)
    if name not in data:
        return None
    prices = data[name].dropna()
    daily = prices.index.dtype == pd.PeriodDtype("D")
    if not (daily and _covers(prices, sample)):
        if daily and sample.prices == "noon":  # the mark ends, and the euro begins, in 1999
            return None
        part = len(prices.loc[sample.first : sample.last]) if daily else 0
        if not (sample.accepts_part and part >= _SHORTEST_PART):
            raise InputError(
                f"{name} must hold daily prices from {sample.first} to {sample.last}, but runs "
                f"from {prices.index[0]} to {prices.index[-1]}: change the dates under "
                "kuan_liu.sample, or for other years set its prices to noon"
            )
    if (prices <= 0).any():
        raise InputError(f"{name} holds a price that is not positive")
    return prices.loc[sample.first : sample.last]


def _covers(prices: pd.Series, sample: Sample) -> bool:
    # A week of holidays may be missing at either end.
    start = pd.Period(sample.first, "D") + 7
    end = pd.Period(sample.last, "D") - 7
    return bool(prices.index[0] <= start and prices.index[-1] >= end)


def on_parts(data: Data, currencies: Sequence[str], sample: Sample) -> list[str]:
    """A sentence on each currency that a run takes for only a part of its sample."""
    sentences = []
    for code in currencies:
        prices = prices_of(data, code, sample.model_copy(update={"accepts_part": True}))
        if prices is not None and not _covers(prices, sample):
            span = f"{prices.index[0]} to {prices.index[-1]}"
            sentences.append(f"The prices of the {CURRENCIES[code].name} run only from {span}.")
    return sentences


def hold_out(
    y: pd.Series,
    models: Mapping[str, Forecaster],
    days: int,
    seed: int,
    others: pd.DataFrame | None = None,
    errors: Literal["raise", "record"] = "raise",
) -> pd.DataFrame:
    """One-step forecasts of the last `days` changes, from estimates made once before them."""
    return backtest(
        y,
        models,
        days,
        exog=others,
        respecify_every=None,
        refit_every=None,
        seed=seed,
        errors=errors,
    )
