"""Write workflow/schemas from the typed settings: `make schemas`."""

import sys
from typing import Any

import yaml

from macronets.files import write_text
from macronets.locations import workflow_root
from macronets.pipeline.config import Options
from macronets.pipeline.listed import Listed
from macronets.replication.design import Design, design_of
from macronets.replication.plan import FURTHER_STUDIES, PAPERS, plan_of

NAMES = ("config", *PAPERS, *FURTHER_STUDIES)


def _open_up(schema: dict[str, Any], design: Design) -> None:
    """Let the list name any series, and each date be "auto". `Settings` sees neither."""
    entry = Listed.model_json_schema()
    entry["properties"]["exog"]["anyOf"].append({"type": "string"})
    schema.setdefault("$defs", {}).update(entry.pop("$defs"), Listed=entry)
    properties, key = _holder(schema, design.listed_under)
    properties[key] = {
        "description": "The paper's own codes, names in the catalogue, or files.",
        "type": ["array", "null"] if design.papers_list is None else "array",
        "items": {"anyOf": [{"type": "string"}, {"$ref": "#/$defs/Listed"}]},
        "minItems": 1,
    }
    for dotted in design.papers_dates:
        properties, key = _holder(schema, dotted)
        described = {"description": properties[key].get("description", "")}
        properties[key] = described | {"type": ["string", "integer", "null"]}


def _holder(schema: dict[str, Any], dotted: str) -> tuple[dict[str, Any], str]:
    """The properties among which a key stands, and its last part."""
    *parents, last = dotted.split(".")
    section = schema
    for part in parents:
        section = section.get("properties", {}).get(part) or section["additionalProperties"]
        if "$ref" in section:
            section = schema["$defs"][section["$ref"].rpartition("/")[2]]
    return section["properties"], last


def schema_text(name: str) -> str:
    """The JSON schema of the whole config, or of one study's section."""
    schema = (Options if name == "config" else plan_of(name).settings).model_json_schema()
    if name == "config":
        schema["properties"] |= {study: {"$ref": f"{study}.schema.yaml"} for study in NAMES[1:]}
    elif design := design_of(name):
        _open_up(schema, design)
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
    text = yaml.safe_dump(
        schema, sort_keys=False, width=100, allow_unicode=True, default_flow_style=None
    )
    return f"# Written by `make schemas`.\n{text}"


if __name__ == "__main__":
    for name in sys.argv[1:] or NAMES:
        write_text(workflow_root() / f"workflow/schemas/{name}.schema.yaml", schema_text(name))
