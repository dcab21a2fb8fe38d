"""What each step wrote, and from what. The Snakefile imports this, so it stays light.

Snakemake keeps such records too, but in the working folder. It has none of a job that was killed
as it ended, or of a results folder that was moved, and then takes any result to be up to date.
Ours lie in the results folder. `freshness` tells from them what must run again, and `ownership`
which files are the workflow's.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path

from macronets.files import StrPath, write_text
from macronets.seeds import digest

ANY_CONTENT = "any"
# Only programs read these, so one that has changed is damaged, and holds nobody's work.
_FOR_PROGRAMS = (".zip", ".parquet", ".json")


def checksum(path: StrPath) -> str:
    """The file's SHA-256, or nothing if there is no such file."""
    try:
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
        return ""


def is_for_programs(path: StrPath) -> bool:
    return Path(path).suffix in _FOR_PROGRAMS


def files_at(path: Path) -> list[Path]:
    """The file or link at a path, or all those in the folder there."""
    if path.is_dir() and not path.is_symlink():
        return [file for inside in sorted(path.iterdir()) for file in files_at(inside)]
    return [path] if path.exists() or path.is_symlink() else []


@dataclass
class Record:
    """One step's last run. Paths are relative to the results folder.

    Attributes
    ----------
    order
        A hash of its settings and code, or nothing while the step has not succeeded.
    series
        The checksum of each series that it read.
    outputs
        What it was to write. Once it has succeeded, a folder is replaced here by its files.
    written
        The checksum of each file that it has ever written, or `ANY_CONTENT`.
    """

    order: str = ""
    series: dict[str, str] = field(default_factory=dict)
    outputs: list[str] = field(default_factory=list)
    written: dict[str, str] = field(default_factory=dict)


class Records:
    """The records of one results folder. A step is named as its log is, such as "lgnn/tables"."""

    def __init__(self, results: StrPath) -> None:
        self.results = Path(results)
        self.folder = self.results / ".macronets"

    def relative(self, path: StrPath) -> str:
        return Path(path).relative_to(self.results).as_posix()

    def read(self, step: str) -> Record:
        """The step's record, which is empty if there is none that can be read."""
        try:
            return Record(**json.loads((self.folder / f"{step}.json").read_bytes()))
        except (OSError, ValueError, TypeError):
            return Record()

    def write(self, step: str, record: Record) -> None:
        write_text(self.folder / f"{step}.json", json.dumps(asdict(record)))

    def __iter__(self) -> Iterator[Record]:
        for path in self.folder.rglob("[!.]*.json"):
            yield self.read(path.relative_to(self.folder).with_suffix("").as_posix())

    def begin(
        self, step: str, inputs: Iterable[str], outputs: Iterable[str], traces: Iterable[str]
    ) -> None:
        """Note what the step is about to write, so that it stays ours if the step is killed.

        `traces` are its log and its benchmark, which are written until after it has ended.
        """
        series = (path for path in map(Path, inputs) if self._is_series(path))
        names = [self.relative(path) for path in outputs]
        claimed = dict.fromkeys([*names, *map(self.relative, traces)], ANY_CONTENT)
        record = Record(
            series={self.relative(path): checksum(path) for path in series},
            outputs=names,
            written=self.read(step).written | claimed,
        )
        self.write(step, record)

    def end(self, step: str, order: str | None) -> None:
        """Note what the step has written. It has no order if it failed."""
        record = self.read(step)
        files = [path for name in record.outputs for path in files_at(self.results / name)]
        for name in record.outputs:
            record.written.pop(name, None)
        record.written |= {self.relative(path): checksum(path) for path in files}
        if order is not None:
            record.outputs = [self.relative(path) for path in files]
        record.order = "" if order is None else digest(order)
        self.write(step, record)

    def accept(self, step: str, order: str) -> None:
        """Let a finished step's result pass for that of another order, as `--touch` asks."""
        record = self.read(step)
        if record.order:
            record.order = digest(order)
            self.write(step, record)

    def _is_series(self, path: Path) -> bool:
        return path.parent == self.results / "data" and path.stem != "provenance"
