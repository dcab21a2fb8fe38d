"""Activation functions, written so that loops over them compile to vector instructions."""

from functools import reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from macronets.arrays import FloatArray
from macronets.numerics.jit import inlined, kernel

_LOG2_E = 1.4426950408889634
_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
_ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest integer in the low bits
_LIMIT = 708.0
# The (6, 6) Pade approximant is exp(r) = (even + r odd) / (even - r odd), with polynomials in r^2.
_EVEN, _ODD = (1 / 665280, 1 / 792, 5 / 44, 1.0), (1 / 15840, 1 / 66, 1 / 2)
_TAYLOR = tuple(1.0 / float(np.prod(np.arange(1, k + 1))) for k in range(12, -1, -1))
_DOUBLE, _INTEGER = ir.DoubleType(), ir.IntType(64)
_EXACT = ("contract",)
_BLOCK = 16  # the values that `squash` takes at a time


def _like(x: Any, value: float, element: Any = _DOUBLE) -> Any:
    """A constant with as many lanes as x."""
    if isinstance(x.type, ir.VectorType):
        return ir.VectorType(element, x.type.count)([element(value)] * x.type.count)
    return element(value)


# LLVM instructions in place of Python: no branches, no calls into libm, and no fast-math flags
# that would let the compiler undo the range reduction.
def _multiply_add(builder: Any, a: Any, b: Any, c: Any) -> Any:
    own = b if isinstance(a, float) else a
    name = "llvm.fmuladd.f64" if own.type == _DOUBLE else f"llvm.fmuladd.v{_BLOCK}f64"
    fused = builder.module.declare_intrinsic(name, (), ir.FunctionType(own.type, [own.type] * 3))
    values = [_like(own, x) if isinstance(x, float) else x for x in (a, b, c)]
    return builder.call(fused, values, fastmath=_EXACT)


def _polynomial(builder: Any, coefficients: tuple[float, ...], x: Any) -> Any:
    return reduce(lambda total, c: _multiply_add(builder, total, x, c), coefficients)


def _reduced(builder: Any, x: Any) -> tuple[Any, Any]:
    """2^k and r, where exp(x) = 2^k exp(r) and |r| <= ln(2) / 2."""
    for comparison, bound in ((">", _like(x, _LIMIT)), ("<", _like(x, -_LIMIT))):
        x = builder.select(builder.fcmp_ordered(comparison, x, bound), bound, x)
    shifted = _multiply_add(builder, x, _LOG2_E, _ROUNDER)
    k = builder.fsub(shifted, _like(x, _ROUNDER), flags=_EXACT)
    r = _multiply_add(builder, k, -_LN2_LOW, _multiply_add(builder, k, -_LN2_HIGH, x))
    offset, digits = _like(x, 1023, _INTEGER), _like(x, 52, _INTEGER)
    exponent = builder.add(builder.bitcast(shifted, offset.type), offset)
    return builder.bitcast(builder.shl(exponent, digits), x.type), r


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


def _block_code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (values, start, bias), vector = arguments, ir.VectorType(_DOUBLE, _BLOCK)
    first = context.make_array(signature.args[0])(context, builder, values).data
    address = builder.bitcast(builder.gep(first, [start]), vector.as_pointer())
    biases = builder.insert_element(vector(None), bias, _INTEGER(0))
    biases = builder.shuffle_vector(biases, biases, ir.VectorType(ir.IntType(32), _BLOCK)(None))
    x = builder.fadd(builder.load(address, align=8), biases, flags=_EXACT)
    builder.store(_logistic_code(context, builder, signature, [x]), address, align=8)
    return context.get_dummy_value()


def _exponential_type(context: Any, x: Any) -> Any:
    return types.float64(types.float64), _exponential_code


def _logistic_type(context: Any, x: Any) -> Any:
    return types.float64(types.float64), _logistic_code


def _block_type(context: Any, values: Any, start: Any, bias: Any) -> Any:
    return types.void(types.float64[::1], types.intp, types.float64), _block_code


# exp(x) and 1 / (1 + exp(-x)), within 1e-15 of libm. They saturate beyond +-708, pass NaN on, and
# can be called from kernels only.
exponential: Any = intrinsic(_exponential_type)
logistic: Any = intrinsic(_logistic_type)
_squash_block: Any = intrinsic(_block_type)


@kernel
def squash(values: FloatArray, bias: float) -> None:
    """Overwrite each of the contiguous values with logistic(value + bias).

    Each operation of the logistic waits for the last, so several vectors go through it abreast.
    """
    whole = values.size - values.size % _BLOCK
    for t in range(0, whole, _BLOCK):
        _squash_block(values, t, bias)
    for t in range(whole, values.size):
        values[t] = logistic(values[t] + bias)


@inlined
def gaussian(x: float) -> float:
    """exp(-x^2 / 2), without the density's constant."""
    return float(exponential(-0.5 * x * x))
