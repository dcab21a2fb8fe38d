"""The outlook on the price panel: how often its intervals hold, and how true its chances are.

    python -m benchmarks.outlook DATA_DIR [--out DIR]

DATA_DIR is as for benchmarks.economies. These rules were set before any outcome was seen:

- Each price index is forecast alone, in logs and 24 months ahead, from every March, June,
  September and December since 2015. It is cut at the origin, and its values are the revised ones.
- Next year's inflation is the change in the index's average over the calendar year after the
  origin's. It is scored wherever both years are complete. The target is that its 80% interval
  covers 70 to 90% of all these cases together.
- The chances are those of inflation on a year before being above 1, 2 and 3%, at 6, 12 and 24
  months. They are grouped in tenths.
- The time is the median CPU time of five draws of 10,000 paths. The target is under a second.

The cases overlap and the countries move together, so they are worth far fewer independent ones.
"""

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import typer
from threadpoolctl import threadpool_limits

from benchmarks.economies import read_panel
from macronets import Outlook, forecast
from macronets.files import write_text

FIRST_YEAR = 2015
HORIZON = 24
THRESHOLDS = (1, 2, 3)
STEPS = (6, 12, 24)
PATHS = 10_000


def outlooks(index: pd.Series) -> Iterator[tuple[pd.Period, Outlook]]:
    """From the last month of each quarter that has a value, and some outcome."""
    for origin in index.dropna().index[: -min(STEPS)]:
        if origin.year >= FIRST_YEAR and origin.month % 3 == 0:
            yield origin, forecast(index[:origin], HORIZON, transform="log", cores=1)


def next_year(index: pd.Series, origin: pd.Period, outlook: Outlook) -> Iterator[dict[str, object]]:
    """Whether each interval held next year's inflation, if that is known."""
    this, following = (index[index.index.year == origin.year + ahead] for ahead in (0, 1))
    if this.count() == following.count() == 12:
        outcome = 100 * (following.mean() / this.mean() - 1)
        table = outlook.table().set_index(["period", "measure"])
        row = table.loc[str(origin.year + 1), "yoy"]
        held = {f"held_{n}": row[f"lower_{n}"] <= outcome <= row[f"upper_{n}"] for n in (80, 95)}
        yield {"year": origin.year + 1, "width_80": row["upper_80"] - row["lower_80"], **held}


def chances(index: pd.Series, origin: pd.Period, outlook: Outlook) -> Iterator[dict[str, object]]:
    """Each chance that was given, and whether it came to pass."""
    inflation = 100 * (index / index.shift(12) - 1)
    for threshold in THRESHOLDS:
        given = outlook.probability(above=threshold, rate="yoy")
        for date in (origin + step for step in STEPS):
            if not np.isnan(outcome := inflation.get(date, np.nan)):
                yield {"chance": given[date], "happened": outcome > threshold}


def coverage(cases: pd.DataFrame) -> pd.DataFrame:
    """For each year that was forecast, and for all."""
    both = pd.concat([cases, cases.assign(year="all")]).groupby("year", sort=False)
    return both.mean().assign(cases=both.size()).sort_index(key=lambda years: years.astype(str))


def reliability(cases: pd.DataFrame) -> pd.DataFrame:
    """For each tenth, the mean chance that was given and how often the event happened."""
    tenth = np.minimum(10 * cases["chance"], 9).astype(int)
    groups = cases.groupby(tenth.map(lambda n: f"{10 * n}-{10 * n + 10}%").rename("given"))
    return groups.mean().assign(cases=groups.size())


def seconds_for_paths(outlook: Outlook) -> float:
    times = []
    for seed in range(5):
        start = time.process_time()
        outlook.paths(PATHS, seed=seed)
        times.append(time.process_time() - start)
    return float(np.median(times))


def main(data_dir: Path, out: Path = Path("results/benchmarks")) -> None:
    """Write outlook_coverage.csv and outlook_reliability.csv."""
    panel = read_panel(data_dir, "prices")
    years, events, used = [], [], set()
    for name, index in panel.items():
        for origin, outlook in outlooks(index):
            used.add(name)
            years += next_year(index, origin, outlook)
            events += chances(index, origin, outlook)
    cases = pd.DataFrame(events)
    tables = {"coverage": coverage(pd.DataFrame(years)), "reliability": reliability(cases)}
    for name, table in tables.items():
        write_text(out / f"outlook_{name}.csv", table.round(4).to_csv())
        print(table.round(3).to_string(), end="\n\n")
    print(f"{len(used)} of {len(panel)} series have origins since {FIRST_YEAR}")
    brier = ((cases["chance"] - cases["happened"]) ** 2).mean()
    constant = cases["happened"].var(ddof=0)
    print(f"Brier score {brier:.3f}; of one constant chance, {constant:.3f}")
    print(f"{PATHS:,} paths of {HORIZON} months: {seconds_for_paths(outlook):.3f} s")


if __name__ == "__main__":
    with threadpool_limits(1):
        typer.run(main)
