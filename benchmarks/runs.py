"""`python -m benchmarks.runs`: what a whole run of the workflow costs.

The run starts offline, with no results and no compiled kernels.
"""

import argparse
import os
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from benchmarks.harness import publish
from macronets.locations import workflow_root


def _snakemake(arguments: list[str], checkout: Path, scratch: Path) -> float:
    """Run it, and return the processor seconds of all its processes."""
    environment = os.environ | {
        "MACRONETS_OFFLINE": "1",
        "MACRONETS_CACHE_DIR": str(scratch / "downloads"),
        "NUMBA_CACHE_DIR": str(scratch / "kernels"),
        "PYTHONPATH": str(checkout / "src"),
    }
    command = [sys.executable, "-m", "snakemake", "--cores", "8", "--quiet", "all", *arguments]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, cwd=checkout, env=environment, check=True)
    return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def measure(arguments: list[str], checkout: Path, results: Path, scratch: Path) -> dict[str, float]:
    """`other` is scheduling, imports, data, tables, figures and the report."""
    start = time.perf_counter()
    busy = _snakemake([*arguments, f"results_dir={results}"], checkout, scratch)
    minutes = (time.perf_counter() - start) / 60
    costs = {path.parent.name: pd.read_csv(path) for path in sorted(results.glob("*/costs.csv"))}
    seconds = {paper: float(jobs["seconds"].sum()) for paper, jobs in costs.items()}
    seconds["compiling"] = sum(float(flag.read_text()) for flag in results.glob("*/.compiled"))
    seconds |= {"other": busy - sum(seconds.values()), "all": busy}
    # costs.csv has the experiments' exact peaks, and Snakemake's benchmarks sample the other steps.
    peaks = [jobs["peak_mb"].max() for jobs in costs.values()]
    peaks += [pd.read_table(path)["max_rss"].max() for path in results.glob("benchmarks/*/*.tsv")]
    return {
        "minutes": minutes,
        **{f"processor seconds: {name}": spent for name, spent in seconds.items()},
        "largest job, MB": max(peaks),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data-dir", type=Path, help="the downloaded series")
    parser.add_argument("--configfile", type=Path, help="such as config/quick.yaml")
    parser.add_argument("--checkout", type=Path, help="another version, to time it beside this")
    parser.add_argument("--keep", type=Path, help="a new folder in which to keep the results")
    asked = parser.parse_args()
    if asked.keep and any(asked.keep.glob("*/jobs")):
        parser.error("--keep takes a folder without earlier results")
    arguments = ["--configfile", str(asked.configfile.resolve())] if asked.configfile else []
    arguments.append("--config")
    arguments += [f"data_dir={asked.data_dir.resolve()}"] if asked.data_dir else []
    with TemporaryDirectory() as folder:
        checkout, results = asked.checkout or workflow_root(), asked.keep or Path(folder, "results")
        figures = measure(arguments, checkout.resolve(), results.resolve(), Path(folder))
    publish("run", ("measure", "value"), [(name, round(x, 1)) for name, x in figures.items()])


if __name__ == "__main__":
    main()
