"""The same results in a bare script, in a notebook and on a cluster."""

import os
import subprocess
import sys
from io import StringIO
from pathlib import Path

import joblib
import pandas as pd
import pytest

import macronets

PROGRAM = """
import os

import numpy as np
import pandas as pd
import macronets

class Where(macronets.NoChange):
    def forecast(self, past, seed):
        open(f"ran-in-{os.getpid()}", "w").close()
        return super().forecast(past, seed)

y = macronets.embedded_series("usa_cpi")["2010":"2015"]
compared = macronets.compare(y, 2, models="lgnn", extra={"where": Where()}, origins=8, cores=CORES)
panel = {n: y[n % 9 :] + np.sin(n * np.arange(72 - n % 9)) for n in range(51)}
outlook = macronets.forecast(panel, 1, cores=CORES)
table = pd.concat([compared.forecasts, outlook.forecasts]).to_csv()
others = {name for name in os.listdir() if name.startswith("ran")} - {f"ran-in-{os.getpid()}"}
"""


def run_here(cores):
    names = {"CORES": cores, "__name__": "__main__"}
    exec(PROGRAM, names)
    return names


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("one"))
        return pd.read_csv(StringIO(run_here(1)["table"]))


def assert_same(text, expected):
    pd.testing.assert_frame_equal(pd.read_csv(StringIO(text)), expected, rtol=1e-7)


def run_without(modules, code, folder):
    """A script in whose processes these modules cannot be imported."""
    blocked = f"import sys\nsys.modules.update(dict.fromkeys({modules}))\n"
    (folder / "sitecustomize.py").write_text(blocked)
    (folder / "script.py").write_text(code)
    path = os.pathsep.join([str(folder), str(Path(macronets.__file__).parents[1])])
    done = subprocess.run(
        [sys.executable, "script.py"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_script_needs_no_main_guard_and_nothing_that_windows_lacks(tmp_path, expected):
    ending = """
assert others
import macronets.cli
[getattr(macronets, name) for name in macronets.__all__]
compared.save("out")
print(table)
"""
    script = "CORES = 2" + PROGRAM + ending
    assert_same(run_without(["fcntl", "resource"], script, tmp_path), expected)


def test_a_forecast_needs_no_compiler_and_none_of_the_slow_imports(tmp_path):
    macronets.embedded_series("usa_cpi").to_csv(tmp_path / "cpi.csv", index_label="date")
    script = "from macronets.cli import app\napp(['forecast', 'cpi.csv'])"
    blocked = ["numba", "sklearn", "statsmodels", "scipy.stats", "fcntl", "resource"]
    assert "pretrained" in run_without(blocked, script, tmp_path)


def test_a_notebook_runs_on_two_cores_and_shows_each_chart_once(tmp_path, expected):
    import nbclient
    from nbformat.v4 import new_code_cell, new_notebook

    cells = ["CORES = 2" + PROGRAM + "assert others\nprint(table)", "compared"]
    cells += ["macronets.forecast(y)", "outlook.plot('0')"]
    notebook = new_notebook(cells=[new_code_cell(cell) for cell in cells])
    nbclient.execute(notebook, cwd=str(tmp_path), kernel_name="python3")
    (printed,), *shown, (plotted,) = (cell.outputs for cell in notebook.cells)
    assert_same(printed.text, expected)
    for (output,) in shown:
        assert "<table" in output.data["text/html"] and "data:image/png" in output.data["text/html"]
    assert "image/png" in plotted.data


def test_a_dask_cluster_gives_the_same_results(tmp_path, monkeypatch, expected):
    from distributed import Client, LocalCluster

    monkeypatch.chdir(tmp_path)
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path / "dask"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
        joblib.parallel_config(backend="dask"),
    ):
        made, workers = run_here(None), client.run(os.getpid).values()
    assert made["others"] and set(made["others"]) <= {f"ran-in-{pid}" for pid in workers}
    assert_same(made["table"], expected)
