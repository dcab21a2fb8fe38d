"""The jobs of a user's models: the networks' test days, from estimates made once before them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macronets.forecasting.forecasters import Direct, Forecast, Forecaster, Past
from macronets.papers.kuan_liu.applied.sample import window_of
from macronets.papers.kuan_liu.applied.sampling import Sampling
from macronets.papers.kuan_liu.experiment import Frames, Inputs, with_inputs
from macronets.papers.kuan_liu.names import CURRENCIES, is_inverted
from macronets.papers.kuan_liu.sample import Data, hold_out, prices_of
from macronets.papers.kuan_liu.settings import Networks, Sample
from macronets.replication.application import OWN_FORECASTS, OwnModel, Subject
from macronets.replication.own_models import build, entrant, is_forecaster, with_failures


@dataclass
class OnPrices:
    """Gives a forecaster the prices, and turns its forecast into 100 times the log change.

    The prices are rebuilt from the changes, so that they follow any doctoring of those.
    """

    forecaster: Forecaster
    first_price: float

    def _prices(self, past: Past) -> Past:
        prices = self.first_price * np.exp(past.y.cumsum() / 100)
        return Past(prices, past.exog, past.origin, past.leads)

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self.forecaster.specify(self._prices(past), horizons, seed)

    def refit(self, past: Past) -> None:
        self.forecaster.refit(self._prices(past))

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        prices = self._prices(past)
        last = float(prices.y[-1])
        ((price, details),) = self.forecaster.forecast(prices, seed)
        if price <= 0:
            return [Forecast(math.nan, {"failure": "its forecast of the price is not positive"})]
        return [Forecast(100 * (math.log(price) - math.log(last)), details)]


def _forecasts(
    model: OwnModel,
    inputs: Inputs,
    first_price: float,
    test_days: Sequence[int],
    networks: Networks,
    seed: int,
) -> pd.DataFrame:
    code, y, others = inputs
    lags = max(networks.lags)
    entered = entrant(model, lambda regressor: Direct(regressor, lags, networks.other_lags))
    if is_forecaster(build(model)):
        entered = OnPrices(entered, first_price)
    runs = [
        hold_out(y, {model.key: entered}, days, seed, others, "record").assign(test_days=days)
        for days in test_days
    ]
    frame = pd.concat(runs, ignore_index=True).assign(currency=code, estimator="own", rank=0)
    return with_failures(frame)


def _first_price(prices: pd.Series, inverted: bool) -> float:
    first = float(prices.iloc[0])
    return 1 / first if inverted else first


def run_on_subject(
    data: Data, seed: int, model: OwnModel, subject: Subject, sampling: Sampling, networks: Networks
) -> Frames:
    """One model on one of a user's series."""
    window = window_of(subject, data, sampling)
    inputs = subject.key, window.changes, None
    first = _first_price(window.prices, window.inverted)
    frame = _forecasts(model, inputs, first, window.test_days, networks, seed)
    return {OWN_FORECASTS: window.labelled(frame)}


def run_on_currency(
    data: Data,
    seed: int,
    model: OwnModel,
    code: str,
    sample: Sample,
    test_days: list[int],
    networks: Networks,
) -> Frames:
    """One model on one of the paper's currencies, if that covers the sample."""
    prices = prices_of(data, code, sample)
    if prices is None:
        return {}
    (inputs,) = with_inputs(data, seed, [code], sample, test_days, networks)
    first = _first_price(prices, is_inverted(CURRENCIES[code].series(sample.prices)))
    return {OWN_FORECASTS: _forecasts(model, inputs, first, test_days, networks, seed)}
