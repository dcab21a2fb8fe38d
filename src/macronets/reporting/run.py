"""A finished run, as read back from its results folder."""

import hashlib
import json
import os
import platform
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any, Self

import pandas as pd

from macronets.replication.plan import Plan, plan_of
from macronets.replication.scorecard import GRADED, VERDICTS

FINDINGS = ("paper", "study", "variant", "quantity", "value", "published", "claim", "holds", "note")
_PACKAGES = ("macronets", "snakemake", "numpy", "scipy", "pandas", "numba", "scikit-learn")
_IN_WORDS = {
    "holds": "Main result reproduces",
    "partly": "Main result reproduces in part",
    "fails": "Main result does not reproduce",
    "no data": "Main result cannot be tested on the data at hand",
}
_DATA = {
    "same": "the authors' data",
    "later vintage": "revised data",
    "substitute": "substitute data",
}


def _read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def robustness_stamp(options: Mapping[str, Any], folder: Path) -> str:
    """Identifies the settings, code and data that robustness results belong to."""
    checksums = " ".join(_read(folder / "data/provenance.csv")["checksum"])
    return hashlib.sha256(f"{options['robustness']} {checksums}".encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Paper:
    """One paper's share of the run's files. The first claim is its headline."""

    name: str
    plan: Plan
    scorecard: pd.DataFrame
    claims: pd.DataFrame
    robustness: pd.DataFrame
    costs: pd.DataFrame
    lacking: list[str]

    @property
    def headline(self) -> pd.Series:
        return self.claims.iloc[0]

    @property
    def verdict(self) -> str:
        partial = self.lacking and self.headline["verdict"] != "no data"
        return _IN_WORDS[self.headline["verdict"]] + (" on the series at hand" if partial else "")

    @property
    def data(self) -> str:
        """How near the real data behind the paper's values are to the authors'."""
        found = set(self.scorecard.query("verdict != 'no data'")["data"])
        return " and ".join(words for kind, words in _DATA.items() if kind in found) or "no data"

    @property
    def counts(self) -> dict[str, int]:
        """The number of published values with each verdict."""
        return {name: int((self.scorecard["verdict"] == name).sum()) for name in VERDICTS}

    @property
    def graded(self) -> int:
        return sum(self.counts[name] for name in GRADED)

    @property
    def claim_tally(self) -> str:
        counts = self.claims["verdict"].value_counts()
        words = {"holds": "hold", "partly": "partly", "fails": "fail", "no data": "without data"}
        return ", ".join(
            f"{counts[name]} {name if counts[name] == 1 and name[-1] == 's' else word}"
            for name, word in words.items()
            if name in counts
        )

    @property
    def fidelity(self) -> pd.DataFrame:
        """Verdicts counted by the data and method that they rest on."""
        card = self.scorecard
        counts = pd.crosstab([card["data"], card["method"]], card["verdict"])
        return counts.reindex(columns=list(VERDICTS), fill_value=0)


@dataclass(frozen=True)
class Run:
    """The files that the report and the reference copy are made from.

    `robustness_seconds` is None unless robustness results exist for these settings and data.
    """

    folder: Path
    options: Mapping[str, Any]
    papers: list[Paper]
    provenance: pd.DataFrame
    robustness_seconds: Mapping[str, float] | None

    @classmethod
    def load(cls, run: str, folder: Path) -> Self:
        options = json.loads(run)
        scorecard, claims = _read(folder / "scorecard.csv"), _read(folder / "claims.csv")
        robustness, seconds = pd.DataFrame(columns=FINDINGS), None
        if (folder / "robustness.json").exists() and (folder / "robustness.csv").exists():
            record = json.loads((folder / "robustness.json").read_text(encoding="utf-8"))
            if record["stamp"] == robustness_stamp(options, folder):
                robustness, seconds = _read(folder / "robustness.csv"), record["seconds"]
        provenance = _read(folder / "data/provenance.csv")
        unavailable = set(provenance.query("origin == 'unavailable'")["series"])
        papers = [
            Paper(
                name,
                plan_of(name),
                scorecard[scorecard["paper"] == name],
                claims[claims["paper"] == name],
                robustness[robustness["paper"] == name],
                pd.read_csv(folder / name / "costs.csv"),
                [series for series in options["series"][name] if series in unavailable],
            )
            for name in options["papers"]
        ]
        return cls(folder, options, papers, provenance, seconds)

    @property
    def unavailable(self) -> list[str]:
        return list(self.provenance.query("origin == 'unavailable'")["series"])

    @property
    def lacking(self) -> set[str]:
        """The unavailable series that the papers' own tables need."""
        return {name for paper in self.papers for name in paper.lacking}

    @property
    def environment(self) -> str:
        packages = ", ".join(f"{name} {version(name)}" for name in _PACKAGES)
        machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
        return f"Python {platform.python_version()}, {packages}; {machine}"
