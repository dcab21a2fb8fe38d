"""Run Snakemake as a user would, in a folder of the test's own."""

import os
import re
import shutil
import subprocess
import sys

from macronets.locations import workflow_root

ROOT = workflow_root()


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
    """The same for the toy study, whose jobs compile nothing. Its results go to `folder`/out."""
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
