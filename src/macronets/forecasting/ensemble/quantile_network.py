"""A network that gives five quantiles at every horizon, trained under the pinball loss.

The loss is that of Koenker and Bassett (1978), and the design follows Taylor (2000).
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import special

from macronets.arrays import FloatArray
from macronets.forecasting.ensemble.adamw import AdamW, Weights

PROBABILITIES = np.array([0.025, 0.1, 0.5, 0.9, 0.975])  # symmetric about the median
MEDIAN = 2
_BATCH = 256
_RATE = 0.002
_WARM_UP_STEPS = 100


class QuantileNetwork(NamedTuple):
    """Layers of ReLU units, and a linear `skip` from the inputs that moves all quantiles alike.

    The last of `layers` has an output for each of PROBABILITIES and each horizon. If it is the only
    one, the network is linear.
    """

    layers: list[Weights]
    biases: list[Weights]
    skip: Weights

    def parts(self) -> list[Weights]:
        """Every array, in the order that `of` takes."""
        return [*self.layers, *self.biases, self.skip]

    @classmethod
    def of(cls, parts: Sequence[Weights]) -> "QuantileNetwork":
        """The network that has these `parts`."""
        depth = len(parts) // 2
        return cls(list(parts[:depth]), list(parts[depth:-1]), parts[-1])

    def forward(self, x: Weights) -> tuple[Weights, list[Weights]]:
        """The outputs by row, probability and horizon; and what enters each layer."""
        entering = [x]
        for layer, bias in zip(self.layers[:-1], self.biases[:-1], strict=True):
            entering.append(np.maximum(entering[-1] @ layer + bias, 0))
        outputs = entering[-1] @ self.layers[-1] + self.biases[-1]
        return outputs.reshape(len(x), len(PROBABILITIES), -1) + (x @ self.skip)[:, None], entering

    def quantiles(self, signed: FloatArray, unsigned: FloatArray) -> FloatArray:
        """By row, probability and horizon. A falling series is the mirror image of a rising one.

        Quantiles that cross are sorted (Chernozhukov, Fernandez-Val and Galichon 2010).
        """
        rising = self.forward(np.hstack([signed, unsigned]))[0]
        falling = self.forward(np.hstack([-signed, unsigned]))[0]
        return np.sort((rising - falling[:, ::-1]) / 2, axis=1).astype(float, copy=False)


def gradients(network: QuantileNetwork, x: Weights, targets: Weights) -> QuantileNetwork:
    """Of the pinball loss: a sum over the probabilities, and a mean over rows and horizons.

    A missing target adds nothing.
    """
    outputs, entering = network.forward(x)
    slope: Weights = (targets[:, None] < outputs) - PROBABILITIES[:, None].astype(x.dtype)
    slope *= ~np.isnan(targets[:, None])
    slope /= targets.size
    skip = x.T @ slope.sum(axis=1)
    slope = slope.reshape(len(x), -1)
    layers: list[Weights] = []
    biases: list[Weights] = []
    for layer, inputs in zip(network.layers[::-1], entering[::-1], strict=True):
        layers.append(inputs.T @ slope)
        biases.append(slope.sum(axis=0))
        if inputs is not x:
            slope = slope @ layer.T * (inputs > 0)
    return QuantileNetwork(layers[::-1], biases[::-1], skip)


def train(
    signed: FloatArray,
    unsigned: FloatArray,
    targets: FloatArray,
    steps: int,
    hidden_units: Sequence[int],
    seed: int = 0,
) -> QuantileNetwork:
    """The rate rises briefly and then falls to zero. Half of each batch has its signs reversed."""
    rng = np.random.default_rng(seed)
    x = np.hstack([signed, unsigned], dtype=np.float32)
    y = targets.astype(np.float32)
    network = _untrained(x.shape[1], hidden_units, y.shape[1], rng)
    optimiser = AdamW(network.parts())
    for step in range(steps):
        rows = rng.integers(len(x), size=_BATCH)
        batch, wanted = x[rows], y[rows]
        batch[::2, : signed.shape[1]] *= -1
        wanted[::2] *= -1
        rate = _RATE * min((step + 1) / _WARM_UP_STEPS, 1) * (1 - step / steps)
        optimiser.step(gradients(network, batch, wanted).parts(), rate)
    return network


def _untrained(
    inputs: int, hidden_units: Sequence[int], horizons: int, rng: np.random.Generator
) -> QuantileNetwork:
    """It forecasts no change, with the quantiles of a standard normal law."""
    sizes = [inputs, *hidden_units]
    layers = [rng.normal(0, fan_in**-0.5, (fan_in, units)) for fan_in, units in pairwise(sizes)]
    layers.append(np.zeros((sizes[-1], len(PROBABILITIES) * horizons)))
    biases = [np.zeros(units) for units in hidden_units]
    biases.append(np.repeat(special.ndtri(PROBABILITIES), horizons))
    parts = [*layers, *biases, np.zeros((inputs, horizons))]
    return QuantileNetwork.of([part.astype(np.float32) for part in parts])
