"""What a paper's tables, figures and verdicts are made from, and the form of those verdicts."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

import pandas as pd

from macronets.exhibits.table import Table
from macronets.replication.application import AS_PUBLISHED, Application
from macronets.replication.readings import Key
from macronets.replication.settings import Section

S = TypeVar("S", bound=Section)
Verdict = Literal["holds", "tie", "partly", "fails", "no data"]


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
    application
        How the run departs from the paper, if it does.
    """

    settings: S
    frames: Mapping[str, pd.DataFrame]
    data: Mapping[str, pd.Series]
    tables: Mapping[str, Table] = field(default_factory=dict)
    application: Application = AS_PUBLISHED


@dataclass(frozen=True)
class Claim:
    """A statement of the paper in plain words, and the numbers that decide it.

    Parameters
    ----------
    claim
        The same words under every reading and seed.
    headline
        Marks a main claim. The first of them is the paper's main result.
    untestable
        Why the series or benchmark that it rests on is in doubt: ours fails the paper's
        fingerprints, or lacks its sample. It is given whatever the verdict is.
    source
        Where the paper makes it, such as "Section 5".
    scope
        What this run judged it on: a name for each series, horizon and model that entered. A run
        counts for the standing only if its scope holds all of the main run's.
    random
        False if no seed can move it.
    converged
        False if the fits behind it stopped before they had converged.
    margin
        For a claim that compares numbers, the difference by which it holds in its closest case.
        It is negative if it does not. A mean margin over the seeds that lies within its standard
        error is a tie.
    points
        The open points that it rests on, if not all. It takes the mark † from their main readings.
    after_results
        Whether the rule that decides it was chosen after seeing results.
    placebo, planted
        The names of its two controls.
    """

    claim: str
    verdict: Verdict
    evidence: str
    headline: bool = False
    untestable: str = ""
    source: str = ""
    scope: Collection[str] = ()
    random: bool = True
    converged: bool = True
    margin: float | None = None
    points: Collection[str] | None = None
    after_results: bool = False
    placebo: str = ""
    planted: str = ""


def verdict(cases: Iterable[bool | None]) -> Verdict:
    """A claim holds if it does in all its cases, partly if in half or more, and otherwise fails.

    None is a tied case, as `is_lower` gives it. Where only ties keep a claim from holding, it is
    a tie.
    """
    outcomes = list(cases)
    if not outcomes:
        return "no data"
    decided = [bool(outcome) for outcome in outcomes if outcome is not None]
    if all(decided):
        return "holds" if len(decided) == len(outcomes) else "tie"
    return "partly" if 2 * sum(decided) >= len(outcomes) else "fails"


def is_lower(first: float, second: float, standard_error: float) -> bool | None:
    """Whether the first is the lower, or None if they differ by no more than the error."""
    return None if abs(first - second) <= standard_error else bool(first < second)


def only(named: Collection[str], found: Collection[str], among: Iterable[str]) -> Verdict:
    """The verdict on "only these": each named one must be found, and no other.

    It holds in part if half of the named ones are found. As many others are no substitute.
    """
    judged = set(among)
    wanted = set(named) & judged
    if not wanted:
        return "no data"
    if set(found) == set(named):
        return "holds"
    return "partly" if 2 * len(wanted & set(found)) >= len(wanted) else "fails"


def chance_of(wins: int, trials: int, level: float) -> float:
    """The probability of at least so many wins, if each trial is won by chance at this level.

    A claim of "sometimes better" needs it to be small. The trials are taken to be independent.
    """
    terms = (
        math.comb(trials, count) * level**count * (1 - level) ** (trials - count)
        for count in range(wins, trials + 1)
    )
    return min(math.fsum(terms), 1.0)


def doubt_about(used: Iterable[str], doubts: Mapping[str, str]) -> str:
    """A claim's `untestable`: the reasons to doubt those series or benchmarks that it uses."""
    return " ".join(dict.fromkeys(doubts[name] for name in used if doubts.get(name)))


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
