"""What may take the sunspots' place. The Snakefile imports this, so it stays light."""

from collections.abc import Mapping
from typing import Any

from macronets.papers.lgnn.settings import PAPERS_DATES
from macronets.replication.design import AUTO, Dates, Design, Named

SUNSPOTS = "sunspots"
# The config's keys for the dates of the contest, whichever series is in it.
DATE_KEYS = {"start": "sunspots.first", "split": "sunspots.estimation_last", "end": "sunspots.last"}


def _sunspots(section: Mapping[str, Any]) -> Named:
    """Under a transform that is not the paper's, they are a series like any other."""
    return Named(SUNSPOTS, is_papers=section.get("transform", AUTO) == AUTO)


def _date_settings(dates: Dates, section: Mapping[str, Any]) -> dict[str, str]:
    return {DATE_KEYS[name]: date for name, date in dates._asdict().items() if date}


DESIGN = Design(
    listed_under="series",
    papers_list=None,
    unlisted=lambda section: [_sunspots(section)],
    code=lambda text, section: _sunspots(section) if text == SUNSPOTS else None,
    papers_dates={key: (AUTO, date) for key, date in PAPERS_DATES.items()},
    papers_span=(PAPERS_DATES["sunspots.first"], PAPERS_DATES["sunspots.last"]),
    date_settings=_date_settings,
    copies=(SUNSPOTS,),
    beside_list=("lynx",),
    keeps_sample=lambda settings: not settings.later_years,
    doctoring=("sunspots.simulated",),
    reset={"later_years": False},
)
