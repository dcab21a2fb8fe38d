"""A fixed number of single-precision values that kernels treat as one.

numba vectorises one loop at a time, so a network's running sums travel through memory once for
each input. Held as LLVM vectors they stay in registers. LLVM splits a vector into whatever
registers the processor has. The operations here can be called from kernels only.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model
from numpy.polynomial import Chebyshev, Polynomial

WIDTH = 16

_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(32), WIDTH)
_WORDS = ir.VectorType(ir.IntType(64), WIDTH // 2)
_ROUNDER = 1.5 * 2.0**23  # adding it leaves the nearest integer in the low bits
# Naming one fast-math flag keeps numba from adding those that would let the compiler reorder.
_FLAGS = ("contract",)


def _approximation(function: Callable[[Any], Any], degree: int) -> list[float]:
    """A polynomial's coefficients on [-1/2, 1/2], the highest first."""
    fitted = Chebyshev.interpolate(function, degree, (-0.5, 0.5)).convert(kind=Polynomial)
    return list(map(float, fitted.coef[::-1]))


# Each is within four parts in a million.
_POWER_OF_TWO = _approximation(lambda r: 2**r, 4)
_LOGARITHM = _approximation(lambda r: np.log(1.5 + r), 6)
_SINE = _approximation(lambda r: np.sin(np.pi * r), 7)
# The logistic is 1/2 + x P(x^2) / Q(x^2): the minimax fit on [-14, 14], and constant beyond. Its
# chain of dependent operations is a third shorter than that through the exponential.
_LIMIT = 14.0
_NUMERATOR = [1.0, 2317.545434, 500852.8585, 16284944.18]
_DENOMINATOR = [144.8861331, 85790.10367, 7431507.741, 65140057.70]


class _LanesType(types.Type):  # type: ignore[misc]
    """The vector in numba's type system."""


class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, front_end_type: Any) -> None:
        super().__init__(manager, front_end_type, _VECTOR)


register_model(_LanesType)(_LanesModel)
_LANES = _LanesType("Lanes")


def _constant(value: float, kind: Any = _VECTOR) -> Any:
    return ir.Constant(kind, [kind.element(value)] * kind.count)


def _pick(builder: Any, vector: Any, lanes: Any) -> Any:
    order = ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), list(lanes))
    return builder.shuffle_vector(vector, vector, order)


def _repeat(builder: Any, value: Any) -> Any:
    first = builder.insert_element(_constant(0.0), value, ir.IntType(32)(0))
    return _pick(builder, first, [0] * WIDTH)


def _call(builder: Any, name: str, *vectors: Any) -> Any:
    signature = ir.FunctionType(_VECTOR, [_VECTOR] * len(vectors))
    function = builder.module.declare_intrinsic(f"llvm.{name}.v{WIDTH}f32", (), signature)
    return builder.call(function, vectors, fastmath=_FLAGS)


def _address(context: Any, builder: Any, kind: Any, array: Any, start: Any) -> Any:
    return builder.gep(context.make_array(kind)(context, builder, array).data, [start])


def _lanewise(build: Callable[..., Any], result: Any = _LANES) -> Any:
    """An intrinsic from ``build(builder, *vectors)``.

    A number stands for itself in every lane, and tuples give a tuple of results.
    """

    def typed(*kinds: Any) -> Any:
        count = max(len(kind) if isinstance(kind, types.UniTuple) else 0 for kind in kinds)

        def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            def vector(value: Any, kind: Any, at: int) -> Any:
                if isinstance(kind, types.UniTuple):
                    value, kind = builder.extract_value(value, at), kind.dtype
                if kind == _LANES:
                    return value
                return _repeat(builder, context.cast(builder, value, kind, types.float32))

            made = [
                build(builder, *map(vector, arguments, kinds, [at] * len(kinds)))
                for at in range(count or 1)
            ]
            return context.make_tuple(builder, signature.return_type, made) if count else made[0]

        return (types.UniTuple(result, count) if count else result)(*kinds), code

    by_arity = (
        lambda context, a: typed(a),
        lambda context, a, b: typed(a, b),
        lambda context, a, b, c: typed(a, b, c),
    )
    return intrinsic(by_arity[build.__code__.co_argcount - 2])


def _fused(builder: Any, a: Any, b: Any, c: Any) -> Any:
    return _call(builder, "fmuladd", a, b, c)


def _mix(builder: Any, a: Any, b: Any, share: Any) -> Any:
    rest = builder.fsub(_constant(1.0), share, flags=_FLAGS)
    return _fused(builder, share, b, builder.fmul(rest, a, flags=_FLAGS))


def _horner(builder: Any, coefficients: list[float], r: Any) -> Any:
    series, *lower = map(_constant, coefficients)
    for coefficient in lower:
        series = _fused(builder, series, r, coefficient)
    return series


def _decay(builder: Any, x: Any) -> Any:
    # exp(-x) = 2^k 2^r with |r| <= 1/2.
    to_power = _constant(-1 / math.log(2))
    shifted = _fused(builder, x, to_power, _constant(_ROUNDER))
    r = _fused(builder, x, to_power, builder.fsub(_constant(_ROUNDER), shifted, flags=_FLAGS))
    series = builder.bitcast(_horner(builder, _POWER_OF_TWO, r), _INTEGERS)
    exponent = builder.shl(builder.bitcast(shifted, _INTEGERS), _constant(23, _INTEGERS))
    return builder.bitcast(builder.add(series, exponent), _VECTOR)


def _logistic(builder: Any, x: Any) -> Any:
    for comparison, bound in ((">", _constant(_LIMIT)), ("<", _constant(-_LIMIT))):
        x = builder.select(builder.fcmp_ordered(comparison, x, bound), bound, x)
    square = builder.fmul(x, x, flags=_FLAGS)
    parts = (_horner(builder, part, square) for part in (_NUMERATOR, _DENOMINATOR))
    return _fused(builder, x, builder.fdiv(*parts, flags=_FLAGS), _constant(0.5))


def _above(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), _constant(1.0), _constant(0.0))


def _exponential(builder: Any, u: Any) -> Any:
    # u = 2^k (3/2 + r), read from its bits.
    bits = builder.bitcast(u, _INTEGERS)
    k = builder.sub(builder.lshr(bits, _constant(23, _INTEGERS)), _constant(127, _INTEGERS))
    fraction = builder.sub(bits, builder.shl(k, _constant(23, _INTEGERS)))
    r = builder.fsub(builder.bitcast(fraction, _VECTOR), _constant(1.5), flags=_FLAGS)
    whole, part = builder.sitofp(k, _VECTOR), _horner(builder, _LOGARITHM, r)
    return _call(builder, "fabs", _fused(builder, whole, _constant(math.log(2)), part))


def _normal(builder: Any, u: Any, v: Any) -> Any:
    square = builder.fmul(_constant(2.0), _exponential(builder, u), flags=_FLAGS)
    sine = _horner(builder, _SINE, builder.fsub(v, _constant(0.5), flags=_FLAGS))
    return builder.fmul(_call(builder, "sqrt", square), sine, flags=_FLAGS)


def _weighted_squares(builder: Any, x: Any, weights: Any, total: Any) -> Any:
    return _fused(builder, builder.fmul(x, weights, flags=_FLAGS), x, total)


def _sum(builder: Any, values: Any) -> Any:
    while (size := values.type.count) > 1:
        halves = (_pick(builder, values, h) for h in (range(size // 2), range(size // 2, size)))
        values = builder.fadd(*halves, flags=_FLAGS)
    return builder.extract_element(values, ir.IntType(32)(0))


def _load(context: Any, array: Any, start: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, array, *arguments)
        return builder.load(builder.bitcast(address, _VECTOR.as_pointer()), align=4)

    return _LANES(array, types.intp), code


def _store(context: Any, array: Any, start: Any, values: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, array, *arguments[:2])
        builder.store(arguments[2], builder.bitcast(address, _VECTOR.as_pointer()), align=4)

    return types.void(array, types.intp, _LANES), code


def _uniform(context: Any, state: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def shifted(x: Any, by: int) -> Any:
            return (builder.shl if by > 0 else builder.lshr)(x, _constant(abs(by), _WORDS))

        starts = (ir.IntType(64)(row * _WORDS.count) for row in range(4))
        rows = (_address(context, builder, state, arguments[0], start) for start in starts)
        places = [builder.bitcast(row, _WORDS.as_pointer()) for row in rows]
        a, b, c, counter = (builder.load(place, align=8) for place in places)
        drawn = builder.add(builder.add(a, b), counter)
        following = (
            builder.xor(b, shifted(b, -11)),
            builder.add(c, shifted(c, 3)),
            builder.add(builder.or_(shifted(c, 24), shifted(c, -40)), drawn),
            builder.add(counter, _constant(1, _WORDS)),
        )
        for value, place in zip(following, places, strict=True):
            builder.store(value, place, align=8)
        top = builder.lshr(builder.bitcast(drawn, _INTEGERS), _constant(9, _INTEGERS))
        return _fused(builder, builder.sitofp(top, _VECTOR), *map(_constant, (2**-23, 2**-24)))

    return _LANES(state), code


# Arrays must be contiguous and of float32. Positions count their elements, with no bounds check.
load: Any = intrinsic(_load)  # (array, start)
store: Any = intrinsic(_store)  # (array, start, x)
spread = _lanewise(lambda builder, x: x)  # (x): a number in every lane
multiply_add = _lanewise(_fused)  # (a, b, c): a b + c
mix = _lanewise(_mix)  # (a, b, share): (1 - share) a + share b, exact for shares of 0 and 1
above = _lanewise(_above)  # (a, b): 1 where a > b, and otherwise 0
decay = _lanewise(_decay)  # (x): exp(-x), for |x| below 80
logistic = _lanewise(_logistic)  # (x): 1 / (1 + exp(-x)), within 1e-6
add_squares = _lanewise(_weighted_squares)  # (x, w, total): total + w x^2
total = _lanewise(_sum, types.float32)  # (x): the sum of the lanes
# (state): draws inside (0, 1), two from each column of a 4 x WIDTH/2 array of SFC64 states.
uniform: Any = intrinsic(_uniform)
exponential = _lanewise(_exponential)  # (u): -log u, a standard exponential from a uniform
normal = _lanewise(_normal)  # (u, v): a standard normal from two uniforms, by Box and Muller
