"""What Kuan and Liu (1995) leave open."""

from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.readings import OpenPoint, Quantity, Reading, Readings

YEN = Quantity(
    "Pesaran-Timmermann statistic of REC(1,2) on the yen, last 100 days",
    lambda values: values["7", "JY/100/recurrent_1_2", "pesaran_timmermann"],
    ".2f",
)


def readings(settings: Settings) -> Readings:
    """The choices of the two-step procedure."""
    changes = {
        "common_days": not settings.networks.common_days,
        "standardize": not settings.networks.standardize,
        "max_iter": settings.robustness.few_iterations,
    }
    points = [
        OpenPoint(
            key,
            f"Does networks.{key} matter?",
            Reading("as configured", "ours"),
            [Reading(str(value), "ours", settings={"networks": {key: value}})],
        )
        for key, value in changes.items()
    ]
    return Readings(YEN, points, seeds=settings.robustness.selection_seeds + 1)
