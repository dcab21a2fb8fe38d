"""Call a job's function. Every job depends on this module, so it imports little."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, get_type_hints

import pandas as pd
from pydantic import TypeAdapter

from macronets.replication.plan import resolve

Frames = dict[str, pd.DataFrame]


@cache
def _adapter(function: Callable[..., Frames], argument: str) -> TypeAdapter[Any]:
    return TypeAdapter(get_type_hints(function).get(argument, Any))


def run_task(order: Mapping[str, Any], data: Mapping[str, pd.Series]) -> Frames:
    """The frames of a `Task.order`, or none if a series that it needs is not in `data`."""
    if not set(order["series"]) <= set(data):
        return {}
    function = resolve(order["function"])
    own = {name: data[name] for name in (*order["series"], *order["optional"]) if name in data}
    typed = {k: _adapter(function, k).validate_python(v) for k, v in order["arguments"].items()}
    return dict(function(own, order["seed"], **typed))
