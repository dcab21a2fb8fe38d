"""The section `mcnelis_mcadam` of the config."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from macronets.papers.mcnelis_mcadam.indices import INDICES, SAMPLES, sources
from macronets.replication.design import AUTO
from macronets.replication.settings import Distinct, Month, Section, SeriesName

Fraction = Annotated[float, Field(gt=0, lt=1)]
Scaling = Literal["linear", "petersohn", "dayhoff_deleo"]
Index = Annotated[str, Field(pattern=f"^({'|'.join(INDICES)})$")]

# `--config` passes a number as text.
Horizon = Annotated[Literal[1, 12], BeforeValidator(lambda h: {"1": 1, "12": 12}.get(str(h), h))]

# How the networks are fitted. These keys act together, so `Thick` completes them as a group.
BEST_SCALING: dict[str, Any] = {
    "scalings": ["linear", "petersohn", "dayhoff_deleo"],
    "choose_scaling": True,
    "residuals": False,
    "max_iter": 100,
}
ON_RESIDUALS: dict[str, Any] = BEST_SCALING | {
    "choose_scaling": False,
    "residuals": True,
    "max_iter": 3,
}


class Sample(Section):
    """The months used, dated by the target."""

    start: Month = Field(description="The first target of estimation. Its lags may be older.")
    split: Month = Field(description="The month before the first one forecast.")
    end: Month | None = Field(description="The last month forecast, or null for all there are.")


class Lags(Section):
    inflation: int = Field(ge=1, le=36)
    unemployment: int = Field(ge=1, le=36)


class Thick(Section):
    """The arguments of ThickModel.

    With none of scalings, choose_scaling, residuals and max_iter set, the networks take the best
    scaling and 100 steps. With any of them set, the others have the defaults shown.
    """

    networks: int = Field(ge=1)
    units: list[Annotated[int, Field(ge=1, le=20)]] = Field(min_length=1)
    scalings: list[Scaling] = Field(default=ON_RESIDUALS["scalings"], min_length=1)
    choose_scaling: bool = Field(
        default=ON_RESIDUALS["choose_scaling"],
        description="All take the scaling that fits best in sample.",
    )
    residuals: bool = Field(
        default=ON_RESIDUALS["residuals"],
        description="The networks fit the linear model's residuals.",
    )
    trim: float = Field(ge=0, lt=0.5, description="The share of members dropped at each end.")
    petersohn_bounds: tuple[Fraction, Fraction]
    population: int = Field(ge=2, multiple_of=2, description="Candidates in the genetic search.")
    generations: int = Field(ge=0)
    crossover: float = Field(ge=0, le=1, description="The chance that two parents are crossed.")
    max_iter: int = Field(
        default=ON_RESIDUALS["max_iter"], ge=0, description="The most BFGS steps."
    )
    tol: float = Field(ge=0, le=1, description="BFGS stops after five relative falls below this.")

    @model_validator(mode="before")
    @classmethod
    def _main_reading_unless_set(cls, given: Any) -> Any:
        """A config that sets one of these keys was written for the defaults of the others."""
        if isinstance(given, dict) and not given.keys() & BEST_SCALING.keys():
            return given | BEST_SCALING
        return given


class Diagnostics(Section):
    """The tests on the linear model's residuals."""

    lags: int = Field(ge=1, description="Autocorrelations in Ljung-Box and McLeod-Li.")
    bds_dimension: int = Field(ge=2, le=10)
    bds_distance: float = Field(gt=0, description="In standard deviations.")
    random_units: int = Field(ge=1, description="Logistic units in each Lee-White-Granger test.")
    random_draws: int = Field(ge=0, description="The number of Lee-White-Granger tests.")


class Disagreement(Section):
    split: Month = Field(description="Figures 4 and 5 start after this or an earlier split.")
    episodes: dict[Literal["usa", "germany"], list[tuple[Month, Month]]]


class Later(Section):
    end: Month | None = Field(description="The last month, or null for all there are.")
    every: int = Field(ge=1, description="The thick model forecasts one month in so many.")
    one_month: Distinct[Index]
    twelve_months: Distinct[Index]


class Choice(Section):
    name: str = Field(min_length=1)
    thick: dict[str, Any] = Field(description="The keys of `thick` that change.")
    ground: Literal["text", "ours"] = "ours"


class Robustness(Section):
    seeds: int = Field(ge=0, description="Seeds of the main reading.")
    seed_indices: Distinct[Index] | None = Field(description="Those that they rerun; null for all.")
    other_seeds: int = Field(ge=1, description="Seeds of each other reading.")
    reading_indices: Distinct[Index] | None = Field(
        description="Those on which its networks run; null for all."
    )
    every: int = Field(ge=1, description="Its networks forecast one month in so many.")
    later: Later = Field(description="The indices that are forecast past the paper's sample.")
    choices_index: Index = Field(description="The index on which the choices are tried.")
    choices: list[Choice] = Field(description="Other settings of the thick model.")
    seed_draws: int = Field(ge=0, description="The most bootstrap resamples in a further seed.")
    placebo_runs: int = Field(ge=0, description="Runs of each placebo.")
    planted_runs: int = Field(ge=0, description="Runs with each planted threshold.")


class Settings(Section):
    """McNelis and McAdam (2005), thick models of inflation."""

    indices: Distinct[Index] = Field(min_length=1, description="The columns of Tables III and IV.")
    us_cpi: SeriesName
    us_food: SeriesName
    us_energy: SeriesName
    adjust_seasons: bool = Field(description="Remove monthly means from non-US inflation.")
    samples: dict[Literal["usa", "others"], Sample] = Field(min_length=2)
    window: Literal["expanding", "rolling"] = Field(
        description="A rolling window is as long as the sample from its start to its split."
    )
    least_rows: int = Field(ge=20, description="A late series waits for this many complete rows.")
    least_forecasts: float = Field(ge=0, le=1, description="Below this share, a sample moves.")
    equation: Literal["changes", "levels"] = Field(description="The `form` of PhillipsCurve.")
    horizons: Distinct[Horizon] = Field(min_length=1, description="Table III has the first.")
    max_lags: Lags = Field(description="The most that Hannan-Quinn may choose.")
    lags_first: bool = Field(description="It chooses before footnote 9's terms are added.")
    fixed_lags: dict[Index, Lags] = Field(description="Lags to take in place of its choice.")
    thick: Thick
    every: int = Field(ge=1, description="The thick model forecasts one month in so many.")
    bootstrap_draws: int = Field(ge=0, description="Resamples in the 0.632 bootstrap.")
    diagnostics: Diagnostics
    keep_regressors: bool = Field(description="In the Lee-White-Granger test of Table III.")
    white_noise: int = Field(ge=0, description="Simulated series.")
    summary: tuple[Month, Month] = Field(description="The span of Table I and Figures 1 and 2.")
    disagreement: Disagreement
    dm_weights: Literal["flat", "bartlett"] = Field(
        description="The weights of the autocovariances in the Diebold-Mariano tests."
    )
    planted: Fraction | None = Field(
        description="Doctor the targets with a threshold that gives the true model this share of "
        "the linear model's RMSE. It is null for the real data."
    )
    planted_shape: Literal["jump", "kink"] = Field(
        description="Where unemployment rises, the target jumps, or climbs with that rise."
    )
    level: Fraction = Field(description="The p-value below which a gain is significant.")
    competitive: float = Field(ge=1, description="The largest competitive ratio of RMSEs.")
    robustness: Robustness

    @field_validator("samples", mode="before")
    @classmethod
    def _papers_dates_if_auto(cls, given: Any) -> Any:
        """Each group has dates of its own, so `Sample` cannot know them."""
        if not isinstance(given, dict):
            return given
        samples = dict(given)
        for group, papers in SAMPLES.items():
            if isinstance(own := given.get(group), dict):
                samples[group] = own | {key: papers[key] for key in papers if own.get(key) == AUTO}
        return samples

    def series_of(self, index: str) -> tuple[str, str]:
        """The names of its prices and its unemployment rate."""
        prices, unemployment = sources(index, self.us_cpi)
        chosen = {"usa/food": self.us_food, "usa/energy": self.us_energy}
        return chosen.get(index, prices), unemployment

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        choices = self.robustness.choices
        m, k = dict(self.max_lags).values()
        episodes = [span for spans in self.disagreement.episodes.values() for span in spans]
        thick = [self.thick.changed(c.thick, "robustness.choices.thick") for c in choices]
        faults = {
            f"samples.{group} needs start < split < end": not s.start < s.split < (s.end or "9999")
            for group, s in self.samples.items()
        } | {
            f"least_rows must be at least {m + k + 2} for max_lags": self.least_rows < m + k + 2,
            "thick.petersohn_bounds must be in ascending order": any(
                t.petersohn_bounds[0] >= t.petersohn_bounds[1] for t in (self.thick, *thick)
            ),
            "summary ends before it starts": self.summary[0] > self.summary[1],
            "one of disagreement.episodes ends before it starts": any(a > b for a, b in episodes),
            "robustness.choices repeats a name": len({c.name for c in choices}) < len(choices),
        }
        if any(faults.values()):
            raise ValueError("; ".join(fault for fault, found in faults.items() if found))
        return self
