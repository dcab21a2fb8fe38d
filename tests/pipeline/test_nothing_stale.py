"""No result outlives its settings, its code or its data, whatever has happened to the folder."""

import os
import random
import shutil
import signal
import subprocess
import sys
import time

import pytest
import yaml
from workflows import ROOT, command, jobs_refitted, quick_values, rules_run, snakemake, toy

from macronets.data.embedded import embedded_series
from macronets.data.store import series_text
from macronets.errors import InputError
from macronets.pipeline.jobs import read_frames

pytestmark = pytest.mark.xdist_group("toy_copies")
VALUES = "out/toy_study/values.csv"


@pytest.fixture
def folder(finished_toy, tmp_path):
    shutil.copytree(finished_toy, tmp_path, dirs_exist_ok=True)
    return tmp_path


def test_without_snakemakes_records_only_a_changed_job_reruns(folder):
    shutil.rmtree(folder / ".snakemake")
    before = (folder / VALUES).read_text()
    changed = {"config": ["toy_study={bags: 7}"]}
    output = toy(folder, VALUES, **changed)
    assert jobs_refitted(output) == {"toy_study/jobs/bagged"}
    assert "settings_or_code_changed" in output
    assert (folder / VALUES).read_text() != before
    assert "Nothing to be done" in toy(folder, VALUES, **changed)


def test_a_damaged_job_file_is_made_again(folder):
    before, job = (folder / VALUES).read_text(), folder / "out/toy_study/jobs/ar.zip"
    content, times = bytearray(job.read_bytes()), job.stat()
    content[200] ^= 1
    job.write_bytes(content)
    os.utime(job, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert jobs_refitted(toy(folder, VALUES)) == {"toy_study/jobs/ar"}
    assert (folder / VALUES).read_text() == before


def test_a_job_file_that_is_damaged_during_a_run_is_named(folder):
    job = folder / "out/toy_study/jobs/ar.zip"
    os.truncate(job, 500)
    with pytest.raises(InputError, match=r"jobs/ar\.zip is damaged"):
        read_frames(str(job), "any")


@pytest.mark.parametrize("target", ["all", "toy_study"])
def test_a_missing_table_is_missed_although_the_pages_are_there(folder, target):
    (folder / "out/toy_study/tables/table_1.tex").unlink()
    output = toy(folder, target, "--dry-run")
    assert "toy_study_tables" in rules_run(output)
    assert not jobs_refitted(output)


def test_a_job_of_other_settings_is_never_passed_off(folder):
    kept = ["--forcerun", "toy_study_tables", "--rerun-triggers", "mtime"]
    output = toy(folder, *kept, config=["toy_study={bags: 7}"], check=False)
    assert "jobs/bagged.zip was made under other settings" in output


def test_touch_keeps_the_results_after_a_change_of_code(folder):
    with (folder / "toy_study/experiment.py").open("a") as file:
        file.write("CHANGED = True\n")
    assert jobs_refitted(toy(folder, "--touch"))
    assert "Nothing to be done" in toy(folder, "--dry-run")


def test_forcing_the_data_step_refits_nothing(folder):
    output = toy(folder, "--dry-run", "--forcerun", "data")
    assert "data" in rules_run(output)
    assert not jobs_refitted(output)


def test_the_same_values_from_another_source_refit_nothing(folder):
    (folder / "mine").mkdir()
    (folder / "mine/lynx.csv").write_text(series_text(embedded_series("lynx")).replace(",", ";"))
    output = toy(folder, "--dry-run", config=["data_dir=mine"])
    assert "data" in rules_run(output)
    assert not jobs_refitted(output)


def test_run_yaml_repeats_the_run_and_tells_when_the_data_differ(folder):
    (folder / "mine").mkdir()
    (folder / "mine/lynx.csv").write_text(series_text(embedded_series("lynx") + 1))
    toy(folder, "toy_study", config=["seed=5", "toy_study={bags: 7}", "data_dir=mine"])
    run = yaml.safe_load((folder / "out/run.yaml").read_text())
    assert (run["seed"], run["toy_study"]["bags"], run["toy_study"]["lags"]) == (5, 7, 2)
    assert run["run"]["series"]["lynx"]["address"] == "data_dir/lynx.csv"
    assert (
        run["run"]["series"]["lynx"]["checksum"] in (folder / "out/data/provenance.csv").read_text()
    )
    assert yaml.safe_load((folder / "out/toy_study/run.yaml").read_text())["run"] == run["run"]

    def repeat(target):
        again = [sys.executable, "-m", "snakemake", target, "-c2", "-s", ROOT / "Snakefile"]
        again += ["--configfile", "out/run.yaml", "--config", "results_dir=again"]
        env = os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT / "src"), str(folder)])}
        done = subprocess.run(again, cwd=folder, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stderr

    assert "differ from those of the run" not in repeat("again/toy_study/values.csv")
    assert yaml.safe_load((folder / "again/run.yaml").read_text()) == run | {"results_dir": "again"}
    assert (folder / "again/toy_study/values.csv").read_text() == (folder / VALUES).read_text()
    (folder / "mine/lynx.csv").unlink()
    assert "differ from those of the run that is being repeated: lynx" in repeat("data")


def kill_at_random(folder, config, chance):
    """Kill a run soon after some of its jobs' files have changed, which is when harm is done."""

    def files():
        paths = [*folder.glob("results/quick/**/*.zip"), *folder.glob("results/quick/**/*.json")]
        return {(path, path.stat().st_mtime_ns) for path in paths if path.name[0] != "."}

    changes, delay = chance.randint(1, 14), chance.choice([0, 0, 0.1, 0.5]) * chance.random()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    start = command("lgnn", cores=chance.choice([1, 2]), config=config)
    seen, run = files(), subprocess.Popen(start, cwd=folder, start_new_session=True, **quiet)
    try:
        while changes > 0 and run.poll() is None:
            time.sleep(0.01)
            try:
                now = files()
            except FileNotFoundError:  # Snakemake has just removed an outdated one.
                continue
            changes, seen = changes - len(now - seen), now
        time.sleep(delay)
    finally:
        if run.poll() is None:
            os.killpg(run.pid, signal.SIGKILL)
    return run.wait() == -signal.SIGKILL


def test_a_run_that_is_killed_and_resumed_under_other_settings_equals_a_clean_one(tmp_path):
    target = "results/quick/lgnn/values.csv"
    settings = [
        ["papers=[lgnn]"],
        ["papers=[lgnn]", "seed=2", "lgnn={rivals: {bayesian_ann: {hidden_units: 2}}}"],
    ]
    clean = [
        quick_values("lgnn"),
        quick_values("lgnn", seed=2, lgnn={"rivals": {"bayesian_ann": {"hidden_units": 2}}}),
    ]
    assert clean[0] != clean[1]

    folder = tmp_path
    chance = random.Random(1)
    kills = 0
    finished = 1
    for _ in range(int(os.environ.get("MACRONETS_TEST_KILLS", 3))):
        # The killed run's settings differ from those of the folder, and from those that follow.
        kills += kill_at_random(folder, [*settings[1 - finished]], chance)
        if chance.random() < 0.3:
            kills += kill_at_random(folder, ["papers=[lgnn]", "seed=3"], chance)
            finished = 1 - finished
        snakemake(folder, target, config=settings[finished])
        assert (folder / target).read_bytes() == clean[finished]
        assert not list(folder.rglob("*.partial*"))
    assert kills
