"""Quasi-Newton minimisation (Nocedal and Wright 2006, algorithm 6.1)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.jit import inlined
from macronets.numerics.linalg import dot
from macronets.numerics.products import matrix_times_vector, padded
from macronets.numerics.vectors import LANES, TILE, subtract_from_tile

_DECREASE, _CURVATURE = 1e-4, 0.9  # the weak Wolfe conditions
_MOST_TRIALS = 40
_PATIENCE = 5  # one small step may only be the edge of a plateau


@inlined
def _update(
    inverse: FloatArray,
    step: FloatArray,
    change: FloatArray,
    gradient: FloatArray,
    uphill: FloatArray,
    work: FloatArray,
) -> None:
    """The BFGS update of the inverse Hessian H, skipped unless it stays positive definite.

    `uphill` holds H times the last gradient, and receives the new H times the new `gradient`. So
    one product with H is enough: that with the `change` in the gradient is a difference of two.
    """
    p = step.size
    shift = work[0]
    for i in range(p):
        shift[i] = uphill[i]
    matrix_times_vector(inverse, gradient, uphill)
    curvature = dot(step, change)
    if not curvature > 1e-10 * np.sqrt(dot(step, step) * dot(change, change)):
        return
    for i in range(p):
        shift[i] = uphill[i] - shift[i]
    weight = 0.5 * (1.0 + dot(change, shift) / curvature)
    for i in range(p):
        shift[i] = (shift[i] - weight * step[i]) / curvature
    # H loses step shift' + shift step', which is work[1:3]' work[:2].
    for i in range(p):
        work[1, i] = step[i]
    for i in range(p):
        work[2, i] = shift[i]
    for i in range(0, len(inverse), TILE):
        for start in range(0, p, LANES):
            subtract_from_tile(inverse, i, start, work, 1, i, 2)
    along_step = dot(shift, gradient)
    along_shift = dot(step, gradient)
    for i in range(p):
        uphill[i] -= along_step * step[i] + along_shift * shift[i]


@inlined
def bfgs(
    objective: Callable[[FloatArray, Any, FloatArray, float], float],
    theta: FloatArray,
    data: Any,
    max_iter: int,
    tol: float,
) -> tuple[float, int]:
    """Minimise in place, starting from the identity as the inverse Hessian.

    Call it from a kernel, with a kernel as the objective.

    Parameters
    ----------
    objective
        ``objective(theta, data, gradient, ceiling)`` returns the value and writes the gradient. It
        may leave that out if the value is above the ceiling, since no such step is taken.
    max_iter, tol
        Stop after `max_iter` steps, when five in a row each lower the value by less than the share
        `tol`, or when no step lowers it.

    Returns
    -------
    The value, which is never above the starting one, and the number of steps.
    """
    p = theta.size
    inverse = padded(p, p)
    for i in range(p):
        inverse[i, i] = 1.0
    # Zeros fill each vector to the matrix's width, so that no loop has a remainder.
    width = inverse.shape[1]
    gradient = np.zeros(width)
    following = np.zeros(width)
    uphill = np.zeros(width)
    step = np.zeros(width)
    change = np.zeros(width)
    work = np.zeros((3, width))
    trial = np.empty(p)

    value = objective(theta, data, gradient[:p], np.inf)
    for i in range(p):
        uphill[i] = gradient[i]
    iterations, stalled = 0, 0
    while iterations < max_iter and stalled < _PATIENCE:
        slope = dot(gradient, uphill)
        if not slope > 0.0:
            break
        length = 1.0
        short = 0.0
        long = np.inf
        reached = value
        for _ in range(_MOST_TRIALS):
            for i in range(p):
                trial[i] = theta[i] - length * uphill[i]
            reached = objective(trial, data, following[:p], value)
            if not reached <= value - _DECREASE * length * slope:
                long = length
                # The minimum of the parabola through what is known, kept inside the bracket.
                share = 0.5 * length * slope / (reached - value + length * slope)
                length = short + (share if 0.1 < share < 0.9 else 0.1) * (long - short)
            elif dot(following, uphill) > _CURVATURE * slope:
                short = length
                length = 4.0 * length if long == np.inf else 0.5 * (short + long)
            else:
                break
        if not reached < value:
            break
        for i in range(p):
            step[i], change[i] = trial[i] - theta[i], following[i] - gradient[i]
            theta[i], gradient[i] = trial[i], following[i]
        stalled = stalled + 1 if value - reached <= tol * abs(reached) else 0
        value = reached
        iterations += 1
        _update(inverse, step, change, gradient, uphill, work)
    return value, iterations
