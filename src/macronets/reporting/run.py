"""A finished run, as read back from its results folder."""

import json
import math
import os
import platform
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple, Self

from macronets.exhibits.table import Table, load_tables
from macronets.replication.finding import Finding
from macronets.replication.plan import Plan
from macronets.replication.setup import Setup
from macronets.replication.variants import Study
from macronets.reporting.caveats import Settings, caveats, reference_settings
from macronets.reporting.claims import Row, mark, read_csv
from macronets.reporting.wording import settled_afterwards, without_standings

_PACKAGES = ("macronets", "snakemake", "numpy", "scipy", "pandas", "numba", "scikit-learn")
_GAPS = {"gap": "Our gap", "naive_gap": "Naive gap", "seed_gap": "Between two of our runs"}
_UNITS = {"percent": "%", "points": " pp", "units": ""}


def gap_text(gap: str, unit: str) -> str:
    """A gap of agreement.csv with its unit, or nothing if it is unknown."""
    if not gap:
        return ""
    digits = 2 if float(gap) < 1 else 1
    return f"{float(gap):.{digits}f}{_UNITS[unit]}"


def _read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


class Standings(NamedTuple):
    """What robustness found for one study.

    It has the study's rows of each CSV file, what its jobs cost, and its stored finding.
    """

    rows: dict[str, list[dict[str, str]]]
    seconds: float
    finding: dict[str, Any] | None = None


def read_standings(folder: Path) -> Standings:
    """The standings.json in a study's folder."""
    return Standings(**_read_json(folder / "standings.json"))


@dataclass(frozen=True)
class Paper:
    """One study's share of the run's files. The first claim is its headline.

    Attributes
    ----------
    caveats
        How this run differs from the paper's experiment. There are none if it does not.
    standings
        None unless robustness has run for these settings and data.
    """

    study: Study
    folder: Path
    finding: Finding
    caveats: list[str]
    claims: Sequence[Row]
    agreement: Sequence[Row]
    standings: Standings | None

    @classmethod
    def load(cls, study: Study, setup: Setup, results: Path, caveats: list[str]) -> Self:
        folder = results / study.name
        finding = Finding.from_stored(_read_json(folder / "finding.json"))
        if setup.quick:  # a smaller experiment, whose ratios no published one applies to
            ratios = [replace(ratio, published=math.nan) for ratio in finding.ratios]
            finding = replace(finding, ratios=ratios)
        return cls(
            study=study,
            folder=folder,
            finding=finding,
            caveats=caveats,
            claims=read_csv(folder / "claims.csv"),
            agreement=read_csv(folder / "agreement.csv"),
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
    def rests_on_hindsight(self) -> bool:
        """Whether a main claim rests on something that was found after seeing results."""
        return any(mark(claim) for claim in self.claims if claim["main"] == "yes")

    @property
    def hindsight(self) -> str:
        """A sentence on the main readings that were found after seeing results, if any were."""
        return settled_afterwards(self.study.readings)

    @cached_property
    def tables(self) -> list[Table]:
        """Those that a page shows."""
        return [t for t in load_tables(self.folder / "tables.json").values() if t.on_pages]

    @cached_property
    def reading_tables(self) -> list[Table]:
        """Those across readings and seeds, of which there are none before robustness."""
        stored = load_tables(self.folder / "readings/tables.json") if self.robust else {}
        return list(stored.values())

    @property
    def has_spread(self) -> bool:
        """Whether there is a figure of its headline number across readings and seeds."""
        rows = self.standings.rows["robustness"] if self.standings else ()
        return any(row["quantity"] == self.study.readings.headline.name for row in rows)

    @cached_property
    def undrawn(self) -> Mapping[str, str]:
        """For each figure that lacked its data, the sentence that stands in its place."""
        reasons: Mapping[str, str] = _read_json(self.folder / "undrawn.json")
        return reasons

    @cached_property
    def costs(self) -> Sequence[Row]:
        """A row for each job."""
        return read_csv(self.folder / "costs.csv")

    @property
    def seconds(self) -> float:
        return sum(float(job["seconds"]) for job in self.costs)


@dataclass(frozen=True)
class Run:
    """The files that the pages, the article and the reference copy are made from."""

    folder: Path
    setup: Setup
    studies: list[Paper]
    provenance: Sequence[Row]

    @classmethod
    def load(
        cls, setup: Setup, folder: Path, papers_own: Mapping[str, Settings] | None = None
    ) -> Self:
        """`papers_own` has the settings that count as each paper's: by default the reference's."""
        papers_own = reference_settings() if papers_own is None else papers_own
        provenance = read_csv(folder / "data/provenance.csv")
        papers = []
        for study in setup.studies:
            found = caveats(study, provenance, setup.quick, papers_own.get(study.name))
            papers.append(Paper.load(study, setup, folder, found))
        used = {name for paper in papers for name in paper.study.series(paper.robust)}
        return cls(folder, setup, papers, [row for row in provenance if row["series"] in used])

    @property
    def papers(self) -> list[Paper]:
        """The studies that are set beside their papers."""
        return [paper for paper in self.studies if paper.study.is_graded]

    @property
    def applications(self) -> list[Paper]:
        """The others, which run a paper's design on other series or dates."""
        return [paper for paper in self.studies if not paper.study.is_graded]

    @property
    def robust(self) -> bool:
        """Whether every study has its standings."""
        return all(paper.robust for paper in self.papers)

    @property
    def one_draw(self) -> str:
        """Sentences on the studies that have no standings, if there are any."""
        authors = [paper.plan.authors for paper in self.papers if not paper.robust]
        return without_standings(authors, is_every=len(authors) == len(self.papers))

    @property
    def lacking(self) -> list[str]:
        """The unavailable series that the studies' own tables ask for."""
        unavailable = {row["series"] for row in self.provenance if row["origin"] == "unavailable"}
        return sorted(unavailable & {name for p in self.papers for name in p.study.series()})

    @property
    def has_ratios(self) -> bool:
        return any(paper.finding.ratios for paper in self.papers)

    @property
    def has_agreement(self) -> bool:
        return any(paper.agreement for paper in self.papers)

    @property
    def agreement(self) -> list[list[str]]:
        """A header, then a row for each paper's blocks, as the pages show them."""
        rows = [["Paper", "Block", "Numbers", "Rank correlation", *_GAPS.values()]]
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
