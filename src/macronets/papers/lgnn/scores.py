"""The accuracy of the sunspot forecasts."""

from collections.abc import Mapping

import pandas as pd

from macronets.papers.lgnn.names import RIVALS
from macronets.replication.readings import Key
from macronets.statistics.accuracy import mae, rmse


def errors_by_year(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Observed less forecast, with a row for each year and a column for each model."""
    errors = forecasts.assign(error=forecasts["actual"] - forecasts["forecast"])
    return errors.pivot(index="date", columns="model", values="error")


def printed_errors(published: Mapping[Key, str]) -> pd.DataFrame:
    """The same for the forecasts that Table 1 prints."""
    cells = {key[1:]: float(text) for key, text in published.items() if key[1].isdigit()}
    printed = pd.Series(cells).unstack()
    return printed.drop(columns="observed").rsub(printed["observed"], axis=0)


def accuracy(errors: pd.DataFrame) -> pd.DataFrame:
    """`rmse` and `mae` by model, and `wins`, the years in which the L2GNN came nearer."""
    wins = errors.abs().gt(errors["l2gnn"].abs(), axis=0).sum()
    return pd.DataFrame({"rmse": errors.apply(rmse), "mae": errors.apply(mae), "wins": wins})


def is_lowest(scores: pd.DataFrame) -> list[bool]:
    """Whether the L2GNN beats all six rivals by RMSE, and whether it does by MAE."""
    rivals = scores.loc[list(RIVALS)]
    return [bool((scores.loc["l2gnn", by] < rivals[by]).all()) for by in ("rmse", "mae")]


def beats_linear(scores: pd.DataFrame) -> list[bool]:
    """The same against the autoregression alone."""
    return [bool(scores.loc["l2gnn", by] < scores.loc["ar", by]) for by in ("rmse", "mae")]
