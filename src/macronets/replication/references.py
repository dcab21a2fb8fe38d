"""The text that names a user's model: "module:Name", "file.py:Name", or "module:Name(alpha=1)".

The Snakefile imports this, so it stays light until `build` is called.
"""

import ast
import hashlib
import re
import sys
from importlib import import_module
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from macronets.errors import InputError

_FORM = re.compile(r"(?P<module>[^()]+?):(?P<name>[^\W\d][\w.]*)\s*(?P<call>\(.*\))?", re.DOTALL)
_EXAMPLE = "such as sklearn.linear_model:Lasso(alpha=0.1) or mine.py:MyModel"


class Reference(NamedTuple):
    """`module` is a dotted name or the path of a file, and `call` the brackets, if any."""

    module: str
    name: str
    call: str

    @classmethod
    def parse(cls, text: str) -> "Reference":
        found = _FORM.fullmatch(text.strip())
        if not found:
            raise InputError(f"{text!r} is not module:Class, {_EXAMPLE}")
        reference = cls(found["module"], found["name"], found["call"] or "")
        reference.arguments()
        return reference

    def __str__(self) -> str:
        return f"{self.module}:{self.name}{self.call}"

    @property
    def is_file(self) -> bool:
        return self.module.endswith(".py")

    def arguments(self) -> tuple[list[Any], dict[str, Any]]:
        """Those in the brackets, by position and by keyword."""
        try:
            call = ast.parse(f"f{self.call or '()'}", mode="eval").body
            if not isinstance(call, ast.Call) or not isinstance(call.func, ast.Name):
                raise ValueError
            named = {str(given.arg): ast.literal_eval(given.value) for given in call.keywords}
            return [ast.literal_eval(value) for value in call.args], named
        except (SyntaxError, ValueError):
            raise InputError(
                f"the arguments of {self} must be plain values, such as alpha=0.1: for more, name "
                "a function of your own that returns the model"
            ) from None

    def anchored(self) -> "Reference":
        """With a module of the working folder as its full path, which any process can find."""
        if self.is_file:
            return self._replace(module=str(Path(self.module).expanduser().absolute()))
        path = _file_under(Path.cwd(), self.module.split("."))
        return self._replace(module=str(path)) if path else self

    def code(self) -> str:
        """A hash of the module's file, found without importing it."""
        path = Path(self.module) if self.is_file else _installed_file(self.module)
        if path is None or not path.is_file():
            return ""
        return hashlib.blake2b(path.read_bytes(), digest_size=8).hexdigest()

    def build(self) -> Any:
        """The model. A class or a function is called, and an instance is taken as it is."""
        found: Any = _load(Path(self.module)) if self.is_file else import_module(self.module)
        for name in self.name.split("."):
            if not hasattr(found, name):
                raise InputError(f"{self.module} has no {self.name}")
            found = getattr(found, name)
        is_model = not isinstance(found, type) and any(
            hasattr(found, m) for m in ("fit", "specify")
        )
        if is_model and not self.call:
            return found
        positional, named = self.arguments()
        return found(*positional, **named)


def _file_under(folder: Path, parts: list[str]) -> Path | None:
    stem = folder.joinpath(*parts)
    paths = (stem.with_name(f"{stem.name}.py"), stem / "__init__.py")
    return next((path for path in paths if path.is_file()), None)


def _installed_file(module: str) -> Path | None:
    top, *rest = module.split(".")
    spec = find_spec(top) if top.isidentifier() else None
    if spec is None or not rest:
        return Path(spec.origin) if spec and spec.origin else None
    folders = spec.submodule_search_locations or ()
    return next(filter(None, (_file_under(Path(folder), rest) for folder in folders)), None)


def _load(path: Path) -> ModuleType:
    """Import a file as Python would from its folder, so that it can import its neighbours."""
    if not path.is_file():
        raise InputError(f"there is no file {path}")
    stem = path.parent if path.name == "__init__.py" else path.with_suffix("")
    root = stem.parent
    while (root / "__init__.py").is_file():
        root = root.parent
    if str(root) not in sys.path:
        sys.path.append(str(root))
    name = ".".join(stem.relative_to(root).parts)
    if root != stem.parent:
        return import_module(name)
    # Under a name of our own, since the file's may be that of an installed module.
    name = f"_own_{hashlib.blake2b(str(path).encode(), digest_size=4).hexdigest()}"
    if name not in sys.modules:
        spec = spec_from_file_location(name, path)
        if spec is None or spec.loader is None:
            raise InputError(f"{path} cannot be imported")
        module = sys.modules[name] = module_from_spec(spec)
        try:
            spec.loader.exec_module(module)
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]
