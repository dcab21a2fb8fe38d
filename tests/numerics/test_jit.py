"""Kernels compute what Python does, and the same bytes whether they were compiled or loaded."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import macronets
from macronets.numerics import hybrid
from macronets.numerics.jit import inlined, kernel


@inlined
def corner(table):
    return table[-1, -2]


@kernel
def last(x):
    return x[-1]


@kernel
def from_the_end(x, table, i):
    x[-2] = 7.0
    return last(x), x[i], corner(table)


def test_a_negative_index_counts_from_the_end():
    x, table = np.arange(5.0), np.arange(12.0).reshape(3, 4)
    assert from_the_end(x, table, -3) == (4.0, 2.0, 10.0)
    assert x.tolist() == [0, 1, 2, 7, 4]


def test_one_kernel_serves_arrays_of_any_type_and_layout():
    x = np.arange(6.0)
    frozen = np.broadcast_to(x, x.shape)
    given = x, x[:4], x[::2], x.astype(np.int32), frozen, x
    assert [last(values) for values in given] == [5, 3, 4, 5, 5, 5]


# BFGS passes through three levels of kernels, and magnifies any difference in their rounding.
REFINE = """
import sys, numpy as np
from macronets.numerics import hybrid, jit
theta, columns, y = np.load(sys.argv[1]).values()
was_compiled = jit.is_compiled(hybrid.refine)
hybrid.refine(theta, columns, y, 2, 20, 1e-9)
print(was_compiled, theta.tobytes().hex())
"""


def test_compiling_and_loading_give_the_same_bytes(tmp_path):
    rng = np.random.default_rng(0)
    columns, y, theta = rng.normal(size=(7, 103)), rng.normal(size=103), rng.normal(size=26)
    np.savez(tmp_path / "problem.npz", theta, columns, y)

    def run(**variables):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)} | variables
        command = [sys.executable, "-c", REFINE, tmp_path / "problem.npz"]
        return subprocess.check_output(command, env=environment, text=True).split()

    compiled = run()
    loaded = run(MACRONETS_PLAIN_NUMBA="1")  # still accepted, and it changes nothing
    hybrid.refine(theta, columns, y, 2, 20, 1e-9)  # after whatever the other tests have used
    assert compiled == ["False", theta.tobytes().hex()]
    assert loaded == ["True", theta.tobytes().hex()]


@pytest.mark.parametrize(
    ("pattern", "owners"),
    [
        (r"llvmlite|\bintrinsic\b|numba\.core", {"vectors.py"}),
        (r"(?m)^\s*(from|import) numba\b", {"vectors.py", "jit.py", "kernel_cache.py"}),
    ],
)
def test_llvm_and_numba_stay_behind_their_modules(pattern, owners):
    package = Path(macronets.__file__).parent
    users = {path for path in package.rglob("*.py") if re.search(pattern, path.read_text("utf-8"))}
    assert users == {package / "numerics" / name for name in owners}
