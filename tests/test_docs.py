"""The README and the docs against the files that they describe."""

import re

import pandas as pd
import pytest
from workflows import ROOT

from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.replication.causes import CAUSES
from macronets.replication.plan import FURTHER_STUDIES, PAPERS, plan_of
from macronets.replication.standing import FEW_SEEDS, STANDINGS
from macronets.reporting.caveats import experiment_settings, reference_settings
from macronets.reporting.claims import read_csv
from macronets.reporting.readme import readme_findings

REFERENCE = ROOT / "results/reference"
README = (ROOT / "README.md").read_text(encoding="utf-8")
PAGES = [
    *(folder / "README.md" for folder in (ROOT, ROOT / "config")),
    *sorted(REFERENCE.rglob("*.md")),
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


def reference_claims():
    return read_csv(REFERENCE / "claims.csv")


def test_the_readmes_findings_are_those_of_the_reference_run():
    claims = reference_claims()
    assert {claim["paper"] for claim in claims} == {*PAPERS, *FURTHER_STUDIES}
    assert {claim["standing"] for claim in claims} <= set(STANDINGS)
    written = f"<!-- findings -->\n{readme_findings()}\n<!-- end"
    assert written in README, "run tools/write_findings.py"


def test_the_reference_has_the_default_settings():
    studies = Schedule(load_config()).studies
    assert reference_settings() == {n: experiment_settings(s) for n, s in studies.items()}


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


def test_every_main_claim_of_the_reference_has_its_controls():
    main = [claim for claim in reference_claims() if claim["main"] == "yes"]
    assert {claim["paper"] for claim in main} == {*PAPERS, *FURTHER_STUDIES}
    checks = {row["paper"]: row["checks"] for row in read_csv(REFERENCE / "findings.csv")}
    for claim in main:
        passed, runs = re.match(
            r"As a placebo, it holds in (\d+) of (\d+)", claim["controls"]
        ).groups()
        assert int(runs) >= 50
        assert float(claim["placebo"]) == pytest.approx(int(passed) / int(runs))
        assert claim["planted"]
        assert f"{int(passed) or 'none'} of {runs}" in checks[claim["paper"]]


def test_in_the_reference_every_claim_has_its_seeds_and_no_main_reading_is_displaced():
    reasons = [claim["reason"] for claim in reference_claims()]
    assert FEW_SEEDS not in reasons
    assert not [reason for reason in reasons if "which the text describes" in reason]


@pytest.mark.parametrize(
    ("row", "expected", "within"),
    [
        ("Networks trained across series: error over the AR's", 0.983, 0.003),
        ("Across series, lower end", 0.968, 0.005),
        ("Across series, upper end", 1.011, 0.005),
        ("The papers' networks", 1.119, 0.005),
    ],
)
def test_todays_ratios_are_those_of_a_separate_script(row, expected, within):
    runs = pd.read_csv(REFERENCE / "robustness.csv", dtype={"variant": str})
    own = runs.query(
        "paper == 'today' and study == 'seeds' and variant == '0' and quantity == @row"
    )
    assert own["value"].item() == pytest.approx(expected, abs=within)


def test_the_reference_is_small_and_holds_no_series():
    files = [path for path in REFERENCE.rglob("*") if path.is_file()]
    assert sum(path.stat().st_size for path in files) < 6e6
    assert {path.stem for path in files if path.suffix not in (".md", ".png")} == {
        *("scorecard", "claims", "agreement", "readings", "causes", "robustness", "provenance"),
        *("findings", "settings", "article"),
    }


@pytest.mark.parametrize("paper", PAPERS)
def test_the_reference_keeps_every_numbered_figure(paper):
    plan = plan_of(paper)
    numbered = {name for name, caption in plan.figures.items() if caption.startswith("Figure ")}
    kept = {path.stem for path in (REFERENCE / paper).glob("*.png")}
    assert kept == {*numbered, plan.headline_figure, "headline"}
