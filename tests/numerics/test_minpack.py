import os
import platform
import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import leastsq

from macronets.numerics import minpack, perceptron

N = 203


def plain_fit(theta, columns, y, context, max_iter, tol):
    """LMDER on the errors and the Jacobian as they are."""
    problem = perceptron.problem_of(columns, y, context)

    def errors(trial):
        out = np.empty(N)
        perceptron.residuals(trial, problem, out)
        return -out

    def derivatives(trial):
        errors(trial)
        out = np.empty((len(trial), N))
        perceptron.jacobian(trial, problem, out)
        return out.T

    options = {"ftol": tol, "xtol": tol, "maxfev": max_iter + 1, "full_output": True}
    estimates, _, counts, *_ = leastsq(errors, theta, Dfun=derivatives, **options)
    return estimates, counts["njev"]


@pytest.mark.parametrize("max_iter", [1, 15])
@pytest.mark.parametrize("second_input", [1.0, 0.0])  # zeros make the Jacobian singular
def test_the_rotation_leaves_minpacks_steps_as_they_are(max_iter, second_input):
    rng = np.random.default_rng(0)
    columns = rng.normal(size=(2, N)) * [[1.0], [second_input]]
    y = np.cos(columns[0]) + 0.3 * rng.normal(size=N)
    problem = rng.normal(size=9), columns, y, 0.1 * rng.normal(size=(2, N)), max_iter, 1e-10
    estimates, jacobians = minpack.fit(*problem)
    expected, expected_jacobians = plain_fit(*problem)
    np.testing.assert_allclose(estimates, expected, rtol=1e-5)
    assert jacobians == expected_jacobians


# Steep units have slopes that are nearly collinear.
STEEP_FITS = """
import numpy as np
from macronets.numerics import minpack

rng = np.random.default_rng(0)
for units in [3, 4, 5] * 30:
    data = rng.normal(size=(1, 300)), rng.normal(size=300), np.zeros((units, 300))
    print(minpack.fit(3 * rng.normal(size=1 + 3 * units), *data, 100, 1e-8)[0].tolist())
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="needs glibc to fill freed memory")
def test_a_fit_does_not_depend_on_what_lay_in_memory():
    def fits(filler):
        variables = os.environ | {"MALLOC_PERTURB_": filler}
        return subprocess.check_output([sys.executable, "-c", STEEP_FITS], env=variables)

    assert fits("1") == fits("191")
