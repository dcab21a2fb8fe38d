"""Shorter imports for the processes that are ours alone: the commands and the workflow's steps."""

import atexit
import gc
import sys
from importlib import import_module
from types import ModuleType
from typing import Any


def collect_seldom() -> None:
    """Collecting garbage during imports and at exit would take a fifth of a short run."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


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
