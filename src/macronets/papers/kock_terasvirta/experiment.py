"""The jobs: replications of the Monte Carlo, and the countries' real-time forecasts."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd

from macronets.dates.periods import frequency, labels, regular
from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Forecaster, NoChange, Recursive
from macronets.papers.kock_terasvirta.methods import Contest, by_method
from macronets.papers.kock_terasvirta.processes import VERSIONS, TrueModel
from macronets.papers.kock_terasvirta.settings import Lineup, Simulation, Window
from macronets.seeds import derive_seed

Frames = dict[str, pd.DataFrame]
_OPTIONS: dict[str, Any] = {"share_seed": True, "bounds": True}


def monte_carlo(
    data: Mapping[str, pd.Series],
    seed: int,
    process: str,
    replications: tuple[int, int],
    sample: Simulation,
    lineup: Lineup,
) -> Frames:
    """Forecasts from the end of each simulated series in ``range(*replications)``.

    A process with two versions also gets the true model and no change under the one that is not in
    use, from the same shocks: the evidence for its correction.
    """
    parts = []
    numbers = range(*replications)
    origin = sample.observations
    periods = pd.RangeIndex(1, origin + max(sample.horizons) + 1)
    seeds = [derive_seed(seed, process, number) for number in numbers]
    for version, processes in VERSIONS.items():
        true = Recursive(TrueModel(process, version), sample.lags, paths=lineup.paths)
        models: dict[str, Forecaster] = {"dgp": true, "no_change": NoChange()}
        if version == sample.version:
            models["contest"] = Contest(lineup, sample, "levels", processes[process])
        elif processes[process] is VERSIONS[sample.version][process]:
            continue
        runs = []
        simulated = processes[process].simulate(seeds, len(periods), sample.burn_in)
        for number, values in zip(numbers, simulated, strict=True):
            y = pd.Series(values, periods, name=f"simulated_{process}_{number + 1}")
            runs.append(backtest(y, models, [origin], sample.horizons, seed=seed, **_OPTIONS))
        rows = by_method(pd.concat(runs, ignore_index=True))
        parts.append(rows.assign(design=process, version=version, form="levels"))
    return {"forecasts": pd.concat(parts, ignore_index=True)}


def countries(
    data: Mapping[str, pd.Series],
    seed: int,
    design: str,
    sample: Window,
    lineups: dict[str, Lineup],
    part: tuple[int, int] = (0, 1),
    base_year: str | None = None,
) -> Frames:
    """Expanding-window forecasts of log prices or unemployment rates, by form (section 5.6).

    The lineup with the kernel regression also reports the other benchmarks. With a `base_year`,
    prices are first put on that base.
    """
    parts = []
    named = [values.rename(name) for name, values in data.items()]
    series = [modelled(values, design, sample.start, base_year) for values in named]
    for form, lineup in lineups.items():
        models: dict[str, Forecaster] = {"contest": Contest(lineup, sample, form)}
        if lineup.kernel is not None:
            models["no_change"] = NoChange()
        if runs := backtests(series, models, sample, seed, part):
            rows = by_method(pd.concat(runs, ignore_index=True)).assign(design=design, form=form)
            parts.append(rows[rows["model"] != "ar"] if lineup.kernel is None else rows)
    return {"forecasts": pd.concat(parts, ignore_index=True)} if parts else {}


def backtests(
    series: Iterable[pd.Series],
    models: Mapping[str, Forecaster],
    sample: Window,
    seed: int,
    part: tuple[int, int],
    errors: Literal["raise", "record"] = "raise",
) -> list[pd.DataFrame]:
    """One for each series that has origins in this part."""
    options = sample.model_dump(include={"respecify_every", "refit_every"})
    options |= {**_OPTIONS, "seed": seed, "part": part, "errors": errors}
    return [
        backtest(y, models, slice(origins[0], origins[-1]), sample.horizons, **options)
        for y in series
        if len(origins := usable_origins(y, sample)) > part[0] * sample.respecify_every
    ]


def modelled(series: pd.Series, design: str, start: str, base_year: str | None = None) -> pd.Series:
    """Log prices, or the unemployment rate as it is, from `start` on."""
    series = regular(series)
    if frequency(series.index) != "M":
        raise InputError(f"{series.name} must be monthly for Kock and Terasvirta's study")
    series = series.loc[pd.Period(start, "M") :]
    if design != "prices":
        return series
    if (series <= 0).any():
        raise InputError(f"{series.name} is not positive in {series.idxmin()}, so it has no log")
    if base_year is not None and series.notna().any():
        series = 100 * series / _yearly_mean(series, int(base_year))
    return np.log(series)


def _yearly_mean(series: pd.Series, year: int) -> float:
    """The mean in that year, or in the nearest one that has a value."""
    known = series.dropna()
    distances = np.abs(pd.PeriodIndex(known.index).year - year)
    return float(known[distances == distances.min()].mean())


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
    sizes = {"observations": 60, "burn_in": 0, "horizons": [1, 2], "lags": 7, "units": 80}
    sample = Simulation.checked({"version": "corrected", "ar_order": "sic", **sizes})
    selectors: dict[Any, Any] = {"quicknet": {}, "marginal_bridge": {}, "autometrics": {}}
    monte_carlo({}, 0, "sunspot", (0, 1), sample, Lineup(selectors=selectors, paths=2, kernel={}))
