"""Refuse, before any job, other dates that the paper's own series do not cover."""

from collections.abc import Mapping

import pandas as pd

from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.fitness import require_one_across


def require_covered(settings: Settings, data: Mapping[str, pd.Series]) -> None:
    """A series that lacks the origins is left out, as long as another has some."""
    splits = [(series, settings.countries.first_origin) for series in data.values()]
    require_one_across(splits, "kock_terasvirta.countries.first_origin")
