"""The hand-written vector instructions. No other module writes LLVM code.

Each public name is one of numba's intrinsics, which only a kernel can call. LLVM splits a vector
into whatever registers the processor has, so all of this compiles on any processor. Arrays must be
C-contiguous, and positions in them are neither checked nor counted from the end.

The parts, in order: helpers; the exponential and the logistic; lanes of single precision; products
of matrices.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any

import numba
import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core.cgutils import create_struct_proxy
from numba.extending import intrinsic, models, register_model
from numpy.polynomial import Chebyshev, Polynomial

# Helpers

_DOUBLE = ir.DoubleType()
_INT32 = ir.IntType(32)
_INT64 = ir.IntType(64)
_MATRIX = types.float64[:, ::1]
# Naming one fast-math flag keeps numba from adding those that would let the compiler reorder.
_EXACT = ("contract",)
_ANY_ORDER = ("reassoc", "contract", "nsz")


@cache
def processor() -> tuple[str, str]:
    """The name and the instruction sets of the processor that numba compiles for."""
    name = numba.config.CPU_NAME or binding.get_host_cpu_name()
    if numba.config.CPU_FEATURES is not None:
        return name, numba.config.CPU_FEATURES
    features = ""
    with suppress(RuntimeError):  # LLVM cannot tell on every platform
        features = binding.get_host_cpu_features().flatten()
    return name, features if numba.config.ENABLE_AVX else features.replace("+avx", "-avx")


def _like(x: Any, value: float, element: Any = None) -> Any:
    """A constant with as many lanes as x, and by default with its precision."""
    if isinstance(x.type, ir.VectorType):
        element = element or x.type.element
        return ir.VectorType(element, x.type.count)([element(value)] * x.type.count)
    return (element or x.type)(value)


def _pick(builder: Any, vector: Any, lanes: Sequence[int]) -> Any:
    order = ir.Constant(ir.VectorType(_INT32, len(lanes)), list(lanes))
    return builder.shuffle_vector(vector, vector, order)


def _repeat(builder: Any, value: Any, count: int) -> Any:
    first = builder.insert_element(ir.VectorType(value.type, count)(None), value, _INT32(0))
    return _pick(builder, first, [0] * count)


def _suffix(kind: Any) -> str:
    """How the name of one of LLVM's own functions spells a type."""
    if isinstance(kind, ir.VectorType):
        return f"v{kind.count}{kind.element.intrinsic_name}"
    return str(kind.intrinsic_name)


def _call(builder: Any, name: str, *values: Any) -> Any:
    kind = values[0].type
    signature = ir.FunctionType(kind, [kind] * len(values))
    function = builder.module.declare_intrinsic(f"llvm.{name}.{_suffix(kind)}", (), signature)
    return builder.call(function, values, fastmath=_EXACT)


def _fused(builder: Any, a: Any, b: Any, c: Any) -> Any:
    return _call(builder, "fmuladd", a, b, c)


def _polynomial(builder: Any, coefficients: Sequence[float], x: Any) -> Any:
    """By Horner's rule, from the highest coefficient down."""
    series = _like(x, coefficients[0])
    for coefficient in coefficients[1:]:
        series = _fused(builder, series, x, _like(x, coefficient))
    return series


def _clipped(builder: Any, x: Any, limit: float) -> Any:
    for comparison, bound in ((">", _like(x, limit)), ("<", _like(x, -limit))):
        x = builder.select(builder.fcmp_ordered(comparison, x, bound), bound, x)
    return x


def _loop(
    builder: Any, start: Any, stop: Any, totals: list[Any], step: Callable[..., list[Any]]
) -> list[Any]:
    """The code of ``for i in range(start, stop): totals = step(i, totals)``."""
    before = builder.block
    head, body, after = (builder.append_basic_block(name) for name in ("head", "body", "after"))
    builder.branch(head)

    builder.position_at_end(head)
    initial = [start, *totals]
    carried = [builder.phi(value.type) for value in initial]
    index, *running = carried
    builder.cbranch(builder.icmp_signed("<", index, stop), body, after)

    builder.position_at_end(body)
    following = [builder.add(index, index.type(1), flags=("nsw",)), *step(index, running)]
    for variable, first, later in zip(carried, initial, following, strict=True):
        variable.add_incoming(first, before)
        variable.add_incoming(later, builder.block)
    builder.branch(head)

    builder.position_at_end(after)
    return running


def _address(context: Any, builder: Any, kind: Any, array: Any, start: Any) -> Any:
    return builder.gep(create_struct_proxy(kind)(context, builder, value=array).data, [start])


class _Matrix:
    """A C-contiguous matrix, while code is being generated."""

    def __init__(self, context: Any, builder: Any, kind: Any, value: Any) -> None:
        array = create_struct_proxy(kind)(context, builder, value=value)
        self.builder = builder
        self.data = array.data
        self.width = builder.extract_value(array.shape, 1)

    def at(self, row: Any, column: Any) -> Any:
        offset = self.builder.add(self.builder.mul(row, self.width), column)
        return self.builder.gep(self.data, [offset])

    def repeated(self, row: Any, column: Any, count: int) -> Any:
        return _repeat(self.builder, self.builder.load(self.at(row, column)), count)

    def load(self, row: Any, column: Any, vector: Any) -> Any:
        address = self.builder.bitcast(self.at(row, column), vector.as_pointer())
        return self.builder.load(address, align=4, typ=vector)

    def store(self, row: Any, column: Any, values: Any) -> None:
        address = self.builder.bitcast(self.at(row, column), values.type.as_pointer())
        self.builder.store(values, address, align=4)


# The exponential and the logistic in double precision. They have no branches and no calls into
# libm, so a loop over them compiles to vector instructions.

SQUASHED = 16  # the values that `squash_block` takes

_LOG2_E = 1.4426950408889634
_LN2_HIGH = 0.6931471803691238
_LN2_LOW = 1.9082149292705877e-10
_DOUBLE_ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest integer in the low bits
_EXP_LIMIT = 708.0
# The (6, 6) Pade approximant is exp(r) = (even + r odd) / (even - r odd), with polynomials in r^2.
_EVEN = (1 / 665280, 1 / 792, 5 / 44, 1.0)
_ODD = (1 / 15840, 1 / 66, 1 / 2)
_TAYLOR = tuple(1 / math.factorial(k) for k in range(12, -1, -1))


def _reduced(builder: Any, x: Any) -> tuple[Any, Any]:
    """2^k and r, where exp(x) = 2^k exp(r) and |r| <= ln(2) / 2."""
    x = _clipped(builder, x, _EXP_LIMIT)
    shifted = _fused(builder, x, _like(x, _LOG2_E), _like(x, _DOUBLE_ROUNDER))
    k = builder.fsub(shifted, _like(x, _DOUBLE_ROUNDER), flags=_EXACT)
    r = _fused(builder, k, _like(x, -_LN2_HIGH), x)
    r = _fused(builder, k, _like(x, -_LN2_LOW), r)
    offset, digits = _like(x, 1023, _INT64), _like(x, 52, _INT64)
    exponent = builder.add(builder.bitcast(shifted, offset.type), offset)
    return builder.bitcast(builder.shl(exponent, digits), x.type), r


def _precise_logistic(builder: Any, x: Any) -> Any:
    # The logistic divides anyway, so a ratio of short polynomials costs less than a long one.
    power, r = _reduced(builder, x)
    square = builder.fmul(r, r, flags=_EXACT)
    even, odd = (_polynomial(builder, part, square) for part in (_EVEN, _ODD))
    above = _fused(builder, r, odd, even)
    below = _fused(builder, builder.fneg(r, flags=_EXACT), odd, even)
    above = builder.fmul(power, above, flags=_EXACT)
    return builder.fdiv(above, builder.fadd(above, below, flags=_EXACT), flags=_EXACT)


def _scalar_exponential(context: Any, x: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        power, r = _reduced(builder, arguments[0])
        return builder.fmul(_polynomial(builder, _TAYLOR, r), power, flags=_EXACT)

    return types.float64(types.float64), code


def _scalar_logistic(context: Any, x: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _precise_logistic(builder, arguments[0])

    return types.float64(types.float64), code


def _squash_block(context: Any, values: Any, start: Any, bias: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        values, start, bias = arguments
        first = _address(context, builder, signature.args[0], values, start)
        address = builder.bitcast(first, ir.VectorType(_DOUBLE, SQUASHED).as_pointer())
        biases = _repeat(builder, bias, SQUASHED)
        x = builder.fadd(builder.load(address, align=8), biases, flags=_EXACT)
        builder.store(_precise_logistic(builder, x), address, align=8)

    return types.void(types.float64[::1], types.intp, types.float64), code


# Each is within 1e-15 of libm, saturates beyond +-708, and passes NaN on.
exponential: Any = intrinsic(_scalar_exponential)  # (x): exp(x)
logistic: Any = intrinsic(_scalar_logistic)  # (x): 1 / (1 + exp(-x))
squash_block: Any = intrinsic(_squash_block)  # (values, start, bias): logistic(value + bias)


# Lanes: WIDTH values of single precision that kernels treat as one. numba vectorises one loop at a
# time, so a network's running sums would travel through memory once for each input. Held as lanes
# they stay in registers.

WIDTH = 16

_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)
_INTEGERS = ir.VectorType(_INT32, WIDTH)
_WORDS = ir.VectorType(_INT64, WIDTH // 2)
_SINGLE_ROUNDER = 1.5 * 2.0**23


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
_LOGISTIC_LIMIT = 14.0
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
                return _repeat(builder, context.cast(builder, value, kind, types.float32), WIDTH)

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


def _mix(builder: Any, a: Any, b: Any, share: Any) -> Any:
    rest = builder.fsub(_constant(1.0), share, flags=_EXACT)
    return _fused(builder, share, b, builder.fmul(rest, a, flags=_EXACT))


def _decay(builder: Any, x: Any) -> Any:
    # exp(-x) = 2^k 2^r with |r| <= 1/2.
    to_power = _constant(-1 / math.log(2))
    shifted = _fused(builder, x, to_power, _constant(_SINGLE_ROUNDER))
    minus_k = builder.fsub(_constant(_SINGLE_ROUNDER), shifted, flags=_EXACT)
    r = _fused(builder, x, to_power, minus_k)
    series = builder.bitcast(_polynomial(builder, _POWER_OF_TWO, r), _INTEGERS)
    exponent = builder.shl(builder.bitcast(shifted, _INTEGERS), _constant(23, _INTEGERS))
    return builder.bitcast(builder.add(series, exponent), _VECTOR)


def _logistic(builder: Any, x: Any) -> Any:
    x = _clipped(builder, x, _LOGISTIC_LIMIT)
    square = builder.fmul(x, x, flags=_EXACT)
    parts = (_polynomial(builder, part, square) for part in (_NUMERATOR, _DENOMINATOR))
    return _fused(builder, x, builder.fdiv(*parts, flags=_EXACT), _constant(0.5))


def _above(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), _constant(1.0), _constant(0.0))


def _exponential(builder: Any, u: Any) -> Any:
    # u = 2^k (3/2 + r), read from its bits.
    bits = builder.bitcast(u, _INTEGERS)
    k = builder.sub(builder.lshr(bits, _constant(23, _INTEGERS)), _constant(127, _INTEGERS))
    fraction = builder.sub(bits, builder.shl(k, _constant(23, _INTEGERS)))
    r = builder.fsub(builder.bitcast(fraction, _VECTOR), _constant(1.5), flags=_EXACT)
    whole, part = builder.sitofp(k, _VECTOR), _polynomial(builder, _LOGARITHM, r)
    return _call(builder, "fabs", _fused(builder, whole, _constant(math.log(2)), part))


def _normal(builder: Any, u: Any, v: Any) -> Any:
    square = builder.fmul(_constant(2.0), _exponential(builder, u), flags=_EXACT)
    sine = _polynomial(builder, _SINE, builder.fsub(v, _constant(0.5), flags=_EXACT))
    return builder.fmul(_call(builder, "sqrt", square), sine, flags=_EXACT)


def _weighted_squares(builder: Any, x: Any, weights: Any, total: Any) -> Any:
    return _fused(builder, builder.fmul(x, weights, flags=_EXACT), x, total)


def _sum(builder: Any, values: Any) -> Any:
    while (size := values.type.count) > 1:
        halves = (_pick(builder, values, h) for h in (range(size // 2), range(size // 2, size)))
        values = builder.fadd(*halves, flags=_EXACT)
    return builder.extract_element(values, ir.IntType(32)(0))


def _load(context: Any, array: Any, start: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, array, *arguments)
        return builder.load(builder.bitcast(address, _VECTOR.as_pointer()), align=4)

    return _LANES(array, types.intp), code


def _load_one(context: Any, array: Any, position: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _repeat(builder, builder.load(_address(context, builder, array, *arguments)), WIDTH)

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


# Arrays must be of float32, and positions count their elements.
load: Any = intrinsic(_load)  # (array, start)
load_one: Any = intrinsic(_load_one)  # (array, position): that element in every lane
store: Any = intrinsic(_store)  # (array, start, x)
spread = _lanewise(lambda builder, x: x)  # (x): a number in every lane
multiply_add = _lanewise(_fused)  # (a, b, c): a b + c
mix = _lanewise(_mix)  # (a, b, share): (1 - share) a + share b, exact for shares of 0 and 1
above = _lanewise(_above)  # (a, b): 1 where a > b, and otherwise 0
decay = _lanewise(_decay)  # (x): exp(-x), for |x| below 80
rough_logistic = _lanewise(_logistic)  # (x): 1 / (1 + exp(-x)), within 1e-6
add_squares = _lanewise(_weighted_squares)  # (x, w, total): total + w x^2
total = _lanewise(_sum, types.float32)  # (x): the sum of the lanes
# (state): draws inside (0, 1), two from each column of a 4 x WIDTH/2 array of SFC64 states.
uniform_draw: Any = intrinsic(_uniform)
exponential_draw = _lanewise(_exponential)  # (u): -log u, from a uniform
normal_draw = _lanewise(_normal)  # (u, v): from two uniforms, by Box and Muller


# Products of matrices, in tiles that stay in registers. At a few dozen rows, BLAS and LLVM's own
# loops spend most of their time on copying, on set-up and on the remainders of loops.

LANES = 8  # the columns of a tile
TILE = 4  # its rows
BLOCK = 3  # the rows on each side of a block of cross-products

_DOUBLES = ir.VectorType(_DOUBLE, LANES)


def _rows_from(builder: Any, first: Any, count: int) -> list[Any]:
    return [builder.add(first, first.type(k)) for k in range(count)]


def _add_product(builder: Any, total: Any, a: Any, b: Any) -> Any:
    return builder.fadd(total, builder.fmul(a, b, flags=_ANY_ORDER), flags=_ANY_ORDER)


def _sum_of_lanes(builder: Any, values: Any) -> Any:
    element = values.type.element
    signature = ir.FunctionType(element, [element, values.type])
    name = f"llvm.vector.reduce.fadd.{_suffix(values.type)}"
    function = builder.module.declare_intrinsic(name, (), signature)
    return builder.call(function, [element(0), values], fastmath=_ANY_ORDER)


def _subtraction_code(
    context: Any, builder: Any, signature: Any, arguments: Any, rows: int
) -> None:
    _, row, start, _, first, at, depth = arguments
    target, factors = (_Matrix(context, builder, signature.args[k], arguments[k]) for k in (0, 3))
    own = _rows_from(builder, row, rows)
    columns = _rows_from(builder, at, rows)

    def subtract(m: Any, totals: list[Any]) -> list[Any]:
        right = factors.load(m, start, _DOUBLES)
        lefts = [factors.repeated(builder.add(first, m), j, LANES) for j in columns]
        return [
            builder.fsub(total, builder.fmul(left, right, flags=_EXACT), flags=_EXACT)
            for total, left in zip(totals, lefts, strict=True)
        ]

    totals = [target.load(i, start, _DOUBLES) for i in own]
    totals = _loop(builder, depth.type(0), depth, totals, subtract)
    for i, total in zip(own, totals, strict=True):
        target.store(i, start, total)


def _block_code(context: Any, builder: Any, signature: Any, arguments: Any, whole: bool) -> None:
    # One register for each of the nine sums: wider vectors would spill to memory.
    bits = 512 if "+avx512f" in processor()[1] else 256
    dtype = signature.args[0].dtype
    lanes = bits // dtype.bitwidth
    vector = ir.VectorType(_DOUBLE if dtype == types.float64 else ir.FloatType(), lanes)
    index = arguments[2].type
    rows, gram = (_Matrix(context, builder, signature.args[k], arguments[k]) for k in (0, 1))
    left = _rows_from(builder, arguments[2], BLOCK)
    right = _rows_from(builder, arguments[3], BLOCK) if whole else left
    pairs = [(i, j) for i in range(BLOCK) for j in range(0 if whole else i, BLOCK)]

    def add_products(column: Any, totals: list[Any], wanted: Any = None) -> list[Any]:
        own, others = ([rows.load(i, column, vector) for i in side] for side in (left, right))
        if wanted is not None:
            own = [builder.select(wanted, values, vector(None)) for values in own]
        return [
            _add_product(builder, total, own[i], others[j])
            for (i, j), total in zip(pairs, totals, strict=True)
        ]

    def add_step(step: Any, totals: list[Any]) -> list[Any]:
        return add_products(builder.mul(step, index(lanes)), totals)

    steps = builder.udiv(builder.sub(rows.width, index(1)), index(lanes))
    totals = _loop(builder, index(0), steps, [vector(None)] * len(pairs), add_step)
    # The last load ends at the row's end, and the lanes that were counted already are masked.
    last = builder.sub(rows.width, index(lanes))
    counted = _repeat(builder, builder.sub(builder.mul(steps, index(lanes)), last), lanes)
    numbers = ir.VectorType(index, lanes)([index(lane) for lane in range(lanes)])
    totals = add_products(last, totals, builder.icmp_signed(">=", numbers, counted))
    for (i, j), total in zip(pairs, totals, strict=True):
        value = context.cast(builder, _sum_of_lanes(builder, total), dtype, types.float64)
        builder.store(value, gram.at(left[i], right[j]))


def _elimination_code(
    context: Any, builder: Any, signature: Any, arguments: Any, rows: int
) -> None:
    source, upper, scaled = (
        _Matrix(context, builder, signature.args[k], arguments[k]) for k in range(3)
    )
    row, column, first = arguments[3:]
    own = _rows_from(builder, row, rows)

    def eliminate(k: Any, totals: list[Any]) -> list[Any]:
        factor = scaled.repeated(row.type(0), k, LANES)
        above = builder.fmul(factor, upper.load(k, column, _DOUBLES), flags=_EXACT)
        return [
            _add_product(builder, total, upper.repeated(k, i, LANES), above)
            for i, total in zip(own, totals, strict=True)
        ]

    totals = [source.load(i, column, _DOUBLES) for i in own]
    totals = _loop(builder, first, row, totals, eliminate)
    for i, total in zip(own, totals, strict=True):
        upper.store(i, column, total)


def _subtraction(rows: int) -> Any:
    def typer(
        context: Any, target: Any, row: Any, start: Any, factors: Any, first: Any, at: Any, n: Any
    ) -> Any:
        index = types.intp
        signature = types.void(target, index, index, factors, index, index, index)
        return signature, partial(_subtraction_code, rows=rows)

    return intrinsic(typer)


def _block(whole: bool) -> Any:
    def typer(context: Any, rows: Any, gram: Any, i: Any, j: Any) -> Any:
        signature = types.void(rows.copy(layout="C"), _MATRIX, types.intp, types.intp)
        return signature, partial(_block_code, whole=whole)

    return intrinsic(typer)


def _elimination(rows: int) -> Any:
    def typer(context: Any, source: Any, upper: Any, scaled: Any, i: Any, j: Any, k: Any) -> Any:
        signature = types.void(_MATRIX, _MATRIX, _MATRIX, types.intp, types.intp, types.intp)
        return signature, partial(_elimination_code, rows=rows)

    return intrinsic(typer)


# (target, i, j, factors, first, at, depth): take from target[i, j : j + LANES] the sum over m below
# depth of factors[first + m, at] * factors[m, j : j + LANES]. A tile moves i and at on together.
subtract_from_row = _subtraction(1)
subtract_from_tile = _subtraction(TILE)
# (rows, gram, i, j): gram[i:i+3, j:j+3] = rows[i:i+3] @ rows[j:j+3].T, or its upper triangle
square_of_products = _block(whole=True)
triangle_of_products = _block(whole=False)
# (source, upper, scaled, i, j, k): upper[i, j:j+8] = source[i, j:j+8] + (scaled[0, k:i] *
# upper[k:i, i]) @ upper[k:i, j:j+8]. A tile takes the same terms for the three rows below too.
eliminate_row = _elimination(1)
eliminate_tile = _elimination(TILE)
