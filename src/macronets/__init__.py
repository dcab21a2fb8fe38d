"""Neural-network forecasting of economic series.

Each name is imported on first use, so that the command line and the workflow start at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from macronets.moved import keep_former_modules

keep_former_modules()

__all__ = [
    "ARMA",
    "NCSTAR",
    "UCSV",
    "Autometrics",
    "BayesianNetwork",
    "Chronos",
    "Comparison",
    "Direct",
    "Drift",
    "ElmanNetwork",
    "Ensemble",
    "FeedforwardNetwork",
    "GeneticNetwork",
    "InputError",
    "LagSearch",
    "LeastAbsoluteDeviations",
    "LeastSquares",
    "LinearLocalGlobalNetwork",
    "LocalGlobalNetwork",
    "LogisticSieve",
    "MarginalBridge",
    "NadarayaWatson",
    "NoChange",
    "Outlook",
    "PSCSearch",
    "PolynomialLagSearch",
    "Pool",
    "PoolNetwork",
    "PooledNetwork",
    "PretrainedNetwork",
    "QuickNet",
    "QuickNetSG",
    "RadialBasisSieve",
    "Recursive",
    "RidgeletSieve",
    "RobustRidge",
    "SeriesFile",
    "StochasticNetwork",
    "Theta",
    "ThickModel",
    "ThresholdAutoregression",
    "TrimmedMean",
    "backtest",
    "compare",
    "embedded_names",
    "embedded_series",
    "forecast",
    "insanity_filter",
    "read_series",
    "read_vintages",
]

_MODULES = {
    "api.forecast": ("forecast",),
    "api.outlook": ("Outlook",),
    "api.comparison": ("Comparison",),
    "api.compare": ("compare",),
    "data.embedded": ("embedded_names", "embedded_series"),
    "data.reader.read": ("SeriesFile", "read_series"),
    "data.vintages": ("read_vintages",),
    "errors": ("InputError",),
    "forecasting.arma": ("ARMA",),
    "forecasting.backtest": ("backtest",),
    "forecasting.baselines": ("UCSV", "Drift", "Theta"),
    "forecasting.chronos.forecaster": ("Chronos",),
    "forecasting.ensemble.forecasters": (
        "Ensemble",
        "PooledNetwork",
        "PretrainedNetwork",
        "RobustRidge",
    ),
    "forecasting.filters": ("insanity_filter",),
    "forecasting.forecasters": ("Direct", "NoChange", "Recursive"),
    "forecasting.ensemble.pooling": ("Pool",),
    "models.bayesian_network": ("BayesianNetwork",),
    "models.genetic_network": ("GeneticNetwork",),
    "models.kernel_regression": ("NadarayaWatson",),
    "models.lag_search": ("LagSearch",),
    "models.linear": ("LeastSquares",),
    "models.local_global.network": ("LinearLocalGlobalNetwork", "LocalGlobalNetwork"),
    "models.median": ("LeastAbsoluteDeviations",),
    "models.ncstar": ("NCSTAR",),
    "models.pool": ("PoolNetwork",),
    "models.psc_search": ("PSCSearch",),
    "models.selection.autometrics": ("Autometrics",),
    "models.selection.bridge": ("MarginalBridge",),
    "models.selection.polynomial": ("PolynomialLagSearch",),
    "models.selection.quicknet": ("QuickNet", "QuickNetSG"),
    "models.sieve": ("LogisticSieve", "RadialBasisSieve", "RidgeletSieve"),
    "models.stochastic_network": ("StochasticNetwork",),
    "models.thick": ("ThickModel", "TrimmedMean"),
    "models.threshold": ("ThresholdAutoregression",),
    "models.two_step": ("ElmanNetwork", "FeedforwardNetwork"),
}

if TYPE_CHECKING:
    from macronets.api.compare import compare
    from macronets.api.comparison import Comparison
    from macronets.api.forecast import forecast
    from macronets.api.outlook import Outlook
    from macronets.data.embedded import embedded_names, embedded_series
    from macronets.data.reader.read import SeriesFile, read_series
    from macronets.data.vintages import read_vintages
    from macronets.errors import InputError
    from macronets.forecasting.arma import ARMA
    from macronets.forecasting.backtest import backtest
    from macronets.forecasting.baselines import UCSV, Drift, Theta
    from macronets.forecasting.chronos.forecaster import Chronos
    from macronets.forecasting.ensemble.forecasters import (
        Ensemble,
        PooledNetwork,
        PretrainedNetwork,
        RobustRidge,
    )
    from macronets.forecasting.ensemble.pooling import Pool
    from macronets.forecasting.filters import insanity_filter
    from macronets.forecasting.forecasters import Direct, NoChange, Recursive
    from macronets.models.bayesian_network import BayesianNetwork
    from macronets.models.genetic_network import GeneticNetwork
    from macronets.models.kernel_regression import NadarayaWatson
    from macronets.models.lag_search import LagSearch
    from macronets.models.linear import LeastSquares
    from macronets.models.local_global.network import LinearLocalGlobalNetwork, LocalGlobalNetwork
    from macronets.models.median import LeastAbsoluteDeviations
    from macronets.models.ncstar import NCSTAR
    from macronets.models.pool import PoolNetwork
    from macronets.models.psc_search import PSCSearch
    from macronets.models.selection.autometrics import Autometrics
    from macronets.models.selection.bridge import MarginalBridge
    from macronets.models.selection.polynomial import PolynomialLagSearch
    from macronets.models.selection.quicknet import QuickNet, QuickNetSG
    from macronets.models.sieve import LogisticSieve, RadialBasisSieve, RidgeletSieve
    from macronets.models.stochastic_network import StochasticNetwork
    from macronets.models.thick import ThickModel, TrimmedMean
    from macronets.models.threshold import ThresholdAutoregression
    from macronets.models.two_step import ElmanNetwork, FeedforwardNetwork
else:  # out of a type checker's sight, which would otherwise accept any name

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"macronets.{module}"), name)
        raise AttributeError(f"module 'macronets' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
