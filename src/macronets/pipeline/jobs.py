"""Run one job. Its result is a zip of Parquet files, one a frame, with what it cost."""

import io
import json
import resource
import sys
import time
import zipfile
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from macronets.data.store import load_series
from macronets.files import atomic
from macronets.replication.plan import resolve

_COST = "cost.json"


def available_series(paths: Iterable[str]) -> dict[str, pd.Series]:
    """The series in these files by name, without the unavailable ones."""
    return {series.name: series for series in map(load_series, paths) if len(series)}


def run_job(order: str, series: list[str], output: str) -> None:
    """Call the job's function, unless one of its series is unavailable."""
    asked, data = json.loads(order), available_series(series)
    function = resolve(asked["function"]) if len(data) == len(series) else None
    start = time.process_time()
    frames = function(data, asked["seed"], **asked["arguments"]) if function else {}
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    cost = {
        "import_seconds": round(start, 2),
        "seconds": round(time.process_time() - start, 2),
        "peak_mb": round(peak / (2**20 if sys.platform == "darwin" else 2**10)),
    }
    with atomic(output) as partial, zipfile.ZipFile(partial, "w") as archive:
        archive.writestr(_COST, json.dumps(cost))
        for name, frame in frames.items():
            archive.writestr(f"{name}.parquet", frame.to_parquet(index=False))


def collect(paths: Iterable[str]) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """The jobs' frames stacked by name, and each job's processor time and memory."""
    parts: dict[str, list[pd.DataFrame]] = {}
    costs = []
    for path in paths:
        with zipfile.ZipFile(path) as archive:
            costs.append({"job": Path(path).stem, **json.loads(archive.read(_COST))})
            for member in archive.namelist():
                if member != _COST:
                    frame = pd.read_parquet(io.BytesIO(archive.read(member)))
                    parts.setdefault(Path(member).stem, []).append(frame)
    return {name: stack(frames) for name, frames in parts.items()}, pd.DataFrame(costs)


def stack(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """One frame. Empty ones are left out, since they would change the columns' types."""
    return pd.concat([frame for frame in frames if len(frame)] or frames, ignore_index=True)
