"""The backtest for one series: its checks, its origins, and the form in which it is modelled.

Every choice that looks at the values uses only those known at the first origin.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from macronets.arrays import FloatArray
from macronets.comparison.panel import observed
from macronets.comparison.prepared import Form
from macronets.comparison.settings import TRANSFORMS, Settings, defaults_for
from macronets.errors import InputError
from macronets.forecasting.autoregression import wanders
from macronets.forecasting.gaps import spread
from macronets.forecasting.lags import difference
from macronets.forecasting.seasons import LEAST_YEARS, is_seasonal, seasonal_component

LEAST_ORIGINS = 8
_LEAST_ROWS = 20
_SHARE_TESTED = 0.4
_LONGEST_DELAY = 6  # periods by which an exogenous variable may end before the series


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

    def steps(self, count: int) -> str:
        """A number of periods in words, such as "12 months"."""
        return f"{count} {self.unit}{'' if count == 1 else 's'}"

    def describe(self) -> str:
        """What was forecast and how, in a sentence."""
        modelled = "changes" if self.form.differences else "levels"
        return (
            f"The models forecast the {modelled} of the {'log' if self.log else 'series'}"
            f"{', seasonally adjusted in real time,' if self.form.season > 1 else ''} from "
            f"{len(self.origins)} origins, {self.origins[0]} to {self.origins[-1]}. Errors are in "
            f"{'logs: 0.01 is about 1%' if self.log else 'the units of the series'}."
        )


def design(name: str, values: Any, exog: Mapping[str, Any], settings: Settings) -> Design:
    """Check a series, and settle all that `settings` leaves open."""
    transform, notes = TRANSFORMS[settings.transform], list[str]()
    y = observed(values, name)
    defaults = defaults_for(y.index)
    if transform.log:
        y = _logs(y, name)
    y, others = _with_exog(y, name, exog, notes)
    spare = int(y.count()) - _LEAST_ROWS - LEAST_ORIGINS + 1  # each step ahead takes two values
    horizon = settings.horizon or max(min(defaults.horizon, len(y) // 12, spare // 2), 1)
    # What the first fit needs: enough rows, after the lags and the horizon have taken theirs.
    needed = _LEAST_ROWS + horizon + 2 * (settings.lags or 0) + 2 * settings.exog_lags * len(exog)
    window = settings.window or max(defaults.window, 2 * needed)
    if window < needed:
        raise InputError(f"a window of {window} is too short: raise --window to {needed} or more")
    positions = _origins(y, name, horizon, needed, settings.origins, defaults.origins)
    _require_variation(y.iloc[max(positions[0] + 1 - window, 0) :], name)
    first = slice(max(positions[0] + 1 - window, 0), positions[0] + 1)
    known = y.to_numpy()[first]
    known = (known - known[-1]) / (spread(known) or 1.0)
    season = _season(known, name, defaults.season, settings.seasonal)
    if season > 1:
        known = known - seasonal_component(known, season, 0, in_changes=True)
    differences = wanders(known) if transform.difference is None else transform.difference
    for column in others:
        if wanders(others[column].to_numpy()[first]):
            others[column] = others[column].diff()
            notes.append(f"The exogenous {column} enters in changes.")
    kept = y.iloc[first.start :]
    if len(gaps := kept.index[kept.isna()]):
        notes.append(
            f"Missing values: {len(gaps)}, the first at {gaps[0]}. They are left out of estimation "
            "and scoring, and interpolated where a later forecast needs them as lags."
        )
    if len(y) > window:
        notes.append(f"Each fit uses at most the latest {window} values (--window).")
    return Design(
        name=name,
        y=kept,
        exog=others.iloc[first.start :] if exog else None,
        log=transform.log,
        unit=defaults.unit,
        horizon=horizon,
        origins=y.index[positions],
        window=window,
        respecify_every=settings.respecify_every or defaults.respecify_every,
        refit_every=settings.refit_every or defaults.refit_every,
        form=Form(differences, season, defaults.lags, settings.lags, settings.exog_lags),
        notes=notes,
    )


def _logs(y: pd.Series, name: str) -> pd.Series:
    if len(wrong := y[y <= 0]):
        raise InputError(
            f"{name} is {wrong.iloc[0]:g} at {wrong.index[0]}, and a log needs positive values: "
            "use --transform none"
        )
    return np.log(y)


def _require_variation(y: pd.Series, name: str) -> None:
    values = y.to_numpy()
    noise = 1e-14 * np.nanmax(np.abs(values))
    for varying, what in ((values, "is constant"), (difference(values), "has constant changes")):
        if np.isfinite(varying).any() and spread(varying) <= noise:
            raise InputError(
                f"{name} {what} from {y.index[0]} on, so there is nothing to compare: "
                "choose another series"
            )


def _origins(
    y: pd.Series, name: str, horizon: int, needed: int, asked: int | None, usual: int
) -> list[int]:
    """The last positions that hold a value, follow `needed` values and precede the outcomes."""
    known = np.flatnonzero(y.notna())
    possible = [int(at) for at in known[needed - 1 :] if at < len(y) - horizon]
    least = asked or LEAST_ORIGINS
    if len(possible) < least:
        remedies = ["use a longer series"]
        remedies += ["a shorter --horizon"] if horizon > 1 else []
        remedies += [f"--origins {len(possible)}"] if asked and possible else []
        raise InputError(
            f"{name} is too short: it has {len(known)} values, and {least} origins at horizon "
            f"{horizon} need {needed + least + horizon - 1}: {' or '.join(remedies)}"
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


def _with_exog(
    y: pd.Series, name: str, exog: Mapping[str, Any], notes: list[str]
) -> tuple[pd.Series, pd.DataFrame]:
    """y from the date by which all the variables have begun, and the latest value of each."""
    columns = {}
    for label, values in exog.items():
        x = observed(values, f"the exogenous {label}").dropna()
        if x.index.dtype != y.index.dtype:
            raise InputError(
                f"the exogenous {label} is indexed by {x.index.dtype} but {name} by "
                f"{y.index.dtype}: convert them to one frequency"
            )
        if x.index[0] > y.index[-1] or (y.index > x.index[-1]).sum() > _LONGEST_DELAY:
            raise InputError(
                f"the exogenous {label} covers {x.index[0]} to {x.index[-1]}, but {name} ends at "
                f"{y.index[-1]}: leave it out, or end both at one date"
            )
        if x.index[0] > y.index[0]:
            y = observed(y.loc[x.index[0] :], name)
            notes.append(f"The sample starts at {y.index[0]}, with the exogenous {label}.")
        if absent := int((~y.index.isin(x.index)).sum()):
            notes.append(f"Missing values of {label}: {absent}. Its last known value stands in.")
        columns[label] = x
    latest = {label: x.reindex(y.index, method="ffill") for label, x in columns.items()}
    return y, pd.DataFrame(latest, index=y.index)
