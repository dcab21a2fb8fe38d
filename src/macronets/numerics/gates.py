"""Concentrated least squares for regressions whose terms are switched by logistic gates.

With two edges a gate is the band logistic(w'x - u_1) * logistic(u_2 - w'x), and the model is
sum_i gate_i(x) c_i' basis(x). Up to a constant that c_i absorbs, this band is the difference of two
logistics in Suarez-Farinas, Pedreira and Medeiros (2004, eq. 3); as a product it does not cancel in
the tails. With one edge a gate is logistic(w'x - u_1) and an ungated block is added (their eq. 5).

theta holds (w, u_1[, u_2]) for each gate in turn. The c_i are concentrated out.
"""

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.numerics.jit import inlined, kernel
from macronets.numerics.levenberg_marquardt import levenberg_marquardt, no_sketch
from macronets.numerics.linalg import dot
from macronets.numerics.vectors import logistic

# columns[j, t], basis[k, t], y, the edges of a gate, the fewest rows that it may cover, and room
# for its two logistics, its share of the fit, and the QR factors of the design.
Problem = tuple[
    FloatArray, FloatArray, FloatArray, int, float, FloatArray, FloatArray, FloatArray, FloatArray
]

_COLLINEAR = 1e-10
_SHUT = 1e-6  # a gate that opens no further than this has left the data


def problem_of(
    columns: FloatArray, basis: FloatArray, y: FloatArray, gates: int, edges: int, least: float
) -> Problem:
    """The data and the working arrays for a model with `gates` gates."""
    n, k = len(y), (gates + 2 - edges) * len(basis)
    work = np.ones((gates, 2, n)), np.empty((gates, n)), np.empty((k + 1, n)), np.empty((k, k + 1))
    return (columns, basis, y, edges, float(least), *work)


@inlined
def _orthonormalise(q: FloatArray, r: FloatArray) -> None:
    """Gram-Schmidt on all rows but the last, which becomes the residual.

    The last column of r is left holding the regression coefficients.
    """
    k, n = r.shape[0], q.shape[1]
    for j in range(k):
        r[j, j] = dot(q[j], q[j])
    for j in range(k):
        row = q[j]
        length = dot(row, row)
        inverse = 1.0 / np.sqrt(length) if length > _COLLINEAR**2 * r[j, j] else 0.0
        r[j, j] = inverse
        for t in range(n):
            row[t] *= inverse
        for i in range(j + 1, k + 1):
            other = q[i]
            loading = dot(row, other)
            r[j, i] = loading
            for t in range(n):
                other[t] -= loading * row[t]
    for j in range(k - 1, -1, -1):
        rest = r[j, k]
        for i in range(j + 1, k):
            rest -= r[j, i] * r[i, k]
        r[j, k] = rest * r[j, j]


@kernel
def covers(gate: FloatArray, edges: int, least: float) -> bool:
    """Whether the gate, and for a step its complement too, spans `least` effective rows."""
    n = gate.size
    total = 0.0
    squares = dot(gate, gate)
    for t in range(n):
        total += gate[t]
    if not (total > _SHUT * n and total * total >= least * squares):
        return False
    rest = n - total
    return edges == 2 or (rest > _SHUT * n and rest * rest >= least * (rest - total + squares))


@kernel
def residuals(theta: FloatArray, problem: Problem, out: FloatArray) -> None:
    """Write y less its regression on the gated basis (eq. 15); NaN if a gate covers too little."""
    columns, basis, y, edges, least, logistics, shares, q, r = problem
    d, n = columns.shape
    terms = basis.shape[0]
    gates = shares.shape[0]
    k = r.shape[0]
    feasible = True
    for i in range(gates):
        at = i * (d + edges)
        gate = shares[i]
        rising = logistics[i, 0]
        falling = logistics[i, 1]
        for t in range(n):
            gate[t] = 0.0
        for j in range(d):
            weight = theta[at + j]
            for t in range(n):
                gate[t] += weight * columns[j, t]
        lower, upper = theta[at + d], theta[at + d + edges - 1]
        if edges == 2:
            for t in range(n):
                falling[t] = logistic(upper - gate[t])
        for t in range(n):
            rising[t] = logistic(gate[t] - lower)
            gate[t] = rising[t] * falling[t]
        feasible = feasible and covers(gate, edges, least)
        for j in range(terms):
            row = q[i * terms + j]
            for t in range(n):
                row[t] = gate[t] * basis[j, t]
    for j in range(k - gates * terms):
        for t in range(n):
            q[gates * terms + j, t] = basis[j, t]
    for t in range(n):
        q[k, t] = y[t]
    _orthonormalise(q, r)
    for i in range(gates):
        for t in range(n):
            out[t] = 0.0
        for j in range(terms):
            coefficient = r[i * terms + j, k]
            for t in range(n):
                out[t] += coefficient * basis[j, t]
        for t in range(n):
            shares[i, t] *= out[t]
    for t in range(n):
        out[t] = q[k, t] if feasible else np.nan


@kernel
def jacobian(theta: FloatArray, problem: Problem, out: FloatArray) -> None:
    """Write df / dtheta at fixed c, less its regression on the design.

    This is Kaufman's form of variable projection: it gives the exact gradient of the concentrated
    sum of squares.
    """
    columns, _, _, edges, _, logistics, shares, q, r = problem
    d, n = columns.shape
    for i in range(shares.shape[0]):
        at = i * (d + edges)
        share = shares[i]
        rising = logistics[i, 0]
        falling = logistics[i, 1]
        for j in range(d):
            row = out[at + j]
            for t in range(n):
                row[t] = share[t] * (falling[t] - rising[t]) * columns[j, t]
        for t in range(n):
            out[at + d, t] = share[t] * (rising[t] - 1.0)
        if edges == 2:
            for t in range(n):
                out[at + d + 1, t] = share[t] * (1.0 - falling[t])
    for i in range(theta.size):
        row = out[i]
        for j in range(r.shape[0]):
            unit = q[j]
            loading = dot(unit, row)
            for t in range(n):
                row[t] -= loading * unit[t]


@kernel
def _order_edges(theta: FloatArray, problem: Problem) -> None:
    """Swapping a band's edges only rescales it, so keep the lower one first."""
    d, edges = problem[0].shape[0], problem[3]
    for at in range(d, theta.size, d + edges):
        if theta[at] > theta[at + edges - 1]:
            theta[at], theta[at + 1] = theta[at + 1], theta[at]


@kernel
def fit(theta: FloatArray, problem: Problem, max_iter: int, tol: float) -> tuple[float, int]:
    """Minimise the concentrated sum of squares in place; that sum and the iterations."""
    return levenberg_marquardt(
        residuals, jacobian, no_sketch, _order_edges, theta, problem, problem[2].size, max_iter, tol
    )


@kernel
def recur(
    y: FloatArray,
    positions: IntArray,
    coef: FloatArray,
    gamma: FloatArray,
    d: FloatArray,
    beta: FloatArray,
) -> None:
    """Turn shocks into paths of their eq. 4, one a column. The inputs are lags `positions` + 1."""
    paths, order = y.shape[1], 0
    for position in positions:
        order = max(order, position + 1)
    local, index = np.empty(paths), np.empty(paths)
    for t in range(order, y.shape[0]):
        now = y[t]
        for i in range(gamma.size):
            for k in range(paths):
                local[k], index[k] = coef[i, 0], 0.0
            for j in range(positions.size):
                lagged = y[t - 1 - positions[j]]
                slope = coef[i, j + 1]
                weight = gamma[i] * d[i, j]
                for k in range(paths):
                    local[k] += slope * lagged[k]
                    index[k] += weight * lagged[k]
            first, second = gamma[i] * beta[i, 0], gamma[i] * beta[i, 1]
            lower, upper = min(first, second), max(first, second)
            height = np.expm1(lower - upper) * (-1.0 if first < second else 1.0)
            for k in range(paths):
                now[k] += (
                    height * logistic(index[k] - lower) * logistic(upper - index[k]) * local[k]
                )
