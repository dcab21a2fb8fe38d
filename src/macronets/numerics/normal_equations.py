"""Form and solve small normal equations.

At a few dozen parameters, BLAS and the compiler's own vectoriser spend most of their time on
set-up and on loop remainders. The two inner loops are therefore those of `vectors`.
"""

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray
from macronets.numerics.jit import kernel
from macronets.numerics.vectors import (
    BLOCK,
    LANES,
    TILE,
    eliminate_row,
    eliminate_tile,
    square_of_products,
    triangle_of_products,
)

SINGLE_LANES = 16  # rows of single precision are quickest at a multiple of this length


@kernel
def workspace(p: int, n: int) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    """`rows`, `gram`, `upper` and `scaled` for p regressors and a target, padded with zeros."""
    height = (p + BLOCK) // BLOCK * BLOCK
    width = (height + LANES - 1) // LANES * LANES
    square = (width, width)
    return np.zeros((height, n)), np.zeros(square), np.zeros(square), np.zeros((1, width))


@kernel
def cross_products(rows: NDArray[np.floating], gram: FloatArray) -> None:
    """Write the upper triangle of rows @ rows.T. `rows` are as many as in `workspace`.

    Single precision is twice as fast, and enough to steer a step that the loss then judges.
    """
    height, n = rows.shape
    if n < SINGLE_LANES:
        for i in range(height):
            for j in range(i, height):
                gram[i, j] = 0.0
                for t in range(n):
                    gram[i, j] += rows[i, t] * rows[j, t]
        return
    for i in range(0, height, BLOCK):
        triangle_of_products(rows, gram, i, i)
        for j in range(i + BLOCK, height, BLOCK):
            square_of_products(rows, gram, i, j)


@kernel
def solve_damped(
    gram: FloatArray,
    damping: float,
    scale: FloatArray,
    upper: FloatArray,
    scaled: FloatArray,
    solution: FloatArray,
) -> bool:
    """Solve (A + damping diag(scale)) x = b, where gram[:p, :p] is A and gram[:p, p] is b.

    This is the square-root-free Cholesky factorisation. Returns False if a pivot is not positive.
    """
    p = solution.size
    for i in range(p):
        for j in range(i - i % LANES, p + 1, LANES):
            if i % TILE:
                eliminate_row(upper, upper, scaled, i, j, i - i % TILE)
            else:
                eliminate_tile(gram, upper, scaled, i, j, 0)
        pivot = upper[i, i] + damping * scale[i]
        if not pivot > 0.0:
            return False
        scaled[0, i] = -1.0 / pivot
        solution[i] = upper[i, p]
    for i in range(p - 1, -1, -1):
        solution[i] = solved = -scaled[0, i] * solution[i]
        for k in range(i):
            solution[k] -= upper[k, i] * solved
    return True
