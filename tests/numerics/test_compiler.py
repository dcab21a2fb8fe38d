"""Our shorter way through numba, against Python and against numba's own."""

import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from macronets.numerics.jit import LEAN, inlined, kernel


@inlined
def powers(x):
    return x**2 + x**3 + x**7 + x**-1 + x**0


@kernel
def indexed(function, cube, strided, marks, out):
    for i in range(cube.shape[0]):
        plane = cube[i]
        for j in range(cube.shape[1]):
            for k in range(cube.shape[2]):
                out[i, j] += function(cube[i, j, k]) * plane[j, k] + strided[i]
                marks[k] = not marks[k]


@kernel
def with_powers(cube, strided, marks, out):
    indexed(powers, cube, strided, marks, out)


@given(st.tuples(*[st.integers(1, 19)] * 3), st.sampled_from("CF"))
def test_elements_and_powers_are_those_of_python(shape, order):
    cube = np.asarray(np.random.default_rng(0).uniform(0.5, 2, shape), order=order)
    ours, plain = ((np.arange(shape[2]) % 2 == 0, np.zeros(shape[:2], "f")) for _ in range(2))
    with_powers(cube, np.arange(40)[::2], *ours)
    indexed.__wrapped__(powers.__wrapped__, cube, np.arange(40)[::2], *plain)
    np.testing.assert_array_equal(ours[0], plain[0])
    np.testing.assert_allclose(ours[1], plain[1], rtol=1e-5)


@kernel
def allocated(rows, columns):
    return np.zeros((rows, columns), np.float32), np.empty(rows, np.int64)


def test_arrays_are_allocated_as_numpy_does():
    zeros, empty = allocated(3, 5)
    assert (zeros.shape, zeros.dtype, zeros.any()) == ((3, 5), np.float32, False)
    assert (empty.shape, empty.dtype) == ((3,), np.int64)
    assert not LEAN or zeros.ctypes.data % 64 == 0
    with pytest.raises(ValueError, match="negative"):
        allocated(-1, -1)
    with pytest.raises(ValueError, match="too big"):
        allocated(2**40, 2**40)


# Every family of models, briefly. It prints their forecasts, and the arrays that were never freed.
PROGRAM = """
import gc, macronets, numpy as np
from numba.core.runtime import rtsys
from macronets.comparison.candidates import CANDIDATES

X = np.random.default_rng(0).normal(size=(80, 3))
y = np.tanh(2 * X[:, 0]) + X[:, 1] + 0.1 * X[:, 2] ** 2
for name in ("logistic-sieve", "elman", "ncstar", "autometrics", "quicknet", "thick"):
    model = CANDIDATES[name].model
    # A hundred steps of BFGS would carry rounding up to the third digit.
    own = {"random_state": 0} | ({"max_iter": 10} if name == "thick" else {})
    print(type(model)(**model.get_params(False) | own).fit(X, y).score(X, y))
gc.collect()
counts = rtsys.get_allocation_stats()
print(counts.mi_alloc, counts.mi_alloc - counts.mi_free)
"""


@pytest.mark.skipif(not LEAN, reason="this numba compiles in its own way only")
def test_the_models_stay_in_bounds_free_their_arrays_and_agree_with_plain_numba(tmp_path):
    def start(name):
        own = {name: "1", "NUMBA_NRT_STATS": "1", "NUMBA_CACHE_DIR": str(tmp_path / name)}
        command = [sys.executable, "-c", PROGRAM]
        return subprocess.Popen(command, env=os.environ | own, stdout=subprocess.PIPE, text=True)

    runs = [start("NUMBA_BOUNDSCHECK"), start("MACRONETS_PLAIN_NUMBA")]
    ours, plain = (list(map(float, run.communicate()[0].split())) for run in runs)
    assert [run.returncode for run in runs] == [0, 0]
    assert ours[-2] > 1000 and ours[-1] == 0
    # Rounding can send a search to a neighbouring minimum.
    np.testing.assert_allclose(ours[:-2], plain[:-2], atol=1e-3)
