"""Write workflow/schemas from the typed settings: `make schemas`."""

import sys

import yaml

from macronets.files import write_text
from macronets.locations import workflow_root
from macronets.pipeline.config import Options
from macronets.replication.plan import FURTHER_STUDIES, PAPERS, plan_of

NAMES = ("config", *PAPERS, *FURTHER_STUDIES)


def schema_text(name: str) -> str:
    """The JSON schema of the whole config, or of one study's section."""
    schema = (Options if name == "config" else plan_of(name).settings).model_json_schema()
    if name == "config":
        schema["properties"] |= {study: {"$ref": f"{study}.schema.yaml"} for study in NAMES[1:]}
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
    text = yaml.safe_dump(
        schema, sort_keys=False, width=100, allow_unicode=True, default_flow_style=None
    )
    return f"# Written by `make schemas`.\n{text}"


if __name__ == "__main__":
    for name in sys.argv[1:] or NAMES:
        write_text(workflow_root() / f"workflow/schemas/{name}.schema.yaml", schema_text(name))
