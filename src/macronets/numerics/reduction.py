"""From a general model to its terminal models (Kock and Terasvirta 2016, section 3.1).

A model is a mask over the candidates. `tally` counts the subsets visited, and then the searches
that `max_models` cut short.
"""

from typing import NamedTuple

import numpy as np

from macronets.arrays import BoolArray, FloatArray, IntArray
from macronets.numerics.f_test import f_accepts
from macronets.numerics.jit import kernel
from macronets.numerics.misspecification import Sample, p_values
from macronets.numerics.products import padded, subtract_outer
from macronets.numerics.sweep import copy_table, explained, sweep
from macronets.numerics.tree_search import LEAST_SSR, Rules, code, terminal_models

_REMEMBERED = 4096


class Search(NamedTuple):
    """The settings that all reductions of one selection share."""

    level: float
    rows: int
    largest_model: int
    max_models: int
    contrast_limit: int


class _Diagnostics(NamedTuple):
    """The tests' levels, if any, and a cache of outcomes: a model's key, plus one if it passed."""

    sample: Sample
    levels: FloatArray
    outcomes: IntArray


@kernel
def _members(model: BoolArray) -> IntArray:
    members, size = np.empty(model.size, np.int64), 0
    for j in range(model.size):
        members[size] = j
        size += model[j]
    return members[:size]


@kernel
def _union(models: list[BoolArray]) -> BoolArray:
    joint = np.zeros(models[0].size, np.bool_)
    for model in models:
        for j in range(joint.size):
            joint[j] |= model[j]
    return joint


@kernel
def _key(model: BoolArray) -> int:
    key = code(model.size)
    for j in range(model.size):
        if model[j]:
            key ^= code(j)
    return key


@kernel
def _ssr(gram: FloatArray, members: IntArray) -> float:
    target = len(gram) - 1
    return float(max(gram[target, target] - explained(gram, members, gram[target])[0], LEAST_SSR))


@kernel
def _encompasses(gram: FloatArray, model: BoolArray, size: int, ssr: float, rules: Rules) -> bool:
    """The F test of a model against one of this size and fit that nests it."""
    members = _members(model)
    increase = _ssr(gram, members) - ssr
    return f_accepts(increase, size - members.size, ssr, rules.freedom - size, rules.level)


@kernel
def _passes(model: BoolArray, key: int, tests: _Diagnostics) -> bool:
    if not tests.levels.size:
        return True
    slot = (key >> 32) % tests.outcomes.size
    if tests.outcomes[slot] | 1 != key | 1:
        found, passed = p_values(tests.sample, _members(model), tests.levels), 1
        for test in range(found.size):
            passed &= not found[test] < tests.levels[test]
        tests.outcomes[slot] = key & ~1 | passed
    return bool(tests.outcomes[slot] & 1)


@kernel
def _add_ends(
    models: list[BoolArray],
    start: tuple[FloatArray, IntArray],
    rules: Rules,
    tests: _Diagnostics,
    tally: IntArray,
) -> None:
    """Add the end of each path, backed up to the last model on it that passes the diagnostics."""
    ends, visited = terminal_models(start[0], start[1], rules)
    tally[0] += visited
    tally[1] += visited > rules.max_models
    keys = [0]  # no model has this key
    for model in models:
        keys.append(_key(model))
    for path in ends:
        model, key = np.zeros(start[1][0], np.bool_), code(start[1][0])
        for size in range(path.size):
            if size:
                model[path[size]] = True
                key ^= code(path[size])
            if size >= path[0] and _passes(model, key, tests):
                known = False
                for other in keys:
                    known |= other == key
                if not known:
                    keys.append(key)
                    models.append(model)
                break


@kernel
def reduce(
    gram: FloatArray,
    members: IntArray,
    held: int,
    incumbent: int,
    search: Search,
    sample: Sample,
    diagnostic_level: float,
    tally: IntArray,
) -> tuple[list[BoolArray], FloatArray, IntArray, FloatArray]:
    """Search, merge the terminal models into a new general model, and go on while it changes.

    The general model takes those of `members` that it has room for and that earlier ones do not
    span. `held` regressors stay in every model, and are already partialled out of `gram`. The model
    of the first `incumbent` candidates starts paths of its own, if it is a valid reduction.

    A misspecification test that the general model fails is loosened to the square of its p-value,
    which allows about twice its statistic. An exact fit, or a level of zero, turns the tests off.

    Returns the terminal models, their sums of squares, the general model and the tests' levels.
    """
    start = table, labels = sweep(gram, members, search.largest_model - held)
    first, ssr, levels = labels[1:], max(table[0, 0], LEAST_SSR), np.zeros(0)
    freedom, most, limit = search.rows - 1 - held, search.max_models, search.contrast_limit
    rules = Rules(search.level, freedom, first.size, ssr, most, limit)
    if diagnostic_level > 0 and ssr > 100 * LEAST_SSR:
        levels = p_values(sample, first, levels)
        for test in range(levels.size):
            levels[test] = (
                diagnostic_level if levels[test] >= diagnostic_level else levels[test] ** 2
            )
    tests = _Diagnostics(sample, levels, np.zeros(_REMEMBERED if levels.size else 0, np.int64))
    general, own = np.zeros(len(gram) - 1, np.bool_), np.zeros(len(gram) - 1, np.bool_)
    for i in range(first.size):
        general[first[i]], own[first[i]] = True, i < incumbent
    models, starts = [general], [start]
    models.pop()
    nested = 0 < incumbent < first.size and first[incumbent - 1] == incumbent - 1
    if (
        nested
        and _encompasses(gram, own, first.size, ssr, rules)
        and _passes(own, _key(own), tests)
    ):
        starts = [sweep(gram, _members(own), first.size), start]
    while len(starts):
        _add_ends(models, starts.pop(), rules, tests, tally)
        if len(starts) or len(models) < 2:
            continue
        joint = _union(models)
        size, ssr = _members(joint).size, _ssr(gram, _members(joint))
        survivors = models[:0]
        for model in models:
            if _encompasses(gram, model, size, ssr, rules):
                survivors.append(model)
        if not len(survivors):
            models = [joint] if _passes(joint, _key(joint), tests) else models
            break
        models, joint = survivors, _union(survivors)
        if len(models) == 1 or _key(joint) == _key(general):
            break
        general = joint
        starts.append(sweep(gram, _members(general), first.size))
    sums = np.empty(len(models))
    for i in range(sums.size):
        sums[i] = _ssr(gram, _members(models[i]))
    return models, sums, first, levels


@kernel
def partialled(gram: FloatArray, loadings: FloatArray, ssr: float) -> FloatArray:
    """A block's cross-products, and y's, with the held regressors partialled out.

    `loadings` are those of the block on an orthonormal basis of these and, last, on y's residuals.
    """
    held, size = len(loadings) - 1, loadings.shape[1]
    factors, table = padded(len(loadings), size), copy_table(gram, size + 1)
    for m in range(held):
        for j in range(size):
            factors[m, j] = loadings[m, j]
    subtract_outer(table, size, factors, 0, held)
    for j in range(size):
        table[size, j] = loadings[held, j]
    table[size, size] = ssr
    return table[: size + 1]
