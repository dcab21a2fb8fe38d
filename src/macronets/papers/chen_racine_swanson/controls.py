"""The main claim, with its placebo and its planted effect. This module stays light."""

from macronets.papers.chen_racine_swanson.quantities import EACH_FMSE
from macronets.papers.chen_racine_swanson.settings import Settings
from macronets.papers.chen_racine_swanson.shares import small_networks
from macronets.replication.readings import Control, Share

NETWORKS_WIN = (
    "Each of the three networks forecasts US inflation better than the linear model, by both mean "
    "squared and mean absolute error."
)
PLACEBO = "shuffled departures"
PLANTED = "kinked Phillips curve"
# The standard deviation of the planted term, in those of the noise.
PLANTED_SIZE = 1.0


def controls(settings: Settings) -> list[Control]:
    """The two controls of `NETWORKS_WIN`."""
    placebo = Control(
        name=PLACEBO,
        kind="placebo",
        description=(
            "Each network's forecast is replaced by the linear forecast plus that network's "
            "departure from it in another quarter. The quarters are shuffled alike for all three. "
            "The departures keep their mean, their size and their correlation with one another, "
            "and lose their tie to the state of the economy."
        ),
        short="forecasts whose departures from the linear model are shuffled over time",
        runs=settings.robustness.placebo_runs,
        alter="placebo:shuffled_departures",
        share=Share(description="the models of Table 1", jobs=("mean_*",)),
        shows=EACH_FMSE,
    )
    planted = Control(
        name=PLANTED,
        kind="planted",
        description=(
            "Inflation and the gap are simulated for the same quarters. Inflation depends on two "
            "of its own lags and on the last gap, with a kink where the gap is zero. The kink "
            "accounts for as much variance as the noise, so knowing it would about halve the "
            "linear model's squared error. That is a larger gain than the paper reports."
        ),
        short="simulated inflation with a kink in its response to the gap",
        runs=settings.robustness.planted_runs,
        settings={"planted_kink": PLANTED_SIZE},
        share=small_networks(settings, jobs=("mean_*",)),
        shows=EACH_FMSE,
    )
    return [placebo, planted]
