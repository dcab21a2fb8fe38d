"""Whether the files in `data_dir` hold the series that they are named after.

The Snakefile asks at every start. So a file that the last run found to be a known copy, and that
has not changed since, is not read again.
"""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple

from macronets.data.catalogue import catalogue
from macronets.data.copies import known_copies
from macronets.data.own_files import OwnFile
from macronets.data.places import local_file
from macronets.data.state import holder, source_state
from macronets.errors import InputError
from macronets.pipeline.provenance import read_provenance


class Suspects(NamedTuple):
    """The names whose files hold other series, with their labels, and those that are cut short."""

    strangers: dict[str, str]
    shortened: list[str]


class Inspector:
    """`vouched` are the series whose files the config declares to be what they are named."""

    def __init__(self, data_dir: str | None, vouched: Collection[str], results: Path) -> None:
        self._data_dir = data_dir
        self._vouched = vouched
        self._provenance = read_provenance(results) if data_dir else {}

    def inspect(self, spans: Mapping[str, tuple[str, str]]) -> Suspects:
        """Those of the series that are not the catalogue's, each between its two dates."""
        suspects = Suspects({}, [])
        for name in filter(self._is_in_doubt, spans):
            self._inspect(name, spans[name], suspects)
        return suspects

    def _is_in_doubt(self, name: str) -> bool:
        if not self._data_dir or name not in catalogue():
            return False
        table = holder(name, self._data_dir)
        if name in self._vouched or table in self._vouched or not local_file(table, self._data_dir):
            return False
        row = self._provenance.get(name, {})
        copy = known_copies().get(row.get("checksum", ""))
        is_known = copy is not None and copy.series == name
        return not (is_known and row.get("state") == source_state(name, self._data_dir, None))

    def _inspect(self, name: str, span: tuple[str, str], suspects: Suspects) -> None:
        from macronets.data.signatures import likeness
        from macronets.data.sources import find_series

        try:
            series = find_series(name, self._data_dir, offline=True).series
        except InputError:
            return  # The data step reports it.
        found = "same" if series.empty else likeness(series, name, span)
        if found == "part":
            suspects.shortened.append(name)
        if found == "other":
            suspects.strangers[name] = self._label(name)

    def _label(self, name: str) -> str:
        """The file's own heading if it has one, and else its name."""
        path = Path(str(local_file(holder(name, self._data_dir), self._data_dir)))
        try:
            heading = str(OwnFile(str(path)).read().name)
        except InputError:  # a table of vintages
            heading = name
        return f"Your file {path.name}" if heading == name else heading
