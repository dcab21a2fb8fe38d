"""The networks of Chen, Racine and Swanson (2001, eqs. 4 to 7), and their derivatives.

f(x) = alpha_0 + sum_j alpha_j A(x; s_j, w_j) + b'x. The parameters are laid out as alpha_0, then
for each unit (alpha_j, s_j, w_j), then b if there is a linear part. Each kind of unit is written
with one scalar s and one vector w, so that its bounds are an interval and a ball:

logistic    A = logistic(s + w'x)                 s = gamma_0, w = gamma
radial      A = G(|x - w| / exp(s))               s = log sigma, w = gamma
ridgelet    A = sqrt|w| phi(w'x - s |w|)          s = b_0, w = b / a
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from macronets.arrays import FloatArray
from macronets.numerics.jit import kernel
from macronets.numerics.linalg import dot

LOGISTIC, RADIAL, RIDGE_KERNEL, RIDGE_DERIVATIVE = range(4)
Singles = NDArray[np.float32]

_DENSITY = 0.3989422804014327  # 1 / sqrt(2 pi)
_KERNEL = -0.008311297508
_LEAST_LENGTH = 1e-24  # of |w|^2, by which a ridgelet's derivatives divide
# Beyond these a unit is flat to rounding error. Stopping there keeps denormals out of the sums.
_EDGE, _GAUSSIAN_EDGE = 42.0, 15.0


@kernel
def _clip(x: float, edge: float) -> float:
    x = edge if x > edge else x
    return -edge if x < -edge else x


@kernel
def _exp(x: float) -> float:
    """exp(x / 64)^64 by Estrin's scheme, whose short chain of operations sets a fit's pace.

    It is within 2e-14 of exp(x) for negative x, and zero beyond the edge.
    """
    r = x * (1 / 64)
    q = r * r
    low = (1.0 + r) + q * (1 / 2 + r * (1 / 6))
    high = (1 / 24 + r * (1 / 120)) + q * ((1 / 720 + r * (1 / 5040)) + q * (1 / 40320))
    value = low + (q * q) * high
    return 0.0 if x < -_EDGE else value**64


@kernel
def _eighth_order_kernel(u: float) -> tuple[float, float]:
    """The ridge function printed under eq. 7, and its derivative."""
    q, bell = u * u, _KERNEL * _exp(-0.5 * u * u)
    value = ((q - 21.0) * q + 105.0) * q - 105.0
    slope = -u * (((q - 27.0) * q + 189.0) * q - 315.0)
    return value * bell, slope * bell


@kernel
def _fifth_derivative(u: float) -> tuple[float, float]:
    """The ridge function under eq. 6, and its derivative."""
    q, bell = u * u, _exp(-0.5 * u * u)
    return -u * ((q - 10.0) * q + 15.0) * bell, (((q - 15.0) * q + 45.0) * q - 15.0) * bell


@kernel
def _add_terms(theta: FloatArray, at: int, columns: FloatArray, out: FloatArray, far: bool) -> None:
    """Add w'x, or with `far` |x - w|^2, to `out`, for the w that starts at theta[at]."""
    d, n = columns.shape
    # Four inputs at a time spare three passes over `out`. Those beyond the last count for nothing.
    for i in range(0, d, 4):
        j, k, m = min(i + 1, d - 1), min(i + 2, d - 1), min(i + 3, d - 1)
        a, b, c, e = theta[at + i], theta[at + j], theta[at + k], theta[at + m]
        second = float(j - i)
        third = float(k - j)
        fourth = float(m - k)
        if far:
            for t in range(n):
                near = (columns[i, t] - a) ** 2 + second * (columns[j, t] - b) ** 2
                out[t] += (
                    near + third * (columns[k, t] - c) ** 2 + fourth * (columns[m, t] - e) ** 2
                )
        else:
            b, c, e = second * b, third * c, fourth * e
            for t in range(n):
                out[t] += (
                    a * columns[i, t] + b * columns[j, t] + c * columns[k, t] + e * columns[m, t]
                )


# Each of the three adds alpha A to `out`, from `inner` = w'x or |x - w|^2. The rows of `state` get
# A, dA/ds, and p and q such that dA/dw = p x + q w. They are not `inlined`: inside the loop over
# units, LLVM would take those rows to overlap, and would not use its vector code.


@kernel
def _add_logistic(
    alpha: float, s: float, inner: FloatArray, state: Singles, out: FloatArray
) -> None:
    for t in range(out.size):
        a = 1.0 / (1.0 + _exp(-_clip(inner[t] + s, _EDGE)))
        state[0, t] = a
        state[1, t] = state[2, t] = a * (1.0 - a)
        state[3, t] = 0.0
        out[t] += alpha * a


@kernel
def _add_radial(alpha: float, s: float, inner: FloatArray, state: Singles, out: FloatArray) -> None:
    precision = np.exp(min(-2.0 * s, 100.0))
    for t in range(out.size):
        q = _clip(inner[t] * precision, _GAUSSIAN_EDGE**2)
        a = _DENSITY * _exp(-0.5 * q)
        state[0, t] = a
        state[1, t] = a * q
        state[2, t] = a * precision
        state[3, t] = -a * precision
        out[t] += alpha * a


@kernel
def _add_ridgelet(
    ridge: Callable[[float], tuple[float, float]],
    alpha: float,
    s: float,
    length: float,
    inner: FloatArray,
    state: Singles,
    out: FloatArray,
) -> None:
    norm = np.sqrt(length)
    root = np.sqrt(norm)
    for t in range(out.size):
        a, slope = ridge(_clip(inner[t] - s * norm, _GAUSSIAN_EDGE))
        state[0, t] = root * a
        state[1, t] = -root * norm * slope
        state[2, t] = root * slope
        state[3, t] = a * (0.5 * root / length) - slope * (root * s / norm)
        out[t] += alpha * root * a


@kernel
def forward(
    kind: int,
    theta: FloatArray,
    columns: FloatArray,
    states: Singles,
    inner: FloatArray,
    out: FloatArray,
) -> None:
    """Write f(x) to `out`, and what `jacobian` needs to `states`. `inner` is room to work in."""
    (d, n), units = columns.shape, len(states)
    for t in range(n):
        out[t] = theta[0]
    if theta.size > 1 + units * (d + 2):
        _add_terms(theta, 1 + units * (d + 2), columns, out, False)
    for j in range(units):
        at = 1 + j * (d + 2)
        alpha = theta[at]
        s = theta[at + 1]
        w = theta[at + 2 : at + 2 + d]
        for t in range(n):
            inner[t] = 0.0
        _add_terms(theta, at + 2, columns, inner, kind == RADIAL)
        if kind == LOGISTIC:
            _add_logistic(alpha, s, inner, states[j], out)
        elif kind == RADIAL:
            _add_radial(alpha, s, inner, states[j], out)
        else:
            length = _LEAST_LENGTH + dot(w, w)
            if kind == RIDGE_KERNEL:
                _add_ridgelet(_eighth_order_kernel, alpha, s, length, inner, states[j], out)
            else:
                _add_ridgelet(_fifth_derivative, alpha, s, length, inner, states[j], out)


@kernel
def jacobian(
    theta: FloatArray, columns: Singles, states: Singles, weights: Singles, out: Singles
) -> None:
    """Write weights_t df_t / dtheta_i to `out[i, t]`, from the states that `forward` left."""
    d, n = columns.shape
    for t in range(n):
        out[0, t] = weights[t]
    linear = 1 + len(states) * (d + 2)
    for i in range(theta.size - linear):
        for t in range(n):
            out[linear + i, t] = weights[t] * columns[i, t]
    for j in range(len(states)):
        at = 1 + j * (d + 2)
        alpha = np.float32(theta[at])
        for t in range(n):  # a loop that wrote both rows would not run as vectors
            out[at, t] = weights[t] * states[j, 0, t]
        for t in range(n):
            out[at + 1, t] = weights[t] * alpha * states[j, 1, t]
        for i in range(d):
            w = np.float32(theta[at + 2 + i])
            for t in range(n):
                slope = states[j, 2, t] * columns[i, t] + states[j, 3, t] * w
                out[at + 2 + i, t] = weights[t] * alpha * slope


def predict(kind: int, theta: FloatArray, columns: FloatArray, units: int) -> FloatArray:
    """f(x) for each t."""
    n = columns.shape[1]
    out = np.empty(n)
    forward(kind, theta, columns, np.empty((units, 4, n), np.float32), np.empty(n), out)
    return out
