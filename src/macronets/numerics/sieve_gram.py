"""The Gram matrix of a sieve's Jacobian, in single precision.

It only steers a step, which the loss in double precision then accepts or rejects. So the rounding
costs no accuracy, and twice as many values fit in a register.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from macronets.arrays import FloatArray
from macronets.numerics.jit import kernel

LANES = 8
# Twelve running sums and their four operands fill the sixteen registers of AVX2.
_DOWN, _ACROSS = 3, 4
_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_FAST = ("reassoc", "contract", "nsz")


def _block_code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    rows, gram = (
        context.make_array(signature.args[k])(context, builder, arguments[k]) for k in (0, 1)
    )
    (height, length), index = cgutils.unpack_tuple(builder, rows.shape), arguments[2].type

    def numbers(first: Any, count: int) -> list[Any]:
        """A block that overhangs the matrix repeats its last row."""
        last = builder.sub(height, index(1))
        wanted = (builder.add(first, index(k)) for k in range(count))
        return [builder.select(builder.icmp_signed("<", i, last), i, last) for i in wanted]

    def address(array: Any, row: Any, column: Any, kind: Any) -> Any:
        offset = builder.add(builder.mul(row, builder.extract_value(array.shape, 1)), column)
        return builder.bitcast(builder.gep(array.data, [offset]), kind.as_pointer())

    def folded(a: Any, b: Any, *halves: list[int]) -> Any:
        orders = (ir.VectorType(ir.IntType(32), len(half))(half) for half in halves)
        return builder.fadd(*(builder.shuffle_vector(a, b, order) for order in orders))

    left, right = numbers(arguments[2], _DOWN), numbers(arguments[3], _ACROSS)
    totals = [[cgutils.alloca_once_value(builder, _VECTOR(None)) for _ in right] for _ in left]
    with cgutils.for_range_slice(builder, index(0), length, index(LANES)) as (t, _):
        own = [builder.load(address(rows, i, t, _VECTOR), align=4, typ=_VECTOR) for i in left]
        for k, j in enumerate(right):
            other = builder.load(address(rows, j, t, _VECTOR), align=4, typ=_VECTOR)
            for values, sums in zip(own, totals, strict=True):
                product = builder.fmul(values, other, flags=_FAST)
                builder.store(builder.fadd(builder.load(sums[k]), product, flags=_FAST), sums[k])
    # Adding neighbours twice, and then the two halves, turns four vectors into their four sums.
    pairs = [0, 2, 8, 10, 4, 6, 12, 14], [1, 3, 9, 11, 5, 7, 13, 15]
    doubles = ir.VectorType(ir.DoubleType(), _ACROSS)
    for i, sums in zip(left, totals, strict=True):
        a, b, c, d = map(builder.load, sums)
        halves = folded(folded(a, b, *pairs), folded(c, d, *pairs), *pairs)
        four = builder.fpext(folded(halves, halves, [0, 1, 2, 3], [4, 5, 6, 7]), doubles)
        builder.store(four, address(gram, i, arguments[3], doubles), align=8)
    return context.get_dummy_value()


def _block_type(context: Any, rows: Any, gram: Any, i: Any, j: Any) -> Any:
    matrices = types.float32[:, ::1], types.float64[:, ::1]
    return types.void(*matrices, types.intp, types.intp), _block_code


# gram[i:i+3, j:j+4] = rows[i:i+3] @ rows[j:j+4].T
_block = intrinsic(_block_type)


@kernel
def single_cross_products(rows: NDArray[np.float32], gram: FloatArray) -> None:
    """Write the upper triangle of rows @ rows.T.

    The width of `rows` must be a multiple of `LANES`, and that of `gram` a multiple of four.
    """
    for i in range(0, len(rows), _DOWN):
        for j in range(i - i % _ACROSS, len(rows), _ACROSS):
            _block(rows, gram, i, j)
