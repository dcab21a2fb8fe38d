"""Direct, recursive and no-change forecasts (Kock and Terasvirta 2016, section 4.1)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from macronets.arrays import FloatArray
from macronets.checks import require_at_least, require_one_of
from macronets.cloning import seeded_clone
from macronets.errors import InputError
from macronets.forecasting.protocol import MISSING_INPUT, Forecast, Forecaster, Past
from macronets.lags import Rows, complete_rows, difference, lag_matrix, shifted
from macronets.models.base import Details, Regressor, details_of, refit

__all__ = ["MISSING_INPUT", "Direct", "Forecast", "Forecaster", "NoChange", "Past", "Recursive"]


def _predict(model: Any, X: FloatArray) -> FloatArray:
    """Some regressors return a column, a frame, or numbers of less precision."""
    predictions = np.asarray(model.predict(X), dtype=float)
    if predictions.size != len(X):
        raise InputError(
            f"predict must return one number for each row, but gave {predictions.size} for {len(X)}"
        )
    return predictions.ravel()


def _require_regressor(regressor: Any) -> None:
    if isinstance(regressor, type) or not hasattr(regressor, "fit"):
        raise InputError(f"a regressor such as Ridge() is needed, not {regressor!r}")


def _gap_details(rows: Rows) -> Details:
    return {"rows_left_out": rows.left_out} if rows.left_out else {}


class NoChange:
    """The random walk: every forecast is the last value."""

    reads_exog = False

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self.horizons_ = tuple(horizons)

    def refit(self, past: Past) -> None:
        pass

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        last = MISSING_INPUT if np.isnan(past.y[-1]) else Forecast(float(past.y[-1]), {})
        return [last] * len(self.horizons_)


@dataclass
class Direct:
    """One regression for each horizon h, on lags that are at least h periods old.

    Parameters
    ----------
    regressor
        Any scikit-learn regressor. One whose `sequential` is true carries a state from row to row,
        and is run over the whole past to reach the origin.
    lags, exog_lags
        The inputs are `lags` values of y, latest first, then `exog_lags` values of each exogenous
        variable. The latest of each is the last that was out at the origin.
    form
        "levels" regresses y_(t+h) on y. "differences" regresses y_(t+h) - y_t on first
        differences, and "h_differences" regresses it on h-period differences.

    Attributes
    ----------
    models_
        The fitted regressor for each horizon.
    """

    regressor: Any
    lags: int
    exog_lags: int = 0
    form: Literal["levels", "differences", "h_differences"] = "levels"
    models_: dict[int, Any] = field(default_factory=dict, init=False, repr=False)
    _gaps: dict[int, Details] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        require_at_least(1, lags=self.lags)
        require_at_least(0, exog_lags=self.exog_lags)
        require_one_of(("levels", "differences", "h_differences"), form=self.form)

    @property
    def reads_exog(self) -> bool:
        """Whether the exogenous variables are inputs."""
        return self.exog_lags > 0

    def inputs(self, past: Past, horizon: int) -> FloatArray:
        """Row t holds the inputs of a forecast made at t."""
        y = past.y
        if self.form != "levels":
            y = difference(y, horizon if self.form == "h_differences" else 1)
        own = lag_matrix(y, self.lags)
        others = past._blocks(self.exog_lags, horizon) if self.exog_lags else []
        return np.concatenate([own, *others], axis=1) if others else own

    def rows(self, past: Past, horizon: int) -> Rows:
        """The regression for one horizon. No target is dated after the origin."""
        target = shifted(past.y, horizon) - (0.0 if self.form == "levels" else past.y)
        return complete_rows(self.inputs(past, horizon), target)

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        _require_regressor(self.regressor)
        self.models_, self._gaps = {}, {}
        for horizon in horizons:
            rows = self.rows(past, horizon)
            self.models_[horizon] = seeded_clone(self.regressor, seed).fit(rows.X, rows.y)
            self._gaps[horizon] = _gap_details(rows)

    def refit(self, past: Past) -> None:
        for horizon, model in self.models_.items():
            rows = self.rows(past, horizon)
            refit(model, rows.X, rows.y)
            self._gaps[horizon] = _gap_details(rows)

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        return [self._forecast(past, horizon) for horizon in self.models_]

    def _forecast(self, past: Past, horizon: int) -> Forecast:
        model = self.models_[horizon]
        if getattr(model, "sequential", False):
            X = self.inputs(past, horizon)
        else:
            needed = max(self.lags + horizon, self.exog_lags + max(past.leads, default=0))
            recent = Past(past.y[-needed:], past.exog[-needed:], past.origin, past.leads)
            X = self.inputs(recent, horizon)[-1:]
        if np.isnan(X[-1]).any():
            return MISSING_INPUT
        X = X[~np.isnan(X).any(axis=1)]
        value = float(_predict(model, X)[-1]) + (0.0 if self.form == "levels" else past.y[-1])
        return Forecast(value, details_of(model, X) | self._gaps[horizon])


@dataclass
class Recursive:
    """One one-step autoregression, iterated (Kock and Terasvirta 2016, eqs. 6 and 7).

    Parameters
    ----------
    regressor
        Any scikit-learn regressor. Exogenous variables are not used: their future is unknown.
    lags
        The number of inputs, latest first.
    form
        "levels", or "differences" to model first differences and cumulate their forecasts.
    paths
        The conditional mean is the average over this many paths driven by resampled residuals.
        Zero iterates without errors, which is exact for a linear model only.

    Attributes
    ----------
    model_
        The fitted regressor.
    """

    regressor: Any
    lags: int
    form: Literal["levels", "differences"] = "levels"
    paths: int = 0
    reads_exog = False

    def __post_init__(self) -> None:
        require_at_least(1, lags=self.lags)
        require_at_least(0, paths=self.paths)
        require_one_of(("levels", "differences"), form=self.form)
        if getattr(self.regressor, "sequential", False):
            raise InputError("a recurrent network cannot be iterated here: use Direct")

    def _modelled(self, past: Past) -> FloatArray:
        return past.y if self.form == "levels" else difference(past.y)

    def _rows(self, past: Past) -> Rows:
        y = self._modelled(past)
        return complete_rows(lag_matrix(y, self.lags), shifted(y, 1))

    def _keep_residuals(self, rows: Rows) -> None:
        self._gaps = _gap_details(rows)
        if self.paths:
            self._residuals = rows.y - _predict(self.model_, rows.X)

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        _require_regressor(self.regressor)
        self.horizons_ = tuple(horizons)
        rows = self._rows(past)
        self.model_ = seeded_clone(self.regressor, seed).fit(rows.X, rows.y)
        self._keep_residuals(rows)

    def refit(self, past: Past) -> None:
        rows = self._rows(past)
        refit(self.model_, rows.X, rows.y)
        self._keep_residuals(rows)

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        latest = lag_matrix(self._modelled(past)[-self.lags :], self.lags)[-1:]
        if np.isnan(latest).any():
            return [MISSING_INPUT] * len(self.horizons_)
        with np.errstate(over="ignore", invalid="ignore"):
            means = self._means(latest, max(self.horizons_), seed)
            if self.form == "differences":
                means = past.y[-1] + np.cumsum(means)
        # A path that overflowed is an exploded forecast, and must not pass for a missing one.
        means[np.isnan(means)] = np.inf
        details = details_of(self.model_, latest) | self._gaps
        return [Forecast(float(means[horizon - 1]), details) for horizon in self.horizons_]

    def _means(self, latest: FloatArray, steps: int, seed: int) -> FloatArray:
        shocks = np.zeros((steps, 1))
        if self.paths:
            shocks = np.random.default_rng(seed).choice(self._residuals, (steps, self.paths))
        if isinstance(self.model_, Regressor) and hasattr(self.model_, "iterate"):
            return np.asarray(self.model_.iterate(latest[0], shocks))
        means, state, shape = np.full(steps, np.inf), latest, (shocks.shape[1], self.lags)
        for step in range(steps):
            expected = _predict(self.model_, state)
            means[step] = expected.mean()
            newest = expected + shocks[step]
            if not np.isfinite(newest).all():
                break
            # One shift of all the values moves every lag, and leaves the first column to be filled.
            older, state = state if step else state.repeat(len(newest), 0), np.empty(shape)
            state.ravel()[1:] = older.ravel()[:-1]
            state[:, 0] = newest
        return means
