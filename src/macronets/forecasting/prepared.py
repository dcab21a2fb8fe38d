"""The treatment that every model of a comparison shares, applied inside the backtest."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from sklearn.dummy import DummyRegressor

from macronets.arrays import FloatArray
from macronets.forecasting.forecasters import Direct, Forecast, Past, Recursive
from macronets.forecasting.preprocessing.autoregression import autoregressive_order
from macronets.forecasting.preprocessing.gaps import interpolated, spread
from macronets.forecasting.preprocessing.seasons import seasonal_component
from macronets.forecasting.preprocessing.shocks import displacement, events
from macronets.lags import difference
from macronets.models.base import Regressor

PATHS = 400
# A linear criterion cannot see a lag that matters only nonlinearly.
_LEAST_NETWORK_LAGS = 2
# Values are rounded to this share of their spread. The units of a series then leave no trace in
# the last bits, which a search among local minima could turn into a different model.
_GRID = 2.0**-20


class Form(NamedTuple):
    """How a series is modelled. A `season` of one is no adjustment, and `lags` fixes the lags."""

    differences: bool
    season: int
    max_lags: int
    lags: int | None
    exog_lags: int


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
            form = self.form._replace(differences=False, season=1)
            plain = replace(self, form=form, robust=False, centred=False)
            plain.specify(past, horizons, seed)
            vars(self).update(vars(plain))

    def _specify(self, past: Past) -> None:
        columns = [past.y - self._displacement(past.y, past), *past.exog.T]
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
        if self._flat:  # something had not yet moved, so its scale is still unknown
            self.specify(past, self._horizons, self._seed)
        else:
            self._inner.refit(self._ready(past)[0])

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        ready, offsets = self._ready(past)
        made = self._inner.forecast(
            Past(interpolated(ready.y), ready.exog, past.origin, past.leads), seed
        )
        return [
            Forecast(value * self._scales[0] + offsets[h - 1], self._kept(details))
            for h, (value, details) in zip(self._horizons, made, strict=True)
        ]

    def _kept(self, details: dict[str, Any]) -> dict[str, Any]:
        return {"lags": self._lags} | {k: v for k, v in details.items() if k == "failure"}

    def _modelled(self, y: FloatArray) -> FloatArray:
        return difference(y) if self.form.differences else y

    def _displacement(self, y: FloatArray, past: Past) -> FloatArray:
        if not self.robust:
            return np.zeros(len(y))
        return displacement(y, self.form.differences, events(past) if self.direct else ())

    def _ready(self, past: Past) -> tuple[Past, FloatArray]:
        """What the regressor sees, and what to add back to its forecast at each step ahead."""
        n, steps = len(past.y), max(self._horizons)
        offsets = np.zeros(n + steps)
        if self.form.season > 1:
            offsets += seasonal_component(past.y, self.form.season, steps, self.form.differences)
        moved = self._displacement(past.y - offsets[:n], past)
        offsets += self._centres[0] + np.append(moved, np.full(steps, moved[-1]))
        table = np.column_stack([past.y - offsets[:n], past.exog - self._centres[1:]])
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
