"""Activation functions, written so that loops over them compile to vector instructions."""

from functools import reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from macronets.numerics.jit import inlined

_LOG2_E = 1.4426950408889634
_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
_ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest integer in the low bits
_LIMIT = 708.0
# The (6, 6) Pade approximant is exp(r) = (even + r odd) / (even - r odd), with polynomials in r^2.
_EVEN, _ODD = (1 / 665280, 1 / 792, 5 / 44, 1.0), (1 / 15840, 1 / 66, 1 / 2)
_TAYLOR = tuple(1.0 / float(np.prod(np.arange(1, k + 1))) for k in range(12, -1, -1))
_DOUBLE, _INTEGER = ir.DoubleType(), ir.IntType(64)
_EXACT = ("contract",)


# LLVM instructions in place of Python: no branches, no calls into libm, and no fast-math flags
# that would let the compiler undo the range reduction.
def _multiply_add(builder: Any, a: Any, b: Any, c: Any) -> Any:
    signature = ir.FunctionType(_DOUBLE, [_DOUBLE] * 3)
    fused = builder.module.declare_intrinsic("llvm.fmuladd", [_DOUBLE], signature)
    values = [_DOUBLE(x) if isinstance(x, float) else x for x in (a, b, c)]
    return builder.call(fused, values, fastmath=_EXACT)


def _polynomial(builder: Any, coefficients: tuple[float, ...], x: Any) -> Any:
    return reduce(lambda total, c: _multiply_add(builder, total, x, c), coefficients)


def _reduced(builder: Any, x: Any) -> tuple[Any, Any]:
    """2^k and r, where exp(x) = 2^k exp(r) and |r| <= ln(2) / 2."""
    for comparison, bound in ((">", _DOUBLE(_LIMIT)), ("<", _DOUBLE(-_LIMIT))):
        x = builder.select(builder.fcmp_ordered(comparison, x, bound), bound, x)
    shifted = _multiply_add(builder, x, _LOG2_E, _ROUNDER)
    k = builder.fsub(shifted, _DOUBLE(_ROUNDER), flags=_EXACT)
    r = _multiply_add(builder, k, -_LN2_LOW, _multiply_add(builder, k, -_LN2_HIGH, x))
    exponent = builder.add(builder.bitcast(shifted, _INTEGER), _INTEGER(1023))
    return builder.bitcast(builder.shl(exponent, _INTEGER(52)), _DOUBLE), r


def _exponential_code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    power, r = _reduced(builder, arguments[0])
    return builder.fmul(_polynomial(builder, _TAYLOR, r), power, flags=_EXACT)


def _logistic_code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    # The logistic divides anyway, so a ratio of short polynomials costs less than a long one.
    power, r = _reduced(builder, arguments[0])
    square = builder.fmul(r, r, flags=_EXACT)
    even, odd = (_polynomial(builder, part, square) for part in (_EVEN, _ODD))
    above = _multiply_add(builder, r, odd, even)
    below = _multiply_add(builder, builder.fneg(r, flags=_EXACT), odd, even)
    above = builder.fmul(power, above, flags=_EXACT)
    return builder.fdiv(above, builder.fadd(above, below, flags=_EXACT), flags=_EXACT)


def _exponential_type(context: Any, x: Any) -> Any:
    return types.float64(types.float64), _exponential_code


def _logistic_type(context: Any, x: Any) -> Any:
    return types.float64(types.float64), _logistic_code


# exp(x) and 1 / (1 + exp(-x)), within 1e-15 of libm. They saturate beyond +-708, pass NaN on, and
# can be called from kernels only.
exponential: Any = intrinsic(_exponential_type)
logistic: Any = intrinsic(_logistic_type)


@inlined
def gaussian(x: float) -> float:
    """exp(-x^2 / 2), without the density's constant."""
    return float(exponential(-0.5 * x * x))
