"""The workflow as Snakemake shows it before anything has run."""

import csv
import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest
from support import settings_of
from workflows import ROOT, papers_refitted, rules_run, snakemake

from macronets.pipeline.config import load_config
from macronets.pipeline.schedule import Schedule
from macronets.replication.plan import PAPERS
from macronets.replication.variants import Study

# One worker takes them all, so that the rule graph is made once.
pytestmark = pytest.mark.xdist_group("graph")


def edges(dot):
    names = dict(re.findall(r'(\d+)\[label = "(\w+)', dot))
    return {(names[source], names[target]) for source, target in re.findall(r"(\d+) -> (\d+)", dot)}


@pytest.fixture(scope="module")
def rulegraph(tmp_path_factory):
    return edges(snakemake(tmp_path_factory.mktemp("graph"), "--rulegraph"))


@pytest.mark.parametrize("paper", PAPERS)
def test_each_paper_has_its_lane(rulegraph, paper):
    lane = ["data", f"{paper}_forecasts", f"{paper}_tables", f"{paper}_figures", paper, "page"]
    assert set(pairwise(lane)) <= rulegraph
    assert f"\nrule {paper}:\n" in (ROOT / f"workflow/rules/{paper}.smk").read_text()


def test_the_picture_in_the_docs_is_of_todays_rules(rulegraph):
    picture = (ROOT / "docs/rulegraph.svg").read_text()
    drawn = set(re.findall(r">(\w+)</text>", picture))
    assert drawn == {rule for edge in rulegraph for rule in edge}, "run make rulegraph"


def test_a_dry_run_lists_every_job_and_writes_no_result(tmp_path):
    output = snakemake(tmp_path, "--dry-run")
    assert papers_refitted(output) == set(PAPERS)
    assert {"data", "run_yaml", *PAPERS, "verdicts", "page"} <= rules_run(output)
    assert not rules_run(output) & {"robustness_job", "outcomes", "today"}
    assert not (tmp_path / "results").exists()


def test_the_catalogues_entry_point_is_the_same_workflow(tmp_path):
    dry_run = [sys.executable, "-m", "snakemake", "-n", "-s", ROOT / "workflow/Snakefile"]
    done = subprocess.run(dry_run, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert papers_refitted(done.stdout) == set(PAPERS)
    assert "profiles/default" in done.stderr


def test_each_file_has_one_rule_and_is_guarded(tmp_path):
    lines = snakemake(tmp_path, "robustness", "--summary").splitlines()
    table = csv.DictReader((line for line in lines if "\t" in line), delimiter="\t")
    declared = [row["output_file"] for row in table]
    assert len(declared) == len(set(declared))
    assert "results/quick/data/lynx.csv" in declared
    guarded = Schedule(load_config(ROOT / "config/quick.yaml")).all_files(robustness=True)
    assert set(declared) == {path for path in guarded if Path(path).suffix not in (".log", ".tsv")}


def test_every_rule_says_what_it_does(tmp_path):
    listed = snakemake(tmp_path, "--list-rules")
    assert re.search(r"(?m)^lgnn_forecasts \(Fit the network", listed)
    assert re.findall(r"(?m)^[a-z_]+$", listed) == []


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--until", "forecast"], {"data", "run_yaml", "compile", "forecast"}),
        (["--omit-from", "forecast"], {"data", "run_yaml", "compile"}),
        (["--until", "lgnn_forecasts"], {"data", "run_yaml", "compile", "lgnn_forecasts"}),
    ],
)
def test_an_option_that_names_forecast_reaches_every_paper(tmp_path, options, expected):
    assert rules_run(snakemake(tmp_path, "--dry-run", *options)) == expected


def test_resources_set_for_forecast_reach_the_jobs(tmp_path):
    output = snakemake(tmp_path, "lgnn", "--dry-run", "--set-resources", "forecast:mem_mb=1234")
    assert len(re.findall(r"resources: .*mem_mb=1234", output)) == 3


def test_a_paper_that_the_config_leaves_out_is_refused(tmp_path):
    output = snakemake(tmp_path, "kuan_liu", config=["papers=[lgnn]"], check=False)
    assert "config key papers leaves out kuan_liu" in output


@pytest.mark.parametrize("paper", PAPERS)
def test_a_job_holds_one_experiment_and_is_named_for_it(paper):
    study = Study(paper, settings_of(paper, quick=False), 1)
    for name, tasks in study.jobs.items():
        (experiment,) = {task.job.experiment or task.job.name for task in tasks}
        assert re.fullmatch(rf"{experiment}(_\d+)?", name)
    shared_out = [task.key for tasks in study.jobs.values() for task in tasks]
    assert sorted(shared_out) == sorted(task.key for task in study.tasks(study.main))
