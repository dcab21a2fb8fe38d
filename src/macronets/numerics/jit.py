"""The decorators that compile kernels, with a disk cache that cannot go stale."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from inspect import unwrap
from pathlib import Path
from typing import Any, Self, TypeVar, cast

import numba
from llvmlite import binding
from numba.core.codegen import get_host_cpu_features
from numba.extending import overload
from platformdirs import user_cache_path

from macronets.fingerprint import text_fingerprint
from macronets.seeds import digest

# Any later numba compiles the same kernels in its own way, in about twice the time.
LEAN = numba.version_info.short <= (0, 68) and not os.environ.get("MACRONETS_PLAIN_NUMBA")
if LEAN:
    from macronets.numerics import compiler

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordering sums lets LLVM vectorise them. NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {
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
        self._stamp = text_fingerprint(function.__module__)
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


def is_compiled(function: Callable[..., Any]) -> bool:
    """Whether the machine code of a kernel that Python calls is on disk."""
    folder = Path(Locator(unwrap(function)).get_cache_path())
    return any(folder.glob(f"*.{function.__name__}-*.nbi"))


def _dispatcher(function: Callable[..., Any]) -> Any:
    options = _OPTIONS | {"nogil": True} | ({"pipeline_class": compiler.Compiler} if LEAN else {})
    if not function.__module__.startswith("macronets.") or not Locator(function).writable():
        return numba.njit(**options)(function)
    default = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.Locator"
    try:
        return numba.njit(cache=True, **options)(function)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = default


def _compiled(function: Function, options: dict[str, Any]) -> Function:
    dispatcher = cache(lambda: _dispatcher(function))

    @wraps(function)
    def call(*arguments: Any) -> Any:
        return dispatcher()(*arguments)

    if LEAN:
        compiler.link(call, function, options)
    else:
        overload(call, jit_options=options, strict=False)(lambda *kinds: function)
    return cast(Function, call)


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk.

    A kernel takes its arguments by position, and may take other kernels. It works on elements,
    rows and slices, never on whole arrays. It uses no comprehension, and no negative index.
    """
    return _compiled(function, _OPTIONS)


def inlined(function: Function) -> Function:
    """A kernel that is pasted into its callers: for a few operations inside a hot loop."""
    return _compiled(function, _OPTIONS | {"forceinline": True})
