"""`forecast` on prices and unemployment, alone and as panels, each half year since 2005.

    python -m benchmarks.economies DATA_DIR [--methods A,B] [--out DIR]

DATA_DIR holds <country>_cpi*.csv, _ppi.csv and _unemployment.csv, as results/data does after a
run. Forecasts go 12 months ahead from each January and July, and prices are taken in logs. The
United States is left out. See m3.py for the methods.
"""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import typer

from benchmarks.cases import Case
from benchmarks.scoring import run
from macronets import read_series

PANELS = {"prices": ("*_cpi*.csv", "*_ppi.csv"), "unemployment": ("*_unemployment.csv",)}
HORIZON = 12
_FIRST_ORIGIN = "2005-01"
_MONTHS_APART = 6
_LEAST_MONTHS = 48


def read_panel(data_dir: Path, panel: str) -> dict[str, pd.Series]:
    """The series of one of PANELS, by name."""
    paths = sorted(path for pattern in PANELS[panel] for path in data_dir.glob(pattern))
    series = {path.stem: read_series(path) for path in paths if not path.stem.startswith("usa_")}
    if not series:
        raise SystemExit(f"{data_dir} holds no series of {panel}: {' or '.join(PANELS[panel])}")
    return series


def cases_of(data_dir: Path, panel: str) -> Iterator[Case]:
    """Each series at each origin that has four years before it and a whole year after."""
    for name, y in read_panel(data_dir, panel).items():
        for origin in pd.period_range(_FIRST_ORIGIN, y.index[-1], freq="M")[::_MONTHS_APART]:
            past, future = y[:origin], y[origin + 1 : origin + HORIZON]
            if past.count() >= _LEAST_MONTHS and future.count() == HORIZON:
                yield Case(name, panel, past, future.to_numpy(), log=panel == "prices")


def main(
    data_dir: Path,
    methods: str = "macronets,macronets-panel",
    out: Path = Path("results/benchmarks"),
) -> None:
    """Write economies.csv."""
    cases = [case for panel in PANELS for case in cases_of(data_dir, panel)]
    run(cases, methods, out / "economies", with_total=False)


if __name__ == "__main__":
    typer.run(main)
