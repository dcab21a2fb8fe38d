"""How near a reproduced value is to the published one."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from macronets.exhibits.table import Cell
from macronets.replication.readings import Key
from macronets.replication.results import Basis
from macronets.replication.tolerances import Tolerance, Tolerances

VERDICTS = ("match", "close", "differs", "not comparable", "no data")
GRADED = VERDICTS[:3]
FAR = 10.0  # a distance counts as at most this, so that no one value decides a group

Cells = Mapping[Key, Cell]

_UNGRADED = {"definition": "true by definition", "observed": "observed data, not a result"}


class Grade(NamedTuple):
    """A verdict, and the gap in units of the tolerance for `close`."""

    verdict: str
    note: str = ""
    distance: float = math.nan

    @property
    def near(self) -> bool:
        return self.verdict in ("match", "close")


@cache
def rounding(published: str) -> float:
    """Half a unit of the last printed digit."""
    return 0.5 * 10.0 ** int(Decimal(published).as_tuple().exponent)


def grade(
    published: str, cell: Cell | None, basis: Basis, limits: Tolerances, scale: float = 1.0
) -> Grade:
    """The verdict on one value. `scale` brings the published one into our units."""
    if cell is None or cell.value is None:
        return Grade("no data", cell.reason if cell else "this run's settings leave it out")
    if basis.kind in _UNGRADED or not basis.comparable:
        return Grade("not comparable", basis.note or _UNGRADED.get(basis.kind, ""))
    if isinstance(cell.value, str):
        return _equal(cell.value.split() == published.split(), basis.note)
    theirs = scale * float(published)
    ours = float(cell.value)
    exploded = limits.exploded
    if basis.kind in ("ratio", "monte_carlo") and min(theirs, ours) > exploded.above:
        if exploded.match is None or exploded.close is None:
            return _equal(True, "; ".join(filter(None, ["both exploded", basis.note])))
        note = "; ".join(filter(None, ["both exploded: compared by powers of ten", basis.note]))
        powers = Tolerance(match=exploded.match, close=exploded.close)
        return _within(abs(math.log10(ours / theirs)), powers, note)

    gap = max(abs(ours - theirs) - scale * rounding(published), 0.0)
    if basis.kind == "exact":
        return _equal(gap == 0, basis.note)
    if basis.kind == "monte_carlo":
        largest = limits.monte_carlo.largest_error * abs(theirs)
        # The paper's own simulation has about the same error as ours.
        unit = math.sqrt(2) * min(cell.standard_error or 0.0, largest)
        return _within(gap, limits.monte_carlo, basis.note, unit)
    tolerances: dict[str, Tolerance] = dict([*limits.absolute.items(), *limits.relative.items()])
    unit = abs(theirs) if basis.kind in limits.relative else 1.0
    found = _within(gap, tolerances[basis.kind], basis.note, unit)
    level = limits.significance
    if basis.kind == "p_value" and gap > 0 and (ours < level) != (theirs < level):
        return found._replace(verdict="close" if found.verdict == "match" else "differs")
    return found


def _equal(same: bool, note: str) -> Grade:
    return Grade("match", note, 0.0) if same else Grade("differs", note, FAR)


def _within(gap: float, limits: Tolerance, note: str, unit: float = 1.0) -> Grade:
    match = limits.match * unit
    close = limits.close * unit
    verdict = "match" if gap <= match else "close" if gap <= close else "differs"
    if close:
        return Grade(verdict, note, min(gap / close, FAR))
    return Grade(verdict, note, FAR if gap > 0 else 0.0)


@dataclass(frozen=True)
class Scorecard:
    """A paper's printed values, with the terms on which each is compared."""

    published: Mapping[Key, str]
    bases: Mapping[Key, Basis]
    limits: Tolerances

    def benchmark_ratio(self, key: Key, cells: Cells) -> float:
        """Our value of the key's benchmark over the paper's, or NaN."""
        benchmark = self.bases[key].benchmark
        if benchmark is None or benchmark not in cells or not float(self.published[benchmark]):
            return math.nan
        return float(cells[benchmark].value or math.nan) / float(self.published[benchmark])

    def scale(self, key: Key, cells: Cells) -> float:
        """What brings the published value into the units of these cells."""
        return self.benchmark_ratio(key, cells) if self.bases[key].kind == "scaled" else 1.0

    def grade(self, key: Key, cells: Cells) -> Grade:
        """The verdict on one of a run's cells."""
        cell = cells.get(key)
        scale = self.scale(key, cells)
        if math.isnan(scale) and cell and cell.value is not None:
            return Grade("no data", "its benchmark has no value")
        return grade(self.published[key], cell, self.bases[key], self.limits, scale)
