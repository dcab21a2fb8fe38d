"""Form and solve small normal equations.

At a few dozen parameters, BLAS and the compiler's own vectoriser spend most of their time on
set-up and on loop remainders. The two inner loops are therefore written as LLVM vector
instructions, which compile on any processor.
"""

from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from macronets.arrays import FloatArray
from macronets.numerics.jit import kernel

SINGLE_LANES = 16  # rows of single precision are quickest at a multiple of this length
_LANES, _BLOCK, _TILE = 8, 3, 4
_FAST = ("reassoc", "contract", "nsz")


class _Matrix:
    """A C-contiguous matrix, while code is being generated."""

    def __init__(self, context: Any, builder: Any, kind: Any, value: Any) -> None:
        array = context.make_array(kind)(context, builder, value)
        self.builder, self.data = builder, array.data
        self.width = builder.extract_value(array.shape, 1)

    def at(self, row: Any, column: Any) -> Any:
        offset = self.builder.add(self.builder.mul(row, self.width), column)
        return self.builder.gep(self.data, [offset])

    def load(self, row: Any, column: Any, vector: Any) -> Any:
        address = self.builder.bitcast(self.at(row, column), vector.as_pointer())
        return self.builder.load(address, align=4, typ=vector)


def _spread(builder: Any, scalar: Any, count: int) -> Any:
    lanes = ir.VectorType(scalar.type, count)(None)
    first = builder.insert_element(lanes, scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, lanes, ir.VectorType(ir.IntType(32), count)(None))


def _accumulate(builder: Any, total: Any, a: Any, b: Any) -> None:
    product = builder.fmul(a, b, flags=_FAST)
    builder.store(builder.fadd(builder.load(total), product, flags=_FAST), total)


def _block_code(context: Any, builder: Any, signature: Any, arguments: Any, whole: bool) -> Any:
    # One register for each of the nine sums: wider vectors would spill to memory.
    bits = 512 if "+avx512f" in context.codegen().magic_tuple()[2] else 256
    dtype, index = signature.args[0].dtype, arguments[2].type
    lanes, element = bits // dtype.bitwidth, context.get_value_type(dtype)
    vector = ir.VectorType(element, lanes)
    rows, gram = (_Matrix(context, builder, signature.args[k], arguments[k]) for k in (0, 1))
    left, right = ([builder.add(at, index(k)) for k in range(_BLOCK)] for at in arguments[2:])
    right = right if whole else left
    pairs = [(i, j) for i in range(_BLOCK) for j in range(0 if whole else i, _BLOCK)]
    totals = {pair: cgutils.alloca_once_value(builder, vector(None)) for pair in pairs}

    def add_products(column: Any, wanted: Any = None) -> None:
        own, others = ([rows.load(i, column, vector) for i in side] for side in (left, right))
        if wanted is not None:
            own = [builder.select(wanted, values, vector(None)) for values in own]
        for (i, j), total in totals.items():
            _accumulate(builder, total, own[i], others[j])

    last = builder.sub(rows.width, index(lanes))
    steps = builder.udiv(builder.sub(rows.width, index(1)), index(lanes))
    with cgutils.for_range(builder, steps) as loop:
        add_products(builder.mul(loop.index, index(lanes)))
    # The last load ends at the row's end, and the lanes that were counted already are masked.
    counted = _spread(builder, builder.sub(builder.mul(steps, index(lanes)), last), lanes)
    numbers = ir.VectorType(index, lanes)([index(lane) for lane in range(lanes)])
    add_products(last, builder.icmp_signed(">=", numbers, counted))

    add_lanes = cgutils.get_or_insert_function(
        builder.module,
        ir.FunctionType(element, [element, vector]),
        f"llvm.vector.reduce.fadd.v{lanes}f{dtype.bitwidth}",
    )
    for (i, j), total in totals.items():
        value = builder.call(add_lanes, [element(0), builder.load(total)], fastmath=_FAST)
        builder.store(
            context.cast(builder, value, dtype, types.float64), gram.at(left[i], right[j])
        )
    return context.get_dummy_value()


def _elimination_code(context: Any, builder: Any, signature: Any, arguments: Any, rows: int) -> Any:
    source, upper, scaled = (
        _Matrix(context, builder, signature.args[k], arguments[k]) for k in range(3)
    )
    (row, column, first), vector = arguments[3:], ir.VectorType(ir.DoubleType(), _LANES)
    own = [builder.add(row, row.type(k)) for k in range(rows)]
    totals = [cgutils.alloca_once_value(builder, source.load(i, column, vector)) for i in own]
    with cgutils.for_range(builder, row, start=first) as loop:
        factor = _spread(builder, builder.load(scaled.at(row.type(0), loop.index)), _LANES)
        above = builder.fmul(factor, upper.load(loop.index, column, vector), flags=("contract",))
        for i, total in zip(own, totals, strict=True):
            weight = _spread(builder, builder.load(upper.at(loop.index, i)), _LANES)
            _accumulate(builder, total, weight, above)
    for i, total in zip(own, totals, strict=True):
        address = builder.bitcast(upper.at(i, column), vector.as_pointer())
        builder.store(builder.load(total), address, align=8)
    return context.get_dummy_value()


def _block(whole: bool) -> Any:
    def typer(context: Any, rows: Any, gram: Any, i: Any, j: Any) -> Any:
        signature = types.void(rows.copy(layout="C"), _MATRIX, types.intp, types.intp)
        return signature, partial(_block_code, whole=whole)

    return intrinsic(typer)


def _elimination(rows: int) -> Any:
    def typer(context: Any, source: Any, upper: Any, scaled: Any, i: Any, j: Any, k: Any) -> Any:
        signature = types.void(*[_MATRIX] * 3, *[types.intp] * 3)
        return signature, partial(_elimination_code, rows=rows)

    return intrinsic(typer)


_MATRIX = types.float64[:, ::1]
# gram[i:i+3, j:j+3] = rows[i:i+3] @ rows[j:j+3].T, or its upper triangle where i = j
_square_of_products, _triangle_of_products = _block(True), _block(False)
# upper[i, j:j+8] = source[i, j:j+8] + (scaled[0, k:i] * upper[k:i, i]) @ upper[k:i, j:j+8], and
# the same terms for the three rows below too
_eliminate_row, _eliminate_tile = _elimination(1), _elimination(_TILE)


@kernel
def workspace(p: int, n: int) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    """`rows`, `gram`, `upper` and `scaled` for p regressors and a target, padded with zeros."""
    height = (p + _BLOCK) // _BLOCK * _BLOCK
    width = (height + _LANES - 1) // _LANES * _LANES
    square = (width, width)
    return np.zeros((height, n)), np.zeros(square), np.zeros(square), np.zeros((1, width))


@kernel
def cross_products(rows: NDArray[np.floating], gram: FloatArray) -> None:
    """Write the upper triangle of rows @ rows.T. `rows` are as many as in `workspace`.

    Single precision is twice as fast, and enough to steer a step that the loss then judges.
    """
    height, n = rows.shape
    if n < SINGLE_LANES:
        for i in range(height):
            for j in range(i, height):
                gram[i, j] = 0.0
                for t in range(n):
                    gram[i, j] += rows[i, t] * rows[j, t]
        return
    for i in range(0, height, _BLOCK):
        _triangle_of_products(rows, gram, i, i)
        for j in range(i + _BLOCK, height, _BLOCK):
            _square_of_products(rows, gram, i, j)


@kernel
def solve_damped(
    gram: FloatArray,
    damping: float,
    scale: FloatArray,
    upper: FloatArray,
    scaled: FloatArray,
    solution: FloatArray,
) -> bool:
    """Solve (A + damping diag(scale)) x = b, where gram[:p, :p] is A and gram[:p, p] is b.

    This is the square-root-free Cholesky factorisation. Returns False if a pivot is not positive.
    """
    p = solution.size
    for i in range(p):
        for j in range(i - i % _LANES, p + 1, _LANES):
            if i % _TILE:
                _eliminate_row(upper, upper, scaled, i, j, i - i % _TILE)
            else:
                _eliminate_tile(gram, upper, scaled, i, j, 0)
        pivot = upper[i, i] + damping * scale[i]
        if not pivot > 0.0:
            return False
        scaled[0, i] = -1.0 / pivot
        solution[i] = upper[i, p]
    for i in range(p - 1, -1, -1):
        solution[i] = solved = -scaled[0, i] * solution[i]
        for k in range(i):
            solution[k] -= upper[k, i] * solved
    return True
