"""Hashes of the library code that a module depends on.

Neither Snakemake nor numba's cache notices an edit to an imported module, so both are keyed by
these. Imports are followed statically, including those inside functions.
"""

import ast
import hashlib
import re
from collections.abc import Callable, Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

_IMPORT = r"(?m)^\s*(?:from ({0}[\w.]*) import (\([^)]*\)|.*)|import ({0}[\w.]*))"
_COMMENT = re.compile(r"#.*")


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
    code = _COMMENT.sub("", _source(module))
    for parent, names, plain in re.findall(_IMPORT.format(ours), code):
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


def _is_docstring(node: ast.AST) -> bool:
    """Whether it is a string that stands alone, as that of a function or of an attribute does."""
    value = node.value if isinstance(node, ast.Expr) else None
    return isinstance(value, ast.Constant) and isinstance(value.value, str)


def _drop_docstrings(node: ast.AST) -> None:
    # Only these fields hold statements, and passing over the expressions saves most of the time.
    for field in ("body", "orelse", "finalbody", "handlers", "cases"):
        block = getattr(node, field, None)
        if isinstance(block, list):
            block[:] = [statement for statement in block if not _is_docstring(statement)]
            for statement in block:
                _drop_docstrings(statement)


@cache
def syntax(source: str) -> str:
    """The code as Python reads it, without its comments, docstrings and layout."""
    tree = ast.parse(source)
    _drop_docstrings(tree)
    return ast.dump(tree, annotate_fields=False)


def _hash(modules: Iterable[str], form: Callable[[str], str]) -> str:
    digest = hashlib.blake2b(digest_size=8)
    for module in dependencies(*modules):
        digest.update(f"{module}\0{form(_source(module))}\0".encode())
    return digest.hexdigest()


@cache
def fingerprint(*modules: str) -> str:
    """A short hash of what `dependencies(*modules)` do. No comment or docstring changes it."""
    return _hash(modules, syntax)


@cache
def text_fingerprint(*modules: str) -> str:
    """A short hash of their text, which any edit changes. It parses nothing, and so is quicker."""
    return _hash(modules, str)
