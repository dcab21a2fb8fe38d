"""The models of `compare` beside AutoARIMA, AutoETS and an MLP, on monthly price indices.

    python -m venv .peers && .peers/bin/pip install '.[peers]'
    .peers/bin/python -m benchmarks.accuracy DATA_DIR [--cores N] [--out DIR]

DATA_DIR holds <country>_cpi*.csv and <country>_ppi.csv, as results/data does after a run.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import typer
from sklearn.neural_network import MLPRegressor

from macronets import InputError, compare, read_series
from macronets.files import write_text
from macronets.forecasting.forecasters import Forecast, Past
from macronets.forecasting.preprocessing.gaps import interpolated

HORIZONS = (1, 12)
# Every model is chosen and estimated at the same origins, on the same twenty years.
SCHEDULE: dict[str, Any] = {"window": 240, "respecify_every": 30, "refit_every": 30}


@dataclass
class Statsforecast:
    """A model of statsforecast in our backtest. Between fits it filters the new values."""

    model: Any

    def specify(self, past: Past, horizons: Sequence[int], seed: int) -> None:
        self.horizons = tuple(horizons)
        self.refit(past)

    def refit(self, past: Past) -> None:
        self.model.fit(100 * interpolated(past.y))

    def forecast(self, past: Past, seed: int) -> list[Forecast]:
        path = self.model.forward(100 * interpolated(past.y), max(self.horizons))["mean"] / 100
        return [Forecast(float(path[h - 1]), {}) for h in self.horizons]


def peers() -> dict[str, Any]:
    """The MLP has scikit-learn's defaults, and gets the same inputs as our networks."""
    models = import_module("statsforecast.models")
    return {
        # The approximation is what R's auto.arima uses on a series of this length.
        "AutoARIMA": Statsforecast(models.AutoARIMA(season_length=12, approximation=True)),
        "AutoETS": Statsforecast(models.AutoETS(season_length=12)),
        "MLPRegressor": MLPRegressor(),
    }


def summarise(accuracy: pd.DataFrame) -> pd.DataFrame:
    """Over the series: the geometric mean of the RMSE ratio, and how often it is below one."""
    ratios = accuracy.pivot(index="series", columns=["horizon", "model"], values="ratio_to_ar")
    columns = {}
    for h in HORIZONS:
        columns[f"ratio_{h}"] = np.exp(np.log(ratios[h]).mean())
        columns[f"below_one_{h}"] = (ratios[h] < 1).sum()
    table = pd.DataFrame(columns).assign(series=ratios[HORIZONS[-1]].count())
    return table.sort_values(f"ratio_{HORIZONS[-1]}").round(3)


def main(data_dir: Path, cores: int | None = None, out: Path = Path("results/benchmarks")) -> None:
    """Write accuracy.csv, accuracy_by_series.csv and accuracy_verdicts.csv, after each series."""
    if not find_spec("statsforecast"):
        raise SystemExit(f"statsforecast is not installed. {__doc__}")
    tables, verdicts = [], []
    for path in sorted([*data_dir.glob("*_cpi*.csv"), *data_dir.glob("*_ppi.csv")]):
        try:
            y = read_series(path).rename(path.stem)
            # The peers get the insanity filter, as our networks do.
            result = compare(
                y,
                max(HORIZONS),
                transform="log",
                extra=peers(),
                filter_own=True,
                cores=cores,
                **SCHEDULE,
            )
        except InputError as error:
            print(f"Left out: {error}")
            continue
        print(f"{path.stem}: {result.verdict}", flush=True)
        tables.append(result.accuracy)
        verdicts.append(result.verdicts)
        write_text(out / "accuracy_by_series.csv", pd.concat(tables).to_csv(index=False))
        write_text(out / "accuracy_verdicts.csv", pd.concat(verdicts).to_csv())
        write_text(out / "accuracy.csv", summarise(pd.concat(tables)).to_csv())
    if not tables:
        raise SystemExit(f"{data_dir} holds no price series. {__doc__}")
    print(summarise(pd.concat(tables)).to_string())


if __name__ == "__main__":
    typer.run(main)
