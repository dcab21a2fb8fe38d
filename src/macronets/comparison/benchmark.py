"""The model or the supplied forecasts that the verdict and the table measure all others against."""

from typing import NamedTuple

from macronets.comparison.candidates import AR, DIRECT_AR


class Benchmark(NamedTuple):
    """`horizons` are those at which supplied forecasts are scored. A model has all, and none here.

    `is_named` says that the user chose it, and `has_predictors` that the series has some.
    """

    name: str = AR
    is_named: bool = False
    has_predictors: bool = False
    horizons: tuple[int, ...] = ()

    @property
    def is_supplied(self) -> bool:
        """Whether it comes from a table, and so may lack dates."""
        return bool(self.horizons)

    @property
    def title(self) -> str:
        """What a sentence calls it."""
        return "the AR" if self.name == AR else self.name

    @property
    def full_title(self) -> str:
        """The same, for where it is first named."""
        if self.has_predictors and self.name == DIRECT_AR:
            return f"the AR with the same exogenous variables ({DIRECT_AR})"
        return self.title

    @property
    def possessive(self) -> str:
        """As in "an RMSE below the AR's"."""
        return "the AR's" if self.name == AR else f"that of {self.name}"
