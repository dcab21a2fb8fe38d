"""Whose forecasts to use. Picking the best of a backtest picks its luck, so proof is asked for."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from macronets.comparison.candidates import AR, Candidate, name_of
from macronets.comparison.design import Design
from macronets.comparison.inference import adjusted_pvalues, least_origins
from macronets.comparison.verdict import (
    LEAST_GAIN,
    LEVEL,
    Choice,
    judged_horizons,
    reference_of,
    rounding,
)
from macronets.forecasting.ensemble import Ensemble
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
    """
    default, far = name_of(Ensemble, models), design.horizon
    unit = rounding(design) or 1.0
    squares = {h: (table / unit) ** 2 + 1 for h, table in errors.items()}
    # Over all the horizons: no change does well a whole season ahead, and badly between.
    judge = default if default in usable else AR
    relative = [table / table[judge].mean() for table in squares.values()]
    losses = np.sqrt(pd.concat(relative).groupby(level=0, sort=False).mean())
    sizes = np.sqrt((losses**2).mean()).round(9).sort_values(kind="stable")
    if default not in usable:
        best = next(name for name in sizes.index if name in usable and _is_benchmark(models, name))
        return Choice(best, "the best benchmark over all the horizons, as the ensemble failed")
    assert default
    away = " away from the shocks" * shocks
    better = [
        name for name in sizes.index[sizes < (1 - LEAST_GAIN) * sizes[default]] if name in usable
    ]
    if better:
        rivals = losses.drop(columns=default)
        found = _pvalues(losses[default], rivals, far, derive_seed(seed, "recommendation"))
        if clear := [name for name in better if found.get(name, 1.0) < LEVEL]:
            return Choice(clear[0], f"which is significantly more accurate than {default}{away}")
        if clear := [
            name for name in _winners(design, squares[far], models, seed) if name in better
        ]:
            return Choice(clear[0], f"which beats the AR significantly{away}, and leads {default}")
    among = "" if len(usable) == len(sizes) else " with a forecast"
    return Choice(default, f"as no model{among} is significantly more accurate{away}")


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
    reference, far = errors.get(reference_of(design), errors[AR]), design.horizon
    rivals = errors.drop(columns=[*benchmarks, name_of(Ensemble, models)])
    found = _pvalues(reference, rivals, far, derive_seed(seed, "tests", far))
    ahead = sizes.index[sizes <= (1 - LEAST_GAIN) * sizes[benchmarks].min()]
    return [name for name in ahead if found.get(name, 1.0) < LEVEL / len(judged_horizons(design))]
