"""What `forecast` and `compare` cost as commands, from start to exit, with their reports.

    python -m benchmarks.commands [--runs forecast,panel,compare] [--cores N] [--out DIR]

A first run finds no compiled kernels and no cache of fonts. Processor seconds include the workers'.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
import typer

from macronets import embedded_series
from macronets.files import write_text
from tests.simulated_series import sample, seasonal_prices

RUNS = {
    "forecast": "forecast 600.csv",
    "panel": "forecast panel.csv --panel",
    "compare": "compare 800.csv",
}


def write_inputs(folder: Path) -> None:
    """The latest months of US consumer prices, and 1,000 simulated series of 600 months."""
    for months in (600, 800):
        embedded_series("usa_cpi")[-months:].to_csv(folder / f"{months}.csv", index_label="date")
    panel = pd.DataFrame({f"s{seed}": sample(seasonal_prices, 600, seed) for seed in range(1000)})
    panel.round(3).to_csv(folder / "panel.csv", index_label="date")


def cost(run: str, cores: int, folder: Path) -> tuple[float, float]:
    """Seconds on the clock, and on the processor."""
    caches = {name: str(folder / run / name) for name in ("NUMBA_CACHE_DIR", "MPLCONFIGDIR")}
    command = [sys.executable, "-c", "from macronets.cli import main; main()", *RUNS[run].split()]
    command += ["--horizon", "12", "--transform", "log", "--cores", str(cores)]
    start, before = time.perf_counter(), sum(os.times()[2:4])
    subprocess.run(command, cwd=folder, env=os.environ | caches, check=True, capture_output=True)
    return time.perf_counter() - start, sum(os.times()[2:4]) - before


def main(
    runs: str = ",".join(RUNS), cores: int = 2, out: Path = Path("results/benchmarks")
) -> None:
    """Write commands.csv."""
    with TemporaryDirectory() as folder:
        write_inputs(Path(folder))
        rows = [
            (run, turn, *cost(run, cores, Path(folder)))
            for run in runs.split(",")
            for turn in ("first", "later")
        ]
    table = pd.DataFrame(rows, columns=["run", "turn", "seconds", "processor_seconds"]).round(1)
    write_text(out / "commands.csv", table.to_csv(index=False))
    print(table.to_string(index=False))


if __name__ == "__main__":
    typer.run(main)
