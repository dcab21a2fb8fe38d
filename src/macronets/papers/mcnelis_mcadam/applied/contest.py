"""One model against a rival over several indices, and how to say who won."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import median
from typing import Self

from macronets.papers.mcnelis_mcadam.scores import Record
from macronets.replication.prose import against, out_of

_SMALLEST_SHOWN = 0.001


@dataclass(frozen=True)
class Contest:
    """For each index, the ratio of errors and the lower-tail p-value, which may be NaN.

    The test is on absolute errors and the ratio on squared ones, so a win or a loss needs both.
    """

    ratios: tuple[float, ...]
    pvalues: tuple[float, ...]

    @classmethod
    def of(cls, records: Iterable[Record], ratio: str, test: str) -> Self:
        known = [record for record in records if not math.isnan(record.get(ratio, math.nan))]
        return cls(tuple(r[ratio] for r in known), tuple(r[test].pvalue for r in known))

    @property
    def tests(self) -> int:
        return sum(not math.isnan(pvalue) for pvalue in self.pvalues)

    def wins(self, level: float) -> int:
        pairs = zip(self.ratios, self.pvalues, strict=True)
        return sum(ratio < 1 and pvalue < level for ratio, pvalue in pairs)

    def losses(self, level: float) -> int:
        pairs = zip(self.ratios, self.pvalues, strict=True)
        return sum(ratio > 1 and 1 - pvalue < level for ratio, pvalue in pairs)

    def size(self, rival: str) -> str:
        """Such as "2% above the linear model's"."""
        where = " at the median index" if len(self.ratios) > 1 else ""
        return f"{against(median(self.ratios))} {rival}{where}"

    def significance(self, level: float) -> str:
        """A clause to follow the size, after a comma."""
        if not self.tests:
            return "a difference that cannot be tested here"
        if len(self.ratios) > 1:
            counts = {"lower": self.wins(level), "higher": self.losses(level)}
            parts = [
                f"significantly {side} for {out_of(count, self.tests, 'index', 'indices')}"
                for side, count in counts.items()
                if count
            ]
            return f"and {' but '.join(parts) or 'no index shows a significant difference'}"
        (ratio,), (pvalue,) = self.ratios, self.pvalues
        own = pvalue if ratio < 1 else 1 - pvalue
        shown = f"p < {_SMALLEST_SHOWN}" if own < _SMALLEST_SHOWN else f"p = {own:.3f}"
        if self.wins(level) or self.losses(level):
            return f"a significant {'gain' if ratio < 1 else 'loss'} ({shown})"
        if 1 - own < level:
            return "although a test on absolute errors points the other way"
        return "a difference that could be chance"
