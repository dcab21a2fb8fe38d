"""A finished run, as read back from its results folder."""

import csv
import json
import os
import platform
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple, Self

import pandas as pd

from macronets.replication.plan import Plan
from macronets.replication.setup import Setup
from macronets.replication.variants import Study
from macronets.reporting.findings import ClaimRow

_PACKAGES = ("macronets", "snakemake", "numpy", "scipy", "pandas", "numba", "scikit-learn")
_DATA = {
    "same": "the authors' data",
    "later vintage": "revised data",
    "substitute": "substitute data",
}
_CARD = ["table", "row", "column", "published", "reproduced", "verdict", "kind", "data", "method"]
_GAPS = ("gap", "naive_gap", "seed_gap")
_UNITS = {"percent": "%", "points": " pp", "units": ""}


def gap_text(gap: str, unit: str) -> str:
    """A gap of agreement.csv with its unit, or nothing if it is unknown."""
    if not gap:
        return ""
    digits = 2 if float(gap) < 1 else 1
    return f"{float(gap):.{digits}f}{_UNITS[unit]}"


class Standings(NamedTuple):
    """What robustness found for one study: its rows of each CSV file, and what its jobs cost."""

    rows: dict[str, list[dict[str, str]]]
    seconds: float


def read_standings(folder: Path) -> Standings:
    """The standings.json in a study's folder."""
    return Standings(**json.loads((folder / "standings.json").read_text(encoding="utf-8")))


def read_rows(setup: Setup, folder: Path, name: str) -> list[dict[str, str]]:
    """The rows of one of a study's CSV files, with what robustness adds if it has run."""
    if folder.name in setup.judged:
        return read_standings(folder).rows[name]
    with (folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@dataclass(frozen=True)
class Paper:
    """One study's share of the run's files. The first claim is its headline.

    `standings` is None unless robustness has run for these settings and data.
    """

    study: Study
    scorecard: pd.DataFrame
    claims: Sequence[ClaimRow]
    agreement: Sequence[Mapping[str, str]]
    costs: pd.DataFrame
    standings: Standings | None

    @classmethod
    def load(cls, study: Study, setup: Setup, results: Path) -> Self:
        folder = results / study.name
        graded = read_rows(setup, folder, "scorecard")
        return cls(
            study=study,
            scorecard=pd.DataFrame(graded, columns=None if graded else _CARD, dtype=str),
            claims=read_rows(setup, folder, "claims"),
            agreement=read_rows(setup, folder, "agreement"),
            costs=pd.read_csv(folder / "costs.csv"),
            standings=read_standings(folder) if study.name in setup.judged else None,
        )

    @property
    def robust(self) -> bool:
        return self.standings is not None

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
    def claim_tally(self) -> str:
        counts = Counter(claim["standing"] or claim["verdict"] for claim in self.claims)
        return ", ".join(f"{name} {count}" for name, count in counts.most_common())


@dataclass(frozen=True)
class Run:
    """The files that the pages and the reference copy are made from."""

    folder: Path
    setup: Setup
    papers: list[Paper]
    provenance: pd.DataFrame

    @classmethod
    def load(cls, setup: Setup, folder: Path) -> Self:
        papers = [Paper.load(study, setup, folder) for study in setup.studies]
        provenance = pd.read_csv(folder / "data/provenance.csv", dtype=str, keep_default_na=False)
        used = {name for paper in papers for name in paper.study.series(paper.robust)}
        return cls(folder, setup, papers, provenance[provenance["series"].isin(used)])

    @property
    def robust(self) -> bool:
        """Whether every study has its standings."""
        return all(paper.robust for paper in self.papers)

    @property
    def lacking(self) -> list[str]:
        """The unavailable series that the studies' own tables ask for."""
        unavailable = set(self.provenance.query("origin == 'unavailable'")["series"])
        return sorted(unavailable & {name for p in self.papers for name in p.study.series()})

    @property
    def agreement(self) -> list[list[str]]:
        """A header, then a row for each paper's blocks, as the pages show them."""
        rows = [["Paper", "Block", "Cells", "Rank correlation", "Gap", "Naive gap", "Seed gap"]]
        for paper in self.papers:
            for block in paper.agreement:
                name = paper.plan.authors if block is paper.agreement[0] else ""
                rank = block["rank_correlation"] and f"{float(block['rank_correlation']):.2f}"
                gaps = (gap_text(block[key], block["unit"]) for key in _GAPS)
                rows.append([name, block["block"], block["cells"], rank, *gaps])
        return rows

    @property
    def environment(self) -> str:
        packages = ", ".join(f"{name} {version(name)}" for name in _PACKAGES)
        machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
        return f"Python {platform.python_version()}, {packages}; {machine}"
