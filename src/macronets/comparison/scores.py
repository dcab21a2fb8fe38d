"""The table of accuracy."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macronets.comparison import inference
from macronets.comparison.candidates import AR, Candidate
from macronets.comparison.pairs import Pair
from macronets.forecasting.ensemble.forecasters import Ensemble
from macronets.parallel import mapped
from macronets.seeds import derive_seed
from macronets.statistics.accuracy import mae, rmse


def errors_at(backtest: pd.DataFrame, horizon: int, by: str = "date") -> pd.DataFrame:
    """One series' scored errors: a row for each date in order, and a column for each model.

    Only supplied forecasts can lack a date, which leaves a NaN. `by` labels the rows.
    """
    rows = backtest[backtest["scored"] & (backtest["horizon"] == horizon)]
    errors = rows.assign(error=rows["actual"] - rows["forecast"])
    table = errors.pivot(index=by, columns="model", values="error")
    return table.loc[rows[by].unique(), rows["model"].unique()]


def accuracy(
    backtest: pd.DataFrame,
    models: Mapping[str, Candidate],
    benchmark: str,
    seed: int,
    cores: int | None,
) -> pd.DataFrame:
    """A row for each horizon and model of one series, the most accurate model first.

    The backtest has the position of each origin in `origin_row`.
    """
    calls = [(rows, h, models, benchmark, seed) for h, rows in backtest.groupby("horizon")]
    found = pd.concat(mapped(_at_horizon, calls, cores), ignore_index=True)
    found.insert(0, "series", backtest["series"].iloc[0])
    return found


def _at_horizon(
    rows: pd.DataFrame, horizon: int, models: Mapping[str, Candidate], benchmark: str, seed: int
) -> pd.DataFrame:
    errors = errors_at(rows, horizon, by="origin_row")
    table = pd.DataFrame({"horizon": horizon, "rmse": errors.apply(lambda e: rmse(e.dropna()))})
    table["mae"] = errors.apply(lambda e: mae(e.dropna()))
    table["ratio_to_ar"] = table["rmse"] / errors.apply(lambda e: rmse(errors[AR][e.notna()]))

    theirs = errors.get(benchmark, pd.Series(np.nan, errors.index))
    pairs = {}
    for name in errors:
        is_supplied = models[name].is_supplied or models[benchmark].is_supplied
        pairs[name] = Pair.of(errors[name], theirs, horizon, is_supplied)
    table["dm_pvalue"] = [pair.pvalue("two-sided") for pair in pairs.values()]
    table["adjusted_pvalue"] = _adjusted_pvalues(pairs, models, benchmark, seed)
    table["mcs_pvalue"] = _confidence_set_pvalues(errors, horizon, seed)
    # Where nothing can be tested, no model can be ruled out.
    table["in_mcs"] = ~(table["mcs_pvalue"] <= inference.MCS_SIZE)

    table["origins"] = errors.count()
    table["failures"] = rows["forecast"].isna().groupby(rows["model"]).sum()
    table["insane"] = rows.groupby("model")["insane"].sum()
    table["benchmark"] = benchmark
    table["shared_dates"] = [pair.dates for pair in pairs.values()]
    table["shared_rmse"] = [rmse(pair.own) for pair in pairs.values()]
    table["ratio_to_benchmark"] = [pair.ratio for pair in pairs.values()]
    # Rounded, so that models which differ by rounding alone keep their order.
    ratios = table[["ratio_to_benchmark", "ratio_to_ar"]].round(9)
    ranks = ratios.sort_values(list(ratios), kind="stable").index
    return table.loc[ranks].rename_axis("model").reset_index()


def _adjusted_pvalues(
    pairs: Mapping[str, Pair], models: Mapping[str, Candidate], benchmark: str, seed: int
) -> pd.Series:
    """One-sided, and adjusted for the tries: among the models, and among the supplied forecasts."""
    adjusted = pd.Series(np.nan, list(pairs))
    rivals = [name for name in pairs if name != benchmark and models[name].kind != "benchmark"]

    # Each supplied set has dates of its own, so Bonferroni's bound takes the place of max-t.
    tries = sum(model.is_supplied for name, model in models.items() if name != benchmark)
    for name in rivals:
        if models[name].is_supplied:
            adjusted[name] = np.minimum(tries * pairs[name].pvalue("greater"), 1.0)

    common = pairs[AR]  # all the models that ran share the same dates with the benchmark
    unit = rmse(common.own)
    if common.is_testable and unit > 0:
        theirs = common.other.to_numpy() / unit
        tried = pd.DataFrame({n: pairs[n].own / unit for n in rivals if not models[n].is_supplied})
        adjusted.update(inference.adjusted_pvalues(theirs, tried, common.steps, seed))
        # The ensemble runs unasked, so it does not count as a try against the others.
        asked = tried[[name for name in tried if models[name].model is not Ensemble]]
        adjusted.update(inference.adjusted_pvalues(theirs, asked, common.steps, seed))
    return adjusted


def _confidence_set_pvalues(errors: pd.DataFrame, horizon: int, seed: int) -> pd.Series:
    """Among those that have every date."""
    whole, unit = errors.dropna(axis=1), rmse(errors[AR])
    if len(whole) < inference.least_origins(horizon) or unit == 0 or whole.shape[1] < 2:
        return pd.Series(dtype=float)
    own_seed = derive_seed(seed, "tests", horizon)
    return inference.confidence_set_pvalues(whole / unit, horizon, own_seed)
