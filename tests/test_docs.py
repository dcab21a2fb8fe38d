"""The README and the docs against the files that they describe."""

import re

import pandas as pd
import pytest
from workflows import ROOT

from macronets.replication.plan import PAPERS

REFERENCE = ROOT / "results/reference"
PAGES = [ROOT / "README.md", REFERENCE / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_every_link_leads_to_a_file():
    links = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text())
    ]
    assert links
    assert [link for link in links if not link.exists()] == []


@pytest.mark.parametrize("paper", PAPERS)
def test_the_readme_repeats_the_reference_run(paper):
    lines = (ROOT / "README.md").read_text().splitlines()
    (row,) = (line for line in lines if line.startswith("| [") and f"papers/{paper}.md" in line)
    headline = pd.read_csv(REFERENCE / "claims.csv").query("paper == @paper").iloc[0]
    counts = pd.read_csv(REFERENCE / "scorecard.csv").query("paper == @paper")["verdict"]
    tally = " / ".join(str((counts == name).sum()) for name in ("match", "close", "differs"))
    assert f"**{headline['verdict']}**" in row.lower()
    assert f"| {tally} |" in row


def test_the_reference_is_small_and_holds_no_series():
    files = [path for path in REFERENCE.rglob("*") if path.is_file()]
    assert sum(path.stat().st_size for path in files) < 3e6
    assert {path.stem for path in files if path.suffix not in (".md", ".png")} == {
        *("scorecard", "claims", "robustness", "provenance")
    }
