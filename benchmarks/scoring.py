"""Run methods on cases, keep their forecasts, and score all that are kept.

MASE is the mean absolute error over the sample's mean absolute change on a year before (Hyndman and
Koehler 2006). Winkler's score of the 80% interval is its width plus ten times any miss, on the same
scale. Both are means over the horizons and then over the cases, in the units of the series.
"""

import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.cases import Case
from benchmarks.methods import METHODS, NUMBERS
from macronets.arrays import FloatArray
from macronets.files import write_text

_MISS_PENALTY = 2 / (1 - 0.8)


def case_scores(case: Case, numbers: FloatArray) -> dict[str, float]:
    """From a row for each of NUMBERS."""
    point, lower, upper, lower_95, upper_95 = numbers
    past, future = case.past.to_numpy(), case.future
    unit = np.nanmean(np.abs(past[case.season :] - past[: -case.season]))
    scores = {"mase": np.abs(point - future).mean() / unit}
    if not np.isnan(lower).all():
        miss = np.abs(future - future.clip(lower, upper))
        scores["winkler_80"] = (upper - lower + _MISS_PENALTY * miss).mean() / unit
        scores["cover_80"] = np.mean((lower <= future) & (future <= upper))
        scores["cover_95"] = np.mean((lower_95 <= future) & (future <= upper_95))
    return scores


def kept_scores(cases: Sequence[Case], folder: Path) -> pd.DataFrame:
    """A row for each case and each method whose forecasts are in the folder."""
    rows = []
    for path in sorted(folder.glob("*.csv")):
        by_key = dict(list(pd.read_csv(path, index_col="case")[NUMBERS].groupby("case")))
        if not all(case.key in by_key for case in cases):
            raise SystemExit(f"{path} was made for other series: delete it")
        for case in cases:
            scores = case_scores(case, by_key[case.key].to_numpy().T)
            rows.append({"group": case.group, "method": path.stem, "case": case.key} | scores)
    return pd.DataFrame(rows)


def run(cases: Sequence[Case], methods: str, folder: Path, with_total: bool = True) -> None:
    """Forecast with the named methods. Then print every kept method's scores, and write them."""
    names = [name for name in methods.split(",") if name]
    if unknown := [name for name in names if name not in METHODS]:
        raise SystemExit(f"there is no method {unknown[0]}: choose from {', '.join(METHODS)}")
    for name in names:
        start = time.process_time()
        with threadpool_limits(1):
            made = METHODS[name](cases)
        keys = pd.Index([case.key for case in cases for _ in case.future], name="case")
        write_text(folder / f"{name}.csv", pd.DataFrame(np.hstack(made).T, keys, NUMBERS).to_csv())
        print(f"{name}: {len(cases)} cases in {time.process_time() - start:.0f} processor seconds")
    scores = kept_scores(cases, folder)
    if scores.empty:
        raise SystemExit(f"{folder} holds no forecasts: name a method")
    if with_total and scores["group"].nunique() > 1:
        scores = pd.concat([scores, scores.assign(group="all")])
    groups = scores.drop(columns="case").groupby(["group", "method"])
    table = groups.mean().assign(cases=groups.size())
    write_text(folder.with_suffix(".csv"), table.round(4).to_csv())
    print(table.round(3).to_string(na_rep=""))
