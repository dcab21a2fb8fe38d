"""Sieve extremum estimation: least squares or least absolute deviations within bounds.

This is Levenberg's method with an active set. Projecting an unconstrained step would stall on a
bound, where these networks often end, so the step is made to slide along the bounds it touches.
"""

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.jit import inlined, kernel
from macronets.numerics.linalg import dot
from macronets.numerics.normal_equations import (
    SINGLE_LANES,
    cross_products,
    solve_damped,
    workspace,
)
from macronets.numerics.sieve import Singles, forward, jacobian
from macronets.numerics.sieve_bounds import Bounds, alpha_at, hold, project

# Damping and stiffness are relative to the total weight of the rows.
_FIRST_DAMPING = 1e-3
_LEAST_DAMPING = 1e-11
_MOST_DAMPING = 1e4
_STIFFNESS = 1e7
# Reweighting overstates the curvature of |e|. Any share of it above one half still descends.
_RELAXATION = 0.6
# The number of iterations over which the pace of a descent is judged.
_STRETCH = 4


@kernel
def _loss(y: FloatArray, smoothing: float, fitted: FloatArray) -> float:
    """The sum of e^2, or of 2 sqrt(e^2 + smoothing^2). `fitted` is overwritten with the errors."""
    for t in range(y.size):
        fitted[t] = y[t] - fitted[t]
    if smoothing == 0.0:
        return dot(fitted, fitted)
    total = 0.0
    for t in range(y.size):
        total += np.sqrt(fitted[t] * fitted[t] + smoothing * smoothing)
    return 2.0 * total


@inlined
def _reweight(errors: FloatArray, smoothing: float, weights: Singles) -> None:
    """Turn the smoothed absolute loss into the weighted squares that share its gradient."""
    for t in range(errors.size):
        inverse = 1.0 / np.sqrt(errors[t] * errors[t] + smoothing * smoothing)
        weight = np.sqrt(_RELAXATION * inverse)
        weights[t], errors[t] = weight, errors[t] * weight / _RELAXATION


@kernel
def descend(
    kind: int,
    theta: FloatArray,
    columns: FloatArray,
    y: FloatArray,
    units: int,
    bounds: Bounds,
    smoothing: float,
    max_iter: int,
    tol: float,
    goal: float,
) -> tuple[float, int]:
    """Minimise the loss from theta, in place, and return it with the number of iterations.

    The loss is in double precision, and the Jacobian in single.

    Parameters
    ----------
    smoothing
        Zero for squared errors. Otherwise the loss is twice the absolute error, rounded off within
        about this distance of zero.
    max_iter, tol
        Stop after `max_iter` Jacobians, or when two steps in a row gain less than the share `tol`.
    goal
        Also stop when the loss would end above this even if it kept its recent pace to `max_iter`.
    """
    (d, n), p = columns.shape, theta.size
    rows, gram, upper, scaled = workspace(p, 0)
    # Row p of the Jacobian holds the errors, so that column p of its Gram matrix is the score.
    width = -(-n // SINGLE_LANES) * SINGLE_LANES
    derivatives, inputs = np.zeros((len(rows), width), np.float32), np.zeros((d, width), np.float32)
    states, weights = np.zeros((units, 4, width), np.float32), np.zeros(width, np.float32)
    errors = np.empty(n)
    inner = np.empty(n)
    held = np.empty(2 * units + 1)
    score = np.empty(p)
    step = np.empty(p)
    trial = np.empty(p)
    ones = np.empty(p)
    for t in range(n):
        weights[t] = 1.0
        for i in range(d):
            inputs[i, t] = columns[i, t]
    for i in range(p):
        ones[i] = 1.0

    project(theta, d, units, bounds)
    forward(kind, theta, columns, states, inner, errors)
    best = _loss(y, smoothing, errors)
    damping = _FIRST_DAMPING
    slow = 0
    recent = np.empty(_STRETCH)
    for iteration in range(1, max_iter + 1):
        if smoothing > 0.0:
            _reweight(errors, smoothing, weights)
        jacobian(theta, inputs, states, weights, derivatives)
        for t in range(n):
            derivatives[p, t] = errors[t]
        cross_products(derivatives, gram)
        for i in range(p):
            score[i] = gram[i, p]
        mass = gram[0, 0]
        for i in range(held.size):
            held[i] = 0.0
        hold(theta, score, d, units, bounds, _STIFFNESS * mass, gram, held)

        loss = np.inf
        predicted = 1.0
        growth = 2.0
        while True:
            if solve_damped(gram, damping * mass, ones, upper, scaled, step):
                if hold(theta, step, d, units, bounds, _STIFFNESS * mass, gram, held):
                    continue
                predicted = dot(step, score) + damping * mass * dot(step, step)
                for i in range(p):
                    trial[i] = theta[i] + step[i]
                for j in range(units + 1):
                    at = alpha_at(j, d)
                    # A weight stops at zero, the edge of the face along which the step slides,
                    # and one that is held there must not creep off it.
                    crossed = trial[at] * theta[at] < 0.0
                    if held[0] and (crossed or abs(trial[at]) < 10.0 / _STIFFNESS):
                        trial[at] = 0.0
                project(trial, d, units, bounds)
                forward(kind, trial, columns, states, inner, errors)
                loss = _loss(y, smoothing, errors)
            if loss < best:
                break
            damping, growth = damping * growth, 2.0 * growth
            if damping > _MOST_DAMPING:
                return best, iteration

        for i in range(p):
            theta[i] = trial[i]
        surprise = 2.0 * (best - loss) / predicted - 1.0
        damping = max(damping * max(1.0 / 3.0, 1.0 - surprise**3), _LEAST_DAMPING)
        slow = slow + 1 if best - loss <= tol * best else 0
        best = loss
        if slow == 2:
            return best, iteration
        if iteration >= 2 * _STRETCH:
            pace = best / recent[iteration % _STRETCH]
            if best * pace ** ((max_iter - iteration) / _STRETCH) > goal:
                return best, iteration
        recent[iteration % _STRETCH] = best
    return best, max_iter
