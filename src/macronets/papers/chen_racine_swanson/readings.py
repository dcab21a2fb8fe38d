"""What the paper leaves open, and the other answers that `snakemake robustness` runs."""

from macronets.papers.chen_racine_swanson.settings import NETWORKS, Settings
from macronets.replication.readings import OpenPoint, Quantity, Reading, Readings, Share

RATIO = Quantity(
    "The networks' mean FMSE over the linear model's",
    lambda v: sum(v["1", model, "fmse"] for model in NETWORKS) / 3 / v["1", "linear", "fmse"],
    even=1.0,
)
_TABLE_1 = Share("the comparison of Tables 1 and 2", jobs=("mean_*", "pretests"))


def readings(settings: Settings) -> Readings:
    """Other vintages, other bounds and the years since."""
    own = settings.robustness
    vintages = [
        Reading(v.name, "probe", settings=v.model_dump(exclude={"name"}, exclude_none=True))
        for v in own.vintages
    ]
    bounds = [
        Reading(
            "bounds {:g}, {:g}, {:g}".format(*vars(b).values()), "ours", "", {"network": vars(b)}
        )
        for b in own.bounds
    ]
    later = own.later.model_dump(exclude={"calm_until"})
    later["last_origin"] = own.later.last_origin or "latest"
    calm = own.later.calm_until
    since = [
        Reading(f"later years to {calm}", "probe", settings=later | {"scored_until": calm}),
        Reading("all later years", "probe", settings=later),
    ]
    points = [
        OpenPoint("data", "Which vintage?", Reading("2008", "ours"), vintages, "data", _TABLE_1),
        OpenPoint("fitting", "Which bounds?", Reading("bounded", "ours"), bounds, share=_TABLE_1),
        OpenPoint("years", "Which years?", Reading("1986-95", "text"), since, "sample", _TABLE_1),
    ]
    return Readings(RATIO, points, own.seeds + 1, share=_TABLE_1)
