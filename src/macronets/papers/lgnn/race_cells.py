"""A race's cells in the tables of forecasts, errors and accuracy. Row keys start with `prefix`."""

import math
from collections.abc import Mapping, Sequence

from macronets.exhibits.table import Table
from macronets.papers.lgnn.race import LINEAR, NETWORK, Race
from macronets.statistics.accuracy import mae, rmse

NO_FORECAST = "the model gave no forecast"
ON_SHARED_DATES = (
    "Where a model lacks some forecasts, its ratios, wins and tests cover only the dates that it "
    "has, for both of the models compared."
)
AGAINST_LINEAR = {"ratio": "RMSE over the AR's", "p_linear": "p, against the AR"}
_INCOMPLETE = "the model lacks some forecasts, so its errors would cover other dates"
_DIGITS = 3  # of the linear model's error, which the tables show


def number_format(race: Race) -> str:
    """For values in the series' units, whatever their size."""
    error = rmse(race.errors[LINEAR].dropna())
    magnitude = math.floor(math.log10(error)) if error > 0 else 0
    return f",.{max(_DIGITS - 1 - magnitude, 0)}f"


def set_forecasts(table: Table, race: Race, models: Sequence[str], prefix: str = "") -> None:
    """A row for each date and a column for each model."""
    format = number_format(race)
    for model in models:
        own = race.forecasts[race.forecasts["model"] == model].set_index("date")["forecast"]
        for date, forecast in own.reindex(race.dates).items():
            table.set(f"{prefix}{date}", model, forecast, format, reason=NO_FORECAST)
        for by, score in scores(race, model).items():
            table.set(prefix + by, model, score, format, reason=_lack(race, model))


def set_errors(table: Table, race: Race, models: Sequence[str], prefix: str = "") -> None:
    """Likewise."""
    format = number_format(race)
    for model in models:
        for date, error in race.errors[model].items():
            table.set(f"{prefix}{date}", model, error, format, reason=NO_FORECAST)


def scores(race: Race, model: str) -> dict[str, float]:
    """The RMSE and the MAE, which are NaN unless the model forecast every date."""
    return {"rmse": rmse(race.errors[model]), "mae": mae(race.errors[model])}


def _lack(race: Race, model: str) -> str:
    return _INCOMPLETE if race.count(model) else NO_FORECAST


def set_scores(table: Table, race: Race, model: str, row: str) -> None:
    """One model's RMSE and MAE."""
    for by, score in scores(race, model).items():
        table.set(row, by, score, number_format(race), reason=_lack(race, model))


def set_against_network(table: Table, race: Race, model: str, row: str) -> None:
    """The L²GNN's wins over one model, and the tests between them."""
    lack = "" if race.count(model) else NO_FORECAST
    table.set(row, "wins", None if lack else race.wins(model), ".0f", reason=lack)
    for column, power in (("p_value", 2), ("p_absolute", 1)):
        test = race.test(model, NETWORK, power)
        table.set(row, column, test.pvalue, ".2f", reason=lack or test.reason)


def set_against_linear(table: Table, race: Race, model: str, row: str) -> None:
    """One model's RMSE over the autoregression's, and the test between them."""
    lack = "" if race.count(model) else NO_FORECAST
    table.set(row, "ratio", race.ratio(model), reason=lack or "the linear model makes no error")
    if model != LINEAR:
        test = race.test(model, LINEAR)
        table.set(row, "p_linear", test.pvalue, ".2f", reason=lack or test.reason)


def add_own_models(tables: Mapping[str, Table], race: Race) -> None:
    """Enter the user's models in the paper's own tables, whose other cells stay as they are."""
    if not race.designed:
        return
    set_forecasts(tables["1"], race, race.own)
    set_errors(tables["errors"], race, race.own)
    accuracy = tables["accuracy"]
    for model in race.own:
        set_scores(accuracy, race, model, model)
        set_against_network(accuracy, race, model, model)
        set_against_linear(accuracy, race, model, model)
    labels = AGAINST_LINEAR | {model.key: model.name for model in race.own_models}
    for name in ("1", "errors", "accuracy"):
        tables[name].labels = tables[name].labels | labels
        tables[name].notes += race.failures.values()
    if race.failures:
        accuracy.notes.append(ON_SHARED_DATES)
