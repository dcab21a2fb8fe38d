"""Refuse, before any job, other dates that the paper's own series do not cover."""

from macronets.papers.mcnelis_mcadam.design import Data
from macronets.papers.mcnelis_mcadam.indices import group_of, sources
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.fitness import require_one_across


def require_covered(settings: Settings, data: Data) -> None:
    """An index that ends before its split is left out, as long as another goes on."""
    splits = []
    for index in settings.indices:
        prices, _ = sources(index, settings.us_cpi)
        if prices in data:
            months = data[prices].dropna().index
            # An index that starts after the split takes later months.
            split = max(settings.samples[group_of(index)].split, str(months[0] + 1))
            splits.append((data[prices], split))
    require_one_across(splits, "mcnelis_mcadam.samples")
