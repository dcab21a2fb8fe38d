"""Bring the workflow's folder of series up to date, touching only what has changed."""

import csv
import io
import logging
from collections.abc import Container, Iterable, Mapping
from dataclasses import astuple, fields, replace
from pathlib import Path

from macronets.data.catalogue import catalogue
from macronets.data.own_files import OwnFile
from macronets.data.places import LOCAL_SUFFIXES, require_apart
from macronets.data.quality import cautions
from macronets.data.sources import NOT_DOWNLOADED, Found, Provenance, by_remark, causes, find_all
from macronets.data.state import source_state
from macronets.data.store import series_text
from macronets.errors import InputError
from macronets.files import StrPath, write_text

_log = logging.getLogger("macronets")
_REMEDY = "Run `macronets refresh` with a network, or put <series>.csv in data_dir."
_NOT_TRIED_AGAIN = "its download failed in an earlier run"


def _write_if_changed(path: Path, text: str) -> None:
    if not path.is_file() or path.read_bytes() != text.encode():
        write_text(path, text)


def _reason(found: Found) -> str:
    return causes(catalogue()[found.provenance.series], found.provenance.note)


def _warn_of_strays(data_dir: Path, names: Iterable[str]) -> None:
    """A misnamed file would otherwise be passed over in silence."""
    known = {*catalogue(), *names, "provenance"}
    files = (path.name.partition(".") for path in sorted(data_dir.glob("[!.]*")))
    strays = [
        stem + dot + suffix
        for stem, dot, suffix in files
        if (stem.lower() in known or f".{suffix}".lower().endswith(LOCAL_SUFFIXES))
        and not (stem in known and f".{suffix}" in LOCAL_SUFFIXES)
    ]
    if strays:
        _log.warning(
            "Files in data_dir that are not <series>.csv are unused: %s", ", ".join(strays)
        )


def _as_stranger(found: Found, label: str) -> Found:
    """Without the description and the expected span of the series that its file is named after."""
    own = [] if found.series.empty else cautions(found.series, None)
    provenance = replace(found.provenance, description=label, note="; ".join(own))
    return Found(found.series, provenance, tuple(own))


def _as_left(found: Found, offline: bool) -> Found:
    """A series that was looked up without a download, with the true reason if it is missing."""
    if offline:
        return found
    note = found.provenance.note.replace(NOT_DOWNLOADED, _NOT_TRIED_AGAIN)
    return replace(found, provenance=replace(found.provenance, note=note))


def sync(
    names: Iterable[str],
    folder: StrPath,
    *,
    data_dir: StrPath | None,
    cache_dir: StrPath | None,
    offline: bool,
    require_all: bool,
    optional: Iterable[str] = (),
    refresh: bool = False,
    only: Container[str] | None = None,
    files: Mapping[str, OwnFile] | None = None,
    strangers: Mapping[str, str] | None = None,
) -> None:
    """Write `<folder>/<name>.csv` for each name, and `<folder>/provenance.csv`.

    An unavailable series gets the header alone; under `require_all` it is an `InputError` and
    nothing is written. Series that are `optional` as well bring no error and no warning.
    The `state` column of provenance.csv is `source_state` after any download.
    With `only`, the other series are described in provenance.csv, and not downloaded or written.
    `files` are a user's own, by name. `strangers` has a label for each name whose file in
    `data_dir` holds another series, to take the place of the catalogue's description.
    """
    files = files or {}
    strangers = strangers or {}
    target = Path(folder)
    if data_dir:
        require_apart(data_dir, target)
    asked = sorted(set(names))
    due = [name for name in asked if only is None or name in only]
    found = find_all(due, data_dir, offline, cache_dir, refresh, files=files)
    rest = [name for name in asked if name not in found]
    others = find_all(rest, data_dir, True, cache_dir, files=files)
    found |= {name: _as_left(one, offline) for name, one in others.items()}
    found = {name: found[name] for name in asked}
    for name in found.keys() & strangers.keys():
        found[name] = _as_stranger(found[name], strangers[name])
    if data_dir:
        _warn_of_strays(Path(data_dir).expanduser(), found)

    needed = sorted(set(found) - set(optional))
    if lacking := {name: _reason(found[name]) for name in needed if found[name].series.empty}:
        summary = f"{len(lacking)} of {len(needed)} series cannot be had"
        details = f"{by_remark(lacking)}\n  {_REMEDY}"
        if require_all:
            raise InputError(f"require_all_data is set, and {summary}:{details}")
        _log.warning(
            "%s. They are unavailable, and the results leave them out:%s", summary, details
        )
    if doubts := {name: "; ".join(one.cautions) for name, one in found.items() if one.cautions}:
        _log.warning("These series are used as they are:%s", by_remark(doubts))

    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    writer.writerow([*(field.name for field in fields(Provenance)), "state"])
    for name, one in found.items():
        if name in due:
            _write_if_changed(target / f"{name}.csv", series_text(one.series))
        state = files[name].state() if name in files else source_state(name, data_dir, cache_dir)
        writer.writerow([*astuple(one.provenance), state])
    # Last, so that an interrupted run does not pass for a finished one.
    _write_if_changed(target / "provenance.csv", table.getvalue())
