"""The small network that the series of a panel share, and its training."""

from typing import Any, NamedTuple

import numpy as np

from macronets.arrays import FloatArray
from macronets.forecasting.ensemble.adamw import AdamW, Weights

HIDDEN_UNITS = 32
HUBER = 2.0
BATCH = 128
_MEMBERS = 5
_RATE = 0.005


class Network(NamedTuple):
    """The mean of several f(x) = [x, 1, relu([x, 1] inner)] outer, with an output a horizon.

    A forecast is (f(x) - f(-x)) / 2, where only the signed inputs change sign: a falling series
    is the mirror image of a rising one. Without hidden units the network is linear.
    """

    inner: Weights
    outer: Weights

    def predict(self, signed: FloatArray, unsigned: FloatArray) -> FloatArray:
        """A row of scaled changes for each row of inputs."""
        count, inputs = signed.shape[1], self.inner.shape[1]
        inner = np.hstack(list(self.inner))
        odd, even = signed @ inner[:count], unsigned @ inner[count:-1] + inner[-1]
        hidden = (np.maximum(even + odd, 0) - np.maximum(even - odd, 0)) / 2
        linear = signed @ self.outer[:, :count].mean(axis=0)
        outer = np.vstack(list(self.outer[:, inputs:])) / len(self.outer)
        return np.asarray(linear + hidden @ outer)


def gradients(network: Network, x: Any, targets: Any) -> tuple[Any, Any]:
    """Of each member's Huber loss on its own batch, a mean over rows and horizons.

    x ends with a column of ones. A missing target adds nothing.
    """
    hidden = np.maximum(x @ network.inner, 0)
    layer = np.concatenate([x, hidden], axis=2)
    slope = (layer @ network.outer - targets).clip(-HUBER, HUBER)
    slope[np.isnan(slope)] = 0
    slope /= slope[0].size
    back = slope @ network.outer[:, x.shape[2] :].mT
    back *= hidden > 0
    return x.mT @ back, layer.mT @ slope


def train(
    signed: FloatArray,
    unsigned: FloatArray,
    targets: FloatArray,
    steps: int,
    hidden_units: int = HIDDEN_UNITS,
    seed: int = 0,
) -> Network:
    """The rate falls to zero along a line, and half of each batch has its signs reversed."""
    rng = np.random.default_rng(seed)
    x = np.column_stack([signed, unsigned, np.ones(len(signed))]).astype(np.float32)
    y = targets.astype(np.float32)
    inputs, half = x.shape[1], BATCH // 2
    inner = rng.normal(0, inputs**-0.5, (_MEMBERS, inputs, hidden_units))
    outer = np.zeros((_MEMBERS, inputs + hidden_units, y.shape[1]))
    network = Network(inner.astype(np.float32), outer.astype(np.float32))
    optimiser = AdamW(network)
    for step in range(steps):
        rows = rng.integers(len(x), size=(_MEMBERS, BATCH))
        batch, wanted = x[rows], y[rows]
        batch[:, :half, : signed.shape[1]] *= -1
        wanted[:, :half] *= -1
        optimiser.step(gradients(network, batch, wanted), _RATE * (1 - step / steps))
    return Network(*(weights.astype(float) for weights in network))
