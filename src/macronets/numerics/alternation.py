"""The optimiser of Suarez-Farinas, Pedreira and Medeiros (2004, section 5.5).

A round is the regression of eq. 15 for the local models, then one Levenberg-Marquardt step in the
activation levels with those models held fixed. `psi` has a row (d, gamma, beta_1, beta_2) for each
pair. Unlike variable projection, the path depends on this parameterisation, which is the paper's.
"""

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.gates import covers
from macronets.numerics.jit import kernel
from macronets.numerics.linalg import dot
from macronets.numerics.normal_equations import cross_products, solve_damped, workspace
from macronets.numerics.vectors import logistic

_FIRST_DAMPING = 1e-2
_LEAST_DAMPING = 1e-12
_MOST_DAMPING = 1e12
_FACTOR = 10.0  # Marquardt's


@kernel
def _activate(psi: FloatArray, columns: FloatArray, least: float, state: FloatArray) -> bool:
    """Write each pair's projection, two logistics and level (eq. 3); whether psi is feasible."""
    d, n = columns.shape
    for i in range(psi.shape[0]):
        projection = state[i, 0]
        rising = state[i, 1]
        falling = state[i, 2]
        level = state[i, 3]
        gamma = psi[i, d]
        lower = psi[i, d + 1]
        upper = psi[i, d + 2]
        for t in range(n):
            projection[t] = 0.0
        for j in range(d):
            weight, column = psi[i, j], columns[j]
            for t in range(n):
                projection[t] += weight * column[t]
        for t in range(n):
            rising[t] = logistic(gamma * (projection[t] - lower))
        for t in range(n):
            falling[t] = logistic(gamma * (upper - projection[t]))
        for t in range(n):
            level[t] = rising[t] * falling[t]
        if not (gamma > 0.0 and lower < upper and covers(level, 2, least)):
            return False
        height = -np.expm1(-gamma * (upper - lower))
        for t in range(n):
            level[t] *= height
    return True


@kernel
def _errors(y: FloatArray, state: FloatArray, local: FloatArray, out: FloatArray) -> float:
    """Write y less the network's output, and return the sum of squares."""
    for t in range(y.size):
        out[t] = y[t]
    for i in range(local.shape[0]):
        level, model = state[i, 3], local[i]
        for t in range(y.size):
            out[t] -= level[t] * model[t]
    return dot(out, out)


@kernel
def _derivatives(
    psi: FloatArray, columns: FloatArray, state: FloatArray, local: FloatArray, out: FloatArray
) -> None:
    """Write the derivative of the output by each element of psi, a row for each."""
    d, n = columns.shape
    for i in range(psi.shape[0]):
        projection = state[i, 0]
        rising = state[i, 1]
        falling = state[i, 2]
        model = local[i]
        gamma = psi[i, d]
        lower = psi[i, d + 1]
        upper = psi[i, d + 2]
        at = i * (d + 3)
        slope = out[at + d]
        first = out[at + d + 1]
        second = out[at + d + 2]
        for t in range(n):
            first[t] = -gamma * model[t] * rising[t] * (1.0 - rising[t])
        for t in range(n):
            second[t] = gamma * model[t] * falling[t] * (1.0 - falling[t])
        for t in range(n):
            moved = first[t] * (lower - projection[t]) + second[t] * (upper - projection[t])
            slope[t] = moved / gamma
        for j in range(d):
            row, column = out[at + j], columns[j]
            for t in range(n):
                row[t] = -(first[t] + second[t]) * column[t]


@kernel
def _marquardt_scale(gram: FloatArray, scale: FloatArray) -> None:
    # The floor gives a parameter without any effect, such as an edge beyond the data, no step.
    floor = 1e-300
    for i in range(scale.size):
        floor += 1e-10 * gram[i, i] / scale.size
    for i in range(scale.size):
        scale[i] = max(gram[i, i], floor)


@kernel
def alternate(
    psi: FloatArray,
    columns: FloatArray,
    basis: FloatArray,
    y: FloatArray,
    scaled: bool,
    least: float,
    max_iter: int,
    tol: float,
) -> tuple[float, int]:
    """Lower the sum of squares in place; that sum, or NaN from an infeasible start, and the rounds.

    The damping multiplies the identity or, if `scaled`, the diagonal of J'J. It stops after
    `max_iter` rounds, or when one gains less than the share `tol`. No step leaves a pair fewer than
    `least` effective rows, or breaks restrictions R.2 and R.3.
    """
    (pairs, width), (terms, n) = psi.shape, basis.shape
    k, p = pairs * terms, pairs * width
    design, moments, factor, reduced = workspace(k, n)
    rows, gram, upper, room = workspace(p, n)
    lengths = np.empty(k)
    change = np.empty(k)
    scale = np.ones(p)
    step = np.empty(p)
    state = np.empty((pairs, 4, n))
    local = np.zeros((pairs, n))
    trial = np.empty((pairs, width))
    if not _activate(psi, columns, least, state):
        return np.nan, 0
    before = np.inf
    damping = _FIRST_DAMPING
    rounds = 0
    while True:
        # Regressing the errors, and not y, corrects the rounding of the normal equations.
        _errors(y, state, local, design[k])
        for at in range(k):
            row = design[at]
            level = state[at // terms, 3]
            term = basis[at % terms]
            for t in range(n):
                row[t] = level[t] * term[t]
        cross_products(design, moments)
        _marquardt_scale(moments, lengths)
        if solve_damped(moments, _LEAST_DAMPING, lengths, factor, reduced, change):
            for at in range(k):
                model = local[at // terms]
                term = basis[at % terms]
                weight = change[at]
                for t in range(n):
                    model[t] += weight * term[t]
        ssr = _errors(y, state, local, rows[p])
        if rounds == max_iter or before - ssr <= tol * ssr:
            return ssr, rounds
        before, rounds = ssr, rounds + 1

        _derivatives(psi, columns, state, local, rows)
        cross_products(rows, gram)
        curvature = 1e-300
        if scaled:
            _marquardt_scale(gram, scale)
        for at in range(p):
            curvature = max(curvature, gram[at, at] / scale[at])
        # In any units, the damping stays where it can matter.
        damping = min(damping, curvature) if rounds == 1 else damping
        while True:
            if solve_damped(gram, damping, scale, upper, room, step):
                for at in range(p):
                    trial[at // width, at % width] = psi[at // width, at % width] + step[at]
                feasible = _activate(trial, columns, least, state)
                if feasible and _errors(y, state, local, rows[p]) < ssr:
                    break
            damping *= _FACTOR
            if not damping < _MOST_DAMPING * curvature:
                return ssr, rounds
        damping = max(damping / _FACTOR, _LEAST_DAMPING * min(curvature, 1.0))
        for at in range(p):
            psi[at // width, at % width] = trial[at // width, at % width]
