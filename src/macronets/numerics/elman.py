"""Elman's recurrent network and its Newton algorithm (Kuan and Liu 1995, eq. 4 and appendix).

h_jt = logistic(g_j0 + g_j'x_t + d_j'h_(t-1)) and f_t = b_0 + b'h_t. The parameters are those of
`perceptron` without skip links, then the feedback weights d_j unit by unit. A theta that ends
before them is a feedforward network, for which (A2) reduces to (A1).
"""

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.jit import kernel
from macronets.numerics.vectors import logistic

FIRST_STATE = 0.5


def feedback_bound(units: int) -> float:
    """Just under 4 / q, within which the state is a contraction of the last one."""
    return 0.999 * 4.0 / units


@kernel
def _advance(theta: FloatArray, x: FloatArray, previous: FloatArray, state: FloatArray) -> float:
    """Write h_t (A3) and return f_t."""
    d, q = x.size, state.size
    feedback = 1 + q * (d + 2)
    output = float(theta[0])
    for j in range(q):
        at = 1 + j * (d + 2)
        signal = theta[at + 1]
        for i in range(d):
            signal += theta[at + 2 + i] * x[i]
        if theta.size > feedback:
            for k in range(q):
                signal += theta[feedback + j * q + k] * previous[k]
        state[j] = logistic(signal)
        output += theta[at] * state[j]
    return output


@kernel
def run(theta: FloatArray, X: FloatArray, units: int) -> tuple[FloatArray, FloatArray]:
    """The outputs for the rows of X, and `states[t]`, the state in which row t is met."""
    n = X.shape[0]
    outputs, states = np.empty(n), np.empty((n + 1, units))
    for j in range(units):
        states[0, j] = FIRST_STATE
    for t in range(n):
        outputs[t] = _advance(theta, X[t], states[t], states[t + 1])
    return outputs, states


@kernel
def follow(first: FloatArray, second: FloatArray, X: FloatArray, state: FloatArray) -> FloatArray:
    """Each row's outputs under two thetas that both see the first one's `state`, which moves on."""
    outputs, following = np.empty((X.shape[0], 2)), np.empty(state.size)
    for t in range(X.shape[0]):
        outputs[t, 1] = _advance(second, X[t], state, following)
        outputs[t, 0] = _advance(first, X[t], state, following)
        for j in range(state.size):
            state[j] = following[j]
    return outputs


@kernel
def loss(theta: FloatArray, X: FloatArray, y: FloatArray, units: int, limit: float) -> float:
    """The sum of squared errors, or as much of it as first exceeds `limit`."""
    states, total = np.empty((2, units)), 0.0
    for j in range(units):
        states[0, j] = FIRST_STATE
    for t in range(y.size):
        error = y[t] - _advance(theta, X[t], states[t % 2], states[1 - t % 2])
        total += error * error
        if total > limit:
            break
    return total


@kernel
def differentiate(
    theta: FloatArray,
    x: FloatArray,
    previous: FloatArray,
    state: FloatArray,
    previous_slopes: FloatArray,
    slopes: FloatArray,
    gradient: FloatArray,
) -> None:
    """Write `slopes[j]` = dh_jt / dtheta by the recursion (A4), and df_t / dtheta."""
    d, q, p = x.size, state.size, theta.size
    feedback = 1 + q * (d + 2)
    for i in range(p):
        gradient[i] = 0.0
    gradient[0] = 1.0
    for j in range(q):
        at = 1 + j * (d + 2)
        for i in range(p):
            slopes[j, i] = 0.0
        slopes[j, at + 1] = 1.0
        for i in range(d):
            slopes[j, at + 2 + i] = x[i]
        if p > feedback:
            for k in range(q):
                slopes[j, feedback + j * q + k] += previous[k]
                delta = theta[feedback + j * q + k]
                for i in range(p):
                    slopes[j, i] += delta * previous_slopes[k, i]
        steepness, weight = state[j] * (1.0 - state[j]), theta[at]
        for i in range(p):
            slopes[j, i] *= steepness
            gradient[i] += weight * slopes[j, i]
        gradient[at] += state[j]


@kernel
def recursive_newton(
    theta: FloatArray, X: FloatArray, y: FloatArray, units: int, spread: float, bound: float
) -> FloatArray:
    """One pass of (A2) from theta, in place. Returns the honest errors, made before each update.

    This is the inverse form of recursive least squares: `inverse` is (t G_t)^-1, and starts at
    `spread` times the identity. Feedback weights are truncated to `bound` in size at each step.
    """
    (n, d), p = X.shape, theta.size
    errors = np.empty(n)
    gradient = np.empty(p)
    gain = np.empty(p)
    inverse = np.zeros((p, p))
    states, slopes = np.empty((2, units)), np.zeros((2, units, p))
    for i in range(p):
        inverse[i, i] = spread
    for j in range(units):
        states[0, j] = FIRST_STATE
    for t in range(n):
        old, new = t % 2, 1 - t % 2
        errors[t] = y[t] - _advance(theta, X[t], states[old], states[new])
        differentiate(theta, X[t], states[old], states[new], slopes[old], slopes[new], gradient)
        variance = 1.0
        for i in range(p):
            total = 0.0
            for k in range(p):
                total += inverse[i, k] * gradient[k]
            gain[i] = total
            variance += total * gradient[i]
        # Sharing the divisor between both factors keeps the matrix exactly symmetric.
        shrink = 1.0 / np.sqrt(variance)
        for i in range(p):
            gain[i] *= shrink
        for i in range(p):
            own = gain[i]
            theta[i] += own * shrink * errors[t]
            for k in range(p):
                inverse[i, k] -= own * gain[k]
        for i in range(1 + units * (d + 2), p):
            theta[i] = min(max(theta[i], -bound), bound)
    return errors
