"""The paper's main claim, its placebo and its planted effect. doctoring.py draws their data."""

from macronets.papers.kuan_liu.quantities import Counts
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.readings import Control, Share

MAIN_CLAIM = (
    "Selected networks significantly beat the random walk or time the market, in every test "
    "period, for only two of the five currencies: the yen and the pound."
)
PLACEBO = "permuted days"
PLANTED = "nonlinear yen and pound"

_SELECTED_NETWORKS = Share(
    description="the networks that our search selects, without the named ones or Table VI's models",
    settings={"named": [], "arma": {"largest_order": 0, "benchmarks": []}},
    jobs=("networks", "arma"),
)


def controls(settings: Settings, counts: Counts) -> list[Control]:
    """Each run repeats the whole search on changes of its own."""
    shown = [counts.timing, counts.currencies, counts.two_or_more, *counts.by_currency]
    placebo = Control(
        name=PLACEBO,
        kind="placebo",
        description=(
            "The days are put in a random order, the same for all currencies, within the "
            "shortest estimation sample and within each block of 50 test days. Every period keeps "
            "its trend and its variance, and the currencies still move together, but no day's "
            "change depends on the days just before it. This design is the second of two that "
            "were tried. The first shuffled all days, which also erases the dollar's rise in the "
            "test days."
        ),
        short="days in a random order that keeps each period's trend",
        runs=settings.robustness.placebo_runs,
        settings={"sample": {"control": "placebo"}},
        share=_SELECTED_NETWORKS,
        shows=shown,
        after_results=True,
    )
    planted = Control(
        name=PLANTED,
        kind="planted",
        description=(
            "Each day's changes are multiplied by one random sign, which leaves nothing to "
            "forecast in any currency. The yen and the pound then get a mean of min(|y|, 2s) - s, "
            "where y is the last change and s the standard deviation of the real changes. This "
            "effect is much larger than the gains that the paper reports."
        ),
        short="changes with a nonlinear effect in the yen and the pound alone",
        runs=settings.robustness.planted_runs,
        settings={"sample": {"control": "planted"}},
        share=_SELECTED_NETWORKS,
        shows=shown,
    )
    return [placebo, planted]
