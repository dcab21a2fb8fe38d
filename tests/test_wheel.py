"""The wheel, installed in a new environment outside the checkout."""

import os
import subprocess
import sys

import pandas as pd
import pytest
import yaml
from workflows import ROOT

from macronets.commit import commit_of
from macronets.data.embedded import embedded_series
from macronets.data.store import series_text

pytestmark = pytest.mark.xdist_group("wheel")


def run(*command, cwd):
    unset = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")  # or each job would compile its imports
    bare = {key: value for key, value in os.environ.items() if key not in unset}
    bare["PATH"] = os.defpath  # as for a user who has not activated the environment
    done = subprocess.run(command, cwd=cwd, env=bare, capture_output=True, text=True)
    assert done.returncode == 0, (done.stdout + done.stderr)[-5000:]
    return done.stdout


@pytest.fixture(scope="module")
def macronets(tmp_path_factory):
    home = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", home, ROOT, cwd=home)
    run(sys.executable, "-m", "venv", "--without-pip", "env", cwd=home)
    pip = [sys.executable, "-m", "pip", "--python", home / "env/bin/python", "install"]
    options = ["--quiet", "--no-compile", "--constraint", ROOT / "requirements.txt"]
    run(*pip, *options, *home.glob("*.whl"), cwd=home)
    return home / "env/bin/macronets"


def test_reproduce_runs_in_any_folder(macronets, tmp_path):
    run(macronets, "reproduce", "lgnn", "--quick", "--out", "my results", cwd=tmp_path)
    values = pd.read_csv(tmp_path / "my results/lgnn/values.csv", dtype=str)
    first = values.query("row == '1980' and column == 'ar'")["value"].item()
    assert float(first) == pytest.approx(159.8, abs=0.05)
    assert [path.name for path in tmp_path.iterdir()] == ["my results"]
    assert (tmp_path / "my results/report.html").exists()
    made_by = yaml.safe_load((tmp_path / "my results/run.yaml").read_text())["run"]
    assert made_by["commit"] == commit_of(ROOT)


def test_compare_runs_in_any_folder(macronets, tmp_path):
    (tmp_path / "lynx.csv").write_text(series_text(embedded_series("lynx")))
    run(macronets, "compare", "lynx.csv", "--transform", "log", "--out", "out", cwd=tmp_path)
    assert (pd.read_csv(tmp_path / "out/accuracy.csv")["rmse"] > 0).all()
    assert (tmp_path / "out/report.html").exists()
