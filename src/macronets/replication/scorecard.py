"""How near a reproduced value is to the published one."""

import math
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from macronets.exhibits.table import Cell
from macronets.replication.results import Basis

VERDICTS = ("match", "close", "differs", "not comparable", "no data")
GRADED = VERDICTS[:3]

# The `scorecard` section of the config.
Tolerances = Mapping[str, Any]

_UNGRADED = {"definition": "true by definition", "observed": "observed data, not a result"}


def grade(published: str, cell: Cell | None, basis: Basis, limits: Tolerances) -> tuple[str, str]:
    """The verdict on one value, and a note."""
    if cell is None or cell.value is None:
        return "no data", cell.reason if cell else "this run's settings leave it out"
    if basis.kind in _UNGRADED or not basis.comparable:
        return "not comparable", basis.note or _UNGRADED.get(basis.kind, "")
    if isinstance(cell.value, str):
        return "match" if cell.value.split() == published.split() else "differs", basis.note
    theirs, ours = float(published), float(cell.value)
    exploded = limits["exploded"]
    if basis.kind in ("ratio", "monte_carlo") and min(theirs, ours) > exploded["above"]:
        note = "; ".join(filter(None, ["both exploded: compared by powers of ten", basis.note]))
        return _within(abs(math.log10(ours / theirs)), exploded), note

    gap = max(abs(ours - theirs) - _rounding(published), 0.0)
    if basis.kind == "exact":
        verdict = "match" if gap == 0 else "differs"
    elif basis.kind == "monte_carlo":
        largest = limits["monte_carlo"]["largest_error"] * abs(theirs)
        # The paper's own simulation has about the same error as ours.
        unit = math.sqrt(2) * min(cell.standard_error or 0.0, largest)
        verdict = _within(gap, limits["monte_carlo"], unit)
    elif basis.kind in limits["relative"]:
        verdict = _within(gap, limits["relative"][basis.kind], abs(theirs))
    else:
        verdict = _within(gap, limits["absolute"][basis.kind])
    level = limits["significance"]
    if basis.kind == "p_value" and gap > 0 and (ours < level) != (theirs < level):
        verdict = "close" if verdict == "match" else "differs"
    return verdict, basis.note


def _rounding(published: str) -> float:
    """Half a unit of the last printed digit."""
    return 0.5 * 10.0 ** int(Decimal(published).as_tuple().exponent)


def _within(gap: float, limits: Mapping[str, float], unit: float = 1.0) -> str:
    return next((name for name in ("match", "close") if gap <= limits[name] * unit), "differs")
