"""Where the classes of earlier releases have gone.

A pickle names the module and the class of each object in it, and opens only if these can be
imported. Add a row here whenever a class that a user can have stored moves or is renamed.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# For each former module of the package: the former names in it, and where each is now.
MOVED = {
    "comparison.outcome": {"Outcome": "comparison.series:SeriesComparison"},
    "comparison.outlook": {
        "Outlook": "api.outlook:Outlook",
        "Prospect": "api.outlook:SeriesForecast",
    },
    "comparison.panel": {"Target": "inputs.target:Target"},
    "comparison.prepared": {"Form": "forecasting.prepared:Form"},
    "comparison.result": {
        "Comparison": "api.comparison:Comparison",
        "Outcome": "comparison.series:SeriesComparison",
    },
    "forecasting.history": {"History": "inputs.history:History"},
    "forecasting.members": {
        "AutoregressiveMember": "forecasting.ensemble.members:AutoregressiveMember",
        "NetworkMember": "forecasting.ensemble.members:NetworkMember",
        "RidgeMember": "forecasting.ensemble.members:RidgeMember",
    },
    "forecasting.pooling": {
        "Pool": "forecasting.ensemble.pooling:Pool",
        "Trained": "forecasting.ensemble.pooling:Trained",
    },
    "forecasting.predictors": {
        "Predictor": "inputs.predictors:Predictor",
        "Predictors": "inputs.predictors:Predictors",
        "Table": "inputs.predictors:PredictorTable",
    },
    "forecasting.sample": {"Pace": "forecasting.preprocessing.sample:Pace"},
    "forecasting.shared_network": {"Network": "forecasting.ensemble.shared_network:Network"},
    "forecasting.vintages": {"Vintages": "inputs.vintages:Vintages"},
}
_PACKAGE = "macronets."


class FormerModules(MetaPathFinder, Loader):
    """Imports each module of MOVED, with its names bound to today's classes."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        is_former = fullname.startswith(_PACKAGE) and fullname.removeprefix(_PACKAGE) in MOVED
        return ModuleSpec(fullname, self) if is_former else None

    def exec_module(self, module: ModuleType) -> None:
        for former, place in MOVED[module.__name__.removeprefix(_PACKAGE)].items():
            home, name = place.split(":")
            setattr(module, former, getattr(import_module(_PACKAGE + home), name))


def keep_former_modules() -> None:
    """Ours comes last among Python's finders, so it is asked only for what no other has found."""
    sys.meta_path.append(FormerModules())
