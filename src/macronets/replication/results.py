"""What a paper's tables, figures and verdicts are made from, and the form of those verdicts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from macronets.exhibits.table import Table
from macronets.replication.plan import Settings

# (table, row, column), as in config/published.
Key = tuple[str, str, str]
Verdict = Literal["holds", "partly", "fails", "no data"]


@dataclass(frozen=True)
class Results:
    """One paper's run.

    Parameters
    ----------
    frames
        The jobs' frames, stacked. One that no job returned is empty and has no columns.
    data
        The series of the paper's jobs. An unavailable one is absent.
    tables
        The tables by name, once they are made.
    """

    settings: Settings
    frames: Mapping[str, pd.DataFrame]
    data: Mapping[str, pd.Series]
    tables: Mapping[str, Table] = field(default_factory=dict)


@dataclass(frozen=True)
class Claim:
    """A statement of the paper in plain words, and the numbers that decide it.

    `headline` marks the one claim of a paper that answers its main question.
    """

    claim: str
    verdict: Verdict
    evidence: str
    headline: bool = False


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
        and "observed" (data, not a result) are never graded.
    data, method
        Fidelity, which is graded apart from agreement.
    comparable
        False when ours measures something else, such as an average over other countries.
    """

    kind: Literal[
        "exact",
        "order",
        "level",
        "ratio",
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


@dataclass(frozen=True)
class Finding:
    """One number from the robustness run.

    Parameters
    ----------
    variant
        The seed's number, the later sample, or the choice made.
    quantity
        What `value` measures, in plain words; the same text for every variant.
    key
        The published value that it corresponds to, if any.
    claim, holds
        The claim that this number decides, if any, and whether it holds in this variant.
    note
        The sample used, or why `value` is NaN.
    """

    study: Literal["seeds", "since publication", "choices"]
    variant: str
    quantity: str
    value: float
    key: Key | None = None
    claim: str = ""
    holds: bool | None = None
    note: str = ""
