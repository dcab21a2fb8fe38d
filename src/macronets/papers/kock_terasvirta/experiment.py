"""The jobs: replications of the Monte Carlo, and one country's real-time forecasts."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Forecaster, NoChange, Recursive
from macronets.papers.kock_terasvirta.methods import Form, by_method, forecasters, with_filters
from macronets.papers.kock_terasvirta.processes import VERSIONS, TrueModel
from macronets.papers.kock_terasvirta.settings import (
    Models,
    Simulation,
    Window,
)
from macronets.periods import frequency, labels, regular
from macronets.seeds import derive_seed

Frames = dict[str, pd.DataFrame]


def monte_carlo(
    data: Mapping[str, pd.Series],
    seed: int,
    processes: Sequence[str],
    replications: Sequence[int],
    sample: Simulation,
    models: Models,
    direct: bool = True,
) -> Frames:
    """Forecasts from the end of each simulated series in ``range(*replications)``.

    With `direct`, a process that has two versions also gets the true model and no change under the
    version that is not in use: the evidence for its correction.
    """
    parts, chosen, numbers = [], sample.version, range(*replications)
    for name in processes:
        process = VERSIONS[chosen][name]
        rivals = forecasters(models, sample, "levels", direct, process.planted(sample.lags))
        runs = replicate(seed, name, chosen, numbers, sample, models.paths, rivals)
        runs = with_filters(runs)
        parts.append(runs.assign(dgp_units=_true_terms(runs, process.lags)))
        for other, versions in VERSIONS.items():
            if direct and versions[name] is not process:
                rivals = {"no_change": NoChange()}
                runs = replicate(seed, name, other, numbers, sample, models.paths, rivals)
                unfiltered = runs.drop(columns=["last", "largest_change"])
                parts.append(unfiltered.assign(insane=False))
    return {
        "forecasts": pd.concat(parts, ignore_index=True).drop(columns="planted", errors="ignore")
    }


def replicate(
    seed: int,
    process: str,
    version: str,
    numbers: Sequence[int],
    sample: Simulation,
    paths: int,
    rivals: Mapping[str, Forecaster],
) -> pd.DataFrame:
    """Backtests of the true model and its rivals. A process's two versions share their shocks."""
    models = {"dgp": Recursive(TrueModel(process, version), sample.lags, paths=paths), **rivals}
    horizons, origin = sample.horizons, sample.observations
    periods = pd.RangeIndex(1, origin + max(horizons) + 1)
    seeds = [derive_seed(seed, process, number) for number in numbers]
    simulated = VERSIONS[version][process].simulate(seeds, len(periods), sample.burn_in)
    runs = []
    for number, values in zip(numbers, simulated, strict=True):
        y = pd.Series(values, periods, name=f"simulated_{process}_{number + 1}")
        runs.append(
            backtest(y, models, [origin], horizons, seed=seed, share_seed=True, bounds=True)
        )
    forecasts = by_method(pd.concat(runs, ignore_index=True), models)
    return forecasts.assign(design=process, version=version, form="levels")


def _true_terms(runs: pd.DataFrame, lags: Sequence[int]) -> pd.Series:
    """How many of the true model's linear lags and hidden units each network holds."""
    true = {str(lag) for lag in lags}
    linear = runs["linear_lags"].map(lambda kept: len(true & set(kept.split())), na_action="ignore")
    return linear.astype(float) + runs.get("planted", 0.0)


def country(
    data: Mapping[str, pd.Series],
    seed: int,
    design: str,
    forms: Sequence[Form],
    sample: Window,
    models: Models,
    direct: bool = True,
    part: Sequence[int] = (0, 1),
) -> Frames:
    """Expanding-window forecasts of one country's log prices or unemployment rate (section 5.6)."""
    ((name, series),) = data.items()
    y = modelled(series.rename(name), design, sample.start)
    origins, every = usable_origins(y, sample), sample.respecify_every
    # A backtest for each specification, so that the selectors meet a pool while it is at hand.
    spells = [origins[i : i + every] for i in range(0, len(origins), every)][part[0] :: part[1]]
    parts = []
    for form in forms if spells else ():
        rivals = forecasters(models, sample, form, direct)
        runs = [
            backtest(
                y,
                rivals,
                spell,
                sample.horizons,
                respecify_every=None,
                refit_every=sample.refit_every,
                seed=seed,
                share_seed=True,
                bounds=True,
            )
            for spell in spells
        ]
        forecasts = with_filters(by_method(pd.concat(runs, ignore_index=True), rivals))
        parts.append(forecasts.assign(design=design, form=form))
    return {"forecasts": pd.concat(parts, ignore_index=True)} if parts else {}


def modelled(series: pd.Series, design: str, start: str) -> pd.Series:
    """Log prices, or the unemployment rate as it is, from `start` on."""
    series = regular(series)
    if frequency(series.index) != "M":
        raise InputError(f"{series.name} must be monthly for Kock and Terasvirta's study")
    series = series.loc[pd.Period(start, "M") :]
    if design != "prices":
        return series
    if (series <= 0).any():
        raise InputError(f"{series.name} is not positive in {series.idxmin()}, so it has no log")
    return np.log(series)


def usable_origins(y: pd.Series, sample: Window) -> list[str]:
    """The origins with a long enough first window (footnote 5) and data to the longest horizon."""
    known = y.notna().cumsum().to_numpy()
    usable = (known >= sample.least_observations) & (y.index >= sample.first_origin)
    if sample.last_origin is not None:
        usable &= y.index <= sample.last_origin
    usable[-max(sample.horizons) :] = False
    return labels(y.index[usable])


def warm_up() -> None:
    """Compile the kernels of every model."""
    sample = {"version": "corrected", "observations": 60, "burn_in": 0, "horizons": [1, 2]}
    sample |= {"lags": 7, "units": 80, "ar_order": "sic"}
    models = {
        "selectors": ["quicknet", "marginal_bridge", "autometrics", "quicknet_sg"],
        "index_spread": [1.0, 2.0],
        "max_variables": 3,
        "cv": "kfold",
        "folds": 3,
        "first_level": 0.2,
        "autometrics_level": 0.01,
        "paths": 2,
    }
    monte_carlo({}, 0, ["sunspot"], [0, 1], Simulation.checked(sample), Models.checked(models))
