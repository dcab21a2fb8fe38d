"""Adam with decoupled weight decay (Loshchilov and Hutter 2019)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Weights = NDArray[np.floating[Any]]

_WEIGHT_DECAY = 0.1
# Adam's beta 1 and beta 2 are one less these, as Kingma and Ba (2015) propose.
_MEAN_RATE = 0.1
_SQUARE_RATE = 0.001
# A dead unit's moments decay into denormal numbers, on which processors are very slow.
_NEGLIGIBLE = 1e-25
_STEPS_BETWEEN_FLUSHES = 100


class AdamW:
    """Changes the arrays of `weights` in place."""

    def __init__(self, weights: Sequence[Weights]) -> None:
        self._weights = weights
        self._means = [np.zeros_like(part) for part in weights]
        self._squares = [np.zeros_like(part) for part in weights]
        self._steps = 0

    def step(self, slopes: Sequence[Weights], rate: float) -> None:
        """Move against the gradient, which has an array for each of the weights'."""
        self._steps += 1
        step = self._steps
        unbiased = rate * (1 - (1 - _SQUARE_RATE) ** step) ** 0.5 / (1 - (1 - _MEAN_RATE) ** step)
        parts = zip(self._weights, slopes, self._means, self._squares, strict=True)
        for weights, slope, mean, square in parts:
            mean += _MEAN_RATE * (slope - mean)
            square += _SQUARE_RATE * (slope * slope - square)
            weights *= 1 - rate * _WEIGHT_DECAY
            weights -= unbiased * mean / (np.sqrt(square) + 1e-9)
        if step % _STEPS_BETWEEN_FLUSHES == 0:
            for moment in (*self._means, *self._squares):
                moment[np.abs(moment) < _NEGLIGIBLE] = 0
