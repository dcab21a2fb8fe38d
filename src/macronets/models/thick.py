"""Thick models: trimmed means of many forecasts (Granger and Jeon 2004)."""

from collections import Counter
from collections.abc import Sequence
from copy import copy
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from macronets.arrays import FloatArray
from macronets.checks import require_at_least, require_one_of
from macronets.cloning import seeded_clone
from macronets.errors import InputError
from macronets.models.base import Details, Regressor, refit
from macronets.models.genetic_network import GeneticNetwork, Scaled, outputs
from macronets.models.linear import LeastSquares
from macronets.models.scaling import SCALINGS
from macronets.seeds import derive_seed


class _Ensemble(Regressor):
    """Fits the members that a subclass names, and trims their predictions row by row."""

    trim: float

    def _members(self) -> list[Any]:
        raise NotImplementedError

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        if not 0 <= self.trim < 0.5:
            raise InputError(f"trim must be at least 0 and below 0.5, not {self.trim!r}")
        self.estimators_ = self._members()
        self._train(X, y)
        count = len(self.estimators_)
        self.trimmed_ = min(int(self.trim * count + 1e-9), (count - 1) // 2)
        sizes = [getattr(member, "n_parameters_", X.shape[1] + 1) for member in self.estimators_]
        self.n_parameters_ = sum(sizes) / count

    def _train(self, X: FloatArray, y: FloatArray) -> None:
        for member in self.estimators_:
            member.fit(X, y)

    def _refit(self, X: FloatArray, y: FloatArray) -> None:
        for member in self.estimators_:
            refit(member, X, y)

    def predict_members(self, X: ArrayLike) -> FloatArray:
        """Every member's prediction: a row for each row of X, and a column for each member."""
        return self._each(self._checked_rows(X))

    def _each(self, X: FloatArray) -> FloatArray:
        return np.column_stack([member.predict(X) for member in self.estimators_])

    def _predict(self, X: FloatArray) -> FloatArray:
        ranked = np.sort(self._each(X), axis=1)
        kept = ranked[:, self.trimmed_ : ranked.shape[1] - self.trimmed_]
        # NaN sorts last, and trimming must not hide a member that failed.
        return np.where(np.isnan(ranked[:, -1]), np.nan, kept.mean(axis=1))

    def details(self, X: FloatArray) -> Details:
        """The mean and the standard deviation (divisor n) of all the members' forecasts."""
        forecasts = self._each(X)[-1]
        return {"members_mean": float(forecasts.mean()), "members_sd": float(forecasts.std())}

    def _describe(self, member: Any) -> str:
        return type(member).__name__

    def _facts(self) -> dict[str, object]:
        kinds = sorted(Counter(map(self._describe, self.estimators_)).items())
        return {
            "members": "\n".join(f"{count} x {kind}" for kind, count in kinds),
            "dropped at each end": self.trimmed_,
        }


class TrimmedMean(_Ensemble):
    """The trimmed mean of the predictions of any regressors.

    Parameters
    ----------
    estimators
        Any scikit-learn regressors, which are copied. By default, least squares and one
        `GeneticNetwork` for each scaling.
    trim
        The share of the members dropped at each end, rounded down to a whole number of them.
    random_state
        If given, each member gets a seed of its own from it, so that repeats of one regressor
        differ. Otherwise the members keep their seeds.

    Attributes
    ----------
    estimators_, trimmed_
        The fitted members, and how many are dropped at each end.
    n_parameters_
        The members' average.
    """

    def __init__(
        self,
        estimators: Sequence[Any] | None = None,
        trim: float = 0.05,
        random_state: int | None = None,
    ) -> None:
        self.estimators = estimators
        self.trim = trim
        self.random_state = random_state

    @property
    def sequential(self) -> bool:
        """Whether a member carries a state from row to row."""
        return any(getattr(member, "sequential", False) for member in self.estimators or ())

    def _members(self) -> list[Any]:
        given, seed = self.estimators, self.random_state
        if given is None:
            given = [LeastSquares(), *(GeneticNetwork(scaling=name) for name in SCALINGS)]
        listed = isinstance(given, list | tuple) and len(given) > 0
        if not listed or not all(hasattr(member, "predict") for member in given):
            raise InputError(f"estimators must be a list of one or more regressors, not {given!r}")
        return [
            seeded_clone(member, None if seed is None else derive_seed(seed, place))
            for place, member in enumerate(given)
        ]


class ThickModel(_Ensemble):
    """The trimmed mean of networks of random design (McNelis and McAdam 2005, section 3.3).

    Each member is a `GeneticNetwork`. Its number of units, its scaling and whether it has jump
    connections are drawn independently, with equal chances.

    Parameters
    ----------
    networks
        The number of members.
    units, scalings
        The values to draw from.
    trim
        The share of the members dropped at each end, rounded down to a whole number of them.
    petersohn_bounds, population, generations, crossover, max_iter, tol
        As for `GeneticNetwork`.
    random_state
        Seeds the designs and the searches.
    choose_scaling
        Give every network the one of `scalings` that fits best in sample. Each is tried on the same
        first networks, as many as would otherwise have drawn it, and judged by their mean forecast.
    residuals
        Fit the networks to the residuals of least squares, and add that model to each. They then
        start from the linear fit, which a search from random weights may never reach.

    Attributes
    ----------
    estimators_, trimmed_
        The fitted networks, and how many are dropped at each end.
    linear_
        The least-squares fit under `residuals`, and otherwise None.
    n_parameters_, n_iter_
        The members' average size, and the most BFGS steps that any took.
    """

    # For pickles that lack them.
    choose_scaling, residuals = False, False
    linear_: LeastSquares | None = None

    def __init__(
        self,
        networks: int = 20,
        units: Sequence[int] = (1, 2, 3),
        scalings: Sequence[str] = SCALINGS,
        trim: float = 0.05,
        petersohn_bounds: tuple[float, float] = (0.1, 0.9),
        population: int = 50,
        generations: int = 100,
        crossover: float = 0.9,
        max_iter: int = 100,
        tol: float = 1e-8,
        random_state: int | None = None,
        choose_scaling: bool = False,
        residuals: bool = False,
    ) -> None:
        self.networks = networks
        self.units = units
        self.scalings = scalings
        self.trim = trim
        self.petersohn_bounds = petersohn_bounds
        self.population = population
        self.generations = generations
        self.crossover = crossover
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state
        self.choose_scaling = choose_scaling
        self.residuals = residuals

    @property
    def n_iter_(self) -> int:
        return int(max(network.n_iter_ for network in self.estimators_))

    def _members(self) -> list[Any]:
        require_at_least(1, networks=self.networks)
        require_one_of((True, False), choose_scaling=self.choose_scaling, residuals=self.residuals)
        for name, values in (("units", self.units), ("scalings", self.scalings)):
            if np.ndim(values) != 1 or len(values) == 0:
                raise InputError(f"{name} must list one or more values to draw, not {values!r}")
        for units in self.units:
            require_at_least(1, units=units)
        for scaling in self.scalings:
            require_one_of(SCALINGS, scalings=scaling)
        shared = ("petersohn_bounds", "population", "generations", "crossover", "max_iter", "tol")
        estimation = {name: getattr(self, name) for name in shared}
        counts = (len(self.units), 2, len(self.scalings), 2**32)
        draws = np.random.default_rng(self.random_state).integers(counts, size=(self.networks, 4))
        return [
            GeneticNetwork(
                self.units[size], bool(jump), self.scalings[kind], random_state=seed, **estimation
            )
            for size, jump, kind, seed in draws.tolist()
        ]

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        super()._fit(X, y)
        self.n_parameters_ += self.linear_.n_parameters_ if self.linear_ else 0

    def _train(self, X: FloatArray, y: FloatArray) -> None:
        trials = max(self.networks // len(self.scalings), 1) if self.choose_scaling else 0
        self._estimate(X, y, trials)

    def _refit(self, X: FloatArray, y: FloatArray) -> None:
        self._estimate(X, y, trials=0)

    def _estimate(self, X: FloatArray, y: FloatArray, trials: int) -> None:
        """Fit the networks, of which the first `trials` choose the scaling."""
        self.linear_ = LeastSquares().fit(X, y) if self.residuals else None
        target = y - self.linear_.predict(X) if self.linear_ else y
        scaled = cache(lambda name: Scaled.of(X, target, name, self.petersohn_bounds))

        def fitted(networks: list[GeneticNetwork], scaling: str = "") -> list[GeneticNetwork]:
            copies = list(map(copy, networks))
            for network in copies:
                network.scaling = scaling or network.scaling
                network.fit_scaled(scaled(network.scaling))
            return copies

        def error(networks: list[GeneticNetwork]) -> float:
            return float(np.sum((target - outputs(networks, X).mean(axis=1)) ** 2))

        first, rest = self.estimators_[:trials], self.estimators_[trials:]
        best = min((fitted(first, name) for name in self.scalings), key=error) if first else []
        self.estimators_ = best + fitted(rest, best[0].scaling if best else "")

    def _each(self, X: FloatArray) -> FloatArray:
        each = outputs(self.estimators_, X)
        return each + self.linear_.predict(X)[:, None] if self.linear_ else each

    def _facts(self) -> dict[str, object]:
        return super()._facts() | ({"fitted to": "least-squares residuals"} if self.linear_ else {})

    def _describe(self, member: Any) -> str:
        kind = "jump" if member.jump else "feedforward"
        return f"{member.units}-unit {kind} network, {member.scaling} scaling"
