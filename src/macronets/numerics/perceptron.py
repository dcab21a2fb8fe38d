"""The logistic network with one hidden layer, with or without skip links.

f(x) = b_0 + s'x + sum_j b_j logistic(g_j0 + g_j'x). The parameters are laid out as b_0, then for
each unit (b_j, g_j0, g_j), then s if there are skip links. Inputs are `columns[i, t]`.
"""

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.activations import logistic_in_place
from macronets.numerics.jit import inlined, kernel
from macronets.numerics.levenberg_marquardt import levenberg_marquardt, unconstrained

# The inputs, the target, and room for the activations `hidden[j, t]`. The inputs may be `padded`.
Problem = tuple[FloatArray, FloatArray, FloatArray]

_STRIDE = 16  # the values that a vectorised loop takes at a time


def parameter_count(inputs: int, units: int, skip: bool) -> int:
    """The length of theta."""
    return 1 + units * (inputs + 2) + (inputs if skip else 0)


@kernel
def padded(rows: FloatArray) -> FloatArray:
    """A copy with zeros at the end, so that each row is aligned and no loop has a remainder."""
    count, n = rows.shape
    wider = np.zeros((count, (n + _STRIDE - 1) // _STRIDE * _STRIDE))
    for i in range(count):
        for t in range(n):
            wider[i, t] = rows[i, t]
    return wider


@inlined
def _add_weighted(
    out: FloatArray, theta: FloatArray, at: int, stride: int, rows: FloatArray, count: int
) -> None:
    """Add the first `count` rows, weighted by theta[at::stride], up to four in one pass."""
    fours, n = count - count % 4, out.size
    for i in range(0, fours, 4):
        a, b = theta[at + i * stride], theta[at + (i + 1) * stride]
        c, d = theta[at + (i + 2) * stride], theta[at + (i + 3) * stride]
        first, second, third, fourth = rows[i], rows[i + 1], rows[i + 2], rows[i + 3]
        for t in range(n):
            out[t] += a * first[t] + b * second[t] + c * third[t] + d * fourth[t]
    for i in range(fours, count):
        a, first = theta[at + i * stride], rows[i]
        for t in range(n):
            out[t] += a * first[t]


@kernel
def respond(theta: FloatArray, columns: FloatArray, hidden: FloatArray, out: FloatArray) -> None:
    """`forward`, from `hidden` that holds each unit's signal but for its inputs."""
    (d, n), units = columns.shape, hidden.shape[0]
    for j in range(units):
        _add_weighted(hidden[j], theta, 3 + j * (d + 2), 1, columns, d)
    logistic_in_place(hidden)
    intercept, at = theta[0], 1 + units * (d + 2)
    for t in range(n):
        out[t] = intercept
    _add_weighted(out, theta, 1, d + 2, hidden, units)
    _add_weighted(out, theta, at, 1, columns, theta.size - at)


@kernel
def forward(theta: FloatArray, columns: FloatArray, hidden: FloatArray, out: FloatArray) -> None:
    """Write the activations to `hidden` and f(x) to `out`."""
    d, n = columns.shape
    for j in range(hidden.shape[0]):
        bias = theta[2 + j * (d + 2)]
        for t in range(n):
            hidden[j, t] = bias
    respond(theta, columns, hidden, out)


@kernel
def subtract_from(y: FloatArray, hidden: FloatArray, out: FloatArray) -> None:
    """Turn f(x) into y - f(x). Zeros in the padding give it no error and no derivative."""
    for t in range(y.size):
        out[t] = y[t] - out[t]
    for t in range(y.size, out.size):
        out[t] = 0.0
        for j in range(hidden.shape[0]):
            hidden[j, t] = 0.0


@kernel
def residuals(theta: FloatArray, problem: Problem, out: FloatArray) -> None:
    """Write y - f(x)."""
    columns, y, hidden = problem
    forward(theta, columns, hidden, out)
    subtract_from(y, hidden, out)


@kernel
def jacobian(theta: FloatArray, problem: Problem, out: FloatArray) -> None:
    """Write df / dtheta from the activations that `residuals` left."""
    columns, y, hidden = problem
    d, n = columns.shape
    for t in range(n):
        out[0, t] = 1.0 if t < y.size else 0.0
    for j in range(hidden.shape[0]):
        at = 1 + j * (d + 2)
        weight, unit, of_weight, of_bias = theta[at], hidden[j], out[at], out[at + 1]
        for t in range(n):
            of_weight[t] = unit[t]
            of_bias[t] = weight * unit[t] * (1.0 - unit[t])
        for i in range(d):
            of_slope = out[at + 2 + i]
            for t in range(n):
                of_slope[t] = of_bias[t] * columns[i, t]
    at = 1 + hidden.shape[0] * (d + 2)
    for i in range(theta.size - at):
        for t in range(n):
            out[at + i, t] = columns[i, t]


@kernel
def fit(
    theta: FloatArray, columns: FloatArray, y: FloatArray, units: int, max_iter: int, tol: float
) -> tuple[float, int]:
    """Nonlinear least squares from theta, in place; the sum of squares and the iterations."""
    wide = padded(columns)
    n = wide.shape[1]
    problem = (wide, y, np.empty((units, n)))
    return levenberg_marquardt(residuals, jacobian, unconstrained, theta, problem, n, max_iter, tol)


def predict(theta: FloatArray, columns: FloatArray, units: int) -> FloatArray:
    """f(x) for each t."""
    out = np.empty(columns.shape[1])
    forward(theta, columns, np.empty((units, out.size)), out)
    return out
