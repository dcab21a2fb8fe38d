"""How the pretrained networks are made, from simulated series and fixed seeds."""

from collections.abc import Callable
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.ensemble.adamw import Weights
from macronets.forecasting.ensemble.pretrained import array_name, signed_inputs
from macronets.forecasting.ensemble.quantile_network import train
from macronets.forecasting.ensemble.simulators import cyclical, economic, structural
from macronets.forecasting.preprocessing.sample import MONTHLY, QUARTERLY, SLOW, Pace, Sample

Simulator = Callable[[int, np.random.Generator], FloatArray]

# They take turns, each for so many series.
SIMULATORS: dict[Simulator, int] = {structural: 4, economic: 4, cyclical: 1}
HIDDEN_UNITS = (128, 128)
_MOST_ROWS = 60  # of one series: neighbouring rows tell the same story


class Recipe(NamedTuple):
    """`year` is the periods in a simulated year, and `series` counts the simulated series."""

    pace: Pace
    year: int
    horizon: int
    series: int = 9000
    steps: int = 10_000


RECIPES = (
    Recipe(MONTHLY, year=12, horizon=24),
    Recipe(QUARTERLY, year=4, horizon=8),
    Recipe(SLOW, year=1, horizon=6),
)


def arrays_of(recipe: Recipe, seed: int = 0) -> dict[str, Weights]:
    """The weights of a network and of its linear twin, by their names in the file."""
    signed, unsigned, targets = examples(recipe, seed)
    arrays = {}
    for linear in (False, True):
        hidden_units = () if linear else HIDDEN_UNITS
        network = train(signed, unsigned, targets, recipe.steps, hidden_units, seed)
        for place, part in enumerate(network.parts()):
            arrays[array_name(recipe.pace, linear, place)] = part.astype(np.float16)
    return arrays


def examples(recipe: Recipe, seed: int) -> list[FloatArray]:
    """Signed inputs, unsigned inputs and targets, from series that are prepared as a user's are."""
    rng, parts = np.random.default_rng(seed), []
    turns = [simulator for simulator, count in SIMULATORS.items() for _ in range(count)]
    for simulator in islice(cycle(turns), recipe.series):
        sample = Sample.of(simulator(recipe.year, rng), recipe.pace, recipe.year)
        targets = sample.targets(recipe.horizon)
        rows = rng.permutation(np.flatnonzero(~np.isnan(targets[:, 0])))[:_MOST_ROWS]
        parts.append((signed_inputs(sample)[rows], sample.unsigned[rows], targets[rows]))
    return [np.vstack(part) for part in zip(*parts, strict=True)]
