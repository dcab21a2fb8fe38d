"""Run Snakemake as a user would, in a folder of the test's own.

Each of its jobs takes seconds to start. Where only the results count, the last two functions
compute them in this process.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

from macronets.data.sources import find_series
from macronets.locations import workflow_root
from macronets.pipeline.config import load_config
from macronets.pipeline.jobs import run_job
from macronets.pipeline.outcomes import write_outcomes
from macronets.pipeline.records import Records
from macronets.pipeline.schedule import Schedule
from macronets.pipeline.standings import write_standings
from macronets.pipeline.tables import values_text
from macronets.replication.running import tabulate
from macronets.replication.settings import merged
from macronets.replication.setup import Setup
from macronets.replication.tasks import run_task
from macronets.replication.variants import Study

ROOT = workflow_root()
USERS_FILES = ("thesis/.chapter.partial.tex", ".notes.12.partial.txt", "data/mine.csv")


def put(path, text="mine"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def command(*arguments, cores=2, config=()):
    return [
        *(sys.executable, "-m", "snakemake", *arguments, "--cores", str(cores)),
        *("--snakefile", str(ROOT / "Snakefile"), "--configfile", str(ROOT / "config/quick.yaml")),
        *(("--config", *config) if config else ()),
    ]


def snakemake(folder, *arguments, check=True, env=None, **options):
    """All that a quick run prints."""
    done = subprocess.run(
        command(*arguments, **options),
        cwd=folder,
        env=os.environ | (env or {}),
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    assert (done.returncode == 0) == check, done.stdout[-5000:]
    return done.stdout


def toy(folder, *arguments, config=(), env=None, **options):
    """The same for the toy study, whose jobs need one small kernel. It writes to `folder`/out."""
    if not (folder / "toy_study").exists():
        shutil.copytree(ROOT / "tests/toy_study", folder / "toy_study")
    config = ["papers=[toy_study]", "quick=false", "results_dir=out", *config]
    path = [str(ROOT / "src"), str(folder), *filter(None, [os.environ.get("PYTHONPATH")])]
    env = {"PYTHONPATH": os.pathsep.join(path)} | (env or {})
    return snakemake(folder, *arguments, config=config, env=env, **options)


def copy_of_the_code(folder):
    """A copy that a test may edit. The result is the environment that makes a run use it."""
    for part in ("src", "config", "scripts", "results/reference"):
        shutil.copytree(ROOT / part, folder / part)
    return {"PYTHONPATH": str(folder / "src")}


def rules_run(output):
    return set(re.findall(r"^(?:local)?rule (\w+):$", output, re.MULTILINE))


def jobs_refitted(output):
    return set(re.findall(r"^\s+output: \S*?(\w+/jobs/\w+)\.zip", output, re.MULTILINE))


def papers_refitted(output):
    return {job.split("/")[0] for job in jobs_refitted(output)}


def _quick_schedule(**changes):
    return Schedule(merged(load_config(ROOT / "config/quick.yaml"), changes))


def quick_values(paper, /, **changes):
    """The bytes of a paper's values.csv under the quick config, from no file of any run."""
    study = _quick_schedule(**changes).study(paper)
    found = {name: find_series(name, offline=True).series for name in study.series()}
    data = {name: series for name, series in found.items() if len(series)}
    returned = (run_task(task.order(), data) for task in study.tasks(study.main))
    tables = tabulate(paper, study.settings, returned, data).tables
    return values_text(tables.values()).encode()


def add_standings(results, papers):
    """Take a finished quick run's papers up to their standings, with the records of each step."""
    schedule = _quick_schedule(results_dir=str(results))
    files = schedule.files
    records = Records(results)

    @contextmanager
    def recorded(step, series, *outputs):
        records.begin(step.name, series, outputs, traces=[])
        yield json.loads(step.order)
        records.end(step.name, step.order)

    for paper in papers:
        study = schedule.study(paper)
        for job in study.reruns:
            series = schedule.job_series(paper, job)
            output = files.rerun(paper, job)
            with recorded(schedule.job(paper, job), series, output) as order:
                run_job(order["tasks"], series, output)
        series = files.series(study.series(robustness=True))
        with recorded(schedule.outcomes(paper), series, files.outcomes(paper)) as order:
            write_outcomes(Study.loads(order["study"]), results)
        outputs = files.standings(paper), files.readings(paper)
        with recorded(schedule.standings(paper), series, *outputs) as order:
            write_standings(Setup.from_plain(order["setup"]), results)
