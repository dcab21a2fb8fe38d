"""A finished run, as read back from its results folder."""

import json
import os
import platform
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Self

import pandas as pd

from macronets.replication.causes import CAUSES
from macronets.replication.plan import Plan
from macronets.replication.scorecard import GRADED, VERDICTS
from macronets.replication.setup import Setup
from macronets.replication.variants import Study
from macronets.reporting.findings import ClaimRow, read_claims

_PACKAGES = ("macronets", "snakemake", "numpy", "scipy", "pandas", "numba", "scikit-learn")
_DATA = {
    "same": "the authors' data",
    "later vintage": "revised data",
    "substitute": "substitute data",
}


def _read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


@dataclass(frozen=True)
class Paper:
    """One study's share of the run's files. The first claim is its headline."""

    study: Study
    scorecard: pd.DataFrame
    claims: list[ClaimRow]
    costs: pd.DataFrame

    @property
    def name(self) -> str:
        return self.study.name

    @property
    def plan(self) -> Plan:
        return self.study.plan

    @property
    def data(self) -> str:
        """How near the real data behind the paper's values are to the authors'."""
        found = set(self.scorecard.query("verdict != 'no data'")["data"])
        return " and ".join(words for kind, words in _DATA.items() if kind in found)

    @property
    def counts(self) -> dict[str, int]:
        """The number of published values with each verdict."""
        return {name: int((self.scorecard["verdict"] == name).sum()) for name in VERDICTS}

    @property
    def graded(self) -> int:
        return sum(self.counts[name] for name in GRADED)

    @property
    def claim_tally(self) -> str:
        counts = Counter(claim["standing"] or claim["verdict"] for claim in self.claims)
        return ", ".join(f"{name} {count}" for name, count in counts.most_common())

    @property
    def fidelity(self) -> pd.DataFrame:
        """Verdicts counted by the data and method that they rest on."""
        card = self.scorecard
        counts = pd.crosstab([card["data"], card["method"]], card["verdict"])
        return counts.reindex(columns=list(VERDICTS), fill_value=0)


@dataclass(frozen=True)
class Run:
    """The files that the report and the reference copy are made from.

    `robustness_seconds` is None unless robustness has run for these settings and data.
    """

    folder: Path
    setup: Setup
    papers: list[Paper]
    provenance: pd.DataFrame
    robustness_seconds: Mapping[str, float] | None

    @classmethod
    def load(cls, setup: Setup, folder: Path) -> Self:
        scorecard, claims, seconds = _read(folder / "scorecard.csv"), read_claims(folder), None
        record = folder / "robustness.json"
        if any(claim["standing"] for claim in claims) and record.exists():
            seconds = json.loads(record.read_text(encoding="utf-8"))["seconds"]
        papers = [
            Paper(
                study,
                scorecard[scorecard["paper"] == study.name],
                [claim for claim in claims if claim["paper"] == study.name],
                pd.read_csv(folder / study.name / "costs.csv"),
            )
            for study in (setup.studies if seconds else setup.papers)
        ]
        return cls(folder, setup, papers, _read(folder / "data/provenance.csv"), seconds)

    @property
    def robust(self) -> bool:
        return self.robustness_seconds is not None

    @property
    def lacking(self) -> list[str]:
        """The unavailable series that the studies' own tables ask for."""
        unavailable = set(self.provenance.query("origin == 'unavailable'")["series"])
        return sorted(unavailable & {name for p in self.papers for name in p.study.series()})

    @property
    def causes(self) -> list[list[str]]:
        """A header, then each paper's causes in per cent, for its own and for shuffled values."""
        authors = {paper.name: paper.plan.authors for paper in self.papers}
        rows = [["Paper", "Values", "Differing", *CAUSES]]
        found = _read(self.folder / "causes.csv").groupby(["paper", "values"], sort=False)
        for (paper, values), some in found:
            counts = some["count"].astype(int)
            shares = (f"{count / counts.sum():.0%}" if counts.any() else "" for count in counts)
            name = authors[paper] * (values == "published")
            rows.append([name, values, str(counts.sum()), *shares])
        return rows

    @property
    def environment(self) -> str:
        packages = ", ".join(f"{name} {version(name)}" for name in _PACKAGES)
        machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
        return f"Python {platform.python_version()}, {packages}; {machine}"
