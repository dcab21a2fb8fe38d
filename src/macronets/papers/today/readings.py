"""What the answer might turn on."""

from macronets.papers.today.settings import Settings
from macronets.replication.readings import OpenPoint, Quantity, Reading, Readings, Share


def _overall(row: str, name: str) -> Quantity:
    return Quantity(name, lambda values: values["accuracy", row, "all"], even=1)


ACROSS = _overall("across", "Networks trained across series: error over the AR's")
TWINS = _overall("twins", "Their linear twins")
PAPERS = _overall("papers", "The papers' networks")
ENSEMBLE = _overall("ensemble", "The ensemble")
_CHEAP = Share("the models that are trained across series", jobs=("ar_*", "across_*"))

LOSS = OpenPoint(
    "loss",
    "Are errors squared, so that the pandemic's months weigh most?",
    main=Reading("squared", "ours", "As in the five papers.", {"loss": "rmse"}),
    others=[Reading("absolute", "ours", settings={"loss": "mae"}, seeds=1)],
    shows=[TWINS, PAPERS, ENSEMBLE],
)


def readings(settings: Settings) -> Readings:
    """A mean over the series already averages the papers' networks over many random starts."""
    before = {"design": {"skip": settings.design.skip + settings.design.origins}}
    period = OpenPoint(
        "period",
        "Does the answer hold for the origins before?",
        main=Reading("the last origins", "ours"),
        others=[Reading("as many before", "probe", settings=before, seeds=1)],
        changes="sample",
        share=_CHEAP,
        shows=[TWINS, ENSEMBLE],
    )
    return Readings(ACROSS, [LOSS, period], settings.seeds, share=_CHEAP, shows=[TWINS, ENSEMBLE])
