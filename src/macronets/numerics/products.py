"""Cross-products in tiles that stay in registers.

BLAS copies both factors before it multiplies, which costs as much as the product when one of them
has a few rows, and LLVM's own loops spend the short rows of a triangle on their remainders.
"""

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.jit import kernel
from macronets.numerics.vectors import LANES, TILE, subtract_from_tile


@kernel
def padded(rows: int, columns: int) -> FloatArray:
    """Zeros in whole tiles. An odd number of vectors a row spreads a column over the cache."""
    vectors = (columns + LANES - 1) // LANES | 1
    return np.zeros(((rows + TILE - 1) // TILE * TILE, vectors * LANES))


@kernel
def subtract_outer(table: FloatArray, size: int, factors: FloatArray, first: int, n: int) -> None:
    """Take factors[first : first + n]' factors[:n] from a lower triangle. Both are `padded`."""
    for i in range(0, size, TILE):
        for start in range(0, i + 1, LANES):
            subtract_from_tile(table, i, start, factors, first, i, n)


@kernel
def cross_products(a: FloatArray, b: FloatArray, out: FloatArray, lower: bool) -> None:
    """Write a b' to `out`, or at least its lower triangle. Each row of b leaves memory once."""
    last_a, last_b = len(a) - 1, len(b) - 1
    for j in range(0, len(b), 3):
        j1, j2 = min(j + 1, last_b), min(j + 2, last_b)
        for i in range(j if lower else 0, len(a), 3):
            i1, i2 = min(i + 1, last_a), min(i + 2, last_a)
            s00 = s01 = s02 = s10 = s11 = s12 = s20 = s21 = s22 = 0.0
            for t in range(a.shape[1]):
                x, y, z = b[j, t], b[j1, t], b[j2, t]
                s00, s01, s02 = s00 + a[i, t] * x, s01 + a[i, t] * y, s02 + a[i, t] * z
                s10, s11, s12 = s10 + a[i1, t] * x, s11 + a[i1, t] * y, s12 + a[i1, t] * z
                s20, s21, s22 = s20 + a[i2, t] * x, s21 + a[i2, t] * y, s22 + a[i2, t] * z
            out[i, j], out[i, j1], out[i, j2] = s00, s01, s02
            out[i1, j], out[i1, j1], out[i1, j2] = s10, s11, s12
            out[i2, j], out[i2, j1], out[i2, j2] = s20, s21, s22
