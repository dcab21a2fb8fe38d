"""From the text that names a user's model to its forecasts."""

import sys

import numpy as np
import pandas as pd
import pytest

from macronets.errors import InputError
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct
from macronets.pipeline.applying import own_models
from macronets.replication.own_models import build, caveats, entrant, failures, require_usable

MINE = """
import sys
from sklearn.linear_model import Ridge
from neighbour import ALPHA

instance = Ridge(alpha=ALPHA)

def factory(alpha=1):
    return Ridge(alpha=alpha)

class Faulty:
    caveat = "It has seen everything."
    def __init__(self, fault): self.fault = fault
    def specify(self, past, horizons, seed): pass
    def refit(self, past): pass
    def forecast(self, past, seed):
        if len(past.y) % 2:
            return [(1.0, {"actual": 0.0})]
        if self.fault == "exit":
            sys.exit(3)
        return {"nan": [(float("nan"), {})], "count": [], "text": [("up", {})]}[self.fault]
"""


@pytest.fixture(autouse=True)
def in_a_folder_with_a_module(tmp_path, monkeypatch):
    (tmp_path / "random.py").write_text(MINE)  # the name of a module that Python has loaded
    (tmp_path / "neighbour.py").write_text("ALPHA = 7")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", list(sys.path))


def model(reference):
    return own_models("models", {"m": reference})[0]


@pytest.mark.parametrize(
    ("reference", "alpha"),
    [
        ("sklearn.linear_model:Ridge", 1),
        ("sklearn.linear_model:Ridge(alpha=0.25)", 0.25),
        ("random:instance", 7),
        ("random.py:factory(3)", 3),
    ],
)
def test_a_class_a_function_or_an_instance_is_a_model(reference, alpha, monkeypatch):
    named = model(reference)
    monkeypatch.chdir("/")  # a job runs in another folder
    assert build(named).alpha == alpha


def test_an_edit_to_the_module_changes_the_model(tmp_path):
    before = model("random:factory")
    (tmp_path / "random.py").write_text(MINE + "\n# edited")
    assert model("random:factory") != before


@pytest.mark.parametrize(
    ("reference", "words"),
    [
        ("Ridge", "not module:Class"),
        ("sklearn.linear_model:Ridge(alpha=open('x'))", "plain values"),
        ("sklearn.linear_model:Ridge(alfa=1)", "alfa"),
        ("sklearn.linear_model:Rigde", "Rigde"),
        ("nowhere:Model", "No module named 'nowhere'"),
        ("nowhere.py:Model", "no file"),
        ("sklearn.preprocessing:StandardScaler", "neither a regressor"),
    ],
)
def test_what_is_no_model_is_refused_with_the_cause(reference, words):
    with pytest.raises(InputError, match=words):
        require_usable(model(reference))


@pytest.mark.parametrize(
    ("fault", "words"),
    [("exit", "sys.exit(3)"), ("nan", "not a number"), ("count", "0 forecasts"), ("text", "str")],
)
def test_any_fault_costs_only_its_own_forecasts(fault, words):
    own = model(f"random:Faulty({fault!r})")
    y = pd.Series(np.arange(30.0), pd.period_range("2000-01", periods=30, freq="M"))
    run = backtest(y, {own.key: entrant(own, lambda m: Direct(m, 1))}, 4, errors="record")
    assert run["forecast"].notna().sum() == 2
    assert list(run["actual"]) == [26, 27, 28, 29]
    (said,) = failures(run, [own]).values()
    assert "failed in 2 of its 4 forecasts" in said
    assert words in said


def test_only_a_model_with_a_caveat_has_one():
    assert caveats([model("random:factory")]) == {}
    assert "seen everything" in caveats([model("random:Faulty('nan')")])["own_m"]
