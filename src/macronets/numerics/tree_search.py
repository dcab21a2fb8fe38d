"""The multi-path search from a general model to its terminal models (after Doornik 2009).

Tables and labels are those of `sweep`. Deleted labels collect behind those of the model, latest
first, so the labels of a terminal model also record the path that led to it.
"""

import math
from typing import NamedTuple

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.numerics.f_test import f_accepts
from macronets.numerics.jit import inlined, kernel
from macronets.numerics.sweep import copy_table, delete, fetch, flush, new_queue

# Cross-products of a y of unit length cannot tell a smaller sum of squares from zero.
LEAST_SSR = 1e-13
_INFINITY, _UNSIGNED = 0x7FF << 52, 2**63 - 1


class Rules(NamedTuple):
    """What a deletion is tested against."""

    level: float
    freedom: int  # the residual degrees of freedom with no candidate in the model
    general_size: int
    general_ssr: float
    max_models: int
    contrast_limit: int


@kernel
def code(label: int) -> int:
    """A 64-bit hash. The exclusive or of its labels' codes identifies a subset."""
    mixed = (label + 1) * 6364136223846793005
    mixed = (mixed ^ (mixed >> 29)) * 2685821657736338717
    return (mixed ^ (mixed >> 32)) * 3935559000370003845


@kernel
def _cost(table: FloatArray, j: int) -> float:
    """The rise in the sum of squared residuals if row j is deleted."""
    return float(table[j, 0] * table[j, 0] / abs(table[j, j]))


@kernel
def _deletable(cost: float, ssr: float, size: int, level: float, rules: Rules) -> bool:
    """Whether a regressor is insignificant, and the model without it passes the backtest."""
    ssr = max(ssr, LEAST_SSR)
    return f_accepts(cost, 1, ssr, rules.freedom - size + 1, level) and f_accepts(
        ssr + cost - rules.general_ssr,
        rules.general_size - size + 2,
        rules.general_ssr,
        rules.freedom - rules.general_size,
        rules.level,
    )


@kernel
def _bits(x: float) -> int:
    return np.float64(x).view(np.int64)  # type: ignore[return-value]


@kernel
def _weakest(costs: FloatArray, size: int) -> int:
    """The row of the least finite cost, or zero. Costs order as their bits, which vectorises."""
    least = _INFINITY
    for j in range(1, size):
        least = min(least, _bits(costs[j]) & _UNSIGNED)
    for j in range(1, size if least < _INFINITY else 0):
        if _bits(costs[j]) == least:
            return j
    return 0


@inlined
def _delete_bunch(
    table: FloatArray,
    labels: IntArray,
    size: int,
    costs: FloatArray,
    queue: FloatArray,
    rules: Rules,
) -> int:
    """Delete the weakest regressors as one step, and return the new size.

    The k-th joins while its p-value at the start exceeds sqrt(b) (1 - (1 - sqrt(b))^k). The bunch
    ends early at one whose p-value has since fallen to b, or that fails the backtest.
    """
    weak = max(0.5 * math.sqrt(rules.level), rules.level**0.75)
    root, remainder = math.sqrt(weak), 1.0
    ssr, freedom = max(table[0, 0], LEAST_SSR), rules.freedom - size + 1
    current, waiting = table[0, 0], 0
    while size > 1:
        j = _weakest(costs, size)
        remainder *= 1.0 - root
        if not (j > 0 and f_accepts(costs[j], 1, ssr, freedom, root * (1.0 - remainder))):
            break
        fetch(table, size, j, queue, waiting)
        cost = queue[waiting, 0] ** 2 / abs(queue[waiting, j])
        if not _deletable(cost, current, size, weak, rules):
            break
        waiting = delete(table, labels, size, j, queue, waiting)
        size, current = size - 1, current + cost
        costs[j] = costs[size]
    flush(table, size, queue, waiting)
    return size


@kernel
def _slot(keys: IntArray, key: int) -> int:
    """Where an odd key stands in a hash table, or the empty place where it belongs."""
    at = (key >> 32) & (keys.size - 1)
    while keys[at] and keys[at] != key:
        at = (at + 1) & (keys.size - 1)
    return at


@kernel
def _doubled(keys: IntArray) -> IntArray:
    larger = np.zeros(2 * keys.size, np.int64)
    for at in range(keys.size):
        if keys[at]:
            larger[_slot(larger, keys[at])] = keys[at]
    return larger


@kernel
def terminal_models(
    general: FloatArray, general_labels: IntArray, rules: Rules
) -> tuple[list[IntArray], int]:
    """Search depth first, weakest regressor first, visiting each subset once.

    Weak regressors go in bunches and open no sibling paths. Where there is none, every regressor
    that can be deleted opens a path; past `max_models` subsets, only the weakest does. Within
    `contrast_limit`, each regressor of a terminal model also opens a path that deletes it from the
    general model first, and so finds its substitutes.

    Returns each terminal model as its size and then its path, and the subsets visited.
    """
    width = general_labels.size
    costs, children = np.empty(width), np.empty(width, np.int64)
    wanted, opened = np.zeros(general_labels[0], np.bool_), np.zeros(width, np.bool_)
    queue, stack = new_queue(width), [(general, general_labels, width, 0, 0)]
    # numba's own set takes a second to compile.
    keys = np.zeros(256, np.int64)
    visited = 0
    terminals = [general_labels]
    while len(stack):
        parent, path, size, j, key = stack.pop()
        if not keys[_slot(keys, key | 1)]:
            table, labels = copy_table(parent, size), np.empty(width, np.int64)
            for i in range(width):
                labels[i] = path[i]
            if j:
                fetch(table, size, j, queue, 0)
                flush(table, size - 1, queue, delete(table, labels, size, j, queue, 0))
                size -= 1
        while not keys[_slot(keys, key | 1)]:
            keys[_slot(keys, key | 1)], visited = key | 1, visited + 1
            keys = _doubled(keys) if 2 * visited > keys.size else keys
            for j in range(1, size):
                costs[j] = _cost(table, j)
            before, size = size, _delete_bunch(table, labels, size, costs, queue, rules)
            for j in range(size, before):
                key ^= code(labels[j])
            if size < before:
                continue
            count = 0
            while count == 0 or visited < rules.max_models:
                j = _weakest(costs, size)
                if j == 0 or not _deletable(costs[j], table[0, 0], size, rules.level, rules):
                    break
                children[count], costs[j] = j, np.inf
                count += 1
            for child in range(count - 1, -1, -1):
                j = children[child]
                stack.append((table, labels, size, j, key ^ code(labels[j])))
            if count == 0:
                labels[0] = size - 1
                terminals.append(labels)
                for j in range(1, size):
                    wanted[labels[j]] = True
        if not len(stack) and width - 1 <= rules.contrast_limit:
            for j in range(width - 1, 0, -1):
                if wanted[general_labels[j]] and not opened[j]:
                    opened[j] = True
                    if _deletable(_cost(general, j), general[0, 0], width, rules.level, rules):
                        stack.append((general, general_labels, width, j, code(general_labels[j])))
    return terminals[1:], visited
