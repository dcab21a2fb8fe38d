"""Real-time forecasts, whole-sample fits, and the same design on simulated white noise."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from macronets.forecasting.forecasters import NoChange
from macronets.models.linear import LeastSquares
from macronets.models.thick import ThickModel
from macronets.papers.mcnelis_mcadam.design import Data, IndexDesign
from macronets.papers.mcnelis_mcadam.phillips import as_past
from macronets.papers.mcnelis_mcadam.settings import Diagnostics, Thick
from macronets.replication.tasks import Frames
from macronets.seeds import derive_seed
from macronets.statistics import diagnostics as tests
from macronets.statistics.accuracy import rmse
from macronets.statistics.bootstrap import bootstrap_632
from macronets.statistics.direction import success_ratio


def available(designs: list[IndexDesign], data: Data) -> list[IndexDesign]:
    """Those whose series are there, ready to run."""
    found = [design for design in designs if set(design.series) <= set(data)]
    return [design.placed(data).doctored(data) for design in found]


def benchmarks(data: Data, seed: int, designs: list[IndexDesign]) -> Frames:
    """The real-time forecasts of the random walk and the linear model."""
    runs = [
        design.forecasts(data, {"random_walk": NoChange(), "linear": design.model(LeastSquares())})
        for design in available(designs, data)
    ]
    return {"forecasts": pd.concat(runs, ignore_index=True)} if runs else {}


def networks(
    data: Data, seed: int, design: IndexDesign, thick: Thick, every: int, plotted_split: str | None
) -> Frames:
    """Those of the thick model; and after `plotted_split`, if given, the `disagreement`."""
    seed = derive_seed(seed, design.horizon)
    design = design.placed(data).doctored(data)
    models = {"thick": design.model(ThickModel(**dict(thick)))}
    if plotted_split:
        # Figure 5 shows German unification, which precedes the forecasts of Table III.
        models["linear"] = design.model(LeastSquares())
    run = replace(design, split=plotted_split or design.split).forecasts(data, models, seed, every)
    if run.empty:
        return {}
    # An earlier split has other seasonal means than the benchmark's, so it serves the figure only.
    again = design.adjust_seasons and plotted_split not in (None, design.split)
    own = design.forecasts(data, models, seed, every) if again else run
    frames = {"forecasts": own[(own["model"] == "thick") & (own["date"] > design.split)]}
    return frames | ({"disagreement": disagreement(run, thick.networks)} if plotted_split else {})


def disagreement(run: pd.DataFrame, networks: int) -> pd.DataFrame:
    """The standard deviation over the networks, their trimmed mean and the linear forecast."""
    thick, linear = (run[run["model"] == name].set_index("date") for name in ("thick", "linear"))
    first, second = (m["forecast"] - m["base"] - thick["members_mean"] for m in (thick, linear))
    squares = networks * thick["members_sd"] ** 2 + first**2 + second**2
    variance = (squares - (first + second) ** 2 / (networks + 2)) / (networks + 1)
    return thick[["index"]].assign(sd=np.sqrt(variance)).reset_index()


def fits(
    data: Data, seed: int, designs: list[IndexDesign], thick: Thick, asked: Diagnostics, draws: int
) -> Frames:
    """Each sample and, if it is long enough, its in-sample and bootstrap rows of Table III.

    Both models get the same bootstrap draws. Rows are resampled as if independent, although at
    twelve months they overlap, which flatters the networks. The BDS test is statsmodels' version,
    which uses a different sample from R's.
    """
    records = []
    for design in available(designs, data):
        variables = design.variables(data)
        h = design.horizon
        dates = list(map(str, design.targets(variables)[0]))
        own = derive_seed(seed, design.index, h)
        record: dict[str, Any] = {"index": design.index, "horizon": h, "rows": len(dates)}
        record |= {"start": min(dates, default=""), "end": max(dates, default="")}
        records.append(record)
        if len(dates) < max(design.least_rows, sum(design.curve["max_lags"]) + 12 + 2):
            continue  # too few for the lags, footnote 9's twelve terms and two more
        X, y, lags, _ = design.model().regression(as_past(variables), h)
        record["inflation_lags"], record["unemployment_lags"] = lags
        models = {"linear": LeastSquares(), "thick": ThickModel(**dict(thick), random_state=own)}
        for name, model in models.items():
            record[f"r2_{name}"] = model.fit(X, y).score(X, y)
            error = bootstrap_632(model, X, y, draws=draws, seed=own).estimate if draws else np.nan
            record[f"bootstrap_{name}"] = error
        record["bootstrap_ratio"] = record["bootstrap_thick"] / record["bootstrap_linear"]
        errors = y - models["linear"].predict(X)
        record |= {
            "ljung_box_p": tests.ljung_box(errors, asked.lags).pvalue,
            "mcleod_li_p": tests.mcleod_li(errors, asked.lags).pvalue,
            "engle_ng_p": tests.engle_ng(errors).pvalue,
            "jarque_bera_p": tests.jarque_bera(errors).pvalue,
            "bds_p": tests.bds(errors, asked.bds_dimension, asked.bds_distance).pvalue,
        }
        drawn = {"units": asked.random_units, "draws": asked.random_draws, "seed": own}
        for name, kept in (("_alone", False), ("", True)) if asked.random_draws else ():
            test = tests.lee_white_granger(errors, X, keep_regressors=kept, **drawn)
            record[f"lee_white_granger{name}"] = test.rejections()
            record["lee_white_granger_p"] = test.pvalue
    return {"fits": pd.DataFrame(records)}


def white_noise(
    data: Data, seed: int, designs: list[IndexDesign], series: int, lags: int
) -> Frames:
    """The linear model where monthly inflation and changes in unemployment are standard normal."""
    rng = np.random.default_rng(seed)
    records = []
    first = designs[0]
    index = pd.period_range(pd.Period(first.start) - 72, first.end or pd.Period(first.split) + 156)
    for logs, rate in rng.standard_normal((series, 2, len(index))).cumsum(axis=2):
        made = pd.Series(np.exp(logs / 100), index), pd.Series(rate, index)
        data = dict(zip(first.series, made, strict=True))
        for design in designs:
            run = design.forecasts(data, {"linear": design.model(LeastSquares())})
            X, y, *_ = design.model().regression(as_past(design.variables(data)), design.horizon)
            errors = y - LeastSquares().fit(X, y).predict(X)
            actual, forecast = (run[name] - run["base"] for name in ("actual", "forecast"))
            fit = design.horizon, 1 - errors.var() / y.var(), tests.ljung_box(errors, lags).pvalue
            excess = rmse(actual - forecast) / design.horizon**0.5
            records.append((*fit, success_ratio(actual, forecast), excess))
    columns = ["horizon", "r2_linear", "ljung_box_p", "success_ratio_linear", "excess"]
    return {"white_noise": pd.DataFrame(records, columns=columns)}


def warm_up() -> None:
    """Compile the kernels."""
    X = np.random.default_rng(0).normal(size=(8, 2))
    ThickModel(1, population=2, generations=1, residuals=True).fit(X, X[:, 0] ** 2).predict(X)
