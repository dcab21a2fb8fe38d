"""The forecaster behind `forecast`: its members, their weights, and what a panel shares."""

# Released pickles look for the forecasters here.
from macronets.forecasting.ensemble.forecasters import (
    Ensemble,
    PooledNetwork,
    PretrainedNetwork,
    RobustRidge,
)

__all__ = ["Ensemble", "PooledNetwork", "PretrainedNetwork", "RobustRidge"]
