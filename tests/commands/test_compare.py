import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest
from simulated_series import random_walk, sample, threshold, white_noise

import macronets
from macronets.api.saving import COMPARISON_FILES
from macronets.cli import main

FAST = ["--models", "quicknet", "--horizon", "2", "--origins", "10"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def compare(table, *arguments):
        table.to_csv("data.csv", index_label="date", index="ds" not in table)
        command = ["macronets", "compare", "data.csv", "--cores", "1", *FAST, *arguments]
        monkeypatch.setattr(sys, "argv", command)
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return compare


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_names_stay_text_in_every_file_and_never_become_paths(run, tmp_path):
    names = ["=1+1 <script>x</script>", r"../../up $\bad{ 100% [bold]"]
    table = pd.DataFrame({name: sample(threshold, 40, seed) for seed, name in enumerate(names)})
    status, out, err = run(table, "--panel")
    assert status == 0, err
    assert all(name in out for name in names)
    assert "100%" in err
    folder = tmp_path / "macronets-results"
    assert {path.name for path in tmp_path.rglob("*")} == {
        "data.csv",
        folder.name,
        *COMPARISON_FILES,
    }
    for name in ("backtest", "accuracy", "forecasts"):
        assert set(pd.read_csv(folder / f"{name}.csv")["series"]) == {"'" + names[0], names[1]}
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page
    assert page.count("data:image/png") == 6
    assert out.splitlines()[-1] in page
    assert r"\$\textbackslash{}bad\{ 100\%" in (folder / "accuracy.tex").read_text()


def test_each_series_of_a_long_table_gets_its_own_regressor(run):
    parts = []
    for seed, name in enumerate("AB"):
        x = sample(white_noise, 61, seed)
        y = x.shift(1) + 0.1 * sample(white_noise, 61, seed + 2)
        parts.append(pd.DataFrame({"unique_id": name, "ds": x.index, "y": y, "x1": x}).dropna())
    status, _, err = run(pd.concat(parts), "--panel", "--exog", "x1", "--horizon", "1")
    assert status == 0, err
    table = pd.read_csv("macronets-results/accuracy.csv").query("model == 'ar-direct'")
    assert list(table["series"]) == ["A", "B"]
    assert (table["ratio_to_ar"] < 0.3).all()


WALK = sample(random_walk, 60).to_frame("p")


@pytest.mark.parametrize(
    ("table", "arguments", "words"),
    [
        (WALK.iloc[:15], [], "use a longer series"),
        (WALK * 0 + 1, [], "constant"),
        (-WALK, ["--transform", "log"], "use --transform none"),
        (WALK.assign(q=WALK["p"] ** 2), [], "--panel"),
        (WALK, ["--exog", "p"], "the series itself"),
        (WALK, ["--exog", "absent"], "absent"),
        (WALK, ["--origins", "0"], "origins must be"),
        (WALK, ["--out", "data.csv/results"], "is a file"),
    ],
)
def test_a_refusal_is_one_line_and_status_2(run, table, arguments, words):
    status, out, err = run(table, *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words in err
    assert not Path("macronets-results").exists()


def test_a_failed_write_leaves_all_the_earlier_files(tmp_path, monkeypatch):
    macronets.compare(2 * WALK, 1, models="ar", cores=1).save(tmp_path, excel=True)
    earlier, write = contents(tmp_path), Path.write_text

    def until_the_disk_is_full(path, text, **options):
        write(path, text[:10], **options)
        if path.suffix == ".html":
            raise OSError("no space left")

    monkeypatch.setattr(Path, "write_text", until_the_disk_is_full)
    with pytest.raises(OSError, match="no space"):
        macronets.compare(WALK, 1, models="ar", cores=1).save(tmp_path)
    assert contents(tmp_path) == earlier


def test_the_first_run_says_that_it_compiles(run, tmp_path, monkeypatch):
    run(WALK)  # the process keeps its kernels, so that this test compiles none of its own
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "empty"))
    assert run(WALK)[2].count("Compiling the models, which happens only once") == 1


def start(*arguments):
    command = [sys.executable, "-m", "macronets", "compare", "data.csv", "--cores", "2", *arguments]
    return subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A test run in the background of a shell would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def test_the_files_do_not_depend_on_the_number_of_cores(run):
    options = ["--respecify-every", "4", "--models", "quicknet,radial-sieve"]
    assert run(WALK, *options)[0] == 0
    process = start(*FAST, *options, "--out", "two")
    _, err = process.communicate()
    assert process.returncode == 0, err
    assert "Compiling" not in err
    assert contents("two") == contents("macronets-results")


@pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")
@pytest.mark.parametrize(("killed", "status"), [(None, 130), ("command", -9), ("worker", 1)])
def test_stopping_ends_the_workers_and_keeps_the_earlier_files(
    tmp_path, monkeypatch, killed, status
):
    monkeypatch.chdir(tmp_path)
    sample(threshold, 600).to_csv("data.csv", index_label="date")
    Path("macronets-results").mkdir()
    earlier = b"series,model,horizon,rmse,mae,ratio_to_ar,earlier"
    Path("macronets-results/accuracy.csv").write_bytes(earlier)
    process = start()
    proc, workers = Path(f"/proc/{process.pid}"), []
    while len(workers) < 2 and process.poll() is None:
        time.sleep(0.1)
        children = (proc / f"task/{process.pid}/children").read_text().split()
        # joblib's other children only keep track of resources.
        workers = [n for n in children if b"LokyProcess" in Path(f"/proc/{n}/cmdline").read_bytes()]
    time.sleep(0.5)
    if killed:
        os.kill(process.pid if killed == "command" else int(workers[0]), signal.SIGKILL)
    else:
        os.killpg(process.pid, signal.SIGINT)  # Ctrl-C signals the whole group
    out, err = process.communicate(timeout=120)  # a worker that lived on would hold the pipes open
    assert (process.returncode, out, len(workers)) == (status, "", 2)
    assert "Traceback" not in err
    assert ("error: a worker was ended" in err) == (killed == "worker")
    if killed != "command":
        assert err.endswith("Earlier results are as they were.\n")
        assert not [worker for worker in workers if Path(f"/proc/{worker}").exists()]
    assert contents("macronets-results") == {"accuracy.csv": earlier}
