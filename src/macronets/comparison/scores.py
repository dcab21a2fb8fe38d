"""The table of accuracy."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macronets.comparison import inference
from macronets.comparison.candidates import AR, Candidate
from macronets.forecasting.ensemble.forecasters import Ensemble
from macronets.parallel import mapped
from macronets.seeds import derive_seed
from macronets.statistics.accuracy import mae, rmse


def errors_at(backtest: pd.DataFrame, horizon: int) -> pd.DataFrame:
    """One series' scored errors: a row for each date in order, and a column for each model."""
    rows = backtest[backtest["scored"] & (backtest["horizon"] == horizon)]
    errors = rows.assign(error=rows["actual"] - rows["forecast"])
    table = errors.pivot(index="date", columns="model", values="error")
    return table.loc[rows["date"].unique(), rows["model"].unique()]


def accuracy(
    backtest: pd.DataFrame,
    models: Mapping[str, Candidate],
    reference: str,
    seed: int,
    cores: int | None,
) -> pd.DataFrame:
    """A row for each horizon and model of one series, the most accurate model first."""
    calls = [(rows, h, models, reference, seed) for h, rows in backtest.groupby("horizon")]
    found = pd.concat(mapped(_at_horizon, calls, cores), ignore_index=True)
    found.insert(0, "series", backtest["series"].iloc[0])
    return found


def _at_horizon(
    rows: pd.DataFrame, horizon: int, models: Mapping[str, Candidate], reference: str, seed: int
) -> pd.DataFrame:
    errors = errors_at(rows, horizon)
    table = pd.DataFrame({"horizon": horizon, "rmse": errors.apply(rmse)})
    table["mae"] = errors.apply(mae)
    table["ratio_to_ar"] = table["rmse"] / table.at[AR, "rmse"]
    table = table.join(_tests(errors, horizon, models, reference, seed))
    table["origins"] = len(errors)
    table["failures"] = rows["forecast"].isna().groupby(rows["model"]).sum()
    table["insane"] = rows.groupby("model")["insane"].sum()
    # Rounded, so that models which differ by rounding alone keep their order.
    ranks = table["ratio_to_ar"].round(9).sort_values(kind="stable").index
    return table.loc[ranks].rename_axis("model").reset_index()


def _tests(
    errors: pd.DataFrame, horizon: int, models: Mapping[str, Candidate], reference: str, seed: int
) -> pd.DataFrame:
    tests = pd.DataFrame(np.nan, errors.columns, ["dm_pvalue", "adjusted_pvalue", "mcs_pvalue"])
    unit = rmse(errors[AR])
    if len(errors) >= inference.least_origins(horizon) and unit > 0 and errors.shape[1] > 1:
        errors, own = errors / unit, derive_seed(seed, "tests", horizon)
        ar = errors[AR].to_numpy()
        tests["dm_pvalue"] = [
            inference.dm_pvalue(ar, errors[m].to_numpy(), horizon, "two-sided") for m in errors
        ]
        tried = errors[[name for name in errors if models[name].kind != "benchmark"]]
        benchmark = errors.get(reference, errors[AR]).to_numpy()
        adjusted = inference.adjusted_pvalues(benchmark, tried, horizon, seed)
        # The ensemble runs unasked, so it does not count as a try against the others.
        asked = tried[[name for name in tried if models[name].model is not Ensemble]]
        adjusted.update(inference.adjusted_pvalues(benchmark, asked, horizon, seed))
        tests["adjusted_pvalue"] = adjusted
        tests["mcs_pvalue"] = inference.confidence_set_pvalues(errors, horizon, own)
    # Where nothing can be tested, no model can be ruled out.
    return tests.assign(in_mcs=~(tests["mcs_pvalue"] <= inference.MCS_SIZE))
