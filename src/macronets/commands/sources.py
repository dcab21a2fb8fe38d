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


def _save(name: str, download: Download, folder: Path) -> str:
    path = folder / f"{name}.csv"
    try:
        same = path.is_file() and path.read_bytes() == download.csv.encode()
        status = "unchanged" if same else "updated" if path.exists() else "new"
        write_text(path, download.csv)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    return status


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
        embedded = [entry.name for entry in entries if embedded_file(entry.name)]
        if series and embedded:
            raise InputError(
                f"the embedded copy of {', '.join(embedded)} comes before the cache: "
                "add --to DIR, and run the workflow with data_dir=DIR"
            )
        entries = [entry for entry in entries if entry.name not in embedded]

    good = 0
    for entry, outcome in zip(entries, download_all(entries, cache_dir), strict=True):
        old, new = read_cached(entry, cache_dir), outcome.download
        if new is None:
            status, detail = "kept" if old else "unavailable", outcome.failure
        else:
            write_cached(entry.name, new, cache_dir)
            status = "new" if old is None else "unchanged" if old.csv == new.csv else "updated"
            if to is not None:
                status = _save(entry.name, new, to)
            detail = "; ".join(filter(None, [_describe(entry, new), outcome.failure]))
            good += 1
        typer.echo(f"{status:<12}{entry.name:<18} {detail}")
    folder = to or cache_file("", cache_dir).parent
    typer.echo(f"{good} of {len(entries)} series downloaded into {folder}.")
    if good < len(entries):
        raise typer.Exit(1)
