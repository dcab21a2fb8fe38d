"""Nonlinear least squares by Levenberg-Marquardt."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray
from macronets.numerics.jit import inlined, kernel
from macronets.numerics.linalg import dot
from macronets.numerics.normal_equations import cross_products, solve_damped, workspace

_FIRST_DAMPING = 0.1
_LEAST_DAMPING = 1e-12
_MOST_DAMPING = 1e12
# Single precision errs by 1e-7 of the diagonal, which a damping of this much swamps. Its range
# holds sums of squares between _SMALL and 1 / _SMALL, with room for them to move.
_SINGLE_DAMPING, _SMALL = 1e-5, 1e-12


@kernel
def unconstrained(theta: FloatArray, data: Any) -> None:
    """The projection for a problem without bounds."""


@kernel
def no_sketch(theta: FloatArray, data: Any, out: NDArray[np.float32]) -> bool:
    """For a Jacobian that needs double precision."""
    return False


@inlined
def _update_scale(gram: FloatArray, scale: FloatArray) -> None:
    # The running maximum keeps a saturated unit damped (More 1978, section 6). The floor keeps a
    # weight that matters little so far from taking the huge step that would saturate its unit.
    floor = 1e-300
    for i in range(scale.size):
        floor += gram[i, i] / scale.size
    for i in range(scale.size):
        scale[i] = max(scale[i], gram[i, i], floor)


@inlined
def _take_step(
    gram: FloatArray, damping: float, scale: FloatArray, theta: FloatArray, trial: FloatArray
) -> float:
    """Add theta to the step in `trial`; return the fall that the linear model predicts."""
    predicted = 0.0
    for i in range(theta.size):
        predicted += trial[i] * (gram[i, theta.size] + damping * scale[i] * trial[i])
        trial[i] += theta[i]
    return predicted


@inlined
def levenberg_marquardt(
    residuals: Callable[[FloatArray, Any, FloatArray], None],
    jacobian: Callable[[FloatArray, Any, FloatArray], None],
    sketch: Callable[[FloatArray, Any, NDArray[np.float32]], bool],
    project: Callable[[FloatArray, Any], None],
    theta: FloatArray,
    data: Any,
    n: int,
    max_iter: int,
    tol: float,
) -> tuple[float, int]:
    """Minimise a sum of n squares in place, with the damping rule of Nielsen (1999).

    Call it from a kernel, with four kernels. It converges fastest when the parameters have like
    scales, as they do on standardised data.

    Parameters
    ----------
    residuals
        ``residuals(theta, data, out)`` writes y - f(theta).
    jacobian
        ``jacobian(theta, data, out)`` writes ``out[i, t]`` = df_t / dtheta_i. It always follows
        `residuals` at the same theta, so it can reuse activations left in `data`.
    sketch
        The same in single precision, which takes its place while the damping is high. It returns
        whether it has written anything.
    project
        ``project(theta, data)`` moves theta to the nearest feasible point.
    data
        A tuple that is handed to all four.
    max_iter, tol
        Stop after `max_iter` Jacobians, or when a step lowers the sum by less than the share `tol`.

    Returns
    -------
    The sum of squares and the number of Jacobians. `data` is left as `residuals` leaves it at
    the final theta.
    """
    p = theta.size
    rows, gram, upper, scaled = workspace(p, n)
    derivatives, errors = rows[:p], rows[p]
    scale = np.zeros(p)
    trial = np.empty(p)
    singles = np.zeros(rows.shape, np.float32)

    project(theta, data)
    residuals(theta, data, errors)
    best = dot(errors, errors)
    damping, growth = _FIRST_DAMPING, 2.0
    iterations = 0
    moved = True
    while damping < _MOST_DAMPING:
        if moved:
            if iterations == max_iter:
                break
            in_range = min(best, scale[0]) > _SMALL and max(best, scale[0]) < 1.0 / _SMALL
            if in_range and damping >= _SINGLE_DAMPING and sketch(theta, data, singles):
                for t in range(n):
                    singles[p, t] = errors[t]
                cross_products(singles, gram)
            else:
                jacobian(theta, data, derivatives)
                cross_products(rows, gram)
            _update_scale(gram, scale)
            iterations += 1
        predicted = reached = np.nan
        if solve_damped(gram, damping, scale, upper, scaled, trial):
            predicted = _take_step(gram, damping, scale, theta, trial)
        if predicted > 0.0:
            project(trial, data)
            residuals(trial, data, errors)
            reached = dot(errors, errors)
        fall = best - reached
        moved = fall > 0.0
        if moved:
            for i in range(p):
                theta[i] = trial[i]
            converged = fall <= tol * best
            best = reached
            if converged:
                break
            shrink = max(1.0 / 3.0, 1.0 - (2.0 * fall / predicted - 1.0) ** 3)
            damping, growth = max(damping * shrink, _LEAST_DAMPING), 2.0
        else:
            damping, growth = damping * growth, 2.0 * growth
    if not moved:
        residuals(theta, data, errors)
    return best, iterations
