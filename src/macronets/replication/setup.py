"""What the closing steps of a run need to know of its config."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from macronets.replication.tolerances import Thresholds, Tolerances
from macronets.replication.variants import Study


@dataclass(frozen=True)
class Setup:
    """`judged` names those of the studies that have standings for these settings and data."""

    studies: list[Study]
    judged: list[str]
    seed: int
    quick: bool
    scorecard: Tolerances
    standing: Thresholds

    @classmethod
    def from_plain(cls, given: Mapping[str, Any]) -> Self:
        """From the JSON values in which a step receives it."""
        return cls(
            studies=[Study.loads(text) for text in given["studies"]],
            judged=given["judged"],
            seed=given["seed"],
            quick=given["quick"],
            scorecard=Tolerances(**given["scorecard"]),
            standing=Thresholds(**given["standing"]),
        )
