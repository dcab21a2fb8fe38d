"""Where numba keeps compiled kernels, so that what it loads is neither stale nor damaged.

numba notices an edit only to the file that holds a kernel, and runs whatever bytes it finds. So
each signature of a kernel has a folder of its own, under a hash of all the code that the kernel's
module imports, and numba is shown that folder only while its files match their checksum.
"""

import hashlib
import os
import shutil
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, ClassVar

import numba
from platformdirs import user_cache_path

from macronets.fingerprint import text_fingerprint
from macronets.numerics.vectors import processor
from macronets.seeds import digest

_CHECKSUM = "checksum"
_LOCK = threading.Lock()


@cache
def _target() -> str:
    """A name for what numba compiles for. Nodes of a cluster may share a cache and differ in it."""
    name, features = processor()
    build = features, sys.implementation.cache_tag, numba.__version__, numba.config.BOUNDSCHECK
    return f"{name}-{digest(build)[:8]}"


def _folder(function: Callable[..., Any]) -> Path:
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("macronets") / "kernels"
    return Path(root, _target(), text_fingerprint(function.__module__))


def _checksum(entry: Path) -> bytes:
    """Of numba's index and machine code. It raises OSError if either is missing or unreadable."""
    index = sorted(entry.glob("*.nbi"))
    code = sorted(entry.glob("*.nbc"))
    if not (index and code):
        raise FileNotFoundError(entry)
    checksum = hashlib.sha256(entry.name.encode())
    for path in index + code:
        checksum.update(path.name.encode())
        checksum.update(path.read_bytes())
    return checksum.hexdigest().encode()


def _is_intact(entry: Path) -> bool:
    try:
        return (entry / _CHECKSUM).read_bytes() == _checksum(entry)
    except OSError:
        return False


def holds(function: Callable[..., Any]) -> bool:
    """Whether the kernel has entries, and none is damaged."""
    try:
        # An empty folder is all that an interrupted compilation leaves.
        entries = {path.parent for path in _folder(function).glob(f"{function.__name__}-*/*")}
    except OSError:
        return False
    return bool(entries) and all(map(_is_intact, entries))


def _empty(entry: Path) -> bool:
    """Make it an empty folder that can be written to; whether that succeeded."""
    for path in (entry.parent.parent, entry.parent, entry):  # a file may stand in the way
        with suppress(OSError):
            if not path.is_dir():
                path.unlink()
    with suppress(OSError):  # or its permissions may
        entry.chmod(entry.parent.stat().st_mode)
    shutil.rmtree(entry, ignore_errors=True)
    try:
        entry.mkdir(parents=True, exist_ok=True)
        return os.access(entry, os.W_OK) and not any(entry.iterdir())
    except OSError:
        return False


class Entry:
    """The folder of one signature of a kernel.

    It is also the cache locator that numba asks where to load and save.
    """

    _offered: ClassVar["Entry"]

    def __init__(self, function: Callable[..., Any], signature: tuple[Any, ...]) -> None:
        self._function = function
        self._path = _folder(function) / f"{function.__name__}-{digest(str(signature))[:8]}"
        self._usable = False

    def dispatcher(self, options: dict[str, Any]) -> Any:
        """numba's dispatcher, which loads this entry, replaces it, or does without a cache."""
        self._usable = _is_intact(self._path) or _empty(self._path)
        if not self._usable:
            return numba.njit(**options)(self._function)
        # numba takes a locator only through this setting, which it reads as it decorates a
        # function. It is put back so that other users of numba keep their own caches.
        with _LOCK:
            default = numba.config.CACHE_LOCATOR_CLASSES
            numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.Entry"
            Entry._offered = self
            try:
                return numba.njit(cache=True, **options)(self._function)
            finally:
                numba.config.CACHE_LOCATOR_CLASSES = default

    def seal(self) -> None:
        """Vouch for what numba has just saved. An entry that is left unsealed counts as damaged."""
        if self._usable and not _is_intact(self._path):
            with suppress(OSError):
                (self._path / _CHECKSUM).write_bytes(_checksum(self._path))

    # What numba asks of a locator.

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "Entry":
        return cls._offered

    def ensure_cache_path(self) -> None:
        self._path.mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(self._path)

    def get_source_stamp(self) -> str:
        return self._path.parent.name

    def get_disambiguator(self) -> str:
        return "0"
