"""The logistic network with one hidden layer, with or without skip links.

f(x) = b_0 + s'x + sum_j b_j logistic(g_j0 + g_j'x). The parameters are laid out as b_0, then for
each unit (b_j, g_j0, g_j), then s if there are skip links. Inputs are `columns[i, t]`.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray
from macronets.numerics.activations import squash
from macronets.numerics.jit import inlined, kernel
from macronets.numerics.levenberg_marquardt import levenberg_marquardt, unconstrained

# The inputs, the target, room for the activations `hidden[j, t]`, a fixed `context[j, t]` that adds
# to their signals, and the inputs in single precision. All but the target may be `padded`.
Problem = tuple[FloatArray, FloatArray, FloatArray, FloatArray, NDArray[np.float32]]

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
    out: FloatArray, theta: FloatArray, at: int, rows: FloatArray, count: int
) -> None:
    """Add the first `count` rows, weighted by theta[at:], up to four in one pass."""
    fours, n = count & ~3, out.size
    for i in range(0, fours, 4):
        a, b, c, d = theta[at + i], theta[at + i + 1], theta[at + i + 2], theta[at + i + 3]
        for t in range(n):
            out[t] += a * rows[i, t] + b * rows[i + 1, t] + c * rows[i + 2, t] + d * rows[i + 3, t]
    for i in range(fours, count):
        a = theta[at + i]
        for t in range(n):
            out[t] += a * rows[i, t]


@kernel
def respond(theta: FloatArray, columns: FloatArray, hidden: FloatArray, out: FloatArray) -> None:
    """`forward`, from `hidden` that holds whatever else adds to each unit's signal."""
    d, n = columns.shape
    units = hidden.shape[0]
    intercept = theta[0]
    for t in range(n):
        out[t] = intercept
    for j in range(units + 1):
        at, unit = 1 + j * (d + 2), hidden[j] if j < units else out
        first = at + 2 if j < units else at
        _add_weighted(unit, theta, first, columns, min(d, theta.size - first))
        if j < units:
            weight = theta[at]
            squash(unit, theta[at + 1])
            for t in range(n):
                out[t] += weight * unit[t]


@kernel
def forward(theta: FloatArray, columns: FloatArray, hidden: FloatArray, out: FloatArray) -> None:
    """Write the activations to `hidden` and f(x) to `out`."""
    for j in range(hidden.shape[0]):
        for t in range(out.size):
            hidden[j, t] = 0.0
    respond(theta, columns, hidden, out)


@kernel
def residuals(theta: FloatArray, problem: Problem, out: FloatArray) -> None:
    """Write y - f(x). Zeros in the padding give it no error and no derivative."""
    columns, y, hidden, context, _ = problem
    for j in range(hidden.shape[0]):
        for t in range(out.size):
            hidden[j, t] = context[j, t]
    respond(theta, columns, hidden, out)
    for t in range(y.size):
        out[t] = y[t] - out[t]
    for t in range(y.size, out.size):
        out[t] = 0.0
        for j in range(hidden.shape[0]):
            hidden[j, t] = 0.0


@inlined
def _derivatives(
    theta: FloatArray, problem: Problem, columns: NDArray[Any], floor: float, out: NDArray[Any]
) -> None:
    d, n = columns.shape
    size = problem[1].size
    hidden = problem[2]
    for t in range(size):
        out[0, t] = 1.0
    for j in range(hidden.shape[0]):
        at = 1 + j * (d + 2)
        weight = theta[at]
        for t in range(n):  # a loop that wrote both rows would not run as vectors
            out[at, t] = hidden[j, t] + floor
        for t in range(n):
            out[at + 1, t] = weight * hidden[j, t] * (1.0 - hidden[j, t]) + floor
        for i in range(d):
            for t in range(n):
                out[at + 2 + i, t] = out[at + 1, t] * columns[i, t]
    at = 1 + hidden.shape[0] * (d + 2)
    for i in range(theta.size - at):
        for t in range(n):
            out[at + i, t] = columns[i, t]


@kernel
def jacobian(theta: FloatArray, problem: Problem, out: FloatArray) -> None:
    """Write df / dtheta from the activations that `residuals` left."""
    _derivatives(theta, problem, problem[0], 0.0, out)


@kernel
def _sketch(theta: FloatArray, problem: Problem, out: NDArray[np.float32]) -> bool:
    _derivatives(theta, problem, problem[4], 1e-15, out)  # subnormal products are slow
    return True


@kernel
def fit(
    theta: FloatArray,
    columns: FloatArray,
    y: FloatArray,
    context: FloatArray,
    max_iter: int,
    tol: float,
) -> tuple[float, int]:
    """Nonlinear least squares from theta, in place; the sum of squares and the iterations."""
    wide = padded(columns)
    (d, n), singles = wide.shape, np.empty(wide.shape, np.float32)
    for i in range(d):
        for t in range(n):
            singles[i, t] = wide[i, t]
    problem = (wide, y, np.empty((len(context), n)), padded(context), singles)
    return levenberg_marquardt(
        residuals, jacobian, _sketch, unconstrained, theta, problem, n, max_iter, tol
    )


def problem_of(columns: FloatArray, y: FloatArray, context: FloatArray) -> Problem:
    """For `residuals` and `jacobian` in another optimiser."""
    return columns, y, np.empty_like(context), context, columns.astype(np.float32)


def predict(theta: FloatArray, columns: FloatArray, units: int) -> FloatArray:
    """f(x) for each t."""
    out = np.empty(columns.shape[1])
    respond(theta, columns, np.zeros((units, out.size)), out)
    return out
