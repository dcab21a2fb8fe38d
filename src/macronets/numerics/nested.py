"""A sequence of nested regressions: growing it, and cross-validating every size at once."""

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.numerics.jit import inlined, kernel
from macronets.numerics.linalg import dot

# A column adds nothing when less than this share of its length is new.
COLLINEAR = 1e-9


@kernel
def extend_basis(basis: FloatArray, size: int) -> bool:
    """Make row `size` orthonormal to the rows before it, or zero if they span it.

    The second Gram-Schmidt pass restores the orthogonality that collinearity costs the first.
    """
    new = basis[size]
    before = dot(new, new)
    for _ in range(2):
        for j in range(size):
            loading = dot(basis[j], new)
            for t in range(new.size):
                new[t] -= loading * basis[j, t]
    after = dot(new, new)
    independent = after > COLLINEAR**2 * before
    scale = 1.0 / np.sqrt(after) if independent else 0.0
    for t in range(new.size):
        new[t] *= scale
    return independent


@inlined
def _running_products(basis: FloatArray) -> FloatArray:
    """Entry t holds the lower triangle of the cross-products of the first t observations."""
    k, n = basis.shape
    running = np.zeros((n + 1, k, k))
    for t in range(n):
        for i in range(k):
            for j in range(i + 1):
                running[t + 1, i, j] = running[t, i, j] + basis[i, t] * basis[j, t]
    return running


@kernel
def validation_losses(basis: FloatArray, splits: IntArray) -> FloatArray:
    """The held-out sum of squared errors of the last row of `basis` on its first 1, 2, ... rows.

    A row (a, b, c, d) of `splits` estimates without observations a to d - 1, and validates on b to
    c - 1. Eliminating a regressor from the training cross-products, and making the same
    substitution in the validation ones, leaves the loss of that size in the last diagonal entry.
    """
    k, n = basis.shape
    running = _running_products(basis)
    losses, loadings = np.zeros(k - 1), np.zeros(k)
    train, held = np.zeros((k, k)), np.zeros((k, k))
    for s in range(splits.shape[0]):
        a, b, c, d = splits[s, 0], splits[s, 1], splits[s, 2], splits[s, 3]
        for i in range(k):
            for j in range(i + 1):
                train[i, j] = running[n, i, j] - running[d, i, j] + running[a, i, j]
                held[i, j] = running[c, i, j] - running[b, i, j]
        for m in range(k - 1):
            if train[m, m] > 1e-13:
                for i in range(m + 1, k):
                    loadings[i] = train[i, m] / train[m, m]
                    for j in range(m + 1, i + 1):
                        train[i, j] -= loadings[i] * train[j, m]
                        held[i, j] += loadings[i] * (loadings[j] * held[m, m] - held[j, m])
                        held[i, j] -= loadings[j] * held[i, m]
            losses[m] += held[k - 1, k - 1]
    return losses
