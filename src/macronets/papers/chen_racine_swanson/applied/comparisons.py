"""Each model against the linear one, read from Tables 1 and 2, and the finding's small table."""

import math
from statistics import NormalDist
from typing import NamedTuple

import pandas as pd

from macronets.exhibits.table import Table
from macronets.papers.chen_racine_swanson.scores import Run, errors_of, own_errors
from macronets.papers.chen_racine_swanson.settings import NAMES, NETWORKS
from macronets.papers.chen_racine_swanson.tables import ForecastTables

LEVEL = 0.05


class Comparison(NamedTuple):
    """A model against a rival, in the quarters that both forecast.

    `ratio` is of root mean squared errors. `statistic` is Diebold and Mariano's for squared error,
    and is positive where the model is the better. Either is NaN if it is unknown.
    """

    ratio: float
    statistic: float
    quarters: int
    wins_on_both_losses: bool

    def favours(self, tests: int = 1) -> int:
        """1 for the model, -1 for its rival, or 0, by Bonferroni's rule for so many tests."""
        critical = NormalDist().inv_cdf(1 - LEVEL / (2 * tests))
        return (self.statistic > critical) - (self.statistic < -critical)


def all_errors(case: Run) -> pd.DataFrame:
    """Those of Table 1, the user's models included."""
    errors = errors_of(case, "mean")
    return errors.assign(**dict(own_errors(case).items()))


def root_mean_square(errors: pd.Series) -> float:
    return math.sqrt((errors**2).mean())


def compare(case: Run, model: str, rival: str = "linear") -> Comparison:
    both = all_errors(case)[[model, rival]].dropna()
    own, rivals = both[model], both[rival]
    benchmark = root_mean_square(rivals)
    ratio = root_mean_square(own) / benchmark if 0 < benchmark < math.inf else math.nan
    return Comparison(
        ratio=ratio,
        statistic=case.tables["2"].number(f"{rival}/{model}", "dm_fmse"),
        quarters=len(both),
        wins_on_both_losses=bool(ratio < 1 and abs(own).mean() < abs(rivals).mean()),
    )


def exhibit(case: Run) -> Table:
    """Each model's error, its ratio to the linear model's, and its test."""
    labels = {network: f"{NAMES[network]} network" for network in NETWORKS}
    labels |= {model.key: model.name for model in case.application.models}
    labels |= {"linear": "Linear", "quarters": "Quarters", "rmse": "Error"}
    labels |= {"ratio": "Error over linear", "test": "Test statistic"}
    notes = [
        "The error is the root mean squared error, in percentage points. A ratio below 1 favours "
        "the model over the linear one, in the quarters that both forecast. So does a positive "
        "test statistic, which is Diebold and Mariano's for equal squared error. * marks one that "
        "is significant at 5%, taken alone.",
        ForecastTables(case).source,
    ]
    title = "Errors in forecasting inflation one quarter ahead"
    table = Table("main", title, ["Model"], labels, notes)
    for model, errors in all_errors(case).items():
        reason = "it cannot be computed" if errors.count() else "the model gave no forecast"
        table.set(model, "quarters", errors.count(), ".0f")
        table.set(model, "rmse", root_mean_square(errors), reason=reason)
        if model != "linear":
            table.set(model, "ratio", compare(case, model).ratio, reason=reason)
            table.cells[model, "test"] = case.tables["2"].cells[f"linear/{model}", "dm_fmse"]
    return table
