"""Small dense linear algebra.

Kernels hold a design matrix transposed, as `columns[j, t]`, so that each regressor is contiguous.
"""

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.jit import kernel

# A column is dropped when less than this share of its length is new.
_COLLINEAR = 1e-10


@kernel
def dot(a: FloatArray, b: FloatArray) -> float:
    """a'b."""
    total = 0.0
    for t in range(a.size):
        total += a[t] * b[t]
    return total


@kernel
def cholesky_solve(matrix: FloatArray, right: FloatArray) -> bool:
    """Overwrite `right` with the solution and the lower triangle of `matrix` with its factor.

    Returns False if the matrix is not positive definite.
    """
    p = right.size
    for i in range(p):
        for j in range(i + 1):
            rest = matrix[i, j]
            for k in range(j):
                rest -= matrix[i, k] * matrix[j, k]
            if j < i:
                matrix[i, j] = rest / matrix[j, j]
            elif rest > 0.0:
                matrix[i, i] = np.sqrt(rest)
            else:
                return False
        rest = right[i]
        for k in range(i):
            rest -= matrix[i, k] * right[k]
        right[i] = rest / matrix[i, i]
    for i in range(p - 1, -1, -1):
        solved = right[i] / matrix[i, i]
        right[i] = solved
        for k in range(i):
            right[k] -= matrix[i, k] * solved
    return True


@kernel
def least_squares(columns: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Coefficients and residuals of y on the rows of `columns`; no intercept is added.

    Modified Gram-Schmidt on [X y], which is backward stable (Bjorck 1967). A column that the
    earlier ones span gets a coefficient of zero.
    """
    p, n = columns.shape
    q = np.empty((p + 1, n))
    for t in range(n):
        q[p, t] = y[t]
    for j in range(p):
        for t in range(n):
            q[j, t] = columns[j, t]
    loadings = np.zeros((p, p + 1))
    for j in range(p):
        length = dot(q[j], q[j])
        if not length > _COLLINEAR**2 * dot(columns[j], columns[j]):
            continue
        for k in range(j + 1, p + 1):
            loading = dot(q[j], q[k]) / length
            loadings[j, k] = loading
            basis, other = q[j], q[k]
            for t in range(n):
                other[t] -= loading * basis[t]
    coefficients = np.zeros(p)
    for j in range(p - 1, -1, -1):
        rest = loadings[j, p]
        for k in range(j + 1, p):
            rest -= loadings[j, k] * coefficients[k]
        coefficients[j] = rest
    errors = np.empty(n)
    for t in range(n):
        errors[t] = q[p, t]
    return coefficients, errors
