"""The networks of McNelis and McAdam (2005)."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from macronets.arrays import FloatArray
from macronets.checks import require_at_least, require_one_of
from macronets.errors import InputError
from macronets.models.base import Regressor
from macronets.models.scaling import Scaling, fit_scaling
from macronets.numerics.genetic import streams
from macronets.numerics.hybrid import refine, search
from macronets.numerics.perceptron import parameter_count, predict


class Scaled(NamedTuple):
    """A sample as the kernels take it, which networks of one scaling can share."""

    inputs: Scaling
    target: Scaling
    columns: FloatArray
    y: FloatArray

    @classmethod
    def of(cls, X: FloatArray, y: FloatArray, name: str, bounds: tuple[float, float]) -> Self:
        # Sorting brings a resample's repeated rows together, and the search scores them once.
        order = np.argsort(y, kind="stable")
        X, y = np.asfortranarray(X[order]), y[order]
        inputs, target = fit_scaling(name, X, bounds), fit_scaling(name, y, bounds)
        return cls(inputs, target, _rounded(inputs.apply(X).T), _rounded(target.apply(y)))


class GeneticNetwork(Regressor):
    """One layer of logistic units (eqs. 3-5), fitted by a genetic search and then BFGS.

    Parameters
    ----------
    units
        The number of hidden units.
    jump
        Whether the inputs also reach the output directly, so that the linear model is nested.
    scaling, petersohn_bounds
        "linear", "petersohn" or "dayhoff_deleo", for the inputs and the target alike, and the
        interval to which Petersohn's maps the sample.
    population, generations, crossover
        The genetic search: an even number of candidates, how long they evolve, and the probability
        that two parents are crossed.
    max_iter, tol
        BFGS stops after this many steps, or when five in a row each lower the sum of squares by
        less than the share `tol`.
    random_state
        Seeds the search.

    Attributes
    ----------
    theta_
        On the scaled data: the output's bias; each unit's output weight, bias and input weights;
        and the jump connections.
    history_, loss_
        The least sum of squares in each generation, and that after BFGS, on the scaled data.
    n_iter_
        The steps that BFGS took.
    """

    def __init__(
        self,
        units: int = 2,
        jump: bool = True,
        scaling: str = "linear",
        petersohn_bounds: tuple[float, float] = (0.1, 0.9),
        population: int = 50,
        generations: int = 100,
        crossover: float = 0.9,
        max_iter: int = 100,
        tol: float = 1e-8,
        random_state: int | None = None,
    ) -> None:
        self.units = units
        self.jump = jump
        self.scaling = scaling
        self.petersohn_bounds = petersohn_bounds
        self.population = population
        self.generations = generations
        self.crossover = crossover
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state

    def _check(self) -> None:
        require_at_least(1, units=self.units)
        require_at_least(2, population=self.population)
        require_at_least(0, generations=self.generations, max_iter=self.max_iter)
        require_one_of((True, False), jump=self.jump)
        if self.population % 2:
            raise InputError(f"population must be even, to breed in pairs, not {self.population}")
        for name, share in (("crossover", self.crossover), ("tol", self.tol)):
            if not 0 <= share <= 1:
                raise InputError(f"{name} must be between 0 and 1, not {share!r}")

    def _fit(self, X: FloatArray, y: FloatArray) -> None:
        self.fit_scaled(Scaled.of(X, y, self.scaling, self.petersohn_bounds))

    def fit_scaled(self, sample: Scaled) -> None:
        """`fit`, on a sample that has been checked and has this network's scaling."""
        self._check()
        self.input_scaling_, self.target_scaling_, columns, target = sample
        self.n_features_in_ = len(columns)
        units, state = int(self.units), streams(self.random_state)
        self.n_parameters_ = size = parameter_count(len(columns), units, self.jump)
        self.theta_ = np.empty(size)
        evolution = int(self.population), int(self.generations), float(self.crossover)
        self.history_ = search(self.theta_, columns, target, units, *evolution, state)
        self.loss_, self.n_iter_ = refine(
            self.theta_, columns, target, units, int(self.max_iter), float(self.tol)
        )
        self._units = units

    def _predict(self, X: FloatArray) -> FloatArray:
        return outputs([self], X)[:, 0]

    def _facts(self) -> dict[str, object]:
        return {
            "hidden units": self.units,
            "jump connections": self.jump,
            "scaling": self.scaling,
            "scaled SSR after the search": float(self.history_[-1]),
            "scaled SSR after BFGS": self.loss_,
            "BFGS steps": self.n_iter_,
        }


def outputs(networks: Sequence[GeneticNetwork], X: FloatArray) -> FloatArray:
    """A column for each network. Those that were fitted to one `Scaled` are scaled together."""
    groups, found = defaultdict(list), np.empty((len(X), len(networks)))
    for place, network in enumerate(networks):
        groups[id(network.input_scaling_), id(network.target_scaling_)].append(place)
    for places in groups.values():
        first, *_ = group = [networks[place] for place in places]
        columns = np.ascontiguousarray(first.input_scaling_.apply(X).T)
        scaled = [predict(network.theta_.copy(), columns, network._units) for network in group]
        found[:, places] = first.target_scaling_.invert(np.array(scaled)).T
    return found


def _rounded(scaled: FloatArray) -> FloatArray:
    """The values as the search sees them, so that BFGS minimises the same function.

    This also removes the last-digit traces of the data's units, which BFGS would magnify.
    """
    return np.ascontiguousarray(scaled.astype(np.float32), dtype=float)
