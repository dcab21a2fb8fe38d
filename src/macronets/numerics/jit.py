"""The decorators that compile kernels, with a disk cache that cannot go stale."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, Self, TypeVar, cast

import numba
from llvmlite import binding
from numba.core.codegen import get_host_cpu_features
from platformdirs import user_cache_path

from macronets.fingerprint import fingerprint
from macronets.seeds import digest

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordering sums lets LLVM vectorise them. NaN and infinity keep their meaning.
_OPTIONS = {
    "fastmath": {"reassoc", "contract", "nsz", "arcp"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,  # it takes time to compile, and no kernel is called by its address
}


@cache
def _processor() -> str:
    """The processor that numba compiles for, and a hash of its instruction sets."""
    name = numba.config.CPU_NAME or binding.get_host_cpu_name()
    features = numba.config.CPU_FEATURES
    return f"{name}-{digest(get_host_cpu_features() if features is None else features)[:8]}"


class Locator:
    """Tells numba to keep a kernel under a hash of its module and of all that this imports.

    numba's own check sees only the file that holds a kernel, and not those of the kernels it calls.
    Each processor has its own folder: nodes that shared one could overwrite each other's code.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("macronets") / "kernels"
        self._stamp = fingerprint(function.__module__)
        self._folder = Path(root, _processor(), f"{self._stamp}-{numba.__version__}")
        self._line = function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> Self:
        return cls(function)

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._stamp

    def get_disambiguator(self) -> str:
        return str(self._line)

    def writable(self) -> bool:
        with suppress(OSError):
            self.ensure_cache_path()
        return os.access(self._folder, os.W_OK)


def _cached(function: Function, **options: Any) -> Function:
    if not function.__module__.startswith("macronets.") or not Locator(function).writable():
        return cast(Function, numba.njit(nogil=True, **options)(function))
    default = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.Locator"
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **options)(function))
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = default


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk."""
    return _cached(function, **_OPTIONS)


def inlined(function: Function) -> Function:
    """Paste the function into each kernel that calls it.

    This is for scalar functions in loops that must vectorise, and for algorithms that take
    kernels as arguments, which numba could not cache otherwise.
    """
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))
