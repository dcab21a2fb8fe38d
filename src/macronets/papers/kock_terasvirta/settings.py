"""The `kock_terasvirta` section of the config."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    Field,
    PositiveFloat,
    SerializerFunctionWrapHandler,
    ValidationInfo,
    field_validator,
    model_serializer,
    model_validator,
)

from macronets.replication.design import papers_if_auto
from macronets.replication.settings import Distinct, Month, Section, Year

Selector = Literal["quicknet", "marginal_bridge", "autometrics", "quicknet_sg"]
Country = Literal["can", "dnk", "fin", "fra", "deu", "ita", "jpn", "nor", "swe", "gbr", "usa"]
Level = Annotated[float, Field(gt=0, lt=1)]
Treatment = Literal["auto", "prices", "rates"]

PAPERS_DATES = {"start": "1960-01", "first_origin": "1989-01", "last_origin": "2008-12"}


class Models(Section):
    """How the networks are built and iterated."""

    selectors: Distinct[Selector] = Field(min_length=1, description="Others' columns stay empty.")
    max_variables: int = Field(ge=1, le=50, description="For QuickNet, QN-SG and the bridge.")
    cv: Literal["kfold", "hv_block"] = Field(description="It sizes QuickNet and the bridge.")
    folds: int = Field(ge=2, le=50, description="Folds of that cross-validation.")
    first_level: Level = Field(description="Of QN-SG's first test. It halves at each step.")
    autometrics_level: Level = Field(description="Of the Autometrics-style search's tests.")
    autometrics_diagnostics: bool = Field(description="Whether it tests for misspecification.")
    sg_on_levels: Literal["f_tests", "first_lag"] = Field(
        description="What QN-SG keeps on real series in levels: as tested, or its first choice."
    )
    index_spread: tuple[PositiveFloat, PositiveFloat] | Literal["auto"] | None = Field(
        description="The range of the s.d. of a unit's index. Null or auto is 1.25^k, k up to 20."
    )
    centres: Literal["range", "rows", "uncentred", "auto"] | None = Field(
        description=(
            "Where an index is zero. Null is rows with a pair as index_spread, and else range. "
            "Auto is uncentred if index_spread is auto too, and else as null."
        )
    )
    base_year: Year | None = Field(
        description="With uncentred units, prices average 100 in this year. Null is the last year "
        "before the first origin, so that no later price sets the scale."
    )
    floor: float = Field(ge=0, lt=0.5, description="A unit with a smaller s.d. is dropped.")
    bandwidth: Literal["cross_validated", "silverman", "robust", "auto"] = Field(
        description="The kernel's. Auto is robust with uncentred units, and else cross_validated."
    )
    paths: int = Field(ge=0, le=100_000, description="Bootstrap paths; zero iterates without.")
    filtering: Literal["whole_change", "each_step"] = Field(
        description="What the filters check in a recursive forecast on differences."
    )
    linearity_level: Level = Field(description="Of the pre-test, in the table `pretest`.")

    @model_validator(mode="before")
    @classmethod
    def _settled(cls, given: Any) -> Any:
        """Replace "auto". A config that sets its own pool keeps the defaults that went with it."""
        if not isinstance(given, dict):
            return given
        values = dict(given)
        if values.get("index_spread") == "auto":
            values["index_spread"] = None
            if values.get("centres") == "auto":
                values["centres"] = "uncentred"
        if values.get("centres") == "auto":
            values["centres"] = None
        if values.get("bandwidth") == "auto":
            is_main_pool = values.get("centres") == "uncentred"
            values["bandwidth"] = "robust" if is_main_pool else "cross_validated"
        return values

    @field_validator("index_spread")
    @classmethod
    def _in_order(cls, ends: tuple[float, float] | None) -> tuple[float, float] | None:
        if ends and ends[0] > ends[1]:
            raise ValueError("it must give its lower end first")
        return ends

    @field_validator("centres")
    @classmethod
    def _by_spread(cls, centres: str | None, info: ValidationInfo) -> str:
        return centres or ("rows" if info.data.get("index_spread") else "range")


class Lineup(Section):
    """The models that one job runs beside the AR, as the library's keyword arguments."""

    selectors: dict[Selector, dict[str, Any]] = Field(default_factory=dict)
    pool: dict[str, Any] = Field(default_factory=dict)
    paths: int = 0
    kernel: dict[str, Any] | None = None
    filters_each_step: bool = False


class Sample(Section):
    """What the simulations and the real series both set."""

    horizons: Distinct[Annotated[int, Field(ge=1, le=60)]] = Field(
        min_length=1, description="Steps ahead, in rising order."
    )
    lags: int = Field(ge=1, le=60, description="Candidate lags.")
    units: int = Field(ge=1, le=20_000, description="Random hidden units in the pool.")
    ar_order: Literal["fixed", "aic", "sic", "hq"] = Field(
        description="The AR's and the kernel's lags: all, or as a criterion picks for the AR."
    )

    @field_validator("horizons")
    @classmethod
    def _rising(cls, horizons: list[int]) -> list[int]:
        if horizons != sorted(horizons):
            raise ValueError("they must be in rising order")
        return horizons


class Simulation(Sample):
    """One replication."""

    version: Literal["corrected", "printed"] = Field(description="Of equations 8 and 9.")
    observations: int = Field(ge=50, description="Observations up to the forecast origin.")
    burn_in: int = Field(ge=0, description="Observations simulated first and discarded.")
    lags: int = Field(ge=7, le=60, description="Candidate lags. The sunspot network needs seven.")


class MonteCarlo(Simulation):
    """The simulations of Tables 1 to 9."""

    replications: int = Field(ge=2, description="Simulated series for each process.")


class Window(Sample):
    """The forecasts of one real series."""

    start: Annotated[Month, papers_if_auto(PAPERS_DATES["start"])] = Field(
        description="The first month used, where a series reaches back so far."
    )
    first_origin: Annotated[Month, papers_if_auto(PAPERS_DATES["first_origin"])] = Field(
        description="The first forecast origin."
    )
    last_origin: Annotated[Month | None, papers_if_auto(PAPERS_DATES["last_origin"])] = Field(
        description="The last; null is as far as each series runs."
    )
    least_observations: int = Field(ge=50, description="An origin needs this many known months.")
    respecify_every: int = Field(ge=1, description="Months between selections of the model.")
    refit_every: int = Field(ge=1, description="Months between estimations of its coefficients.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.start < self.first_origin <= (self.last_origin or "9999"):
            raise ValueError("first_origin must lie between start and last_origin")
        return self


class Countries(Window):
    """The forecasts of consumer prices (Tables 10 to 15) and unemployment."""

    names: Distinct[Country] = Field(min_length=1, description="The countries, by ISO code.")
    treat_as: Treatment = Field(
        "auto",
        description="For other series than the paper's. Prices are rebased and logged, and rates "
        "are taken as they are. Auto chooses for each, by its values up to the first origin.",
    )

    @model_serializer(mode="wrap")
    def _without_auto(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """A run that does not set `treat_as` has the same settings as in releases without it."""
        values: dict[str, Any] = dump(self)
        if self.treat_as == "auto":
            values.pop("treat_as", None)
        return values

    def window(self) -> dict[str, Any]:
        """The keys of a `Window`."""
        return self.model_dump(include=set(Window.model_fields))


class Robustness(Section):
    """The robustness run."""

    seeds: int = Field(ge=1, description="How many other seeds rerun the claims' tables.")
    reading_seeds: int = Field(ge=1, description="How many seeds each other reading runs under.")
    placebo_runs: int = Field(ge=0, description="Shuffles of the selectors' names.")
    planted_runs: int = Field(ge=0, description="Shuffles in which the bridge is made better.")
    later_first_origin: Month = Field(description="The first origin of the later sample.")
    later_last_origin: Month | None = Field(description="Its last; null is as far as data run.")
    autometrics_levels: Distinct[Level] = Field(description="Other levels to run the search at.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.later_first_origin > (self.later_last_origin or "9999"):
            raise ValueError("later_first_origin must not come after later_last_origin")
        return self


class Settings(Section):
    """Kock and Teräsvirta (2016)."""

    models: Models
    monte_carlo: MonteCarlo
    countries: Countries
    robustness: Robustness

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key, sample, rows in (
            ("monte_carlo.observations", self.monte_carlo, self.monte_carlo.observations),
            ("countries.least_observations", self.countries, self.countries.least_observations),
        ):
            if rows < (least := 2 * sample.lags + 4 * sample.horizons[-1] + 2 * self.models.folds):
                raise ValueError(f"{key} must be at least {least} for its lags, horizons and folds")
        return self
