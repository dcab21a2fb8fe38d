"""Where the modules of earlier releases have gone.

A pickle names the module and the class of each object in it, and opens only if these can be
imported. Add a row here whenever something moves that a user can have stored, or that the docs
once told users to import.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "comparison.outcome": "comparison.series",
    "comparison.outlook": "api.outlook",
    "comparison.panel": "inputs.target",
    "comparison.prepared": "forecasting.prepared",
    "comparison.result": "api.comparison",
    "forecasting.estimated": "papers.lgnn.estimated",
    "forecasting.history": "inputs.history",
    "forecasting.lags": "lags",
    "forecasting.members": "forecasting.ensemble.members",
    "forecasting.phillips": "papers.mcnelis_mcadam.phillips",
    "forecasting.pooling": "forecasting.ensemble.pooling",
    "forecasting.predictors": "inputs.predictors",
    "forecasting.sample": "forecasting.preprocessing.sample",
    "forecasting.shared_network": "forecasting.ensemble.shared_network",
    "forecasting.vintages": "inputs.vintages",
}
# The classes of those modules that have another name now.
RENAMED = {"Outcome": "SeriesComparison", "Prospect": "SeriesForecast", "Table": "PredictorTable"}
_PACKAGE = "macronets."


class FormerModules(MetaPathFinder, Loader):
    """Imports each module of MOVED, as a module with the names of its successor."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        is_former = fullname.startswith(_PACKAGE) and fullname.removeprefix(_PACKAGE) in MOVED
        return ModuleSpec(fullname, self) if is_former else None

    def exec_module(self, module: ModuleType) -> None:
        successor = import_module(_PACKAGE + MOVED[module.__name__.removeprefix(_PACKAGE)])
        names = {name: value for name, value in vars(successor).items() if name[0] != "_"}
        former = {old: names[new] for old, new in RENAMED.items() if new in names}
        vars(module).update(names | former)


def keep_former_modules() -> None:
    """Ours comes last among Python's finders, so it is asked only for what no other has found."""
    sys.meta_path.append(FormerModules())
