import subprocess
import sys

import pytest

import macronets
from macronets.comparison.compiling import COMPILATIONS, notice_of_compiling

# It notes each kernel and signature that a process has to load or compile.
WATCHED = """
import sys
import macronets
from macronets.cli import app
from macronets.comparison.candidates import CANDIDATES
from macronets.numerics import kernel_cache

asked = []

class Entry(kernel_cache.Entry):
    def __init__(self, function, signature):
        asked.append(function.__name__)
        super().__init__(function, signature)

kernel_cache.Entry = Entry
app(["warm-up", "--cores", "1"], standalone_mode=False)
assert asked
asked.clear()
gdp, exog = map(macronets.embedded_series, ["usa_real_gdp", "usa_unemployment"])
for options in ({"exog": exog}, {"lags": 1}):
    macronets.compare(gdp["1995":"2015"], 2, models=list(CANDIDATES), origins=8, cores=1, **options)
print(asked)
"""


def test_after_a_warm_up_a_comparison_needs_no_further_kernel():
    done = subprocess.run([sys.executable, "-c", WATCHED], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["The models are compiled.", "[]"], done.stderr
    assert notice_of_compiling([name for c in COMPILATIONS for name in c.models], 1) is None


@pytest.mark.parametrize(
    ("model", "kernel"), [(name, c.kernel) for c in COMPILATIONS for name in c.models]
)
def test_a_model_calls_the_kernel_that_stands_for_it(model, kernel):
    """Otherwise every run with that model would say that it compiles."""
    called = []

    def note(frame, event, _):
        if event == "call" and frame.f_code is kernel.__code__:
            called.append(frame.f_locals["function"])

    lynx = macronets.embedded_series("lynx")[:45]
    sys.setprofile(note)
    try:
        macronets.compare(lynx, 1, transform="log", models=model, origins=8, cores=1)
    finally:
        sys.setprofile(None)
    assert kernel.__wrapped__ in called


def test_the_wait_is_that_of_the_models_asked_for(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    every = [name for compilation in COMPILATIONS for name in compilation.models]
    assert notice_of_compiling(["ar", "bayesian"], 1) is None
    assert "about 10 seconds" in notice_of_compiling(["quicknet-direct"], 1)
    assert "about 100 seconds" in notice_of_compiling(every, 1)
    assert "about 40 seconds" in notice_of_compiling(every, 16)  # the pool's family, on one core
