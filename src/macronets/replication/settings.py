"""What typed settings are built from. The Snakefile imports this, so it stays light."""

import datetime
import difflib
import json
from collections.abc import Mapping
from typing import Annotated, Any, Self, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
)

from macronets.errors import ConfigError

T = TypeVar("T")
_LONGEST_VALUES = 90  # characters that a difference may take in a table's note


def _distinct(items: list[T]) -> list[T]:
    if repeated := [item for at, item in enumerate(items) if item in items[:at]]:
        raise ValueError(f"{repeated[0]} is listed twice")
    return items


Distinct = Annotated[
    list[T], AfterValidator(_distinct), Field(json_schema_extra={"uniqueItems": True})
]
SeriesName = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")]
Year = Annotated[str, Field(pattern=r"^[0-9]{4}$")]
Quarter = Annotated[str, Field(pattern=r"^[0-9]{4}Q[1-4]$")]
Month = Annotated[str, Field(pattern=r"^[0-9]{4}-(0[1-9]|1[0-2])$")]


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`base` with `changes` laid over it at every depth, as Snakemake merges config files."""
    result = dict(base)
    for key, value in changes.items():
        both = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        result[key] = merged(base[key], value) if both else value
    return result


def differences(main: Mapping[str, Any], other: Mapping[str, Any], path: str = "") -> list[str]:
    """Each key whose values differ, as in "thick.max_iter is 3, not 100"."""
    found = []
    for key in {**main, **other}:
        old = main.get(key)
        new = other.get(key)
        if isinstance(old, Mapping) and isinstance(new, Mapping) and old.keys() == new.keys():
            found += differences(old, new, f"{path}{key}.")
        elif old != new:
            values = f"is {json.dumps(new)}, not {json.dumps(old)}".replace('"', "")
            found.append(f"{path}{key} {values if len(values) <= _LONGEST_VALUES else 'differs'}")
    return found


def _kinds(annotation: Any) -> list[Any]:
    return [annotation, *(kind for part in get_args(annotation) for kind in _kinds(part))]


class Section(BaseModel):
    """A group of config keys. A validator's ValueError is shown after the section's key."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )

    @field_validator("*", mode="before")
    @classmethod
    def _as_meant(cls, value: Any, info: ValidationInfo) -> Any:
        """Undo what YAML guesses, and what `--config` turns into text."""
        annotation = cls.model_fields[str(info.field_name)].annotation
        if isinstance(value, str) and value.lower() in ("null", "none"):
            return None if type(None) in get_args(annotation) else value
        if isinstance(value, bool) and not any(k is bool or k is value for k in _kinds(annotation)):
            raise ValueError(f"it cannot be {str(value).lower()}")
        return str(value) if isinstance(value, datetime.date) else value

    @classmethod
    def checked(cls, values: Any, *path: str) -> Self:
        """The section that stands under `path`, or a ConfigError that names each bad key."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            faults = sorted({cls._explain(fault, path) for fault in error.errors()})
            raise ConfigError("; ".join(faults)) from None

    def changed(self, changes: Mapping[str, Any], *path: str) -> Self:
        """A checked copy with `changes` laid over it at every depth."""
        return self.checked(merged(self.model_dump(), changes), *path) if changes else self

    @classmethod
    def _explain(cls, fault: Mapping[str, Any], path: tuple[str, ...]) -> str:
        key = ".".join(map(str, (*path, *fault["loc"])))
        if fault["type"] == "extra_forbidden":
            section = cls
            for name in (part for part in fault["loc"][:-1] if part in section.model_fields):
                kinds = _kinds(section.model_fields[name].annotation)
                section = next((k for k in kinds if hasattr(k, "model_fields")), section)
            known = list(section.model_fields)
            near = difflib.get_close_matches(str(fault["loc"][-1]), known, 1)
            hint = f"did you mean {near[0]}?" if near else f"the keys here are {', '.join(known)}"
            return f"unknown config key {key} ({hint})"
        if fault["type"] == "missing":
            return f"config key {key} is missing"
        if fault["type"] == "value_error":
            return f"config key {key}: {fault['ctx']['error']}"
        if fault["type"] == "model_type":
            return f"config key {key}: it should hold keys and values, not {fault['input']!r}"
        return f"config key {key}: {fault['msg'].replace('Input', 'it')}, not {fault['input']!r}"
