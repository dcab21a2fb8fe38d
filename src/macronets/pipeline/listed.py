"""The entries of a paper's list of series: codes, names in the catalogue, and files.

The Snakefile imports this. It reads a file only if a list names one.
"""

import re
import unicodedata
from collections.abc import Container, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple, Self

from pydantic import Field, model_validator

from macronets.data.catalogue import catalogue
from macronets.data.own_files import OwnFile
from macronets.data.places import local_file
from macronets.errors import ConfigError
from macronets.replication.settings import Section

_NAME = re.compile(r"\w[\w-]*")
_LONGEST_KEY = 40


class Source(Section):
    """Where a series comes from."""

    file: str | None = Field(None, description="A file, in any format that the reader knows.")
    series: str | None = Field(
        None, description="One of the file's series. Without a file, a name in the catalogue."
    )
    label: str | None = Field(None, min_length=1, description="Its name in tables and figures.")
    read: dict[str, Any] = Field(default_factory=dict, description="The reader's options.")

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, given: Any) -> Any:
        if not isinstance(given, str):
            return given
        return {"series": given} if _NAME.fullmatch(given) else {"file": given}

    @model_validator(mode="after")
    def _names_something(self) -> Self:
        if not (self.file or self.series):
            raise ValueError("it needs a file or a series")
        return self

    def anchored(self) -> Self:
        """With its file's full path."""
        if not self.file:
            return self
        return self.model_copy(update={"file": str(Path(self.file).expanduser().absolute())})


class Listed(Source):
    """An entry of the list."""

    exog: Source | None = Field(None, description="Its predictor, if the design has one.")

    def anchored(self) -> Self:
        exog = self.exog and self.exog.anchored()
        return super().anchored().model_copy(update={"exog": exog})


class Located(NamedTuple):
    """A series' name in the run's data, and its name for a reader."""

    name: str
    label: str


class Shelf:
    """The series that a run's lists name. Each file's series gets one name in the run's data."""

    def __init__(self, data_dir: str | None) -> None:
        self.data_dir = data_dir
        self.files: dict[str, OwnFile] = {}
        self._located: list[tuple[OwnFile, Located]] = []

    def locate(self, source: Source, key: str) -> Located:
        """`key` is the config's, for errors."""
        if source.file:
            found = self._in_file(source, key)
        else:
            found = self._by_name(str(source.series), key)
        return found._replace(label=source.label or found.label)

    def _by_name(self, name: str, key: str) -> Located:
        if name in catalogue():
            return Located(name, catalogue()[name].description)
        if _NAME.fullmatch(name) and local_file(name, self.data_dir):
            return Located(name, name)
        near = get_close_matches(name.lower(), catalogue(), 2)
        hint = f" (did you mean {' or '.join(near)}?)" if near else ""
        raise ConfigError(
            f"config key {key}: {name} is not in config/series.yaml{hint}, nor a file in data_dir. "
            "Give the path of a file"
        )

    def _in_file(self, source: Source, key: str) -> Located:
        file = OwnFile(str(source.anchored().file), source.series, source.read)
        for known, located in self._located:
            if known == file:
                return located
        if not Path(file.path).is_file():
            raise ConfigError(f"config key {key}: there is no file {source.file}")
        label = str(file.read().name)
        # Two downloads often give their one column the same heading.
        if any(label == located.label for _, located in self._located):
            label = f"{label} ({Path(file.path).name})"
        name = distinct(slug(label), self._taken(label))
        self.files[name] = file
        self._located.append((file, Located(name, label)))
        return Located(name, label)

    def _taken(self, label: str) -> set[str]:
        """Names that the run's data could hold for another series."""
        in_data_dir = [slug(label)] if local_file(slug(label), self.data_dir) else []
        return {*catalogue(), *self.files, *in_data_dir, "provenance"}


def slug(label: str) -> str:
    """Lower-case letters, digits and underscores, starting with a letter."""
    plain = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode()
    words = re.sub(r"[^a-z0-9]+", "_", plain.lower())[:_LONGEST_KEY].strip("_")
    return words if words[:1].isalpha() else f"series_{words}".rstrip("_")


def distinct(name: str, taken: Container[str]) -> str:
    """The name, with a number after it if it is taken."""
    candidates = (f"{name}_{number}" for number in range(2, 10_000))
    return next(free for free in (name, *candidates) if free not in taken)


def value_at(section: Mapping[str, Any], key: str) -> Any:
    """The value of a dotted key, or None if it has none."""
    value: Any = section
    for part in key.split("."):
        value = value.get(part) if isinstance(value, Mapping) else None
    return value


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """From dotted keys to sections within sections."""
    result: dict[str, Any] = {}
    for key, value in values.items():
        *parents, last = key.split(".")
        section = result
        for part in parents:
            section = section.setdefault(part, {})
        section[last] = value
    return result
