"""Our Levenberg-Marquardt beside MINPACK's, through SciPy, on small logistic networks."""

import statistics

import numpy as np
from scipy import optimize, special

from benchmarks.harness import Comparison, timed
from macronets.arrays import FloatArray
from macronets.numerics import perceptron

ROWS = 140
SHAPES = ((4, 1), (6, 3), (10, 5))
PROBLEMS = 40
# Both stop when a step gains less than this share of the sum of squares, or after as many steps.
TOLERANCE, STEPS = 1e-8, 100

Problem = tuple[FloatArray, FloatArray, FloatArray]


def problem(seed: int, rows: int, inputs: int, units: int, skip: bool = False) -> Problem:
    """Inputs, a noisy network's output, and a random start."""
    rng = np.random.default_rng(seed)
    size = perceptron.parameter_count(inputs, units, skip)
    columns = rng.standard_normal((inputs, rows))
    y = perceptron.predict(rng.standard_normal(size), columns, units)
    return columns, y + 0.3 * rng.standard_normal(rows), rng.uniform(-0.7, 0.7, size)


def _ours(case: Problem, units: int) -> float:
    columns, y, start = case
    return perceptron.fit(start.copy(), columns, y, np.zeros((units, ROWS)), STEPS, TOLERANCE)[0]


def _scipy(case: Problem, units: int) -> float:
    columns, y, start = case
    design = np.column_stack([np.ones(len(y)), columns.T])

    def hidden(theta: FloatArray) -> tuple[FloatArray, FloatArray]:
        weights = theta[1:].reshape(units, -1)
        return weights[:, 0], special.expit(design @ weights[:, 1:].T)

    def residuals(theta: FloatArray) -> FloatArray:
        beta, h = hidden(theta)
        return theta[0] + h @ beta - y

    def jacobian(theta: FloatArray) -> FloatArray:
        beta, h = hidden(theta)
        slopes = (beta * h * (1 - h))[:, :, None] * design[:, None, :]
        by_unit = np.concatenate([h[:, :, None], slopes], axis=2)
        return np.column_stack([design[:, 0], by_unit.reshape(len(y), -1)])

    fit = optimize.least_squares(
        residuals,
        start,
        jacobian,
        method="lm",
        ftol=TOLERANCE,
        xtol=1e-15,
        gtol=1e-15,
        max_nfev=STEPS,
    )
    return float(2 * fit.cost)


def _compare(inputs: int, units: int) -> Comparison:
    cases = [problem(seed, ROWS, inputs, units) for seed in range(PROBLEMS)]
    ours_ms, ours = timed(lambda case: _ours(case, units), cases)
    peer_ms, peer = timed(lambda case: _scipy(case, units), cases)
    fits = statistics.median(ours), statistics.median(peer)
    name = f"levenberg_marquardt/{inputs} inputs, {units} units"
    return Comparison(name, "scipy least_squares(lm)", ours_ms, peer_ms, "SSR", *fits)


def run() -> list[Comparison]:
    """The geometric mean over the three sizes, then each."""
    each = [_compare(*shape) for shape in SHAPES]
    means = {
        name: statistics.geometric_mean(getattr(row, name) for row in each)
        for name in ("ours_ms", "peer_ms", "ours_fit", "peer_fit")
    }
    return [Comparison("levenberg_marquardt", each[0].peer, measure="SSR", **means), *each]
