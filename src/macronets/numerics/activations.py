"""The logistic over a whole array."""

from macronets.arrays import FloatArray
from macronets.numerics.jit import kernel
from macronets.numerics.vectors import SQUASHED, logistic, squash_block


@kernel
def squash(values: FloatArray, bias: float) -> None:
    """Overwrite each of the contiguous values with logistic(value + bias).

    Each operation of the logistic waits for the last, so several vectors go through it abreast.
    """
    whole = values.size - values.size % SQUASHED
    for t in range(0, whole, SQUASHED):
        squash_block(values, t, bias)
    for t in range(whole, values.size):
        values[t] = logistic(values[t] + bias)
