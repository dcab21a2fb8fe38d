"""The study is our own, so there is no published value to grade."""

from collections.abc import Mapping

from macronets.papers.today.settings import Settings
from macronets.replication.readings import Key
from macronets.replication.results import Basis, Results


def basis(results: Results[Settings], key: Key) -> Basis:
    """The terms for values that a user lists in published.csv, such as an earlier run's."""
    return Basis("ratio", "later vintage", "exact")


def contradictions(published: Mapping[Key, str]) -> dict[Key, str]:
    """No value implies another."""
    return {}
