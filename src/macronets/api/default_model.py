"""`forecast` without `model`: the ensemble from the end of a series, with no backtest."""

from collections.abc import Sequence

import numpy as np

from macronets.api.panel import ensemble_options
from macronets.api.series_forecast import SeriesForecast
from macronets.comparison.settings import Settings
from macronets.forecasting import remarks
from macronets.forecasting.ensemble.capping import on_capped_predictors
from macronets.forecasting.ensemble.fan import EnsembleWithFan, Fitted
from macronets.forecasting.ensemble.pooling import Pool
from macronets.forecasting.loop import ANY_SERIES, LoopOptions, run_loop
from macronets.forecasting.paths import Spread
from macronets.forecasting.rates import Rate, forecast_table
from macronets.inputs.target import Target

# A series is called short if it falls below any of these.
_ENOUGH_YEARS = 5
_ENOUGH_VALUES = 30
_ENOUGH_HORIZONS = 4


def ensemble_forecast(
    target: Target, settings: Settings, rates: Sequence[Rate], pool: Pool | None
) -> SeriesForecast:
    """With intervals from its errors in the sample, and notes on what it assumed."""
    horizon = settings.horizon or target.defaults.horizon
    models = {"ensemble": EnsembleWithFan(**ensemble_options(target, settings, pool))}
    origin = target.y.index[-1]
    loop = LoopOptions(seed_name=ANY_SERIES)
    rows = run_loop(target, models, [origin], range(1, horizon + 1), loop)
    fitted: Fitted = rows["fitted"].iloc[0]
    fan = fitted.fan.within(target.bounds)
    spread = Spread.of(fan)
    forecasts = forecast_table(rows, spread, target, rates)
    return SeriesForecast(
        name=target.name,
        y=target.y,
        log=target.log,
        forecasts=forecasts,
        about=_about(target, fitted),
        notes=_notes(target, fitted) + remarks.on_zero(fan.limits, forecasts, target),
        spread=spread,
        withheld=target.withheld,
    )


def _about(target: Target, fitted: Fitted) -> str:
    members = ", ".join(f"{name} {weight:.0%}" for name, weight in fitted.weights.items())
    scale = "log" if target.log else "series"
    if fitted.treated.treatment.proportional:
        scale = "square root of the adjusted series"
    return " ".join(
        [
            f"The ensemble ({members}) forecasts the {scale} from {target.y.count()} values.",
            remarks.on_calendar(fitted.treated, target.log),
            remarks.on_mean(fitted.stationary),
        ]
    )


def _notes(target: Target, fitted: Fitted) -> list[str]:
    y, sample, horizon = target.y, fitted.sample, len(fitted.fan.path)
    notes = [*target.notes, *remarks.on_gaps(target), *remarks.on_empty_seasons(fitted.treated, y)]
    notes += remarks.on_shocks(sample, y.index, "They are left out of the fit and the intervals.")
    notes += remarks.on_check(fitted.check.rules, fitted.check.weights)
    notes += on_capped_predictors(target)
    enough = max(_ENOUGH_YEARS * sample.pace.year, _ENOUGH_VALUES, _ENOUGH_HORIZONS * horizon)
    if y.count() < enough:
        notes.append(
            f"The series is short, with {y.count()} values: its trend and seasons are uncertain, "
            "and the intervals are rough."
        )
    if sample.volatility[-1] <= 1e-9 * np.nanmax(np.abs(sample.y)):
        notes.append("The series has never left its course, so its intervals are only nominal.")
    return notes
