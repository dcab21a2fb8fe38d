"""The `kuan_liu` section of the config."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from macronets.papers.kuan_liu.names import FIRST_DAY, LAST_DAY, model_name
from macronets.replication.design import AUTO, papers_if_auto
from macronets.replication.settings import Distinct, Section

Day = Annotated[str, AfterValidator(lambda text: str(date.fromisoformat(text)))]
Code = Literal["BP", "CD", "DM", "JY", "SF", "EU"]
Lags = Annotated[int, Field(ge=1, le=30)]
Units = Annotated[int, Field(ge=1, le=20)]
Order = Annotated[int, Field(ge=0, le=10)]
Days = Annotated[int, Field(ge=10)]

# What stands for a null among the four keys of the estimation. With all four null it is done as the
# paper prints it. A config that sets one was written for the library's solver and start, under
# which max_iter and tol mean something else than under MINPACK, and so it keeps those.
_LIMITS = {"max_iter": 500, "tol": 1e-8}
_AS_PRINTED = {"solver": "minpack", "newton_start": "matrix", **_LIMITS}
_AS_IN_THE_LIBRARY = {"solver": "own", "newton_start": "inverse", **_LIMITS}


class Sample(Section):
    """The dates of the prices, test days included."""

    first: Annotated[Day, papers_if_auto(FIRST_DAY)] = Field(description="The first day, or auto.")
    last: Annotated[Day, papers_if_auto(LAST_DAY)] = Field(description="The last day, or auto.")
    # Only a run on other series takes it, and from its `Application`. So no job is given it.
    split: str | None = Field(
        None, exclude=True, description="On other series, the last day before any is forecast."
    )
    prices: Literal["verbeek", "noon", "authors"] = Field(description="The source of the prices.")
    shuffled: bool = Field(description="Put the changes in a random order.")
    drop_stale: bool = Field(description="Leave out the days on which all five prices repeat.")
    control: Literal["placebo", "planted"] | None = Field(
        description="Put the placebo's changes, or those with a planted effect, in their place."
    )

    # No config key: the plan of a run that is not graded sets it in its jobs' arguments.
    accepts_part: SkipJsonSchema[bool] = Field(False, exclude=True)

    @property
    def is_random(self) -> bool:
        """Whether the changes are drawn from the seed."""
        return self.shuffled or self.control is not None

    @model_validator(mode="after")
    def _without_split(self) -> Self:
        if self.split not in (None, AUTO):
            raise ValueError("split is for other series: on the paper's currencies, set test_days")
        return self


class Networks(Section):
    """The two-step procedure of section 3.3."""

    lags: Distinct[Lags] = Field(min_length=1, description="The numbers of lagged changes to try.")
    hidden_units: Distinct[Units] = Field(min_length=1, description="The numbers of units to try.")
    other_lags: int = Field(ge=0, le=6, description="The lags of each other currency to add.")
    selected: int = Field(ge=1, description="How many of each kind go on to least squares.")
    starts: int = Field(ge=1, description="The random draws of which the best starts the pass.")
    burn_in: int = Field(ge=0, description="PSC skips this many errors.")
    skip_lags: bool = Field(description="It skips one more error for each lag.")
    common_days: bool = Field(description="Compute every PSC on the days of the longest lag.")
    standardize: bool = Field(description="Standardise the changes on the estimation sample.")
    max_iter: int | None = Field(ge=1, description="The most iterations of least squares.")
    tol: float | None = Field(ge=0, lt=1, description="It stops when a step gains less than this.")
    solver: Literal["own", "minpack"] | None = Field(description="The routine for least squares.")
    newton_start: Literal["inverse", "matrix"] | None = Field(
        description="What the appendix's s starts."
    )

    def depth(self, lags: int) -> int:
        """How many days back the inputs reach in a network with so many lags of its own."""
        return max(lags, self.other_lags)

    def skipped(self, lags: int) -> int:
        """The errors that PSC leaves out (footnote 1), after the `lags` days that have none."""
        longest = max(lags, *self.lags) if self.common_days else lags
        return self.burn_in + longest * (1 + self.skip_lags) - lags

    @model_validator(mode="after")
    def _enough_candidates(self) -> Self:
        if self.selected > (candidates := len(self.lags) * len(self.hidden_units)):
            raise ValueError(f"selected is more than the {candidates} candidates")
        return self

    @model_validator(mode="after")
    def _without_nulls(self) -> Self:
        unset = [key for key in _AS_PRINTED if getattr(self, key) is None]
        defaults = _AS_PRINTED if len(unset) == len(_AS_PRINTED) else _AS_IN_THE_LIBRARY
        return self.model_copy(update={key: defaults[key] for key in unset})


class Named(Section):
    """The [lags, hidden units] that Tables I to V name for one test period, best first."""

    currency: Code
    test_days: Days
    feedforward: Distinct[tuple[Lags, Units]]
    recurrent: Distinct[tuple[Lags, Units]]


class Arma(Section):
    """The linear models."""

    constant: bool = Field(description="Give them a mean, and so the random walk a drift.")
    largest_order: Order = Field(description="The search covers every p and q from zero to this.")
    benchmarks: Distinct[tuple[Order, Order]] = Field(description="Table VI's orders [p, q].")


class Robustness(Section):
    """The size of `snakemake robustness`."""

    seeds: int = Field(ge=1, description="For REC(1,2) on the yen and FF(1,2) on the pound.")
    selection_seeds: int = Field(ge=0, description="For the whole procedure on every currency.")
    other_seeds: int | None = Field(
        ge=1, description="For each other reading that fits networks. Null: 3, and 1 for a probe."
    )
    placebo_runs: int = Field(ge=0, description="The permutations of the placebo.")
    planted_runs: int = Field(ge=0, description="The draws of the planted effect.")
    few_iterations: int = Field(ge=1, description="An early stop for least squares.")
    noon_rates: Distinct[Code] = Field(description="The currencies to rerun on noon rates.")
    later_days: int = Field(ge=300, description="The trading days in each later sample.")


class Settings(Section):
    """Kuan and Liu (1995)."""

    currencies: Distinct[Code] = Field(min_length=1, description="The paper's codes; EU: euro.")
    sample: Sample
    test_days: Distinct[Days] = Field(min_length=1, description="Each ends with the sample.")
    significance: float = Field(gt=0, lt=0.5, description="The one-sided level of the claims.")
    fingerprint: float = Field(gt=0, description="Prices pass if their random walk is this near.")
    unchanged: Literal["up", "down", "miss", "drop"] = Field(description="A zero change's sign.")
    networks: Networks
    named: list[Named] = Field(description="Without one, a row shows our own search's network.")
    arma: Arma
    robustness: Robustness

    def name(self, code: str, kind: str, days: int, rank: int) -> str:
        """The model that is named for a row of Tables I to V, if there is one."""
        rows = (row for row in self.named if (row.currency, row.test_days) == (code, days))
        sizes = getattr(next(rows, None), kind, [])
        return model_name(kind, *sizes[rank - 1]) if rank <= len(sizes) else ""

    @model_validator(mode="after")
    def _usable_sample(self) -> Self:
        if "EU" in self.currencies and self.sample.prices != "noon":
            raise ValueError("currencies can hold EU only where sample.prices is noon")
        first, last = map(date.fromisoformat, (self.sample.first, self.sample.last))
        depth = self.networks.depth(max(self.networks.lags))
        needed = max(self.test_days) + 2 * depth + self.networks.burn_in + 2
        if (last - first).days * 5 / 7 < needed:
            raise ValueError(
                f"sample, {first} to {last}, is shorter than the {needed} days that test_days, "
                "networks.lags and networks.burn_in need"
            )
        return self
