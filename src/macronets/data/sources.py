"""Look series up: in `data_dir`, the package, the cache and at the provider, in that order."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import pandas as pd

from macronets.data.cache import Download, cache_file, checksum, read_cached, write_cached
from macronets.data.catalogue import Entry, catalogue, entry_of
from macronets.data.copies import known_copies
from macronets.data.own_files import OwnFile
from macronets.data.places import embedded_file, is_offline, local_file
from macronets.data.quality import cautions, defect
from macronets.data.reader.read import read_series
from macronets.data.state import holder
from macronets.data.store import load_series, parse_series, series_text
from macronets.data.vintages import read_vintages
from macronets.dates.periods import frequency, labels
from macronets.errors import InputError, in_shell
from macronets.files import StrPath

Origin = Literal["local", "embedded", "downloaded", "unavailable"]
NOT_DOWNLOADED = "not in the cache, and the run is offline"
_log = logging.getLogger("macronets")


@dataclass(frozen=True)
class Provenance:
    """A row of provenance.csv. A last column, `state`, hashes the source and the catalogue entry.

    Parameters
    ----------
    origin
        "local" for a file in `data_dir`, or else "embedded", "downloaded" or "unavailable".
    publisher, address, retrieved
        Where it came from and, for a download, when (UTC).
    first, last, observations
        Its span, and the number of its values.
    checksum
        The SHA-256 of the workflow's copy, `<series>.csv`.
    note
        Its warnings and remarks, or why it is unavailable.
    frequency
        Y, Q, M or D.
    """

    series: str
    origin: Origin
    publisher: str = ""
    address: str = ""
    first: str = ""
    last: str = ""
    checksum: str = ""
    note: str = ""
    description: str = ""
    frequency: str = ""
    observations: int = 0
    retrieved: str = ""


@dataclass(frozen=True)
class Found:
    """A series, empty if it is unavailable, with where it came from and what to beware of."""

    series: pd.Series | pd.DataFrame
    provenance: Provenance
    cautions: tuple[str, ...] = ()


def _found(
    name: str,
    series: pd.Series | pd.DataFrame,
    origin: Origin,
    publisher: str,
    address: str,
    retrieved: str = "",
) -> Found:
    entry = catalogue().get(name)
    series = series.loc[series.first_valid_index() : series.last_valid_index()].rename_axis(None)
    series.name = name
    warnings = cautions(series, entry, retrieved)
    # The catalogue's note is about its own sources, and a user's file may be any other.
    notes = [entry.note] if entry and entry.note and origin != "local" else []
    provenance = Provenance(
        series=name,
        origin=origin,
        publisher=publisher,
        address=address,
        first=str(series.index[0]),
        last=str(series.index[-1]),
        checksum=checksum(series_text(series)),
        note="; ".join(warnings + notes),
        description=entry.description if entry else "",
        frequency=frequency(series.index),
        observations=len(series.dropna(how="all")),
        retrieved=retrieved,
    )
    return Found(series, provenance, tuple(warnings))


def _local(name: str, path: Path) -> Found:
    entry = catalogue().get(name)
    try:
        series = read_vintages(path) if entry and entry.vintages else read_series(path)
    except InputError as error:
        advice = f". Give options to `macronets read`, and save its output as {name}.csv"
        cause = in_shell(error)
        raise InputError(cause, advice if " --" in cause else "") from error
    if entry and (fault := defect(series, entry)):
        raise InputError(f"{path} {fault}")
    # The folder is left out so that the record is the same on every machine.
    found = _found(name, series, "local", "supplied by the user", f"data_dir/{path.name}")
    return _credited(found)


def _in_own_file(name: str, file: OwnFile) -> Found:
    series = file.read()
    heading = str(series.name)
    found = _found(name, series, "local", "supplied by the user", Path(file.path).name)
    return replace(found, provenance=replace(found.provenance, description=heading))


def _credited(found: Found) -> Found:
    """With the publisher and address of the known copy that has exactly these values, if any."""
    record = found.provenance
    copy = known_copies().get(record.checksum)
    if copy is None:
        return found
    note = "; ".join(filter(None, [record.note, copy.note]))
    record = replace(record, publisher=copy.publisher, address=copy.address, note=note)
    return replace(found, provenance=record)


def _downloaded(name: str, download: Download) -> Found:
    series = parse_series(download.csv, name)
    record = download.publisher, download.address, download.retrieved
    return _found(name, series, "downloaded", *record)


def _unavailable(entry: Entry, reason: str) -> Found:
    index = pd.PeriodIndex([], freq=entry.frequency)
    empty = pd.DataFrame(index=index) if entry.vintages else pd.Series([], index, dtype=float)
    empty.name = entry.name
    preferred = entry.sources[0] if entry.sources else None
    provenance = Provenance(
        series=entry.name,
        origin="unavailable",
        publisher=preferred.publisher if preferred else entry.publisher,
        address=preferred.address if preferred else "",
        note=reason,
        description=entry.description,
        frequency=entry.frequency,
    )
    return Found(empty, provenance)


def _vintage(entry: Entry, table: Found) -> Found:
    """The column of a table of vintages that `entry` describes."""
    record = table.provenance
    if table.series.empty:
        return _unavailable(entry, record.note)
    if entry.vintage not in labels(table.series.columns):
        return _unavailable(entry, f"{record.address} has no vintage {entry.vintage}")
    address = f"{record.address}, vintage {entry.vintage}"
    series = table.series[pd.Period(entry.vintage)]
    return _found(entry.name, series, record.origin, record.publisher, address, record.retrieved)


def _at_hand(name: str, data_dir: StrPath | None, cache_dir: StrPath | None) -> Found:
    if path := local_file(name, data_dir):
        return _local(name, path)
    entry = entry_of(name)
    if path := embedded_file(name):
        address = f"embedded from {entry.embedded_from}"
        return _found(name, load_series(path), "embedded", entry.publisher, address)
    if download := read_cached(entry, cache_dir):
        return _downloaded(name, download)
    if not entry.sources:
        return _unavailable(entry, "no provider serves it, so it must be in data_dir")
    if (path := cache_file(name, cache_dir)).exists():
        _log.warning("%s is damaged or from another source, and is not used", path)
    return _unavailable(entry, NOT_DOWNLOADED)


def causes(entry: Entry, failure: str) -> str:
    """Why sources failed, by provider and not by id, so that series can share a line."""
    tables = [catalogue()[entry.vintage_of]] if entry.vintage_of else []
    for source in (source for one in (entry, *tables) for source in one.sources):
        failure = failure.replace(f"{source.key}: ", f"{source.provider}: ")
    return "; ".join(dict.fromkeys(failure.split("; ")))


def by_remark(remarks: dict[str, str]) -> str:
    """A line for each distinct remark, after the series that share it."""
    names = defaultdict(list)
    for name, remark in remarks.items():
        names[remark].append(name)
    return "".join(f"\n  {', '.join(group)}: {remark}" for remark, group in names.items())


def _download(wanted: list[Found], cache_dir: StrPath | None) -> dict[str, Found]:
    """What downloading changes about `wanted`. A copy that cannot be renewed stays."""
    from macronets.data.download import download_all  # an offline run need not load requests

    entries = [entry_of(old.provenance.series) for old in wanted]
    found, troubles, passed = {}, [], {}
    for old, entry, outcome in zip(wanted, entries, download_all(entries, cache_dir), strict=True):
        if outcome.download:
            found[entry.name] = _downloaded(entry.name, outcome.download)
            if outcome.failure:
                passed[entry.name] = causes(entry, outcome.failure)
            try:
                write_cached(entry.name, outcome.download, cache_dir)
            except InputError as error:
                troubles.append(str(error))
        elif old.series.empty:
            found[entry.name] = _unavailable(entry, outcome.failure)
        else:
            troubles.append(f"{entry.name} keeps its cached copy: {outcome.failure}")
    for trouble in dict.fromkeys(troubles):
        _log.warning("%s", trouble)
    if passed:
        _log.warning("A source failed, and another serves these series:%s", by_remark(passed))
    return found


def find_all(
    names: Iterable[str],
    data_dir: StrPath | None = None,
    offline: bool = False,
    cache_dir: StrPath | None = None,
    refresh: bool = False,
    *,
    files: Mapping[str, OwnFile] | None = None,
) -> dict[str, Found]:
    """`find_series` for each name, with the downloads made together.

    A name among `files` is read from its file.
    """
    names = list(names)
    own_files = {name: file for name, file in (files or {}).items() if name in names}

    def look_up(asked: Iterable[str]) -> dict[str, Found]:
        found = {name: _at_hand(name, data_dir, cache_dir) for name in dict.fromkeys(asked)}
        renewed = ("unavailable", "downloaded") if refresh else ("unavailable",)
        wanted = [
            one
            for name, one in found.items()
            if one.provenance.origin in renewed and entry_of(name).sources
        ]
        if wanted and not offline and not is_offline():
            found |= _download(wanted, cache_dir)
        return found

    holders = {name: holder(name, data_dir) for name in names if name not in own_files}
    held = look_up(holders.values())
    found = {
        name: held[name] if table == name else _vintage(entry_of(name), held[table])
        for name, table in holders.items()
    }
    # A vintage that its table cannot supply may have sources of its own.
    lacking = [
        name for name, table in holders.items() if table != name and found[name].series.empty
    ]
    for name, own in look_up(name for name in lacking if entry_of(name).sources).items():
        if not own.series.empty:
            cause = causes(entry_of(name), found[name].provenance.note)
            _log.warning("%s is not from %s: %s", name, holders[name], cause)
        notes = dict.fromkeys([found[name].provenance.note, own.provenance.note])
        found[name] = _unavailable(entry_of(name), "; ".join(notes)) if own.series.empty else own
    return found | {name: _in_own_file(name, file) for name, file in own_files.items()}


def find_series(
    name: str,
    data_dir: StrPath | None = None,
    offline: bool = False,
    cache_dir: StrPath | None = None,
    refresh: bool = False,
) -> Found:
    """A series of the catalogue or of `data_dir`, and its provenance.

    Parameters
    ----------
    name
        A name in config/series.yaml, or that of a file in `data_dir` without its suffix.
    data_dir
        A folder whose files come before all other sources.
    offline
        Open no connection. MACRONETS_OFFLINE=1 does the same.
    cache_dir
        Where downloads are kept. The default is MACRONETS_CACHE_DIR or the user's cache folder.
    refresh
        Download even if the cache has a copy, which is kept if that fails.

    Returns
    -------
    Found
        Its series is empty if no source has it, and its provenance then says why. For a table of
        vintages it is a DataFrame, as `read_vintages` gives.
    """
    return find_all([name], data_dir, offline, cache_dir, refresh)[name]
