"""What a user may set in `forecast` and `compare`."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from macronets.checks import require_at_least
from macronets.errors import InputError
from macronets.inputs.bounds import UNSTATED, Bounds
from macronets.inputs.defaults import Defaults
from macronets.inputs.options import ByName

__all__ = ["TRANSFORMS", "Defaults", "Settings"]  # released pickles look for `Defaults` here


class Transform(NamedTuple):
    """Whether logs are taken, and whether changes are modelled. None leaves that to a test."""

    log: bool
    difference: bool | None


AUTO = "auto"  # as "none", but that seasons may be proportional to the level
TRANSFORMS = {
    AUTO: Transform(False, None),
    "none": Transform(False, None),
    "log": Transform(True, None),
    "diff": Transform(False, True),
    "log-diff": Transform(True, True),
    "level": Transform(False, False),
    "log-level": Transform(True, False),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The arguments that `forecast` and `compare` describe. None asks for the default."""

    horizon: int | None = None
    transform: str = AUTO
    origins: int | None = None
    lags: int | None = None
    exog_lags: int = 2
    seasonal: bool | None = None
    window: int | None = None
    respecify_every: int | None = None
    refit_every: int | None = None
    delays: ByName = None
    codes: ByName = None
    factors: int | None = None
    actual: Hashable = "first"
    exclude: str | Sequence[str] | None = None
    bounds: Bounds = UNSTATED
    seed: int = 0
    cores: int | None = None
    strict: bool = False

    def __post_init__(self) -> None:
        if self.transform not in TRANSFORMS:
            raise InputError(
                f"there is no transform {self.transform!r}: choose from {', '.join(TRANSFORMS)}"
            )
        if self.seasonal not in (None, True, False):
            raise InputError(f"seasonal must be True, False or None, not {self.seasonal!r}")
        optional = {
            "horizon": self.horizon,
            "origins": self.origins,
            "lags": self.lags,
            "window": self.window,
            "respecify_every": self.respecify_every,
            "refit_every": self.refit_every,
            "cores": self.cores,
        }
        require_at_least(1, **{name: n for name, n in optional.items() if n is not None})
        require_at_least(1, exog_lags=self.exog_lags)
        require_at_least(0, seed=self.seed, factors=0 if self.factors is None else self.factors)

    @property
    def log(self) -> bool:
        """Whether the series is modelled in logs."""
        return TRANSFORMS[self.transform].log

    @property
    def finds_proportional(self) -> bool:
        """Whether each model may find proportional seasons, at its origin."""
        return self.transform == AUTO

    @property
    def differences(self) -> bool | None:
        """Whether its changes are modelled. None leaves that to a test."""
        return TRANSFORMS[self.transform].difference
