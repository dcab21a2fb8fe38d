"""Regressions held as swept cross-products, so that deleting a regressor is a rank-one update.

The lower triangle of `gram` holds the cross-products of the candidates and, last, of y. A fitted
model is the lower triangle of a `table` whose row 0 belongs to y: table[0, 0] is the sum of squared
residuals, table[i, 0] a coefficient, and the rest is minus the inverse of X'X (Goodnight 1979).
`labels[i]` is the row of `gram` that row i of the table stands for.

Memory traffic is what an update costs, so up to DEPTH of them wait in a `queue` and are made in one
pass. Row m of the queue is a pivot column, and row DEPTH + m is that column over its pivot.
"""

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.numerics.jit import kernel
from macronets.numerics.products import padded, subtract_outer
from macronets.numerics.vectors import LANES, subtract_from_row

# For candidates of unit length, a statistic computed from cross-products has a relative error of
# about 1e-16 times the largest variance inflation factor. A candidate that would raise one by more
# than 1 / TOLERANCE does not enter.
TOLERANCE = 1e-10
DEPTH = 8


@kernel
def new_queue(size: int) -> FloatArray:
    """Room for the waiting updates of a table of this size."""
    return padded(2 * DEPTH, size)


@kernel
def fetch(table: FloatArray, size: int, j: int, queue: FloatArray, waiting: int) -> None:
    """Put column j, as it will be after the waiting updates, behind them in the queue."""
    for i in range(j):
        queue[waiting, i] = table[j, i]
    for i in range(max(j, 0), size):  # `max` lets LLVM drop numba's test for a negative index
        queue[waiting, i] = table[i, j]
    for start in range(0, size if waiting else 0, LANES):
        subtract_from_row(queue, waiting, start, queue, DEPTH, j, waiting)


@kernel
def flush(table: FloatArray, size: int, queue: FloatArray, waiting: int) -> None:
    """Make the waiting updates."""
    subtract_outer(table, size if waiting else 0, queue, DEPTH, waiting)


@kernel
def _eliminate(table: FloatArray, size: int, queue: FloatArray, waiting: int, pivot: float) -> int:
    """Subtract v v' / pivot for the fetched column v, and return how many updates then wait."""
    inverse = 1.0 / pivot
    for i in range(size):
        queue[DEPTH + waiting, i] = queue[waiting, i] * inverse
    if waiting + 1 < DEPTH:
        return waiting + 1
    subtract_outer(table, size, queue, DEPTH, waiting + 1)
    return 0


@kernel
def copy_table(table: FloatArray, size: int) -> FloatArray:
    """The first `size` rows."""
    copy = padded(size, size)
    for i in range(size):
        for j in range(i + 1):
            copy[i, j] = table[i, j]
    return copy


@kernel
def delete(
    table: FloatArray, labels: IntArray, size: int, j: int, queue: FloatArray, waiting: int
) -> int:
    """Delete the fetched regressor of row j, and return how many updates then wait.

    The last row takes its place, and their labels are swapped.
    """
    last, pivot = size - 1, queue[waiting, j]
    for i in range(j):
        table[j, i] = table[last, i]
    for i in range(max(j + 1, 0), last):
        table[i, j] = table[last, i]
    table[j, j] = table[last, last]
    for m in range(waiting + 1):
        queue[m, j], queue[DEPTH + m, j] = queue[m, last], queue[DEPTH + m, last]
    labels[j], labels[last] = labels[last], labels[j]
    return _eliminate(table, last, queue, waiting, pivot)


@kernel
def sweep(gram: FloatArray, members: IntArray, most: int) -> tuple[FloatArray, IntArray]:
    """The table and labels of y on up to `most` of `members`, entered in order as far as they can.

    `members` ascend. See `TOLERANCE` for those that cannot enter.
    """
    size, target = members.size + 1, len(gram) - 1
    table, queue = padded(size, size), new_queue(size)
    labels, rows = np.empty(size, np.int64), np.empty(size, np.int64)
    labels[0] = target
    rows[0] = 0
    table[0, 0] = gram[target, target]
    for i in range(1, size):
        row = labels[i] = members[i - 1]
        table[i, 0] = gram[target, row]
        for j in range(i):
            table[i, j + 1] = gram[row, np.uintp(members[j])]
    entered, waiting = 1, 0
    for j in range(1, size):
        if entered > most:
            break
        fetch(table, size, j, queue, waiting)
        pivot = queue[waiting, j]
        faults = 0 if pivot > TOLERANCE else 1
        for i in range(j - 1):
            faults += pivot <= TOLERANCE * queue[waiting, i + 1] ** 2
        # With row j cleared and -1 in place j of its column v, a sweep subtracts v v' / pivot.
        for i in range(j):
            table[j, i] = 0.0
        for i in range(j, size):
            table[i, j] = 0.0
        for m in range(waiting):
            queue[m, j] = queue[DEPTH + m, j] = 0.0
        if not faults:
            rows[entered], queue[waiting, j] = j, -1.0
            entered, waiting = entered + 1, _eliminate(table, size, queue, waiting, pivot)
    flush(table, size, queue, waiting)
    for i in range(entered):
        labels[i] = labels[rows[i]]
        for j in range(i + 1 if rows[i] > i else 0):
            table[i, j] = table[rows[i], np.uintp(rows[j])]
    return table, labels[:entered]


@kernel
def explained(gram: FloatArray, members: IntArray, products: FloatArray) -> tuple[float, int]:
    """The sum of squares that the ascending `members` explain of a target, and their rank.

    `products` holds the cross-products of the target with the rows of `gram`.
    """
    size = members.size + 1
    table, queue = padded(size, size), new_queue(size)
    for i in range(1, size):
        column = members[size - 1 - i]
        table[i, 0] = products[column]
        for j in range(1, i + 1):
            table[i, j] = gram[members[size - 1 - j], column]
    fit = 0.0
    rank = 0
    waiting = 0
    for j in range(size - 1, 0, -1):
        fetch(table, j + 1, j, queue, waiting)
        pivot = queue[waiting, j]
        if pivot > TOLERANCE:
            fit, rank = fit + queue[waiting, 0] ** 2 / pivot, rank + 1
            waiting = _eliminate(table, j, queue, waiting, pivot)
    return fit, rank
