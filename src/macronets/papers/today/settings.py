"""The `today` section of the config."""

from typing import Literal

from pydantic import Field, PositiveInt, field_validator

from macronets.foundation import NEEDS_EXTRA, has_extra
from macronets.replication.settings import Distinct, Section, SeriesName

Network = Literal["sieve", "elman", "bridge", "l2gnn", "thick"]
CHRONOS = "chronos"  # among the forecasts' models
CHRONOS_CONTEXT = 256  # the most monthly changes that it sees


class BacktestDesign(Section):
    """The backtest that every model goes through."""

    origins: int = Field(ge=2, description="Each series is forecast from its last origins.")
    skip: int = Field(ge=0, description="The number of latest months that are left out.")
    horizons: Distinct[PositiveInt] = Field(min_length=1, description="In months.")
    window: int = Field(ge=72, description="The latest months that a model is fitted to.")
    estimate_every: int = Field(ge=1, description="Origins between one estimation and the next.")
    max_lags: int = Field(ge=1, description="AIC chooses the lags of the AR and the networks.")


class Settings(Section):
    """Our own study of today's data."""

    prices: Distinct[SeriesName] = Field(description="Monthly indices, forecast in logarithms.")
    unemployment: Distinct[SeriesName] = Field(description="Monthly rates.")
    networks: Distinct[Network] = Field(description="One from each paper.")
    chronos: bool | None = Field(
        default=None,
        validate_default=True,
        description="Whether Chronos-2 runs. Null runs it if the extra foundation is installed.",
    )
    design: BacktestDesign
    loss: Literal["rmse", "mae"] = Field(description="What accuracy is measured by.")
    seeds: int = Field(ge=1, description="How many seeds the networks run under.")
    placebo_runs: int = Field(ge=0, description="How often the main claim's placebo is drawn.")

    @field_validator("chronos")
    @classmethod
    def _as_installed(cls, wanted: bool | None) -> bool:
        """Null is settled here, so that installing the extra changes what the steps depend on."""
        if wanted and not has_extra():
            raise ValueError(NEEDS_EXTRA)
        return has_extra() if wanted is None else wanted
