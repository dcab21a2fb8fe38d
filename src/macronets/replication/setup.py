"""What the closing steps of a run need to know of its config."""

import json
from dataclasses import dataclass
from typing import Self

from macronets.replication.tolerances import Thresholds, Tolerances
from macronets.replication.variants import Study


@dataclass(frozen=True)
class Setup:
    """`further` are the studies that only robustness runs. `stamp` hashes settings and code."""

    papers: list[Study]
    further: list[Study]
    seed: int
    quick: bool
    scorecard: Tolerances
    standing: Thresholds
    stamp: str

    @classmethod
    def loads(cls, text: str) -> Self:
        given = json.loads(text)
        typed = {key: list(map(Study.loads, given[key])) for key in ("papers", "further")}
        limits = Tolerances(**given.pop("scorecard")), Thresholds(**given.pop("standing"))
        return cls(**given | typed, scorecard=limits[0], standing=limits[1])

    @property
    def studies(self) -> list[Study]:
        return [*self.papers, *self.further]
