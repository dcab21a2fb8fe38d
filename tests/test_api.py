import ast
import pickle
import re
import shlex
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import macronets
from macronets.api.saving import COMPARISON_FILES
from macronets.cli import app
from macronets.comparison.candidates import CANDIDATES
from macronets.inputs.defaults import DEFAULTS
from macronets.models.base import Regressor

DOCS = Path(__file__).parents[1] / "docs"
REGRESSORS = [n for n in macronets.__all__ if hasattr(getattr(macronets, n), "predict")]


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def test_importing_the_package_or_its_command_line_loads_no_numpy():
    code = "import sys, macronets.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_type_checkers_see_the_names_that_are_loaded():
    tree = ast.parse(Path(macronets.__file__).read_text(encoding="utf-8"))
    imports = next(node for node in tree.body if isinstance(node, ast.If)).body
    declared = {alias.name: line.module for line in imports for alias in line.names}
    assert declared == {name: getattr(macronets, name).__module__ for name in dir(macronets)}
    assert not hasattr(macronets, "Regressor")


def test_the_manual_lists_the_public_names_the_models_and_the_defaults():
    api, compare = page("api.md"), page("compare.md")
    assert not [name for name in macronets.__all__ if not re.search(rf"`{name}[`(]", api)]
    for module, names in re.findall(r"^\| `(macronets\.statistics\.\w+)` (.*)", api, re.MULTILINE):
        assert set(re.findall(r"`(\w+)`", names)) <= set(dir(import_module(module)))
    assert not [name for name in CANDIDATES if f"`{name}`" not in compare]
    for defaults in DEFAULTS.values():
        assert f"| {' | '.join(map(str, defaults[2:]))} |" in compare


@pytest.mark.parametrize("name", REGRESSORS)
def test_each_regressor_works_without_arguments_has_a_summary_and_pickles(name):
    rng = np.random.default_rng(0)
    X = rng.normal(size=(60, 2))
    y = X[:, 0] + np.tanh(2 * X[:, 1]) + 0.1 * rng.normal(size=60)
    model = getattr(macronets, name)().fit(X, y)
    copy = pickle.loads(pickle.dumps(model))
    assert isinstance(copy, Regressor)
    assert copy.summary() == model.summary() and copy.summary().startswith(name)
    np.testing.assert_array_equal(copy.predict(X), model.predict(X))


def test_the_tutorial_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    names = {}
    for language, code in re.findall(r"^```(\w*)\n(.*?)^```", page("tutorial.md"), re.M | re.S):
        if language == "python":
            exec(code, names)
            continue
        for program, *arguments in map(shlex.split, code.splitlines()):
            assert program == "macronets"
            assert not app(arguments, standalone_mode=False)
    for folder in ("macronets-results", "cpi", "phillips", "prices", "from-python"):
        files = {*COMPARISON_FILES, "pairs.csv"} if folder == "phillips" else set(COMPARISON_FILES)
        assert {path.name for path in (tmp_path / folder).iterdir()} == files
    for folder in ("inflation", "oil", "growth", "jobs", "all"):
        assert (tmp_path / folder / "report.html").exists()
    out = capsys.readouterr().out
    assert "dear oil" in out and "% Q4 on Q4" in out
    assert "Shocks (outliers) at 2020Q1, 2020Q2, 2020Q3" in out
    for words in ("from 40 origins", "changes of the log, seasonally adjusted", "Diebold-Mariano"):
        assert words in out
