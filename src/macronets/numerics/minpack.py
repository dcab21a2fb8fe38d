"""Least squares for `perceptron` by MINPACK's LMDER, on errors that are rotated into a few rows.

LMDER spends most of its time on factoring a Jacobian with a row for each observation. Its steps
depend only on the lengths of the errors e and of the Jacobian's columns, and on the angles between
them, which a rotation keeps. So it is given the triangular factor R of [e J] = QR in their place.
The errors are then their own length followed by zeros, and there is one row more than weights.

When a column is nearly a combination of others, SciPy's C version of QRFAC reads one number past
its end. After the last column that is whatever lies in memory, so the same fit could end elsewhere
in another run. A guard therefore comes last: an idle weight, with a row of its own and the least
slope there is. Pivoting leaves it in place, and it changes no step of the others.
"""

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics import perceptron
from macronets.numerics.jit import kernel
from macronets.numerics.linalg import dot
from macronets.numerics.normal_equations import cross_products, workspace
from macronets.numerics.perceptron import Problem

# Cholesky's factor has lost all but four digits once so little of a column's square is new.
_LEAST_PIVOT = 1e-12
_GUARDS_SLOPE = float(np.finfo(float).tiny)  # at zero, LMDER would take every Jacobian for singular


@kernel
def cholesky_factor(gram: FloatArray, lower: FloatArray) -> bool:
    """Write R' from the upper triangle of R'R. Returns False if that is too near to singular."""
    for i in range(len(lower)):
        for j in range(i + 1):
            rest = gram[j, i]
            for k in range(j):
                rest -= lower[i, k] * lower[j, k]
            if j < i:
                lower[i, j] = rest / lower[j, j]
            elif rest > _LEAST_PIVOT * gram[i, i]:
                lower[i, i] = np.sqrt(rest)
            else:
                return False
    return True


@kernel
def gram_schmidt_factor(rows: FloatArray, lower: FloatArray) -> None:
    """Write R' by modified Gram-Schmidt, which is slower and stable. It overwrites `rows`."""
    for j in range(len(lower)):
        basis = rows[j]
        length = np.sqrt(dot(basis, basis))
        lower[j, j] = length
        shrink = 1.0 / length if length > 0.0 else 0.0
        for t in range(basis.size):
            basis[t] *= shrink
        for i in range(j + 1, len(lower)):
            other = rows[i]
            loading = dot(basis, other)
            lower[i, j] = loading
            for t in range(basis.size):
                other[t] -= loading * basis[t]


@kernel
def _unpacked(packed: FloatArray, units: int, n: int) -> Problem:
    """From rows of inputs, activations, context and the target. A tuple is slow to pass in."""
    inputs = len(packed) - 2 * units - 1
    hidden = packed[inputs : inputs + units]
    context = packed[inputs + units : -1]
    return packed[:inputs], packed[-1, :n], hidden, context, np.empty((0, 0), np.float32)


@kernel
def _rotated_errors(
    theta: FloatArray, packed: FloatArray, units: int, n: int, rows: FloatArray
) -> FloatArray:
    """The rotated f - y, and the guard's zero. It leaves y - f in the first of the `rows`."""
    perceptron.residuals(theta, _unpacked(packed, units, n), rows[0])
    rotated = np.zeros(theta.size + 2)
    rotated[0] = -np.sqrt(dot(rows[0], rows[0]))
    return rotated


@kernel
def _rotated_jacobian(
    theta: FloatArray, packed: FloatArray, units: int, n: int, rows: FloatArray, gram: FloatArray
) -> FloatArray:
    """The rotated df / dtheta, with a row for each weight. It follows `_rotated_errors`."""
    perceptron.jacobian(theta, _unpacked(packed, units, n), rows[1:])
    cross_products(rows, gram)
    lower = np.zeros((theta.size + 1, theta.size + 1))
    if not cholesky_factor(gram, lower):
        gram_schmidt_factor(rows, lower)
    return lower[1:]


def fit(
    theta: FloatArray,
    columns: FloatArray,
    y: FloatArray,
    context: FloatArray,
    max_iter: int,
    tol: float,
) -> tuple[FloatArray, int]:
    """The estimates that LMDER reaches from theta, and the number of its Jacobians."""
    from scipy.optimize import leastsq

    units, n = context.shape
    packed = perceptron.padded(np.vstack([columns, np.zeros_like(context), context, y]))
    rows, gram, _, _ = workspace(len(theta), packed.shape[1])
    evaluated_at = b""
    guarded = np.zeros((len(theta) + 1, len(theta) + 2))
    guarded[-1, -1] = _GUARDS_SLOPE

    def errors(trial: FloatArray) -> FloatArray:
        nonlocal evaluated_at
        evaluated_at = trial.tobytes()
        return _rotated_errors(trial[:-1], packed, units, n, rows)

    def derivatives(trial: FloatArray) -> FloatArray:
        nonlocal evaluated_at
        if trial.tobytes() != evaluated_at:
            errors(trial)
        evaluated_at = b""  # the factoring may overwrite the errors
        jacobian = guarded.copy()
        jacobian[:-1, :-1] = _rotated_jacobian(trial[:-1], packed, units, n, rows, gram)
        return jacobian

    with np.errstate(all="ignore"):  # in SciPy's covariance of the estimates, which is unused
        estimates, _, counts, *_ = leastsq(
            errors,
            np.append(theta, 0.0),
            Dfun=derivatives,
            full_output=True,
            col_deriv=True,
            ftol=tol,
            xtol=tol,
            maxfev=max_iter + 1,
        )
    return estimates[:-1], int(counts["njev"])
