"""What a study's runs under all its readings and seeds came to."""

import math
import statistics
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

from macronets.exhibits.table import Cell
from macronets.replication.plan import part_of
from macronets.replication.readings import Key, Quantity
from macronets.replication.results import Claim, Results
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


class Judgement(NamedTuple):
    """How one run decided a claim, beyond whether it holds. `doubt` is its `untestable`."""

    tie: bool = False
    margin: float | None = None
    scope: Sequence[str] = ()
    converged: bool = True
    doubt: str = ""

    @classmethod
    def of(cls, claim: Claim) -> Self:
        margin = None if claim.margin is None or math.isnan(claim.margin) else float(claim.margin)
        scope = sorted(set(map(str, claim.scope)))
        return cls(claim.verdict == "tie", margin, scope, bool(claim.converged), claim.untestable)


@dataclass(frozen=True)
class SeedOutcome:
    """One run: whether each claim that could be tested holds, and its numbers.

    `cells` has those that are comparable with a published value.
    """

    holds: Mapping[str, bool]
    quantities: Mapping[str, float]
    cells: Mapping[Key, Cell]
    judgements: Mapping[str, Judgement] = field(default_factory=dict)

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
        tested = [claim for claim in claims_of(study.name, results) if claim.verdict != "no data"]
        return cls(
            {claim.claim: claim.verdict == "holds" for claim in tested},
            measure(study.readings.quantities.values(), numbers),
            {k: cells[k] for k in published if k in cells and basis(results, k).comparable},
            {claim.claim: Judgement.of(claim) for claim in tested},
        )

    def stored(self) -> list[Any]:
        """As plain JSON values."""
        cells = [[key, astuple(cell)] for key, cell in self.cells.items()]
        return [self.holds, self.quantities, cells, self.judgements]

    @classmethod
    def from_stored(cls, stored: Sequence[Any]) -> Self:
        holds, quantities, cells, judgements = stored
        return cls(
            holds,
            quantities,
            {tuple(key): Cell(*cell) for key, cell in cells},
            {claim: Judgement(*fields) for claim, fields in judgements.items()},
        )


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

    def judgements(self, claim: str) -> list[Judgement]:
        """One for each seed under which the claim was tested."""
        tested = (outcome for outcome in self.outcomes if claim in outcome.holds)
        return [outcome.judgements.get(claim, Judgement()) for outcome in tested]

    def doubt(self, claim: str) -> str:
        """Why the data that the claim rests on are in doubt, if they are under most seeds."""
        judgements = self.judgements(claim)
        doubts = [judgement.doubt for judgement in judgements if judgement.doubt]
        return doubts[0] if 2 * len(doubts) > len(judgements) else ""

    def scope(self, claim: str) -> set[str]:
        """All that the claim was judged on."""
        return {name for judgement in self.judgements(claim) for name in judgement.scope}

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
