"""Options that several commands share, declared once as the fields of a dataclass."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import wraps
from inspect import Parameter, Signature, signature
from typing import Any


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of each dataclass among a command's parameters, in its place.

    The command then receives each group as one typed object.
    """
    parameters = signature(command).parameters.values()
    shown: list[Parameter] = []
    groups: dict[str, Any] = {}
    for parameter in parameters:
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation):
            groups[parameter.name] = parameter.annotation
            shown += signature(parameter.annotation).parameters.values()
        else:
            shown.append(parameter)

    @wraps(command)
    def with_fields(**arguments: Any) -> None:
        for name, group in groups.items():
            own = {field.name: arguments.pop(field.name) for field in fields(group)}
            arguments[name] = group(**own)
        command(**arguments)

    # By keyword, so that one with a default may come before one without.
    by_keyword = [parameter.replace(kind=Parameter.KEYWORD_ONLY) for parameter in shown]
    with_fields.__signature__ = Signature(by_keyword)  # type: ignore[attr-defined]
    with_fields.__annotations__ = {parameter.name: parameter.annotation for parameter in shown}
    return with_fields
