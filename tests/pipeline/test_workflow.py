"""The quick workflow, end to end in an empty folder."""

import html
import json
import os
import re
import shutil
import signal
import subprocess
import time
import zipfile

import pandas as pd
import pytest
from browsing import BROWSER, faults_of_pages, needs_browser
from pypdf import PdfReader
from support import published
from typesetting import compile_latex, faults, needs_pdflatex, smallest_type
from workflows import (
    ROOT,
    add_standings,
    command,
    copy_of_the_code,
    jobs_refitted,
    papers_refitted,
    quick_values,
    rules_run,
    snakemake,
)

from macronets.data.embedded import embedded_series
from macronets.data.store import series_text
from macronets.exhibits.writers import QUICK_NOTE
from macronets.forecasting.loop import COLUMNS
from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.replication.plan import PAPERS, plan_of
from macronets.replication.setup import Setup
from macronets.replication.standing import STANDINGS
from macronets.reporting import reference
from macronets.reporting.report import write_paper_page
from macronets.reporting.run import Run
from macronets.reporting.typesetting import missing_programs
from macronets.reporting.wording import ONE_DRAW

pytestmark = pytest.mark.xdist_group("workflow")
FEWEST_JOBS = ("kuan_liu", "lgnn")


def read(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a first run")
    snakemake(folder, cores=8)
    return folder


@pytest.fixture(scope="module")
def results(folder):
    return folder / "results/quick"


@pytest.mark.parametrize("paper", PAPERS)
def test_a_paper_leaves_all_its_outputs(results, paper):
    forecasts = pd.read_parquet(results / paper / "forecasts.parquet")
    assert list(forecasts)[: len(COLUMNS)] == COLUMNS
    assert forecasts["forecast"].notna().any()
    values = read(results / paper / "values.csv")
    assert list(values) == ["table", "row", "column", "value"]
    assert set(published(paper)) <= set(map(tuple, values.iloc[:, :3].to_numpy()))
    tables = list((results / paper / "tables").iterdir())
    assert len(tables) == 3 * len(plan_of(paper).tables)
    assert all(QUICK_NOTE in table.read_text() for table in tables)
    whole = read(results / "scorecard.csv").query("paper == @paper").reset_index(drop=True)
    assert read(results / paper / "scorecard.csv").equals(whole)
    page = (results / paper / "report.html").read_text()
    undrawn = json.loads((results / paper / "undrawn.json").read_text())
    assert page.count("<img") == len(plan_of(paper).figures) - len(undrawn)
    assert all(reason in html.unescape(page) for reason in undrawn.values())
    assert "reference run" not in page


def test_the_scorecard_lists_every_value_and_grades_none_of_a_quick_run(results):
    scorecard, claims = read(results / "scorecard.csv"), read(results / "claims.csv")
    assert len(scorecard) == 2344
    assert set(scorecard["verdict"]) == {"not comparable", "no data"}
    assert set(claims["paper"]) == set(PAPERS)
    assert set(claims["verdict"]) <= {"holds", "partly", "fails", "no data"}


def test_unavailable_series_are_reported(results):
    origins = read(results / "data/provenance.csv").set_index("series")["origin"]
    assert (origins["lynx"], origins["deu_cpi"]) == ("embedded", "unavailable")
    assert "deu_cpi" in (results / "report.html").read_text()


def test_a_figure_without_data_is_a_line_of_text(results):
    undrawn = json.loads((results / "mcnelis_mcadam/undrawn.json").read_text())
    assert "euro area" in undrawn["figure_1"]
    assert "figure_2" not in undrawn
    (page,) = PdfReader(results / "mcnelis_mcadam/figures/figure_1.pdf").pages
    assert page.extract_text().split() == undrawn["figure_1"].split()


@needs_browser
def test_every_page_works_in_a_browser(results):
    assert faults_of_pages(results, [results / paper for paper in PAPERS]) == []


def test_the_report_has_each_papers_finding_and_is_marked(results):
    page = html.unescape((results / "report.html").read_text())
    found = read(results / "findings.csv")
    assert list(found["paper"]) == list(PAPERS)
    assert all(QUICK_NOTE in caveats for caveats in found["caveats"])
    for column in ("question", "published", "ours", "line", "finding"):
        assert all(text and text in page for text in found[column])
    assert QUICK_NOTE in page
    assert "reference run" not in page


def test_markdown_and_latex_have_the_published_value_beside_ours(results):
    theirs = published("chen_racine_swanson")["1", "linear", "fmse"]
    tables = results / "chen_racine_swanson/tables"
    assert rf"\[{theirs}\]" in (tables / "table_1.md").read_text()
    assert str(theirs) in (tables / "table_1.tex").read_text()
    assert r"\label{tab:chen_racine_swanson:1}" in (tables / "table_1.tex").read_text()


@needs_pdflatex
def test_the_latex_tables_fit_a_plain_article_in_legible_type(results, tmp_path):
    tables = "\\clearpage\n".join(path.read_text() for path in results.glob("*/tables/*.tex"))
    pdf, log = compile_latex(tables, tmp_path)
    assert faults(log) == []
    assert smallest_type(pdf) >= 7


@needs_pdflatex
def test_the_article_is_typeset_with_every_reference_resolved(folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    assert rules_run(snakemake(tmp_path, "article")) == {"article"}
    article = tmp_path / "results/quick/article"
    assert {path.name for path in article.iterdir() if path.name[0] != "."} == {
        *("article.tex", "references.bib", "article.pdf", "figures", "tables")
    }
    text = " ".join(
        " ".join(p.extract_text() for p in PdfReader(article / "article.pdf").pages).split()
    )
    assert QUICK_NOTE.split(":")[0] in text
    assert "Journal of Applied Econometrics, 10" in text.replace(" ,", ",")
    assert not re.search(r"\?\?|\(\?\)|\[U\+", text)
    assert "Nothing to be done" in snakemake(tmp_path, "article")


def test_a_second_run_does_nothing(folder):
    assert "Nothing to be done" in snakemake(folder)


def test_a_papers_setting_reruns_that_paper_only(folder):
    output = snakemake(folder, "--dry-run", config=["chen_racine_swanson={network: {restarts: 4}}"])
    assert papers_refitted(output) == {"chen_racine_swanson"}
    assert not rules_run(output) & {"lgnn_tables", "lgnn"}


@pytest.mark.parametrize(
    ("options", "refitted"),
    [
        (["-R", "lgnn_forecasts"], {"lgnn"}),
        (["lgnn", "-F"], {"lgnn"}),
        (["-R", "forecast"], set(PAPERS)),
        (["-R", "forecast", "--groups", "lgnn_forecasts=mine"], set(PAPERS)),
        (["-R", "lgnn"], set()),
    ],
)
def test_a_forced_rule_reruns_with_what_follows_it(folder, options, refitted):
    output = snakemake(folder, *options, "--dry-run")
    assert papers_refitted(output) == refitted
    assert rules_run(output) & set(PAPERS) == refitted | {"lgnn"}


def test_a_comment_or_a_docstring_in_every_file_reruns_nothing(folder, tmp_path):
    env = copy_of_the_code(tmp_path)
    for path in [*tmp_path.glob("src/macronets/**/*.py"), *tmp_path.glob("scripts/*.py")]:
        text = path.read_text().replace('"""', '"""Reworded. ', 1)
        path.write_text(f"# A comment\n{text}")
    assert "Nothing to be done" in snakemake(folder, "--dry-run", env=env)


@pytest.mark.parametrize(
    ("module", "refitted", "rule"),
    [
        ("numerics/elman.py", {"kuan_liu"}, "kuan_liu_tables"),
        ("papers/lgnn/figures.py", set(), "lgnn_figures"),
    ],
)
def test_changed_code_reruns_what_uses_it(folder, tmp_path, module, refitted, rule):
    env = copy_of_the_code(tmp_path)
    with (tmp_path / "src/macronets" / module).open("a") as file:
        file.write("CHANGED = True\n")
    output = snakemake(folder, "--dry-run", env=env)
    assert papers_refitted(output) == refitted
    assert rule in rules_run(output)
    assert "mcnelis_mcadam_tables" not in rules_run(output)


def test_a_misspelt_key_stops_before_any_job(tmp_path):
    output = snakemake(tmp_path, config=["lgnn={restrats: 3}"], check=False)
    assert "unknown config key lgnn.restrats" in output
    assert not (tmp_path / "results").exists()


def test_a_killed_run_resumes_and_one_core_gives_the_same_bytes(results, tmp_path):
    again = tmp_path / "results/quick"
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    config = [f"papers=[{', '.join(FEWEST_JOBS)}]"]
    start = command(cores=1, config=config)
    run = subprocess.Popen(start, cwd=tmp_path, start_new_session=True, **quiet)
    try:
        while len(list(again.glob("logs/*/jobs/*.log"))) < 2:
            assert run.poll() is None
            time.sleep(0.05)
        assert "another run is writing" in snakemake(tmp_path, config=config, check=False)
    finally:
        os.killpg(run.pid, signal.SIGKILL)
        run.wait()
    assert not (again / "report.html").exists()
    assert all(zipfile.is_zipfile(path) for path in again.glob("*/jobs/[!.]*.zip"))

    targets = [f"results/quick/{paper}/values.csv" for paper in FEWEST_JOBS]
    snakemake(tmp_path, *targets, cores=1, config=config)
    assert not list(again.rglob("*.partial*"))
    for paper in FEWEST_JOBS:
        name = f"{paper}/values.csv"
        assert (again / name).read_bytes() == (results / name).read_bytes()


@pytest.mark.parametrize("paper", [paper for paper in PAPERS if paper not in FEWEST_JOBS])
def test_one_process_gives_the_same_bytes_as_many(results, paper):
    assert quick_values(paper) == (results / paper / "values.csv").read_bytes()


def test_snakemakes_own_report_has_captions(folder):
    snakemake(folder, "--report", "own.html")
    assert "Our reproduction of an exhibit of" in (folder / "own.html").read_text()


def test_changed_data_rerun_only_what_uses_them(folder, results, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/lynx.csv").write_text(series_text(embedded_series("lynx") + 1))
    targets = [f"results/quick/{paper}/values.csv" for paper in ("lgnn", "kuan_liu")]
    output = snakemake(tmp_path, *targets, config=["data_dir=mine"])
    assert jobs_refitted(output) == {"lgnn/jobs/lynx"}
    assert "kuan_liu_tables" not in rules_run(output)
    assert "Nothing to be done" in snakemake(tmp_path, *targets, config=["data_dir=mine"])
    name = "lgnn/values.csv"
    assert (tmp_path / "results/quick" / name).read_text() != (results / name).read_text()


def quick_schedule():
    return Schedule(load_config(ROOT / "config/quick.yaml"))


def setup_of(step):
    return Setup.from_plain(json.loads(step.order)["setup"])


def test_a_page_quotes_the_reference_run_only_inside_its_labelled_box(results, tmp_path):
    for name in ("data", "lgnn"):
        shutil.copytree(results / name, tmp_path / name)
    run = Run.load(setup_of(quick_schedule().paper("lgnn", [])), tmp_path)
    run.papers[0].caveats.clear()  # as in a full run of the paper's own settings
    write_paper_page(run)
    page = html.unescape((tmp_path / "lgnn/report.html").read_text())
    (box,) = re.findall(r"<aside.*?</aside>", page, re.DOTALL)
    theirs = read(ROOT / "results/reference/findings.csv").set_index("paper").loc["lgnn"]
    assert "reference run, not from this one" in box
    for text in (theirs["line"], theirs["checks"]):
        assert text in box
        assert text not in page.replace(box, "")


def test_robustness_joins_the_report_and_a_quick_run_is_no_reference(folder, tmp_path, monkeypatch):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    results = tmp_path / "results/quick"
    page = (results / "report.html").read_text()
    assert ONE_DRAW in page

    # The papers' hundred small steps would spend their time starting. Snakemake takes our own
    # study through the same rules, and then makes every page.
    add_standings(results, PAPERS)
    output = snakemake(tmp_path, "reference", check=False)
    assert {"robustness_job", "outcomes", "standings", *PAPERS} <= rules_run(output)
    judged = re.findall(r"output: \S*?(\w+)/(?:robustness/|outcomes|standings)", output)
    assert set(judged) == {"today"}
    assert "cannot be the reference" in output
    assert not (results / "reference").exists()
    findings = read(results / "robustness.csv")
    assert set(findings.query("study == 'seeds' and value != ''")["paper"]) == {*PAPERS, "today"}
    assert set(read(results / "claims.csv")["standing"]) <= set(STANDINGS)
    page = (results / "report.html").read_text()
    assert ONE_DRAW not in page
    assert 'href="today/report.html"' in page
    assert all(read(results / "findings.csv")["checks"])
    if BROWSER:
        assert faults_of_pages(results, [results / study for study in (*PAPERS, "today")]) == []
    assert "Nothing to be done" in snakemake(tmp_path, "all", "robustness")

    if not missing_programs():  # What a complete run would leave as the reference.
        monkeypatch.setattr(reference, "_require_complete", lambda run: None)
        reference.write_reference(setup_of(quick_schedule().reference()), results)
        kept = results / "reference"
        assert read(kept / "findings.csv").equals(read(results / "findings.csv"))
        assert len(PdfReader(kept / "article.pdf").pages) > 10
        assert (kept / "lgnn/figure_1.png").is_file()
