"""From a general model to its terminal models (Kock and Terasvirta 2016, section 3.1).

A model is a set of rows of `gram`. `tally` counts the subsets visited, and then the searches that
`max_models` cut short. The searches and the tests are kernels. What steers them is plain Python,
which takes little of the time and would take long to compile.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.numerics.f_test import f_accepts
from macronets.numerics.jit import kernel
from macronets.numerics.misspecification import Sample, p_values
from macronets.numerics.products import padded, subtract_outer
from macronets.numerics.sweep import copy_table, explained, sweep
from macronets.numerics.tree_search import LEAST_SSR, Rules, terminal_models

Model = frozenset[int]
Fit = tuple[FloatArray, IntArray]  # the table and the labels of `sweep`

_EXACT_SSR = 100 * LEAST_SSR


class Search(NamedTuple):
    """The settings that all reductions of one selection share."""

    level: float
    rows: int
    largest_model: int
    max_models: int
    contrast_limit: int


def rows_of(model: Iterable[int]) -> IntArray:
    """In ascending order, as the kernels take them."""
    return np.array(sorted(model), np.int64)


class Reduction:
    """A general model, and the search for its terminal models.

    The general model takes those of `members` that it has room for and that earlier ones do not
    span. `held` regressors stay in every model, and are already partialled out of `gram`.

    Attributes
    ----------
    general
        The rows of the general model.
    levels
        The level of each misspecification test. It is empty while there are no tests.
    """

    def __init__(
        self, gram: FloatArray, members: IntArray, held: int, search: Search, tally: IntArray
    ) -> None:
        self._gram = gram
        self._tally = tally
        self._start = table, labels = sweep(gram, members, search.largest_model - held)
        self.general = labels[1:]
        self.levels = np.zeros(0)
        self._rules = Rules(
            level=search.level,
            freedom=search.rows - 1 - held,
            general_size=len(self.general),
            general_ssr=max(float(table[0, 0]), LEAST_SSR),
            max_models=search.max_models,
            contrast_limit=search.contrast_limit,
        )
        self._sample: Sample | None = None
        self._passed: dict[Model, bool] = {}
        self._sums: dict[Model, float] = {}

    def require_tests(self, sample: Sample, level: float) -> None:
        """Accept only models that pass the misspecification tests, unless the fit is exact.

        A test that the general model fails is loosened to the square of its p-value, which allows
        about twice its statistic.
        """
        if self._rules.general_ssr > _EXACT_SSR:
            found = p_values(sample, self.general, np.zeros(0))
            self.levels = np.where(found >= level, level, found**2)
            self._sample = sample

    def terminals(self, incumbent: int = 0) -> list[Model]:
        """Search, merge the terminal models into a new general model, and go on while it changes.

        The model of the first `incumbent` rows starts paths of its own, if it is a valid reduction.
        """
        general = frozenset(self.general.tolist())
        models = self._ends(self._start)
        own = frozenset(range(incumbent))
        if own and own < general and self._is_valid(own):
            models = _distinct(models + self._ends(self._fit(own)))
        while len(models) > 1:
            union = frozenset[int]().union(*models)
            ssr = self.ssr(union)
            survivors = [model for model in models if self._encompasses(model, len(union), ssr)]
            if not survivors:
                return [union] if self._passes(union) else models
            union = frozenset[int]().union(*survivors)
            if len(survivors) == 1 or union == general:
                return survivors
            general = union
            models = _distinct(survivors + self._ends(self._fit(general)))
        return models

    def ssr(self, model: Model) -> float:
        """The sum of squared residuals."""
        if model not in self._sums:
            target = len(self._gram) - 1
            products = self._gram[target]
            fit, _ = explained(self._gram, rows_of(model), products)
            self._sums[model] = max(float(products[target]) - fit, LEAST_SSR)
        return self._sums[model]

    def _fit(self, model: Model) -> Fit:
        return sweep(self._gram, rows_of(model), len(self.general))

    def _ends(self, start: Fit) -> list[Model]:
        """The end of each path, backed up to the last model on it that passes the tests."""
        paths, visited = terminal_models(*start, self._rules)
        self._tally[0] += visited
        self._tally[1] += visited > self._rules.max_models
        ends = []
        for path in paths:
            shortest, *rows = path.tolist()
            for size in range(shortest, len(rows) + 1):
                model = frozenset(rows[:size])
                if self._passes(model):
                    ends.append(model)
                    break
        return _distinct(ends)

    def _is_valid(self, model: Model) -> bool:
        size, ssr = self._rules.general_size, self._rules.general_ssr
        return self._encompasses(model, size, ssr) and self._passes(model)

    def _encompasses(self, model: Model, size: int, ssr: float) -> bool:
        """The F test of a model against one of this size and fit that nests it."""
        increase = self.ssr(model) - ssr
        freedom = self._rules.freedom - size
        return f_accepts(increase, size - len(model), ssr, freedom, self._rules.level)

    def _passes(self, model: Model) -> bool:
        if self._sample is None:
            return True
        if model not in self._passed:
            found = p_values(self._sample, rows_of(model), self.levels)
            self._passed[model] = not np.count_nonzero(found < self.levels)
        return self._passed[model]


def _distinct(models: list[Model]) -> list[Model]:
    return list(dict.fromkeys(models))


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
