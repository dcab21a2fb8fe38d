"""The workflow's settings, checked against workflow/schemas before any job runs."""

import difflib
import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError

from macronets.errors import ConfigError
from macronets.locations import workflow_root
from macronets.replication.plan import PAPERS

Config = dict[str, Any]

_WORDS = {"true": True, "false": False, "null": None, "none": None}


def _read(path: Path) -> Config:
    try:
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
        content = yaml.load(path.read_text(encoding="utf-8-sig"), loader) or {}
    except (OSError, UnicodeError, yaml.YAMLError) as error:
        raise ConfigError(f"{path} cannot be read: {' '.join(str(error).split())}") from None
    if not isinstance(content, dict):
        raise ConfigError(f"{path} must hold keys and values, as config/config.yaml does")
    return content


@cache
def schema() -> Config:
    """The schema of the whole config, with each paper's own in its place."""
    folder = workflow_root() / "workflow/schemas"
    whole = _read(folder / "config.schema.yaml")
    for paper in PAPERS:
        if (folder / f"{paper}.schema.yaml").exists():
            whole["properties"][paper] = _read(folder / f"{paper}.schema.yaml")
    return whole


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> Config:
    """`base` with `changes` laid over it at every depth, as Snakemake merges config files."""
    result = dict(base)
    for key, value in changes.items():
        both = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        result[key] = merged(base[key], value) if both else value
    return result


def load_config(*files: Path) -> Config:
    """The default settings with those of each file laid over them, checked."""
    config = _read(workflow_root() / "config/config.yaml")
    for file in files:
        config = merged(config, _read(file))
    return checked(config)


def checked(config: Mapping[str, Any]) -> Config:
    """The config with the types that the schema asks for, or a ConfigError naming each bad key."""
    rules = schema()
    typed: Config = _typed(config, rules, "")
    faults = sorted(map(_explain, Draft202012Validator(rules).iter_errors(typed)))
    if faults:
        raise ConfigError("; ".join(faults))
    return typed


def _typed(value: Any, rules: Any, key: str) -> Any:
    """Snakemake passes `--config` values as text or guesses their type; undo both."""
    rules = rules if isinstance(rules, dict) else {}
    if isinstance(value, Mapping):
        known, other = rules.get("properties", {}), rules.get("additionalProperties")
        return {
            str(name): _typed(item, known.get(str(name), other), f"{key}{name}.")
            for name, item in value.items()
        }
    if isinstance(value, list | tuple):
        return [_typed(item, rules.get("items"), key) for item in value]
    value = _typed_scalar(value, _types(rules))
    if isinstance(value, float) and not math.isfinite(value):
        raise ConfigError(f"config key {key[:-1]}: {value} is not a finite number")
    return value


def _types(rules: Config) -> set[str]:
    named = rules.get("type", [])
    names = {bool: "boolean", int: "integer", float: "number", str: "string", type(None): "null"}
    found = {named} if isinstance(named, str) else set(named)
    found |= {names.get(type(choice), "") for choice in rules.get("enum", ())}
    return found.union(*map(_types, [*rules.get("anyOf", ()), *rules.get("oneOf", ())]))


def _typed_scalar(value: Any, types: set[str]) -> Any:
    numeric = bool(types & {"integer", "number"})
    if isinstance(value, str):
        if value.lower() in _WORDS:
            meant = _WORDS[value.lower()]
            return meant if ("null" if meant is None else "boolean") in types else value
        for convert in (int, float) if numeric else ():
            try:
                return _typed_scalar(convert(value), types)
            except ValueError:
                continue
    elif isinstance(value, float) and value.is_integer() and "integer" in types:
        return int(value)
    elif "string" in types and not numeric and not isinstance(value, bool | None):
        return str(value)
    return value


def _explain(error: ValidationError) -> str:
    path = [str(part) for part in error.absolute_path]
    if error.validator != "additionalProperties":
        return f"config key {'.'.join(path)}: {error.message}"
    rules: Any = error.schema
    given: Any = error.instance
    known = list(rules.get("properties", {}))
    sentences = []
    for name in (name for name in given if name not in known):
        near = difflib.get_close_matches(name, known, 1)
        hint = f"did you mean {near[0]}?" if near else f"the keys here are {', '.join(known)}"
        sentences.append(f"unknown config key {'.'.join([*path, name])} ({hint})")
    return "; ".join(sentences)
