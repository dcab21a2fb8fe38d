"""What McNelis and McAdam (2005) leave open."""

import math
import statistics

from macronets.papers.mcnelis_mcadam.indices import BROAD, INDICES
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.readings import OpenPoint, Quantity, Reading, Readings, Share, Values


def _ratio(values: Values) -> float:
    keys = [("3" if index in BROAD else "4", index) for index in INDICES]
    ratios = [values[t, "rmsq_thick", i] / values[t, "rmsq_linear", i] for t, i in keys]
    return statistics.median([ratio for ratio in ratios if not math.isnan(ratio)] or [math.nan])


def readings(settings: Settings) -> Readings:
    """The open points, on the shares that `settings.robustness` names."""
    asked = settings.robustness
    ensemble = OpenPoint(
        "ensemble",
        "How large is the ensemble, and how far is each network trained?",
        main=Reading("section 3.3", "text"),
        others=[Reading(c.name, "ours", settings={"thick": c.thick}) for c in asked.choices],
        share=Share(asked.choices_index, jobs=(asked.choices_index.replace("/", "_"),)),
    )
    seeded = tuple(index.replace("/", "_") for index in asked.seed_indices)
    return Readings(
        Quantity("Thick over linear RMSE, median index", _ratio, even=1),
        [ensemble],
        seeds=max(asked.seeds, 1),
        share=Share(", ".join(asked.seed_indices), jobs=seeded),
    )
