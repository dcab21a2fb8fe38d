"""Hashes of the library code that a module depends on.

Neither Snakemake nor numba's cache notices an edit to an imported module, so both are keyed by
these. Imports are followed statically, including those inside functions.
"""

import hashlib
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

_IMPORT = r"(?m)^\s*(?:from ({0}[\w.]*) import (\([^)]*\)|.*)|import ({0}[\w.]*))"


@cache
def _folder(package: str) -> Path:
    spec = find_spec(package)
    return Path(next(iter((spec and spec.submodule_search_locations) or [package])))


def _path(module: str) -> Path:
    package, *rest = module.split(".")
    return _folder(package).joinpath(*rest).with_suffix(".py")


@cache
def _source(module: str) -> str:
    return _path(module).read_text(encoding="utf-8")


@cache
def _imports(module: str) -> frozenset[str]:
    # Packages are passed over: their __init__ files only name what other modules define.
    named, ours = set(), f"(?:macronets|{module.split('.')[0]})"
    for parent, names, plain in re.findall(_IMPORT.format(ours), _source(module)):
        named |= {parent or plain, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))}
    return frozenset(name for name in named if _path(name).is_file())


def dependencies(*modules: str) -> list[str]:
    """The modules, and all of the package that they import directly or through others."""
    found: set[str] = set()
    waiting = set(modules)
    while waiting:
        found |= waiting
        waiting = {name for module in waiting for name in _imports(module)} - found
    return sorted(found)


@cache
def fingerprint(*modules: str) -> str:
    """A short hash of the source of `dependencies(*modules)`."""
    digest = hashlib.blake2b(digest_size=8)
    for module in dependencies(*modules):
        digest.update(f"{module}\0{_source(module)}\0".encode())
    return digest.hexdigest()
