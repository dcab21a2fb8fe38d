"""The 0.632 bootstrap (Efron 1983; McNelis and McAdam 2005, Table II)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from macronets.arrays import FloatArray
from macronets.checks import require_at_least
from macronets.cloning import seeded_clone
from macronets.errors import InputError
from macronets.seeds import derive_seed
from macronets.statistics.result import unusable

_WEIGHT = 0.632  # the chance that a given row is in a resample, as n grows


@dataclass(frozen=True)
class BootstrapError:
    """Mean squared errors: in the whole sample, and on the rows that each resample left out."""

    in_sample: float
    out_of_bag: FloatArray

    @property
    def estimate(self) -> float:
        """0.368 of the in-sample error and 0.632 of the mean out-of-bag error."""
        return (1 - _WEIGHT) * self.in_sample + _WEIGHT * float(self.out_of_bag.mean())


def bootstrap_632(
    estimator: Any, X: ArrayLike, y: ArrayLike, *, draws: int = 100, seed: int = 0
) -> BootstrapError:
    """Estimate any regressor's mean squared error on new rows.

    Rows are resampled as if independent. Where neighbouring rows overlap, as they do for
    multi-step forecasts, the estimate is too low, and the more so for a flexible model.

    Parameters
    ----------
    estimator
        It is copied and fitted `draws + 1` times.
    seed
        Fixes the resamples, which are the same for every estimator, and seeds each fit.
    """
    require_at_least(1, draws=draws)
    inputs = np.asarray(X, dtype=float)
    target = np.asarray(y, dtype=float)
    if inputs.ndim != 2 or target.shape != inputs.shape[:1]:
        raise InputError(f"X needs a row for each value of y, not {inputs.shape}, {target.shape}")
    if reason := unusable(inputs, target):
        raise InputError(f"the bootstrap cannot be run, as {reason}")
    if getattr(estimator, "sequential", False):
        raise InputError("a recurrent network needs its rows in order, so they cannot be resampled")

    def error(fitted: Any, tested: Any, key: object) -> float:
        model = seeded_clone(estimator, derive_seed(seed, key))
        model.fit(inputs[fitted], target[fitted])
        return float(np.mean((target[tested] - model.predict(inputs[tested])) ** 2))

    n = len(target)
    rng = np.random.default_rng(seed)
    out_of_bag: list[float] = []
    while len(out_of_bag) < draws:
        drawn = rng.integers(n, size=n)
        left_out = np.bincount(drawn, minlength=n) == 0
        if left_out.any():
            out_of_bag.append(error(drawn, left_out, len(out_of_bag)))
    return BootstrapError(error(slice(None), slice(None), "all"), np.array(out_of_bag))
