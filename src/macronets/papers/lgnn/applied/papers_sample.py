"""Refuse, before any job, other dates that the paper's own series do not cover."""

from macronets.papers.lgnn.experiment import Data, between
from macronets.papers.lgnn.settings import Settings


def require_covered(settings: Settings, data: Data) -> None:
    """Each series needs every year of its sample."""
    for name, sample in (("lynx", settings.lynx), ("sunspots", settings.sunspots)):
        between(data[name], sample.first, sample.last)
