"""The `chen_racine_swanson` section of the config, and the names of the models."""

from collections.abc import Container
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from macronets.replication.design import papers_if_auto
from macronets.replication.settings import Distinct, Quarter, Section, SeriesName

NETWORKS = ("logistic", "radial_basis", "ridgelet")
MODELS = ("linear", *NETWORKS)
NAMES = {model: model.replace("_", " ").capitalize() for model in MODELS}
# "mean" is the paper's own comparison, and "lags" the linear model with so many lags of inflation.
VARIANTS = {"mean": MODELS, "median": MODELS, "unbounded": NETWORKS, "nonparametric": NETWORKS}
VARIANTS |= {"other_ridge": ("ridgelet",), "lags": ("1", "2", "3", "4", "5")}
# What section 4.4 reports that the models choose, by column of the forecasts.
PAPERS_LAGS = {"inflation_lags": 2, "gap_lags": 1}
PAPERS_UNITS = {"units": 1}
EARLY = ("usa_real_gdp_1995", "usa_gdp_deflator_1995")
EMBEDDED = ("usa_real_gdp_2008", "usa_gdp_deflator_2008")
TABLES = ("usa_real_gdp_vintages", "usa_gdp_deflator_vintages")
PAPERS_START = "1948Q2"


def quarters(first: str, last: str) -> int:
    """How many quarters `last` comes after `first`."""
    return 4 * (int(last[:4]) - int(first[:4])) + int(last[-1]) - int(first[-1])


def quarters_needed(gap_window: int, max_lags: int) -> int:
    """The gap's window and the lags use up quarters, and the largest regression needs rows."""
    return gap_window + 5 * max_lags + 8


class Sample(Section):
    """The data and the forecast origins."""

    gdp: SeriesName | None = Field(description="Real GDP. Null is the 1995Q4 vintage, else 2008's.")
    deflator: SeriesName | None = Field(description="Its price deflator, likewise.")
    vintage: Quarter | Literal["real time"] | None = Field(description="Of a table of vintages.")
    spliced_to: Quarter | None = Field(
        None, description="An earlier vintage, whose growth rates extend `vintage` backwards."
    )
    planted_kink: float | None = Field(
        None, ge=0, le=100, description="Simulates both series, with a kink of this size."
    )
    start: Annotated[Quarter, papers_if_auto(PAPERS_START)] = Field(
        description="The first quarter of inflation, and of the gap's window."
    )
    first_origin: Annotated[Quarter | None, papers_if_auto(None)] = Field(
        description="The first forecast's; null is the paper's."
    )
    last_origin: Annotated[Quarter | Literal["latest"] | None, papers_if_auto(None)] = Field(
        description="The last one's, likewise."
    )
    gap_window: int = Field(ge=4, le=200, description="Quarters in the quadratic trend of GDP.")

    @model_validator(mode="after")
    def _splices_an_earlier_vintage(self) -> Self:
        if self.spliced_to is None:
            return self
        if self.vintage in (None, "real time") or str(self.vintage) <= self.spliced_to:
            raise ValueError(f"spliced_to, {self.spliced_to}, needs a later quarter as vintage")
        return self

    def series(self, available: Container[str] = ()) -> tuple[str, str]:
        """GDP and its deflator. The 1995Q4 vintage is taken if it is there and has the outcomes."""
        covered = (self.last_origin or self.first_origin or "") < "1995Q3"
        early = covered and not (self.gdp or self.deflator) and all(s in available for s in EARLY)
        gdp, deflator = TABLES if self.vintage else EARLY if early else EMBEDDED
        return self.gdp or gdp, self.deflator or deflator

    def origins(self, available: Container[str] = ()) -> tuple[str, str]:
        """The first and the last. The paper's move back a quarter on data that end in 1995Q3."""
        short = self.series(available) == EARLY or self.vintage in ("1995Q4", "1996Q1")
        if short and not self.last_origin:
            return self.first_origin or "1985Q3", "1995Q2"
        return self.first_origin or "1985Q4", self.last_origin or "1995Q3"


class Bounds(Section):
    """The bounds of equations 4 to 6, on standardised data."""

    max_weight: float = Field(gt=0, le=1e6, description="The most that |output weights| sum to.")
    min_width: float = Field(gt=0, le=1e6, description="A unit's narrowest step or bump.")
    reach: float = Field(gt=0, le=1e6, description="How far from the mean a unit may be centred.")


class Network(Bounds):
    """The sieves, as arguments of `RidgeletSieve`."""

    bounded: bool = Field(description="Whether the three bounds apply.")
    max_units: int = Field(ge=1, le=20, description="The most hidden units.")
    restarts: int = Field(ge=1, le=1000, description="Random starts for each specification.")
    ridge: Literal["kernel", "derivative"] = Field(description="That of section 4.2, or of 2.2.")
    max_iter: int = Field(ge=1, le=100_000, description="The most iterations from one start.")
    tol: float = Field(gt=0, le=0.1, description="A start ends when its loss falls by less.")
    exhaustive: bool = Field(description="Also finish the starts that are far from winning.")


class Search(Section):
    max_lags: int = Field(ge=1, le=12, description="The most lags of inflation, and of the gap.")
    criterion: Literal["aic", "sic", "hq"] = Field(description="What chooses lags and units.")
    network: Network


class Pretests(Section):
    adf_lags: int = Field(ge=0, le=20, description="Lagged differences in the ADF regression.")
    phillips_perron_lags: int = Field(ge=0, le=20, description="Autocovariances in that test.")
    residual_lags: int = Field(ge=1, le=20, description="Lags for ARCH LM and Breusch-Godfrey.")


class Convergence(Section):
    sizes: Distinct[Annotated[int, Field(ge=30, le=10**6)]] = Field(min_length=2)
    replications: int = Field(ge=2, le=100_000, description="Simulated paths.")
    test_size: int = Field(ge=10, le=10**6, description="The path on which errors are measured.")


class _OtherData(Section):
    gdp: SeriesName
    deflator: SeriesName
    first_origin: Quarter | None = Field(None, description="Null is the main run's.")


class Vintage(_OtherData):
    name: str = Field(min_length=1, description="What the report calls it.")
    last_origin: Quarter | None = Field(None, description="Null is the main run's.")


class Later(_OtherData):
    last_origin: Quarter | None = Field(description="Null runs to the end of the data.")
    calm_until: Quarter = Field(description="The forecasts up to here are also scored alone.")


class Robustness(Section):
    seeds: int = Field(ge=1, le=1000, description="The main reading's seeds beside the run's own.")
    placebo_runs: int = Field(ge=0, le=10_000, description="Shuffles of the networks' forecasts.")
    planted_runs: int = Field(ge=0, le=1000, description="Simulations with a planted kink.")
    later: Later = Field(description="The forecasts since the paper's sample.")
    vintages: list[Vintage] = Field(description="Other data for the paper's own years.")
    bounds: list[Bounds] = Field(description="Other bounds for the sieves.")


class Settings(Search, Sample):
    """Chen, Racine and Swanson (2001)."""

    scored_until: Annotated[Quarter | None, papers_if_auto(None)] = Field(
        description="Later forecasts enter no table."
    )
    unit_root_sample: Literal["own", "gap"] = Field(description="Where inflation's test starts.")
    varhac_max_lags: int | None = Field(ge=0, le=12, description="Null is the cube root of n.")
    pretests: Pretests = Field(description="The tests of section 4.1.")
    convergence: Convergence = Field(description="The simulation of error against sample size.")
    robustness: Robustness = Field(description="Readings beside those that readings.py fixes.")

    @property
    def quarters_needed(self) -> int:
        return quarters_needed(self.gap_window, self.max_lags)

    @model_validator(mode="after")
    def _dates_agree(self) -> Self:
        first, last = self.origins()
        needed = self.quarters_needed
        if last < first:
            raise ValueError(f"last_origin, {last}, is before first_origin, {first}")
        if quarters(self.start, first) < needed:
            raise ValueError(
                f"first_origin, {first}, must be {needed} quarters or more after start"
            )
        return self
