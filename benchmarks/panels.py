"""The ensemble on the price and unemployment panels: its accuracy, and that of its intervals.

    python -m benchmarks.panels DATA_DIR [--blocks N] [--panels A,B] [--out DIR]

The series are those of economies.py. Block 0 is each series' last 120 origins, and block 1 the 120
before.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import typer
from threadpoolctl import threadpool_limits

from benchmarks.economies import PANELS, read_panel
from macronets import Ensemble, LeastSquares, NoChange, Pool
from macronets.api.panel import panel_to_forecast
from macronets.arrays import FloatArray
from macronets.comparison.design import design
from macronets.comparison.settings import Settings
from macronets.files import write_text
from macronets.forecasting.ensemble.blending import blended
from macronets.forecasting.ensemble.fan import EnsembleWithFan
from macronets.forecasting.intervals import Fan, half_widths
from macronets.forecasting.prepared import Calendar, Prepared
from macronets.forecasting.preprocessing.sample import MONTHLY, Sample

HORIZON, ORIGINS = 12, 120
BENCHMARKS = ("random-walk", "ar", "ar-direct")
SIDES = ["below", "above"]
SPANS = {"since 2015": ("2015-01", "9999"), "mid-2021 to 2022": ("2021-07", "2022-12")}


def block_of(y: pd.Series, block: int, pool: Pool) -> pd.DataFrame:
    """With the settings of `compare`. The ARs are plain least squares, shocks and all."""
    y = y.iloc[: len(y) - block * ORIGINS]
    origins = min(ORIGINS, len(y) - HORIZON - 36)
    settings = Settings(horizon=HORIZON, origins=origins)
    (target,) = panel_to_forecast(y, None, settings).targets
    plan = design(target, settings)
    models = {
        "random-walk": NoChange(),
        "one series": EnsembleWithFan(find_proportional=False),
        "in a panel": Ensemble(pool, find_proportional=False),
    }
    form = plan.form._replace(calendar=Calendar(12, None, find_proportional=False))
    for name, direct in (("ar", False), ("ar-direct", True)):
        models[name] = Prepared(lambda _: LeastSquares(), form, direct, True, robust=False)
    made = plan.backtest(models, list(plan.origins), seed=0, respecify_every=plan.respecify_every)
    fitted = made.pop("fitted").dropna()
    reaches = [found.fan.reaches()[:, 0] for found in fitted.iloc[::HORIZON]]
    made.loc[fitted.index, SIDES] = np.vstack(reaches)
    return made.assign(block=block, error=made["actual"] - made["forecast"])


def ratios(made: pd.DataFrame) -> pd.DataFrame:
    """The geometric mean over the series of the RMSE over that of the direct AR."""
    rows = made[made["horizon"].isin([1, HORIZON])].assign(loss=lambda t: t["error"] ** 2)
    keys = ["panel", "block", "horizon", "series"]
    losses = np.log(rows.pivot_table("loss", keys, "model"))
    return np.exp(losses.sub(losses["ar-direct"], axis=0).groupby(keys[:3]).mean() / 2).T


def intervals(
    made: pd.DataFrame, y: pd.Series
) -> Iterator[tuple[str, str, FloatArray, FloatArray]]:
    """Each method's errors, and the reach of its 80% intervals on SIDES, at origins since 2015.

    `constant` takes the best benchmark, and its errors as they were, whatever the volatility.
    """
    errors = {
        model: rows.pivot(index="origin", columns="horizon", values="error")
        for model, rows in made.groupby("model")
    }
    reaches = made.dropna(subset=SIDES).set_index(["origin", "horizon"])[SIDES].sort_index()
    origins = reaches.index.unique("origin")
    for at in np.flatnonzero(origins >= "2015-01"):
        origin, known = origins[at], slice(max(at + 1 - HORIZON - ORIGINS, 0), at + 1 - HORIZON)
        now = {model: table.iloc[at].to_numpy() for model, table in errors.items()}
        yield "forecast", origin, now["one series"], reaches.loc[origin].to_numpy()
        if at < ORIGINS / 2:
            continue
        past = {model: table.iloc[known].to_numpy() for model, table in errors.items()}
        sample = Sample.of(y[:origin].to_numpy()[-600:], MONTHLY, 12)
        rows = np.arange(known.start, known.stop) - at + len(sample.y) - 1
        calm = np.where(sample.disturbed(HORIZON)[rows], np.nan, past["one series"])
        fan = Fan.of(np.zeros(HORIZON), calm, rows, sample, stationary=False)
        yield "compare", origin, now["one series"], blended(fan, sample).reaches()[:, 0]
        sizes = np.array([np.sqrt(np.mean(past[name] ** 2, axis=0)) for name in BENCHMARKS])
        best = BENCHMARKS[np.argmin((sizes / sizes.max(axis=0)).mean(axis=1))]
        constant = [half_widths(column, h)[0] for h, column in enumerate(past[best].T, 1)]
        yield "constant", origin, now[best], np.maximum.accumulate(constant)[:, None].repeat(2, 1)


def interval_scores(made: pd.DataFrame, panel: dict[str, pd.Series]) -> pd.DataFrame:
    """Coverage, and Winkler's interval score in percent, over the series and the horizons."""
    rows = []
    for name, own in made.groupby("series"):
        for method, origin, errors, reaches in intervals(own, panel[name]):
            below, above = reaches.T
            miss = np.abs(errors - errors.clip(-below, above))
            inside, score = miss == 0, below + above + 10 * miss
            rows.append((method, origin, inside.mean(), inside[0], inside[-1], 100 * score.mean()))
    table = pd.DataFrame(
        rows, columns=["method", "origin", "cover", "cover_1", "cover_12", "score"]
    )
    within = {span: table[table["origin"].between(*ends)] for span, ends in SPANS.items()}
    return pd.concat({k: t.groupby("method").mean(numeric_only=True) for k, t in within.items()})


def main(
    data_dir: Path,
    blocks: int = 2,
    panels: str = ",".join(PANELS),
    out: Path = Path("results/benchmarks"),
) -> None:
    """Write panels.csv and panel_intervals.csv, and every forecast to panel_forecasts.parquet."""
    made, tables = [], {}
    for label in panels.split(","):
        panel = read_panel(data_dir, label)
        if label == "prices":
            panel = {name: np.log(y) for name, y in panel.items()}
        pool = Pool(panel)
        parts = [
            block_of(y, block, pool).assign(series=name, panel=label)
            for name, y in panel.items()
            for block in range(blocks)
        ]
        made.append(pd.concat(parts, ignore_index=True))
        if label == "prices":
            tables["panel_intervals"] = interval_scores(made[-1], panel)
    tables["panels"] = ratios(pd.concat(made))
    for name, table in tables.items():
        write_text(out / f"{name}.csv", table.round(4).to_csv())
        print(table.round(3).to_string())
    pd.concat(made).to_parquet(out / "panel_forecasts.parquet")


if __name__ == "__main__":
    with threadpool_limits(1):
        typer.run(main)
