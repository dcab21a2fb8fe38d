"""Run one job. Its result is a zip of Parquet files, one a frame, with what it cost."""

import io
import json
import resource
import sys
import time
import zipfile
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

import pandas as pd

from macronets.data.store import load_series
from macronets.files import atomic
from macronets.replication.plan import resolve
from macronets.replication.tasks import Frames, run_task
from macronets.startup import import_sklearn

_COST = "cost.json"


def available_series(paths: Iterable[str]) -> dict[str, pd.Series]:
    """The series in these files by name, without the unavailable ones."""
    loaded = {Path(path).stem: load_series(path) for path in paths}
    return {name: series for name, series in loaded.items() if len(series)}


def run_job(order: str, series: list[str], output: str) -> None:
    """Run the order's tasks, each into the zip's folder of its name."""
    tasks, data = json.loads(order)["tasks"], available_series(series)
    import_sklearn()
    for task in tasks.values():
        if set(task["series"]) <= set(data):
            resolve(task["function"])
    start = time.process_time()
    with atomic(output) as partial, zipfile.ZipFile(partial, "w") as archive:
        for folder, task in tasks.items():
            for name, frame in run_task(task, data).items():
                member = PurePosixPath(folder, f"{name}.parquet")
                archive.writestr(str(member), frame.to_parquet(index=False))
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        cost = {
            "import_seconds": round(start, 2),
            "seconds": round(time.process_time() - start, 2),
            "peak_mb": round(peak / (2**20 if sys.platform == "darwin" else 2**10)),
        }
        archive.writestr(_COST, json.dumps(cost))


def read_frames(path: str, folder: str) -> Frames:
    """What one task returned."""
    with zipfile.ZipFile(path) as archive:
        members = map(PurePosixPath, archive.namelist())
        own = (m for m in members if m.suffix == ".parquet" and m.parent.name == folder)
        return {m.stem: pd.read_parquet(io.BytesIO(archive.read(str(m)))) for m in own}


def read_costs(paths: Iterable[str]) -> pd.DataFrame:
    """Each job's processor time and memory."""
    costs = []
    for path in paths:
        with zipfile.ZipFile(path) as archive:
            costs.append({"job": Path(path).stem, **json.loads(archive.read(_COST))})
    return pd.DataFrame(costs, columns=["job", "import_seconds", "seconds", "peak_mb"])
