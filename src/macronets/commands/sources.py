"""The commands that talk to the data providers."""

from pathlib import Path
from typing import Annotated

import typer

from macronets.data.cache import Download, cache_file, read_cached, write_cached
from macronets.data.catalogue import Entry, catalogue, entry_of
from macronets.data.places import embedded_file
from macronets.errors import InputError
from macronets.files import write_text

Names = Annotated[
    list[str] | None,
    typer.Argument(help="Names in config/series.yaml. The default is all."),
]


def _downloadable(names: list[str] | None) -> list[Entry]:
    if not names:
        return [entry for entry in catalogue().values() if entry.sources]
    tables = (entry_of(name).vintage_of for name in names)
    entries = [entry_of(name) for name in dict.fromkeys([*filter(None, tables), *names])]
    entries = [entry for entry in entries if entry.sources or not entry.vintage_of]
    if unserved := [entry.name for entry in entries if not entry.sources]:
        raise InputError(f"no provider serves {', '.join(unserved)}")
    return entries


def _describe(entry: Entry, download: Download) -> str:
    from macronets.data.quality import cautions
    from macronets.data.store import parse_series

    series = parse_series(download.csv, entry.name)
    return "; ".join(
        [f"{series.index[0]} to {series.index[-1]}", *cautions(series, entry, download.retrieved)]
    )


def _status(old: object, new: object) -> str:
    if old is None:
        return "new"
    return "unchanged" if old == new else "updated"


def _save(name: str, download: Download, folder: Path) -> str:
    path = folder / f"{name}.csv"
    try:
        old = path.read_bytes() if path.is_file() else None
        write_text(path, download.csv)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    return _status(old, download.csv.encode())


def _keep(entry: Entry, download: Download, cache_dir: Path | None, folder: Path | None) -> str:
    """Put a download in the cache and in any `folder`, and say how it compares with the last."""
    old = read_cached(entry, cache_dir)
    write_cached(entry.name, download, cache_dir)
    if folder is not None:
        return _save(entry.name, download, folder)
    return _status(old.csv if old else None, download.csv)


def _not_embedded(entries: list[Entry], named: bool) -> list[Entry]:
    """The entries for which the workflow would look in the cache."""
    embedded = [entry.name for entry in entries if embedded_file(entry.name)]
    if named and embedded:
        raise InputError(
            f"the embedded copy of {', '.join(embedded)} comes before the cache: "
            "add --to DIR, and run the workflow with data_dir=DIR"
        )
    return [entry for entry in entries if entry.name not in embedded]


def check_sources(series: Names = None) -> None:
    """Ask the providers for every id in the catalogue, and check each reply.

    Nothing is saved. The exit status is 1 if a source fails.
    """
    from macronets.data.download import try_sources

    pairs = [(entry, source) for entry in _downloadable(series) for source in entry.sources]
    outcomes = try_sources(pairs)
    width = max(len(source.key) for _, source in pairs)
    for (entry, source), outcome in zip(pairs, outcomes, strict=True):
        status = "ok" if outcome.download else "FAILED"
        detail = _describe(entry, outcome.download) if outcome.download else outcome.failure
        typer.echo(f"{status:<7}{entry.name:<18} {source.key:<{width}}  {detail}")
    good = sum(outcome.download is not None for outcome in outcomes)
    typer.echo(f"{good} of {len(pairs)} sources gave a usable reply.")
    if good < len(pairs):
        raise typer.Exit(1)


def refresh(
    series: Names = None,
    cache_dir: Annotated[
        Path | None, typer.Option(help="The workflow's cache_dir, if you set one.")
    ] = None,
    to: Annotated[
        Path | None,
        typer.Option(help="Also write SERIES.csv here, for use as data_dir. Takes US series too."),
    ] = None,
) -> None:
    """Download series anew into the cache. The next run redoes only what depends on a change.

    A series that fails keeps its cached copy, and the exit status is then 1.
    """
    from macronets.data.download import download_all

    entries = _downloadable(series)
    if to is None:
        entries = _not_embedded(entries, named=bool(series))

    good = 0
    for entry, outcome in zip(entries, download_all(entries, cache_dir), strict=True):
        if outcome.download is None:
            status = "kept" if read_cached(entry, cache_dir) else "unavailable"
            detail = outcome.failure
        else:
            status = _keep(entry, outcome.download, cache_dir, to)
            detail = "; ".join(filter(None, [_describe(entry, outcome.download), outcome.failure]))
            good += 1
        typer.echo(f"{status:<12}{entry.name:<18} {detail}")
    folder = to or cache_file("", cache_dir).parent
    typer.echo(f"{good} of {len(entries)} series downloaded into {folder}.")
    if good < len(entries):
        raise typer.Exit(1)
