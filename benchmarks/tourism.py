"""`forecast` with default options on the tourism competition (Athanasopoulos and others 2011).

    python -m benchmarks.tourism [--methods A,B] [--yearly] [--out DIR]

The 366 monthly series are forecast 24 months ahead and the 427 quarterly ones 8 quarters, or with
--yearly the yearly ones 4 years, if they have the ten values that `forecast` needs. No method is
told to take logs. See m3.py for the methods.
"""

from pathlib import Path

import typer

from benchmarks.cases import competition
from benchmarks.scoring import run
from macronets.api.forecast import LEAST_VALUES


def main(
    methods: str = "macronets,last-year",
    yearly: bool = False,
    out: Path = Path("results/benchmarks"),
) -> None:
    """Write tourism.csv or tourism_yearly.csv."""
    periods = ["yearly"] if yearly else ["monthly", "quarterly"]
    cases = [case for _, case in competition("tcomp_data.json", periods, log=False)]
    cases = [case for case in cases if len(case.past) >= LEAST_VALUES]
    run(cases, methods, out / ("tourism_yearly" if yearly else "tourism"))


if __name__ == "__main__":
    typer.run(main)
