import numpy as np
from sklearn.ensemble import BaggingRegressor

from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct
from macronets.models.linear import LeastSquares


def forecasts(data, seed, lags: int, origins: int, bags: int = 0):
    model = BaggingRegressor(LeastSquares(), bags) if bags else LeastSquares()
    models = {"bagged" if bags else "ar": Direct(model, lags)}
    return {"forecasts": backtest(np.log10(data["lynx"]), models, origins, seed=seed)}
