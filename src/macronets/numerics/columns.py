"""The scale of each column, and the one rule for a constant one."""

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray


def varying(values: FloatArray) -> NDArray[np.bool_]:
    """Whether each column moves by more than rounding error could move it."""
    columns = np.asfortranarray(values)  # NumPy is slow to reduce across short rows
    highest, lowest = columns.max(axis=0), columns.min(axis=0)
    return np.asarray(highest - lowest > 1e-13 * np.abs(highest))


def location_and_scale(values: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Column means and standard deviations. A constant column gets a scale of one."""
    mean = values.mean(axis=0, keepdims=True)
    sd = values.std(axis=0, mean=mean)
    return mean[0], np.where(varying(values) & (sd > 0), sd, 1.0)
