"""The data step: what it is asked for, which series it must write, and the step itself.

The Snakefile imports this, so the readers are imported only once a source has changed.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path

from macronets.data.own_files import OwnFile
from macronets.data.state import source_state
from macronets.fingerprint import fingerprint
from macronets.pipeline.freshness import why_outdated
from macronets.pipeline.provenance import is_copy_of, read_provenance
from macronets.pipeline.records import Records


@dataclass(frozen=True)
class Request:
    """The series of a run and where to look for them, as `sync` takes these."""

    names: list[str]
    optional: list[str]
    data_dir: str | None
    cache_dir: str | None
    offline: bool
    require_all: bool
    files: Mapping[str, OwnFile] = field(default_factory=dict)
    strangers: Mapping[str, str] = field(default_factory=dict)

    @property
    def order(self) -> str:
        """What the step's result depends on besides the sources. A moved source is no change."""
        settings = asdict(self) | {"data_dir": bool(self.data_dir), "cache_dir": None}
        settings["files"] = sorted(self.files)
        return json.dumps([settings, fingerprint("macronets.pipeline.fetch")])

    def state(self, name: str) -> str:
        """What changes when the series' source does."""
        if name in self.files:
            return self.files[name].state()
        return source_state(name, self.data_dir, self.cache_dir)


def fetch(request: Request, outputs: Iterable[str], results: Path) -> None:
    """Write provenance.csv and the series among `outputs`, and leave the others untouched."""
    from macronets.data.sync import sync

    options = dict(vars(request))
    due = {Path(path).stem for path in outputs}
    sync(options.pop("names"), results / "data", only=due, **options)


class DataPlan:
    """What the data step will write, as known before it runs.

    Snakemake reruns all that reads any output of a job that runs. So when only some series have
    changed, the step must declare those alone.
    """

    def __init__(self, request: Request, records: Records, forced: bool) -> None:
        self._request = request
        self._records = records
        self._forced = forced
        self._record = records.read("data")
        self._provenance = read_provenance(records.results)

    def _copy(self, name: str) -> Path:
        return self._records.results / "data" / f"{name}.csv"

    @cached_property
    def reason(self) -> str:
        """Why the step must run, or nothing."""
        if reason := why_outdated(self._records, self._record, self._request.order):
            return reason
        if not all(map(self._is_as_recorded, self._request.names)):
            return "series_changed"
        return "forced" if self._forced else ""

    def _is_as_recorded(self, name: str) -> bool:
        """Whether the series' source and its copy are those of provenance.csv."""
        row = self._provenance.get(name)
        if not row or row.get("state") != self._request.state(name):
            return False
        return is_copy_of(row, self._copy(name))

    @cached_property
    def due(self) -> list[str]:
        """The series that the step will write."""
        if not self.reason:
            return []
        # Snakemake has marked the outputs of a killed step as incomplete, until they are written.
        unfinished = [] if self._record.order else self._record.outputs
        kept = [
            name
            for name in self._request.names
            if self._copy(name).exists() and f"data/{name}.csv" not in unfinished
        ]
        unchanged = self._unchanged(kept) if kept else set()
        return [name for name in self._request.names if name not in unchanged]

    def _unchanged(self, names: list[str]) -> set[str]:
        """Those whose sources give the values of their copies, and that await no download."""
        from macronets.data.sources import NOT_DOWNLOADED, find_all
        from macronets.data.store import series_text

        request = self._request
        unchanged = set()
        at_hand = find_all(names, request.data_dir, True, request.cache_dir, files=request.files)
        for name, found in at_hand.items():
            if self._copy(name).read_bytes() != series_text(found.series).encode():
                continue
            if NOT_DOWNLOADED in found.provenance.note and not request.offline:
                # A download that failed is tried again only on request, as its jobs then rerun.
                was_offline = NOT_DOWNLOADED in self._provenance.get(name, {}).get("note", "")
                if was_offline or self._forced or request.require_all:
                    continue
            unchanged.add(name)
        return unchanged
