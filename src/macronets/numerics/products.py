"""Cross-products in tiles that stay in registers.

BLAS copies both factors before it multiplies, which costs as much as the product when one of them
has a few rows, and LLVM's own loops spend the short rows of a triangle on their remainders.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from macronets.arrays import FloatArray
from macronets.numerics.jit import kernel

LANES, TILE = 8, 4
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


def _subtraction(rows: int) -> Any:
    """(target, row, start, factors, first, at, depth), for kernels only and with no bounds check.

    For r below `rows`, it takes from target[row + r, start : start + LANES] the sum over m below
    `depth` of factors[first + m, at + r] * factors[m, start : start + LANES].
    """

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        _, row, start, _, first, at, depth = arguments
        target, factors = (
            context.make_array(signature.args[k])(context, builder, arguments[k]) for k in (0, 3)
        )

        def address(array: Any, i: Any, j: Any) -> Any:
            offset = builder.add(builder.mul(i, builder.extract_value(array.shape, 1)), j)
            return builder.gep(array.data, [offset])

        def lanes(array: Any, i: Any) -> Any:
            return builder.bitcast(address(array, i, start), _VECTOR.as_pointer())

        places = [lanes(target, builder.add(row, row.type(r))) for r in range(rows)]
        totals = [
            cgutils.alloca_once_value(builder, builder.load(place, align=8, typ=_VECTOR))
            for place in places
        ]
        with cgutils.for_range(builder, depth) as loop:
            right = builder.load(lanes(factors, loop.index), align=8, typ=_VECTOR)
            for r, total in enumerate(totals):
                left = address(factors, builder.add(first, loop.index), builder.add(at, at.type(r)))
                one = builder.insert_element(_VECTOR(None), builder.load(left), ir.IntType(32)(0))
                spread = builder.shuffle_vector(
                    one, one, ir.VectorType(ir.IntType(32), LANES)(None)
                )
                change = builder.fmul(spread, right, flags=("contract",))
                builder.store(builder.fsub(builder.load(total), change, flags=("contract",)), total)
        for place, total in zip(places, totals, strict=True):
            builder.store(builder.load(total), place, align=8)
        return context.get_dummy_value()

    def typed(
        context: Any, target: Any, row: Any, start: Any, factors: Any, first: Any, at: Any, n: Any
    ) -> Any:
        index = types.int64
        return types.void(target, index, index, factors, index, index, index), code

    return intrinsic(typed)


subtract_from_row, subtract_from_tile = _subtraction(1), _subtraction(TILE)


@kernel
def padded(rows: int, columns: int) -> FloatArray:
    """Zeros in whole tiles. An odd number of vectors a row spreads a column over the cache."""
    vectors = (columns + LANES - 1) // LANES | 1
    return np.zeros(((rows + TILE - 1) // TILE * TILE, vectors * LANES))


@kernel
def subtract_outer(table: FloatArray, size: int, factors: FloatArray, first: int, n: int) -> None:
    """Take factors[first : first + n]' factors[:n] from a lower triangle. Both are `padded`."""
    for i in range(0, size, TILE):
        for start in range(0, i + 1, LANES):
            subtract_from_tile(table, i, start, factors, first, i, n)


@kernel
def cross_products(a: FloatArray, b: FloatArray, out: FloatArray, lower: bool) -> None:
    """Write a b' to `out`, or at least its lower triangle. Each row of b leaves memory once."""
    last_a, last_b = len(a) - 1, len(b) - 1
    for j in range(0, len(b), 3):
        j1, j2 = min(j + 1, last_b), min(j + 2, last_b)
        for i in range(j if lower else 0, len(a), 3):
            i1, i2 = min(i + 1, last_a), min(i + 2, last_a)
            s00 = s01 = s02 = s10 = s11 = s12 = s20 = s21 = s22 = 0.0
            for t in range(a.shape[1]):
                x, y, z = b[j, t], b[j1, t], b[j2, t]
                s00, s01, s02 = s00 + a[i, t] * x, s01 + a[i, t] * y, s02 + a[i, t] * z
                s10, s11, s12 = s10 + a[i1, t] * x, s11 + a[i1, t] * y, s12 + a[i1, t] * z
                s20, s21, s22 = s20 + a[i2, t] * x, s21 + a[i2, t] * y, s22 + a[i2, t] * z
            out[i, j], out[i, j1], out[i, j2] = s00, s01, s02
            out[i1, j], out[i1, j1], out[i1, j2] = s10, s11, s12
            out[i2, j], out[i2, j1], out[i2, j2] = s20, s21, s22
