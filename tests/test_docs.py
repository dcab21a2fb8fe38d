"""The README and the docs against the files that they describe."""

import re

import pandas as pd
from workflows import ROOT

from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.replication.causes import CAUSES
from macronets.replication.plan import FURTHER_STUDIES, PAPERS
from macronets.replication.standing import STANDINGS
from macronets.reporting.findings import findings_markdown, reference_claims

REFERENCE = ROOT / "results/reference"
PAGES = [
    *(folder / "README.md" for folder in (ROOT, ROOT / "config", REFERENCE)),
    *sorted((ROOT / "docs").rglob("*.md")),
]


def test_every_link_leads_to_a_file():
    links = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text())
    ]
    assert links
    assert [link for link in links if not link.exists()] == []


def test_the_readmes_findings_are_those_of_the_reference_run():
    claims = reference_claims()
    assert {claim["paper"] for claim in claims} == {*PAPERS, *FURTHER_STUDIES}
    assert {claim["standing"] for claim in claims} <= set(STANDINGS)
    written = findings_markdown(claims, "docs/papers/{}.md")
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert f"<!-- findings -->\n{written}\n<!-- end" in readme, "run tools/write_findings.py"


def test_the_reference_is_of_todays_readings_and_gives_every_difference_a_cause():
    studies = Schedule(load_config()).studies.values()
    declared = [
        [study.name, point.name, reading.name]
        for study in studies
        for point in study.readings.points
        for reading in (point.main, *point.others)
    ]
    readings = pd.read_csv(REFERENCE / "readings.csv", dtype=str, keep_default_na=False)
    assert readings.iloc[:, :3].to_numpy().tolist() == declared
    card = pd.read_csv(REFERENCE / "scorecard.csv")
    assert list(card["cause"].isin(CAUSES)) == list(card["verdict"] == "differs")


def test_the_reference_is_small_and_holds_no_series():
    files = [path for path in REFERENCE.rglob("*") if path.is_file()]
    assert sum(path.stat().st_size for path in files) < 3e6
    assert {path.stem for path in files if path.suffix not in (".md", ".png")} == {
        *("scorecard", "claims", "agreement", "readings", "causes", "robustness", "provenance")
    }
