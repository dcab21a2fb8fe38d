"""What a study found, in words for an economist who has read neither the paper nor our docs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from typing import Any, Self

from macronets.exhibits.table import Table


@dataclass(frozen=True)
class Ratio:
    """The networks' root mean squared error over that of the study's linear benchmark.

    Parameters
    ----------
    subject
        What is forecast, as it would stand inside a sentence: "US inflation".
    compared
        Which networks and which benchmark, for a caption: "one network against a random walk".
    published
        The same ratio from the paper's tables, if there is one.
    low, high
        The ends of a 95% interval for ours, if the study has one.
    label
        What the figure calls it, if not its subject.
    answers_title
        False if the series is not economic, or if the benchmark is not like for like.
    """

    subject: str
    compared: str
    ours: float
    published: float = math.nan
    low: float = math.nan
    high: float = math.nan
    label: str = ""
    answers_title: bool = True


@dataclass(frozen=True)
class Finding:
    """What `finding(judged)` in a study's findings.py returns. All of it is plain text.

    Every statement about our results is chosen by the run's numbers, so that it stays true when
    a result goes the other way, when series are missing, and when only one seed has run.

    Parameters
    ----------
    published, ours
        The paper's main number with what it measures, and ours. Each fills a cell of a table.
        There and in `line`, an error is a root mean squared error.
    line
        The finding in a few short sentences, which completes that row of the table.
    sentences
        Four or five: what the paper asked and found, what we get, and why the two differ.
    checks
        Paragraphs on how far to trust it: other seeds, other choices, the placebo and the planted
        effect. There are none until robustness has run.
    design
        Paragraphs on what the experiment is: the data, the models and the test.
    others
        Paragraphs on how the paper's further results fare.
    exhibit
        A small table of the main result, with the published value in each cell that has one.
    ratios
        Its points in the figure that spans the studies.
    answer
        Only for a study that is designed to answer that title: its answer, in one sentence.
    own_models
        Paragraphs on how the user's models fare. The workflow fills this in.
    """

    published: str
    ours: str
    line: str
    sentences: Sequence[str]
    checks: Sequence[str] = ()
    design: Sequence[str] = ()
    others: Sequence[str] = ()
    exhibit: Table | None = None
    ratios: Sequence[Ratio] = ()
    answer: str = ""
    own_models: Sequence[str] = ()

    @property
    def text(self) -> str:
        return " ".join(self.sentences)

    def stored(self) -> dict[str, Any]:
        """As plain JSON values."""
        stored = {field.name: getattr(self, field.name) for field in fields(self)}
        stored["exhibit"] = self.exhibit.stored() if self.exhibit else None
        stored["ratios"] = [asdict(ratio) for ratio in self.ratios]
        return stored

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        exhibit = Table.from_stored(stored["exhibit"]) if stored["exhibit"] else None
        ratios = [Ratio(**ratio) for ratio in stored["ratios"]]
        return cls(**{**stored, "exhibit": exhibit, "ratios": ratios})
