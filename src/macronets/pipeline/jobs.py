"""Run one job. Its result is a zip of Parquet files, one a frame, with what it cost."""

import io
import json
import resource
import sys
import time
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

import pandas as pd

from macronets.data.store import load_series
from macronets.errors import InputError
from macronets.files import atomic
from macronets.replication.plan import resolve
from macronets.replication.tasks import Frames, run_task

_COST = "cost.json"
_TASKS = "tasks.json"


def available_series(paths: Iterable[str]) -> dict[str, pd.Series]:
    """The series in these files by name, without the unavailable ones."""
    loaded = {Path(path).stem: load_series(path) for path in paths}
    return {name: series for name, series in loaded.items() if len(series)}


def run_job(tasks: Mapping[str, Mapping[str, Any]], series: Iterable[str], output: str) -> None:
    """Run each `Task.order`, into the zip's folder of its key."""
    data = available_series(series)
    # Imports first, so that their cost is told apart from that of the fits.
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
        archive.writestr(_TASKS, json.dumps(list(tasks)))


@contextmanager
def _opened(path: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (zipfile.BadZipFile, EOFError) as error:
        raise InputError(f"{path} is damaged ({error}): the same command makes it again") from None


def read_frames(path: str, folder: str) -> Frames:
    """What one task returned."""
    with _opened(path) as archive:
        # A task without data has no folder either, so only the list can tell that one is missing.
        if _TASKS in archive.namelist() and folder not in json.loads(archive.read(_TASKS)):
            raise InputError(f"{path} was made under other settings: delete it, and run again")
        members = map(PurePosixPath, archive.namelist())
        own = (m for m in members if m.suffix == ".parquet" and m.parent.name == folder)
        return {m.stem: pd.read_parquet(io.BytesIO(archive.read(str(m)))) for m in own}


def read_costs(paths: Iterable[str]) -> pd.DataFrame:
    """Each job's processor time and memory."""
    costs = []
    for path in paths:
        with _opened(path) as archive:
            costs.append({"job": Path(path).stem, **json.loads(archive.read(_COST))})
    return pd.DataFrame(costs, columns=["job", "import_seconds", "seconds", "peak_mb"])
