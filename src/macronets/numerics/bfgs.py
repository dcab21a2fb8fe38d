"""Quasi-Newton minimisation (Nocedal and Wright 2006, algorithm 6.1)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.jit import inlined, kernel
from macronets.numerics.linalg import dot

_DECREASE, _CURVATURE = 1e-4, 0.9  # the weak Wolfe conditions
_MOST_TRIALS = 40
_PATIENCE = 5  # one small step may only be the edge of a plateau


@kernel
def _multiply(symmetric: FloatArray, vector: FloatArray, out: FloatArray) -> None:
    for i in range(out.size):
        total = 0.0
        for k in range(out.size):
            total += symmetric[i, k] * vector[k]
        out[i] = total


@inlined
def _update(inverse: FloatArray, step: FloatArray, change: FloatArray, work: FloatArray) -> None:
    """The BFGS update of the inverse Hessian, skipped unless it stays positive definite."""
    curvature = dot(step, change)
    if not curvature > 1e-10 * np.sqrt(dot(step, step) * dot(change, change)):
        return
    _multiply(inverse, change, work)
    weight = 0.5 * (1.0 + dot(change, work) / curvature)
    for i in range(step.size):
        work[i] = (weight * step[i] - work[i]) / curvature
    for i in range(step.size):
        a, b = step[i], work[i]
        for k in range(step.size):
            inverse[i, k] += a * work[k] + b * step[k]


@inlined
def bfgs(
    objective: Callable[[FloatArray, Any, FloatArray], float],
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
        ``objective(theta, data, gradient)`` returns the value and writes the gradient.
    max_iter, tol
        Stop after `max_iter` steps, when five in a row each lower the value by less than the share
        `tol`, or when no step lowers it.

    Returns
    -------
    The value, which is never above the starting one, and the number of steps.
    """
    p = theta.size
    inverse = np.zeros((p, p))
    for i in range(p):
        inverse[i, i] = 1.0
    gradient = np.empty(p)
    following = np.empty(p)
    uphill = np.empty(p)
    trial = np.empty(p)
    step = np.empty(p)
    change = np.empty(p)

    value = objective(theta, data, gradient)
    iterations, stalled = 0, 0
    while iterations < max_iter and stalled < _PATIENCE:
        _multiply(inverse, gradient, uphill)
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
            reached = objective(trial, data, following)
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
        _update(inverse, step, change, uphill)
    return value, iterations
