"""The expansion step of the search among more candidates than one general model can hold."""

import math
from itertools import pairwise

import numpy as np

from macronets.arrays import BoolArray, FloatArray, IntArray
from macronets.numerics.nested import extend_basis
from macronets.numerics.products import cross_products
from macronets.numerics.reduction import Reduction, Search, partialled, rows_of

_MOST_HALVINGS = 20


class Blocks:
    """Consecutive blocks of standardised candidates, and the cross-products within each.

    Cross-products between blocks are never formed, so time and memory are linear in the number of
    candidates. Successive models share most of their regressors, so the candidates are projected
    once on a growing basis of y and all those regressors, and a pass works in its coordinates.
    """

    def __init__(self, columns: FloatArray, y: FloatArray, size: int, tally: IntArray) -> None:
        self._columns = columns
        self._y = y
        self._size = size
        self._tally = tally
        count = math.ceil(len(columns) / size)
        self._blocks = [slice(*e) for e in pairwise(len(columns) * np.arange(count + 1) // count)]
        self._grams = np.zeros((count, size + 1, size + 1))
        for block, gram in zip(self._blocks, self._grams, strict=True):
            cross_products(columns[block], columns[block], gram, True)
        self._basis = np.empty((0, len(y)))
        self._coordinates = np.empty((0, len(columns)))
        self._spanned = np.zeros(len(columns), np.bool_)
        self._span(y[None])

    def expand(self, current: IntArray, search: Search) -> IntArray:
        """The candidates that some terminal model of their block adds to the current model.

        While they are too many for one general model, they are screened again at half the level.
        """
        self._span(self._columns[current[~self._spanned[current]]])
        self._spanned[current] = True
        basis = np.array([*self._coordinates.T[current], self._basis @ self._y])
        for size in range(len(current)):
            extend_basis(basis, size)
        basis[-1] -= (basis[:-1] @ basis[-1]) @ basis[:-1]
        loadings, ssr = basis @ self._coordinates, float(basis[-1] @ basis[-1])
        waiting = np.ones(len(self._columns), np.bool_)
        waiting[current] = False
        survivors = self._screen(loadings, ssr, waiting, search)
        for _ in range(_MOST_HALVINGS):
            if len(current) + len(survivors) <= search.largest_model:
                break
            search = search._replace(level=search.level / 2)
            fewer = Blocks(self._columns[survivors], self._y, self._size, self._tally)
            waiting = np.ones(len(survivors), np.bool_)
            survivors = survivors[fewer._screen(loadings[:, survivors], ssr, waiting, search)]
        return survivors

    def _span(self, rows: FloatArray) -> None:
        self._basis, known = np.vstack([self._basis, rows]), len(self._basis)
        for size in range(known, len(self._basis)):
            extend_basis(self._basis, size)
        added = np.empty((len(rows), len(self._columns)))
        cross_products(self._basis[known:], self._columns, added, False)
        self._coordinates = np.vstack([self._coordinates, added])

    def _screen(
        self, loadings: FloatArray, ssr: float, waiting: BoolArray, search: Search
    ) -> IntArray:
        """`loadings` are on an orthonormal basis of the current model, then on y's residuals."""
        held = len(loadings) - 1
        survivors: set[int] = set()
        for block, gram in zip(self._blocks, self._grams, strict=True):
            left = waiting[block]
            partial = partialled(gram, np.ascontiguousarray(loadings[:, block]), ssr)
            # Candidates that the general model could not take form another, so each gets a trial.
            while len(members := left.nonzero()[0]):
                reduction = Reduction(partial, members, held, search, self._tally)
                if not len(reduction.general):
                    break
                left[reduction.general] = False
                for model in reduction.terminals():
                    survivors.update(int(block.start) + row for row in model)
        return rows_of(survivors)
