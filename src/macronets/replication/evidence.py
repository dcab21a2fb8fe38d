"""What a study's runs under all its readings and seeds came to."""

import math
import statistics
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from typing import Any, Self

from macronets.exhibits.table import Cell
from macronets.replication.plan import part_of
from macronets.replication.readings import Key, Quantity
from macronets.replication.results import Results
from macronets.replication.running import claims_of
from macronets.replication.variants import Study, Variant


class NoEvidence(LookupError):
    """No run has the number that was asked for, as where its data are unavailable."""


def measure(quantities: Iterable[Quantity], values: Mapping[Key, float]) -> dict[str, float]:
    """The quantities that these values are enough for."""
    found = {}
    for quantity in quantities:
        try:
            found[quantity.name] = float(quantity.of(defaultdict(lambda: math.nan, values)))
        except ZeroDivisionError:
            continue
    return {name: value for name, value in found.items() if not math.isnan(value)}


@dataclass(frozen=True)
class SeedOutcome:
    """One run: whether each claim that could be tested holds, and its numbers.

    `cells` has those that are comparable with a published value.
    """

    holds: Mapping[str, bool]
    quantities: Mapping[str, float]
    cells: Mapping[Key, Cell]

    @classmethod
    def of(cls, study: Study, results: Results[Any], published: Collection[Key]) -> Self:
        basis = part_of(study.name, "grading:basis")
        cells = {
            (name, *key): cell
            for name, table in results.tables.items()
            for key, cell in table.cells.items()
            if cell.value is not None
        }
        numbers = {k: c.value for k, c in cells.items() if isinstance(c.value, float | int)}
        claims = claims_of(study.name, results)
        return cls(
            {c.claim: c.verdict == "holds" for c in claims if c.verdict != "no data"},
            measure(study.readings.quantities.values(), numbers),
            {k: cells[k] for k in published if k in cells and basis(results, k).comparable},
        )

    def stored(self) -> list[Any]:
        """As plain JSON values."""
        return [self.holds, self.quantities, [[k, astuple(c)] for k, c in self.cells.items()]]

    @classmethod
    def from_stored(cls, stored: Sequence[Any]) -> Self:
        holds, quantities, cells = stored
        return cls(holds, quantities, {tuple(key): Cell(*cell) for key, cell in cells})


@dataclass(frozen=True)
class Spread:
    """One variant's outcomes over its seeds, the run's own seed first."""

    variant: Variant
    outcomes: Sequence[SeedOutcome]

    def values(self, quantity: Quantity) -> list[float]:
        """The quantity under each seed that has it."""
        return [o.quantities[quantity.name] for o in self.outcomes if quantity.name in o.quantities]

    def median(self, quantity: Quantity) -> float:
        """The median over the seeds. It raises NoEvidence if none has the quantity."""
        if not (values := self.values(quantity)):
            raise NoEvidence(quantity.name)
        return statistics.median(values)

    def held(self, claim: str) -> tuple[int, int]:
        """The seeds under which the claim holds, and those under which it was tested."""
        tested = [outcome.holds[claim] for outcome in self.outcomes if claim in outcome.holds]
        return sum(tested), len(tested)

    def cells(self, key: Key) -> list[Cell]:
        """One published value's counterpart under each seed that has it."""
        return [outcome.cells[key] for outcome in self.outcomes if key in outcome.cells]

    @cached_property
    def typical(self) -> dict[Key, Cell]:
        """Each cell's median over the seeds, or the commonest of its texts."""
        typical = {}
        for key in {key for outcome in self.outcomes for key in outcome.cells}:
            cells = self.cells(key)
            values: list[Any] = [cell.value for cell in cells]
            middle = statistics.mode if isinstance(values[0], str) else statistics.median
            typical[key] = replace(cells[0], value=middle(values))
        return typical


@dataclass(frozen=True)
class Evidence:
    """The spread of each of `Study.variants`, in their order."""

    spreads: Sequence[Spread]

    @property
    def whole(self) -> SeedOutcome:
        """The run that the tables show."""
        return self.spreads[0].outcomes[0]

    @property
    def main(self) -> Spread:
        """The main reading under all its seeds."""
        mains = (spread for spread in self.spreads if spread.variant.is_main)
        return max(mains, key=lambda spread: spread.variant.seeds)

    @property
    def others(self) -> list[Spread]:
        return [spread for spread in self.spreads if spread.variant.choices]

    def beside(self, spread: Spread) -> Spread:
        """The main reading on the same share."""
        share = spread.variant.share
        return next(s for s in self.spreads if s.variant.is_main and s.variant.share == share)

    def control(self, name: str) -> Spread:
        """The runs of the placebo or the planted effect of this name."""
        for spread in self.spreads:
            if spread.variant.control and spread.variant.control.name == name:
                return spread
        raise NoEvidence(name)

    def under(self, **readings: str) -> Spread:
        """The variant that takes these readings, by point, and the main one elsewhere."""
        for spread in self.others:
            if {point.name: reading.name for point, reading in spread.variant.choices} == readings:
                return spread
        raise NoEvidence(str(readings))
