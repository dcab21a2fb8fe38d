"""The pre-test of linearity. The paper does not name its test."""

import math
from itertools import combinations_with_replacement

import numpy as np
from scipy import linalg, special

from macronets.arrays import FloatArray

_NEGLIGIBLE = 1e-10  # a direction of X that is so much shorter than the longest is rounding
_COLLINEAR = 1e-12  # the same for the products' squared lengths


def linearity_p_value(X: FloatArray, y: FloatArray) -> float:
    """Teräsvirta, Lin and Granger's (1993) F test of all products of two and of three inputs.

    It is NaN where the rows are too few, or where a line fits exactly.
    """
    # The products of any basis of the inputs span the same space. The lags of a price level are
    # nearly collinear, and an orthogonal basis keeps their products apart.
    directions, lengths, _ = np.linalg.svd(X - X.mean(axis=0), full_matrices=False)
    basis = directions[:, lengths > _NEGLIGIBLE * lengths[0]]
    inputs = basis.shape[1]
    if not inputs or math.comb(inputs + 3, 3) >= len(y):
        return math.nan

    def unexplained(values: FloatArray) -> FloatArray:
        centred = values - values.mean(axis=0)
        return np.asarray(centred - basis @ (basis.T @ centred))

    residuals = unexplained(y)
    linear_ssr = float(residuals @ residuals)
    if linear_ssr <= _NEGLIGIBLE**2 * float(y @ y):
        return math.nan
    products = unexplained(_products(basis * math.sqrt(len(y))))
    squares, axes = linalg.eigh(products.T @ products)
    kept = squares > _COLLINEAR * squares[-1]
    explained = float(np.sum((residuals @ products @ axes[:, kept]) ** 2 / squares[kept]))
    added = int(kept.sum())
    freedom = len(y) - 1 - inputs - added
    return float(special.betainc(freedom / 2, added / 2, max(1 - explained / linear_ssr, 0.0)))


def _products(X: FloatArray) -> FloatArray:
    """A column for each product of two columns of X, and for each of three."""
    blocks = []
    for degree in (2, 3):
        factors = np.array(list(combinations_with_replacement(range(X.shape[1]), degree)))
        blocks.append(X.T[factors.T].prod(axis=0))
    return np.vstack(blocks).T
