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


@kernel
def matrix_times_vector(matrix: FloatArray, vector: FloatArray, out: FloatArray) -> None:
    """Write matrix @ vector, for a matrix that is `padded`."""
    for i in range(0, len(matrix), 4):
        s0 = s1 = s2 = s3 = 0.0
        for k in range(vector.size):
            s0 += matrix[i, k] * vector[k]
            s1 += matrix[i + 1, k] * vector[k]
            s2 += matrix[i + 2, k] * vector[k]
            s3 += matrix[i + 3, k] * vector[k]
        out[i], out[i + 1], out[i + 2], out[i + 3] = s0, s1, s2, s3


@kernel
def weighted_sums(weights: FloatArray, rows: FloatArray, out: FloatArray, count: int) -> None:
    """Write the first `count` rows of weights @ rows, and one more if that number is odd.

    Four of the `rows` go into two sums in each pass, so there must be a multiple of four.
    """
    for j in range(0, count, 2):
        for t in range(rows.shape[1]):
            out[j, t] = 0.0
        for t in range(rows.shape[1]):
            out[j + 1, t] = 0.0
        for i in range(0, len(rows), 4):
            a0, a1, a2, a3 = weights[j, i], weights[j, i + 1], weights[j, i + 2], weights[j, i + 3]
            b0, b1 = weights[j + 1, i], weights[j + 1, i + 1]
            b2, b3 = weights[j + 1, i + 2], weights[j + 1, i + 3]
            for t in range(rows.shape[1]):
                x0, x1, x2, x3 = rows[i, t], rows[i + 1, t], rows[i + 2, t], rows[i + 3, t]
                out[j, t] += a0 * x0 + a1 * x1 + a2 * x2 + a3 * x3
                out[j + 1, t] += b0 * x0 + b1 * x1 + b2 * x2 + b3 * x3
