"""Refuse, before any job, other dates that the paper's own series do not cover."""

from macronets.errors import InputError
from macronets.papers.kuan_liu.names import CURRENCIES
from macronets.papers.kuan_liu.sample import Data, prices_of
from macronets.papers.kuan_liu.settings import Settings


def require_covered(settings: Settings, data: Data) -> None:
    """A currency may cover only a part of the sample, or among the noon rates none of it."""
    sample = settings.sample.model_copy(update={"accepts_part": True})
    prices = [prices_of(data, code, sample) for code in settings.currencies]
    names = [CURRENCIES[code].series(sample.prices) for code in settings.currencies]
    if any(name in data for name in names) and all(found is None for found in prices):
        raise InputError(
            f"none of kuan_liu.currencies has prices from {sample.first} to {sample.last}"
        )
