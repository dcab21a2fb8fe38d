"""Refuse, before any job, other dates that the paper's own series do not cover."""

from macronets.papers.chen_racine_swanson.experiment import Data, variables
from macronets.papers.chen_racine_swanson.settings import Settings


def require_covered(settings: Settings, data: Data) -> None:
    """Inflation and the output gap must run past the last origin."""
    if set(settings.series(data)) <= set(data):
        variables(data, settings)
