"""What decides the sample of a user's series. The Snakefile imports this, so it stays light."""

from collections.abc import Sequence
from typing import Self

from macronets.papers.kuan_liu.applied.design import DATE_KEYS
from macronets.papers.kuan_liu.names import TABLES
from macronets.papers.kuan_liu.settings import Settings
from macronets.replication.application import Application, Subject
from macronets.replication.settings import Section

_A_YEAR = 250  # trading days


class Sampling(Section):
    """The dates that were set, and how few days will do to estimate on."""

    start: str | None
    split: str | None
    end: str | None
    test_days: list[int]
    least_known: int
    quick: bool

    @classmethod
    def of(cls, settings: Settings, application: Application) -> Self:
        start, split, end = map(application.dates.get, DATE_KEYS)
        return cls(
            start=start,
            split=split,
            end=end,
            test_days=settings.test_days,
            least_known=_least_known(settings),
            quick=application.quick,
        )


def _least_known(settings: Settings) -> int:
    """A year, or what leaves the largest recurrent network two errors for each of its weights."""
    networks = settings.networks
    lags = max(networks.lags)
    units = max(networks.hidden_units)
    weights = units * (lags + units + 2) + 1
    return max(_A_YEAR, lags + networks.skipped(lags) + 2 * weights)


def numbered(subjects: Sequence[Subject]) -> dict[str, str]:
    """The key of the series in each table of ranked networks. The numbers 6 and 7 are taken."""
    names = [*TABLES, *(f"networks_{subject.key}" for subject in subjects[len(TABLES) :])]
    return {name: subject.key for name, subject in zip(names, subjects, strict=False)}
