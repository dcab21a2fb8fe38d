"""The `scorecard` section of the config."""

from typing import Literal

from pydantic import Field

from macronets.replication.settings import Section


class Tolerance(Section):
    """The largest differences that count as a match and as close."""

    match: float = Field(ge=0)
    close: float = Field(ge=0)


class MonteCarlo(Tolerance):
    """In standard errors of the difference between two simulations."""

    largest_error: float = Field(ge=0, description="An error counts as at most this share.")


class Exploded(Section):
    """Two exploded ratios match, unless tolerances in powers of ten are given."""

    above: float = Field(ge=0, description="A ratio above this has exploded.")
    match: float | None = Field(ge=0)
    close: float | None = Field(ge=0)


class Tolerances(Section):
    """How near a reproduced value must be to the published one."""

    absolute: dict[
        Literal["order", "size", "statistic", "share", "percent", "r_squared", "p_value"], Tolerance
    ]
    relative: dict[Literal["level", "ratio", "scaled"], Tolerance]
    significance: float = Field(gt=0, lt=1, description="The level at which p-values must agree.")
    monte_carlo: MonteCarlo
    exploded: Exploded


class Thresholds(Section):
    """The shares of the seeds that decide a claim's standing."""

    most: float = Field(gt=0, lt=1, description="It holds under a reading above this share.")
    chance: float = Field(gt=0, lt=1, description="From this share on it holds by chance.")
    shuffles: int = Field(ge=1, description="Draws of the control on shuffled published values.")
