"""Whose forecasts to use. Picking the best of a backtest picks its luck, so proof is asked for."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from macronets.comparison.candidates import AR, DIRECT_AR, Candidate, name_of
from macronets.comparison.design import Design
from macronets.comparison.inference import adjusted_pvalues, least_origins
from macronets.comparison.verdict import (
    LEAST_GAIN,
    LEVEL,
    Choice,
    rounding,
)
from macronets.forecasting.ensemble.forecasters import Ensemble
from macronets.seeds import derive_seed


def recommend(
    design: Design,
    errors: Mapping[int, pd.DataFrame],
    models: Mapping[str, Candidate],
    usable: Collection[str],
    seed: int,
    shocks: bool,
) -> Choice:
    """The ensemble, unless another model wins significantly.

    `errors` holds a table of origins by models for each horizon, without any that a shock touched,
    if there are `shocks`. Only the `usable` models have forecasts from the end of the series.
    Neither the choice of benchmark nor supplied forecasts have a say in it.
    """
    ensemble = name_of(Ensemble, models)
    unit = rounding(design) or 1.0
    squares = {h: (table / unit) ** 2 + 1 for h, table in errors.items()}
    losses = _over_all_horizons(squares, ensemble if ensemble and ensemble in usable else AR)
    sizes = np.sqrt((losses**2).mean()).round(9).sort_values(kind="stable")
    ranked = [name for name in sizes.index if name in usable]
    if ensemble is None or ensemble not in usable:
        best = next(name for name in ranked if _is_benchmark(models, name))
        return Choice(best, "the best benchmark over all the horizons, as the ensemble failed")

    away = " away from the shocks" if shocks else ""
    better = [name for name in ranked if sizes[name] < (1 - LEAST_GAIN) * sizes[ensemble]]
    if better:
        rivals = losses.drop(columns=ensemble)
        own_seed = derive_seed(seed, "recommendation")
        pvalues = _pvalues(losses[ensemble], rivals, design.horizon, own_seed)
        for name in better:
            if pvalues.get(name, 1.0) < LEVEL:
                return Choice(name, f"which is significantly more accurate than {ensemble}{away}")
        for name in _winners(design, squares[design.horizon], models, seed):
            if name in better:
                ar = "the AR" if _linear(design, squares[1]) == AR else DIRECT_AR
                return Choice(name, f"which beats {ar} significantly{away}, and leads {ensemble}")
    among = "" if len(usable) == len(sizes) else " with a forecast"
    if not among and any(model.is_supplied for model in models.values()):
        among = " that ran"
    return Choice(ensemble, f"as no model{among} is significantly more accurate{away}")


def _over_all_horizons(squares: Mapping[int, pd.DataFrame], yardstick: str) -> pd.DataFrame:
    """For each origin and model, the root mean square of its errors relative to the yardstick's.

    One horizon would mislead: no change does well a whole season ahead, and badly between.
    """
    relative = [table / table[yardstick].mean() for table in squares.values()]
    return np.sqrt(pd.concat(relative).groupby(level=0, sort=False).mean())


def _linear(design: Design, scored: Collection[str]) -> str:
    """The linear model that knows all that the networks know."""
    return DIRECT_AR if design.exog is not None and DIRECT_AR in scored else AR


def _is_benchmark(models: Mapping[str, Candidate], name: str) -> bool:
    return models[name].kind == "benchmark"


def _pvalues(benchmark: pd.Series, rivals: pd.DataFrame, horizon: int, seed: int) -> pd.Series:
    if len(rivals) < least_origins(horizon):
        return pd.Series(dtype=float)
    return adjusted_pvalues(benchmark.to_numpy(), rivals, horizon, seed)


def _winners(
    design: Design, squares: pd.DataFrame, models: Mapping[str, Candidate], seed: int
) -> list[str]:
    """The models that win at the longest horizon by the rule of the verdict, the best first."""
    errors, sizes = np.sqrt(squares), np.sqrt(squares.mean()).sort_values()
    benchmarks = [name for name in errors if _is_benchmark(models, name)]
    reference, far = errors[_linear(design, errors)], design.horizon
    rivals = errors.drop(columns=[*benchmarks, name_of(Ensemble, models)])
    found = _pvalues(reference, rivals, far, derive_seed(seed, "tests", far))
    ahead = sizes.index[sizes <= (1 - LEAST_GAIN) * sizes[benchmarks].min()]
    return [name for name in ahead if found.get(name, 1.0) < LEVEL / len({far, 1})]
