"""The `lgnn` section of the config."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PositiveFloat, model_validator

from macronets.replication.settings import Distinct, Section, Year

_FEWEST_ROWS = 50


def _rising(ends: list[float]) -> list[float]:
    if ends[0] > ends[1]:
        raise ValueError("it must be [low, high]")
    return ends


Range = Annotated[list[PositiveFloat], Field(min_length=2, max_length=2), AfterValidator(_rising)]
Lag = Annotated[int, Field(ge=1, le=20)]
Units = Annotated[int, Field(ge=0, le=8, description="The BIC chooses up to this many units.")]


class Search(Section):
    """The starting values (section 5.6) and the limits of the optimiser."""

    n_directions: int = Field(ge=1, description="K, the random directions for each new pair.")
    n_slopes: int = Field(ge=1, description="N, the starting slopes in each direction.")
    slope_range: Range = Field(description="The lowest and the highest of them.")
    rows_per_term: float = Field(ge=0, description="A pair's fewest rows for each coefficient.")
    max_iter: int = Field(ge=1, description="The most rounds of the optimiser.")
    tol: float = Field(ge=0, lt=1, description="A round that gains less than this share is last.")


class Network(Search):
    """The estimation of the L2GNN: arguments of LinearLocalGlobalNetwork."""

    optimiser: Literal["alternating", "alternating_scaled", "projection"]
    slope_units: Literal["sd", "data"] = Field(description="Per sd of the projection, or raw.")
    start_edges: Literal["terciles", "random"]
    n_starts: int = Field(ge=1, description="The searches from which each new pair is estimated.")
    n_paths: int = Field(ge=1, description="The networks of each size that growth goes on from.")
    max_pairs: int = Field(ge=1, le=10, description="Growth by BIC stops here at the latest.")


class Sample(Section):
    """A series' years, candidate lags and published size."""

    first: Year
    last: Year
    candidate_lags: int = Field(ge=1, le=14, description="Every subset of these lags is tried.")
    pairs: int = Field(ge=1, le=10, description="The number of pairs that the paper reports.")

    @model_validator(mode="after")
    def _long_enough(self) -> Self:
        key = "estimation_last" if isinstance(self, Sunspots) else "last"
        if int(getattr(self, key)) - int(self.first) + 1 - self.candidate_lags < _FEWEST_ROWS:
            raise ValueError(f"{key} leaves fewer than {_FEWEST_ROWS} years after the lags")
        return self


class Sunspots(Sample):
    """The forecasts of section 7.2."""

    estimation_last: Year = Field(description="The last year on which models are estimated.")
    added_lags: Distinct[Lag] = Field(description="Lags added to those that the BIC selects.")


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
    search: Search | None = Field(description="Null is the L2GNN's, with slopes per sd.")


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


class Settings(Section):
    """Suárez-Fariñas, Pedreira and Medeiros (2004)."""

    degree: int = Field(ge=1, le=4, description="Of the polynomial that selects the lags (6.1).")
    network: Network
    lynx: Sample
    sunspots: Sunspots
    rivals: Rivals
    examples: Examples
    corrected_sd: bool = Field(description="Correct the lynx residual sd for degrees of freedom.")
    later_years: bool = Field(description="Compare the forecasts after sunspots.last instead.")
    details: bool = Field(description="Also report the lag sets and the parameter estimates.")
    robustness: Robustness

    @model_validator(mode="after")
    def _leaves_forecasts(self) -> Self:
        if int(self.sunspots.last) + self.later_years <= int(self.sunspots.estimation_last):
            raise ValueError("sunspots.last must come after sunspots.estimation_last")
        return self

    @property
    def ncstar_search(self) -> Search:
        shared = {key: getattr(self.network, key) for key in Search.model_fields}
        return self.rivals.ncstar.search or Search(**shared)
