"""A network with skip links, fitted by us and by R's nnet from the same starting weights."""

import shutil
import statistics
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.harness import Comparison, timed
from benchmarks.levenberg_marquardt import Problem, problem
from macronets.arrays import FloatArray
from macronets.numerics import perceptron

ROWS, INPUTS, UNITS, PROBLEMS = 150, 4, 2, 40
# nnet's own defaults.
TOLERANCE, STEPS = 1e-8, 100

_PROGRAM = f"""
library(nnet)
for (i in seq_len({PROBLEMS}) - 1) {{
  data <- as.matrix(read.table(paste0("data", i)))
  x <- data[, -1]; y <- data[, 1]; start <- scan(paste0("start", i), quiet = TRUE)
  fit <- function() nnet(x, y, size = {UNITS}, Wts = start, linout = TRUE, skip = TRUE,
                         trace = FALSE, maxit = {STEPS}, reltol = {TOLERANCE})
  ssr <- fit()$value
  cat(100 * sum(system.time(for (k in 1:10) fit(), gcFirst = FALSE)[1:2]), ssr, "\\n")
}}
"""


def _in_nnet_order(theta: FloatArray) -> FloatArray:
    units = theta[1:-INPUTS].reshape(UNITS, -1)
    return np.concatenate([units[:, 1:].ravel(), theta[:1], units[:, 0], theta[-INPUTS:]])


def _ours(case: Problem) -> float:
    columns, y, start = case
    return perceptron.fit(start.copy(), columns, y, np.zeros((UNITS, ROWS)), STEPS, TOLERANCE)[0]


def _nnet(cases: list[Problem]) -> FloatArray:
    with TemporaryDirectory() as folder:
        for i, (columns, y, start) in enumerate(cases):
            np.savetxt(Path(folder, f"data{i}"), np.column_stack([y, columns.T]))
            np.savetxt(Path(folder, f"start{i}"), _in_nnet_order(start))
        Path(folder, "fit.R").write_text(_PROGRAM)
        output = subprocess.check_output(["Rscript", "fit.R"], cwd=folder, text=True)
    return np.loadtxt(output.splitlines())


def run() -> list[Comparison]:
    """Nothing where R or nnet is not installed."""
    check = ["Rscript", "-e", "library(nnet)"]
    if not shutil.which("Rscript") or subprocess.run(check, capture_output=True).returncode:
        print("network_fit is skipped: it needs R with the package nnet")
        return []
    cases = [problem(seed, ROWS, INPUTS, UNITS, skip=True) for seed in range(PROBLEMS)]
    ours_ms, ours = timed(_ours, cases)
    peer_ms, peer = _nnet(cases).T
    fits = statistics.median(ours), float(np.median(peer))
    return [Comparison("network_fit", "R nnet", ours_ms, float(peer_ms.mean()), "SSR", *fits)]
