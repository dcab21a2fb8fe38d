"""Less overhead for the processes that are ours alone: the commands and the workflow's steps."""

import atexit
import gc
import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any


def collect_seldom() -> None:
    """Collecting garbage during imports and at exit would take a fifth of a short run."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    bytes(1 << 24)  # once it has freed such a block, glibc keeps smaller ones for their next use


def on_one_stack(function: Callable[[], object]) -> None:
    """Call the function with room for all its frames.

    CPython keeps frames in chunks of 16 kB, and maps and unmaps one whenever a call crosses an end.
    Deep code such as numba's does that 200,000 times. A frame of just over half a megabyte gets a
    chunk of a whole one, and the frames below it use the rest.
    """

    def large() -> None:
        function()

    large.__code__ = large.__code__.replace(co_stacksize=1 << 16)
    large()


def import_sklearn() -> None:
    """Import scikit-learn without `scipy.stats`, which it names and our models never need.

    That is a quarter of all our imports. Whatever uses the package later still gets it.
    """
    name = "scipy.stats"
    if name in sys.modules:
        return
    placeholder = sys.modules[name] = ModuleType(name)

    def withdraw() -> None:
        if sys.modules.get(name) is placeholder:
            del sys.modules[name]

    def real(attribute: str) -> Any:
        withdraw()
        return getattr(import_module(name), attribute)

    vars(placeholder)["__getattr__"] = real
    try:
        import_module("sklearn.base")
    finally:
        withdraw()
