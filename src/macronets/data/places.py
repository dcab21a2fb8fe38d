"""Where the files of a series are. The Snakefile imports this at every start: keep it light."""

import os
import re
from pathlib import Path

from platformdirs import user_cache_path

from macronets.errors import InputError
from macronets.files import StrPath
from macronets.offline import is_offline as is_offline

EMBEDDED = Path(__file__).parent / "series"
_PLAIN_SUFFIXES = (".csv", ".tsv", ".xlsx")
LOCAL_SUFFIXES = (*_PLAIN_SUFFIXES, ".xls", ".ods", ".dta", ".parquet", ".zip", ".csv.gz")


def _stem(name: str) -> str:
    if not re.fullmatch(r"\w[\w-]*", name):
        raise InputError(f"{name!r} is not a series name: use letters, digits, _ and -")
    return name


def embedded_file(name: str) -> Path | None:
    """The package's copy of the series, if it has one."""
    path = EMBEDDED / f"{_stem(name)}.csv"
    return path if path.is_file() else None


def local_file(name: str, data_dir: StrPath | None) -> Path | None:
    """The user's file of the series, if `data_dir` has one."""
    if not data_dir:
        return None
    folder = Path(data_dir).expanduser()
    if not folder.is_dir():
        fault = "is not a folder" if folder.exists() else "does not exist"
        raise InputError(f"data_dir {folder.absolute()} {fault}")
    if not os.access(folder, os.X_OK):
        raise InputError(f"data_dir {folder.absolute()} cannot be opened")
    # A broken link counts: passing over it would quietly use other data than the user meant.
    paths = (folder / f"{_stem(name)}{suffix}" for suffix in LOCAL_SUFFIXES)
    found = [path for path in paths if os.path.lexists(path)]
    # A plain file may well lie beside the original from which it was saved.
    found = [path for path in found if path.suffix in _PLAIN_SUFFIXES] or found
    if len(found) > 1:
        files = " and ".join(path.name for path in found)
        raise InputError(f"data_dir {folder} has both {files}: keep one")
    if found and not found[0].is_file():
        raise InputError(f"{found[0]} is not a file")
    return found[0] if found else None


def require_apart(data_dir: StrPath, copies: Path) -> None:
    """Refuse a `data_dir` that is the folder into which a run copies its series."""
    if Path(data_dir).expanduser().resolve() == copies.resolve():
        raise InputError(f"data_dir is {copies}, which the run writes: copy the files elsewhere")


def cache_folder(cache_dir: StrPath | None) -> Path:
    """`cache_dir`, or else MACRONETS_CACHE_DIR, or else the user's cache folder."""
    chosen = cache_dir or os.environ.get("MACRONETS_CACHE_DIR")
    return Path(chosen).expanduser() if chosen else user_cache_path("macronets") / "downloads"
