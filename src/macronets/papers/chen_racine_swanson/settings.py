"""The `chen_racine_swanson` section of the config, and the names of the models."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from macronets.replication.settings import Distinct, Quarter, Section, SeriesName

NETWORKS = ("logistic", "radial_basis", "ridgelet")
MODELS = ("linear", *NETWORKS)
# The models of each variant. "mean" is the paper's own comparison.
VARIANTS = {
    "mean": MODELS,
    "median": MODELS,
    "unbounded": NETWORKS,
    "nonparametric": NETWORKS,
    "other_ridge": ("ridgelet",),
}


def quarters(first: str, last: str) -> int:
    """How many quarters `last` comes after `first`."""
    return 4 * (int(last[:4]) - int(first[:4])) + int(last[-1]) - int(first[-1])


class Sample(Section):
    """The data and the forecast origins."""

    gdp: SeriesName = Field(description="The series of quarterly real GDP.")
    deflator: SeriesName = Field(description="The series of its price deflator.")
    start: Quarter = Field(description="The first quarter of inflation, and of the gap's window.")
    first_origin: Quarter = Field(description="The quarter in which the first forecast is made.")
    last_origin: Quarter | Literal["latest"] = Field(description="That of the last forecast.")
    gap_window: int = Field(ge=4, le=200, description="Quarters in the quadratic trend of GDP.")


class Bounds(Section):
    """The bounds of equations 4 to 6, on standardised data."""

    max_weight: float = Field(gt=0, le=1e6, description="The most that |output weights| sum to.")
    min_width: float = Field(gt=0, le=1e6, description="A unit's narrowest step or bump.")
    reach: float = Field(gt=0, le=1e6, description="How far from the mean a unit may be centred.")


class Network(Bounds):
    """The sieves, as arguments of `RidgeletSieve`."""

    max_units: int = Field(ge=1, le=20, description="The most hidden units.")
    restarts: int = Field(ge=1, le=1000, description="Random starts for each specification.")
    ridge: Literal["kernel", "derivative"] = Field(description="That of section 4.2, or of 2.2.")
    max_iter: int = Field(ge=1, le=100_000, description="The most iterations from one start.")
    tol: float = Field(gt=0, le=0.1, description="A start ends when its loss falls by less.")
    exhaustive: bool = Field(description="Also finish the starts that are far from winning.")


class Search(Section):
    """The search at each origin."""

    max_lags: int = Field(ge=1, le=12, description="The most lags of inflation, and of the gap.")
    criterion: Literal["aic", "sic", "hq"] = Field(description="What chooses lags and units.")
    network: Network


class Pretests(Section):
    """The tests of section 4.1."""

    adf_lags: int = Field(ge=0, le=20, description="Lagged differences in the ADF regression.")
    phillips_perron_lags: int = Field(ge=0, le=20, description="Autocovariances in that test.")
    residual_lags: int = Field(ge=1, le=20, description="Lags for ARCH LM and Breusch-Godfrey.")


class Convergence(Section):
    """The simulation of error against sample size."""

    sizes: Distinct[Annotated[int, Field(ge=30, le=10**6)]] = Field(min_length=2)
    replications: int = Field(ge=2, le=100_000, description="Simulated paths.")
    test_size: int = Field(ge=10, le=10**6, description="The path on which errors are measured.")


class Vintage(Section):
    """Other data, with the main run's origins unless they are given."""

    name: str = Field(min_length=1, description="What the report calls it.")
    gdp: SeriesName
    deflator: SeriesName
    first_origin: Quarter | None = None
    last_origin: Quarter | None = None


class Later(Section):
    """The forecasts since the paper's sample."""

    gdp: SeriesName
    deflator: SeriesName
    first_origin: Quarter
    last_origin: Quarter | None = Field(description="Null runs to the end of the data.")
    calm_until: Quarter = Field(description="The forecasts up to here are also scored alone.")


class Robustness(Section):
    """What `snakemake robustness` runs beside the readings that readings.py fixes."""

    seeds: int = Field(ge=1, le=1000, description="The main reading's seeds beside the run's own.")
    later: Later
    vintages: list[Vintage]
    bounds: list[Bounds]


class Settings(Search, Sample):
    """Chen, Racine and Swanson (2001)."""

    scored_until: Quarter | None = Field(description="Later forecasts enter no table.")
    varhac_max_lags: int | None = Field(ge=0, le=12, description="Null is the cube root of n.")
    pretests: Pretests
    convergence: Convergence
    robustness: Robustness

    @model_validator(mode="after")
    def _dates_agree(self) -> Self:
        first, last = self.first_origin, self.last_origin
        if last < first:
            raise ValueError(f"last_origin, {last}, is before first_origin, {first}")
        # The gap's window and the lags use up quarters, and the largest regression needs rows.
        needed = self.gap_window + 5 * self.max_lags + 8
        if quarters(self.start, first) < needed:
            raise ValueError(
                f"first_origin, {first}, must be at least {needed} quarters after start, "
                f"{self.start}, with this gap_window and max_lags"
            )
        return self
