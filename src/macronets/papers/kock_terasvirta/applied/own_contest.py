"""A user's regressor or selector on the terms of the paper's networks."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from macronets.arrays import FloatArray
from macronets.cloning import seeded_clone
from macronets.forecasting.protocol import Forecast, Past
from macronets.models.base import refit
from macronets.models.pool import PoolNetwork
from macronets.papers.kock_terasvirta.applied.selectors import as_selector
from macronets.papers.kock_terasvirta.methods import Contest
from macronets.papers.kock_terasvirta.settings import Lineup, Sample
from macronets.replication.application import OwnModel
from macronets.replication.own_models import build, without_exit

NOT_FINITE = "its forecast is not a finite number"


class OwnContest(Contest):
    """The AR and one model, which gets the networks' rows, pool, bootstrap draws and filters."""

    def __init__(self, model: OwnModel, selects: bool, lineup: Lineup, sample: Sample, form: str):
        super().__init__(lineup, sample, form)
        self.model = model
        self.selects = selects
        self.rivals = [model.key]

    def _fit_rivals(self, pool: PoolNetwork, X: FloatArray, y: FloatArray, seed: int) -> list[Any]:
        built = build(self.model)
        if self.selects:
            return pool.fit_each([as_selector(built, seed)], X, y)
        return [_Iterated(seeded_clone(built, seed), X, y)]

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        with without_exit():
            super().specify(past, horizons, seed)

    def refit(self, past: Past) -> None:
        with without_exit():
            super().refit(past)

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        with without_exit():
            return super().forecast(past, seed)


class _Iterated:
    """A fitted regressor with a network's methods. It gets copies, since the AR shares its rows."""

    def __init__(self, regressor: Any, X: FloatArray, y: FloatArray) -> None:
        if getattr(regressor, "sequential", False):
            raise ValueError("a recurrent network cannot be iterated")
        self.regressor = regressor
        regressor.fit(X.copy(), y.copy())

    def refit(self, X: FloatArray, y: FloatArray) -> None:
        refit(self.regressor, X.copy(), y.copy())

    def predict(self, X: FloatArray) -> FloatArray:
        values = self._unchecked(X)
        if not np.isfinite(values).all():
            raise ValueError(NOT_FINITE)
        return values

    def _unchecked(self, X: FloatArray) -> FloatArray:
        return np.asarray(self.regressor.predict(X.copy()), dtype=float).reshape(len(X))

    def iterate(self, latest: FloatArray, shocks: FloatArray) -> FloatArray:
        """Each step's mean over the paths. One that overflows has exploded, and is filtered."""
        means = np.full(len(shocks), np.inf)
        state = np.tile(latest, (shocks.shape[1], 1))
        for step, shock in enumerate(shocks):
            with np.errstate(over="ignore", invalid="ignore"):
                expected = self._unchecked(state)
                if not np.isfinite(expected + shock).all():
                    break
                means[step] = expected.mean()
            state = np.column_stack([expected + shock, state[:, :-1]])
        return means
