"""The section `mcnelis_mcadam` of the config."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from macronets.papers.mcnelis_mcadam.indices import INDICES, area_of
from macronets.replication.settings import Distinct, Month, Section


def _known(index: str) -> str:
    if index not in INDICES:
        raise ValueError(f"{index} is not one of {', '.join(INDICES)}")
    return index


def _ascending(pair: tuple[Any, Any]) -> tuple[Any, Any]:
    if pair[0] > pair[1]:
        raise ValueError("the span ends before it starts")
    return pair


Index = Annotated[str, AfterValidator(_known), Field(json_schema_extra={"enum": list(INDICES)})]
Span = Annotated[tuple[Month, Month], AfterValidator(_ascending)]
Fraction = Annotated[float, Field(gt=0, lt=1)]


class Sample(Section):
    """The months used, dated by the target."""

    start: Month = Field(description="The first target of estimation. Its lags may be older.")
    split: Month = Field(description="The month before the first one forecast.")
    end: Month | None = Field(description="The last month forecast, or null for all there are.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.start < self.split < (self.end or "9999"):
            raise ValueError("it needs start < split < end")
        return self


class Lags(Section):
    """Lags of inflation, and of the change in unemployment."""

    inflation: int = Field(ge=1, le=36)
    unemployment: int = Field(ge=1, le=36)


class Thick(Section):
    """The arguments of ThickModel."""

    networks: int = Field(ge=1, description="The number of members.")
    units: list[Annotated[int, Field(ge=1, le=20)]] = Field(min_length=1)
    scalings: list[Literal["linear", "petersohn", "dayhoff_deleo"]] = Field(min_length=1)
    trim: float = Field(ge=0, lt=0.5, description="The share of members dropped at each end.")
    petersohn_bounds: tuple[Fraction, Fraction]
    population: int = Field(ge=2, multiple_of=2, description="Candidates in the genetic search.")
    generations: int = Field(ge=0)
    crossover: float = Field(ge=0, le=1, description="The chance that two parents are crossed.")
    max_iter: int = Field(ge=0, description="The most BFGS steps.")
    tol: float = Field(ge=0, le=1, description="BFGS stops after five relative falls below this.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.petersohn_bounds[0] < self.petersohn_bounds[1]:
            raise ValueError("petersohn_bounds must be in ascending order")
        return self


class Diagnostics(Section):
    """The tests on the linear model's residuals."""

    lags: int = Field(ge=1, description="Autocorrelations in Ljung-Box and McLeod-Li.")
    bds_dimension: int = Field(ge=2, le=10)
    bds_distance: float = Field(gt=0, description="In standard deviations.")
    random_units: int = Field(ge=1, description="Logistic units in each Lee-White-Granger test.")
    random_draws: int = Field(ge=1, description="The number of Lee-White-Granger tests.")


class Disagreement(Section):
    """Figures 4 and 5."""

    split: Month = Field(description="The figures start after this or an earlier sample split.")
    episodes: dict[Literal["usa", "germany"], list[Span]] = Field(description="Times of change.")


class Later(Section):
    """The indices that are forecast past the paper's sample, at each horizon."""

    end: Month | None = Field(description="The last month, or null for all there are.")
    one_month: Distinct[Index]
    twelve_months: Distinct[Index]


class Choice(Section):
    """Other settings of the thick model."""

    name: str = Field(min_length=1)
    thick: dict[str, Any] = Field(description="The keys of `thick` that change.")


class Robustness(Section):
    """The scale of the target `robustness`."""

    seeds: int = Field(ge=0, description="Seeds of the main reading.")
    seed_indices: Distinct[Index] = Field(description="The indices that each seed reruns.")
    later: Later
    choices_index: Index = Field(description="The index on which the choices are tried.")
    choices: list[Choice]


class Settings(Section):
    """McNelis and McAdam (2005), thick models of inflation."""

    indices: Distinct[Index] = Field(min_length=1, description="The columns of Tables III and IV.")
    samples: dict[Literal["usa", "others"], Sample] = Field(min_length=2)
    least_rows: int = Field(ge=20, description="A late series waits for this many complete rows.")
    max_lags: Lags = Field(description="The most that Hannan-Quinn may choose.")
    thick: Thick
    bootstrap_draws: int = Field(ge=1, description="Resamples in the 0.632 bootstrap.")
    diagnostics: Diagnostics
    summary: Span = Field(description="The months of Table I and of Figures 1 and 2.")
    disagreement: Disagreement
    robustness: Robustness

    def sample(self, index: str) -> Sample:
        return self.samples["usa" if area_of(index) == "usa" else "others"]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.least_rows < (needed := self.max_lags.inflation + self.max_lags.unemployment + 2):
            raise ValueError(f"least_rows must be at least {needed} for these max_lags")
        choices = self.robustness.choices
        if len({choice.name for choice in choices}) < len(choices):
            raise ValueError("robustness.choices must have different names")
        for number, choice in enumerate(choices):
            self.thick.changed(choice.thick, f"robustness.choices.{number}.thick")
        return self
