"""The README's numbers, computed again from the cells of the reference run's scorecard."""

import math
import re

import pandas as pd
import pytest
from workflows import ROOT

from macronets.replication.prose import spelled

REFERENCE = ROOT / "results/reference"
README = (ROOT / "README.md").read_text(encoding="utf-8")
CARD = pd.read_csv(REFERENCE / "scorecard.csv", dtype=str)
RUNS = pd.read_csv(REFERENCE / "robustness.csv", dtype={"variant": str})
SIDES = pytest.mark.parametrize("side", ["published", "reproduced"])


def cell_of_the_readme(paper, side):
    (row,) = (line for line in README.splitlines() if f"/{paper}/README.md)" in line)
    return row.split(" | ")[1 if side == "published" else 2]


def first_ratio(text):
    """1.02 for "2% above", and how far its rounding may have moved it."""
    number, direction = re.search(r"([\d.]+)% (below|lower|above|higher)", text).groups()
    sign = -1 if direction in ("below", "lower") else 1
    return pytest.approx(1 + sign * float(number) / 100, abs=0.0005 if "." in number else 0.005)


def values(paper, side, *tables):
    own = CARD[(CARD["paper"] == paper) & CARD["table"].isin(tables)]
    return pd.to_numeric(own.set_index(["table", "row", "column"])[side], errors="coerce")


@SIDES
def test_chen_racine_and_swanson(side):
    squared = values("chen_racine_swanson", side, "1")["1"].xs("fmse", level="column")
    ratio = math.sqrt(squared.drop("linear").mean() / squared["linear"])
    assert ratio == first_ratio(cell_of_the_readme("chen_racine_swanson", side))


@SIDES
def test_kuan_and_liu(side):
    column = "published" if side == "published" else "value"
    runs = RUNS.query("paper == 'kuan_liu' and study == 'seeds' and variant == '0'")
    passes = runs[runs["quantity"].str.startswith("Passes")].set_index("quantity")[column]
    count, named = cell_of_the_readme("kuan_liu", side).split(" currencies: ")
    assert count.endswith(f"for {spelled(int(passes.sum()))} of five")
    for quantity, passed in passes.items():
        assert (quantity.split()[-1] in named) == bool(passed)


def test_kuan_and_lius_published_median():
    errors = values("kuan_liu", "published", *"12345").xs("nls_rmspe", level="column")
    walks = values("kuan_liu", "published", "6")["6"].xs("rmspe", level="column")
    currencies = dict(zip("12345", ("BP", "CD", "DM", "JY", "SF"), strict=True))
    ratios = [
        error / walks[f"{currencies[table]}/{row.split('/')[1]}/arma_0_0"]
        for (table, row), error in errors.items()
    ]
    assert pd.Series(ratios).median() == first_ratio(cell_of_the_readme("kuan_liu", "published"))


def test_our_median_for_kuan_and_liu():
    """The scorecard has the networks that the paper names, so our own are read from their table."""
    tables = (REFERENCE / "kuan_liu/tables.md").read_text(encoding="utf-8")
    table = tables.split("**The networks that our search selects**")[1].split("\n\n")[1]
    header, _, *rows = ([c.strip() for c in line.split("|")] for line in table.splitlines())
    selected = pd.DataFrame(rows, columns=header).replace("", None).ffill()
    walks = values("kuan_liu", "reproduced", "6")["6"].xs("rmspe", level="column")
    places = selected["Currency"] + "/" + selected["Test days"] + "/arma_0_0"
    errors = selected["NLS RMSPE"].str.extract(r"([\d.]+)")[0].astype(float)
    ratios = errors / walks[places].to_numpy()
    assert ratios.median() == first_ratio(cell_of_the_readme("kuan_liu", "reproduced"))


def kocks_ratio(side, model):
    cells = values("kock_terasvirta", side, "10", "11", "12", "13").xs(model, level="column")
    return cells[cells.index.get_level_values("row").str.startswith("ar_filter")].mean()


@SIDES
def test_kock_and_terasvirta(side):
    cell = cell_of_the_readme("kock_terasvirta", side)
    bridge = kocks_ratio(side, "marginal_bridge")
    assert bridge == first_ratio(cell)
    rivals = [kocks_ratio(side, model) for model in ("quicknet", "quicknet_sg", "autometrics")]
    assert bool(re.search("Screening is best|The best .* is screening", cell)) == (
        bridge < min(rivals)
    )


@SIDES
def test_suarez_farinas_pedreira_and_medeiros(side):
    errors = values("lgnn", side, "1")["1"]["rmse"].dropna()
    cell = cell_of_the_readme("lgnn", side)
    assert errors["l2gnn"] / errors["ar"] == first_ratio(cell)
    places = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh"]
    assert f"ranks {places[(errors < errors['l2gnn']).sum()]} of seven" in cell


@SIDES
def test_mcnelis_and_mcadam(side):
    cells = values("mcnelis_mcadam", side, "3", "4")
    # The French producer prices are of another sample than the paper's, and are left out.
    if side == "reproduced":
        cells = cells.drop("france/ppi", level="column")
    thick, linear = (cells.xs(f"rmsq_{model}", level="row") for model in ("thick", "linear"))
    cell = cell_of_the_readme("mcnelis_mcadam", side)
    assert (thick / linear).median() == first_ratio(cell)
    pvalues = cells["3"]["dm_1_p"].dropna()
    assert f"better for {(pvalues <= 0.1).sum()} of {len(pvalues)} " in cell


def test_todays_data():
    runs = RUNS.query("paper == 'today' and study == 'seeds' and variant == '0'")
    ratios = runs.set_index("quantity")["value"]
    papers, across = cell_of_the_readme("today", "reproduced").split(", and ")
    assert ratios["The papers' networks"] == first_ratio(papers)
    assert ratios["Networks trained across series: error over the AR's"] == first_ratio(across)


def test_the_answers_range():
    lowest, highest = re.search(r"ranges from (.*?) to (\d.*?)\(", README).groups()
    like_for_like = kocks_ratio("reproduced", "marginal_bridge") / kocks_ratio("reproduced", "ar")
    assert like_for_like == first_ratio(lowest)
    assert highest.split(" it")[0] in cell_of_the_readme("chen_racine_swanson", "reproduced")


@pytest.mark.parametrize(
    ("pattern", "page", "count"),
    [(r"\b0\.9\d\d\b", "forecast.md", 3), (r"(?<=\()\d+(?= minutes)", "performance.md", 2)],
)
def test_its_other_figures_are_those_of_the_manual(pattern, page, count):
    figures = re.findall(pattern, README)
    assert len(figures) == count
    manual = (ROOT / "docs" / page).read_text(encoding="utf-8")
    assert all(re.search(rf"\b{re.escape(figure)}(\.\d)?\b", manual) for figure in figures)
