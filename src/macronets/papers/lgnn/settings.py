"""The `lgnn` section of the config."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    PositiveFloat,
    SerializerFunctionWrapHandler,
    model_serializer,
    model_validator,
)

from macronets.replication.design import AUTO, papers_if_auto
from macronets.replication.settings import Distinct, Section, Year

FEWEST_ROWS = 50
PAPERS_DATES = {
    "lynx.first": "1821",
    "lynx.last": "1934",
    "sunspots.first": "1700",
    "sunspots.estimation_last": "1979",
    "sunspots.last": "1998",
}
# NCSTAR's slopes, and the L2GNN's if a config sets slope_units without slope_range.
GENTLE_SLOPES = [0.1, 5.0]


def _rising(ends: list[float]) -> list[float]:
    if ends[0] > ends[1]:
        raise ValueError("it must be [low, high]")
    return ends


Range = Annotated[list[PositiveFloat], Field(min_length=2, max_length=2), AfterValidator(_rising)]
Lag = Annotated[int, Field(ge=1, le=20)]
Units = Annotated[int, Field(ge=0, le=8, description="The BIC chooses up to this many units.")]


class _Effort(Section):
    """The number of starting values (section 5.6) and the limits of the optimiser."""

    n_directions: int = Field(ge=1, description="K, the random directions for each new pair.")
    n_slopes: int = Field(ge=1, description="N, the starting slopes in each direction.")
    rows_per_term: float = Field(ge=0, description="A pair's fewest rows for each coefficient.")
    max_iter: int = Field(ge=1, description="The most rounds of the optimiser.")
    tol: float = Field(ge=0, lt=1, description="A round that gains less than this share is last.")


class Search(_Effort):
    """The starting values (section 5.6) and the limits of the optimiser."""

    slope_range: Range = Field(description="The lowest and the highest starting slope, per sd.")


class Network(_Effort):
    """The estimation of the L2GNN."""

    even_slopes: Range = Field(
        description="The ends of a grid of starting slopes in even steps, in the data's units. "
        "It is used unless slope_range or slope_units is set."
    )
    slope_range: Range | None = Field(
        description="The ends of a grid that is even in logarithms, to use instead. "
        "If only slope_units is set, they are 0.1 and 5."
    )
    slope_units: Literal["sd", "data"] | None = Field(
        description="That grid is per sd of the projection, or raw. "
        "If only slope_range is set, it is per sd."
    )
    global_term: bool = Field(description="Add the global linear term of eq. 14.")
    optimiser: Literal["alternating", "alternating_scaled", "projection"]
    start_edges: Literal["terciles", "random"]
    n_starts: int = Field(ge=1, description="The searches from which each new pair is estimated.")
    n_paths: int = Field(ge=1, description="The networks of each size that growth goes on from.")
    max_pairs: int = Field(ge=1, le=10, description="Growth by BIC stops here at the latest.")

    @model_validator(mode="after")
    def _whole_grid(self) -> Self:
        """Either key of the logarithmic grid selects that grid, and gives the other its default."""
        if (self.slope_range is None) == (self.slope_units is None):
            return self
        grid = {
            "slope_range": self.slope_range or GENTLE_SLOPES,
            "slope_units": self.slope_units or "sd",
        }
        return self.model_copy(update=grid)

    @property
    def arguments(self) -> dict[str, Any]:
        """Those of LinearLocalGlobalNetwork."""
        arguments = self.model_dump(exclude={"even_slopes"})
        if self.slope_range is None:
            arguments["slope_range"] = self.even_slopes
            arguments["slope_units"] = "data"
            arguments["slope_spacing"] = "linear"
        return arguments


class Sample(Section):
    """A series' years, candidate lags and published size."""

    first: Year
    last: Year
    candidate_lags: int = Field(ge=1, le=14, description="Every subset of these lags is tried.")
    pairs: int = Field(ge=1, le=10, description="The number of pairs that the paper reports.")

    @model_validator(mode="after")
    def _long_enough(self) -> Self:
        key = "estimation_last" if isinstance(self, Sunspots) else "last"
        if int(getattr(self, key)) - int(self.first) + 1 - self.candidate_lags < FEWEST_ROWS:
            raise ValueError(f"{key} leaves fewer than {FEWEST_ROWS} years after the lags")
        return self


class Lynx(Sample):
    """The fit of section 7.1."""

    first: Annotated[Year, papers_if_auto(PAPERS_DATES["lynx.first"])]
    last: Annotated[Year, papers_if_auto(PAPERS_DATES["lynx.last"])]


class Sunspots(Sample):
    """The forecasts of section 7.2."""

    first: Annotated[Year, papers_if_auto(PAPERS_DATES["sunspots.first"])]
    last: Annotated[Year, papers_if_auto(PAPERS_DATES["sunspots.last"])]
    estimation_last: Annotated[Year, papers_if_auto(PAPERS_DATES["sunspots.estimation_last"])] = (
        Field(description="The last year on which models are estimated.")
    )
    added_lags: Distinct[Lag] = Field(description="Lags added to those that the BIC selects.")
    simulated: bool = Field(description="Replace the series by a path of a known L2GNN.")


class BayesianAnn(Section):
    """The network under Bayesian regularisation, on lags 1 to `lags`."""

    lags: Lag
    hidden_units: int = Field(ge=1, le=50)


class SetarTong(Section):
    """Tong's threshold model, whose coefficients are estimated again."""

    delay: Lag = Field(description="The lag that is the threshold variable.")
    threshold: PositiveFloat = Field(description="The top of the low regime, transformed.")
    orders: list[Annotated[int, Field(ge=0, le=20)]] = Field(
        min_length=2, max_length=2, description="The lags of the low and of the high regime."
    )


class SetarChen(Section):
    """The threshold model whose threshold variable is chosen from the data."""

    variables: Literal["lags", "pairs"] = Field(
        description="Single lags, or also the sums, differences and products of two."
    )
    trim: float = Field(ge=0, lt=0.5, description="The least share of the years in a regime.")
    criterion: Literal["aic", "bic", "hq"]


class Snn(Section):
    """The stochastic network."""

    max_units: Units
    n_starts: int = Field(ge=1, description="The starts for each new unit.")
    max_iter: int = Field(ge=1, description="The most EM steps.")


class Ncstar(Section):
    """The neuro-coefficient smooth transition autoregression."""

    max_units: Units
    search: Search | None = Field(
        description="Null is the L2GNN's, with its slope_range per sd, or else 0.1 to 5."
    )


class Rivals(Section):
    """The other models of Table 1. The autoregression has no settings."""

    bayesian_ann: BayesianAnn
    setar_tong: SetarTong
    setar_chen: SetarChen
    snn: Snn
    ncstar: Ncstar


class Examples(Section):
    """The simulations of section 4. The figures show the first 1,000 or 3,000 periods."""

    periods: int = Field(ge=200, description="The length of each path.")
    paths: int = Field(ge=1)
    diverges_above: float = Field(gt=1, description="Late extremes over early ones, to diverge.")


class Robustness(Section):
    """The robustness run."""

    seeds: int = Field(ge=1, description="The seeds of the main reading.")
    variant_seeds: int = Field(ge=1, description="The seeds of each other reading.")
    searches: int = Field(ge=1, description="One reading splits the K directions this many ways.")
    slope_range: Range = Field(description="Another starts from these slopes.")
    placebo_runs: int = Field(ge=0, description="The shuffles of the forecasts among the models.")
    planted_runs: int = Field(ge=0, description="The series that are simulated from an L2GNN.")


class Settings(Section):
    """Suárez-Fariñas, Pedreira and Medeiros (2004)."""

    degree: int = Field(ge=1, le=4, description="Of the polynomial that selects the lags (6.1).")
    network: Network
    lynx: Lynx
    sunspots: Sunspots
    rivals: Rivals
    examples: Examples
    corrected_sd: bool = Field(description="Correct the lynx residual sd for degrees of freedom.")
    later_years: bool = Field(description="Compare the forecasts after sunspots.last instead.")
    details: bool = Field(description="Also report the lag sets and the parameter estimates.")
    robustness: Robustness
    transform: Literal["auto", "levels", "log", "difference", "log_difference"] = Field(
        "auto", description="Of the listed series. Auto tests the estimation sample for a trend."
    )

    @model_validator(mode="before")
    @classmethod
    def _without_list(cls, section: Any) -> Any:
        """The config's `series` is the workflow's to read, and is null in the paper's own run."""
        if not isinstance(section, dict):
            return section
        return {k: v for k, v in section.items() if (k, v) != ("series", None)}

    @model_serializer(mode="wrap")
    def _without_auto(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """The paper's run has no use for `transform`, and is recognised by its dumped settings."""
        return {k: v for k, v in dump(self).items() if (k, v) != ("transform", AUTO)}

    @model_validator(mode="after")
    def _leaves_forecasts(self) -> Self:
        if int(self.sunspots.last) + self.later_years <= int(self.sunspots.estimation_last):
            raise ValueError("sunspots.last must come after sunspots.estimation_last")
        return self

    @property
    def ncstar_search(self) -> Search:
        shared = {key: getattr(self.network, key) for key in _Effort.model_fields}
        slopes = self.network.slope_range or GENTLE_SLOPES
        return self.rivals.ncstar.search or Search(slope_range=slopes, **shared)
