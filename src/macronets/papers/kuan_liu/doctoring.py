"""Daily changes in which the truth is known: the placebo's, and those with a planted effect.

Each function draws from the seed alone, so that all currencies of a run get the same draw.
"""

from collections.abc import Sequence

import numpy as np

from macronets.arrays import FloatArray
from macronets.seeds import derive_seed

# The planted mean stops growing after a change of this many standard deviations.
_LARGEST_CAUSE = 2.0


def permuted_in_blocks(changes: FloatArray, test_days: Sequence[int], seed: int) -> FloatArray:
    """The changes in a random order, in which none crosses the start of a test period."""
    rng = np.random.default_rng(derive_seed(seed, "placebo"))
    # From the end, so that series of unequal length still share the order of their test days.
    blocks = np.split(changes[::-1], sorted(test_days))
    return np.concatenate([rng.permutation(block) for block in blocks])[::-1]


def with_random_signs(changes: FloatArray, seed: int) -> FloatArray:
    """Changes of the same sizes, whose mean is zero whatever came before."""
    rng = np.random.default_rng(derive_seed(seed, "planted"))
    return np.asarray(changes * rng.choice([-1.0, 1.0], len(changes)))


def with_planted_effect(shocks: FloatArray) -> FloatArray:
    """y_t = min(|y_(t-1)|, 2 s) - s + e_t, where s is the standard deviation of the shocks e."""
    spread = float(shocks.std())
    changes = shocks.copy()
    for day in range(1, len(changes)):
        cause = min(abs(changes[day - 1]), _LARGEST_CAUSE * spread)
        changes[day] += cause - spread
    return changes
