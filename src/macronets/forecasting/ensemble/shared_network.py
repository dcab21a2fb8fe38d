"""A small network that many series share, trained by AdamW (Loshchilov and Hutter 2019)."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray

HIDDEN_UNITS = 32
HUBER = 2.0
BATCH = 128
_MEMBERS = 5
_RATE = 0.005
_WEIGHT_DECAY = 0.1
# Adam's beta 1 and beta 2 are one less these, as Kingma and Ba (2015) propose.
_MEAN_RATE = 0.1
_SQUARE_RATE = 0.001


class Network(NamedTuple):
    """The mean of several f(x) = [x, 1, relu([x, 1] inner)] outer, with an output a horizon.

    A forecast is (f(x) - f(-x)) / 2, where only the signed inputs change sign: a falling series
    is the mirror image of a rising one. Without hidden units the network is linear.
    """

    inner: NDArray[np.floating[Any]]
    outer: NDArray[np.floating[Any]]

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
    start: Network | None = None,
) -> Network:
    """The rate falls to zero along a line, and half of each batch has its signs reversed."""
    rng = np.random.default_rng(seed)
    x = np.column_stack([signed, unsigned, np.ones(len(signed))]).astype(np.float32)
    y = targets.astype(np.float32)
    inputs, half = x.shape[1], BATCH // 2
    inner = rng.normal(0, inputs**-0.5, (_MEMBERS, inputs, hidden_units))
    outer = np.zeros((_MEMBERS, inputs + hidden_units, y.shape[1]))
    network = Network(*(weights.astype(np.float32) for weights in start or (inner, outer)))
    moments = [(np.zeros_like(weights), np.zeros_like(weights)) for weights in network]
    for step in range(1, steps + 1):
        rows = rng.integers(len(x), size=(_MEMBERS, BATCH))
        batch, wanted = x[rows], y[rows]
        batch[:, :half, : signed.shape[1]] *= -1
        wanted[:, :half] *= -1
        rate = _RATE * (1 - (step - 1) / steps)
        unbiased = rate * (1 - (1 - _SQUARE_RATE) ** step) ** 0.5 / (1 - (1 - _MEAN_RATE) ** step)
        slopes = gradients(network, batch, wanted)
        for weights, slope, (mean, square) in zip(network, slopes, moments, strict=True):
            mean += _MEAN_RATE * (slope - mean)
            square += _SQUARE_RATE * (slope * slope - square)
            weights *= 1 - rate * _WEIGHT_DECAY
            weights -= unbiased * mean / (np.sqrt(square) + 1e-9)
    return Network(*(weights.astype(float) for weights in network))
