"""The backtest for one series: its checks, its origins, and the form in which it is modelled.

Every choice that looks at the values uses only those known at the first origin.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.comparison.settings import TRANSFORMS, Settings
from macronets.dates.periods import label
from macronets.errors import InputError
from macronets.forecasting.autoregression import wanders
from macronets.forecasting.gaps import spread
from macronets.forecasting.lags import difference
from macronets.forecasting.prepared import Form
from macronets.forecasting.protocol import Forecaster
from macronets.forecasting.seasons import LEAST_YEARS, is_seasonal, seasonal_component
from macronets.forecasting.shocks import displacement
from macronets.inputs.panel import Target

LEAST_ORIGINS = 8
_LEAST_ROWS = 20
_SHARE_TESTED = 0.4


@dataclass(frozen=True)
class Design:
    """`y` is on the scale on which errors are measured, and `origins` are labels of it."""

    name: str
    y: pd.Series
    exog: pd.DataFrame | None
    log: bool
    unit: str
    horizon: int
    origins: pd.Index
    window: int
    respecify_every: int
    refit_every: int
    form: Form
    notes: list[str]
    target: Target | None = None  # a comparison from the first release has none

    def backtest(
        self, models: Mapping[str, Forecaster], origins: Any, **options: Any
    ) -> pd.DataFrame:
        """The models' forecasts from these origins, at every horizon."""
        assert self.target
        options = {"window": self.window, "refit_every": self.refit_every} | options
        return self.target.backtest(models, origins, range(1, self.horizon + 1), **options)

    def steps(self, count: int) -> str:
        """A number of periods in words, such as "12 months"."""
        return f"{count} {self.unit}{'' if count == 1 else 's'}"

    def describe(self) -> str:
        """What was forecast and how, in a sentence."""
        modelled = "changes" if self.form.differences else "levels"
        return (
            f"The models forecast the {modelled} of the {'log' if self.log else 'series'}"
            f"{', seasonally adjusted in real time,' if self.form.season > 1 else ''} from "
            f"{len(self.origins)} origins, {label(self.origins[0])} to {label(self.origins[-1])}. "
            f"Errors are in {'logs: 0.01 is about 1%' if self.log else 'the units of the series'}."
        )


def design(target: Target, settings: Settings) -> Design:
    """Check that a series can be backtested, and settle all that `settings` leaves open."""
    name, y, defaults = target.name, target.y, target.defaults
    transform = TRANSFORMS[settings.transform]
    spare = int(y.count()) - _LEAST_ROWS - LEAST_ORIGINS + 1  # each step ahead takes two values
    horizon = settings.horizon or max(min(defaults.horizon, len(y) // 12, spare // 2), 1)
    # What the first fit needs: enough rows, after the lags and the horizon have taken theirs.
    needed = (
        _LEAST_ROWS + horizon + 2 * (settings.lags or 0) + 2 * settings.exog_lags * target.width
    )
    window = settings.window or max(defaults.window, 2 * needed)
    if window < needed:
        raise InputError(f"a window of {window} is too short: raise --window to {needed} or more")
    positions = _origins(target, horizon, needed, settings.origins, defaults.origins)
    _require_variation(y.iloc[max(positions[0] + 1 - window, 0) :], name)
    first = slice(max(positions[0] + 1 - window, 0), positions[0] + 1)
    known = target.known(positions[0])[first]
    known = known[np.argmax(~np.isnan(known)) :]
    known = (known - known[-1]) / (spread(known) or 1.0)
    season = _season(known, name, defaults.season, settings.seasonal)
    if season > 1:
        known = known - seasonal_component(known, season, 0, in_changes=True)
    known = known - displacement(known, lasting=False)  # a spike would pass for a return to a mean
    differences = wanders(known) if transform.difference is None else transform.difference
    target = target.settled(positions[0], first.start)
    kept, notes = target.y, [*target.notes, *target.gaps()]
    if len(y) > window:
        notes.append(f"Each fit uses at most the latest {window} values (--window).")
    return Design(
        name=name,
        y=kept,
        exog=target.exog,
        log=transform.log,
        unit=defaults.unit,
        horizon=horizon,
        origins=y.index[positions],
        window=window,
        respecify_every=settings.respecify_every or defaults.respecify_every,
        refit_every=settings.refit_every or defaults.refit_every,
        form=Form(differences, season, defaults.lags, settings.lags, settings.exog_lags),
        notes=notes,
        target=target,
    )


def _require_variation(y: pd.Series, name: str) -> None:
    values = y.to_numpy()
    noise = 1e-14 * np.nanmax(np.abs(values))
    for varying, what in ((values, "is constant"), (difference(values), "has constant changes")):
        if np.isfinite(varying).any() and spread(varying) <= noise:
            raise InputError(
                f"{name} {what} from {label(y.index[0])} on, so there is nothing to compare: "
                "choose another series"
            )


def _origins(target: Target, horizon: int, needed: int, asked: int | None, usual: int) -> list[int]:
    """The last positions that hold a value, follow `needed` values and precede the outcomes."""
    name, y = target.name, target.y
    known = np.flatnonzero(y.notna())
    first = known[needed - 1] if len(known) >= needed else len(y)
    late = [at for at in known if first <= at < len(y) - horizon]
    possible = [at for at in target.possible if first <= at < len(y) - horizon]
    least = asked or LEAST_ORIGINS
    if len(possible) < least <= len(late):
        raise InputError(
            f"the vintages of {name} or its predictors allow {len(possible)} origins at horizon "
            f"{horizon}, and {least} are needed: use a table with earlier vintages"
            + (f", or --origins {len(possible)}" if possible else "")
        )
    if len(possible) < least:
        remedies = ["use a longer series"]
        remedies += ["a shorter --horizon"] if horizon > 1 else []
        remedies += ["fewer predictors"] if target.width else []
        remedies += [f"--origins {len(possible)}"] if asked and possible else []
        raise InputError(
            f"{name} is too short: it has {len(known)} values, and {least} origins at horizon "
            f"{horizon} need {needed + least + horizon - 1}: {' or '.join(remedies)}. "
            "`forecast` makes do with fewer"
        )
    return possible[-(asked or max(min(usual, int(_SHARE_TESTED * len(known))), least)) :]


def _season(known: FloatArray, name: str, season: int, asked: bool | None) -> int:
    if asked and season == 1:
        raise InputError(f"{name} has no seasons at its frequency: leave out --seasonal")
    if asked and len(known) < LEAST_YEARS * season:
        raise InputError(
            f"seasonal adjustment needs {LEAST_YEARS * season} values by the first origin, and "
            f"{name} has {len(known)}: leave out --seasonal or use fewer --origins"
        )
    return season if (is_seasonal(known, season) if asked is None else asked) else 1
