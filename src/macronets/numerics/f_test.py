"""The F test for kernels, which cannot call SciPy and still be cached."""

import math

from macronets.numerics.jit import kernel


@kernel
def _incomplete_beta(a: float, b: float, x: float) -> float:
    """I_x(a, b) by its continued fraction (DLMF 8.17.22), for x below (a + 1) / (a + b + 2)."""
    ratio, numerator = 1.0 / (1.0 - (a + b) * x / (a + 1.0)), 1.0
    value = ratio
    for m in range(1, 10_000):
        previous = value
        even = m * (b - m) * x / ((a + 2 * m - 1.0) * (a + 2 * m))
        odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1.0))
        for term in (even, odd):
            ratio, numerator = 1.0 / (1.0 + term * ratio), 1.0 + term / numerator
            value *= ratio * numerator
        if not abs(value - previous) > 1e-12 * abs(value):
            break
    log_beta = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
    return math.exp(a * math.log(x) + b * math.log1p(-x) - log_beta) * value / a


@kernel
def f_p_value(increase: float, restrictions: int, ssr: float, freedom: int) -> float:
    """The p-value of restrictions that raise `ssr`, on `freedom` degrees, by `increase`.

    It is one when there is nothing to test, or nothing to test it with.
    """
    if not increase > 0.0 or restrictions < 1 or freedom < 1:
        return 1.0
    if not ssr > 0.0:
        return 0.0
    a, b, x = 0.5 * freedom, 0.5 * restrictions, ssr / (ssr + increase)
    if x < (a + 1.0) / (a + b + 2.0):
        return _incomplete_beta(a, b, x)
    return 1.0 - _incomplete_beta(b, a, increase / (ssr + increase))


@kernel
def f_accepts(increase: float, restrictions: int, ssr: float, freedom: int, level: float) -> bool:
    """Whether `f_p_value` exceeds `level`. Most cases are settled without computing it.

    Two lower bounds come first. Paulson's (1942) normal approximation is within a factor of four
    of any p-value above 1e-4 from 30 degrees of freedom on.
    """
    if level < 0.31 and increase * freedom <= ssr * restrictions:
        return True
    if restrictions == 1 and math.erfc(math.sqrt(0.5 * increase * freedom / ssr)) > level:
        return True
    if level >= 1e-4 and freedom >= 30 and restrictions > 0 and increase > 0.0:
        a, b = 2.0 / (9 * restrictions), 2.0 / (9 * freedom)
        root = (increase * freedom / (ssr * restrictions)) ** (1 / 3)
        near = 0.5 * math.erfc(((1 - b) * root - 1 + a) / math.sqrt(2 * (a + b * root * root)))
        if near > 4 * level or near < level / 4:
            return near > level
    return f_p_value(increase, restrictions, ssr, freedom) > level
