"""The treatment that every model of a comparison shares, applied inside the backtest."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from sklearn.dummy import DummyRegressor

from macronets.arrays import FloatArray
from macronets.forecasting.forecasters import Direct, Forecast, Past, Recursive
from macronets.forecasting.preprocessing.autoregression import autoregressive_order
from macronets.forecasting.preprocessing.fates import Shocks, shocks_in
from macronets.forecasting.preprocessing.gaps import interpolated, spread
from macronets.forecasting.preprocessing.seasons import seasonal_component
from macronets.forecasting.preprocessing.shocks import events
from macronets.forecasting.preprocessing.treatment import Treatment
from macronets.lags import difference
from macronets.models.base import Regressor

PATHS = 400
# A linear criterion cannot see a lag that matters only nonlinearly.
_LEAST_NETWORK_LAGS = 2
# Values are rounded to this share of their spread. The units of a series then leave no trace in
# the last bits, which a search among local minima could turn into a different model.
_GRID = 2.0**-20


class Calendar(NamedTuple):
    """What `Treatment.of` is asked: the periods in the cycle, and the user's choices."""

    cycle: int
    seasonal: bool | None
    find_proportional: bool


class Form(NamedTuple):
    """How a series is modelled. A `season` of one is no adjustment, and `lags` fixes the lags.

    With a `calendar`, the `Treatment` is chosen anew with each model as the ensemble's is, and
    `season` only records the first choice.
    """

    differences: bool
    season: int
    max_lags: int
    lags: int | None
    exog_lags: int
    calendar: Calendar | None = None

    def treatment(self, past: Past) -> Treatment:
        """The treatment of the calendar for a model that is specified on this past."""
        if self.calendar is None:
            return Treatment(self.season, self.season > 1)
        return Treatment.of(past.y, past.origin, *self.calendar)


@lru_cache(maxsize=512)  # every model of a comparison asks at the same origins
def _shocks(content: bytes, cycle: int, foreseen: tuple[int, ...], stationary: bool) -> Shocks:
    return shocks_in(difference(np.frombuffer(content)), cycle, foreseen, stationary)


@dataclass
class Prepared:
    """A regressor on the adjusted and standardised series, with lags chosen by AIC.

    Parameters
    ----------
    build
        From the number of inputs to the regressor.
    direct, linear
        Whether each horizon has its own regression, and whether the regressor is linear.
    robust, centred
        Whether shocks, and the mean, are taken out of the series that the regressor sees.
    """

    build: Callable[[int], Any]
    form: Form
    direct: bool
    linear: bool = False
    robust: bool = True
    centred: bool = True

    @property
    def reads_exog(self) -> bool:
        """Only a direct forecast can use variables whose future is unknown."""
        return self.direct

    @property
    def fitted(self) -> Direct | Recursive:
        """What holds the regressor, once it is specified."""
        return self._inner

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self._horizons, self._seed = tuple(horizons), seed
        try:
            self._specify(past)
        except ValueError:
            # Poisson's loss or a log of the target cannot take the signs of a centred series.
            if not self.centred or np.nanmin(past.y) < 0 or isinstance(self.build(1), Regressor):
                raise
            form = self.form._replace(differences=False, season=1, calendar=None)
            plain = replace(self, form=form, robust=False, centred=False)
            plain.specify(past, horizons, seed)
            vars(self).update(vars(plain))

    def _specify(self, past: Past) -> None:
        self._treatment = self.form.treatment(past)
        y = self._treatment.apply(past.y, past.origin).y
        columns = [y - self._displacement(y, past)[: len(y)], *past.exog.T]
        self._centres = np.array([np.nanmean(column) for column in columns])
        self._centres[0] *= self.centred
        columns[0] = self._modelled(columns[0])
        self._scales = np.array([spread(column) for column in columns])
        self._flat = not self._scales.all()
        self._scales[self._scales == 0] = 1.0
        ready = self._ready(past)[0]
        self._inner = self._forecaster(ready)
        self._inner.specify(ready, self._horizons, self._seed)

    def refit(self, past: Past) -> None:
        # If something had not yet moved, its scale is still unknown.
        if self._flat or not self._treatment.suits(past.y):
            self.specify(past, self._horizons, self._seed)
        else:
            self._inner.refit(self._ready(past)[0])

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        if not self._treatment.suits(past.y):
            self.specify(past, self._horizons, self._seed)
        ready, offsets = self._ready(past)
        made = self._inner.forecast(
            Past(interpolated(ready.y), ready.exog, past.origin, past.leads), seed
        )
        places, path = np.array(self._horizons) - 1, offsets.copy()
        path[places] += self._scales[0] * np.array([value for value, _ in made])
        path = self._treatment.apply(past.y, past.origin).restored(path)
        return [
            Forecast(float(value), self._kept(details))
            for value, (_, details) in zip(path[places], made, strict=True)
        ]

    def _kept(self, details: dict[str, Any]) -> dict[str, Any]:
        return {"lags": self._lags} | {k: v for k, v in details.items() if k == "failure"}

    def _modelled(self, y: FloatArray) -> FloatArray:
        return difference(y) if self.form.differences else y

    def _displacement(self, y: FloatArray, past: Past) -> FloatArray:
        """What shocks have added to y, followed by what will be left of that at each step."""
        steps = max(self._horizons)
        if not self.robust:
            return np.zeros(len(y) + steps)
        foreseen = events(Past(y, past.exog, leads=past.leads)) if self.direct else ()
        shocks = _shocks(y.tobytes(), self._treatment.cycle, foreseen, not self.form.differences)
        return np.append(shocks.displacement, shocks.displacement[-1] + shocks.fading(steps)[-1])

    def _ready(self, past: Past) -> tuple[Past, FloatArray]:
        """What the regressor sees, and what to add back to its forecast at each step ahead."""
        y = self._treatment.apply(past.y, past.origin).y
        n, steps = len(y), max(self._horizons)
        offsets = np.zeros(n + steps)
        if self._treatment.leaves_seasons:
            offsets += seasonal_component(
                y, self._treatment.cycle, steps, self.form.differences, adaptive=True
            )
        offsets += self._centres[0] + self._displacement(y - offsets[:n], past)
        table = np.column_stack([y - offsets[:n], past.exog - self._centres[1:]])
        table = np.round(table / self._scales / _GRID) * _GRID
        return Past(table[:, 0], table[:, 1:], past.origin, past.leads), offsets[n:]

    def _forecaster(self, ready: Past) -> Direct | Recursive:
        order = self.form.lags or autoregressive_order(self._modelled(ready.y), self.form.max_lags)
        self._lags = order if self.linear or self.form.lags else max(order, _LEAST_NETWORK_LAGS)
        exogenous = self.form.exog_lags * ready.exog.shape[1] if self.direct else 0
        lags = max(self._lags, 1)
        regressor = self.build(lags + exogenous) if self._lags or exogenous else DummyRegressor()
        form: Any = "differences" if self.form.differences else "levels"
        if self.direct:
            return Direct(regressor, lags, self.form.exog_lags, form)
        simulated = not self.linear and max(self._horizons) > 1
        return Recursive(regressor, lags, form, PATHS if simulated else 0)
