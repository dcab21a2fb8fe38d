"""The bounds of the sieves: sum |alpha_j| <= delta, low <= s_j <= high and |w_j| <= radius.

The parameters are laid out as in `sieve`, for `units` units on `d` inputs.
"""

import numpy as np

from macronets.arrays import FloatArray
from macronets.numerics.jit import inlined, kernel

# delta, low, high, radius. Any of them may be infinite.
Bounds = tuple[float, float, float, float]

_TOUCHING = 1.0 - 1e-9


@kernel
def alpha_at(j: int, d: int) -> int:
    """Where alpha_j stands in theta."""
    return 0 if j == 0 else 1 + (j - 1) * (d + 2)


@kernel
def _inner(a: FloatArray, b: FloatArray, first: int, count: int) -> float:
    total = 0.0
    start = max(first, 0)  # which lets LLVM drop numba's test for a negative index
    for i in range(start, start + count):
        total += a[i] * b[i]
    return total


@kernel
def project(theta: FloatArray, d: int, units: int, bounds: Bounds) -> None:
    """Move theta to the nearest point of the sieve."""
    delta, low, high, radius = bounds
    for j in range(1, units + 1):
        at = alpha_at(j, d)
        theta[at + 1] = min(max(theta[at + 1], low), high)
        norm = np.sqrt(_inner(theta, theta, at + 2, d))
        if norm > radius:
            for i in range(at + 2, at + 2 + d):
                theta[i] *= radius / norm
    # Soft thresholding, at a level that rises until the weights above it sum to delta.
    level = 0.0
    for _ in range(units + 1):
        total, count = 0.0, 0.0
        for j in range(units + 1):
            size = abs(theta[alpha_at(j, d)])
            if size > level:
                total, count = total + size, count + 1.0
        if not (total - delta) / count > level:
            break
        level = (total - delta) / count
    for j in range(units + 1):
        at = alpha_at(j, d)
        theta[at] = np.copysign(max(abs(theta[at]) - level, 0.0), theta[at])


@inlined
def _hold_output_weights(
    theta: FloatArray,
    direction: FloatArray,
    d: int,
    units: int,
    delta: float,
    stiffness: float,
    gram: FloatArray,
) -> bool:
    total = 0.0
    outward = 0.0
    count = 0.0
    for j in range(units + 1):
        at = alpha_at(j, d)
        if theta[at] != 0.0:
            total, count = total + abs(theta[at]), count + 1.0
            outward += direction[at] * np.copysign(1.0, theta[at])
    if total < _TOUCHING * delta or outward <= 0.0:
        return False
    normal = np.zeros(units + 1)
    for j in range(units + 1):
        at = alpha_at(j, d)
        if theta[at] != 0.0:
            normal[j] = np.copysign(1.0, theta[at])
        elif abs(direction[at]) > outward / count:
            normal[j] = np.copysign(1.0, direction[at])
        else:  # a weight at zero gains less than it would cost the others
            gram[at, at] += stiffness
    for j in range(units + 1):
        for k in range(units + 1):
            gram[alpha_at(j, d), alpha_at(k, d)] += stiffness * normal[j] * normal[k]
    return True


@kernel
def hold(
    theta: FloatArray,
    direction: FloatArray,
    d: int,
    units: int,
    bounds: Bounds,
    stiffness: float,
    gram: FloatArray,
    held: FloatArray,
) -> bool:
    """Make the next step slide along each bound that theta touches and `direction` would cross.

    It adds `stiffness` to `gram` along the bound's normal and marks the bound in `held`: entry 0
    for the output weights, then two for each unit. Returns whether it held any new one.
    """
    delta, low, high, radius = bounds
    added = False
    if not held[0] and _hold_output_weights(theta, direction, d, units, delta, stiffness, gram):
        held[0], added = 1.0, True
    for j in range(1, units + 1):
        s = alpha_at(j, d) + 1
        crosses = theta[s] >= high if direction[s] > 0.0 else theta[s] <= low
        if crosses and not held[2 * j - 1]:
            gram[s, s] += stiffness
            held[2 * j - 1], added = 1.0, True
        length, outward = _inner(theta, theta, s + 1, d), _inner(theta, direction, s + 1, d)
        if length >= _TOUCHING * radius * radius and outward > 0.0 and not held[2 * j]:
            for i in range(s + 1, s + 1 + d):
                for k in range(s + 1, s + 1 + d):
                    gram[i, k] += stiffness * theta[i] * theta[k] / length
            held[2 * j], added = 1.0, True
    return added
