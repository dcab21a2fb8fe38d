"""What the paper leaves open."""

from macronets.papers.lgnn.settings import Settings
from macronets.replication.readings import OpenPoint, Quantity, Reading, Readings, Share

RMSE = Quantity("RMSE of the L²GNN's sunspot forecasts", lambda v: v["1", "rmse", "l2gnn"], ".1f")


def readings(settings: Settings) -> Readings:
    """The open points, and the seeds."""
    own = settings.robustness
    slopes = OpenPoint(
        "slopes",
        "Which slopes does the grid of section 5.6 hold?",
        Reading("as configured", "ours"),
        [Reading("gentle", "ours", settings={"network": {"slope_range": own.slope_range}})],
    )
    fits = Share("the two series", jobs=("lynx", "sunspots"))
    return Readings(RMSE, [slopes], own.seeds, own.variant_seeds, share=fits)
