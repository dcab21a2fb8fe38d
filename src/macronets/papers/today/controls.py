"""The study's main claim, with its placebo and its planted effect."""

from macronets.papers.today.quantities import INTERVALS
from macronets.papers.today.settings import Settings
from macronets.replication.readings import Control, Share

MAIN_CLAIM = "Networks trained across many series beat the AR."
PLACEBO = "labels exchanged"
PLANTED = "errors cut"
PLANTED_GAIN = 0.05  # about the least that a forecaster would change models for
_PLANTED_RUNS = 5

TRAINED_ACROSS = Share(
    description="the models that are trained across series",
    jobs=("ar_*", "across_*"),
)


def controls(settings: Settings) -> list[Control]:
    """Both alter the run's own forecasts, and so need no jobs."""
    return [
        Control(
            name=PLACEBO,
            kind="placebo",
            description="In each calendar year, the forecasts of the AR and of the two networks "
            "are dealt out among the three at random, alike for all series. None is then better.",
            short="forecasts dealt out at random between the networks and the AR",
            runs=settings.placebo_runs,
            alter="doctored:exchanged",
            share=TRAINED_ACROSS,
            shows=INTERVALS["across"][1:],
        ),
        Control(
            name=PLANTED,
            kind="planted",
            description="The forecasts are dealt out as for the placebo, and the networks' errors "
            f"are then cut by {PLANTED_GAIN:.0%}. It shows if the years suffice to see that.",
            short=f"such forecasts with the networks' errors cut by {PLANTED_GAIN:.0%}",
            runs=min(_PLANTED_RUNS, settings.placebo_runs),
            alter="doctored:improved",
            share=TRAINED_ACROSS,
        ),
    ]
