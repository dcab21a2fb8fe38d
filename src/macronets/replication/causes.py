"""Why a value differs from the published one, and how often the same rules explain noise."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from macronets.exhibits.table import format_value
from macronets.replication import admission
from macronets.replication.evidence import Evidence, Spread
from macronets.replication.readings import Key
from macronets.replication.scorecard import GRADED, Cells, Scorecard, grade, rounding
from macronets.replication.variants import Variant

CAUSES = ("seed", "reading", "data", "paper", "unexplained")

# From a paper's printed values to those that its other numbers contradict, each with the reason.
Contradictions = Callable[[Mapping[Key, str]], Mapping[Key, str]]


class Cause(NamedTuple):
    """One of `CAUSES`, and what shows it."""

    cause: str
    note: str = ""


def _groups(keys: Iterable[Key], axis: int) -> dict[tuple[str, str], list[Key]]:
    """The rows (axis 1) or the columns (axis 2) of each table."""
    groups = defaultdict(list)
    for key in keys:
        groups[key[0], key[axis]].append(key)
    return groups


class _OtherReading(NamedTuple):
    """A variant's typical values, and those of the main reading on the same share."""

    variant: Variant
    cells: Cells
    main_cells: Cells
    is_probe: bool


class _Gains:
    """How much nearer to the published values each other reading brings a row or a column."""

    def __init__(self, card: Scorecard, graded: list[Key], others: list[_OtherReading]) -> None:
        self._card = card
        self._others = others
        self._groups = {axis: _groups(graded, axis) for axis in (1, 2)}
        self._known: dict[tuple[int, int, str, str], tuple[int, float]] = {}

    def nearer(self, number: int, key: Key) -> bool:
        """Whether that reading brings the value's row or column nearer as a whole.

        A group of one value counts only if the other group is no larger.
        """
        found = [self._gain(number, axis, key[0], key[axis]) for axis in (1, 2)]
        least_size = min(2, max(size for size, _ in found))
        return any(total > 0 for size, total in found if size >= least_size)

    def _gain(self, number: int, axis: int, table: str, name: str) -> tuple[int, float]:
        """The size of a group, and how much nearer a reading brings it."""
        asked = (number, axis, table, name)
        if asked not in self._known:
            other = self._others[number]
            gains = []
            for key in self._groups[axis][table, name]:
                found = self._card.grade(key, other.cells)
                if found.verdict in GRADED:
                    gains.append(self._card.grade(key, other.main_cells).distance - found.distance)
            self._known[asked] = (len(gains), sum(gains))
        return self._known[asked]


class Explainer:
    """The rules of docs/verdicts.md, applied to one study's runs."""

    def __init__(self, card: Scorecard, evidence: Evidence, contradictions: Contradictions) -> None:
        self._card = card
        self._contradictions = contradictions
        self._whole = evidence.whole.cells
        self._main = evidence.main
        self._graded = [k for k in card.published if card.grade(k, self._whole).verdict in GRADED]
        self._seeded = self._unmoved(self._main)
        self._moved = set(self._graded) - self._seeded
        self._others: list[_OtherReading] = []
        for spread in evidence.others:
            if not spread.variant.changes("sample"):
                beside = evidence.beside(spread)
                usable = self._unmoved(beside)
                cells = {key: cell for key, cell in spread.typical.items() if key in usable}
                probe = admission.is_probe(spread, evidence)
                self._others.append(_OtherReading(spread.variant, cells, beside.typical, probe))

    def _unmoved(self, main: Spread) -> set[Key]:
        """The values that the share leaves as they are, to within a match."""
        cells = main.outcomes[0].cells
        card = self._card

        def same(key: Key) -> bool:
            whole = self._whole[key].value
            if whole == cells[key].value:
                return True
            printed = format_value(whole) if isinstance(whole, str) else f"{whole:.9e}"
            if printed.endswith("inf"):
                return False
            return grade(printed, cells[key], card.bases[key], card.limits).verdict == "match"

        return {key for key in self._graded if key in cells and same(key)}

    def seeds(self) -> list[dict[Key, float]]:
        """Each seed's numbers under the main reading, but for those that its share moves."""
        return [
            {
                key: cell.value
                for key, cell in outcome.cells.items()
                if key not in self._moved and isinstance(cell.value, float | int)
            }
            for outcome in self._main.outcomes
        ]

    def seed_range(self, key: Key) -> tuple[float, float] | None:
        """The least and the greatest value under the main reading, if several seeds give one."""
        cells = self._main.cells(key) if key in self._seeded else []
        values = [cell.value for cell in cells if isinstance(cell.value, float | int)]
        return (min(values), max(values)) if len(values) > 1 else None

    def causes(self, card: Scorecard | None = None) -> dict[Key, Cause]:
        """The cause of each value that differs."""
        card = card or self._card
        contradicted = self._contradictions(card.published)
        gains = _Gains(card, self._graded, self._others)
        differing = [k for k in self._graded if card.grade(k, self._whole).verdict == "differs"]
        return {key: self._cause(card, key, gains, contradicted) for key in differing}

    def _cause(
        self, card: Scorecard, key: Key, gains: _Gains, contradicted: Mapping[Key, str]
    ) -> Cause:
        """The first that applies."""
        if self._within_seeds(card, key):
            return Cause("seed")
        near = self._near(card, key)
        for number, variant in near:
            is_probe = self._others[number].is_probe
            if not (is_probe or variant.changes("data")) and gains.nearer(number, key):
                return Cause("reading", f"Within close under {variant.label}.")
        for _, variant in near:
            if not variant.changes("method"):
                return Cause("data", f"Within close under {variant.label}.")
        if self._follows_benchmark(card, key):
            return Cause("data", "Its benchmark differs too, and its ratio to that matches.")
        if key in contradicted:
            return Cause("paper", contradicted[key])
        return Cause("unexplained")

    def _near(self, card: Scorecard, key: Key) -> list[tuple[int, Variant]]:
        """The numbered readings under which the value is within close, the nearest first."""
        distances = {}
        for number, other in enumerate(self._others):
            found = card.grade(key, other.cells)
            if found.near:
                distances[number] = found.distance
        nearest_first = sorted(distances, key=distances.__getitem__)
        return [(number, self._others[number].variant) for number in nearest_first]

    def _within_seeds(self, card: Scorecard, key: Key) -> bool:
        published = card.published[key]
        ends = self.seed_range(key)
        if ends is None:
            texts = (str(c.value).split() for c in self._main.cells(key) if key in self._seeded)
            return published.split() in texts
        scale = card.scale(key, self._whole)
        theirs = scale * float(published)
        slack = scale * rounding(published)
        # Any explosion stands for any other.
        if card.bases[key].kind in ("ratio", "monte_carlo"):
            theirs = min(theirs, card.limits.exploded.above)
        return ends[0] - slack <= theirs <= ends[1] + slack

    def _follows_benchmark(self, card: Scorecard, key: Key) -> bool:
        basis = card.bases[key]
        ratio = card.benchmark_ratio(key, self._whole)
        if basis.benchmark is None or basis.kind == "scaled" or not ratio > 0:
            return False
        as_ratio = replace(basis, kind="ratio")
        scaled = grade(card.published[key], self._whole[key], as_ratio, card.limits, ratio)
        return scaled.verdict == "match" and not card.grade(basis.benchmark, self._whole).near

    def control(self, axis: int, shuffles: int, seed: int) -> Counter[str]:
        """The causes found for published values that were moved within their row or column."""
        rng = random.Random(seed)
        card = self._card
        found = Counter[str]()
        for _ in range(shuffles):
            shuffled = dict(card.published)
            for group in _groups(self._graded, axis).values():
                alike = defaultdict(list)
                for key in group:
                    alike[card.bases[key].kind, type(self._whole[key].value)].append(key)
                for keys in alike.values():
                    drawn = rng.sample([card.published[key] for key in keys], len(keys))
                    shuffled.update(zip(keys, drawn, strict=True))
            causes = self.causes(replace(card, published=shuffled))
            found.update(
                c.cause for key, c in causes.items() if shuffled[key] != card.published[key]
            )
        return found
