"""What a paper's tables, figures and verdicts are made from, and the form of those verdicts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

import pandas as pd

from macronets.exhibits.table import Table
from macronets.replication.readings import Key
from macronets.replication.settings import Section

S = TypeVar("S", bound=Section)
Verdict = Literal["holds", "partly", "fails", "no data"]


@dataclass(frozen=True)
class Results(Generic[S]):
    """One run of a study, under one reading and one seed.

    Parameters
    ----------
    frames
        The jobs' frames, stacked. One that no job returned is empty and has no columns.
    data
        The series of the paper's jobs. An unavailable one is absent.
    tables
        The tables by name, once they are made.
    """

    settings: S
    frames: Mapping[str, pd.DataFrame]
    data: Mapping[str, pd.Series]
    tables: Mapping[str, Table] = field(default_factory=dict)


@dataclass(frozen=True)
class Claim:
    """A statement of the paper in plain words, and the numbers that decide it.

    Parameters
    ----------
    claim
        The same words under every reading and seed.
    headline
        Marks the one claim of a paper that answers its main question.
    untestable
        Why our data could not refute it, where they fail the fingerprints or lack the sample.
    """

    claim: str
    verdict: Verdict
    evidence: str
    headline: bool = False
    untestable: str = ""


def verdict(cases: Iterable[bool]) -> Verdict:
    """A claim holds if it does in all its cases, partly if in half or more, and otherwise fails."""
    outcomes = list(cases)
    if not outcomes:
        return "no data"
    if all(outcomes):
        return "holds"
    return "partly" if 2 * sum(outcomes) >= len(outcomes) else "fails"


@dataclass(frozen=True)
class Basis:
    """On what terms a published value is compared with ours.

    Parameters
    ----------
    kind
        Picks the tolerance under `scorecard` in the config. "definition" (true by construction)
        and "observed" (data, not a result) are never graded. "scaled" is compared as a ratio to
        each side's own `benchmark`.
    data, method
        Fidelity, which is graded apart from agreement.
    comparable
        False when ours measures something else, such as an average over other countries.
    benchmark
        The published value of a deterministic model on the same sample, in the same units.
    """

    kind: Literal[
        "exact",
        "order",
        "level",
        "ratio",
        "scaled",
        "p_value",
        "statistic",
        "share",
        "percent",
        "r_squared",
        "size",
        "monte_carlo",
        "definition",
        "observed",
    ]
    data: Literal["same", "later vintage", "substitute", "simulated"]
    method: Literal["exact", "reconstructed"]
    comparable: bool = True
    note: str = ""
    benchmark: Key | None = None
