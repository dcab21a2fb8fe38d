"""Agreement with the published values, judged by blocks of like cells."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from itertools import combinations, islice
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from macronets.replication.plan import package_of
from macronets.replication.readings import Key

Numbers = Mapping[Key, float]
Array = NDArray[np.float64]

LEAST_CELLS = 3  # a cell is guessed from two others at least
_MOST_PAIRS = 200  # of seeds, which is plenty for a median


@dataclass(frozen=True)
class Block:
    """Like cells of a paper's tables. A study's grading.py lists them as `BLOCKS`.

    Parameters
    ----------
    name
        What they are and where, such as "error ratios for prices, Tables 10 to 13".
    holds
        Whether a published value belongs to it. No value belongs to two blocks.
    unit
        Gaps of errors and ratios are in "percent", those of shares between 0 and 1 in percentage
        "points", and any others in the cells' own "units".
    over
        For errors that are compared as ratios: the cell by which each side divides a value.
    ceiling
        For ratios that can explode: a larger one counts as this, since the seed alone moves an
        explosion by powers of ten.
    """

    name: str
    holds: Callable[[Key], bool]
    unit: Literal["percent", "points", "units"] = "percent"
    over: Callable[[Key], Key] | None = None
    ceiling: float = math.inf

    def scaled(self, keys: Iterable[Key], numbers: Numbers) -> Array:
        """These cells on the scale on which gaps are differences. An absent one is NaN."""
        keys = list(keys)
        values = np.array([numbers.get(key, math.nan) for key in keys], dtype=float)
        with np.errstate(divide="ignore", invalid="ignore"):
            if self.over:
                values /= [numbers.get(self.over(key), math.nan) for key in keys]
            values = np.minimum(values, self.ceiling)
            if self.unit == "percent":
                return np.asarray(100 * np.log(values))
        return np.asarray(100 * values if self.unit == "points" else values)


class Agreement(NamedTuple):
    """A row of agreement.csv. Each gap is a median absolute difference, and NaN if unknown."""

    block: str
    cells: int
    rank_correlation: float
    gap: float
    naive_gap: float
    seed_gap: float
    unit: str


def blocks_of(study: str) -> Sequence[Block]:
    """A study's blocks. One without published values needs none."""
    blocks: Sequence[Block] = getattr(import_module(f"{package_of(study)}.grading"), "BLOCKS", ())
    return blocks


def agreement(
    block: Block, published: Numbers, ours: Numbers, seeds: Sequence[Numbers] = ()
) -> Agreement | None:
    """How near our cells are to the published ones, or None if too few can be compared.

    `ours` has the cells that are comparable, and `seeds` the same under each of several seeds.
    """
    members = [key for key in published if block.holds(key)]
    theirs = block.scaled(members, published)
    own = block.scaled(members, ours)
    # An exploded forecast of ours stays in, as the largest gap.
    compared = np.isfinite(theirs) & ~np.isnan(own)
    if compared.sum() < LEAST_CELLS:
        return None
    keys = [key for key, kept in zip(members, compared, strict=True) if kept]
    theirs = theirs[compared]
    own = own[compared]
    return Agreement(
        block=block.name,
        cells=len(keys),
        rank_correlation=_rank_correlation(theirs, own),
        gap=float(np.median(np.abs(own - theirs))),
        naive_gap=_naive_gap(theirs),
        seed_gap=_seed_gap([block.scaled(keys, seed) for seed in seeds]),
        unit=block.unit,
    )


def _rank_correlation(first: Array, second: Array) -> float:
    """Spearman's, which a constant does not have."""
    ranks = pd.DataFrame({"first": first, "second": second}).rank()
    return float(ranks.corr().to_numpy()[0, 1])


def _naive_gap(published: Array) -> float:
    """The gap of guessing each cell by the median of the others."""
    guesses = [np.median(np.delete(published, at)) for at in range(len(published))]
    return float(np.median(np.abs(published - guesses)))


def _seed_gap(seeds: Sequence[Array]) -> float:
    """The gap between two seeds, as the median over pairs. Both must have most of the cells."""
    gaps = []
    for first, second in islice(combinations(seeds, 2), _MOST_PAIRS):
        known = ~np.isnan(first) & ~np.isnan(second)
        if known.mean() > 0.5:
            with np.errstate(invalid="ignore"):
                differences = np.where(first == second, 0.0, np.abs(first - second))
            gaps.append(np.median(differences[known]))
    return float(np.median(gaps)) if gaps else math.nan
